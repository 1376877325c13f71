// The state of a cell: what the server has, and the edit that lies over it until the server has taken that.
//   stored  {shown, value, held, unshown}, as `Cell` in cataloguing/table/listing.py
//   edit    {text, copy, block, problem, isQuestion}; `copy` is what was pasted: {column, text, held}

export const grid = document.getElementById("grid");
export const heads = [...grid.tHead.rows[0].cells];
export const columns = heads.slice(1).map((head) => head.dataset.column);
export const edits = new Map();
const stored = new Map();
const newRecords = new Set();

export const rowOf = (pk) => grid.querySelector(`tr[data-pk="${pk}"]`);
export const columnOf = (cell) => columns[cell.cellIndex - 1];
export const isEditable = (cell) => cell.matches("tr:not([data-locked]) > td");
export const valueOf = (cell) => edits.get(cell)?.text ?? storedOf(cell).value;

export function storedOf(cell) {
  if (!stored.has(cell)) {
    const shown = cell.firstElementChild.textContent;
    const { value = shown, held = "[]" } = cell.dataset;
    stored.set(cell, { shown, value, held: JSON.parse(held), unshown: cell.title });
  }
  return stored.get(cell);
}

/** What another cell needs to become like this one, even while this one is unsaved. */
export function contentOf(cell) {
  const { value, held } = storedOf(cell);
  return { text: valueOf(cell), copy: edits.get(cell)?.copy ?? { column: columnOf(cell), text: value, held } };
}

export function setStored(cell, fresh) {
  stored.set(cell, fresh);
  draw(cell);
}

/** Null takes the edit away. */
export function setEdit(cell, edit) {
  storedOf(cell);
  if (edit) edits.set(cell, edit);
  else edits.delete(cell);
  draw(cell);
}

export function markAsNew(records) {
  for (const pk of records) newRecords.add(pk);
}

function draw(cell) {
  const [edit, { shown, held, unshown }] = [edits.get(cell), storedOf(cell)];
  const attributes = { "data-typed": edit?.text, "aria-invalid": edit?.problem && "true", title: unshown || undefined };
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) cell.removeAttribute(name);
    else cell.setAttribute(name, value);
  }
  cell.firstElementChild.textContent = edit?.text ?? shown;
  cell.querySelector(".badge")?.remove();
  if (held.some(({ record }) => newRecords.has(record))) {
    const badge = { className: "badge accent", textContent: grid.dataset.new };
    cell.firstElementChild.after(Object.assign(document.createElement("span"), badge));
  }
}
