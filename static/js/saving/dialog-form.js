// A form with a draft in the dialog. Closing the dialog keeps the draft, and opening it again brings that back.
import { onKeys } from "../keys.js";
import { fireTriggers } from "../site.js";
import { SavingForm } from "./form.js";

const dialog = document.getElementById("dialog");

export class DialogForm extends SavingForm {
  constructor(element) {
    super(element);
    this.title = dialog.querySelector("h2").textContent.trim();
    // After the handler that empties the dialog.
    dialog.addEventListener("close", () => this.update(), { once: true });
  }

  get headers() {
    return { "HX-Request": "true" };
  }

  async saved({ headers }, request) {
    this.baseline = request.content;
    if (this.changesSince(request.content).length) await this.#goOn(headers.get("Konvolut-Saved"), request);
    else this.close();
    fireTriggers(headers.get("HX-Trigger"));
  }

  /** What was typed since belongs to the saved thing, whose form this becomes. */
  async #goOn(url, request) {
    this.element.setAttribute("action", url);
    this.element.dataset.draft = url;
    const own = await this.ask(url);
    if (!own.form) return;
    const touched = this.take(own, { since: request.content, stored: request.changed, isAnother: true });
    this.takeAsBaseline(touched, request.content);
    this.element.dataset.draft = own.form.dataset.draft;
  }

  /** Without keeping a draft. */
  close() {
    this.discard();
    if (this.element.isConnected) dialog.close();
  }
}

onKeys("dialog form[data-draft]", {
  "Ctrl+S": (form, { repeat }) => repeat || form.requestSubmit(),
  "Ctrl+Enter": (form, { repeat }) => repeat || form.requestSubmit(),
});
