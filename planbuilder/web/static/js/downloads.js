// Every output of the command line, as a card with its options.

import { ask, download } from "./api.js";
import { icon } from "./buttons.js";
import { el, fill, labelled, setOptions } from "./dom.js";
import { busy, described } from "./feedback.js";
import { panel } from "./panel.js";
import { PAPERS } from "./sheets.js";
import { state } from "./store.js";
import { t } from "./words.js";

/** For each output that the project has, its options: [value, text] pairs, a placeholder or files. */
function outputs({ formats, topics, ready, positions, isDriven }) {
  const { sheets, film, paper } = state.project;
  const worded = (prefix, names) => names.map((name) => [name, t(`${prefix}_${name}`)]);
  const format = (...names) => worded("format", names);
  const papers = [["", paper], ...PAPERS.filter(([name]) => name !== paper)];
  const sheet = [["", t("all")], ...sheets.map(({ name, title }) => [name, title])];
  const position = positions.length > 0 && [
    ["", t("main_position")],
    ...positions.map((each) => [each, each]),
  ];
  const form = worded("form", ["steps", "worksheet", "key", "slides"]);
  const [table, answers] = [
    { accept: ".csv,.xlsx" },
    { accept: ".csv,.xlsx,.docx,.dxf,.pdf,image/*,.heic", multiple: true },
  ];
  return {
    sheets: { sheet, format: format(...new Set(["pdf", ...formats])), paper: papers },
    note: {
      format: format("docx", "pdf"),
      frames: [
        ["", t("no")],
        ["yes", t("yes")],
      ],
    },
    handout: { topic: [["", t("all")], ...topics], form, position },
    results: { format: format("xlsx", "csv", "json"), positions: isDriven && t("as_in_project") },
    animation: film?.count > 1 && {},
    form: isDriven && { format: format("xlsx", "pdf", "csv") },
    variants: { table, sheet, paper: papers },
    marks: isDriven && { answers, table, tolerance: t("usual_tolerance") },
    ready: { handout: ready, form },
  };
}

/** `chosen` holds the card's options by name, and outlives the card. */
function control(name, choices, chosen) {
  const attributes = { name, onchange: (event) => (chosen[name] = event.target.value) };
  if (Array.isArray(choices)) return setOptions(el("select", attributes), choices, chosen[name]);
  if (!choices.accept)
    return el("input", { ...attributes, type: "text", placeholder: choices, value: chosen[name] });
  const caption = el("span");
  const take = (files) => {
    chosen[name] = files;
    caption.textContent =
      files.length > 1
        ? t("some_files", { count: files.length })
        : (files[0]?.name ?? t("no_files"));
  };
  take(chosen[name] ?? []);
  const input = el("input", {
    ...choices,
    name,
    type: "file",
    onchange: () => take([...input.files]),
  });
  return el("span.input.files", icon("upload"), caption, input);
}

function card(output, options, chosen) {
  const offered = Object.entries(options).filter(([, choices]) => choices);
  const uploads = offered.filter(([, choices]) => choices.accept);
  const problem = el("p.problem", { role: "alert", hidden: true });
  const start = (event) => {
    event.preventDefault();
    const typed = [...new FormData(node)].filter(([, value]) => typeof value === "string");
    const body = { text: state.goodText, output, options: Object.fromEntries(typed) };
    const files = uploads.flatMap(([name]) => chosen[name].map((file) => [name, file]));
    const refuse = (error) => {
      problem.textContent = described(error);
      problem.hidden = false;
    };
    problem.hidden = true;
    if (!uploads.length) busy(node, () => download("download", body), refuse);
    else if (chosen[uploads[0][0]].length) busy(node, () => download(output, body, files), refuse);
    else node.elements[uploads[0][0]].click();
  };
  const node = el(
    "form.panel.output",
    { "data-output": output, onsubmit: start },
    el("h3", t(`output_${output}`)),
    el("p.muted", t(`output_${output}_about`)),
    el(
      ".grid",
      offered.map(([name, choices]) =>
        labelled(t(`choose_${name}`), control(name, choices, chosen)),
      ),
    ),
    problem,
    el("button.tinted", icon("download"), t("download")),
  );
  return node;
}

export function downloads() {
  const chosen = {};
  const cards = el(".outputs.scroll");
  const { node, run } = panel(".downloads", null, cards);
  const refresh = () =>
    run(async () => {
      const offered = Object.entries(outputs(await ask("choices", { text: state.goodText })));
      fill(
        cards,
        offered.map(
          ([output, options]) => options && card(output, options, (chosen[output] ??= {})),
        ),
      );
    });
  return { node, refresh };
}
