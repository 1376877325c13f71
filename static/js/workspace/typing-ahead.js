// Keys typed while a save is under way would land in a form that is about to be replaced. They wait, and follow.
const LONGEST_WAIT = 3000;
const EDITS = { Backspace: "delete", Enter: "insertParagraph" };
let waiting = null;
let timer;

function release() {
  const keys = waiting ?? [];
  waiting = null;
  clearTimeout(timer);
  for (const key of keys) {
    const press = new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true });
    const isField = document.activeElement.matches("input, textarea, [contenteditable=true]");
    if (isField && document.activeElement.dispatchEvent(press)) document.execCommand(EDITS[key] ?? "insertText", false, key);
  }
}

document.addEventListener("htmx:beforeSend", ({ target, detail }) => {
  if (target.id !== "unit-form") return;
  waiting = [];
  timer = setTimeout(release, LONGEST_WAIT);
  detail.xhr.addEventListener("loadend", release);
});

window.addEventListener(
  "keydown",
  (event) => {
    const isCommand = event.metaKey || (event.ctrlKey && !event.altKey);
    if (!waiting || isCommand || event.isComposing || !(event.key.length === 1 || event.key in EDITS)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    waiting.push(event.key);
  },
  true,
);
