// Several terms in one field, such as the roles of an actor. Text that is not yet a chip is sent all the same.
import { onKeys, PASS } from "../keys.js";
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

const FIELD = "[data-chips] > input";
const endChip = (field) => (field.value.trim() ? commit(field) : PASS);

onKeys(FIELD, {
  ";": endChip,
  ",": endChip,
  "Shift?+Enter"(field) {
    commit(field);
    return PASS;
  },
  Backspace(field, { repeat }) {
    if (field.value || repeat || !field.previousElementSibling) return PASS;
    field.previousElementSibling.remove();
    announceChange(field);
  },
});

document.addEventListener("change", ({ target }) => target.matches(FIELD) && commit(target));

document.addEventListener("click", ({ target }) => {
  const field = target.closest("[data-chips]")?.querySelector(":scope > input");
  if (!field) return;
  if (target.matches("[data-remove-chip]")) {
    target.parentElement.remove();
    announceChange(field);
  }
  field.focus();
});
