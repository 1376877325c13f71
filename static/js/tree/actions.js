// What can be done with the selected units, from the menu, by a key or by a drag.

import { toast } from "../site.js";
import { fold } from "./loading.js";
import * as rows from "./rows.js";
import { send } from "./sending.js";

const { pane, tree } = rows;
const CUT = "tree-cut";

export function chosenKeys() {
  const selected = rows.selectedRows();
  return rows.keysOf(selected.length ? selected : [rows.tabStop()]).join(",");
}

export function act(action, units = chosenKeys()) {
  if (action === "fold") return rows.childrenOf(tree.firstElementChild).filter(rows.isUnfolded).forEach(fold);
  if (action === "table") return location.assign(rows.urlFor(pane.dataset.tableUrl, branchOf(rows.tabStop()).dataset.key));
  if (!("mayArrange" in pane.dataset)) return;
  if (action === "bulk") return location.assign(`${pane.dataset.bulkUrl}?${new URLSearchParams({ units })}`);
  if (["up", "down", "indent", "outdent"].includes(action)) return send(action, { units });
  const values = { units, current: rows.shownUnit() ?? "" };
  return htmx.ajax("GET", pane.dataset[`${action}Url`], { source: pane, target: "#dialog-body", swap: "innerHTML", values });
}

const branchOf = (row) => (row.hasAttribute("aria-expanded") ? row : (rows.parentOf(row) ?? row));

/** Nothing moves until it is pasted, which may be in another collection. */
export function cut() {
  if (!("mayArrange" in pane.dataset)) return;
  sessionStorage.setItem(CUT, chosenKeys());
  markCut();
  toast(pane.dataset.cutText, "info");
}

export async function paste(row, into) {
  const units = sessionStorage.getItem(CUT);
  if (!units || rows.isGap(row)) return;
  const place = into || rows.levelOf(row) === 1 ? "into" : "after";
  const isMoved = await send("move", { units, target: row.dataset.key, place });
  if (isMoved && sessionStorage.getItem(CUT) === units) forgetCut();
}

export function forgetCut() {
  sessionStorage.removeItem(CUT);
  markCut();
}

export function markCut() {
  const keys = new Set(sessionStorage.getItem(CUT)?.split(","));
  for (const row of tree.children) row.classList.toggle("is-cut", keys.has(row.dataset.key));
}
