// A narrow field has no room for its help, so one line below the form shows that of the field in use.
document.addEventListener("focusin", ({ target }) => {
  const line = document.querySelector("[data-field-help]");
  const element = target.closest("#unit-form .element");
  const texts = [...(element?.querySelectorAll(".element-number, .element-help") ?? [])];
  const help = texts.flatMap((node) => node.textContent || []).join(" · ");
  if (line) Object.assign(line, { textContent: help, title: help });
});
