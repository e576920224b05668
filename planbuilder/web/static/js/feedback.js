// Telling the user what happened: passing notes, questions and busy marks.

import { button, iconButton } from "./buttons.js";
import { el } from "./dom.js";
import { t } from "./words.js";

export function sentence(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function described(error) {
  return error.key ? `${error.key}: ${error.message}` : sentence(error.message);
}

export function toast(text, isError = false) {
  document.querySelector(".toast")?.remove();
  const note = el(isError ? ".toast.bad" : ".toast", { role: isError ? "alert" : "status" }, text);
  note.addEventListener("click", () => note.remove());
  document.body.append(note);
  setTimeout(() => note.remove(), isError ? 12_000 : 2500);
}

export function tell(refusal) {
  if (refusal) toast(described(refusal), true);
}

/** Marks `node` as busy while `task` runs. A refusal goes to `onrefusal`. */
export async function busy(node, task, onrefusal = tell) {
  node.setAttribute("aria-busy", "true");
  try {
    await task();
  } catch (error) {
    onrefusal(error);
  } finally {
    node.removeAttribute("aria-busy");
  }
}

export function dialog(title, ...content) {
  const box = el("dialog", { "aria-label": title, onclose: () => box.remove() });
  const close = iconButton("close", t("close"), () => box.close());
  box.append(el("header", el("h2", title), close), ...content);
  document.body.append(box);
  box.showModal();
  return box;
}

/** Resolves to the chosen one of [value, text] pairs, or to "" if the question is closed. */
export function choose(title, question, answers) {
  const buttons = answers.map(([value, text], index) =>
    button(text, () => box.close(value), { look: index === answers.length - 1 ? ".primary" : "" }),
  );
  const box = dialog(title, el("p", question), el("footer", buttons));
  return new Promise((resolve) => box.addEventListener("close", () => resolve(box.returnValue)));
}
