// Shows the normal form of a date as it is typed. The server reads it, so there is one grammar.
const PAUSE = 120;
const timers = new WeakMap();

async function read(field) {
  const text = field.value;
  const url = field.closest("[data-statements]")?.dataset.dateUrl;
  if (!url) return;
  const reading = await fetch(`${url}?${new URLSearchParams({ text: text.slice(0, 1001) })}`)
    .then((response) => response.json())
    .catch(() => ({ state: "", message: "", normal: "" }));
  if (field.value === text) show(field, reading);
}

function show(field, { state, message, normal }) {
  const output = field.parentElement.querySelector("output");
  const overruling = field.closest(".is-main") && field.closest(".statement").querySelector(".part-normal input");
  if (overruling) {
    const isOutdated = normal && normal !== output.dataset.normal && overruling.value === overruling.defaultValue;
    if (isOutdated) overruling.value = "";
    overruling.placeholder = normal;
  }
  output.textContent = message;
  Object.assign(output.dataset, { state, normal });
}

document.addEventListener("input", ({ target }) => {
  if (!target.matches(".part-date input")) return;
  clearTimeout(timers.get(target));
  timers.set(target, setTimeout(read, PAUSE, target));
});

document.addEventListener("click", ({ target }) => {
  const row = target.matches(".is-main .date-reading") && target.closest(".statement");
  const overruling = row && row.querySelector(".part-normal");
  if (!overruling) return;
  overruling.classList.remove("is-folded");
  overruling.querySelector("input").focus();
});
