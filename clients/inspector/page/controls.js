// The header, the banner and the buttons.
import { find, make, refill } from "./dom.js";
import { act, cancel } from "./server.js";
import { selectedItem } from "./tree.js";

/** @import {Action, Hardware, Item, Status} from "./types.js" */

const scan = find("button", "scan");
const preview = find("button", "preview");
const stop = find("button", "cancel");
const banner = find("div", "banner");
const script = find("textarea", "script-text");

/** @param {string} label @param {Action} action @param {string} title @returns {HTMLButtonElement} */
function button(label, action, title = "") {
  return make("button", { onclick: () => act(action), title }, label);
}

/** @param {string} name @returns {string} */
function caption(name) {
  return name[0].toUpperCase() + name.slice(1).replace("_", " ");
}

/** @param {Hardware} hardware @returns {HTMLElement} */
function hardwareButton({ name, how, counts }) {
  if (!counts) return button(caption(name), { action: "hardware", value: name }, how);
  const meaning = name === "load" ? "Sheets to load" : `Page of the ${name.replace("_", " ")}`;
  const number = make("input", { type: "number", min: "0", value: name === "load" ? "3" : "1", title: meaning });
  const onclick = () => act({ action: "hardware", value: name, number: Math.trunc(number.valueAsNumber) || 0 });
  return make("span", {}, make("button", { onclick, title: how }, caption(name)), number);
}

/** @param {string} text @param {boolean} lost */
function showBanner(text, lost) {
  banner.hidden = !text;
  banner.classList.toggle("lost", lost);
  find("span", "banner-text").textContent = text;
}

/** @param {Status} status */
export function showStatus(status) {
  document.title = `${status.name} · wia inspect`;
  find("h1", "name").textContent = status.name;
  const facts = [status.driver.split("/").at(-1), status.model && `WIA ${status.model}.0`];
  facts.push(status.host === "wine" ? "Wine host" : "Linux host");
  Object.assign(find("span", "driver"), { textContent: facts.filter(Boolean).join(" · "), title: status.driver });
  const page = status.progress ? `, page ${status.progress.page}` : "";
  find("span", "doing").textContent = status.doing && `${status.doing}${page}…`;
  const rebuilt = status.rebuilt ? "The driver's file has changed." : "";
  showBanner(status.lost ? `No connection: ${status.lost}. ${rebuilt}` : rebuilt, Boolean(status.lost));

  if (!status.progress && document.activeElement === stop) scan.focus();
  stop.hidden = !status.progress;
  Object.assign(find("progress", "progress"), { hidden: !status.progress, value: status.progress?.percent ?? 0 });
  refill(find("div", "hardware"), status.hardware, () => status.hardware.map(hardwareButton));
}

/** @param {Item} item */
export function showItemControls(item) {
  scan.disabled = !item.has_data;
  scan.textContent = item.has_data && !item.bed ? "Download" : "Scan";
  preview.hidden = !item.bed || item.bed.fed;
  refill(find("div", "commands"), [item.item, item.commands, item.analyzable, item.deletable], () => {
    const buttons = item.commands.map(({ name, command }) =>
      button(name || command, { action: "command", value: command }, command),
    );
    const analyze = () => act({ action: "analyze", item: item.item });
    const remove = () => confirm(`Delete ${item.item} from the device?`) && act({ action: "delete", item: item.item });
    if (item.analyzable) buttons.push(make("button", { onclick: analyze }, "Analyse item"));
    if (item.deletable) buttons.push(make("button", { onclick: remove }, "Delete item…"));
    return buttons;
  });
}

/** @param {string} text */
export function showScript(text) {
  script.value = text;
}

export function showEnd() {
  showBanner("wia inspect has ended. Start it again, and open the address that it prints.", true);
  find("button", "banner-reload").hidden = true;
}

// The second click of a double click is no second scan.
for (const starter of [scan, preview])
  starter.addEventListener("click", ({ detail }) => detail < 2 && act({ action: starter.id, item: selectedItem() }));
stop.onclick = cancel;
for (const id of ["reload", "banner-reload"]) find("button", id).onclick = () => act({ action: "reload" });
for (const value of ["disconnect", "connect", "suspend", "resume"])
  find("div", "pnp").append(button(caption(value), { action: "pnp", value }));

find("button", "copy").onclick = async () => {
  find("dialog", "script").showModal();
  script.focus();
  script.select();
  find("span", "script-state").textContent = await navigator.clipboard.writeText(script.value).then(
    () => "Copied to the clipboard",
    () => "Press Ctrl-C to copy it",
  );
};
