// The outcome of a check: the summary, the advice and each answer's verdict.

import { download } from "./api.js";
import { button } from "./buttons.js";
import { el } from "./dom.js";
import { busy } from "./feedback.js";
import { t } from "./words.js";

export function badge(verdict) {
  return el(`span.badge.${verdict}`, t(`verdict_${verdict}`));
}

function answerTable(results) {
  const hasPositions = new Set(results.map(({ position }) => position)).size > 1;
  const heads = [
    hasPositions && "choose_position",
    "quantity",
    "given",
    "expected",
    "verdict",
  ].filter(Boolean);
  const row = ({ position, quantity, given, expected, verdict }) =>
    el(
      "tr",
      [hasPositions && position, quantity, given, expected, badge(verdict)]
        .filter((cell) => cell !== false)
        .map((cell) => el("td", cell)),
    );
  return el(
    ".scroll",
    el(
      "table",
      el(
        "thead",
        el(
          "tr",
          heads.map((key) => el("th", t(key))),
        ),
      ),
      el("tbody", results.map(row)),
    ),
  );
}

/** `body` and `file` are those of the request, which is sent again for a download. */
export function verdicts(report, body, file) {
  const saver = (format) => {
    const save = () => busy(node, () => download("check/download", { ...body, format }, file));
    const node = button(t(`report_${format}`), save, { picture: "download", look: ".small" });
    return node;
  };
  return el(
    ".verdicts",
    el(report.hasMistakes ? "p.summary.wrong" : "p.summary.ok", { role: "status" }, report.summary),
    report.advice.map((line) => el("p", line)),
    (report.found ?? []).map((svg) =>
      el("img", {
        src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })),
        alt: t("found_plan"),
        width: 480,
      }),
    ),
    answerTable(report.results),
    el(".adders", ["pdf", "overlay", "json"].map(saver)),
  );
}
