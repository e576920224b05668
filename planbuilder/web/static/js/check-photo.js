// Checking a photo or a scan: load it, mark the frame, then mark the plan's points.

import { button, fileButton, icon } from "./buttons.js";
import { el, fill, set } from "./dom.js";
import { busy, sentence } from "./feedback.js";
import { cornerStage } from "./photo-corners.js";
import { pointStage } from "./photo-points.js";
import { Viewer } from "./viewer.js";
import { t } from "./words.js";

const PHOTOS = "image/jpeg,image/png";

export function photoCheck(common) {
  let stage = null;
  const viewer = new Viewer((place) => stage.pick(place));
  const problem = el("p.problem", { role: "alert", hidden: true });
  const attempt = (task) => {
    problem.hidden = true;
    return busy(node, task, (error) => {
      problem.textContent = sentence(error.message);
      problem.hidden = false;
    });
  };
  const points = pointStage(viewer, attempt, common);
  const corners = cornerStage(viewer, attempt, async (picture, size) => {
    await points.enter(picture, size);
    enter(points);
  });
  const toCorners = (prepare) => attempt(() => prepare().then(() => enter(corners)));
  const open = (file) => toCorners(() => corners.open(file));

  const again = button(t("to_corners"), () => toCorners(corners.enter), {
    picture: "back",
    look: ".quiet.small",
  });
  const another = fileButton(t("other_photo"), PHOTOS, open, {
    picture: "photo",
    look: ".quiet.small",
  });
  const side = el("");
  const work = el(
    ".split.photo",
    { hidden: true },
    viewer.node,
    el("section.panel.outcome.scroll", el(".adders", again, another), side),
  );
  const welcome = el(
    ".empty.drop",
    icon("photo"),
    el("h2", t("photo_title")),
    el("p.muted", t("photo_lead")),
    fileButton(t("pick_photo"), PHOTOS, open, { look: ".primary" }),
  );
  const node = set(el(".tab-panel", problem, welcome, work), {
    ondragover: (event) => event.preventDefault(),
    ondrop: (event) => {
      event.preventDefault();
      if (event.dataTransfer.files.length) open(event.dataTransfer.files[0]);
    },
  });

  function enter(next) {
    stage = next;
    fill(side, stage.node);
    [welcome.hidden, work.hidden, again.hidden] = [true, false, stage === corners];
  }
  return { node, load: (questions) => points.load(questions, stage === points) };
}
