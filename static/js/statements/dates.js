// Shows the normal form of a date as it is typed. The server reads it, so there is one grammar.
import { afterTyping, request } from "../request.js";

const PAUSE = 120;

async function read(field) {
  const text = field.value;
  const url = field.closest("[data-statements]")?.dataset.dateUrl;
  if (!url) return;
  const { json } = await request(url, { query: { text: text.slice(0, 1001) } });
  if (field.value === text) show(field, json ?? { state: "", message: "", normal: "" });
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
  if (target.matches(".part-date input")) afterTyping(target, PAUSE, () => read(target));
});

document.addEventListener("click", ({ target }) => {
  const row = target.matches(".is-main .date-reading") && target.closest(".statement");
  const overruling = row && row.querySelector(".part-normal");
  if (!overruling) return;
  overruling.classList.remove("is-folded");
  overruling.querySelector("input").focus();
});
