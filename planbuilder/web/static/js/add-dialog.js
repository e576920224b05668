// The dialog that adds a crank, a group, a point or a load.

import { button, segments } from "./buttons.js";
import { el, fill, labelled, setOptions } from "./dom.js";
import { dyadPicture } from "./dyad-pictures.js";
import { busy, described, dialog, sentence } from "./feedback.js";
import { edit, state } from "./store.js";
import { locale, t } from "./words.js";

const KINDS = { group: ["RRR", "RRP", "RPR", "RPP", "PRP"], load: ["force", "diagram", "moment"] };
/** The fields of each part, as the server names them. A name after a colon picks the wording. */
const FIELDS = {
  crank: "pivot x y length:crank_length rpm angle:crank_angle",
  RRR: "first second x y length:first_length second_length",
  RRP: "first guide x y angle:guide_angle length:rod_length",
  RPR: "first:block_point second:lever_pivot x y length:lever_length",
  RPP: "first:block_point guide x y angle:guide_angle slot_angle",
  PRP: "link:carrier guide x y angle:guide_angle",
  point: "link name distance angle:point_angle",
  force: "link point force_x force_y",
  diagram: "link point direction over table",
  moment: "link moment",
};

/** [value, text] pairs for a field that is picked from a list, the likeliest first. */
function choicesFor(key, chosenLink) {
  const { links = {}, framePoints = [], guides = [] } = state.project ?? {};
  const pairs = (names) => [...new Set(names)].map((name) => [name, name]);
  const moving = Object.values(links)
    .flat()
    .filter((name) => !framePoints.includes(name))
    .reverse();
  return {
    first: pairs([...moving, ...framePoints]),
    second: [["", t("new_pivot")], ...pairs([...framePoints, ...moving])],
    pivot: [["", t("new_pivot")], ...pairs(framePoints)],
    guide: [["", t("new_guide")], ...pairs(guides)],
    link: pairs(Object.keys(links).reverse()),
    point: pairs(links[chosenLink] ?? []),
    over: ["stroke", "turn"].map((name) => [name, t(`option_${name}`)]),
  }[key];
}

function fieldsFor(part) {
  const controls = {};
  const rows = FIELDS[part].split(" ").map((name) => {
    const [key, word = key] = name.split(":");
    const choices = choicesFor(key);
    const placeholder = locale.words[`usual_${word}`] ?? t("automatic");
    controls[key] = choices
      ? setOptions(el("select"), choices)
      : el("input", { type: "text", placeholder });
    controls[key].name = key;
    return labelled(t(`ask_${word}`), controls[key]);
  });
  const follow = () => {
    const anchor = controls.pivot ?? controls.second ?? controls.guide;
    for (const control of [controls.x, controls.y, controls.guide && controls.angle]) {
      if (control) control.parentElement.hidden = Boolean(anchor.value);
    }
    if (controls.point) setOptions(controls.point, choicesFor("point", controls.link.value));
  };
  follow();
  return { controls, node: el(".grid", { onchange: follow }, rows) };
}

export function addDialog(what) {
  const kinds = KINDS[what] ?? [what];
  const body = el("");
  const problem = el("p.problem", { role: "alert", hidden: true });
  let part, fields;

  const show = (kind) => {
    [part, fields] = [kind, fieldsFor(kind)];
    problem.hidden = true;
    fill(body, el("p.muted", t(`about_${kind}`)), fields.node);
  };
  const submit = (event) => {
    event.preventDefault();
    const visible = Object.entries(fields.controls).filter(
      ([, each]) => !each.parentElement.hidden,
    );
    const given = Object.fromEntries(visible.map(([key, control]) => [key, control.value]));
    busy(box, async () => {
      const refusal = await edit({ action: "add", part, given });
      if (!refusal) return box.close();
      const control = fields.controls[refusal.key];
      problem.textContent = control ? sentence(refusal.message) : described(refusal);
      problem.hidden = false;
      control?.focus();
    });
  };
  const name = (kind) => [what === "group" && dyadPicture(kind), t(`part_${kind}`)];
  const picker =
    kinds.length > 1 &&
    segments(
      kinds.map((kind) => [kind, name(kind)]),
      kinds[0],
      show,
    );
  const footer = el(
    "footer",
    button(t("cancel"), () => box.close()),
    el("button.primary", t("add")),
  );
  show(kinds[0]);
  const box = dialog(
    t(`title_${what}`),
    el("form.adding", { onsubmit: submit }, picker, body, problem, footer),
  );
}
