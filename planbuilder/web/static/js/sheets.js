// The sheets as they will be printed.

import { ask, download } from "./api.js";
import { button, segments } from "./buttons.js";
import { el, fill, labelled, setOptions } from "./dom.js";
import { busy, tell } from "./feedback.js";
import { panel, sheetPicker } from "./panel.js";
import { edit, state } from "./store.js";
import { Viewer, svgBlob } from "./viewer.js";
import { t } from "./words.js";

export const PAPERS = ["A1", "A2", "A3", "A4"].map((name) => [name, name]);

export function sheets() {
  let [page, shown] = [0, ""];
  const viewer = new Viewer();
  const pager = el("span");
  const sheet = sheetPicker(() => {
    page = 0;
    run(load);
  });
  const setPaper = () =>
    edit({ action: "set", path: ["sheet", "paper"], kind: "text", text: paper.value }).then(tell);
  const paper = el("select", { onchange: setPaper });
  const save = () => {
    const options = { sheet: sheet.node.value, format: "pdf" };
    busy(saver, () => download("download", { text: state.goodText, output: "sheets", options }));
  };
  const saver = button("PDF", save, { picture: "download", look: ".far" });
  const { node, run, notify } = panel(
    ".sheets",
    [sheet.node, labelled(t("paper"), paper), pager, saver],
    viewer.node,
  );

  async function load() {
    const name = sheet.node.value;
    const { pages, notices } = await ask("sheet", { text: state.goodText, sheet: name });
    notify(notices);
    const turnTo = async (index) => {
      page = Math.min(index, pages.length - 1);
      await viewer.show(svgBlob(pages[page]), { keepsZoom: shown === `${name} ${page}` });
      shown = `${name} ${page}`;
    };
    await turnTo(page);
    const numbers = pages.map((_, index) => [index, String(index + 1)]);
    fill(pager, pages.length > 1 && segments(numbers, page, turnTo));
  }

  return {
    node,
    refresh() {
      sheet.follow();
      setOptions(paper, PAPERS, state.project.paper);
      run(load);
    },
  };
}
