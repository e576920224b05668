// The mechanism's groups, and the buttons that add to the project.

import { addDialog } from "./add-dialog.js";
import { button, iconButton } from "./buttons.js";
import { el, fill } from "./dom.js";
import { tell } from "./feedback.js";
import { edit, state, subscribe } from "./store.js";
import { t } from "./words.js";

/** `node` stands above the form, and `more`, which adds whole tables, under it. */
export function structure() {
  const [node, more] = [el("section.card.structure"), el(".adders.more")];
  const act = (change) => () => edit(change).then(tell);
  const adder = (text, onclick, look = "") =>
    button(text, onclick, { picture: "plus", look: `.small${look}` });

  const row = (group, index, all) =>
    el(
      "li",
      el("span", el("b", group.name), el("small", group.description)),
      group.canFlip && iconButton("flip", t("flip"), act({ action: "flip", group: index })),
      index === all.length - 1 &&
        iconButton("remove", t("remove_group"), act({ action: "shorten" })),
    );

  let shown = "";
  subscribe(() => {
    const groups = state.project?.groups ?? [];
    const now = JSON.stringify([groups, state.addable, state.isEmpty]);
    node.inert = more.inert = !state.isToml;
    if (now === shown) return;
    shown = now;
    const hasLinks = groups.length > 0;
    node.hidden = !hasLinks && !state.isEmpty;
    const tables = state.addable.filter(
      (name) => hasLinks || !["cycle", "flywheel"].includes(name),
    );
    const parts = hasLinks ? ["group", "point", "load"] : ["crank"];
    fill(
      node,
      el("h2", t("structure")),
      hasLinks && el("ul", groups.map(row)),
      el(
        ".adders",
        parts.map((part, index) =>
          adder(t(`add_${part}`), () => addDialog(part), index ? "" : ".tinted"),
        ),
      ),
    );
    fill(
      more,
      tables.map((name) => adder(t(`add_${name}`), act({ action: "table", name }))),
      !state.isEmpty &&
        adder(t(hasLinks ? "add_other_crank" : "add_crank"), () => addDialog("crank")),
    );
  });
  return { node, more };
}
