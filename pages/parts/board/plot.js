// Draws the panels of a scene (lifedist/figures/live) as SVG. It computes no curve of its own.

const GAP = -32768;
const DASHES = {
  solid: "none", dash: "7 5", dot: "2 4", dashdot: "8 4 2 4", longdash: "14 5", longdashdot: "14 4 2 4",
};
const MARGIN = { top: 6, right: 12, bottom: 36 };

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

// These three are the inverse of packing.py.
function bytesOf(text) {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function pairsOf(text) {
  const numbers = new Float64Array(bytesOf(text).buffer);
  return Array.from({ length: numbers.length / 2 }, (_, i) => numbers.subarray(2 * i, 2 * i + 2));
}

async function unpack(text) {
  const stream = new Blob([bytesOf(text)]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const points = new Int16Array(bytes.length / 2);
  for (let i = 0; i < points.length; i++) {
    points[i] = (i ? points[i - 1] : 0) + bytes[i] + (bytes[points.length + i] << 8);
  }
  return points;
}

function position(axis, value) {
  const scale = axis.log ? Math.log : Number;
  return (scale(value) - scale(axis.low)) / (scale(axis.high) - scale(axis.low));
}

function numberText(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e6);
  return plain ? String(rounded) : rounded.toExponential().replace("+", "");
}

function ticks(axis, most) {
  if (axis.ticks?.length) return axis.ticks;
  const decades = axis.log && axis.high >= 20 * axis.low;
  const [low, high] = decades ? [axis.low, axis.high].map(Math.log10) : [axis.low, axis.high];
  const rough = Math.max((high - low) / Math.max(most, 2), decades ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step - 1e-6);
  const length = Math.min(Math.floor(high / step + 1e-6) - first + 1, 30);
  const values = Array.from({ length }, (_, i) => (first + i) * step);
  return decades ? values.map((exponent) => Number(`1e${exponent}`)) : values;
}

function strokeOf(line) {
  const area = line.kind === "area";
  return {
    fill: area ? line.colour : "none",
    "fill-opacity": 0.25,
    stroke: line.colour,
    "stroke-width": line.width,
    "stroke-dasharray": DASHES[line.dash] ?? line.dash,
    "stroke-linejoin": "round",
    "stroke-linecap": line.kind === "dots" ? "round" : "butt",
  };
}

class Plot {
  constructor(panel, scene, onPoint) {
    Object.assign(this, { panel, scene });
    this.note = html("span", { class: "note" });
    this.picture = svg("svg", { role: "img", "aria-label": `${panel.title} by ${panel.x_title}` });
    this.element = html(
      "figure",
      { "data-testid": `panel-${panel.name}`, class: panel.name },
      html("figcaption", {}, html("b", {}, panel.title), this.note),
      this.picture,
    );
    this.picture.onpointermove = ({ clientX }) =>
      onPoint((clientX - this.picture.getBoundingClientRect().left - this.left) / this.width);
    this.picture.onpointerleave = () => onPoint(NaN);
  }

  // Lays the axes out for the size that the page has given the panel.
  layOut() {
    const { panel } = this;
    const box = this.picture.getBoundingClientRect();
    const height = (this.height = Math.max(box.height - MARGIN.top - MARGIN.bottom, 10));
    const labelled = (axis, most) => ticks(axis, most).map((t) => [position(axis, t), numberText(t, 13)]);
    const longest = (marks) => Math.max(...marks.map(([, text]) => text.length), 1);
    const yMarks = labelled(panel.y, height / 34);
    this.left = 10 + 6.5 * longest(yMarks);
    const width = (this.width = Math.max(box.width - this.left - MARGIN.right, 10));
    const xMarks = labelled(panel.x, width / (26 + 7 * longest(labelled(panel.x, 5))));

    this.paths = panel.lines.map((line) => svg("path", strokeOf(line)));
    this.paths.at(-1)?.setAttribute("data-testid", `curve-${panel.name}`);
    this.cursor = svg("g", { class: "cursor" });
    const centred = (x, y, text) => svg("text", { x, y, "text-anchor": "middle" }, text);
    this.picture.replaceChildren(
      svg(
        "g",
        { transform: `translate(${this.left} ${MARGIN.top})` },
        ...yMarks.flatMap(([at, text]) => [
          svg("path", { class: "grid", d: `M0 ${(1 - at) * height}h${width}` }),
          svg("text", { x: -6, y: (1 - at) * height + 4, "text-anchor": "end" }, text),
        ]),
        ...xMarks.flatMap(([at, text]) => [
          svg("path", { class: "axis", d: `M${at * width} ${height}v4` }),
          centred(Math.min(at * width, width + MARGIN.right - 3.3 * text.length), height + 16, text),
        ]),
        svg("path", { class: "axis", d: `M0 0V${height}H${width}` }),
        centred(width / 2, height + 32, panel.x_title),
        svg("svg", { x: -2, width: width + 4, height: height + 2, viewBox: `-2 0 ${width + 4} ${height + 2}` }, ...this.paths),
        this.cursor,
      ),
    );
    this.drawn = false;
  }

  // `moving` names the slider that has left the place where the server last saw it.
  draw(frame, moving) {
    this.panel.lines.forEach((line, place) => {
      const path = this.paths[place];
      if (!this.drawn || line.x.stride || line.y.stride) path.setAttribute("d", this.outline(line, frame));
      path.classList.toggle("outdated", Boolean(moving && line.only_for && line.only_for !== moving));
    });
    this.drawn = true;
    this.note.textContent = this.panel.notes[frame] ?? "";
  }

  outline(line, frame) {
    const { points, steps } = this.scene;
    const [xs, ys] = [line.x, line.y].map(({ start, stride, length }) =>
      points.subarray(start + frame * stride, start + frame * stride + length),
    );
    const mark = { dots: "h0", ticks: "m0 -6v12" }[line.kind];
    let outline = "";
    let joined = false;
    for (let i = 0; i < xs.length; i++) {
      const known = xs[i] !== GAP && ys[i] !== GAP;
      if (known) {
        const x = ((xs[i] / steps) * this.width).toFixed(1);
        const y = ((1 - ys[i] / steps) * this.height).toFixed(1);
        outline += `${joined && !mark ? "L" : "M"}${x} ${y}${mark ?? ""}`;
      }
      joined = known;
    }
    return outline;
  }

  // Marks the computed point that is nearest to a share of the way across, or none for NaN.
  point(share) {
    const { probe, x: xAxis, y: yAxis } = this.panel;
    if (!(probe.length && share >= 0 && share <= 1)) return this.cursor.replaceChildren();
    const distance = ([time]) => Math.abs(position(xAxis, time) - share);
    const [time, value] = pairsOf(probe).reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const x = position(xAxis, time) * this.width;
    const y = (1 - position(yAxis, value)) * this.height;
    const digits = 4 + Math.max(0, Math.round(Math.log10(xAxis.high / (xAxis.high - xAxis.low))));
    const side = share > 0.5 ? { x: x - 6, "text-anchor": "end" } : { x: x + 6 };
    this.cursor.replaceChildren(
      svg("path", { class: "axis", d: `M${x} 0V${this.height}` }),
      y >= 0 && y <= this.height ? svg("circle", { cx: x, cy: y, r: 3.5 }) : "",
      svg("text", { ...side, y: 12 }, `${numberText(value, 3)} at ${numberText(time, digits)}`),
    );
  }
}

function legendOf(panels, onRemove) {
  const named = new Map(panels.flatMap((p) => p.lines).map((line) => [line.key + line.name, line]));
  named.delete("");
  const shapes = { area: "M2 1H24V11H2Z", dots: "M13 6h0", ticks: "M13 0v12", line: "M0 6H26" };
  return [...named.values()].map((line) => {
    const swatch = svg("path", { ...strokeOf(line), d: shapes[line.kind] });
    const item = html("li", {}, svg("svg", { width: 26, height: 12, "aria-hidden": true }, swatch), line.name);
    if (line.key) {
      const remove = html("button", { "aria-label": `Remove ${line.name}`, title: "Remove" }, "×");
      remove.onclick = () => onRemove(line.key);
      item.append(remove);
    }
    return item;
  });
}
