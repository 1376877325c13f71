// Dragging units: the upper and lower edge of a row mean before and behind it, its middle into it.

import { chosenKeys } from "./actions.js";
import { unfold } from "./loading.js";
import * as rows from "./rows.js";
import { send } from "./sending.js";

const { pane, tree } = rows;
const UNFOLD_AFTER = 700;
let dragged = null;
let target = null;
let timer = 0;

function placeAt(row, y) {
  const { top, height } = row.getBoundingClientRect();
  const share = (y - top) / height;
  const edge = row.classList.contains("level-item") ? 0.4 : 0.25;
  if (share > 1 - edge) return rows.isUnfolded(row) ? "first" : rows.levelOf(row) > 1 ? "after" : "into";
  return share < edge && rows.levelOf(row) > 1 ? "before" : "into";
}

function accepts(row) {
  for (let above = row; above; above = rows.parentOf(above)) if (rows.isSelected(above)) return false;
  return !rows.isGap(row);
}

function aimAt(row) {
  if (row === target) return;
  clearTimeout(timer);
  if (target) delete target.dataset.drop;
  target = row;
  if (row) timer = setTimeout(() => row.dataset.drop === "into" && unfold(row), UNFOLD_AFTER);
}

function hover(event) {
  const row = event.target.closest(".tree-row");
  aimAt(dragged && row && accepts(row) ? row : null);
  if (!target) return;
  event.preventDefault();
  target.dataset.drop = placeAt(target, event.clientY);
}

function end() {
  aimAt(null);
  dragged = null;
}

if ("mayArrange" in pane.dataset) {
  tree.addEventListener("pointerdown", (event) => {
    const row = event.target.closest(".tree-row");
    if (row) row.draggable = !rows.isGap(row);
  });
  tree.addEventListener("dragstart", (event) => {
    const row = event.target.closest(".tree-row");
    if (!rows.isSelected(row)) rows.select([row]);
    dragged = chosenKeys();
    event.dataTransfer.effectAllowed = "move";
    event.dataTransfer.setData("application/x-konvolut-units", dragged);
  });
  tree.addEventListener("dragenter", hover);
  tree.addEventListener("dragover", hover);
  tree.addEventListener("dragleave", (event) => event.relatedTarget && !tree.contains(event.relatedTarget) && aimAt(null));
  tree.addEventListener("drop", (event) => {
    event.preventDefault();
    if (target) send("move", { units: dragged, target: target.dataset.key, place: target.dataset.drop });
    end();
  });
  tree.addEventListener("dragend", end);
}
