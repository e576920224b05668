// The animation as a whole: the mechanism, its two plans, the graphs and the player.

import { el, labelled, setOptions } from "./dom.js";
import { graphView } from "./graph-view.js";
import { planView } from "./plan-view.js";
import { player } from "./player.js";
import { schemeView } from "./scheme-view.js";
import { t } from "./words.js";

export function motion() {
  let film;
  let [frame, hovered, closeness, easing] = [0, null, 1, 0];
  /** Points whose trace the user has switched by clicking them. */
  const switched = new Set();

  const traces = el("input", { type: "checkbox", checked: true, onchange: showTraces });
  const subject = el("select", { onchange: loadGraphs });
  const scheme = schemeView((id) => {
    if (!switched.delete(id)) switched.add(id);
    showTraces();
  });
  const plans = [planView(), planView()];
  const clock = player(show, (isPlaying) => easePlans(isPlaying ? 0 : 1));
  const onHover = (index) => {
    hovered = index;
    showGraphs();
  };
  const onSeek = (index) => {
    hovered = null;
    clock.seek(index);
  };
  const graphs = [0, 1, 2].map(() => graphView({ onHover, onSeek }));

  const traceSwitch = el("label.switch", { title: t("traces_hint") }, traces, t("traces"));
  const charts = el(
    "section.panel.graphs",
    labelled(t("graphs"), subject),
    graphs.map((each) => each.node),
  );
  const node = el(
    ".motion",
    el("section.panel.mechanism", el("header", el("h3", t("mechanism")), traceSwitch), scheme.node),
    plans.map((each) => each.node),
    clock.node,
    charts,
  );

  /** Moving plans share one scale, so that sizes compare; a stopped one grows to be read. */
  function easePlans(goal) {
    cancelAnimationFrame(easing);
    if (closeness === goal) return;
    closeness = Math.abs(goal - closeness) < 0.02 ? goal : closeness + (goal - closeness) / 4;
    plans.forEach((plan) => plan.closeIn(closeness));
    easing = requestAnimationFrame(() => easePlans(goal));
  }

  function showTraces() {
    scheme.trace(
      ({ id, kind, moves }) => traces.checked && moves && (kind !== "center") !== switched.has(id),
    );
  }

  function loadGraphs() {
    const chosen = film.subjects.find(({ id }) => id === subject.value);
    chosen?.graphs.forEach((graph, index) => graphs[index].load(graph, film.drive));
    showGraphs();
  }

  function showGraphs() {
    if (film.subjects.length) graphs.forEach((graph) => graph.show(hovered ?? frame));
  }

  function show(index) {
    frame = index;
    scheme.show(frame);
    film.plans.forEach((_, kind) => plans[kind].show(frame, film.singular.includes(frame)));
    showGraphs();
  }

  function load(newer, isNew) {
    const isReshaped = isNew || newer.scheme.points.length !== film.scheme.points.length;
    film = newer;
    scheme.load(film.scheme);
    const [left, top, right, bottom] = film.scheme.box;
    if (isReshaped)
      node.style.setProperty(
        "--wide",
        `${Math.min(Math.max((right - left) / (bottom - top), 1.2), 1.9)}fr`,
      );
    plans.forEach((plan, kind) => {
      plan.node.hidden = !film.plans[kind];
      if (film.plans[kind]) plan.load(film.plans[kind]);
    });
    // The user's own pick stays; otherwise the graphs follow the output link as it changes.
    const picked = !isNew && subject.selectedIndex > 0 ? subject.value : null;
    setOptions(
      subject,
      film.subjects.map(({ id, title }) => [id, title]),
      picked,
    );
    charts.hidden = traceSwitch.hidden = !film.subjects.length;
    node.classList.toggle("still", !film.plans.length);
    showTraces();
    loadGraphs();
    clock.load(film, isNew);
  }

  return { node, load, play: clock.play };
}
