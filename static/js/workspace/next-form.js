// The form for the next unit, made from the one on show so that typing need not wait for the server.
import { contentOf, fieldsOf } from "../saving/fields.js";
import { fieldsIn } from "../saving/focus.js";
import { withoutEditors } from "../statements/prose.js";
import { addRow } from "../statements/rows.js";

/** Copies of a unit's panes, with all emptied that is not pinned. */
export function emptiedCopy(panes) {
  const [record, side] = [panes[0].cloneNode(true), panes[1].cloneNode(false)];
  const form = record.querySelector("#unit-form");
  const selects = panes[0].querySelectorAll("select");
  record.querySelectorAll("select").forEach((select, number) => (select.value = selects[number].value));
  withoutEditors(form);
  const outdated = ".record-body > :not(form), .record-head > .menu, .statements > [role=alert], .statements-notice";
  const notices = ".element-clash, .part-problem, .picker-popup, .picker .error";
  for (const node of record.querySelectorAll(`${outdated}, ${notices}`)) node.remove();
  form.querySelector("[data-doubt]").replaceChildren();
  for (const element of form.querySelectorAll(".element")) empty(element);
  for (const note of form.querySelectorAll(":scope > [name$='.proposed']")) note.remove();
  for (const name of ["shelfmark", ...(form.dataset.titleUrl ? ["title"] : [])]) {
    form.prepend(Object.assign(document.createElement("input"), { type: "hidden", name: `${name}.proposed`, value: "" }));
  }

  const { nextAction, nextDraft, nextHeading } = form.dataset;
  form.setAttribute("action", nextAction);
  if (form.dataset.titleUrl) form.elements.level.value = "item"; // the extent will tell whether it is a file
  // The one level of a collection is not that of its child, which the address names.
  form.elements.level.disabled = form.elements.level.length === 1;
  form.removeAttribute("data-unsaved");
  form.querySelector("[data-draft]").dataset.draft = nextDraft;
  form.querySelector("[data-bound]")?.removeAttribute("data-bound");
  record.removeAttribute("data-reload");
  withoutPages(record, form);
  record.querySelector("[data-state=clean]").replaceChildren();
  Object.assign(record.querySelector("h1"), { textContent: nextHeading, title: nextHeading });
  document.title = `${nextHeading} · Konvolut`;
  return [record, side];
}

/** The next unit has no pages yet. One from a pile gets them from `../scans/pile.js`. */
function withoutPages(record, form) {
  const { nextPile } = form.dataset;
  for (const name of ["pagesUrl", "pageTotal", "firstPage", "pile"]) delete record.dataset[name];
  if (!nextPile) return;
  Object.assign(record.dataset, { pagesUrl: nextPile, pile: "" });
  form.elements.pile_pages.value = "";
}

function empty(element) {
  const isCarriedOver = element.querySelector("[name=pin]")?.checked && element.dataset.element !== "shelfmark";
  element.querySelector("[name$='.seen']").value = "";
  if (isCarriedOver) return;
  if (!element.querySelector("[data-blank]")) return element.remove();
  element.querySelector("[data-rows]").replaceChildren();
  if (!element.hidden) addRow(element);
}

/** Another unit may have got the shelfmark that was proposed. One that has been typed stays. */
export function takeProposedShelfmark(form, fresh) {
  const [field] = [...form.querySelectorAll("[data-element=shelfmark] .part.is-main")].flatMap(fieldsIn);
  const [note, freshNote] = [form, fresh].map((one) => one.elements["shelfmark.proposed"]);
  if (!field || !note || !freshNote || note.value === freshNote.value) return;
  if (contentOf(fieldsOf(form)).has("shelfmark")) return;
  field.value = note.value = freshNote.value;
  if (field === document.activeElement) field.select();
}

export function focusFirstEmpty({ except = "" } = {}) {
  const parts = [...document.querySelectorAll(`#workspace .element:not([data-element="${except}"]) .part.is-main`)];
  const isBuilt = (field) => field.closest("[data-material=letter] [data-element=title]");
  const fields = parts.flatMap(fieldsIn).filter((field) => !isBuilt(field));
  (fields.find((field) => !field.value && !field.textContent) ?? fields[0])?.focus();
}
