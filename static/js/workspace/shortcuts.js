// Single keys, and the list of all keys. They rest while one types, and can be switched off.
import { onKeys, PASS } from "../keys.js";
import { openDialog } from "../site.js";

const OFF = "konvolut-single-keys-off";
const TYPING = "input:not([type=checkbox]), textarea, select, [contenteditable=true], #grid";
const find = (selector) => document.querySelector(selector);

function showShortcuts() {
  find("#dialog-body").replaceChildren(find("#shortcuts").content.cloneNode(true));
  const box = find("[data-single-keys]");
  box.checked = !localStorage.getItem(OFF);
  box.addEventListener("change", () => localStorage.setItem(OFF, box.checked ? "" : "1"));
  openDialog();
}

export function onSingleKeys(bindings) {
  for (const [key, handler] of Object.entries(bindings)) {
    onKeys("body", {
      [key]: (_page, { target }) => (target.closest(TYPING) || localStorage.getItem(OFF) ? PASS : handler()),
    });
  }
}

onSingleKeys({ "/": () => find("#site-search")?.focus(), "?": showShortcuts });

document.addEventListener("click", ({ target }) => target.closest("[data-shortcuts]") && showShortcuts());
