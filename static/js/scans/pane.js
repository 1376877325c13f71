// The viewer beside the form. It stands outside the unit's panes, so that a save leaves it as it is.
import { onKeys, PASS } from "../keys.js";
import { Viewer } from "../viewer/viewer.js";
import { openPane, togglePane } from "../workspace/panes.js";
import { onSingleKeys } from "../workspace/shortcuts.js";
import { Arranging } from "./arranging.js";
import { Pile } from "./pile.js";

const LAST_SHOWN = "konvolut-last-page";
const pane = document.getElementById("scans");
pane.append(pane.querySelector("template").content);

const viewer = new Viewer(pane.querySelector(".viewer"));
const pile = new Pile(viewer);
if ("mayArrange" in pane.dataset) new Arranging(viewer);

/** `record` is the centre pane, whose attributes say which pages go with it. */
export function showPagesOf(record) {
  const { pagesUrl, pageTotal, firstPage } = record.dataset;
  if (!pagesUrl) viewer.close();
  else if (pagesUrl === viewer.pages?.url) viewer.reload();
  else open(pagesUrl, { page: firstPage && JSON.parse(firstPage), total: Number(pageTotal ?? 0) });
  const links = [...record.querySelectorAll("[data-for-viewer]")];
  viewer.find("[data-links]").replaceChildren(...links.map((link) => link.cloneNode(true)));
  pile.setActive("pile" in record.dataset);
}

/** An undo loads the window anew, and should lead back to the page that was on show. */
function open(url, first) {
  const [lastUrl, key] = JSON.parse(sessionStorage.getItem(LAST_SHOWN) ?? "[]");
  viewer.open(url, lastUrl === url && key !== first.page?.key ? { key, total: first.total } : first);
}

viewer.addEventListener("turned", () => {
  sessionStorage.setItem(LAST_SHOWN, JSON.stringify([viewer.pages.url, viewer.current]));
});

const reload = () => viewer.pages && viewer.reload();
document.addEventListener("pages-changed", reload);
document.addEventListener("visibilitychange", () => document.hidden || reload());

// A button that is clicked leaves the caret in the form.
viewer.element.addEventListener("mousedown", (event) => {
  const isTyping = document.activeElement.closest("#unit-form");
  if (isTyping && event.target.closest("button[data-do]:not([data-do=full], .menu *)")) event.preventDefault();
});

const command = (name) => () => (viewer.pages && pane.offsetParent ? viewer.commands[name]() : PASS);

// Browsers open their menus with other letters, and with these a Mac types nothing that a description needs.
onKeys("body", {
  "Alt+PageUp": command("previous"),
  "Alt+PageDown": command("next"),
  "Alt+Plus": command("larger"),
  "Alt+I": command("larger"),
  "Alt+-": command("smaller"),
  "Alt+K": command("smaller"),
  "Alt+J": command("fit"),
  "Alt+R": command("rotate"),
  "Alt+Shift+PageUp": command("up"),
  "Alt+Shift+PageDown": command("down"),
  "Alt+Shift+Home": command("left"),
  "Alt+Shift+End": command("right"),
  "Alt+M": command("mark"),
  "Alt+Shift+M": command("begin"),
});

const { pageUp, pageDown } = viewer.texts;
const HINTS = { previous: pageUp, next: pageDown, larger: "+", smaller: "−", fit: "J", rotate: "R" };
for (const [name, key] of Object.entries(HINTS)) viewer.find(`[data-do=${name}]`).title += ` (Alt ${key})`;

onSingleKeys({
  S() {
    if (!viewer.pages) return PASS;
    openPane("scans");
    viewer.find(viewer.strip.element.offsetParent ? ".viewer-strip" : ".viewer-picture").focus();
  },
  "Shift+S": () => (viewer.pages ? togglePane("scans") : PASS),
});
