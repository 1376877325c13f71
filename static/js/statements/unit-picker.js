// Finds a unit by its title or shelfmark and puts its identifier into the hidden input.
import * as list from "../picker/combobox.js";

const FIELD = ".unit-picker [role=combobox]";
const hiddenOf = (input) => input.previousElementSibling;

list.combobox(FIELD, {
  pause: 150,
  urlOf: (input) => input.dataset.url,
  queryOf: (input) => ({ q: input.value.trim() }),
  show({ input, query }, { options, notice }) {
    if (!query.q) return list.end(input);
    list.add(list.texts.list, options);
    list.preselect(options[0]);
    list.say(notice);
  },
  typed: (input) => store(input, ""),
  choose(input, { id, heading }) {
    input.value = heading;
    store(input, id);
    list.end(input);
    hiddenOf(input).dispatchEvent(new Event("change", { bubbles: true }));
  },
});

function store(input, identifier) {
  hiddenOf(input).value = identifier;
  input.setCustomValidity("");
}

/** A title that was typed but never chosen would be lost without a word. */
export function unchosenIn(form) {
  return [...form.querySelectorAll(FIELD)].find((one) => one.value.trim() && !hiddenOf(one).value);
}

export function askToChoose(input) {
  input.setCustomValidity(input.dataset.textUnpicked);
  if (input.isConnected) input.reportValidity();
}

function holdBack(event) {
  const input = unchosenIn(event.target);
  if (!input || event.target.matches("[data-draft]")) return; // the save protocol refuses such a form itself
  event.preventDefault();
  event.stopPropagation();
  askToChoose(input);
}

document.addEventListener("submit", holdBack, true);
