// Connects the page's forms to the save protocol; see form.js.
import { onKeys, PASS } from "../keys.js";
import { toast } from "../site.js";
import { DialogForm } from "./dialog-form.js";
import "./dialogs.js";
import { listDrafts } from "./draft-list.js";
import { dropSavedDrafts, linkTo } from "./drafts.js";
import { formOf, forms } from "./form.js";
import { PageForm } from "./page-form.js";

/** Resolves once no draft is left that the server has in fact saved. */
export const draftsChecked = dropSavedDrafts().then((saved) => {
  const { savedAfterAll } = document.getElementById("toasts").dataset;
  for (const draft of saved) toast(savedAfterAll.replace("{name}", () => linkTo(draft).textContent));
  listDrafts();
});

document.addEventListener("input", ({ target }) => formOf(target)?.update());
document.addEventListener("change", ({ target }) => target.isConnected && formOf(target)?.update());
document.addEventListener("form-state", listDrafts);
document.addEventListener("htmx:afterSettle", listDrafts);

document.addEventListener("submit", (event) => {
  const { target, submitter } = event;
  const form = formOf(target);
  if (!form || event.defaultPrevented || submitter?.hasAttribute("formaction")) return;
  event.preventDefault();
  form.save(submitter?.name ? [submitter.name, submitter.value] : []);
});

onKeys("body", {
  "Ctrl+S"(page, { repeat }) {
    const form = page.querySelector("form[data-draft]");
    if (!form) return PASS;
    if (!repeat) form.requestSubmit();
  },
});

document.addEventListener("click", ({ target }) => {
  if (!target.closest("[data-discard-draft]")) return;
  if (target.closest("dialog")) return formOf(target).close();
  formOf(document.querySelector("form[data-draft]") ?? target)?.discard();
  if (target.closest("a")) return;
  history.replaceState(history.state, "", location.pathname + location.search);
  location.reload();
}, true);

document.addEventListener("htmx:afterSwap", ({ detail }) => {
  const element = detail.target?.id === "dialog-body" && detail.target.querySelector("form[data-draft]");
  if (element) new DialogForm(element).restore(draftsChecked);
});

window.addEventListener("beforeunload", (event) => [...forms].some((form) => form.isAtRisk) && event.preventDefault());

const element = document.querySelector("[data-draft]")?.closest("form");
if (element && !element.closest("#workspace")) new PageForm(element).restore(draftsChecked);
