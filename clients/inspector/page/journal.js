// What was done, the latest on top: each action with its calls, findings and errors, and the events between.
import { counted, find, make, refill } from "./dom.js";

/** @import {Call, Entry, Remark} from "./types.js" */

const mostShown = 300;
const list = find("div", "journal");

class EntryView {
  /** @type {Entry | null} */
  entry = null;
  /** @type {Map<number, Call>} */
  calls = new Map();
  summary = make("summary");
  callList = make("div", { className: "calls" });
  details = make("details", { ontoggle: () => this.drawCalls() }, this.summary);
  remarks = make("div");
  // Remarks show whether or not the calls do.
  element = make("div", { className: "entry" }, this.details, this.remarks, this.callList);

  draw() {
    if (!this.entry) return;
    const { title, running, seconds, calls, remarks } = this.entry;
    const figures = running ? "running…" : calls > 0 ? `${counted(calls, "call")} · ${duration(seconds)}` : "";
    const heading = make("span", { className: "title" }, title);
    this.summary.replaceChildren(make("span", { className: "faint" }, figures), heading);
    this.element.classList.toggle("failed", remarks.some(({ kind }) => kind === "error"));
    refill(this.remarks, remarks, () => remarks.map(remarkElement));
    this.drawCalls();
  }

  drawCalls() {
    const shown = this.details.open ? [...this.calls.values()].sort((a, b) => a.order - b.order) : [];
    this.callList.replaceChildren(...shown.map(callElement));
    const more = (this.entry?.calls ?? 0) - this.calls.size;
    if (this.details.open && more > 0) this.callList.append(`${counted(more, "more call")}, which --trace records`);
  }
}

/** @type {Map<number, EntryView>} */
const views = new Map();
/** @type {Set<EntryView>} */
const stale = new Set();
/** @type {Set<string>} */
const findings = new Set();
/** @type {EntryView | undefined} */
let unfolded;

/** @param {number} seconds @returns {string} */
function duration(seconds) {
  return seconds < 1 ? `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms` : `${seconds.toFixed(1)} s`;
}

/** @param {Remark} remark @returns {HTMLElement} */
function remarkElement({ kind, text, details }) {
  const className = `remark ${kind}`;
  if (details.length === 0) return make("p", { className }, text);
  return make("details", { className }, make("summary", {}, text), make("pre", {}, details.join("\n")));
}

/** @param {Call} call @returns {HTMLElement} */
function callElement(call) {
  const result = make("span", { className: "result" }, call.result ? ` = ${call.result}` : " has not returned");
  const className = `call ${call.callee}${call.failed ? " failed" : ""}`;
  const element = make("div", { className, title: duration(call.seconds) }, make("b", {}, call.name));
  element.append(call.result && `(${call.arguments})`, result);
  element.style.paddingLeft = `${2 + 2 * Math.min(call.depth, 12)}ch`;
  return element;
}

/** @param {number} id @returns {EntryView} */
function touch(id) {
  const view = views.get(id) ?? new EntryView();
  views.set(id, view);
  stale.add(view);
  return view;
}

/** @param {Entry} entry */
export function addEntry(entry) {
  touch(entry.id).entry = entry;
  for (const { kind, text } of entry.remarks) if (kind === "finding") findings.add(text);
}

/** @param {Call} call */
export function addCall(call) {
  touch(call.entry).calls.set(call.order, call);
}

export function drawJournal() {
  const newestFirst = [...views].sort(([a], [b]) => b - a);
  for (const [id, view] of newestFirst.splice(mostShown)) {
    view.element.remove();
    views.delete(id);
    stale.delete(view);
  }
  // The latest calls are open, unless the user is reading further down.
  const latest = newestFirst.find(([, view]) => view.calls.size > 0)?.[1];
  if (latest && latest !== unfolded && list.scrollTop === 0) {
    if (unfolded) unfolded.details.open = false;
    (unfolded = latest).details.open = true;
  }
  for (const view of stale) view.draw();
  stale.clear();
  for (const [, view] of newestFirst.reverse()) if (!view.element.isConnected) list.prepend(view.element);
  const title = [...findings].join("\n");
  Object.assign(find("span", "findings"), { hidden: !title, title, textContent: counted(findings.size, "finding") });
}
