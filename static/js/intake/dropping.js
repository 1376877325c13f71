// Takes the files that are dropped on a unit or chosen for it. The rest is loaded only once there are any.
import { toast } from "../site.js";

const texts = document.getElementById("intake").dataset;
const zone = document.querySelector("[data-takes-files]");
let marked = null;
let isFromThisPage = false;

/** A row of the tree stands for its unit, and the rest of the page for the unit on show. */
function targetOf({ target }) {
  if (target.closest("dialog")) return null;
  if (target.closest(".pane-tree")) return target.closest(".tree-row:not(.tree-gap)");
  return zone ?? document.querySelector("#workspace [data-unit]");
}

function mark(target) {
  if (target === marked) return;
  marked?.removeAttribute("data-files-over");
  marked = target;
  marked?.setAttribute("data-files-over", "");
}

/** Nothing else gets to see dragged files: the browser would leave the page for one, and a field take in its name. */
function onFiles(name, handle) {
  const listener = (event) => {
    if (isFromThisPage || !event.dataTransfer.types.includes("Files") || event.target.type === "file") return;
    event.preventDefault();
    event.stopPropagation();
    handle(event);
  };
  document.addEventListener(name, listener, true);
}

function hover(event) {
  mark(targetOf(event));
  event.dataTransfer.dropEffect = marked ? "copy" : "none";
}

async function takeIn({ dataset }, sources) {
  if ("new" in dataset && !dataset.pile) return toast(texts.unsaved, "warning");
  const { Intake } = await import("./intake.js");
  await new Intake().upload(dataset.takesFiles ?? dataset.pile ?? dataset.unit ?? dataset.key, sources);
}

onFiles("dragenter", hover);
onFiles("dragover", hover);
onFiles("dragleave", ({ relatedTarget }) => relatedTarget || mark(null));
onFiles("drop", (event) => {
  mark(null);
  const target = targetOf(event);
  // The items can be read only during the event.
  const items = [...event.dataTransfer.items].filter((item) => item.kind === "file");
  const sources = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  if (target) takeIn(target, sources.filter(Boolean));
});

// A dragged picture counts as a file too. The end of a drag is not told if its source has left the page.
document.addEventListener("dragstart", ({ defaultPrevented }) => {
  isFromThisPage = !defaultPrevented;
});
for (const name of ["dragend", "pointermove"]) {
  document.addEventListener(name, () => {
    isFromThisPage = false;
  });
}

zone?.addEventListener("click", ({ target }) => document.getElementById(target.dataset.opens)?.click());
zone?.addEventListener("change", ({ target }) => {
  const files = [...target.files];
  target.value = "";
  if (files.length) takeIn(zone, files);
});
