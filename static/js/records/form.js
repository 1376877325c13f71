// The record's form starts in its first field, and grows a row for each further relation or author.
const form = document.querySelector("[data-record-form]");

const FIRST = ".author-rows [role=combobox][value=''], .statements :is(input[type=text], textarea)";

if (!form.contains(document.activeElement)) form.querySelector(FIRST)?.focus();

form.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-add-relation]");
  if (!button) return;
  const pattern = button.closest(".relation-rows").querySelector(":scope > template");
  pattern.insertAdjacentHTML("beforebegin", pattern.innerHTML.replaceAll("__row__", button.dataset.addRelation + Date.now()));
  pattern.previousElementSibling.querySelector("select, [role=combobox]").focus();
});
