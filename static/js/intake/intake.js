// One drop from its upload to its preview, or from its confirmation to the end, in a card that leaves the page usable.
import { request } from "../request.js";
import { announce, fireTriggers, toast } from "../site.js";
import { listFiles } from "./listing.js";
import { pause, persist, Refusal, Sender } from "./sending.js";

const cards = document.getElementById("intake");
const texts = cards.dataset;
const isInWorkspace = Boolean(document.getElementById("workspace"));
const ASK_EVERY = 500;
const MOST_NAMED = 3;
const uploading = new Set();
let lastUsed = 0;

const fill = (text, values) => text.replace(/{(\w+)}/g, (_mark, name) => values[name].toLocaleString());

export class Intake {
  #card = cards.querySelector("template").content.firstElementChild.cloneNode(true);
  #stopping = new AbortController();
  #begun = Date.now();
  #cancelUrl = null;

  constructor() {
    this.#part("[data-stop]").addEventListener("click", () => this.#stop());
    this.#part("[data-remove]").addEventListener("click", () => this.#card.remove());
    this.#part("[data-open]").addEventListener("click", () => this.#openPreview());
    cards.append(this.#card);
  }

  async upload(unit, sources) {
    uploading.add(this);
    const job = await this.#send(unit, sources).catch((error) => this.#fail(error));
    uploading.delete(this);
    if (job) await this.follow(job);
  }

  /** `preview` is the one that the job was confirmed in. It is offered again if the job does not end well. */
  async follow(url, preview) {
    const job = await this.#endOf(url).catch((error) => this.#fail(error));
    if (!job) return;
    if (job.state !== "done") {
      this.#end(job.message ?? texts.cancelled, job.state === "failed");
      return preview && this.#offerPreview(preview);
    }
    if (job.preview) {
      this.#end(texts.ready);
      this.#offerPreview(job.preview);
      return this.#openIfAwaited();
    }
    this.#card.remove();
    toast(job.message, "success", { action: job.undo });
    fireTriggers(JSON.stringify({ "tree-changed": {}, "pages-changed": {} }));
  }

  /** Gives the address at which the check of the files can be followed. */
  async #send(unit, sources) {
    const { signal } = this.#stopping;
    this.#show(texts.reading);
    const { files, unreadable } = await listFiles(sources, signal);
    for (const name of unreadable.slice(0, MOST_NAMED)) toast(fill(texts.unreadable, { name }), "warning");
    const sender = new Sender(texts.uploadUrl.replace("/0/", `/${unit}/`), signal, {
      onProgress: (now) => this.#show(fill(texts.sending, now), now.bytes, now.allBytes),
      onTrouble: (message) => this.#showTrouble(message),
    });
    const { title, parts, preview } = await sender.announce(files);
    this.#part("[data-title]").textContent = title;
    await sender.send(files, parts);
    return (await this.#ask(preview, new URLSearchParams({ check: "" }))).job;
  }

  async #endOf(url) {
    for (;;) {
      const job = await this.#ask(url);
      if (!["waiting", "running"].includes(job.state)) return job;
      this.#cancelUrl = job.cancel;
      this.#part("[data-title]").textContent = job.title;
      this.#show(job.progress.text, job.progress.done, job.progress.total);
      await pause(ASK_EVERY);
    }
  }

  #ask(url, body) {
    const { signal } = this.#stopping;
    const ask = () => request(url, { body, signal });
    return persist(ask, signal, (message) => this.#showTrouble(message));
  }

  #stop() {
    if (this.#cancelUrl) return request(this.#cancelUrl, { body: new URLSearchParams() });
    if (!uploading.has(this)) return;
    this.#end(texts.stopped);
    this.#stopping.abort();
  }

  #fail(error) {
    if (this.#stopping.signal.aborted) return;
    this.#end((error instanceof Refusal && error.message) || document.getElementById("toasts").dataset.failed, true);
    this.#stopping.abort();
  }

  #offerPreview(url) {
    this.#card.dataset.preview = url;
    this.#part("[data-open]").hidden = false;
  }

  /** It opens by itself only for someone who has waited for it, and so takes no key that was meant for a form. */
  async #openIfAwaited() {
    const isAwaited = () => lastUsed < this.#begun && !uploading.size && !document.querySelector("dialog[open]");
    const holdBack = ({ detail }) => {
      if (detail.requestConfig.elt === this.#card && !isAwaited()) detail.shouldSwap = false;
    };
    document.addEventListener("htmx:beforeSwap", holdBack);
    if (isAwaited()) await this.#openPreview();
    document.removeEventListener("htmx:beforeSwap", holdBack);
  }

  /** htmx reports its own failures. */
  #openPreview() {
    const { preview } = this.#card.dataset;
    if (!isInWorkspace) return location.assign(preview);
    return htmx.ajax("GET", preview, { source: this.#card, target: "#dialog-body" }).catch(() => {});
  }

  #show(text, done, total) {
    if (this.#stopping.signal.aborted) return;
    this.#say(text);
    if (total) Object.assign(this.#part("progress"), { max: total, value: done });
    else this.#part("progress").removeAttribute("value");
  }

  #showTrouble(message) {
    this.#say(message || texts.waiting, "text-warn");
  }

  #end(text, isFailure = false) {
    this.#say(text, isFailure ? "text-danger" : "");
    for (const selector of ["progress", "[data-stop]"]) this.#part(selector).hidden = true;
    this.#part("[data-remove]").hidden = false;
    announce(text);
  }

  #say(text, tone = "") {
    Object.assign(this.#part("[data-text]"), { textContent: text, className: `small lines ${tone}` });
  }

  #part(selector) {
    return this.#card.querySelector(selector);
  }
}

function removeCardOf(preview) {
  for (const card of [...cards.children]) if (card.dataset.preview === preview) card.remove();
}

for (const name of ["keydown", "pointerdown"]) {
  const note = () => {
    lastUsed = Date.now();
  };
  document.addEventListener(name, note, true);
}
document.addEventListener("files-discarded", ({ detail }) => removeCardOf(detail.preview));
document.addEventListener("files-job-started", ({ detail }) => {
  removeCardOf(detail.preview);
  new Intake().follow(detail.url, detail.preview);
});
window.addEventListener("beforeunload", (event) => uploading.size && event.preventDefault());
