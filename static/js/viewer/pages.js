// A unit's pages as the server tells of them: all keys in their order, and more only of those that come into view.
import { request } from "../request.js";

const WINDOW = 100;

export class Pages {
  keys = [];
  /** False until the keys have come. */
  isKnown = false;
  #places = new Map();
  #described = new Map();
  #answers = new Map();
  #latest = null;

  constructor(url) {
    this.url = url;
  }

  /** -1 for a page that is not here. */
  indexOf(key) {
    return this.#places.get(key) ?? -1;
  }

  has(key) {
    return this.#places.has(key);
  }

  /** What is known of a page so far. */
  get(key) {
    return this.#described.get(key);
  }

  /** Gives the reply. Of several that were asked for, the last one counts for all. */
  reload() {
    const asked = request(this.url).then((reply) => {
      if (this.#latest !== asked) return this.#latest;
      if (!reply.json?.keys) return { ...reply, ok: false };
      this.keys = reply.json.keys;
      this.#places = new Map(this.keys.map((key, index) => [key, index]));
      this.#answers.clear();
      this.isKnown = true;
      return reply;
    });
    this.#latest = asked;
    return asked;
  }

  /** Resolves once `get` knows these pages, or the server has failed to tell. */
  describe(keys) {
    const missing = keys.filter((key) => !this.#answers.has(key));
    for (let start = 0; start < missing.length; start += WINDOW) {
      const some = missing.slice(start, start + WINDOW);
      const answer = this.#ask(some);
      for (const key of some) this.#answers.set(key, answer);
    }
    return Promise.all(keys.map((key) => this.#answers.get(key)));
  }

  async #ask(keys) {
    const { json } = await request(this.url, { query: { seiten: keys } });
    if (!json?.pages) for (const key of keys) this.#answers.delete(key);
    else for (const key of keys) this.#described.delete(key);
    for (const page of json?.pages ?? []) this.#described.set(page.key, page);
  }
}
