// The first screen: a template to start from, or an empty project.

import { ask } from "./api.js";
import { button, icon } from "./buttons.js";
import { el } from "./dom.js";
import { busy } from "./feedback.js";
import { replaceProject } from "./file.js";
import { t } from "./words.js";

export function gallery(templates, leave) {
  const tile = (route, picture, title) => {
    const start = () =>
      busy(node, async () => (await replaceProject((await ask(route)).text)) && leave());
    const node = el("button.tile", { type: "button", onclick: start }, picture, el("b", title));
    return node;
  };
  const tiles = templates.map(({ name, title }) => {
    const picture = el("img", { src: `/api/thumbnails/${name}`, alt: "", loading: "lazy" });
    return tile(`templates/${name}`, picture, title);
  });
  const back = button(t("back_to_project"), leave, { picture: "back", look: ".quiet.leave" });
  return el(
    "main.gallery",
    el(
      "",
      back,
      el("h1", t("gallery_title")),
      el("p.muted", t("gallery_lead")),
      el(".tiles", tile("blank", el(".blank", icon("plus")), t("from_scratch")), tiles),
    ),
  );
}
