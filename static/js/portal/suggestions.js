// Offers published names while a visitor types into a field with data-suggest.
const PAUSE = 200;
const source = document.querySelector("[data-suggestions]").dataset.suggestions;

document.querySelectorAll("input[data-suggest]").forEach((input, number) => {
  const list = Object.assign(document.createElement("datalist"), { id: `suggestions-${number}` });
  input.after(list);
  input.setAttribute("list", list.id);
  input.autocomplete = "off";
  let timer;

  async function suggest() {
    const q = input.value;
    if (q.trim().length < 2) return list.replaceChildren();
    const response = await fetch(`${source}?${new URLSearchParams({ q, art: input.dataset.suggest })}`).catch(() => null);
    if (!response?.ok) return;
    const { names } = await response.json();
    if (q === input.value) list.replaceChildren(...names.map(({ name, note }) => new Option(note, name)));
  }

  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, PAUSE);
  });
});
