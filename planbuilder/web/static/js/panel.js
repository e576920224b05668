// What the tabs that ask the server for more have in common.

import { latestOnly } from "./api.js";
import { el, setOptions } from "./dom.js";
import { busy, described } from "./feedback.js";
import { state } from "./store.js";
import { t } from "./words.js";

/** `run(task)` keeps the last good content under a refusal, and drops tasks that are overtaken. */
export function panel(selector, toolbar, ...content) {
  const problem = el("p.problem", { role: "alert", hidden: true });
  const node = el(`.tab-panel${selector}`, toolbar && el(".toolbar", toolbar), problem, content);
  const next = latestOnly();
  const refuse = (error) => {
    problem.textContent = described(error);
    problem.hidden = false;
  };
  const attempt = async (task) => {
    await task();
    problem.hidden = true;
  };
  return { node, run: (task) => next(() => busy(node, () => attempt(task), refuse)) };
}

/** A list of the project's sheets; `follow` refills it. It opens at the kinematics, if any. */
export function sheetPicker(onchange) {
  const node = el("select", { "aria-label": t("sheet"), onchange });
  const follow = () => {
    const options = state.project.sheets.map(({ name, title }) => [name, title]);
    setOptions(node, options, node.value || "kinematics");
  };
  return { node, follow };
}
