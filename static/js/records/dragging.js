// Dropping a term on another makes that its broader term. Ticked terms go along if the dragged one is among them.
const area = document.querySelector("[data-move-url]");
let dragged = null;

const termAt = (event) => event.target.closest?.("[data-term]");
const takes = (term) => dragged && term && !dragged.parentElement.contains(term);
const unmark = () => area.querySelector(".is-target")?.classList.remove("is-target");

area.addEventListener("dragstart", (event) => (dragged = termAt(event)?.draggable ? termAt(event) : null));
area.addEventListener("dragend", () => {
  dragged = null;
  unmark();
});
area.addEventListener("dragover", (event) => {
  unmark();
  if (!takes(termAt(event))) return;
  event.preventDefault();
  termAt(event).classList.add("is-target");
});
area.addEventListener("drop", (event) => {
  if (!takes(termAt(event))) return;
  event.preventDefault();
  const own = dragged.querySelector("input[name=record]");
  const boxes = own.checked ? [...area.querySelectorAll("input[name=record]:checked")] : [own];
  const moved = new URLSearchParams(boxes.map((box) => ["record", box.value]));
  const values = { under: termAt(event).dataset.term };
  htmx.ajax("POST", `${area.dataset.moveUrl}?${moved}`, { values, target: "#dialog-body" });
});
