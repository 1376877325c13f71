// Ticking rows in a list or tree. A button with data-needs (and data-most) works only with so many ticked.
const boxesIn = (area) => [...area.querySelectorAll("input[name=record], input[data-tick]")];

function refresh(area) {
  const boxes = boxesIn(area);
  const count = boxes.filter((box) => box.checked).length;
  for (const button of area.querySelectorAll("[data-needs]")) {
    button.disabled = count < Number(button.dataset.needs) || count > Number(button.dataset.most ?? Infinity);
  }
  for (const place of area.querySelectorAll("[data-selected-count]")) place.textContent = count;
  for (const all of area.querySelectorAll("[data-select-all]")) {
    Object.assign(all, { checked: count === boxes.length, indeterminate: count > 0 && count < boxes.length });
  }
}

document.addEventListener("change", ({ target }) => {
  const area = target.closest("[data-selection]");
  if (!area) return;
  if (target.matches("[data-select-all]")) for (const box of boxesIn(area)) box.checked = target.checked;
  refresh(area);
});

const refreshAll = () => document.querySelectorAll("[data-selection]").forEach(refresh);
window.addEventListener("pageshow", refreshAll);
document.addEventListener("htmx:afterSettle", refreshAll);
refreshAll();
