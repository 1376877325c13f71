// Folding the thesaurus, on its page and in the picker's dialog. Arrow keys walk and fold it.
const nameIn = (term) => term?.querySelector(".record-name") ?? term?.querySelector("button");

document.addEventListener("click", ({ target }) => {
  const toggle = target.closest("button.term-toggle");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") !== "true");
});

document.addEventListener("keydown", (event) => {
  const term = event.target.closest?.("[data-terms] .term");
  if (!term || !event.key.startsWith("Arrow") || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const shown = [...term.closest("[data-terms]").querySelectorAll(".term")].filter((one) => one.offsetParent && nameIn(one));
  const toggle = term.querySelector("button.term-toggle");
  const isOpen = toggle?.getAttribute("aria-expanded") === "true";
  if (toggle && event.key === (isOpen ? "ArrowLeft" : "ArrowRight")) toggle.click();
  else if (event.key === "ArrowLeft") nameIn(term.closest("ul:not([data-terms])")?.previousElementSibling)?.focus();
  else nameIn(shown[shown.indexOf(term) + (event.key === "ArrowUp" ? -1 : 1)])?.focus();
});
