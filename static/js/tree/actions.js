// What can be done with the selected units, from the menu, by a key or by a drag.

import { toast } from "../site.js";
import { fold, inTurn } from "./loading.js";
import * as rows from "./rows.js";

const { pane, tree } = rows;
const CUT = "tree-cut";
const arrangeUrl = (action) => pane.dataset[`${action}Url`];
const withCurrent = (values) => ({ ...values, current: rows.shownUnit() ?? "" });

export function chosenKeys() {
  const selected = rows.selectedRows();
  return rows.keysOf(selected.length ? selected : [rows.tabStop()]).join(",");
}

export function send(action, values) {
  return inTurn(() => htmx.ajax("POST", arrangeUrl(action), { source: pane, swap: "none", values: withCurrent(values) }));
}

export function act(action, units = chosenKeys()) {
  if (action === "fold") return rows.childrenOf(tree.firstElementChild).filter(rows.isUnfolded).forEach(fold);
  if (action === "table") return location.assign(rows.urlFor(pane.dataset.tableUrl, branchOf(rows.tabStop()).dataset.key));
  if (!("mayArrange" in pane.dataset)) return;
  if (action === "bulk") return location.assign(`${pane.dataset.bulkUrl}?${new URLSearchParams({ units })}`);
  if (["up", "down", "indent", "outdent"].includes(action)) return send(action, { units });
  const values = withCurrent({ units });
  return htmx.ajax("GET", arrangeUrl(action), { source: pane, target: "#dialog-body", swap: "innerHTML", values });
}

const branchOf = (row) => (row.hasAttribute("aria-expanded") ? row : (rows.parentOf(row) ?? row));

/** Nothing moves until it is pasted, which may be in another collection. */
export function cut() {
  if (!("mayArrange" in pane.dataset)) return;
  sessionStorage.setItem(CUT, chosenKeys());
  for (const row of tree.children) row.classList.toggle("is-cut", rows.isSelected(row));
  toast(pane.dataset.cutText, "info");
}

export function paste(row, into) {
  const units = sessionStorage.getItem(CUT);
  if (!units || rows.isGap(row)) return;
  send("move", { units, target: row.dataset.key, place: into || rows.levelOf(row) === 1 ? "into" : "after" });
}

export function forgetCut() {
  sessionStorage.removeItem(CUT);
  for (const row of tree.querySelectorAll(".is-cut")) row.classList.remove("is-cut");
}
