// The map of hazard shapes. Its cells are stops of two sliders, so a click can set both.

class ShapeMap {
  constructor(map, sliders, onPick) {
    this.map = map;
    this.sliders = [map.x, map.y].map(({ name }) => sliders.find((slider) => slider.name === name));
    const [columns, rows] = [map.x.stops.length, map.y.stops.length];
    const outlines = map.shapes.map(() => "");
    map.cells.forEach((cells, row) =>
      cells.forEach((shape, column) => (outlines[shape] += `M${column} ${rows - 1 - row}h1v1h-1z`)),
    );
    const [across, up] = this.sliders;
    const picture = svg(
      "svg",
      {
        viewBox: `0 0 ${columns} ${rows}`, preserveAspectRatio: "none", "shape-rendering": "crispEdges",
        role: "img", "aria-label": `Hazard shapes by ${across.label} and ${up.label}`,
      },
      ...outlines.map((d, shape) => svg("path", { d, fill: map.shapes[shape].colour })),
    );
    this.marker = html("span", { class: "marker" });
    this.names = map.shapes.map(({ name, colour }) =>
      html("li", {}, html("i", { style: `background: ${colour}` }), name.replaceAll("-", "\u2011")),
    );
    const field = html("div", { class: "field", "data-testid": "shape-map" }, picture, this.marker);
    this.element = html(
      "div", { class: "map" },
      this.scale(up, map.y, "up"), field, html("ul", {}, ...this.names), this.scale(across, map.x, "across"),
    );

    const cellAt = ({ clientX, clientY }) => {
      const box = picture.getBoundingClientRect();
      const place = (share, count) => Math.max(0, Math.min(count - 1, Math.floor(share * count)));
      return [place((clientX - box.left) / box.width, columns), place((box.bottom - clientY) / box.height, rows)];
    };
    // Colour alone would not tell the shapes apart for everyone.
    const stress = (shape) => this.names.forEach((name, i) => name.classList.toggle("under", i === shape));
    field.onpointermove = (event) => {
      const [column, row] = cellAt(event);
      stress(map.cells[row][column]);
    };
    field.onpointerleave = () => stress(-1);
    field.onclick = (event) => {
      const [column, row] = cellAt(event);
      onPick({ [across.name]: map.x.stops[column], [up.name]: map.y.stops[row] });
    };
  }

  scale(slider, { stops }, direction) {
    const end = (stop) => html("span", {}, numberText(Number(stop), 7));
    return html("div", { class: direction }, end(stops[0]), html("b", {}, slider.label), end(stops.at(-1)));
  }

  draw(values, moving) {
    const [left, bottom] = [this.map.x, this.map.y].map(({ name, stops }) => {
      const value = Number(values[name]);
      const [below, upTo] = [(stop) => stop < value, (stop) => stop <= value].map(
        (test) => stops.map(Number).filter(test).length,
      );
      return `${(50 * (below + upTo)) / stops.length}%`;
    });
    Object.assign(this.marker.style, { left, bottom });
    const ours = this.sliders.some((slider) => slider.name === moving);
    this.marker.parentNode.classList.toggle("outdated", Boolean(moving) && !ours);
  }
}
