// The second stage of checking a photo: the plan's points, and the right plan laid over them.

import { ask } from "./api.js";
import { button } from "./buttons.js";
import { el, fill, labelled, setOptions } from "./dom.js";
import { marker } from "./markers.js";
import { verdicts } from "./verdicts.js";
import { t } from "./words.js";

export function pointStage(viewer, attempt, common) {
  let [plans, size, asked] = [[], null, ""];
  /** By the point's letter: a place, or null where it was skipped. The origin's letter is "". */
  const places = new Map();
  const plan = el("select", { name: "plan", onchange: restart });
  const [scale, unit] = [
    el("input", { type: "text", name: "mu", onchange: changed }),
    el("span.unit"),
  ];
  const [prompt, outcome] = [el("p.prompt", { role: "status" }), el(".stack")];
  const overlay = el("img.overlay", { alt: "", draggable: "false", hidden: true });
  const current = () => plans.find(({ name }) => name === plan.value);
  const waiting = () => ["", ...current().points].find((letter) => !places.has(letter));

  const skip = button(t("skip_point"), () => pick(null), { look: ".small" });
  const back = button(t("take_back"), takeBack, { picture: "undo", look: ".small" });
  const go = button(t("check_now"), () => attempt(judge), { look: ".primary.small" });
  const settings = el(
    ".grid",
    labelled(t("plan"), plan),
    labelled(t("your_scale"), el("span.input", scale, unit)),
  );
  const node = el(".stack", settings, prompt, el(".adders", go, skip, back), outcome);

  function show() {
    const marked = [...places].filter(([, place]) => place);
    const next = waiting();
    fill(
      viewer.layer,
      overlay,
      marked.map(([letter, place]) => marker(viewer, place, letter || current().origin, changed)),
    );
    const wanted =
      next === ""
        ? t(`click_origin_${plan.value === "mechanism" ? "point" : "pole"}`, {
            name: current().origin,
          })
        : t("click_point", { name: next });
    prompt.textContent = next === undefined ? t("points_done") : wanted;
    // While points are asked for, a click beside an earlier one must mark the next.
    viewer.layer.classList.toggle("picking", next !== undefined);
    unit.textContent = current().scaleUnit;
    skip.disabled = !next;
    back.disabled = !places.size;
    go.disabled = marked.length < 2;
  }

  /** A verdict that is on show follows the markers. */
  function changed() {
    if (!overlay.hidden) attempt(judge);
  }

  function forgetVerdict() {
    overlay.hidden = true;
    fill(outcome);
  }

  function restart() {
    places.clear();
    viewer.zoomBy(0);
    forgetVerdict();
    show();
  }

  function takeBack() {
    places.delete([...places.keys()].at(-1));
    forgetVerdict();
    show();
  }

  function pick(place) {
    if (waiting() === undefined) return;
    places.set(waiting(), place);
    show();
    if (waiting() === undefined && scale.value) attempt(judge);
    else changed();
  }

  async function judge() {
    const points = Object.fromEntries([...places].filter(([, place]) => place));
    const body = { ...common(), photo: { plan: plan.value, mu: scale.value, size, points } };
    const report = await ask("check", body);
    overlay.src = `data:image/svg+xml,${encodeURIComponent(report.overlay)}`;
    if (overlay.hidden) viewer.closeIn(Object.values(points));
    overlay.hidden = false;
    fill(outcome, el("p.muted", t("overlay_hint")), verdicts(report, body));
  }

  return {
    node,
    pick,
    async enter(picture, millimetres) {
      size = millimetres;
      await viewer.show(picture);
      restart();
    },
    load(questions, isActive) {
      plans = questions.plans.filter(({ points }) => points.length);
      setOptions(
        plan,
        plans.map(({ name, title }) => [name, title]),
        plan.value || "velocity",
      );
      const before = asked;
      asked = JSON.stringify(plans.map(({ points }) => points));
      if (isActive) (asked === before ? changed : restart)();
    },
  };
}
