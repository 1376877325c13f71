// The GND's hits for the name that is typed into a new record. Taking one fills in its number.

import { afterTyping, request, stopLookUp } from "../request.js";
import { announce, make } from "../site.js";

const PAUSE = 500;
const hits = document.getElementById("gnd-hits");
const form = hits.closest("form");
const nameField = () => form.querySelector("#element-name :is(input[type=text], textarea)");

async function search(signal) {
  const text = nameField().value.trim();
  // Asking the service tells it the name, which may be one that must not be published.
  if (text.length < 3 || form.elements.status.value === "withdrawn") return hits.replaceChildren();
  const { ok, html } = await request(hits.dataset.url, { query: { q: text }, signal });
  if (!signal.aborted) hits.innerHTML = ok ? html : "";
}

function fill(field, value) {
  field.value = value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

form.addEventListener("input", ({ target }) => {
  if (target === nameField()) afterTyping(hits, PAUSE, search);
});

hits.addEventListener("click", ({ target }) => {
  const { number, name } = target.closest("[data-number]")?.dataset ?? {};
  if (!number) return;
  fill(form.elements.gnd_id, number);
  fill(nameField(), ""); // left empty, the GND's name applies
  nameField().placeholder = name;
  stopLookUp(hits);
  const textContent = hits.dataset.taken.replace("{name}", () => name);
  hits.replaceChildren(make("p", { className: "notice", textContent }));
  announce(textContent);
  form.querySelector(".primary").focus();
});

form.elements.gnd_id.closest(".field").after(hits);
afterTyping(hits, 0, search);
