// Elements are made here alone, and from text alone: nothing from a driver is ever parsed as HTML.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} members
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, members = {}, ...children) {
  const element = Object.assign(document.createElement(tag), members);
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} id
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function find(tag, id) {
  const element = document.querySelector(`${tag}#${id}`);
  if (!element) throw new Error(`the page has no ${tag} ${id}`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (element);
}

/**
 * Fills the element anew only if what it shows has changed, so that it keeps the focus.
 * @param {HTMLElement} element
 * @param {unknown} shown
 * @param {() => (Node | string)[]} children
 */
export function refill(element, shown, children) {
  const text = JSON.stringify(shown);
  if (fillings.get(element) === text) return;
  fillings.set(element, text);
  /** @returns {HTMLElement[]} */
  const controls = () => Array.from(element.querySelectorAll("input, select, button, summary"));
  const focused = controls().findIndex((control) => control === document.activeElement);
  // An input that is removed while it is being edited would report a change.
  for (const control of controls()) control.onchange = null;
  element.replaceChildren(...children());
  if (focused >= 0) (controls()[focused] ?? controls()[0])?.focus({ preventScroll: true });
}

/** @type {WeakMap<HTMLElement, string>} */
const fillings = new WeakMap();

/** @param {number} value @param {number} low @param {number} high @returns {number} */
export function clamp(value, low, high) {
  return Math.max(low, Math.min(value, high));
}

/** @param {number} count @param {string} noun @returns {string} */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
