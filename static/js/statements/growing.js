// Lets a text field grow with its content in browsers that do not know `field-sizing`.
function fit(field) {
  field.style.height = "auto";
  if (field.scrollHeight) field.style.height = `${field.scrollHeight + 2}px`;
}

const fitAll = () => document.querySelectorAll(".part textarea").forEach(fit);

if (!CSS.supports("field-sizing", "content")) {
  document.addEventListener("input", ({ target }) => target.matches(".part textarea") && fit(target));
  document.addEventListener("htmx:afterSettle", fitAll);
  window.addEventListener("resize", fitAll);
  fitAll();
}
