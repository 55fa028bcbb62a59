// Hands each notice to the part of the page that shows it.
import { showBed, showPreview } from "./bed.js";
import { showEnd, showItemControls, showScript, showStatus } from "./controls.js";
import { addCall, addEntry, drawJournal } from "./journal.js";
import { showPage } from "./pages.js";
import { showProperties } from "./properties.js";
import { follow } from "./server.js";
import { showSelection, showTree } from "./tree.js";

/** @import {Notice} from "./types.js" */

/** @param {Notice} notice */
function show([kind, content]) {
  switch (kind) {
    case "status":
      return showStatus(content);
    case "tree":
      return showTree(content);
    case "item":
      showSelection(content.item);
      showProperties(content);
      showItemControls(content);
      return showBed(content);
    case "preview":
      return showPreview(content);
    case "page":
      return showPage(content);
    case "entry":
      return addEntry(content);
    case "call":
      return addCall(content);
    case "script":
      return showScript(content);
  }
}

await follow((notices) => {
  notices.forEach(show);
  drawJournal();
});
showEnd();
