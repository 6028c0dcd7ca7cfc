// Keeps the analysis that the server describes, and hands it to each new visit: after a reload, a
// long sleep or a restart of the server. keeper.py is the other half.

const ASK_AGAIN_MS = 3000;
const NO_STORAGE = "This browser's storage is full or turned off, so a reload loses your work. Use Save.";

// Storage that is turned off throws.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

const newId = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const isReload = () => performance.getEntriesByType("navigation")[0]?.type === "reload";
const appIs = (name, value) => document.querySelector(".stApp")?.dataset[name] === value;

function linkInAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  return fields.has("analysis") ? { state: fields.get("analysis"), rows: fields.get("data") } : null;
}

class Keeper {
  constructor(base) {
    this.home = `${location.origin}/${base ? `${base}/` : ""}`;
    this.name = `lifedist/${base}`;
    this.store = new Store(this.name);
    this.writing = Promise.resolve();
    // This tab's analysis, the record that it started from, and the rows at hand by digest.
    this.id = newId();
    this.record = this.origin = null;
    this.rows = new Map();
    // The server may still have the visit that a reload has ended, with its results.
    this.before = isReload() ? attempt(() => sessionStorage.getItem(`${this.name} visit`)) : null;
    this.loaded = this.load().catch(() => (this.failed = true));
    this.channel = new BroadcastChannel(this.name);
    this.channel.onmessage = () => this.leave();

    new MutationObserver(() => this.listen()).observe(document.body, { childList: true, subtree: true });
    // Streamlit reconnects in silence, and the next click would be the first that a new visit hears.
    new MutationObserver(() => this.say("hello")).observe(document.querySelector(".stApp"), {
      attributeFilter: ["data-test-connection-state"],
    });
    addEventListener("hashchange", () => linkInAddress() && this.say("open", { link: linkInAddress() }));
    setInterval(() => this.chase(), ASK_AGAIN_MS);
  }

  // A reloaded tab carries on with its own record. Any other starts on a copy of the latest work.
  async load() {
    const records = await this.store.all();
    const own = records.find((each) => each.id === attempt(() => sessionStorage.getItem(this.name)));
    const usable = records.filter((each) => !each.refused);
    this.record = this.origin = own ?? usable.find((each) => each.own) ?? usable[0] ?? null;
    if (own && isReload()) this.id = own.id;
  }

  async parcel(record) {
    const { state, digest, missing, aside } = record;
    const texts = {};
    for (const each of digestsOf(record)) {
      const text = this.rows.get(each) ?? (await this.store.rows(each).catch(() => null));
      if (text) this.rows.set(each, (texts[each] = text));
    }
    const { [digest]: rows, ...others } = texts;
    return { state, rows, missing, aside, texts: others };
  }

  render({ data, parentElement, setTriggerValue }) {
    const newVisit = data.visit !== this.visit;
    Object.assign(this, { send: setTriggerValue, visit: data.visit, asking: data.asking });
    this.find = (id) => parentElement.querySelector(`#${id}`);
    this.find("share").onclick = () => this.note && showSharing(this, this.find);
    this.find("status").onclick = () => showKeeping(this, this.find);
    if (newVisit) Object.assign(this, { note: null, serial: 0, opened: 0 });
    if (newVisit && data.asking) this.answer();
    if (Object.keys(data.texts).some((digest) => !this.rows.has(digest))) {
      const inUse = [...this.rows].filter(([digest]) => data.digests.includes(digest));
      this.rows = new Map([...inUse, ...Object.entries(data.texts)]);
      if (this.note) this.write();
    }
    this.listen();
    this.showStatus();
  }

  say(kind, content = {}) {
    this.spoke = performance.now();
    if (appIs("testConnectionState", "CONNECTED")) this.send("said", { kind, visit: this.visit, ...content });
  }

  async answer() {
    await this.loaded;
    const kept = this.record && (await this.parcel(this.record));
    this.say("start", { kept, before: this.before, link: linkInAddress() });
  }

  async reopen(record) {
    this.origin = record;
    this.say("open", { kept: await this.parcel(record) });
  }

  // A message is lost if the connection drops, or if a click cuts its run short.
  chase() {
    const quiet = appIs("testScriptState", "notRunning") && !(performance.now() - this.spoke < ASK_AGAIN_MS);
    if (quiet && this.asking) this.answer();
    else if (quiet && this.note?.digests.some((digest) => !this.rows.has(digest))) this.say("rows");
  }

  listen() {
    for (const element of document.querySelectorAll("style[data-analysis]")) {
      if (element.heard === element.dataset.analysis) continue;
      const note = JSON.parse(atob(element.dataset.analysis));
      if (note.visit !== this.visit) continue;
      element.heard = element.dataset.analysis;
      if (note.serial > this.serial) this.keep(note);
    }
  }

  keep(note) {
    if (!this.note) attempt(() => sessionStorage.setItem(`${this.name} visit`, this.visit));
    Object.assign(this, { note, serial: note.serial, before: null });
    if (note.opened > this.opened) {
      if (note.refused && this.origin) this.queue({ ...this.origin, refused: true });
      Object.assign(this, { opened: note.opened, id: newId(), record: null, origin: null });
      // Left in the address, a link would open again over later work.
      if (linkInAddress()) history.replaceState(history.state, "", location.href.split("#")[0]);
    }
    const before = this.record;
    if (note.blank && !before) return this.showStatus();
    const { state, mark, digest, digests, aside, own, missing, title, model } = note;
    const same = before?.mark === mark && before.digest === digest;
    if (same && before.id === this.id && before.state === state && this.written) return this.showStatus();
    const seen = Date.now();
    const changed = same ? before.changed : seen;
    this.record = { id: this.id, state, mark, digest, digests, aside, own, missing, title, model, changed, seen };
    this.write();
  }

  write() {
    if (!this.record) return;
    const key = `${this.id} ${digestsOf(this.record)}`;
    this.queue(this.record, this.written !== key);
    this.written = key;
    attempt(() => sessionStorage.setItem(this.name, this.id));
  }

  queue(record, prune = false) {
    const rows = new Map(this.rows);
    this.writing = this.writing.then(async () => {
      if (this.leaving) return;
      try {
        await this.store.put(record, rows);
        if (prune) await this.store.prune();
        this.failed = false;
      } catch {
        this.failed = true;
      }
      this.showStatus();
    });
  }

  rowsText() {
    return this.rows.get(this.note.digest);
  }

  trouble() {
    if (this.failed) return NO_STORAGE;
    return this.note?.onOwn && !this.note.digest ? `${this.note.missing} Use Save.` : "";
  }

  showStatus() {
    const status = this.find("status");
    this.find("menu").hidden = this.asking;
    status.classList.toggle("troubled", Boolean(this.trouble()));
    status.textContent = this.trouble() ? "Not kept in this browser. Why?" : "Kept in this browser. Forget…";
  }

  // Those that differ from this tab's, and from each other.
  async others() {
    const alike = (a, b) => a?.mark === b.mark && a.digest === b.digest;
    const records = await this.store.all().catch(() => []);
    return records.filter(
      (each) => !alike(this.record, each) && each === records.find((other) => alike(other, each)),
    );
  }

  async forget() {
    this.leaving = true;
    await this.wipe();
    this.channel.postMessage("forget");
    this.leave();
  }

  async wipe() {
    await this.writing;
    await this.store.clear().catch(() => null);
  }

  // Each tab clears the store again, in case it was writing just then.
  async leave() {
    this.leaving = true;
    await this.wipe();
    for (const key of [this.name, `${this.name} visit`]) attempt(() => sessionStorage.removeItem(key));
    location.replace(this.home);
  }
}

export default function (component) {
  window.lifedistKeeper ??= new Keeper(component.data.base.replace(/^\/+|\/+$/g, ""));
  window.lifedistKeeper.render(component);
}
