/**
 * An element of the page, checked to be of the kind expected.
 * @template {Element} T @param {string} id @param {new () => T} kind @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`The page has no ${kind.name} '${id}'.`);
  return element;
}

/** @param {string} id */
export const part = id => find(id, HTMLElement);
/** @param {string} id */
export const input = id => find(id, HTMLInputElement);
/** @param {string} id */
export const button = id => find(id, HTMLButtonElement);
/** @param {string} id */
export const canvas = id => find(id, HTMLCanvasElement);

/**
 * Strings among the children become text, never markup.
 * @param {keyof HTMLElementTagNameMap} tag @param {object} properties @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...children);
  return element;
}

/** Leaves equal text alone, so that a screen reader does not repeat it. @param {string} id @param {string} text */
export function say(id, text) {
  if (part(id).textContent !== text) part(id).textContent = text;
}

/** @param {string} id @param {unknown} visible */
export function show(id, visible) {
  part(id).hidden = !visible;
}

/** @type {Map<string, string>} */
const filled = new Map();

/**
 * Rebuilds a list only when its data change, so that focus and a touch in progress survive updates.
 * @template T @param {string} id @param {T[]} items @param {(item: T, index: number) => Node} build
 */
export function fill(id, items, build) {
  const key = JSON.stringify(items);
  if (filled.get(id) === key) return;
  filled.set(id, key);
  part(id).replaceChildren(...items.map(build));
}

const signs = { good: ["✓", "Good"], warn: ["!", "Warning"], bad: ["✕", "Fault"], waiting: ["○", "Not yet"] };

/** A verdict has a sign and words as well as a colour. @param {keyof signs} grade @param {(Node | string)[]} words */
export function verdict(grade, ...words) {
  const sign = make("span", { className: "sign", role: "img", ariaLabel: signs[grade][1] }, signs[grade][0]);
  return make("li", { className: `verdict ${grade}` }, sign, make("div", {}, ...words));
}

/** @param {(Node | string)[]} cells */
export const row = (...cells) => make("tr", {}, ...cells.map(cell => make("td", {}, cell)));

/** @param {number} share */
export const percent = share => `${Math.round(100 * share)} %`;

/** @param {string} text */
export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);
