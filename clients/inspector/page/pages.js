// The scanned pages, and the viewer that zooms and saves one.
import { clamp, find, make } from "./dom.js";

/** @import {Page} from "./types.js" */

const viewer = find("dialog", "viewer");
const pane = find("div", "viewer-pane");
const picture = find("img", "viewer-picture");
let scale = 1;

/** @param {number} wanted Keeps the middle of the view where it is. */
function zoom(wanted) {
  const x = (pane.scrollLeft + pane.clientWidth / 2) / pane.scrollWidth;
  const y = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
  scale = clamp(wanted, 0.01, 32);
  picture.style.width = `${picture.naturalWidth * scale}px`;
  picture.classList.toggle("magnified", scale >= 1);
  find("output", "zoom").value = `${Math.round(100 * scale)}%`;
  pane.scrollTo(x * pane.scrollWidth - pane.clientWidth / 2, y * pane.scrollHeight - pane.clientHeight / 2);
}

function fit() {
  zoom(Math.min(pane.offsetWidth / picture.naturalWidth, pane.offsetHeight / picture.naturalHeight, 4) * 0.98);
}

/** @param {Page} page @returns {{href: string, download: string}} */
function delivered(page) {
  return { href: `pages/${page.delivered}`, download: page.delivered };
}

/** @param {Page} page */
function view(page) {
  find("h2", "viewer-title").textContent = `Page ${page.id}: ${page.description}`;
  Object.assign(find("a", "save"), { href: `pages/${page.picture}`, download: page.picture });
  Object.assign(find("a", "save-delivered"), delivered(page));
  find("output", "zoom").value = "";
  viewer.showModal();
  pane.focus();
  picture.src = `pages/${page.picture}`;
}

/** @param {Page} page */
export function showPage(page) {
  const thumbnail = () => make("img", { loading: "lazy", src: `pages/${page.picture}`, alt: `Page ${page.id}` });
  const opener = page.picture
    ? make("button", { onclick: () => view(page) }, thumbnail())
    : make("a", delivered(page), "Save as delivered");
  const caption = [make("div", {}, `${page.id} · ${page.name}`), make("div", { className: "faint" }, page.description)];
  find("ul", "pages").prepend(make("li", {}, opener, ...caption));
}

picture.onload = fit;
find("button", "zoom-fit").onclick = fit;
find("button", "zoom-true").onclick = () => zoom(1);
find("button", "zoom-in").onclick = () => zoom(scale * 1.5);
find("button", "zoom-out").onclick = () => zoom(scale / 1.5);
/** @param {KeyboardEvent} event */
viewer.onkeydown = ({ key }) => {
  if (key === "+" || key === "=") zoom(scale * 1.5);
  if (key === "-") zoom(scale / 1.5);
};
