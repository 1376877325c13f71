// Folding and resizing the side panes. In a narrow window a pane is a drawer, which starts closed.
const desk = document.getElementById("desk");
const STEP = 16;
const [TINY, NARROW, WIDE] = ["(max-width: 760px)", "(max-width: 1100px)", "(min-width: 1800px)"].map((query) => matchMedia(query));
const showsScans = () => "hasScans" in desk.dataset && desk.dataset.scans === "open";
const IS_DRAWER = {
  tree: () => TINY.matches,
  scans: () => TINY.matches,
  side: () => NARROW.matches || (showsScans() && !WIDE.matches),
};
const wasDrawer = {};
const stored = (name) => localStorage.getItem(`konvolut-pane-${name}`);
const store = (name, value) => localStorage.setItem(`konvolut-pane-${name}`, value);

function show(pane, isOpen) {
  desk.dataset[pane] = isOpen ? "open" : "closed";
  desk.querySelector(`[data-pane=${pane}]`).setAttribute("aria-expanded", isOpen);
}

/** A pane that has become a drawer closes, and one that no longer is goes back to how it was left. */
function arrange() {
  for (const [pane, isDrawer] of Object.entries(IS_DRAWER)) {
    if (wasDrawer[pane] !== isDrawer()) show(pane, !isDrawer() && stored(pane) !== "closed");
    wasDrawer[pane] = isDrawer();
  }
}

export function togglePane(pane) {
  show(pane, desk.dataset[pane] !== "open");
  if (!IS_DRAWER[pane]()) store(pane, desk.dataset[pane]);
  arrange();
}

export const openPane = (pane) => desk.dataset[pane] === "open" || togglePane(pane);

/** Whether the unit on show has pages. If they are needed, their pane opens although it was folded away. */
export function offerScans(hasScans, { isNeeded }) {
  desk.toggleAttribute("data-has-scans", hasScans);
  if (isNeeded && !IS_DRAWER.scans()) show("scans", true);
  arrange();
}

/** True if one was open. */
export function closeDrawers() {
  const open = Object.keys(IS_DRAWER).filter((pane) => IS_DRAWER[pane]() && desk.dataset[pane] === "open");
  open.forEach((pane) => show(pane, false));
  return open.length > 0;
}

function resize(splitter, wanted) {
  const width = Math.round(Math.min(Math.max(wanted, splitter.ariaValueMin), splitter.ariaValueMax));
  desk.style.setProperty(`--${splitter.dataset.splitter}-width`, `${width}px`);
  splitter.setAttribute("aria-valuenow", width);
  store(`${splitter.dataset.splitter}-width`, width);
}

arrange();
for (const query of [TINY, NARROW, WIDE]) query.addEventListener("change", arrange);

for (const pane of Object.keys(IS_DRAWER)) {
  const splitter = desk.querySelector(`[data-splitter=${pane}]`);
  if (stored(`${pane}-width`)) resize(splitter, Number(stored(`${pane}-width`)));
  desk.querySelector(`[data-pane=${pane}]`).addEventListener("click", () => togglePane(pane));
  splitter.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  });
  splitter.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (!splitter.hasPointerCapture(pointerId)) return;
    resize(splitter, pane === "tree" ? clientX : splitter.parentElement.getBoundingClientRect().right - clientX);
  });
  splitter.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -STEP, ArrowRight: STEP }[key];
    // The scan's pane gives way to the form, and so may be narrower than it was told to be.
    const width = pane === "scans" ? splitter.parentElement.offsetWidth : Number(splitter.ariaValueNow);
    if (step) resize(splitter, width + (pane === "tree" ? step : -step));
  });
}

document.addEventListener("htmx:afterSwap", ({ detail }) => detail.target?.id === "workspace" && closeDrawers());
desk.addEventListener("click", ({ target }) => target.closest(".pane-record, .checks a") && closeDrawers());
