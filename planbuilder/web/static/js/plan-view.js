// A velocity or acceleration plan that follows the mechanism.

import { el, fill, set, svg } from "./dom.js";
import { Figure } from "./figure.js";
import { t } from "./words.js";

const RADII = { pole: 3.5, image: 2.4, center: 1.8, auxiliary: 1.6 };

/** A line with its head, which shrinks with a short vector. */
function arrowPath([x0, y0], [x1, y1], longestHead) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length < 1) return "";
  const share = Math.min(longestHead / length, 0.5);
  const [dx, dy] = [(x1 - x0) * share, (y1 - y0) * share];
  const [x, y] = [x1 - dx, y1 - dy];
  return `M${x0} ${y0}L${x} ${y}M${x1} ${y1}L${x - dy / 5} ${y + dx / 5}L${x + dy / 5} ${y - dx / 5}Z`;
}

export function planView() {
  let plan, arrows, polygons, dots;
  let [frame, closeness] = [0, 1];
  const figure = new Figure("", draw, [40, 24]);
  const [title, ruler, rulerText] = [el("h3"), el("i"), el("span")];
  const scale = el(".ruler", ruler, rulerText);
  const node = el(
    "section.panel.plan",
    el("header", title),
    figure.node,
    scale,
    el("p.dead", t("dead_point")),
  );

  function load(newer) {
    plan = newer;
    node.dataset.plan = plan.kind;
    title.textContent = plan.title;
    rulerText.textContent = plan.ruler.text;
    polygons = plan.figures.map(() => svg("polygon"));
    arrows = plan.arrows.map(({ bold }) => svg("path", { class: bold ? "arrow bold" : "arrow" }));
    dots = plan.points.map(({ kind }) => svg("circle", { class: kind, r: RADII[kind] }));
    fill(figure.canvas, polygons, arrows, dots);
    figure.setNames(plan.points);
  }

  function draw() {
    if (!plan) return;
    const own = plan.ownBoxes[frame];
    figure.fit(plan.sharedBoxes[frame].map((side, i) => side + closeness * (own[i] - side)));
    const at = plan.places.map((path) => figure.pixels(path, frame));
    ruler.style.width = `${plan.ruler.length * figure.scale}px`;
    plan.figures.forEach((corners, i) =>
      set(polygons[i], { points: corners.map((c) => at[c]).join(" ") }),
    );
    plan.arrows.forEach(({ tail, tip, bold }, i) =>
      set(arrows[i], { d: arrowPath(at[tail], at[tip], bold ? 10 : 7) }),
    );
    plan.points.forEach(({ place, side }, i) => {
      set(dots[i], { cx: at[place][0], cy: at[place][1] });
      figure.moveName(i, at[place], side[frame], 4);
    });
  }

  return {
    node,
    load,
    /** 0 keeps one scale for all frames, and 1 fills the panel with this one. */
    closeIn(share) {
      closeness = share;
      draw();
    },
    show(index, isSingular) {
      frame = index;
      node.classList.toggle("singular", isSingular);
      draw();
    },
  };
}
