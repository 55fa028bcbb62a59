// The selected item's properties, each with an editor that fits its valid values.
import { find, make, refill } from "./dom.js";
import { act } from "./server.js";

/** @import {Item, Property} from "./types.js" */
/** @typedef {(value: string) => void} Write */

// What a person sets most, last first.
const usual = "YEXTENT XEXTENT YPOS XPOS YRES XRES DEPTH DATATYPE PAGE_SIZE PAGES DOCUMENT_HANDLING_SELECT".split(" ");

const list = find("div", "properties");
const search = find("input", "find-property");
/** @type {Map<number, HTMLElement>} */
const rows = new Map();
let layout = "";

/** @param {Property} property @param {Write} write @returns {HTMLInputElement} */
function textEditor(property, write) {
  const input = make("input", { value: property.value, ariaLabel: property.label, spellcheck: false });
  input.onchange = () => write(input.value);
  return input;
}

/** @param {Property} property @param {string[]} choices @param {Write} write @returns {HTMLElement} */
function listEditor(property, choices, write) {
  const shown = choices.includes(property.value) ? choices : [property.value, ...choices];
  const options = shown.map((value) => make("option", { value, selected: value === property.value }, value));
  // A driver's author also wants to see an invalid value refused.
  const select = make("select", { ariaLabel: property.label }, ...options, make("option", {}, "Another value…"));
  select.onchange = () => {
    if (select.selectedIndex < shown.length) return write(select.value);
    const input = textEditor(property, write);
    select.value = property.value;
    select.parentElement?.replaceChildren(select, input);
    input.focus();
    input.select();
  };
  return select;
}

/** @param {Property} property @param {Write} write @returns {HTMLElement[]} */
function editorParts(property, write) {
  const editor = property.editor;
  if (editor?.kind === "list") return [listEditor(property, editor.choices, write)];
  if (editor?.kind === "flags") {
    const boxes = editor.flags.map(({ name, set }) => make("input", { type: "checkbox", checked: set, value: name }));
    const checked = () => boxes.filter((box) => box.checked).map((box) => box.value);
    for (const box of boxes) box.onchange = () => write(checked().join("|") || "0");
    // Some flags are valid only together, and must be written at once.
    const together = textEditor(property, write);
    together.style.flexBasis = "100%";
    return [...boxes.map((box) => make("label", {}, box, box.value)), together];
  }
  const input = textEditor(property, write);
  if (editor?.kind !== "range") return [input];
  const step = Number(editor.step) > 0 ? editor.step : /^VT_R/.test(property.type) ? "any" : "1";
  const slider = make("input", { type: "range", min: editor.minimum, max: editor.maximum, step, tabIndex: -1 });
  Object.assign(slider, { value: editor.number, ariaLabel: property.label });
  slider.oninput = () => (input.value = slider.value);
  slider.onchange = () => write(slider.value);
  return [input, slider];
}

/** @param {Property} property @returns {string} */
function changeIn({ was, was_valid: wasValid, valid }) {
  const parts = was === undefined ? [] : [`was ${was}`];
  if (wasValid !== undefined) parts.push(`now takes ${valid || "anything"}`);
  return parts.join("; ");
}

/** @param {HTMLElement} row @param {Property} property @param {string} item */
function fill(row, property, item) {
  /** @type {Write} */
  const write = (value) => act({ action: "write", item, property: property.id, value });
  const change = changeIn(property);
  row.className = "property";
  row.classList.toggle("fixed", !property.editor);
  row.classList.toggle("changed", Boolean(change));
  row.classList.toggle("refused", Boolean(property.refusal));
  row.dataset.label = property.label;
  row.title = `${property.name}: ${property.id}, ${property.type}${property.valid && `\nValid: ${property.valid}`}`;
  refill(row, property, () => [
    make("span", { className: "label" }, ...property.label.split(/(?<=_)/).flatMap((part) => [part, make("wbr")])),
    property.editor
      ? make("div", { className: "editor" }, ...editorParts(property, write))
      : make("span", { className: "value" }, property.value),
    ...(change ? [make("p", { className: "change" }, change)] : []),
    ...(property.refusal ? [make("p", { className: "error", role: "alert" }, property.refusal)] : []),
  ]);
}

/** @param {Property} property @returns {number} */
function weightOf({ editor, label }) {
  return editor ? 2 + usual.indexOf(label.replace(/^WIA_[ID]P[AS]_/, "")) : 0;
}

/** @param {Property[]} changed Some of their rows are out of view. */
function listChanges(changed) {
  const line = find("p", "changes");
  line.hidden = changed.length === 0;
  /** @param {Property} property @returns {HTMLElement} */
  const link = ({ id, label }) => {
    const onclick = () => rows.get(id)?.scrollIntoView({ block: "center" });
    return make("button", { onclick }, label.replace(/^WIA_..._/, ""));
  };
  refill(line, changed, () => ["The driver changed ", ...changed.map(link)]);
}

function narrow() {
  const wanted = search.value.toLowerCase();
  for (const row of rows.values()) row.hidden = !`${row.dataset.label} ${row.title}`.toLowerCase().includes(wanted);
}

/** @param {Item} item */
export function showProperties({ item, connection, flags, properties, problem }) {
  find("h2", "item-name").textContent = item;
  find("p", "item-flags").textContent = flags.replaceAll("WiaItemType", "").replaceAll("|", " · ");
  Object.assign(find("p", "item-problem"), { textContent: problem, hidden: !problem });
  // Those that can be written come first, and then stay where they are.
  const wanted = JSON.stringify([item, connection, properties.map(({ id }) => id)]);
  if (wanted !== layout) {
    layout = wanted;
    rows.clear();
    for (const { id } of properties.toSorted((a, b) => weightOf(b) - weightOf(a))) rows.set(id, make("div"));
    list.replaceChildren(...rows.values());
    list.scrollTop = 0;
  }
  for (const property of properties) fill(rows.get(property.id) ?? make("div"), property, item);
  listChanges(properties.filter(changeIn));
  narrow();
}

search.oninput = narrow;
