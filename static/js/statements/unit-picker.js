// Finds a unit by its title or shelfmark and puts its identifier into the hidden input.
const PAUSE = 150;
let timer;

function partsOf(node) {
  const picker = node.closest?.("[data-unit-picker]");
  return picker && { picker, hidden: picker.children[0], field: picker.children[1], list: picker.children[2] };
}

function toggle({ field, list }, isOpen) {
  list.hidden = !isOpen;
  field.setAttribute("aria-expanded", isOpen);
  if (!isOpen) field.removeAttribute("aria-activedescendant");
}

function activate({ field, list }, option) {
  if (!option?.dataset.identifier) return;
  for (const other of list.children) other.setAttribute("aria-selected", other === option);
  field.setAttribute("aria-activedescendant", option.id);
  option.scrollIntoView({ block: "nearest" });
}

function choose(parts, option) {
  parts.hidden.value = option.dataset.identifier;
  parts.field.value = option.dataset.label;
  toggle(parts, false);
  parts.hidden.dispatchEvent(new Event("change", { bubbles: true }));
}

async function search(parts) {
  const { picker, field, list } = parts;
  const text = field.value;
  if (!text.trim()) return toggle(parts, false);
  const response = await fetch(`${picker.dataset.unitPicker}?${new URLSearchParams({ q: text })}`).catch(() => null);
  const html = response?.ok && !response.redirected ? await response.text() : null;
  if (field.value !== text || document.activeElement !== field) return;
  if (html === null) list.textContent = picker.dataset.textFailed;
  else list.innerHTML = html;
  [...list.children].forEach((option, number) => (option.id = `${list.id}-${number}`));
  toggle(parts, true);
  activate(parts, list.firstElementChild);
}

document.addEventListener("input", ({ target }) => {
  const parts = partsOf(target);
  if (target !== parts?.field) return;
  parts.hidden.value = "";
  clearTimeout(timer);
  timer = setTimeout(search, PAUSE, parts);
});

document.addEventListener("keydown", (event) => {
  const parts = partsOf(event.target);
  if (!parts || parts.list.hidden) return;
  const active = parts.list.querySelector("[aria-selected=true]");
  if (event.key === "ArrowDown") activate(parts, active?.nextElementSibling);
  else if (event.key === "ArrowUp") activate(parts, active?.previousElementSibling);
  else if (event.key === "Enter" && active) choose(parts, active);
  else if (event.key === "Escape") toggle(parts, false);
  else return;
  event.preventDefault();
});

document.addEventListener("mousedown", (event) => {
  const option = event.target.closest("[data-unit-picker] [data-identifier]");
  if (!option) return;
  event.preventDefault();
  choose(partsOf(option), option);
});

document.addEventListener("focusout", ({ target }) => partsOf(target) && toggle(partsOf(target), false));
