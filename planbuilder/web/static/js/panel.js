// What the tabs that ask the server for more have in common.

import { latestOnly } from "./api.js";
import { el, fill, setOptions } from "./dom.js";
import { busy, described } from "./feedback.js";
import { state } from "./store.js";
import { t } from "./words.js";

/** `run(task)` keeps the last good content under a refusal, and drops tasks that are overtaken. */
export function panel(selector, toolbar, ...content) {
  const problem = el("p.problem", { role: "alert", hidden: true });
  const notices = el(".notices");
  const node = el(
    `.tab-panel${selector}`,
    toolbar && el(".toolbar", toolbar),
    problem,
    notices,
    content,
  );
  const next = latestOnly();
  const refuse = (error) => {
    problem.textContent = described(error);
    problem.hidden = false;
    dispatchEvent(new CustomEvent("refusal", { detail: error }));
  };
  const attempt = async (task) => {
    await task();
    problem.hidden = true;
  };
  return {
    node,
    run: (task) => next(() => busy(node, () => attempt(task), refuse)),
    /** Those of the whole project stand above the tabs already. */
    notify(all) {
      const own = all.filter((notice) => !state.project?.notices.includes(notice));
      fill(
        notices,
        own.map((notice) => el("p.notice", notice)),
      );
    },
  };
}

/** A list of the project's sheets; `follow` refills it. It opens past the structure sheet. */
export function sheetPicker(onchange) {
  const node = el("select", { "aria-label": t("sheet"), onchange });
  const follow = () => {
    const options = state.project.sheets.map(({ name, title }) => [name, title]);
    const names = options.map(([name]) => name);
    const usual = names.find((name) => name !== "structure");
    setOptions(node, options, names.includes(node.value) ? node.value : usual);
  };
  return { node, follow };
}
