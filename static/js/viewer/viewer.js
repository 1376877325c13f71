// The viewer of editor and catalogue. It fires "turned" for another page, and "reloaded" when the keys have come.
import { onKeys, PASS } from "../keys.js";
import { announce, make } from "../site.js";
import { Pages } from "./pages.js";
import { Picture } from "./picture.js";
import { Strip } from "./strip.js";
import { onSwipe } from "./swiping.js";
import { loadLeaflet } from "./tiles.js";

const PLAYERS = { sound: "audio", film: "video" };

/** A text with `{name}` in the place of each value. */
export const filledIn = (text, values) => text.replace(/\{(\w+)\}/g, (_place, name) => values[name]);

export class Viewer extends EventTarget {
  pages = null;
  picture = null;
  /** The key of the page on show. */
  current = null;
  /** What the buttons and keys do. */
  commands = {
    previous: () => this.turn(-1),
    next: () => this.turn(1),
    larger: () => this.picture?.zoom(1),
    smaller: () => this.picture?.zoom(-1),
    fit: () => this.picture?.fit(),
    rotate: () => this.picture?.rotate(90),
    rotateBack: () => this.picture?.rotate(-90),
    up: () => this.picture?.shift(0, -1),
    down: () => this.picture?.shift(0, 1),
    left: () => this.picture?.shift(-1, 0),
    right: () => this.picture?.shift(1, 0),
    overview: () => this.#setMode("overview", !this.#isIn("overview")),
    full: () => this.#setFull(!this.#isIn("full")),
    retry: () => this.#retry(),
  };
  #onStage = null;
  #reloaded = null;

  constructor(element) {
    super();
    this.element = element;
    this.texts = element.dataset;
    this.strip = new Strip(this.find(".viewer-strip"), this);
    element.classList.add("is-running");
    this.#listen();
  }

  find(selector) {
    return this.element.querySelector(selector);
  }

  numberOf(index, total = this.pages.keys.length) {
    return filledIn(this.texts.numbering, { number: index + 1, total });
  }

  /** Stands for a file that has no picture. */
  symbolOf({ form }) {
    return (this.find(`[data-symbol=${form}] > *`) ?? this.find("[data-symbol=other] > *")).cloneNode(true);
  }

  /** Show the pages at `url`, beginning with a `page` that is known already, or with the one that has this `key`. */
  open(url, { page, key = page?.key, number = 1, total = 0 }) {
    this.close();
    this.pages = new Pages(url);
    this.current = key ?? null;
    this.#count(number - 1, total);
    this.strip.draw();
    if (page) this.#present(page);
    return this.reload();
  }

  close() {
    this.picture?.reset();
    this.#setFull(false);
    this.#clear();
    this.pages = this.current = null;
  }

  /** Ask for the order anew. The page on show stays as it is, or gives way to the next one if it has gone. */
  reload() {
    const { pages } = this;
    const former = pages.keys;
    this.#reloaded = pages.reload().then(({ ok }) => {
      if (pages !== this.pages) return;
      if (!ok) return this.#setFailed(true);
      const ahead = [this.current, ...former.slice(former.indexOf(this.current) + 1), ...former.toReversed()];
      this.show(ahead.find((key) => pages.has(key)) ?? pages.keys[0] ?? null);
      this.dispatchEvent(new CustomEvent("reloaded", { detail: { former } }));
    });
    return this.#reloaded;
  }

  async turn(step) {
    if (!this.pages.isKnown) await this.#reloaded;
    const key = this.pages?.keys[this.pages.indexOf(this.current) + step];
    if (!key) return;
    this.show(key);
    announce(this.numberOf(this.pages.indexOf(key)));
  }

  async show(key) {
    const { pages } = this;
    const index = pages.indexOf(key);
    this.current = key;
    this.#count(index, pages.keys.length);
    this.strip.follow(key);
    this.dispatchEvent(new CustomEvent("turned"));
    if (key === null) return this.#clear();
    // One page must not stay on show under the number of another.
    if (pages.get(key)) this.#present(pages.get(key));
    else if (key !== this.#onStage) this.#clear();
    await pages.describe(pages.keys.slice(Math.max(index - 1, 0), index + 3));
    if (key !== this.current || pages !== this.pages) return;
    if (pages.get(key)) return this.#present(pages.get(key));
    this.#clear();
    this.#setFailed(true);
  }

  #count(index, total) {
    this.find("[data-number]").value = total ? index + 1 : "";
    this.find("[data-total]").textContent = total;
    this.find("[data-do=previous]").ariaDisabled = index <= 0;
    this.find("[data-do=next]").ariaDisabled = index >= total - 1;
    this.element.classList.toggle("is-empty", !total);
    this.element.classList.toggle("is-single", total === 1);
  }

  #clear() {
    this.#onStage = null;
    this.picture?.show(null);
    this.find(".viewer-file").replaceChildren();
    this.find(".viewer-about").replaceChildren();
    this.#setFailed(false);
  }

  async #present(page) {
    const isNew = page.key !== this.#onStage;
    if (isNew) this.#clear();
    this.#onStage = page.key;
    this.#tellAbout(page);
    if (!isNew) return;
    this.element.classList.toggle("has-no-picture", !page.image);
    if (!page.image) return this.#offer(page);
    const hasLeaflet = await loadLeaflet(this.texts);
    if (page.key !== this.#onStage) return;
    if (!hasLeaflet) return this.#setFailed(true);
    this.picture ??= new Picture(this.find(".viewer-picture"), () => this.#setFailed(true));
    this.picture.show(page.image);
  }

  /** Sound and film play where the browser can. */
  #offer({ form, kind, original }) {
    const note = make("p", {}, PLAYERS[form] ? kind : this.texts.notShown);
    const player = PLAYERS[form] && make(PLAYERS[form], { src: original, controls: true, preload: "metadata" });
    player?.addEventListener("error", () => {
      player.remove();
      note.textContent = this.texts.notPlayed;
    });
    const link = make("a", { href: original, className: "button", download: "" }, this.texts.download);
    this.find(".viewer-file").replaceChildren(...[note, player, link].filter(Boolean));
  }

  #tellAbout({ caption, name, isReleased, rights, downloads }) {
    const about = this.find(".viewer-about");
    const link = ({ url, label }, more) => (url ? make("a", { href: url, ...more }, label) : label);
    const parts = [
      caption && make("span", { className: "viewer-caption", title: caption }, caption),
      name && make("span", { className: "viewer-name", title: name }, name),
      name && make("span", { className: "badge" }, isReleased ? this.texts.released : this.texts.internal),
      rights && make("span", {}, `${this.texts.rights}: `, link(rights, { rel: "license noreferrer" })),
      ...downloads.map((download) => link(download, { rel: "nofollow", download: download.name ?? "" })),
    ].filter(Boolean);
    // A link that is replaced loses the focus.
    if (about.innerHTML !== parts.map((part) => part.outerHTML).join("")) about.replaceChildren(...parts);
  }

  #setFailed(hasFailed) {
    this.find(".viewer-failure").hidden = !hasFailed;
  }

  #retry() {
    this.#clear();
    this.reload();
  }

  #isIn(mode) {
    return this.element.classList.contains(`is-${mode}`);
  }

  #setMode(mode, isOn) {
    this.element.classList.toggle(`is-${mode}`, isOn);
    this.find(`[data-do=${mode}]`).ariaPressed = isOn;
  }

  /** The viewer covers the window, which is all that some phones allow. Dialogs and toasts stay above it. */
  #setFull(isFull) {
    if (isFull === this.#isIn("full")) return;
    this.#setMode("full", isFull);
    if (isFull) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  #listen() {
    const { element, commands } = this;
    element.addEventListener("click", ({ target }) => commands[target.closest("[data-do]")?.dataset.do]?.());
    element.addEventListener("dblclick", ({ target }) => this.strip.keyAt(target) && this.#setMode("overview", false));
    onSwipe(this.find(".viewer-stage"), (step) => {
      if (!this.picture || this.picture.isWhole || element.matches(".has-no-picture")) this.turn(step);
    });
    this.find("[data-number]").addEventListener("focus", ({ target }) => target.select());
    this.find("[data-number]").addEventListener("change", ({ target }) => {
      const { keys, isKnown } = this.pages;
      const index = Math.min(Math.max(Number.parseInt(target.value, 10), 1), keys.length) - 1;
      if (isKnown) this.show(keys[index] ?? this.current);
    });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.#setFull(false));
    document.addEventListener("focusin", ({ target }) => target.closest(".viewer, dialog") || this.#setFull(false));
    onKeys(".viewer", { Escape: () => (this.#isIn("full") ? this.#setFull(false) : PASS) });
    onKeys(".viewer-strip", { Enter: () => this.#setMode("overview", false) });
    onKeys(".viewer-picture", {
      PageUp: commands.previous,
      PageDown: commands.next,
      Plus: commands.larger,
      "-": commands.smaller,
      0: commands.fit,
      R: commands.rotate,
      "Shift+R": commands.rotateBack,
      ArrowUp: commands.up,
      ArrowDown: commands.down,
      ArrowLeft: commands.left,
      ArrowRight: commands.right,
    });
  }
}
