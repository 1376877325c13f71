// Keeps the title of a letter in step with the fields above it, until the archivist changes it.
import { afterTyping, request } from "../request.js";

const PAUSE = 150;
const BUILT_FROM = ["writers", "addressees", "actors", "extent", "resource_types"];
const LETTER = "#unit-form[data-material=letter]";

async function build(form, signal) {
  const title = form.querySelector("[data-element=title] textarea");
  const built = form.elements["title.proposed"];
  const isBuilt = () => title.value === built.value || (!title.value && document.activeElement !== title);
  if (!form.isConnected || !built || !title) return;
  const body = new URLSearchParams(new FormData(form));
  const { ok, json: reply } = await request(form.dataset.titleUrl, { body, signal });
  if (!ok) return;
  showDoubt(form, isBuilt() ? reply.doubt : "");
  const types = form.querySelector("[data-element=resource_types] [placeholder]");
  if (types) types.placeholder = reply.types;
  if (!title.isConnected) buildSoon(form);
  else if (isBuilt()) title.value = built.value = reply.title;
}

function showDoubt(form, text) {
  const doubt = form.querySelector("[data-doubt]");
  if (doubt && doubt.textContent !== text) doubt.textContent = text;
}

const buildSoon = (form) => afterTyping(form, PAUSE, (signal) => build(form, signal));

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    const element = target.closest(`${LETTER} [data-element]`);
    if (!BUILT_FROM.includes(element?.dataset.element) || target.matches("[role=combobox]")) return;
    buildSoon(element.closest("form"));
  });
}

// The server's rendering of the form knows nothing of the names that were typed while it was on its way.
document.addEventListener("htmx:afterSettle", () => {
  const form = document.querySelector(LETTER);
  if (form && "unsaved" in form.dataset) buildSoon(form);
});
