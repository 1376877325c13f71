// Offers published names while a visitor types into a field with data-suggest.
import { afterTyping, request } from "../request.js";
import { make } from "../site.js";

const PAUSE = 200;
const url = document.querySelector("[data-suggestions]").dataset.suggestions;

document.querySelectorAll("input[data-suggest]").forEach((input, number) => {
  const list = make("datalist", { id: `suggestions-${number}` });
  input.after(list);
  input.setAttribute("list", list.id);
  input.autocomplete = "off";

  async function suggest(signal) {
    if (input.value.trim().length < 2) return list.replaceChildren();
    const { ok, json } = await request(url, { query: { q: input.value, art: input.dataset.suggest }, signal });
    if (ok) list.replaceChildren(...json.names.map(({ name, note }) => new Option(note, name)));
  }

  input.addEventListener("input", () => afterTyping(input, PAUSE, suggest));
});
