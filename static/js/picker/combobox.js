// A field with a list of suggestions. There is one list, which moves to the field that has the focus.
// An option is {id, heading, mark, detail}, and may carry whatever else its source needs.
import { onKeys, PASS } from "../keys.js";
import { request } from "../request.js";
import { make } from "../site.js";

export const texts = document.getElementById("picker-texts").dataset;
export const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));

const listbox = make("div", { id: "picker-list", role: "listbox", ariaLabel: texts.list, tabIndex: -1 });
const notice = make("p", { className: "picker-notice" });
const popup = make("div", { className: "picker-popup", popover: "manual" }, listbox, notice);
const optionOf = new WeakMap();
let field = null; // the one that the list is open for
let active = null;

/** The last search that was begun. */
export let search = null;

/**
 * Make comboboxes of the fields that match, also of those that arrive later. The source has:
 *   pause               how long typing has to rest before a search
 *   urlOf, queryOf      where the options of a field come from; the query's `q` is the text
 *   show(search, json)  fills the list, with `add`, `preselect` and `say`
 *   typed(field)        what typing does to the choice
 *   choose(field, option)
 *   isChoosing(field)   optional: whether a choice is waiting for the server
 */
export function combobox(selector, source) {
  const on = (type, handler) => {
    document.addEventListener(type, ({ target }) => target.matches?.(selector) && handler(target), true);
  };
  on("input", (input) => {
    source.typed(input);
    begin(source, input, source.pause);
  });
  on("focusout", end);
  const ifOpen = (handler) => (input) => (isOpenFor(input) ? handler(input) : PASS);
  onKeys(selector, {
    ArrowDown: (input) => (isOpenFor(input) ? step(1) : askForList(source, input)),
    ArrowUp: ifOpen(() => step(-1)),
    ArrowRight: ifOpen(() => stepAside(active?.nextElementSibling)),
    ArrowLeft: ifOpen(() => stepAside(active?.previousElementSibling)),
    Escape: ifOpen(end),
    Enter: (input) => (selectedIn(input) ? source.choose(input, selectedIn(input)) : PASS),
  });
  popup.addEventListener("click", ({ target }) => {
    const option = optionOf.get(target.closest("[role=option]"));
    if (option && field?.matches(selector)) source.choose(field, option);
  });
}

class Search {
  controller = new AbortController();
  isShown = false;
  hasFailed = false;
  /** Whether the user has pressed an arrow key since it began. */
  isSteered = false;

  constructor(source, input, delay) {
    Object.assign(this, { source, input, query: source.queryOf(input) });
    this.answer = pause(delay).then(async () => {
      const json = await this.ask(source.urlOf(input));
      this.hasFailed = !json;
      return json;
    });
  }

  /** False once its answer is stale. */
  get isWanted() {
    return search === this && document.activeElement === this.input && !this.source.isChoosing?.(this.input);
  }

  async ask(url) {
    const { ok, json } = await request(url, { query: this.query, signal: this.controller.signal });
    return ok ? json : null;
  }

  async show() {
    const json = await this.answer;
    if (!this.isWanted) return;
    const chosen = this.isSteered && selectedIn(this.input);
    open(this.input);
    if (!json) return say(texts.failed);
    Object.assign(this, { isShown: true, isSteered: Boolean(chosen) });
    this.source.show(this, json);
    if (chosen) preselect(chosen);
  }
}

export function begin(source, input, delay = 0) {
  // A search that a choice waits for goes on, wherever the focus is by now.
  if (!search?.source.isChoosing?.(search.input)) search?.controller.abort();
  search = new Search(source, input, delay);
  if (isOpenFor(input)) select(null); // what is listed is for an earlier text
  search.show();
}

export function end(input) {
  if (search?.input !== input) return;
  search = null;
  close();
}

function askForList(source, input) {
  const isAwaited = search?.input === input && !search.isShown && !search.hasFailed;
  if (isAwaited) search.isSteered = true;
  else begin(source, input);
}

// The list

export const isOpenFor = (input) => field === input && popup.isConnected;
export const selectedIn = (input) => isOpenFor(input) && optionOf.get(active);
const rows = () => [...listbox.querySelectorAll("[role=option]")];

function open(input) {
  if (!isOpenFor(input)) {
    close();
    field = input;
    input.parentElement.append(popup);
    popup.showPopover();
  }
  select(null);
  listbox.replaceChildren();
  keepRoom(false);
  say("");
}

export function close() {
  select(null);
  field?.setAttribute("aria-expanded", "false");
  field?.removeAttribute("aria-controls");
  field = null;
  popup.remove();
}

/** Whether further options may come later. */
export const keepRoom = (mayGrow) => popup.classList.toggle("may-grow", Boolean(mayGrow));

export function say(text) {
  notice.textContent = text;
  notice.hidden = !text;
  listbox.hidden = !listbox.firstChild;
  field.setAttribute("aria-expanded", !listbox.hidden);
  field.setAttribute("aria-controls", listbox.id);
  place();
}

/** Add a group below those that are there, so that nothing shifts. */
export function add(label, options, className = "") {
  if (!options.length) return;
  const first = rows().length;
  const title = make("div", { className: "picker-title", ariaHidden: "true" }, label);
  const added = options.map((option, number) => rowFor(option, first + number));
  listbox.append(make("div", { className, role: "group", ariaLabel: label }, title, ...added));
  say(notice.textContent);
}

function rowFor(option, number) {
  const part = (className, text) => text && make("span", { className }, text);
  const row = make(
    "div",
    { id: `picker-option-${number}`, role: "option", ariaSelected: "false" },
    part("picker-name", option.heading),
    part("picker-mark", option.mark),
    part("picker-detail", option.detail),
  );
  optionOf.set(row, option);
  return row;
}

export function preselect(option) {
  select(option && rows().find((row) => optionOf.get(row).id === option.id));
}

function select(row) {
  active?.setAttribute("aria-selected", "false");
  active = row;
  active?.setAttribute("aria-selected", "true");
  active?.scrollIntoView({ block: "nearest" });
  if (active) field.setAttribute("aria-activedescendant", active.id);
  else field?.removeAttribute("aria-activedescendant");
}

/** The options of a group with the class picker-new share a line, which is one stop. */
function step(by) {
  const stop = (row) => row?.closest(".picker-new")?.querySelector("[role=option]") ?? row;
  const stops = [...new Set(rows().map(stop))];
  const at = stops.indexOf(stop(active));
  search.isSteered = true;
  select(stops.at(by > 0 ? (at + 1) % stops.length : Math.max(at, 0) - 1));
}

function stepAside(row) {
  if (field.selectionStart < field.value.length || !row?.matches(".picker-new [role=option]")) return PASS;
  search.isSteered = true;
  select(row);
}

/** Below the field and below what is wrong with it, or above where there is more room. */
export function place() {
  if (!field) return;
  const box = field.getBoundingClientRect();
  const problem = document.getElementById(field.getAttribute("aria-errormessage"));
  const bottom = Math.max(box.bottom, problem?.getBoundingClientRect().bottom ?? 0);
  const below = innerHeight - bottom;
  const goesUp = below < 240 && box.top > below;
  const width = Math.min(Math.max(box.width, 460), innerWidth - 16);
  Object.assign(popup.style, {
    width: `${width}px`,
    left: `${Math.max(8, Math.min(box.left, innerWidth - width - 8))}px`,
    top: goesUp ? "auto" : `${bottom + 2}px`,
    bottom: goesUp ? `${innerHeight - box.top + 2}px` : "auto",
    maxHeight: `${Math.min((goesUp ? box.top : below) - 12, 480)}px`,
  });
  popup.classList.toggle("upwards", goesUp);
}

popup.addEventListener("mousedown", (event) => event.preventDefault());
addEventListener("resize", place);
addEventListener("scroll", place, true);
