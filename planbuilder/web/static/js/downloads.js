// Every output of the command line, as a card with its options.

import { ask, download } from "./api.js";
import { button, fileButton } from "./buttons.js";
import { el, fill, labelled, setOptions } from "./dom.js";
import { busy, described } from "./feedback.js";
import { panel } from "./panel.js";
import { PAPERS } from "./sheets.js";
import { state } from "./store.js";
import { t } from "./words.js";

/** For each output that the project has, its options: [value, text] pairs, or a placeholder. */
function outputs({ formats, topics, positions, isDriven }) {
  const { sheets, film, paper } = state.project;
  const worded = (prefix, names) => names.map((name) => [name, t(`${prefix}_${name}`)]);
  const format = (...names) => worded("format", names);
  const papers = [["", paper], ...PAPERS.filter(([name]) => name !== paper)];
  const sheet = [["", t("all")], ...sheets.map(({ name, title }) => [name, title])];
  const position = positions.length > 0 && [["", t("main_position")], ...positions.map((each) => [each, each])];
  return {
    sheets: { sheet, format: format(...new Set(["pdf", ...formats])), paper: papers },
    note: { format: format("docx", "pdf"), frames: [["", t("no")], ["yes", t("yes")]] },
    handout: { topic: [["", t("all")], ...topics], form: worded("form", ["steps", "worksheet", "key", "slides"]), position },
    results: { format: format("xlsx", "csv", "json"), positions: isDriven && t("as_in_project") },
    animation: film?.count > 1 && {},
    form: isDriven && { format: format("xlsx", "pdf") },
    variants: { sheet, paper: papers },
  };
}

function card(output, options, remembered) {
  const controls = Object.entries(options).filter(([, choices]) => choices).map(([name, choices]) => {
    const key = `${output} ${name}`;
    const attributes = { name, onchange: (event) => remembered.set(key, event.target.value) };
    if (Array.isArray(choices)) return setOptions(el("select", attributes), choices, remembered.get(key));
    return el("input", { ...attributes, type: "text", placeholder: choices, value: remembered.get(key) });
  });
  const problem = el("p.problem", { role: "alert", hidden: true });
  const start = (file) => {
    const chosen = Object.fromEntries(controls.map(({ name, value }) => [name, value]));
    const body = { text: state.goodText, output, options: chosen };
    problem.hidden = true;
    busy(node, () => download(file ? output : "download", body, file), (error) => {
      problem.textContent = described(error);
      problem.hidden = false;
    });
  };
  const action = output === "variants"
    ? fileButton(t("pick_variants"), ".csv,.xlsx", start, { picture: "upload", look: ".tinted" })
    : button(t("download"), () => start(), { picture: "download", look: ".tinted" });
  const node = el(
    "section.panel.output",
    { "data-output": output },
    el("h3", t(`output_${output}`)),
    el("p.muted", t(`output_${output}_about`)),
    el(".grid", controls.map((control) => labelled(t(`choose_${control.name}`), control))),
    problem,
    action,
  );
  return node;
}

export function downloads() {
  const remembered = new Map();
  const cards = el(".outputs.scroll");
  const { node, run } = panel(".downloads", null, cards);
  const refresh = () =>
    run(async () => {
      const offered = Object.entries(outputs(await ask("choices", { text: state.goodText })));
      fill(cards, offered.map(([output, options]) => options && card(output, options, remembered)));
    });
  return { node, refresh };
}
