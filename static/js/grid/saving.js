// What is typed into a cell stays there, marked, until the server has taken it.

import { csrfHeaders, reportFailure } from "../site.js";

export const grid = document.getElementById("grid");
export const heads = [...grid.tHead.rows[0].cells];
const notice = document.getElementById("unsaved");
const columns = heads.slice(1).map((head) => head.dataset.column);
const stored = new Map();
let queue = Promise.resolve();

const typedCells = () => [...grid.querySelectorAll("[data-typed]")];
const storedOf = (cell) => stored.get(cell) ?? [cell.firstElementChild.textContent, cell.dataset.value ?? cell.firstElementChild.textContent];
export const valueOf = (cell) => cell.dataset.typed ?? storedOf(cell)[1];
export const isEditable = (cell) => cell.matches("tr:not([data-locked]) > td");

function showStored(cell) {
  cell.firstElementChild.textContent = storedOf(cell)[0];
  delete cell.dataset.typed;
  cell.removeAttribute("aria-invalid");
}

/** Takes pairs of a cell and its new text, and saves them together. */
export function write(changes) {
  for (const [cell, text] of changes.filter(([cell, text]) => isEditable(cell) && text !== valueOf(cell))) {
    stored.set(cell, storedOf(cell));
    cell.dataset.typed = cell.firstElementChild.textContent = text;
    cell.removeAttribute("aria-invalid");
  }
  // A refused cell waits for its correction or for “Save again”, so that no other edit overwrites someone's value.
  if (!grid.querySelector('td[aria-invalid="true"]')) saveInTurn();
}

const saveInTurn = () => (queue = queue.then(save));

async function save() {
  const sent = new Map(typedCells().map((cell) => [cell, cell.dataset.typed]));
  if (!sent.size) return;
  const edits = [...sent].map(([cell, text]) => [cell.parentElement.dataset.pk, columns[cell.cellIndex - 1], storedOf(cell)[1], text]);
  const body = new URLSearchParams([["edits", JSON.stringify(edits)], ...columns.map((key) => ["column", key])]);
  const headers = { ...csrfHeaders(), "HX-Request": "true" };
  const response = await fetch(grid.dataset.saveUrl, { method: "POST", body, headers }).catch(() => null);
  const type = response?.headers.get("Content-Type") ?? "";
  if (!type.startsWith("application/json")) {
    reportFailure(response?.status ?? 0, type.startsWith("text/plain") ? await response.text() : "");
    return showProblems([]);
  }
  const { rows, problems } = await response.json();
  if (!response.ok) return showProblems(problems, rows);
  for (const [pk, cells] of Object.entries(rows)) cells.forEach((fresh, index) => takeOver(rowOf(pk).cells[index + 1], fresh, sent));
  notice.hidden = true;
  for (const [name, detail] of Object.entries(JSON.parse(response.headers.get("HX-Trigger") ?? "{}"))) {
    document.dispatchEvent(new CustomEvent(name, { detail }));
  }
}

const rowOf = (pk) => grid.querySelector(`tr[data-pk="${pk}"]`);

/** A cell that is being edited keeps the value that its editor has seen, or a newer one would be overwritten unseen. */
function takeOver(cell, fresh, sent) {
  if (!sent.has(cell) && ("typed" in cell.dataset || cell.querySelector("textarea"))) return;
  stored.set(cell, fresh);
  if (cell.dataset.typed === sent.get(cell)) showStored(cell);
}

function showProblems(problems, rows) {
  const lines = problems.map(({ pk, column, message }) => {
    const index = columns.indexOf(column);
    const cell = rowOf(pk).cells[index + 1];
    stored.set(cell, rows[pk][index]);
    cell.setAttribute("aria-invalid", "true");
    return `${rowOf(pk).dataset.label}, ${heads[index + 1].dataset.label}: ${message}`;
  });
  notice.querySelector("ul").replaceChildren(...lines.slice(0, 5).map((textContent) => Object.assign(document.createElement("li"), { textContent })));
  notice.hidden = false;
}

document.getElementById("save-again").addEventListener("click", saveInTurn);
document.getElementById("discard").addEventListener("click", () => {
  typedCells().forEach(showStored);
  notice.hidden = true;
  grid.querySelector('tbody [tabindex="0"]').focus();
});
addEventListener("beforeunload", (event) => grid.querySelector("[data-typed], textarea") && event.preventDefault());
