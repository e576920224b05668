// Styled text from the server: indices, vector bars, fractions and underlined terms.

import { el } from "./dom.js";

export function rich(text) {
  if (typeof text === "string") return text;
  if (Array.isArray(text)) return text.map(rich);
  switch (text.kind) {
    case "script":
      return el("span.script", el(text.bar ? "i.bar" : "i", rich(text.base)), indices(text));
    case "fraction":
      return el("span.fraction", el("span", rich(text.top)), el("span", rich(text.bottom)));
    case "root":
      return el("span.root", "√", el("span", rich(text.body)));
    default: {
      const term = el("span", { "data-lines": text.lines }, rich(text.body));
      return el("span.term", term, el("small", rich(text.note)));
    }
  }
}

function indices({ sub, sup }) {
  if (sub && sup) return el("span.indices", el("span", rich(sup)), el("span", rich(sub)));
  return [sub && el("sub", rich(sub)), sup && el("sup", rich(sup))];
}

/** For places that take no elements, such as a drop-down list. */
export function plain(text) {
  if (typeof text === "string") return text;
  if (Array.isArray(text)) return text.map(plain).join("");
  if (text.kind === "fraction") return `${plain(text.top)}/${plain(text.bottom)}`;
  return [text.base, text.sub, text.sup, text.body].filter(Boolean).map(plain).join("");
}
