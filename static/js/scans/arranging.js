// Changing the order of the selected pages, and moving them to another unit: by the menu, by keys or by a drag.
import { onKeys } from "../keys.js";
import { leavesDoubt } from "../request.js";
import { keyFor, post } from "../saving/requests.js";
import { toast } from "../site.js";

const DRAGGED = "application/x-konvolut-pages";

export class Arranging {
  #cut = [];
  #queue = Promise.resolve();
  #failures = 0;

  constructor(viewer) {
    this.viewer = viewer;
    const { strip, commands } = viewer;
    strip.element.ariaMultiSelectable = true;
    strip.decorators.push((item, key) => {
      item.draggable = true;
      item.classList.toggle("is-cut", this.#cut.includes(key));
    });
    Object.assign(commands, {
      earlier: () => this.#send(strip.chosen, (keys, pages) => ({ before: beside(keys, pages, -1) })),
      later: () => this.#send(strip.chosen, (keys, pages) => ({ before: beside(keys, pages, 1) })),
      first: () => this.#send(strip.chosen, (_keys, pages) => ({ before: pages.keys[0] })),
      last: () => this.#send(strip.chosen, () => ({})),
      reverse: () => this.#reverse(),
      all: () => strip.choose(viewer.pages.keys),
      move: () => this.#askWhereTo(),
    });
    onKeys(".viewer-strip", {
      "Alt+ArrowUp": commands.earlier,
      "Alt+ArrowDown": commands.later,
      "Ctrl+X": () => this.#cutOut(),
      "Ctrl+V": () => this.#paste(),
    });
    this.#allowDragging(strip);
  }

  /** Steps are sent in turn, each worked out from the order that the last one left. None builds on one that failed. */
  #send(keys, valuesFor) {
    const [{ viewer }, { pages }, failures] = [this, this.viewer, this.#failures];
    this.#queue = this.#queue.then(async () => {
      if (!keys.length || failures !== this.#failures) return;
      const url = `${pages.url}ordnen/`;
      const body = new URLSearchParams({ pages: keys, ...valuesFor(keys, pages) });
      const { key, answered } = keyFor(url, body);
      const { ok, status } = await post(url, body, key);
      answered(status);
      if (!ok) this.#failures += 1;
      if (!leavesDoubt(status)) await (pages === viewer.pages ? viewer : pages).reload();
    });
  }

  #reverse() {
    const { strip, texts } = this.viewer;
    if (strip.chosen.length > 1) this.#send(strip.chosen, () => ({ reverse: 1 }));
    else toast(texts.chooseSeveral, "info");
  }

  #cutOut() {
    this.#cut = this.viewer.strip.chosen;
    this.viewer.strip.draw();
    toast(this.viewer.texts.cut, "info");
  }

  #paste() {
    const [keys, { current, strip }] = [this.#cut.filter((key) => this.viewer.pages.has(key)), this.viewer];
    this.#cut = [];
    if (keys.length) strip.choose(keys);
    this.#send(keys, (_keys, pages) => ({ before: beside([current], pages, 0) }));
  }

  #askWhereTo() {
    const { strip, pages } = this.viewer;
    const values = { pages: String(strip.chosen) };
    htmx.ajax("POST", `${pages.url}verschieben/`, { source: strip.element, target: "#dialog-body", values });
  }

  #allowDragging(strip) {
    const on = (type, handler) => strip.element.addEventListener(type, handler);
    const showPlace = (place) => {
      for (const item of strip.element.querySelectorAll("[data-drop]")) delete item.dataset.drop;
      if (place) place.item.dataset.drop = place.side;
    };
    on("dragstart", ({ target, dataTransfer }) => {
      const key = strip.keyAt(target);
      if (!strip.chosen.includes(key)) strip.choose([key]);
      dataTransfer.effectAllowed = "move";
      dataTransfer.setData(DRAGGED, JSON.stringify(strip.chosen));
    });
    on("dragover", (event) => {
      const place = placeAt(event, strip);
      showPlace(place);
      if (place) event.preventDefault();
    });
    on("dragleave", () => showPlace(null));
    on("drop", (event) => {
      const place = placeAt(event, strip);
      showPlace(null);
      if (!place) return;
      event.preventDefault();
      const [keys, key] = [JSON.parse(event.dataTransfer.getData(DRAGGED)), strip.keyAt(place.item)];
      this.#send(keys, (_keys, pages) => ({ before: place.isBehind ? beside([key], pages, 0) : key }));
    });
  }
}

/** The page in front of which these go, to be one place earlier (-1) or later (1); with 0, the one that follows. */
function beside(keys, pages, step) {
  if (step < 0) return pages.keys[Math.max(pages.indexOf(keys[0]) - 1, 0)];
  return pages.keys[pages.indexOf(keys.at(-1)) + 1 + step] ?? "";
}

function placeAt({ target, clientX, clientY, dataTransfer }, strip) {
  const item = target.closest("[data-key]");
  if (!item || !dataTransfer.types.includes(DRAGGED)) return null;
  const box = item.getBoundingClientRect();
  const isColumn = strip.element.clientWidth < 2 * box.width;
  const isBehind = isColumn ? clientY > box.top + box.height / 2 : clientX > box.left + box.width / 2;
  return { item, isBehind, side: (isColumn ? ["top", "bottom"] : ["left", "right"])[Number(isBehind)] };
}
