// The GND's hits for the name that is typed into a new record. Taking one fills in its number.

import { announce } from "../site.js";

const PAUSE = 500;
const hits = document.getElementById("gnd-hits");
const form = hits.closest("form");
const nameField = () => form.querySelector("#element-name :is(input[type=text], textarea)");
let timer = null;
let asking = null;

async function search() {
  asking?.abort();
  asking = new AbortController();
  const text = nameField().value.trim();
  // Asking the service tells it the name, which may be one that must not be published.
  if (text.length < 3 || !form.elements.is_publishable.checked) return hits.replaceChildren();
  const { signal } = asking;
  const html = await fetch(`${hits.dataset.url}&${new URLSearchParams({ q: text })}`, { signal })
    .then((response) => (response.ok && !response.redirected ? response.text() : ""))
    .catch(() => "");
  if (!signal.aborted) hits.innerHTML = html;
}

function fill(field, value) {
  field.value = value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

form.addEventListener("input", ({ target }) => {
  if (target !== nameField()) return;
  clearTimeout(timer);
  timer = setTimeout(search, PAUSE);
});

hits.addEventListener("click", ({ target }) => {
  const { number, name } = target.closest("[data-number]")?.dataset ?? {};
  if (!number) return;
  fill(form.elements.gnd_id, number);
  fill(nameField(), ""); // left empty, the GND's name applies
  nameField().placeholder = name;
  clearTimeout(timer);
  asking.abort();
  const textContent = hits.dataset.taken.replace("{name}", () => name);
  hits.replaceChildren(Object.assign(document.createElement("p"), { className: "notice", textContent }));
  announce(textContent);
  form.querySelector(".primary").focus();
});

form.elements.gnd_id.closest(".field").after(hits);
search();
