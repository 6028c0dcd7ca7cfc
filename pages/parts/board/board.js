// Sliders and their picture. The server has computed a frame for every stop of every slider, so a
// drag only picks frames. Each frame assumes that the other sliders are where the server last saw
// them: when they are not, the picture is greyed out until the server has answered.

const KEYBOARD_PAUSE_MS = 350;
const boards = new WeakMap();

class Board {
  constructor(root) {
    const part = (tag, name) => html(tag, { class: name });
    this.panels = part("div", "panels");
    this.legend = part("ul", "legend");
    this.readouts = html("dl", { class: "readouts", "data-testid": "readouts" });
    this.controls = part("div", "sliders");
    this.message = html("p", { class: "message", role: "alert" });
    this.side = part("div", "side");
    const below = html("div", { class: "below" }, html("div", {}, this.controls, this.message, this.readouts), this.side);
    this.element = html("div", { class: "board", "data-testid": "board" }, this.panels, this.legend, below);
    root.append(this.element);
    this.rows = new Map();
    this.values = {};
    this.serial = 0;
    this.resizes = new ResizeObserver(() => this.scene && this.layOut());
    this.resizes.observe(this.panels);
  }

  async receive(data) {
    if (JSON.stringify(data) === this.received) return;
    const received = (this.received = JSON.stringify(data));
    const points = await unpack(data.points);
    if (received !== this.received) return;
    if (this.scene && this.scene.subject !== data.subject) {
      this.held = null;
      // The button for the next lesson is at the foot of the page, and its question at the top.
      this.element.getRootNode().host.closest('[data-testid="stMain"]')?.scrollTo(0, 0);
    }
    this.scene = { ...data, points };
    if (data.serial >= this.serial) {
      this.serial = data.serial;
      const held = this.held && { [this.held]: this.values[this.held] };
      this.values = { ...Object.fromEntries(data.sliders.map((s) => [s.name, s.stops[s.index]])), ...held };
    }
    this.build();
  }

  build() {
    const { panels, sliders, readouts, map, message } = this.scene;
    this.plots = panels.map((panel) => new Plot(panel, this.scene, (share) => this.point(share)));
    this.panels.replaceChildren(...this.plots.map((plot) => plot.element));
    this.panels.dataset.count = panels.length;
    this.legend.replaceChildren(...legendOf(panels, (key) => this.send({ remove: key })));
    this.numbers = readouts.map(() => html("dd"));
    this.readouts.replaceChildren(...readouts.map((r, i) => html("div", {}, html("dt", {}, r.label), this.numbers[i])));
    this.message.textContent = message;
    this.map = map?.cells && new ShapeMap(map, sliders, (values) => this.pick(values));
    // While a map is being computed the last one keeps its place, greyed out.
    if (!map?.waiting) this.side.replaceChildren(this.map?.element ?? "");
    this.side.classList.toggle("outdated", (this.side.inert = Boolean(map?.waiting)));
    this.element.classList.toggle("with-map", Boolean(map));
    // The same inputs stay for as long as they can, or they would lose the focus and the drag.
    if (sliders.map((s) => s.name + s.label).join() !== this.names) {
      this.names = sliders.map((s) => s.name + s.label).join();
      this.rows = new Map(sliders.map((slider) => [slider.name, this.row(slider)]));
      this.controls.replaceChildren(...[...this.rows.values()].map((row) => row.element));
      this.controls.classList.toggle("worded", sliders.some((slider) => slider.label.length > 10));
    }
    for (const slider of sliders) this.adjust(this.rows.get(slider.name), slider);
    this.layOut();
  }

  row({ name, label }) {
    // The symbol is enough to see, but the name is what a screen reader can say.
    const range = html("input", { type: "range", id: name, "aria-label": label, "data-testid": `slider-${name}` });
    const box = html("input", {
      type: "text", "aria-label": `${label}, exact value`, "data-testid": `box-${name}`,
      autocomplete: "off", spellcheck: false, maxlength: 40, enterkeyhint: "done",
    });
    const ends = html("div", { class: "ends", "aria-hidden": true });
    const element = html("div", { class: "slider" }, html("label", { for: name }, label), html("div", {}, range, ends), box);
    const row = { element, range, box, ends };
    range.addEventListener("pointerdown", () => (row.byKeyboard = false));
    range.addEventListener("keydown", () => (row.byKeyboard = true));
    range.oninput = () => {
      clearTimeout(this.pause);
      this.held = name;
      this.values[name] = row.stops[range.value];
      this.showValue(row, this.values[name]);
      this.redraw ??= requestAnimationFrame(() => this.draw());
    };
    // A thumb that comes back to where it began fires no change.
    range.onchange = range.onpointerup = () => {
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.held && this.send({}), row.byKeyboard ? KEYBOARD_PAUSE_MS : 0);
    };
    box.addEventListener("input", () => (row.typing = true));
    box.addEventListener("blur", () => (row.typing = false));
    box.onchange = () => {
      row.typing = false;
      this.values[name] = box.value;
      this.send({ typed: name });
    };
    return row;
  }

  adjust(row, slider) {
    if (this.held === slider.name) return;
    const value = this.values[slider.name];
    row.stops = slider.stops;
    row.range.max = slider.stops.length - 1;
    row.range.value = slider.stops.includes(value) ? slider.stops.indexOf(value) : slider.index;
    const [low, high] = [slider.stops[0], slider.stops.at(-1)].map((stop) => numberText(Number(stop), 8));
    row.ends.replaceChildren(...[low, slider.log ? "log scale" : "", high].map((text) => html("span", {}, text)));
    if (!row.typing) this.showValue(row, value);
  }

  showValue(row, text) {
    // A fitted value has more digits than fit, and it is its exponent that must not be cut off.
    row.box.value = text.length > 11 && Number(text) && !row.stops.some((s) => s !== text && s.length > 9)
      ? numberText(Number(text), 6)
      : text;
    row.box.title = text;
    row.range.setAttribute("aria-valuetext", row.box.value);
  }

  pick(values) {
    Object.assign(this.values, values);
    for (const slider of this.scene.sliders) this.adjust(this.rows.get(slider.name), slider);
    this.send({});
  }

  send(more) {
    this.held = null;
    this.serial += 1;
    this.report({ serial: this.serial, subject: this.scene.subject, values: { ...this.values }, ...more });
    this.draw();
  }

  // The frame for the sliders' places, which is undefined if the server has not computed it.
  locate() {
    const { sliders } = this.scene;
    const moved = sliders.filter((s) => this.values[s.name] !== s.stops[s.index]);
    if (!moved.length) return { frame: 0, moving: "" };
    const [slider] = moved;
    const stop = slider.stops.indexOf(this.values[slider.name]);
    if (moved.length > 1 || !slider.live || stop < 0) return { moving: slider.name };
    const earlier = sliders.slice(0, sliders.indexOf(slider)).filter((s) => s.live);
    return { frame: earlier.reduce((sum, s) => sum + s.stops.length, 1 + stop), moving: slider.name };
  }

  layOut() {
    for (const plot of this.plots) plot.layOut();
    for (const plot of this.plots) plot.draw(0, "");
    this.draw();
  }

  draw() {
    this.redraw = undefined;
    const { frame, moving } = this.locate();
    this.moving = moving;
    this.panels.classList.toggle("outdated", frame === undefined);
    this.element.setAttribute("aria-busy", Boolean(moving) || this.scene.serial < this.serial);
    for (const plot of this.plots) {
      if (frame === undefined) plot.note.textContent = "";
      else plot.draw(frame, moving);
    }
    this.numbers.forEach((number, i) => (number.textContent = this.scene.readouts[i].texts[frame] ?? "…"));
    this.map?.draw(this.values, moving);
    this.point(NaN);
  }

  point(share) {
    for (const plot of this.plots) plot.point(this.moving ? NaN : share);
  }
}

export default function ({ parentElement, data, setStateValue }) {
  if (!boards.has(parentElement)) boards.set(parentElement, new Board(parentElement));
  const board = boards.get(parentElement);
  board.report = (move) => setStateValue("move", move);
  board.receive(data);
  return () => {
    board.resizes.disconnect();
    board.element.remove();
    boards.delete(parentElement);
  };
}
