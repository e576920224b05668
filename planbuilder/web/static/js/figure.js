// A moving picture: an SVG in screen pixels, with names laid over it.

import { el, fill, svg } from "./dom.js";
import { rich } from "./rich.js";

export class Figure {
  constructor(selector, redraw, padding) {
    this.canvas = svg("svg", { "aria-hidden": "true" });
    this.names = el(".names");
    this.node = el(`.figure${selector}`, this.canvas, this.names);
    this.padding = padding;
    this.width = this.height = this.left = this.top = 0;
    this.scale = 1;
    new ResizeObserver(([{ contentRect }]) => {
      Object.assign(this, { width: contentRect.width, height: contentRect.height });
      redraw();
    }).observe(this.node);
  }

  /** Centre a box of the picture's own units. */
  fit([left, top, right, bottom]) {
    const room = (size, axis) => Math.max(size - 2 * this.padding[axis], 1);
    const across = (from, to) => Math.max(to - from, 1e-6);
    this.scale = Math.min(
      room(this.width, 0) / across(left, right),
      room(this.height, 1) / across(top, bottom),
    );
    this.left = (this.width - this.scale * (left + right)) / 2;
    this.top = (this.height - this.scale * (top + bottom)) / 2;
  }

  /** @returns {[number, number]} */
  pixels(path, frame) {
    return [this.left + this.scale * path.x[frame], this.top + this.scale * path.y[frame]];
  }

  setNames(points) {
    this.tags = points.map(({ name, kind }) => el(`span.tag.${kind}`, el("span.math", rich(name))));
    fill(this.names, this.tags);
  }

  /** `side` is in degrees, counter-clockwise. */
  moveName(index, [x, y], side, distance) {
    const tag = this.tags[index];
    const [dx, dy] = [Math.cos((side * Math.PI) / 180), -Math.sin((side * Math.PI) / 180)];
    const shift = (way) => `calc(${(way * distance).toFixed(1)}px + ${(50 * way - 50).toFixed()}%)`;
    tag.style.transform = `translate(${x}px, ${y}px)`;
    tag.firstChild.style.transform = `translate(${shift(dx)}, ${shift(dy)})`;
  }
}
