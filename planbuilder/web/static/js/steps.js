// Any construction of any sheet, step by step.

import { ask } from "./api.js";
import { iconButton } from "./buttons.js";
import { el, fill, setOptions } from "./dom.js";
import { panel, sheetPicker } from "./panel.js";
import { plain, rich } from "./rich.js";
import { state } from "./store.js";
import { Viewer, svgBlob } from "./viewer.js";
import { t } from "./words.js";

export function steps() {
  let exhibits = [];
  let [step, loaded, listed] = [0, "", null];
  const sheet = sheetPicker(() => restart(true));
  const picker = el("select", { "aria-label": t("construction"), onchange: () => restart(false) });
  const current = () => exhibits[picker.value];
  const last = () => Math.max(list.children.length - 1, 0);
  const back = [
    iconButton("first", t("first_step"), () => go(0)),
    iconButton("back", t("step_back"), () => go(step - 1)),
  ];
  const forth = [
    iconButton("next", t("step_next"), () => go(step + 1)),
    iconButton("last", t("last_step"), () => go(last())),
  ];
  const [counter, list, viewer] = [el("output"), el("ol.story"), new Viewer()];
  const stepper = el(".stepper", back, counter, forth);
  const { node, run } = panel(
    ".steps",
    [sheet.node, picker, stepper],
    el(".split", viewer.node, list),
  );

  function restart(isOtherSheet) {
    if (isOtherSheet) fill(picker);
    go(0);
  }

  function go(wanted) {
    step = Math.min(Math.max(wanted, 0), last());
    run(show);
  }

  async function show() {
    const asked = { text: state.goodText, sheet: sheet.node.value };
    if (loaded !== JSON.stringify(asked)) {
      ({ exhibits } = await ask("exhibits", asked));
      loaded = JSON.stringify(asked);
      const first = exhibits.findIndex((each) => each.steps.length);
      setOptions(
        picker,
        exhibits.map(({ heading }, index) => [index, plain(heading)]),
        picker.value || first,
      );
    }
    const exhibit = current();
    if (!exhibit) return;
    const isSame = listed === exhibit;
    if (!isSame) tellStory(exhibit);
    step = Math.min(step, last());
    markStep();
    viewer.node.hidden = !exhibit.hasFigure;
    if (exhibit.hasFigure) {
      const { svg } = await ask("figure", { ...asked, exhibit: Number(picker.value), step });
      await viewer.show(svgBlob(svg), { keepsZoom: isSame });
    }
  }

  function tellStory(exhibit) {
    listed = exhibit;
    const formulas = (lines) => lines.map((line) => el(".math.formula", rich(line)));
    const item = (index, ...content) => el("li", { onclick: () => go(index) }, content);
    fill(
      list,
      exhibit.steps.map(({ reason, equations, calculations }, index) =>
        item(index, el("p", rich(reason)), formulas([...equations, ...calculations])),
      ),
      // After the steps comes the finished figure.
      (exhibit.hasFigure || !exhibit.steps.length) &&
        item(
          exhibit.steps.length,
          el("p", el("b", rich(exhibit.heading))),
          formulas([exhibit.scale]),
          exhibit.remarks.map((each) => el("p", rich(each))),
        ),
    );
  }

  function markStep() {
    [...list.children].forEach((item, index) => {
      item.className = index === step ? "current" : index > step ? "ahead" : "";
    });
    const { offsetTop, offsetHeight } = list.children[step];
    list.scrollTo({
      top: offsetTop - Math.max(list.clientHeight - offsetHeight, 0) / 2,
      behavior: "smooth",
    });
    counter.textContent = t("step_of", { step: step + 1, count: last() + 1 });
    back.forEach((each) => (each.disabled = step === 0));
    forth.forEach((each) => (each.disabled = step === last()));
  }

  addEventListener("keydown", (event) => {
    const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isTyping = event.target instanceof Element && event.target.matches("input, textarea, select");
    if (way && node.offsetParent && !isTyping)
      go(step + way);
  });
  return {
    node,
    refresh(isNew) {
      sheet.follow();
      if (isNew) restart(true);
      else run(show);
    },
  };
}
