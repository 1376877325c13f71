// Fetching rows and putting them in without losing focus, selection or scroll.

import { request } from "../request.js";
import { make, reportFailure } from "../site.js";
import * as rows from "./rows.js";

const { pane, tree } = rows;
const AT_ONCE = 50;
let queue = Promise.resolve();

/** Steps run one after the other, so each sees what the last one left, however fast keys are pressed. */
export function inTurn(step) {
  queue = queue.then(step).catch((error) => error && console.error(error));
  return queue;
}

async function fetchRows(key, view) {
  const reply = await request(rows.urlFor(pane.dataset.branchUrl, key), { query: view });
  return reply.ok ? make("template", { innerHTML: reply.html }).content.children : reportFailure(reply);
}

async function redraw(top, view) {
  top.setAttribute("aria-busy", "true");
  const wereUnfolded = rows.allRows().filter(rows.isUnfolded);
  const fresh = await fetchRows(top.dataset.key, view);
  top.removeAttribute("aria-busy");
  if (!fresh) return false;
  const [stop, current, selected] = [rows.tabStop(), rows.currentRow(), rows.keysOf(rows.selectedRows())];
  const [index, hadFocus, scroll] = [rows.allRows().indexOf(stop), tree.contains(document.activeElement), tree.scrollTop];
  const foldedSince = rows.keysOf(wereUnfolded.filter((row) => row.isConnected && !rows.isUnfolded(row)));
  const wanted = new Set(selected);
  for (const row of rows.rowsBelow(top)) row.remove();
  top.replaceWith(...fresh);
  for (const row of foldedSince.map(rows.rowOf)) if (row?.isConnected && rows.isUnfolded(row)) fold(row);
  tree.scrollTop = scroll;
  rows.markCurrent(current && rows.rowOf(current.dataset.key));
  rows.select(rows.allRows().filter((row) => wanted.has(row.dataset.key)));
  const next = rows.rowOf(stop.dataset.key) ?? tree.children[index] ?? tree.lastElementChild;
  rows.setTabStop(next);
  if (hadFocus) next.focus({ preventScroll: true });
  return true;
}

/** Draw the whole tree again, with these units in view. */
export function refresh(revealed = []) {
  return redraw(tree.firstElementChild, { ...rows.viewpoint(), revealed });
}

export const restore = (view) => redraw(tree.firstElementChild, view);

export function unfold({ dataset: { key } }) {
  return inTurn(() => {
    const row = rows.rowOf(key);
    return row?.getAttribute("aria-expanded") === "false" && redraw(row, { unfolded: key });
  });
}

export function fold(row) {
  const below = rows.rowsBelow(row);
  if (below.includes(document.activeElement)) rows.focus(row);
  else if (below.includes(rows.tabStop())) rows.setTabStop(row);
  for (const other of below) other.remove();
  row.setAttribute("aria-expanded", "false");
  rows.select(rows.selectedRows());
}

/** Show more of the siblings that a gap hides: its start, middle or end. */
export function reveal({ dataset: { key } }, part) {
  return inTurn(async () => {
    const gap = rows.rowOf(key);
    if (!gap) return;
    const [start, stop] = [Number(gap.dataset.start), Number(gap.dataset.stop)];
    const from = Math.max(start, { start, middle: (start + stop - AT_ONCE) >> 1, end: stop - AT_ONCE }[part]);
    const parent = rows.parentOf(gap);
    const [wasSelected, outer] = [rows.isSelected(gap), key.split("-")];
    const view = rows.viewpoint([parent, ...rows.rowsBelow(parent)]);
    view.slices.unshift(`${parent.dataset.key}:${from}-${Math.min(stop, from + AT_ONCE)}`);
    await redraw(parent, view);
    const siblings = rows.childrenOf(rows.rowOf(parent.dataset.key));
    const [after, before] = outer.map((pk) => siblings.indexOf(rows.rowOf(pk)));
    if (wasSelected) rows.select([...rows.selectedRows(), ...siblings.slice(after + 1, before)]);
    rows.focus(siblings.find((row) => row.getAttribute("aria-posinset") === String(part === "end" ? stop : from + 1)));
  });
}
