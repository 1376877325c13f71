// A field with a list of terms completes what is typed. The completion is selected: typing on or deleting overrules it.
const isTermField = (node) => node.matches?.("input[list^=terms-]");
const wordings = (field) => [...(field.list?.options ?? [])].flatMap((option) => [option.text, option.value]).filter(Boolean);
const areAlike = (one, other) => one.toLowerCase() === other.toLowerCase();

/** The option that a text names, in German or in the language of the interface. */
export function listedAs(field, text) {
  const options = [...(field.list?.options ?? [])];
  return options.find((option) => areAlike(option.value, text)) ?? options.find((option) => option.text && areAlike(option.text, text));
}

function complete({ target: field, inputType, isComposing }) {
  if (!isTermField(field) || inputType !== "insertText" || isComposing) return;
  const typed = field.value;
  if (!typed.trim() || field.selectionStart < typed.length || listedAs(field, typed)) return;
  const term = wordings(field).find((text) => areAlike(text.slice(0, typed.length), typed));
  if (term) field.setRangeText(term.slice(typed.length), typed.length, typed.length, "select");
}

function takeListedSpelling({ target: field }) {
  const option = isTermField(field) && listedAs(field, field.value.trim());
  if (option) field.value = option.value;
}

// Before the listeners that keep the draft and make chips.
window.addEventListener("input", complete, true);
window.addEventListener("change", takeListedSpelling, true);
