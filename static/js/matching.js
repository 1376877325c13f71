// One key for each decision in the matching workbench. The keys work only while the focus is in the match.

const match = document.getElementById("match");
const choices = () => [...match.querySelectorAll(".candidate input[type=radio]")];

function choose(radio) {
  if (!radio) return;
  radio.checked = true;
  radio.focus();
}

function handleKey(key, target) {
  const control = [...match.querySelectorAll("[aria-keyshortcuts]")].find((c) => c.ariaKeyShortcuts === key.toUpperCase());
  const step = { ArrowDown: 1, ArrowUp: -1 }[key];
  if (control) control.click();
  else if (/^[1-9]$/.test(key)) choose(choices()[key - 1]);
  else if (step && target.type !== "radio") choose(choices()[choices().findIndex((radio) => radio.checked) + step]);
  else return false;
  return true;
}

if (match) {
  document.querySelector(".matching-list [aria-current]")?.scrollIntoView({ block: "center" });
  scrollTo(0, 0);
  match.focus({ preventScroll: true });

  match.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat || event.target.type === "search") return;
    if (handleKey(event.key, event.target)) event.preventDefault();
  });
  match.addEventListener("click", ({ target }) => {
    if (!target.closest("a")) choose(target.closest(".candidate")?.querySelector("input[type=radio]"));
  });
  match.addEventListener("htmx:afterSwap", ({ detail }) => {
    if (detail.target.id !== "candidates") return;
    const mayDecide = match.querySelector("[data-may-decide]");
    for (const button of match.querySelectorAll("[data-needs-candidate]")) button.disabled = !mayDecide;
    const wasSearch = detail.requestConfig.elt.matches("[role=search]");
    if (wasSearch || document.activeElement === match) choices()[0]?.focus({ preventScroll: true });
  });
}
