// The keys of the workspace.
import { onKeys, PASS } from "../keys.js";
import { fieldsIn } from "../saving/focus.js";
import { focusNextField } from "../statements/rows.js";
import { closeDrawers, togglePane } from "./panes.js";
import { onSingleKeys } from "./shortcuts.js";

const find = (selector) => document.querySelector(selector);

function openAddMenu() {
  find("#add-menu")?.setAttribute("open", "");
  find("#add-menu a")?.focus();
}

onSingleKeys({
  "[": () => togglePane("tree"),
  "]": () => togglePane("side"),
  E: () => fieldsIn(find(".record-body .statements") ?? find(".record-body"))[0]?.focus(),
  N: openAddMenu,
  K: () => find("#new-comment")?.click(),
  B: () => find("[data-key=b]")?.click(),
});

onKeys("body", {
  "Ctrl+Enter"(_page, { repeat }) {
    const button = find("#save-next") ?? find("#save");
    if (!button) return PASS;
    if (!repeat) button.click();
  },
  // Left to the browser, this would press the form's first button, which is a proposal.
  "Ctrl?+Alt?+Shift?+Enter"(_page, { target }) {
    return target.matches("#unit-form :is(input, select)") ? focusNextField(target) : PASS;
  },
  Escape(_page, { target }) {
    if (!closeDrawers() && target.closest("#workspace")) find("#tree [tabindex='0']")?.focus();
    return PASS;
  },
});
