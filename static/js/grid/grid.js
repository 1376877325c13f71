// The table view: moving about, selecting a block, editing in the cell, fill-down, copy and paste.

import { toast } from "../site.js";
import { contentOf, grid, heads, isEditable, valueOf } from "./cells.js";
import { copyTo, pastedFrom } from "./clipboard.js";
import { type, write } from "./saving.js";

const body = grid.tBodies[0];
const PAGE = 15;
let active = body.querySelector('[tabindex="0"]');
let anchor = active;

const within = (value, length) => Math.min(Math.max(value, 0), length - 1);
const rowIndex = (cell) => cell.parentElement.sectionRowIndex;
const away = (cell, down, right) => body.rows[within(rowIndex(cell) + down, body.rows.length)].cells[within(cell.cellIndex + right, heads.length)];

/** The selected cells, row by row. */
function block() {
  const [top, bottom] = [rowIndex(anchor), rowIndex(active)].sort((a, b) => a - b);
  const [left, right] = [anchor.cellIndex, active.cellIndex].sort((a, b) => a - b);
  return [...body.rows].slice(top, bottom + 1).map((row) => [...row.cells].slice(Math.max(left, 1), right + 1));
}

function goTo(cell, extend = false) {
  active.tabIndex = -1;
  active = cell;
  if (!extend) anchor = cell;
  cell.tabIndex = 0;
  cell.focus({ preventScroll: true });
  cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  for (const old of body.querySelectorAll("[aria-selected]")) old.removeAttribute("aria-selected");
  for (const chosen of block().flat()) chosen.setAttribute("aria-selected", "true");
}

function edit(cell, text = valueOf(cell)) {
  if (!isEditable(cell) || cell.querySelector("textarea")) return;
  const field = Object.assign(document.createElement("textarea"), { value: text, rows: 1 });
  field.setAttribute("aria-label", heads[cell.cellIndex].dataset.label);
  const opened = valueOf(cell);
  let isOpen = true;
  const finish = (keep, next) => {
    if (!isOpen) return;
    isOpen = false;
    if (next) goTo(next);
    field.remove();
    // A cell that was only looked into must not bring back the text that an answer has replaced meanwhile.
    if (keep && field.value !== opened) type([cell], field.value);
  };
  field.addEventListener("blur", () => document.hasFocus() && finish(true));
  field.addEventListener("keydown", (event) => {
    event.stopPropagation();
    if (event.isComposing) return;
    if (event.key === "Escape") finish(false, cell);
    else if (event.key === "Tab") finish(true, away(cell, 0, event.shiftKey ? -1 : 1));
    else if (event.key === "Enter" && !event.shiftKey) finish(true, away(cell, 1, 0));
    else return;
    event.preventDefault();
  });
  cell.append(field);
  field.focus();
  field.setSelectionRange(text.length, text.length);
}

/** The first row of the block into the others; a single row takes the one above it. */
function fillDown() {
  const rows = block();
  const source = rows.length > 1 ? rows.shift() : rows[0].map((cell) => away(cell, -1, 0));
  write(rows.flatMap((row) => row.map((cell, index) => [cell, contentOf(source[index])])));
  active.focus();
}

function paste(values) {
  const chosen = block();
  const width = values.reduce((widest, row) => Math.max(widest, row.length), 0);
  if (values.length === 1 && width === 1) return write(chosen.flat().map((cell) => [cell, values[0][0]]));
  const first = chosen[0][0] ?? away(active, 0, 1);
  if (rowIndex(first) + values.length > body.rows.length || first.cellIndex + width > heads.length) {
    return toast(grid.dataset.tooLarge.replace("{rows}", values.length).replace("{columns}", width), "warning");
  }
  write(values.flatMap((row, down) => row.map((value, right) => [away(first, down, right), value])));
  goTo(away(first, values.length - 1, width - 1));
  goTo(first, true);
}

const STEPS = { ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1], PageDown: [PAGE, 0], PageUp: [-PAGE, 0], Home: [0, -1e6], End: [0, 1e6] };

body.addEventListener("keydown", (event) => {
  const { key } = event;
  if (event.target.matches("textarea")) return;
  const hasCtrl = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (key in STEPS && !event.altKey) goTo(away(active, ...STEPS[key].map((step) => (hasCtrl ? step * 1e6 : step))), event.shiftKey);
  else if (hasCtrl && key.toLowerCase() === "d") fillDown();
  else if (active.cellIndex === 0 && (key === " " || key === "Enter")) active.querySelector(key === " " ? "input" : "a").click();
  else if (key === "Enter" || key === "F2") edit(active);
  else if (key === "Delete" || key === "Backspace") type(block().flat(), "");
  // The key itself then types into the field, which also serves accents and other composed characters.
  else if (!hasCtrl && ([...key].length === 1 || key === "Dead" || key === "Process") && isEditable(active)) return edit(active, "");
  else return;
  event.preventDefault();
});

const cellAt = ({ target }) => (target.matches("textarea") ? null : target.closest("td, th"));

body.addEventListener("mousedown", (event) => cellAt(event) && !event.target.matches("a, input") && goTo(cellAt(event), event.shiftKey));
body.addEventListener("mouseover", (event) => {
  if (event.buttons === 1 && cellAt(event) && document.activeElement === active) goTo(cellAt(event), true);
});
body.addEventListener("focusin", (event) => cellAt(event) && cellAt(event) !== active && goTo(cellAt(event)));
body.addEventListener("dblclick", (event) => cellAt(event) && edit(cellAt(event)));

// Browsers send these to the page, not to a focused cell.
document.addEventListener("copy", (event) => {
  if (document.activeElement !== active) return;
  event.preventDefault();
  copyTo(event.clipboardData, block().map((row) => row.map(contentOf)));
});
document.addEventListener("paste", (event) => {
  const values = document.activeElement === active && pastedFrom(event.clipboardData);
  if (!values) return;
  event.preventDefault();
  paste(values);
});

document.getElementById("fill-down")?.addEventListener("click", fillDown);

const bulk = document.getElementById("bulk-link");
const forAll = bulk && { href: bulk.href, textContent: bulk.textContent };

grid.addEventListener("change", ({ target }) => {
  if (target.id === "tick-all") for (const box of body.querySelectorAll("input")) box.checked = target.checked;
  const units = [...body.querySelectorAll("input:checked")].map((box) => box.closest("tr").dataset.pk);
  const forTicked = () => ({ href: `${bulk.dataset.tickedUrl}?units=${units}`, textContent: bulk.dataset.tickedText.replace("{count}", units.length) });
  if (bulk) Object.assign(bulk, units.length ? forTicked() : forAll);
});
