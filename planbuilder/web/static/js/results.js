// The tables that `planbuilder solve` prints.

import { ask } from "./api.js";
import { segments } from "./buttons.js";
import { el, fill } from "./dom.js";
import { panel } from "./panel.js";
import { rich } from "./rich.js";
import { state } from "./store.js";
import { t } from "./words.js";

function table({ title, header, rows }) {
  const line = (tag, cells) =>
    el(
      "tr",
      cells.map((cell) => el(tag, rich(cell))),
    );
  const grid = el(
    "table",
    el("thead", line("th", header)),
    el(
      "tbody",
      rows.map((row) => line("td", row)),
    ),
  );
  return el("section.panel", el("header", el("h3", rich(title))), el(".scroll", grid));
}

export function results() {
  let cycle = false;
  const tables = el(".tables.scroll");
  const scope = segments(
    [
      [false, t("at_drive")],
      [true, t("over_cycle")],
    ],
    cycle,
    (chosen) => {
      cycle = chosen;
      refresh();
    },
  );
  const { node, run, notify } = panel(".results", [scope], tables);

  function refresh() {
    run(async () => {
      const answer = await ask("tables", { text: state.goodText, cycle });
      scope.parentElement.hidden = !answer.hasCycle;
      notify(answer.notices);
      fill(tables, answer.tables.map(table));
    });
  }
  return { node, refresh };
}
