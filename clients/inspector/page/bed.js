// The glass with its preview, on which the scan area is dragged.
import { clamp, find } from "./dom.js";
import { act } from "./server.js";

/** @import {Axis, Bed, Item, Preview} from "./types.js" */
/** @typedef {{left: number, top: number, width: number, height: number}} Area In parts of the bed. */

const smallest = 0.01;
const whole = { left: 0, top: 0, width: 1, height: 1 };
const glass = find("div", "bed");
const frame = find("div", "area");
const picture = find("img", "bed-picture");

/** @type {Map<string, string>} */
const previews = new Map();
/** @type {Bed | null} */
let bed = null;
let selected = "";
/** @type {Area} */
let area = whole;
let editing = false;

/** @param {Area} next */
function place(next) {
  area = next;
  for (const [side, part] of Object.entries(area)) frame.style.setProperty(side, `${100 * part}%`);
  frame.classList.toggle("movable", area.width < 0.98 || area.height < 0.98);
  if (!bed) return;
  const { x, y } = bed;
  const [width, height] = [area.width * x.inches, area.height * y.inches];
  const pixels = editing ? [Math.round(width * x.dpi), Math.round(height * y.dpi)] : [x.extent, y.extent];
  const dpi = x.dpi === y.dpi ? `${x.dpi} dpi` : `${x.dpi} × ${y.dpi} dpi, stretched`;
  find("span", "area-text").textContent =
    `${Math.round(width * 25.4)} × ${Math.round(height * 25.4)} mm · ${pixels.join(" × ")} pixels at ${dpi}`;
}

/** @param {Axis} axis @returns {number[]} Its start and length. An extent of 0 runs to the end of the sheet. */
function spanOf({ inches, dpi, position, extent }) {
  const start = position / dpi / inches;
  return [start, extent > 0 ? extent / dpi / inches : 1 - start];
}

function draw() {
  find("div", "glass").hidden = !bed;
  find("span", "area-text").textContent = "";
  if (!bed) return;
  const preview = bed.fed ? undefined : previews.get(selected);
  picture.hidden = !preview;
  if (preview) picture.src = `pages/${preview}`;
  const hint = bed.fed ? "Drag the area on the sheet." : "Take a preview, and drag the area on it.";
  find("span", "bed-hint").textContent = preview ? "" : hint;
  // A feeder may take sheets that are metres long.
  glass.style.setProperty("--ratio", String(clamp(bed.x.inches / bed.y.inches, 0.3, 3)));
  const [[left, width], [top, height]] = [spanOf(bed.x), spanOf(bed.y)];
  place(editing ? area : { left, top, width, height });
}

// The frame then shows what the driver makes of it.
function submit() {
  if (!editing || !bed) return;
  editing = false;
  const [across, down] = [bed.x.inches, bed.y.inches];
  const start = { left: area.left * across, top: area.top * down };
  act({ action: "area", item: selected, ...start, width: area.width * across, height: area.height * down });
  draw();
}

/** @param {Area} from @param {number} x @param {number} y @returns {Area} */
function moved(from, x, y) {
  return { ...from, left: clamp(from.left + x, 0, 1 - from.width), top: clamp(from.top + y, 0, 1 - from.height) };
}

/** @param {Area} from @param {number} x @param {number} y @returns {Area} */
function sized(from, x, y) {
  const width = clamp(from.width + x, smallest, 1 - from.left);
  return { ...from, width, height: clamp(from.height + y, smallest, 1 - from.top) };
}

/** @param {MouseEvent} event @returns {number[]} */
function pointOf({ clientX, clientY }) {
  const box = glass.getBoundingClientRect();
  return [clamp((clientX - box.left) / box.width, 0, 1), clamp((clientY - box.top) / box.height, 0, 1)];
}

/** @param {PointerEvent} down */
glass.onpointerdown = (down) => {
  if (down.button !== 0) return;
  const [[x0, y0], from] = [pointOf(down), area];
  const moves = down.target === frame && frame.classList.contains("movable");
  glass.setPointerCapture(down.pointerId);
  glass.onpointermove = (event) => {
    const [x, y] = pointOf(event);
    // A click is no drag.
    editing ||= Math.hypot(x - x0, y - y0) > smallest;
    if (!editing) return;
    const drawn = { left: Math.min(x0, x), top: Math.min(y0, y), width: 0, height: 0 };
    if (down.target === find("span", "grip")) place(sized(from, x - x0, y - y0));
    else place(moves ? moved(from, x - x0, y - y0) : sized(drawn, Math.abs(x - x0), Math.abs(y - y0)));
  };
};
glass.onlostpointercapture = () => {
  glass.onpointermove = null;
  submit();
};
glass.ondblclick = () => {
  editing = true;
  place(whole);
  submit();
};

/** @param {KeyboardEvent} event */
frame.onkeydown = (event) => {
  /** @type {Record<string, number[] | undefined>} */
  const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1], Home: [0, 0] };
  const step = steps[event.key];
  if (!step) return;
  event.preventDefault();
  editing = true;
  place(event.key === "Home" ? whole : (event.shiftKey ? sized : moved)(area, step[0] / 50, step[1] / 50));
};
frame.onkeyup = frame.onblur = submit;

/** @param {Item} item */
export function showBed(item) {
  selected = item.item;
  bed = item.bed && item.bed.x.inches > 0 && item.bed.y.inches > 0 && item.bed.y.dpi > 0 ? item.bed : null;
  draw();
}

/** @param {Preview} preview */
export function showPreview(preview) {
  previews.set(preview.item, preview.picture);
  draw();
}
