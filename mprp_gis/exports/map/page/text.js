// Elements and words. Every string reaches the page as a text node, never as markup.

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

const NUMBER_FORMATS = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat("en-GB", { maximumFractionDigits: digits }),
);

const CENTS = new Intl.NumberFormat("en-GB", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});

/** The larger a number is, the fewer its decimals. */
function amount(number) {
  const size = Math.abs(number);
  const format = NUMBER_FORMATS[size >= 1000 ? 0 : size >= 10 ? 1 : 2];
  return format.format(size < 0.005 ? 0 : number).replace("-", "−");
}

/** Money has cents, until it is too large for them to matter. */
function money(number) {
  if (Math.abs(number) >= 100000) return amount(number);
  return CENTS.format(Math.abs(number) < 0.005 ? 0 : number).replace("-", "−");
}

const kilometres = (km) => `${km < 1000 ? km.toFixed(1) : amount(km)} km`;
const counted = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;
const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);

/** Seconds after the first midnight as HH:MM, past 24 on the next day as in the plan's files. */
function clock(seconds) {
  const minutes = Math.floor(seconds / 60);
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

const clockSpan = ({ start, end }) => `${clock(start)}–${clock(end)}`;

/** A list of [name, value] pairs; those without a value are left out. */
function facts(className, pairs) {
  const given = pairs.filter(([, value]) => value);
  const entry = ([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value));
  return given.length > 0 && element(`dl.${className}`, {}, given.map(entry));
}
