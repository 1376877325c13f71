// Several terms in one field, such as the roles of an actor. Text that is not yet a chip is sent all the same.
import { announceChange } from "./rows.js";
import { listedAs } from "./terms.js";

function commit(field) {
  const typed = field.value.trim();
  if (!typed) return;
  const option = listedAs(field, typed);
  const text = option?.value ?? typed;
  field.value = "";
  if (![...field.parentElement.querySelectorAll("[type=hidden]")].some((input) => input.value === text)) {
    const chip = field.closest("[data-statements]").querySelector("[data-chip]").content.firstElementChild.cloneNode(true);
    Object.assign(chip.querySelector("input"), { name: field.name, value: text });
    chip.querySelector("[data-text]").textContent = option?.text || text;
    if (!field.list || option || listedAs(field, text.replace(/(\/-?|[*:_])?in$/i, ""))) {
      chip.querySelector("[data-own]").remove();
    }
    field.before(chip);
  }
  announceChange(field);
}

const isChipField = (node) => node.matches?.("[data-chips] > input");
const takesNames = (field) => field.closest("[data-part]")?.dataset.part === "further_authors";
const endsChip = (field, key) => key === "Enter" || key === ";" || (key === "," && !takesNames(field));

document.addEventListener("keydown", (event) => {
  const field = event.target;
  if (!isChipField(field) || event.ctrlKey || event.metaKey || event.isComposing) return;
  if (field.value.trim() && endsChip(field, event.key)) {
    commit(field);
    if (event.key !== "Enter") event.preventDefault();
  } else if (event.key === "Backspace" && !field.value && !event.repeat && field.previousElementSibling) {
    field.previousElementSibling.remove();
    announceChange(field);
  }
});

document.addEventListener("change", ({ target }) => isChipField(target) && commit(target));

document.addEventListener("click", ({ target }) => {
  const field = target.closest("[data-chips]")?.querySelector(":scope > input");
  if (!field) return;
  if (target.matches("[data-remove-chip]")) {
    target.parentElement.remove();
    announceChange(field);
  }
  field.focus();
});
