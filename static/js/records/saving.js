// The record's form starts in its first field, and Ctrl/Cmd+S saves it.
const form = document.querySelector("[data-record-form]");

if (!form.querySelector("[data-summary]")) form.querySelector(".statements :is(input[type=text], textarea)")?.focus();

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  form.requestSubmit();
});
