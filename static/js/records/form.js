// The record's form starts in its first field, and grows a row for each further relation.
const form = document.querySelector("[data-record-form]");

if (!form.contains(document.activeElement)) form.querySelector(".statements :is(input[type=text], textarea)")?.focus();

form.addEventListener("click", ({ target }) => {
  if (!target.closest("[data-add-relation]")) return;
  const pattern = form.querySelector(".relation-rows > template");
  pattern.insertAdjacentHTML("beforebegin", pattern.innerHTML.replaceAll("__row__", `relation-new${Date.now()}`));
  pattern.previousElementSibling.querySelector("select").focus();
});
