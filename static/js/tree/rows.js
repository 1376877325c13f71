// The rows of the tree. They are a flat list, and they are its whole state: what is unfolded, shown and selected.

export const pane = document.getElementById("tree-pane");
export const tree = document.getElementById("tree");

export const allRows = () => [...tree.children];
export const rowOf = (key) => allRows().find((row) => row.dataset.key === String(key));
export const levelOf = (row) => Number(row.getAttribute("aria-level"));
export const isGap = (row) => row.classList.contains("tree-gap");
export const isUnfolded = (row) => row.getAttribute("aria-expanded") === "true";
export const isSelected = (row) => row.getAttribute("aria-selected") === "true";
export const selectedRows = () => allRows().filter(isSelected);
export const currentRow = () => tree.querySelector("[aria-current]");
export const tabStop = () => tree.querySelector('[tabindex="0"]') ?? tree.firstElementChild;
export const shownUnit = () => document.querySelector("#workspace [data-unit]")?.dataset.unit;
export const keysOf = (rows) => rows.map((row) => row.dataset.key);
export const urlFor = (template, pk) => template.replace("/0/", `/${pk}/`);

export function parentOf(row) {
  let other = row.previousElementSibling;
  while (other && levelOf(other) >= levelOf(row)) other = other.previousElementSibling;
  return other;
}

export function rowsBelow(row) {
  const below = [];
  for (let next = row.nextElementSibling; next && levelOf(next) > levelOf(row); next = next.nextElementSibling) below.push(next);
  return below;
}

export const childrenOf = (row) => rowsBelow(row).filter((other) => levelOf(other) === levelOf(row) + 1);

export function setTabStop(row) {
  tabStop().tabIndex = -1;
  row.tabIndex = 0;
}

export function focus(row) {
  if (!row) return;
  setTabStop(row);
  row.focus({ preventScroll: true });
  row.scrollIntoView({ block: "nearest" });
}

export function select(rows) {
  const wanted = new Set(rows);
  for (const row of tree.children) row.setAttribute("aria-selected", wanted.has(row));
  const count = selectedRows().reduce((sum, row) => sum + (isGap(row) ? row.dataset.stop - row.dataset.start : 1), 0);
  const shown = count.toLocaleString(document.documentElement.lang);
  document.getElementById("tree-selected").textContent = count > 1 ? pane.dataset.selectedText.replace("{count}", shown) : "";
}

export function rowsBetween(one, other) {
  const rows = allRows();
  const [from, to] = [rows.indexOf(one), rows.indexOf(other)].sort((a, b) => a - b);
  return rows.slice(from, to + 1);
}

export function markCurrent(row) {
  currentRow()?.removeAttribute("aria-current");
  row?.setAttribute("aria-current", "page");
}

/** What the server needs to draw these rows again. */
export function viewpoint(rows = allRows()) {
  const unfolded = rows.filter(isUnfolded);
  return { unfolded: keysOf(unfolded), slices: unfolded.flatMap(slicesOf), revealed: [] };
}

function slicesOf(parent) {
  const runs = [];
  for (const child of childrenOf(parent).filter((row) => !isGap(row))) {
    const number = Number(child.getAttribute("aria-posinset"));
    if (runs.at(-1)?.stop === number - 1) runs.at(-1).stop = number;
    else runs.push({ start: number - 1, stop: number });
  }
  return runs.map(({ start, stop }) => `${parent.dataset.key}:${start}-${stop}`);
}
