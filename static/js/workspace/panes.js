// Folding and resizing the side panes. In a narrow window a pane is a drawer, which starts closed.
const desk = document.getElementById("desk");
const [NARROWEST, WIDEST, STEP] = [200, 720, 16];
const DRAWERS = { tree: matchMedia("(max-width: 760px)"), side: matchMedia("(max-width: 1100px)") };
const stored = (name) => localStorage.getItem(`konvolut-pane-${name}`);
const store = (name, value) => localStorage.setItem(`konvolut-pane-${name}`, value);

function show(pane, isOpen) {
  desk.dataset[pane] = isOpen ? "open" : "closed";
  desk.querySelector(`[data-pane=${pane}]`).setAttribute("aria-expanded", isOpen);
}

export function togglePane(pane) {
  show(pane, desk.dataset[pane] !== "open");
  if (!DRAWERS[pane].matches) store(pane, desk.dataset[pane]);
}

/** True if one was open. */
export function closeDrawers() {
  const open = Object.keys(DRAWERS).filter((pane) => DRAWERS[pane].matches && desk.dataset[pane] === "open");
  open.forEach((pane) => show(pane, false));
  return open.length > 0;
}

function resize(splitter, wanted) {
  const width = Math.round(Math.min(Math.max(wanted, NARROWEST), WIDEST));
  desk.style.setProperty(`--${splitter.dataset.splitter}-width`, `${width}px`);
  splitter.setAttribute("aria-valuenow", width);
  store(`${splitter.dataset.splitter}-width`, width);
}

for (const [pane, drawer] of Object.entries(DRAWERS)) {
  const splitter = desk.querySelector(`[data-splitter=${pane}]`);
  const restore = () => show(pane, !drawer.matches && stored(pane) !== "closed");
  restore();
  if (stored(`${pane}-width`)) resize(splitter, Number(stored(`${pane}-width`)));
  drawer.addEventListener("change", restore);
  desk.querySelector(`[data-pane=${pane}]`).addEventListener("click", () => togglePane(pane));
  splitter.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  });
  splitter.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (splitter.hasPointerCapture(pointerId)) resize(splitter, pane === "tree" ? clientX : innerWidth - clientX);
  });
  splitter.addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: -STEP, ArrowRight: STEP }[key];
    if (step) resize(splitter, Number(splitter.getAttribute("aria-valuenow")) + (pane === "tree" ? step : -step));
  });
}

document.addEventListener("htmx:afterSwap", ({ detail }) => detail.target?.id === "workspace" && closeDrawers());
desk.addEventListener("click", ({ target }) => target.closest(".pane-record, .checks a") && closeDrawers());
