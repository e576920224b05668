// Building elements. Strings become text nodes, never markup.

const SVG = "http://www.w3.org/2000/svg";

export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value === false || value == null) node.removeAttribute(name);
    else node.setAttribute(name, value === true ? "" : value);
  }
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

/** `el("p.note.small", { title }, "text", child)`; the attributes may be left out. */
export function el(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag || "div");
  if (classes.length) node.classList.add(...classes);
  if (rest[0]?.constructor === Object) set(node, rest.shift());
  return fill(node, rest);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(set(document.createElementNS(SVG, tag), attributes), children);
}

/** A drop-down list of [value, text] pairs that keeps its choice when they are replaced. */
export function setOptions(select, options, chosen = select.value) {
  fill(
    select,
    options.map(([value, text]) => el("option", { value }, text)),
  );
  if (options.some(([value]) => String(value) === String(chosen))) select.value = chosen;
  return select;
}

export function labelled(text, ...controls) {
  return el("label.labelled", el("span", text), controls);
}
