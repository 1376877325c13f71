// The thumbnails, as a strip or as a grid. Only those in view exist, and their pictures are fetched once it rests.
import { onKeys, PASS } from "../keys.js";
import { make } from "../site.js";

const REST = 80;
const SPARE_LINES = 2;

export class Strip {
  /** Functions that add to a thumbnail: `(item, key)`. Each may give a word for screen readers. */
  decorators = [];
  #current = null;
  #anchor = null;
  #chosen = new Set();
  #items = new Map();
  #timer = null;

  constructor(element, viewer) {
    Object.assign(this, { element, viewer, sheet: element.firstElementChild });
    element.addEventListener("scroll", () => this.draw());
    element.addEventListener("click", (event) => this.#clicked(event));
    new ResizeObserver(() => this.reveal()).observe(element);
    const walk = (target) => (_strip, event) => this.#walkTo(target(this.#index, this.#grid()), event);
    const screen = ({ lanes, linesInView }) => lanes * Math.max(linesInView - 1, 1);
    onKeys(".viewer-strip", {
      "Ctrl?+Shift?+ArrowLeft": walk((index) => index - 1),
      "Ctrl?+Shift?+ArrowRight": walk((index) => index + 1),
      "Ctrl?+Shift?+ArrowUp": walk((index, { lanes }) => index - lanes),
      "Ctrl?+Shift?+ArrowDown": walk((index, { lanes }) => index + lanes),
      "Shift?+PageUp": walk((index, grid) => index - screen(grid)),
      "Shift?+PageDown": walk((index, grid) => index + screen(grid)),
      "Shift?+Home": walk(() => 0),
      "Shift?+End": walk(() => Infinity),
      "Ctrl?+ ": () => (this.#isMultiple ? this.#toggle(this.#current) : PASS),
      "Ctrl+A": () => (this.#isMultiple ? this.choose(this.#pages.keys) : PASS),
    });
  }

  get #pages() {
    return this.viewer.pages;
  }

  get #index() {
    return this.#pages?.indexOf(this.#current) ?? -1;
  }

  get #isMultiple() {
    return this.element.ariaMultiSelectable === "true";
  }

  /** The keys of the selected pages in their order, or else that of the page on show. */
  get chosen() {
    const chosen = this.#pages.keys.filter((key) => this.#chosen.has(key));
    return chosen.length || this.#index < 0 ? chosen : [this.#current];
  }

  choose(keys) {
    this.#chosen = new Set(keys);
    this.draw();
  }

  /** The key of the thumbnail in which a node lies. */
  keyAt(node) {
    return Number(node.closest("[data-key]")?.dataset.key) || null;
  }

  /** Turning to another page by any other means than the strip's own selects that page alone. */
  follow(key) {
    if (key !== this.#current) [this.#current, this.#anchor, this.#chosen] = [key, key, new Set([key])];
    this.reveal();
  }

  reveal() {
    const { lanes, length, offset, room, isRow } = this.#grid();
    this.draw();
    if (this.#index < 0) return;
    const start = Math.floor(this.#index / lanes) * length;
    const margin = Math.min(length, Math.max(room - length, 0) / 2);
    const wanted = Math.min(Math.max(offset, start + length + margin - room), start - margin);
    this.element[isRow ? "scrollLeft" : "scrollTop"] = wanted;
  }

  draw() {
    if (!this.#pages || !this.element.offsetParent) return;
    const [{ keys }, grid] = [this.#pages, this.#grid()];
    const { lanes, length, offset, linesInView, isRow } = grid;
    const extent = `${Math.ceil(keys.length / lanes) * length}px`;
    Object.assign(this.sheet.style, isRow ? { width: extent, height: "" } : { width: "", height: extent });
    const firstLine = Math.floor(offset / length) - SPARE_LINES;
    const inView = keys.slice(Math.max(firstLine, 0) * lanes, (firstLine + linesInView + 2 * SPARE_LINES) * lanes);
    const wanted = new Set(this.#index < 0 ? inView : [...inView, this.#current]);
    for (const [key, item] of this.#items) {
      if (wanted.has(key)) continue;
      item.remove();
      this.#items.delete(key);
    }
    for (const key of wanted) this.#drawItem(key, grid);
    if (this.#index < 0) this.element.removeAttribute("aria-activedescendant");
    else this.element.setAttribute("aria-activedescendant", `thumbnail-${this.#current}`);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#fill([...wanted]), REST);
  }

  /** The stylesheet gives the size of a cell, and whether the strip runs sideways. */
  #grid() {
    const { element } = this;
    const read = (name) => Number.parseFloat(getComputedStyle(element).getPropertyValue(name));
    const [width, height, isRow] = [read("--cell-width"), read("--cell-height"), read("--is-row") === 1];
    const [length, offset, room] = isRow
      ? [width, element.scrollLeft, element.clientWidth]
      : [height, element.scrollTop, element.clientHeight];
    const lanes = isRow ? 1 : Math.max(Math.floor(element.clientWidth / width), 1);
    return { width, isRow, length, offset, room, lanes, linesInView: Math.ceil(room / length) };
  }

  #drawItem(key, { width, length, lanes, isRow }) {
    const item = this.#items.get(key) ?? this.#addItem(key);
    const index = this.#pages.indexOf(key);
    const along = Math.floor(index / lanes) * length;
    item.style.translate = isRow ? `${along}px 0` : `${(index % lanes) * width}px ${along}px`;
    item.lastElementChild.textContent = index + 1;
    item.classList.toggle("is-current", key === this.#current);
    item.ariaSelected = this.#chosen.has(key);
    item.ariaPosInSet = index + 1;
    item.ariaSetSize = this.#pages.keys.length;
    const words = this.decorators.map((decorate) => decorate(item, key));
    item.ariaLabel = [this.viewer.numberOf(index), this.#pages.get(key)?.caption, ...words].filter(Boolean).join(", ");
  }

  #addItem(key) {
    const parts = [make("span", { className: "viewer-miniature" }), make("span", { className: "viewer-number" })];
    const item = make("div", { id: `thumbnail-${key}`, className: "viewer-thumbnail", role: "option" }, ...parts);
    item.dataset.key = key;
    this.#items.set(key, item);
    this.sheet.append(item);
    return item;
  }

  async #fill(keys) {
    await this.#pages?.describe(keys);
    for (const key of keys) {
      const [page, miniature] = [this.#pages?.get(key), this.#items.get(key)?.firstElementChild];
      if (!page || !miniature || miniature.hasChildNodes()) continue;
      const picture = page.image && make("img", { src: page.image.thumbnail, alt: "", draggable: false });
      miniature.append(picture ?? this.viewer.symbolOf(page));
    }
  }

  #clicked(event) {
    const key = this.keyAt(event.target);
    if (!key) return;
    if (this.#isMultiple && (event.ctrlKey || event.metaKey) && !event.shiftKey) this.#toggle(key);
    this.#walkTo(this.#pages.indexOf(key), event);
  }

  #toggle(key) {
    if (!this.#chosen.delete(key)) this.#chosen.add(key);
    this.#anchor = key;
    this.draw();
  }

  /** With Shift the selection grows, and with Ctrl it stays as it is. */
  #walkTo(wanted, { shiftKey, ctrlKey, metaKey }) {
    const { keys } = this.#pages;
    const index = Math.min(Math.max(wanted, 0), keys.length - 1);
    if (index < 0) return;
    this.#current = keys[index];
    if (this.#isMultiple && shiftKey && this.#pages.has(this.#anchor)) {
      const from = this.#pages.indexOf(this.#anchor);
      this.#chosen = new Set(keys.slice(Math.min(from, index), Math.max(from, index) + 1));
    } else if (!this.#isMultiple || !(ctrlKey || metaKey)) {
      [this.#anchor, this.#chosen] = [this.#current, new Set([this.#current])];
    }
    this.viewer.show(this.#current);
  }
}
