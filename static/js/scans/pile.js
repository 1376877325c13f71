// Gives the form for a new unit its pages from the pile: those from one mark up to the next.
//
// The form sends their keys, and the server refuses if one has left the pile. A description that has been typed is
// never given other pages in their place, unless the user says so.
import { formOf, forms } from "../saving/form.js";
import { announce } from "../site.js";
import { filledIn } from "../viewer/viewer.js";
import { Marks } from "./marks.js";

const FIELD = "[name=pile_pages]";
const keysIn = (field) => (field?.value ? field.value.split(",").map(Number) : []);
const isUnderWay = (form) => Boolean(form?.isBusy || form?.unanswered);

export class Pile {
  /** Null unless a pile is on show. */
  #marks = null;
  #own = new Set();
  /** The pages of forms that have been sent, as long as the viewer still lists them. */
  #sent = new Set();
  /** What the form's field held when it was last looked at. A restored draft brings its own pages. */
  #given = null;
  #waitsForSave = false;

  constructor(viewer) {
    this.viewer = viewer;
    viewer.commands.mark = () => this.#isReady && this.#toggleMark();
    viewer.commands.begin = () => this.#isReady && this.#beginHere();
    viewer.strip.decorators.push((item, key) => this.#decorate(item, key));
    viewer.addEventListener("turned", () => this.#drawButtons());
    viewer.addEventListener("reloaded", ({ detail }) => this.#reloaded(detail.former));
    document.addEventListener("form-state", () => {
      if (this.#waitsForSave || this.#field?.value !== this.#given) this.#assign();
    });
    addEventListener("storage", ({ key }) => {
      if (key !== this.#marks?.name) return;
      this.#marks.read();
      this.#assign();
    });
  }

  get #pages() {
    return this.viewer.pages;
  }

  get #isReady() {
    return Boolean(this.#marks && this.#pages.isKnown && this.#field);
  }

  get #field() {
    return document.querySelector(`[data-pile] ${FIELD}`);
  }

  setActive(isActive) {
    this.#marks = isActive ? new Marks(this.#pages.url) : null;
    this.#own = new Set();
    this.viewer.element.classList.toggle("is-pile", isActive);
    if (!isActive) for (const note of document.querySelectorAll("[data-pile-note]")) note.hidden = true;
    this.#assign();
  }

  /** If the first page of a unit has gone, the one behind it must not fall to the unit before. */
  #reloaded(former) {
    if (!this.#isReady) return;
    let hasLostMark = false;
    for (const key of former) {
      if (hasLostMark && this.#pages.has(key)) this.#marks.set(key, true);
      hasLostMark = !this.#pages.has(key) && (hasLostMark || this.#marks.has(key));
    }
    this.#sent.clear();
    this.#assign();
    if (former.length && !this.#pages.keys.length) this.#leave();
  }

  /** With the last page gone, a form that nobody has begun gives way to the unit that held the pile. */
  #leave() {
    const form = formOf(this.#field);
    if (!form?.isUnsaved && !isUnderWay(form)) document.querySelector(".save-bar [data-discard-draft]").click();
  }

  #toggleMark() {
    const { current, texts } = this.viewer;
    if (this.#pages.indexOf(current) < 1) return announce(texts.firstBegins);
    this.#marks.set(current, !this.#marks.has(current));
    announce(this.#marks.has(current) ? texts.marked : texts.unmarked);
    this.#assign();
  }

  #beginHere() {
    const { current } = this.viewer;
    if (!this.#isFree(current)) return;
    this.#marks.set(current, true);
    this.#assign(current);
  }

  #isFree(key) {
    return this.#pages.has(key) && !this.#sent.has(key);
  }

  #begins(key) {
    const index = this.#pages.indexOf(key);
    return index === 0 || this.#marks.has(key) || (this.#isFree(key) && !this.#isFree(this.#pages.keys[index - 1]));
  }

  /** The pages between the marks around this one. */
  #around(key) {
    const { keys } = this.#pages;
    let start = this.#pages.indexOf(key);
    let end = start + 1;
    while (!this.#begins(keys[start])) start -= 1;
    while (this.#isFree(keys[end]) && !this.#begins(keys[end])) end += 1;
    return keys.slice(start, end);
  }

  #assign(wanted) {
    this.#waitsForSave = false;
    if (!this.#isReady) return;
    const [field, form] = [this.#field, formOf(this.#field)];
    for (const other of [...forms].filter((one) => !one.isShown && (isUnderWay(one) || one.failure))) {
      for (const key of keysIn(other.element.querySelector(FIELD))) this.#sent.add(key);
    }
    for (const key of keysIn(field)) this.#sent.delete(key);
    const [first] = keysIn(field);
    this.#waitsForSave = isUnderWay(form);
    const hasGone = Boolean(first) && !this.#isFree(first);
    const isLost = hasGone && !wanted && !this.#waitsForSave && Boolean(form?.isUnsaved);
    const former = field.value;
    if (!this.#waitsForSave && !isLost) this.#give(field, wanted ?? (this.#isFree(first) ? first : this.#nextFree()));
    const [start] = keysIn(field);
    const hasMoved = start !== Number.parseInt(this.#given, 10);
    this.#given = field.value;
    this.#own = new Set(isLost ? [] : keysIn(field).filter((key) => this.#pages.has(key)));
    if (hasMoved && this.#own.has(start) && !this.#own.has(this.viewer.current)) this.viewer.show(start);
    this.#tell(field.form.querySelector("[data-pile-note]"), isLost);
    this.#drawButtons();
    this.viewer.strip.draw();
    if (field.value !== former) form?.update();
  }

  #nextFree() {
    return [...this.#marks.place, ...this.#pages.keys].find((key) => this.#isFree(key));
  }

  #give(field, key) {
    const keys = key ? this.#around(key) : [];
    field.value = String(keys);
    if (key) this.#marks.place = [keys[0], this.#pages.keys[this.#pages.indexOf(keys.at(-1)) + 1]];
  }

  #tell(note, isLost) {
    const keys = [...this.#own];
    const [first, last] = [keys[0], keys.at(-1)].map((key) => this.#pages.indexOf(key) + 1);
    const lacksEnd = keys.length > 1 && last === this.#pages.keys.length;
    const state = isLost ? "lost" : lacksEnd ? "rest" : (["none", "one"][keys.length] ?? "several");
    const text = filledIn(note.dataset[state], { first, last });
    if (note.textContent !== text) note.textContent = text;
    note.classList.toggle("warn", isLost || lacksEnd);
    note.hidden = false;
  }

  #drawButtons() {
    const { current } = this.viewer;
    this.viewer.find("[data-do=mark]").ariaPressed = this.#isReady && this.#pages.has(current) && this.#begins(current);
  }

  #decorate(item, key) {
    const { texts } = this.viewer;
    const [begins, isOwn] = [this.#isReady && this.#begins(key), this.#own.has(key)];
    item.classList.toggle("is-own", isOwn);
    item.classList.toggle("is-sent", this.#isReady && this.#sent.has(key));
    item.classList.toggle("is-beginning", begins);
    if (begins) item.lastElementChild.append(` · ${texts.beginning}`);
    return [begins && texts.beginning, isOwn && texts.own].filter(Boolean).join(", ");
  }
}
