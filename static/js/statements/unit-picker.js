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

// A title that was typed but never chosen would be lost without a word.
function holdBack(event) {
  const input = [...event.target.querySelectorAll(FIELD)].find((one) => one.value.trim() && !hiddenOf(one).value);
  if (!input) return;
  event.preventDefault();
  event.stopPropagation();
  input.setCustomValidity(input.dataset.textUnpicked);
  input.reportValidity();
}

document.addEventListener("submit", holdBack, true);
