// Single keys, and the list of all keys. They rest while one types, and can be switched off.
import { openDialog } from "../site.js";

const OFF = "konvolut-single-keys-off";
const find = (selector) => document.querySelector(selector);

function showShortcuts() {
  find("#dialog-body").replaceChildren(find("#shortcuts").content.cloneNode(true));
  const box = find("[data-single-keys]");
  box.checked = !localStorage.getItem(OFF);
  box.addEventListener("change", () => localStorage.setItem(OFF, box.checked ? "" : "1"));
  openDialog();
}

/** A page adds its own. */
export const singleKeys = {
  "/": () => find("#site-search")?.focus(),
  "?": showShortcuts,
};

window.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || !singleKeys[event.key] || find("dialog[open]")) return;
  const isTyping = event.target.closest("input:not([type=checkbox]), textarea, select, [contenteditable=true], #grid");
  // Many layouts type brackets with Alt, or with AltGr, which Windows reports as Ctrl and Alt.
  const isCommand = event.metaKey || ((event.ctrlKey || event.altKey) && !(event.altKey && "[]".includes(event.key)));
  if (isTyping || isCommand || localStorage.getItem(OFF)) return;
  event.preventDefault();
  singleKeys[event.key]();
});

document.addEventListener("click", ({ target }) => target.closest("[data-shortcuts]") && showShortcuts());
