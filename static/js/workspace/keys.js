// The keys of the workspace. Single keys rest while one types, and can be switched off.
import { openDialog } from "../site.js";
import { fieldsIn, focusNextField } from "../statements/rows.js";
import { closeDrawers, togglePane } from "./panes.js";

const OFF = "konvolut-single-keys-off";
const find = (selector) => document.querySelector(selector);

function showShortcuts() {
  find("#dialog-body").replaceChildren(find("#shortcuts").content.cloneNode(true));
  const box = find("[data-single-keys]");
  box.checked = !localStorage.getItem(OFF);
  box.addEventListener("change", () => localStorage.setItem(OFF, box.checked ? "" : "1"));
  openDialog();
}

function openAddMenu() {
  find("#add-menu")?.setAttribute("open", "");
  find("#add-menu a")?.focus();
}

const SINGLE = {
  "/": () => find("#site-search").focus(),
  "[": () => togglePane("tree"),
  "]": () => togglePane("side"),
  "?": showShortcuts,
  e: () => fieldsIn(find(".record-body .statements") ?? find(".record-body"))[0]?.focus(),
  n: openAddMenu,
  b: () => find("[data-key=b]")?.click(),
};

// Before the fields see them: a prose field has a use of its own for Ctrl+Enter.
window.addEventListener(
  "keydown",
  (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || find("dialog[open]")) return;
    const button = document.getElementById({ s: "save", enter: "save-next" }[event.key.toLowerCase()]);
    if (!button) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (!event.repeat) button.click();
  },
  true,
);

window.addEventListener("keydown", (event) => {
  // The prose editor claims Escape without a use for it.
  const isTaken = event.defaultPrevented && !(event.key === "Escape" && event.target.isContentEditable);
  if (isTaken || find("dialog[open]")) return;
  if (event.key === "Escape") {
    if (!closeDrawers() && event.target.closest("#workspace")) find("#tree [tabindex='0']")?.focus();
    return;
  }
  // Left to the browser, this would press the form's first button, which is a proposal.
  if (event.key === "Enter" && event.target.matches("#unit-form :is(input, select)")) {
    event.preventDefault();
    return focusNextField(event.target);
  }
  const isTyping = event.target.closest("input:not([type=checkbox]), textarea, select, [contenteditable=true]");
  // Many layouts type brackets with Alt, or with AltGr, which Windows reports as Ctrl and Alt.
  const isCommand = event.metaKey || ((event.ctrlKey || event.altKey) && !(event.altKey && "[]".includes(event.key)));
  if (isTyping || isCommand || !SINGLE[event.key] || localStorage.getItem(OFF)) return;
  event.preventDefault();
  SINGLE[event.key]();
});

find("[data-shortcuts]").addEventListener("click", showShortcuts);
