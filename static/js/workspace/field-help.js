// A narrow field has no room for its help, so one line below the form shows that of the field in use.
document.addEventListener("focusin", ({ target }) => {
  const line = document.querySelector("[data-field-help]");
  const element = target.closest("#unit-form .element");
  const texts = [...(element?.querySelectorAll(".element-number, .element-help") ?? [])];
  if (line) line.textContent = line.title = texts.map((node) => node.textContent).filter(Boolean).join(" · ");
});
