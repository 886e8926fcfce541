// Building the page's elements. Every string reaches the page as a text node, never as markup.

const byId = (id) => document.getElementById(id);

/** Build an element from "tag.class.class". Children that are null, false or "" are left out. */
function element(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = Object.assign(document.createElement(tag), properties);
  node.classList.add(...classes);
  return fill(node, children);
}

function fill(node, children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}

function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return fill(node, children);
}

/** Users' text, kept from reordering its neighbours when it runs right to left. */
const typed = (words) => element("bdi", {}, words);

function inColourOf(truck, node) {
  node.style.setProperty("--truck", truck.colour);
  node.style.setProperty("--on-truck", truck.ink);
  return node;
}

/** A list of [name, value] pairs; those without a value are left out. */
function facts(className, pairs) {
  const given = pairs.filter(([, value]) => value);
  const entry = ([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value));
  return given.length > 0 && element(`dl.${className}`, {}, given.map(entry));
}
