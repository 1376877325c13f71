// The picker's list of suggestions. There is one, which moves to the field that has the focus.

export const texts = document.getElementById("picker-texts").dataset;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

const listbox = make("div", { id: "picker-list", tabIndex: -1 });
const notice = make("p", { className: "picker-notice" });
const popup = make("div", { className: "picker-popup", popover: "manual" }, listbox, notice);
listbox.setAttribute("role", "listbox");
listbox.setAttribute("aria-label", texts.list);

const optionOf = new WeakMap();
let field = null;
let active = null;

export const isOpenFor = (input) => field === input && popup.isConnected;
export const selected = () => (active ? optionOf.get(active) : null);
export const optionAt = (target) => optionOf.get(target.closest("[role=option]"));
export const contains = (target) => popup.contains(target);
const rows = () => [...listbox.querySelectorAll("[role=option]")];

export function open(input) {
  if (!isOpenFor(input)) {
    close();
    field = input;
    input.parentElement.append(popup);
    popup.showPopover();
  }
  select(null);
  listbox.replaceChildren();
  say("");
}

export function close() {
  select(null);
  field?.setAttribute("aria-expanded", "false");
  field?.removeAttribute("aria-controls");
  field = null;
  popup.remove();
}

export function say(text) {
  notice.textContent = text;
  notice.hidden = !text;
  listbox.hidden = !listbox.firstChild;
  field.setAttribute("aria-expanded", String(!listbox.hidden));
  field.setAttribute("aria-controls", listbox.id);
  place();
}

/** Add a group below those that are there, so that nothing shifts. */
export function add(label, options, className = "") {
  if (!options.length) return;
  const first = rows().length;
  const title = make("div", { className: "picker-title", textContent: label });
  title.setAttribute("aria-hidden", "true");
  const group = make("div", { className }, title, ...options.map((option, n) => row(option, first + n)));
  group.setAttribute("role", "group");
  group.setAttribute("aria-label", label);
  listbox.append(group);
  say(notice.textContent);
}

function row(option, number) {
  const badge = (text) => text && make("span", { className: "picker-mark", textContent: text });
  const element = make(
    "div",
    { id: `picker-option-${number}` },
    make("span", { className: "picker-name", textContent: option.heading }),
    badge([option.recent && texts.recent, option.gnd && `GND ${option.gnd}`].filter(Boolean).join(" · ")),
    option.detail && make("span", { className: "picker-detail", textContent: option.detail }),
  );
  element.setAttribute("role", "option");
  element.setAttribute("aria-selected", "false");
  optionOf.set(element, option);
  return element;
}

/** Select this option, or the one that stands for the same in a later list; none for null. */
export function preselect(option) {
  const isSame = (other) => ["pk", "term", "gnd", "kind", "isNew"].every((key) => other[key] === option[key]);
  select(option && rows().find((element) => isSame(optionOf.get(element))));
}

function select(element) {
  active?.setAttribute("aria-selected", "false");
  active = element ?? null;
  active?.setAttribute("aria-selected", "true");
  active?.scrollIntoView({ block: "nearest" });
  if (active) field.setAttribute("aria-activedescendant", active.id);
  else field?.removeAttribute("aria-activedescendant");
}

/** Up and down. The kinds for a new record share a line, which is one stop. */
export function step(by) {
  const stop = (element) => element?.closest(".picker-new")?.querySelector("[role=option]") ?? element;
  const stops = [...new Set(rows().map(stop))];
  const at = stops.indexOf(stop(active));
  select(stops.at(by > 0 ? (at + 1) % stops.length : Math.max(at, 0) - 1));
}

/** Left and right among those kinds; false where there is none, and the key belongs to the text. */
export function stepAside(by) {
  const next = by > 0 ? active?.nextElementSibling : active?.previousElementSibling;
  if (!next?.matches(".picker-new [role=option]")) return false;
  select(next);
  return true;
}

function place() {
  if (!field) return;
  const box = field.getBoundingClientRect();
  const below = innerHeight - box.bottom;
  const goesUp = below < 240 && box.top > below;
  const width = Math.min(Math.max(box.width, 460), innerWidth - 16);
  Object.assign(popup.style, {
    width: `${width}px`,
    left: `${Math.max(8, Math.min(box.left, innerWidth - width - 8))}px`,
    top: goesUp ? "auto" : `${box.bottom + 2}px`,
    bottom: goesUp ? `${innerHeight - box.top + 2}px` : "auto",
    maxHeight: `${Math.min((goesUp ? box.top : below) - 12, 480)}px`,
  });
  popup.classList.toggle("upwards", goesUp);
}

addEventListener("resize", place);
addEventListener("scroll", place, true);
