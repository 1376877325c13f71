// The centre pane from one unit to the next: its form, and where the focus goes.
import { placeIn, returnTo } from "../saving/focus.js";
import { forms } from "../saving/form.js";
import { draftsChecked } from "../saving/index.js";
import { followAddress } from "../statements/rows.js";
import { focusFirstEmpty, takeProposedShelfmark } from "./next-form.js";
import { isLoading, workspace } from "./pages.js";
import { UnitForm } from "./unit-form.js";

const pane = () => workspace.querySelector(".pane-record");
const body = () => workspace.querySelector(".record-body");
const address = () => document.getElementById("unit-form")?.getAttribute("action") ?? pane().dataset.reload;
let before = null;

/** A form that was left unsaved, or is still being saved, comes back as it was. */
function connectForm() {
  const element = workspace.querySelector("#unit-form");
  for (const form of forms) form.update();
  if (!element) return;
  const { draft } = element.querySelector("[data-draft]").dataset;
  const isNew = "new" in pane().dataset;
  const left = [...forms].findLast((form) => form.element.dataset.draft === draft && !(isNew && form.next?.previous === form));
  if (!left) return new UnitForm(element).restore(draftsChecked);
  // The address of a form for a new unit says where that is to go.
  if (isNew && !left.isBusy && !left.unanswered) {
    left.element.setAttribute("action", element.getAttribute("action"));
    takeProposedShelfmark(left.element, element);
  }
  element.replaceWith(left.element);
  left.panes = [...workspace.children];
  left.update();
}

function arrive() {
  connectForm();
  if (workspace.querySelector("[data-typed-early]")) return;
  if (workspace.querySelector("[data-summary]:not([data-seen])") || followAddress()) return;
  if ("new" in pane().dataset) focusFirstEmpty();
  else if (before?.address === address()) {
    workspace.querySelector(".statements-more")?.toggleAttribute("open", before.isMoreOpen);
    body().scrollTop = before.scroll;
    returnTo(before.place);
  }
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target !== workspace) return;
  const isMoreOpen = Boolean(workspace.querySelector(".statements-more")?.open);
  before = { address: address(), scroll: body().scrollTop, isMoreOpen, place: placeIn(workspace) };
});
document.addEventListener("htmx:afterSwap", ({ detail }) => detail.target === workspace && arrive());

// Moving or renumbering may have changed the trail and the shelfmark.
document.addEventListener("tree-changed", ({ detail }) => {
  const url = pane().dataset.reload;
  if (!url || detail.open || isLoading() || workspace.querySelector("[data-unsaved]")) return;
  // A later page aborts this one, and htmx has its own event for any real failure.
  htmx.ajax("GET", url, { source: workspace, target: workspace }).catch(() => {});
});

// The picker's script has to be there before a field of its gets the focus.
document.addEventListener("DOMContentLoaded", arrive);
