// The tree pane: clicks, keys, and keeping up with the workspace.

import { onKeys } from "../keys.js";
import { act, cut, forgetCut, markCut, paste } from "./actions.js";
import "./dragging.js";
import { fold, inTurn, refresh, restore, reveal, unfold } from "./loading.js";
import * as rows from "./rows.js";

const { tree } = rows;
const KEPT = "tree-view";
const PAGE = 15;
let anchor = null;

const { shownUnit } = rows;
let settled = shownUnit();

function load(url) {
  const link = Object.assign(document.createElement("a"), { hidden: true });
  const attributes = { get: url, target: "#workspace", swap: "innerHTML", "push-url": "true" };
  for (const [name, value] of Object.entries(attributes)) link.setAttribute(`hx-${name}`, value);
  link.addEventListener("htmx:afterRequest", () => setTimeout(() => link.remove()));
  rows.pane.append(link);
  htmx.process(link);
  link.click();
}

function choose(row) {
  anchor = row.dataset.key;
  rows.select(rows.isGap(row) ? [] : [row]);
}

function open(row) {
  choose(row);
  load(row.querySelector("a").getAttribute("href"));
}

function toggle(row) {
  anchor = row.dataset.key;
  rows.select(rows.isSelected(row) ? rows.selectedRows().filter((other) => other !== row) : [...rows.selectedRows(), row]);
}

function extendTo(row) {
  rows.select(rows.rowsBetween(rows.rowOf(anchor) ?? rows.currentRow() ?? row, row));
}

/** The selection follows the focus; Shift extends it, and Ctrl leaves it alone. */
function walkTo(row, event) {
  if (!row) return;
  if (event.shiftKey) extendTo(row);
  else if (!event.ctrlKey && !event.metaKey) choose(row);
  rows.focus(row);
}

tree.addEventListener("click", (event) => {
  const row = event.target.closest(".tree-row");
  if (!row) return;
  event.preventDefault();
  if (event.shiftKey) extendTo(row);
  else if (event.ctrlKey || event.metaKey) toggle(row);
  else if (rows.isGap(row)) reveal(row, event.target.dataset.reveal ?? "start");
  else if (event.target.matches("[aria-expanded] > .tree-twisty")) rows.isUnfolded(row) ? fold(row) : unfold(row);
  else open(row);
  rows.focus(row);
});

tree.addEventListener("dblclick", ({ target }) => {
  const row = target.closest(".tree-row[aria-expanded]");
  if (row && !target.matches(".tree-twisty")) rows.isUnfolded(row) ? fold(row) : unfold(row);
});

const away = (row, steps) => tree.children[Math.min(Math.max(rows.allRows().indexOf(row) + steps, 0), tree.children.length - 1)];

onKeys("#tree .tree-row", {
  "Ctrl?+Shift?+ArrowDown": (row, event) => walkTo(row.nextElementSibling, event),
  "Ctrl?+Shift?+ArrowUp": (row, event) => walkTo(row.previousElementSibling, event),
  "Shift?+PageDown": (row, event) => walkTo(away(row, PAGE), event),
  "Shift?+PageUp": (row, event) => walkTo(away(row, -PAGE), event),
  "Shift?+Home": (row, event) => walkTo(tree.firstElementChild, event),
  "Shift?+End": (row, event) => walkTo(tree.lastElementChild, event),
  "Shift?+ArrowRight"(row, event) {
    if (rows.isGap(row)) reveal(row, "middle");
    else if (rows.isUnfolded(row)) walkTo(row.nextElementSibling, event);
    else unfold(row);
  },
  "Shift?+ArrowLeft": (row, event) => (rows.isUnfolded(row) ? fold(row) : walkTo(rows.parentOf(row), event)),
  "Shift?+Enter": (row, event) => (rows.isGap(row) ? reveal(row, event.shiftKey ? "end" : "start") : open(row)),
  "Ctrl?+ ": toggle,
  "Shift?+Delete": () => act("delete"),
  M: () => act("move"),
  G: () => act("group"),
  S: () => act("stage"),
  Escape: (row) => (forgetCut(), choose(row)),
  "Alt+ArrowUp": () => act("up"),
  "Alt+ArrowDown": () => act("down"),
  "Alt+ArrowRight": () => act("indent"),
  "Alt+ArrowLeft": () => act("outdent"),
  "Ctrl+A": (row) => rows.select(rows.childrenOf(rows.parentOf(row) ?? row)),
  "Ctrl+X": cut,
  "Ctrl+Shift?+V": (row, event) => paste(row, event.shiftKey),
});

// Runs after the menu has closed and taken the focus, which belongs in the tree.
window.addEventListener("click", ({ target }) => {
  const button = target.closest?.("[data-tree-action]");
  if (!button) return;
  if (button.closest("#tree-menu")) rows.tabStop().focus({ preventScroll: true });
  act(button.dataset.treeAction, button.dataset.treeUnit);
});

function showCurrent(pk) {
  const row = rows.rowOf(pk);
  if (!row || row === rows.currentRow()) return;
  rows.markCurrent(row);
  if (!tree.contains(document.activeElement)) {
    choose(row);
    rows.setTabStop(row);
  }
  row.scrollIntoView({ block: "nearest" });
}

document.addEventListener("htmx:afterSettle", () =>
  inTurn(async () => {
    const pk = shownUnit();
    if (!pk || pk === settled) return;
    settled = pk;
    // A unit that the redrawn tree still lacks lies in another collection, which needs its own page.
    if (!rows.rowOf(pk) && (await refresh([pk])) && !rows.rowOf(pk)) return location.reload();
    showCurrent(pk);
  }),
);

document.addEventListener("teamwork-changed", () => inTurn(() => refresh()));

document.addEventListener("loading-stopped", () => rows.currentRow() && choose(rows.currentRow()));

document.addEventListener("unit-changed", ({ detail }) =>
  inTurn(async () => {
    await refresh([detail.pk, shownUnit()].filter(Boolean));
    showCurrent(shownUnit());
  }),
);

// The server names the units to bring into view, and a page to open in the place of one that has gone.
// What the user has opened, selected or cut since the request stays.
document.addEventListener("tree-changed", ({ detail: { reveal = [], select: proposed, open: url, gone, asked } }) =>
  inTurn(async () => {
    const isLeft = url && String(gone) !== shownUnit();
    if (url && !isLeft) load(url);
    await refresh(reveal);
    markCut();
    const hasMovedOn = isLeft || rows.keysOf(rows.selectedRows()).some((key) => asked && !asked.includes(key));
    const select = hasMovedOn ? undefined : proposed;
    const row = rows.rowOf(select ?? reveal[0]);
    if (select && row) choose(row);
    if (!rows.currentRow()) rows.markCurrent(rows.rowOf(shownUnit()));
    const stop = select && row ? row : rows.tabStop();
    if (document.activeElement === document.body || tree.contains(document.activeElement)) rows.focus(stop);
  }),
);

// After a reload, as after an undo, the tree is as it was left.
addEventListener("pagehide", () => {
  sessionStorage.setItem(KEPT, JSON.stringify({ path: location.pathname, view: rows.viewpoint(), scroll: tree.scrollTop }));
});
const kept = JSON.parse(sessionStorage.getItem(KEPT));
rows.currentRow()?.scrollIntoView({ block: "center" });
if (kept?.path === location.pathname) {
  inTurn(async () => {
    await restore({ ...kept.view, revealed: rows.keysOf([rows.currentRow()].filter(Boolean)) });
    tree.scrollTop = kept.scroll;
  });
}
