// The moving mechanism. The server draws each link once; here it is only put in its place.

import { fill, set, svg } from "./dom.js";
import { Figure } from "./figure.js";

const RADII = { hinge: 1.6, center: 1.1, plain: 0.8 };

export function schemeView(onPoint) {
  let scheme, drawing, links, dots, traces;
  let frame = 0;
  const figure = new Figure(".scheme", draw, [24, 20]);

  function load(newer) {
    scheme = newer;
    const parsed = new DOMParser().parseFromString(scheme.svg, "image/svg+xml");
    links = [...parsed.querySelectorAll("[data-link]")];
    const ink = links[0].parentNode;
    // The frame is drawn last, to keep its supports clear of the links, but lies under them.
    ink.prepend(links.at(-1));
    traces = scheme.points.map(({ id, x, y }) =>
      svg("polyline", {
        class: "trace",
        "data-trace": id,
        points: x.map((at, i) => `${at},${y[i]}`).join(" "),
      }),
    );
    dots = scheme.points.map(({ id, kind }) =>
      svg("circle", { class: kind, r: RADII[kind], "data-point": id, onclick: () => onPoint(id) }),
    );
    drawing = svg("g", {}, traces, svg("g", { class: "ink" }, ink), dots);
    fill(figure.canvas, drawing);
    figure.setNames(scheme.points);
  }

  function draw() {
    if (!scheme) return;
    figure.fit(scheme.box);
    set(drawing, { transform: `translate(${figure.left} ${figure.top}) scale(${figure.scale})` });
    for (const link of links) {
      const pose = scheme.poses[link.dataset.link];
      if (pose)
        set(link, {
          transform: `translate(${pose.x[frame]} ${pose.y[frame]}) rotate(${pose.angle[frame]})`,
        });
    }
    scheme.points.forEach((point, index) => {
      set(dots[index], { cx: point.x[frame], cy: point.y[frame] });
      const distance = 3 + figure.scale * (point.inBlock ? 5 : 1.6);
      figure.moveName(index, figure.pixels(point, frame), point.side[frame], distance);
    });
  }

  return {
    node: figure.node,
    load,
    show(index) {
      frame = index;
      draw();
    },
    trace(isTraced) {
      scheme.points.forEach((point, index) =>
        traces[index].classList.toggle("on", isTraced(point)),
      );
    },
  };
}
