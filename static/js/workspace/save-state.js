// Says whether the form on show is saved, and names those that failed after the user had gone on.
import { forms } from "../saving/form.js";
import { workspace } from "./pages.js";
import { UnitForm } from "./unit-form.js";

const alert = document.getElementById("left-unsaved");
const unitForms = () => [...forms].filter((form) => form instanceof UnitForm);
const shownForm = () => unitForms().find((form) => form.isShown);
const leftUnsaved = () => unitForms().filter((form) => !form.isShown && form.failure && !form.isBusy);
const canBeRepeated = (form) => form.failure && !form.failure.isRefused;

function stateOf(form) {
  if (form.isBusy) return "saving";
  if (form.failure) return form.failure.isRefused ? "refused" : "failed";
  if (form.isUnsaved) return "unsaved";
  return form.previous?.isBusy ? "saving" : "clean";
}

/** A title that is only built may lag behind, and is the same for many letters. */
function nameOf(form) {
  const title = form.element.querySelector("[data-element=title] textarea")?.value;
  const isUntitled = form.isNew && !form.changesSince(form.baseline).includes("title");
  const typed = isUntitled && form.draft()?.wording.map(([, text]) => text).join(" · ");
  return (typed || title || form.title.replace(/ · Konvolut$/, "")).slice(0, 80);
}

function showStates() {
  const [shown, left] = [shownForm(), leftUnsaved()];
  if (shown) workspace.querySelector("#save-state").dataset.shows = stateOf(shown);
  const names = left.map((form) => alert.dataset.text.replace("{name}", () => nameOf(form))).join(" ");
  if (alert.querySelector("p").textContent !== names) alert.querySelector("p").textContent = names;
  alert.querySelector("[data-retry]").hidden = !left.some(canBeRepeated) || Boolean(shown && canBeRepeated(shown));
  alert.hidden = !left.length;
}

document.addEventListener("form-state", showStates);
document.addEventListener("htmx:afterSettle", showStates);
document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-retry]")) unitForms().filter(canBeRepeated).forEach((form) => form.retry());
  if (target.closest("[data-open-unsaved]")) leftUnsaved()[0].reopen();
});
