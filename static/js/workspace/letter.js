// Keeps the title of a letter in step with the fields above it, until the archivist changes it.
import { csrfHeaders } from "../site.js";

const PAUSE = 150;
let timer;
let latest = 0;

async function build(form) {
  const title = form.querySelector("[data-element=title] textarea");
  const built = form.elements.built_title;
  const isBuilt = () => title.value === built.value || (!title.value && document.activeElement !== title);
  if (!form.isConnected || !isBuilt()) return;
  const turn = ++latest;
  const body = new URLSearchParams(new FormData(form));
  const response = await fetch(form.dataset.titleUrl, { method: "POST", body, headers: csrfHeaders() }).catch(() => null);
  const reply = response?.ok && (await response.json());
  if (reply && turn === latest && isBuilt()) title.value = built.value = reply.title;
}

for (const type of ["input", "change"]) {
  document.addEventListener(type, ({ target }) => {
    const element = target.closest("[data-title-url] [data-element]");
    if (!["writers", "addressees", "extent"].includes(element?.dataset.element) || target.matches("[role=combobox]")) return;
    clearTimeout(timer);
    timer = setTimeout(build, PAUSE, element.closest("form"));
  });
}
