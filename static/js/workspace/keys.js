// The keys of the workspace.
import { singleKeys } from "./shortcuts.js";
import { fieldsIn } from "../saving/focus.js";
import { focusNextField } from "../statements/rows.js";
import { closeDrawers, togglePane } from "./panes.js";

const find = (selector) => document.querySelector(selector);

function openAddMenu() {
  find("#add-menu")?.setAttribute("open", "");
  find("#add-menu a")?.focus();
}

Object.assign(singleKeys, {
  "[": () => togglePane("tree"),
  "]": () => togglePane("side"),
  e: () => fieldsIn(find(".record-body .statements") ?? find(".record-body"))[0]?.focus(),
  n: openAddMenu,
  b: () => find("[data-key=b]")?.click(),
});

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
    focusNextField(event.target);
  }
});
