// The centre pane across swaps: focus, caret and scroll stay, and a failed save stays visible.
import { fieldsIn, goTo } from "../statements/rows.js";

const workspace = document.getElementById("workspace");
const pane = () => workspace.querySelector(".pane-record");
const body = () => workspace.querySelector(".record-body");
const formAction = () => document.getElementById("unit-form")?.getAttribute("action") ?? pane().dataset.reload;
let place = null;
let lastButton = "save";

/** Ids change with each save, so a field is found again by its element, row and part. */
function placeNow() {
  const field = document.activeElement;
  const row = workspace.contains(field) && field.closest(".statement");
  const part = row && field.closest("[data-part]");
  const selector = part
    ? `#${row.closest(".element").id} .statement:nth-child(${[...row.parentElement.children].indexOf(row) + 1}) [data-part=${part.dataset.part}]`
    : null;
  return {
    action: formAction(),
    scroll: body().scrollTop,
    isMoreOpen: workspace.querySelector(".statements-more")?.open,
    id: workspace.contains(field) && field.id,
    selector,
    caret: [field.selectionStart, field.selectionEnd],
    textOffset: field.isContentEditable ? caretIn(field) : null,
  };
}

function caretIn(field) {
  const { focusNode, focusOffset } = getSelection();
  const range = document.createRange();
  range.setStart(field, 0);
  range.setEnd(focusNode, focusOffset);
  return range.toString().length;
}

function placeCaret(field, offset) {
  const texts = document.createTreeWalker(field, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    if (offset <= texts.currentNode.length) return getSelection().collapse(texts.currentNode, offset);
    offset -= texts.currentNode.length;
  }
  getSelection().collapse(field, field.childNodes.length);
}

function returnTo({ scroll, isMoreOpen, id, selector, caret, textOffset }) {
  workspace.querySelector(".statements-more")?.toggleAttribute("open", Boolean(isMoreOpen));
  body().scrollTop = scroll;
  const part = selector && workspace.querySelector(selector);
  const field = part ? fieldsIn(part)[0] : id && document.getElementById(id);
  if (!field) return;
  field.focus({ preventScroll: true });
  if (textOffset !== null) placeCaret(field, textOffset);
  else if (typeof caret[0] === "number") field.setSelectionRange?.(...caret);
}

function focusFirstEmpty() {
  const fields = [...workspace.querySelectorAll(".part.is-main")].flatMap(fieldsIn);
  (fields.find((field) => !field.value && !field.textContent) ?? fields[0])?.focus();
}

function arrive(before) {
  const { focus } = pane().dataset;
  if (workspace.querySelector("[data-summary]")) return;
  if (focus) goTo(document.getElementById(focus));
  else if ("new" in pane().dataset) focusFirstEmpty();
  else if (before && (before.selector || before.action === formAction())) returnTo(before);
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => detail.target === workspace && (place = placeNow()));
document.addEventListener("htmx:afterSwap", ({ detail }) => detail.target === workspace && arrive(place));

// htmx goes by the button that has the focus, which one pressed by a key or in a menu has not.
workspace.addEventListener("htmx:configRequest", ({ target, detail }) => {
  if (target.id !== "unit-form") return;
  const button = detail.triggeringEvent?.submitter;
  if (button?.name) detail.formData.set(button.name, button.value);
  lastButton = button?.id || "save";
});
workspace.addEventListener("click", ({ target }) => target.closest("[data-retry]") && document.getElementById(lastButton).click());
for (const failure of ["htmx:sendError", "htmx:timeout", "htmx:responseError"]) {
  workspace.addEventListener(failure, ({ target }) => target.id === "unit-form" && pane().setAttribute("data-failed", ""));
}

// Moving or renumbering may have changed the trail and the shelfmark.
document.addEventListener("tree-changed", ({ detail }) => {
  const url = pane().dataset.reload;
  if (!url || detail.open || workspace.querySelector("[data-unsaved]")) return;
  htmx.ajax("GET", url, { source: workspace, target: workspace });
});

// The picker's script has to be there before a field of its gets the focus.
document.addEventListener("DOMContentLoaded", () => arrive(null));
