// The record's form starts in its first field, is saved by Ctrl/Cmd+S, and grows a row for each further relation.
const form = document.querySelector("[data-record-form]");

if (!form.querySelector("[data-summary]")) form.querySelector(".statements :is(input[type=text], textarea)")?.focus();

document.addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
  event.preventDefault();
  form.requestSubmit();
});

form.querySelector("[data-add-relation]").addEventListener("click", () => {
  const pattern = form.querySelector(".relation-rows > template");
  pattern.insertAdjacentHTML("beforebegin", pattern.innerHTML.replaceAll("__row__", `relation-new${Date.now()}`));
  pattern.previousElementSibling.querySelector("select").focus();
});
