// Folding the thesaurus, on its page and in the picker's dialog. Arrow keys walk and fold it.
import { onKeys } from "../keys.js";

const nameIn = (term) => term?.querySelector(".record-name") ?? term?.querySelector("button");

document.addEventListener("click", ({ target }) => {
  const toggle = target.closest("button.term-toggle");
  toggle?.setAttribute("aria-expanded", toggle.getAttribute("aria-expanded") !== "true");
});

function walk(term, event) {
  const shown = [...term.closest("[data-terms]").querySelectorAll(".term")].filter((one) => one.offsetParent && nameIn(one));
  const toggle = term.querySelector("button.term-toggle");
  const isOpen = toggle?.getAttribute("aria-expanded") === "true";
  if (toggle && event.key === (isOpen ? "ArrowLeft" : "ArrowRight")) toggle.click();
  else if (event.key === "ArrowLeft") nameIn(term.closest("ul:not([data-terms])")?.previousElementSibling)?.focus();
  else nameIn(shown[shown.indexOf(term) + (event.key === "ArrowUp" ? -1 : 1)])?.focus();
}

onKeys("[data-terms] .term", { ArrowUp: walk, ArrowDown: walk, ArrowLeft: walk, ArrowRight: walk });
