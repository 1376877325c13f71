// Where the units of a pile begin. The browser keeps that for its user, as it keeps drafts, and its tabs share it.

const { user } = document.getElementById("leaving-drafts").dataset;

export class Marks {
  #keys = new Set();

  /** `pile` is the address of its pages. */
  constructor(pile) {
    this.name = `konvolut-pile-${user}-${pile}`;
    this.read();
  }

  read() {
    this.#keys = new Set(JSON.parse(localStorage.getItem(this.name) ?? "[]"));
  }

  has(key) {
    return this.#keys.has(key);
  }

  /** The mark of a page that has left the pile stays, for when an undo brings it back. */
  set(key, isMarked) {
    this.read();
    if (isMarked) this.#keys.add(key);
    else this.#keys.delete(key);
    localStorage.setItem(this.name, JSON.stringify([...this.#keys]));
  }

  /** Where this tab was at work: the first page of its unit, and that of the next. */
  get place() {
    return JSON.parse(sessionStorage.getItem(this.name) ?? "[]");
  }

  set place(keys) {
    sessionStorage.setItem(this.name, JSON.stringify(keys));
  }
}
