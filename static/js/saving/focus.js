// Finding the field and the caret again after the field was drawn anew. Its id may have changed with it.

const FIELDS = "input:not([type=hidden], [tabindex='-1']), textarea, select, [contenteditable=true]";

export function fieldsIn(container) {
  return [...container.querySelectorAll(FIELDS)].filter((field) => field.offsetParent && !field.disabled);
}

/** Where the focus is now, or null if it is not inside the container. */
export function placeIn(container) {
  const field = document.activeElement;
  if (!container.contains(field)) return null;
  const [row, part] = [field.closest(".statement"), field.closest("[data-part]")];
  const number = row && [...row.parentElement.children].indexOf(row) + 1;
  const element = field.closest(".element");
  return {
    field,
    part: row && part && `#${element.id} .statement:nth-child(${number}) [data-part=${part.dataset.part}]`,
    caret: [field.selectionStart, field.selectionEnd],
    textOffset: field.isContentEditable ? caretIn(field) : null,
  };
}

export function returnTo(place) {
  if (!place || place.field === document.activeElement) return;
  const part = place.part && document.querySelector(place.part);
  const twin = part ? fieldsIn(part)[0] : place.field.id && document.getElementById(place.field.id);
  const field = place.field.isConnected ? place.field : twin;
  if (!field) return;
  field.focus({ preventScroll: true });
  if (place.textOffset !== null) placeCaret(field, place.textOffset);
  else if (typeof place.caret[0] === "number") field.setSelectionRange?.(...place.caret);
}

function caretIn(field) {
  const { focusNode, focusOffset } = getSelection();
  if (!field.contains(focusNode)) return field.textContent.length;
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
