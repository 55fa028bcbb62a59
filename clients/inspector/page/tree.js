// The item tree. Only the rows in view exist, so its size does not matter.
import { clamp, find, make } from "./dom.js";
import { act } from "./server.js";

/** @import {TreeItem} from "./types.js" */
/** @typedef {TreeItem & {parent: boolean}} Row */

const rowHeight = 26;
const tree = find("div", "tree");
const holder = find("div", "tree-rows");
const search = find("input", "find-item");

/** @type {TreeItem[]} */
let items = [];
/** @type {Row[]} */
let rows = [];
/** @type {Set<string>} */
const folded = new Set();
let selected = "";
let confirmed = "";
let asking = 0;

function arrange() {
  const wanted = search.value.toLowerCase();
  let hiddenBelow = Infinity;
  rows = [];
  items.forEach((item, index) => {
    if (wanted ? !item.name.toLowerCase().includes(wanted) : item.depth > hiddenBelow) return;
    hiddenBelow = folded.has(item.item) ? item.depth : Infinity;
    rows.push({ ...item, parent: !wanted && items[index + 1]?.depth > item.depth });
  });
  holder.style.height = `${rows.length * rowHeight}px`;
  draw();
}

/** @param {Row} row @param {number} index @returns {HTMLElement} */
function rowElement(row, index) {
  const twist = make("span", { className: "twist", ariaHidden: "true" });
  const element = make("div", { id: `row-${index}`, role: "treeitem", title: row.item }, twist, row.name);
  element.ariaLevel = String(row.depth + 1);
  element.ariaSelected = String(row.item === selected);
  if (row.parent) element.ariaExpanded = String(!folded.has(row.item));
  element.style.top = `${index * rowHeight}px`;
  element.style.paddingLeft = `${4 + 12 * Math.min(row.depth, 8)}px`;
  element.onclick = (event) => (event.target === twist && row.parent ? toggle(row) : select(index, 0));
  return element;
}

function draw() {
  const first = Math.floor(tree.scrollTop / rowHeight);
  const inView = rows.slice(first, first + Math.ceil(tree.clientHeight / rowHeight) + 1);
  holder.replaceChildren(...inView.map((row, offset) => rowElement(row, first + offset)));
  tree.setAttribute("aria-activedescendant", holder.querySelector('[aria-selected="true"]')?.id ?? "");
}

/** @param {Row} row */
function toggle(row) {
  if (!folded.delete(row.item)) folded.add(row.item);
  arrange();
}

/** @param {number} wanted @param {number} delay While a key repeats, the driver is not asked about each item. */
function select(wanted, delay) {
  if (rows.length === 0) return;
  const index = clamp(wanted, 0, rows.length - 1);
  selected = rows[index].item;
  tree.scrollTop = clamp(tree.scrollTop, (index + 1) * rowHeight - tree.clientHeight, index * rowHeight);
  draw();
  clearTimeout(asking);
  asking = setTimeout(() => act({ action: "select", item: selected }), delay);
}

/** @returns {string} The one that is highlighted, of which the server may not have heard yet. */
export function selectedItem() {
  return selected;
}

/** @param {TreeItem[]} all */
export function showTree(all) {
  items = all;
  arrange();
}

/** @param {string} item */
export function showSelection(item) {
  // An answer about an earlier row must not pull the user back.
  if (selected === confirmed || !items.some((other) => other.item === selected)) selected = item;
  confirmed = item;
  draw();
}

/** @param {KeyboardEvent} event */
tree.onkeydown = (event) => {
  const index = rows.findIndex((one) => one.item === selected);
  const row = rows[index];
  const page = Math.floor(tree.clientHeight / rowHeight);
  const open = row?.parent && !folded.has(row.item);
  /** @type {Record<string, number | undefined>} */
  const targets = {
    ArrowDown: index + 1,
    ArrowUp: index - 1,
    ArrowRight: open ? index + 1 : index,
    ArrowLeft: rows.findLastIndex((other, at) => at < index && other.depth < row.depth),
    PageDown: index + page,
    PageUp: index - page,
    Home: 0,
    End: rows.length - 1,
    Enter: index,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  if (row?.parent && event.key === (open ? "ArrowLeft" : "ArrowRight")) toggle(row);
  else select(target, 150);
};
tree.onscroll = draw;
search.oninput = arrange;
/** @param {KeyboardEvent} event */
search.onkeydown = (event) => {
  if (event.key !== "Enter") return;
  select(0, 0);
  tree.focus();
};
new ResizeObserver(draw).observe(tree);
