// A form that is a page of its own. Once it is saved, the browser goes where the server sends it.
import { remainderOf } from "./drafts.js";
import { SavingForm } from "./form.js";

export class PageForm extends SavingForm {
  #saved = null;

  /** What is typed after the save, up to the moment that the page goes, belongs to the form of the saved thing. */
  draft() {
    if (!this.#saved) return super.draft();
    const whole = super.draft();
    return whole && remainderOf(whole, this.#saved.fields, this.#saved.editUrl);
  }

  update() {
    super.update();
    if (!this.#saved || this.isBusy) return;
    const url = this.draft() ? this.#saved.editUrl : this.#saved.url;
    if (url !== this.#saved.goingTo) location.assign((this.#saved.goingTo = url));
  }

  async isReady() {
    return !this.#saved;
  }

  async saved({ headers }, { fields, content }) {
    this.baseline = content;
    this.#saved = { fields, editUrl: headers.get("Konvolut-Saved"), url: headers.get("Konvolut-Location") };
  }
}

// The browser may bring a page back as it was left. This one would look unsaved, and send its old state.
window.addEventListener("pageshow", ({ persisted }) => persisted && document.querySelector("[data-draft]") && location.reload());
