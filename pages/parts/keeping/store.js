// The analyses in this browser. Each tab writes only its own, so none can overwrite another's.
// A record names its rows by their digest, and records with the same data share them.

const MOST_RECENT = 8;
const MOST_DATA_SETS = 12;

// Its own rows, and any that are kept aside. A record may name only the first, as `digest`.
const digestsOf = (record) => record.digests ?? [record.digest].filter(Boolean);

const finished = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

class Store {
  constructor(name) {
    this.database = new Promise((resolve, reject) => {
      const request = indexedDB.open(name, 1);
      request.onupgradeneeded = () => {
        request.result.createObjectStore("analyses", { keyPath: "id" });
        request.result.createObjectStore("rows");
      };
      finished(request).then(resolve, reject);
    });
  }

  async read(table, ask) {
    return finished(ask((await this.database).transaction(table).objectStore(table)));
  }

  async write(change) {
    const transaction = (await this.database).transaction(["analyses", "rows"], "readwrite");
    change(transaction.objectStore("analyses"), transaction.objectStore("rows"));
    transaction.commit?.();
    return finished(transaction);
  }

  // The one that was last worked on comes first.
  async all() {
    const records = await this.read("analyses", (table) => table.getAll());
    return records.sort((a, b) => b.changed - a.changed || b.seen - a.seen);
  }

  rows(digest) {
    return this.read("rows", (table) => table.get(digest));
  }

  // The record goes first, so that full storage cannot leave an older analysis standing for it.
  async put(record, rows) {
    await this.write((analyses) => analyses.put(record));
    for (const digest of digestsOf(record).filter((each) => rows.has(each))) {
      if (await this.read("rows", (table) => table.count(digest))) continue;
      await this.write((_, table) => table.put(rows.get(digest), digest));
    }
  }

  // The tabs that were last used stay, and so does the latest work on each set of one's own data.
  async prune() {
    const records = await this.all();
    const digests = await this.read("rows", (table) => table.getAllKeys());
    const latest = records.filter(
      (each) => each.digest && each === records.find((other) => other.digest === each.digest),
    );
    const recent = [...records].sort((a, b) => b.seen - a.seen).slice(0, MOST_RECENT);
    const kept = new Set([...recent, ...latest.slice(0, MOST_DATA_SETS)]);
    const gone = records.filter((each) => !kept.has(each));
    const needed = new Set([...kept].flatMap(digestsOf));
    await this.write((analyses, rows) => {
      for (const each of gone) analyses.delete(each.id);
      for (const digest of digests) if (!needed.has(digest)) rows.delete(digest);
    });
  }

  clear() {
    return this.write((analyses, rows) => [analyses.clear(), rows.clear()]);
  }
}
