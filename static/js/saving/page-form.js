// A form that is a page of its own. Once it is saved, the browser goes where the server sends it, unless the user has
// typed on: then it stays, as the form of the saved thing.
import { reportFailure, toast } from "../site.js";
import { remainderOf } from "./drafts.js";
import { SavingForm } from "./form.js";

export class PageForm extends SavingForm {
  /** The save that this form has not caught up with: {request, editUrl, url, isLeaving, stays}. */
  #saved = null;

  /** What is typed after the save belongs to the form of the saved thing. */
  draft() {
    const whole = super.draft();
    return whole && this.#saved ? remainderOf(whole, this.#saved.request.fields, this.#saved.editUrl) : whole;
  }

  update() {
    super.update();
    const saved = this.#saved;
    if (!saved || saved.stays || this.isBusy) return;
    if (this.draft()) {
      window.stop(); // the next keys would fall between two pages
      saved.stays = true;
      this.inTurn(() => this.#stay());
    } else if (!saved.isLeaving) {
      saved.isLeaving = true;
      location.assign(saved.url);
    }
  }

  async isReady() {
    if (!this.#saved?.stays) return !this.#saved;
    const own = await this.#catchUp();
    if (!this.#saved) return true;
    // A new collection is edited in another kind of form, which takes up the rest as a draft.
    if (own.form) location.assign(this.#saved.editUrl);
    else reportFailure(own);
    return false;
  }

  async saved({ headers }, request) {
    this.baseline = request.content;
    this.#saved = { request, editUrl: headers.get("Konvolut-Saved"), url: headers.get("Konvolut-Location") };
    if (this.draft()) await this.#stay();
  }

  async #stay() {
    this.#saved.stays = true;
    await this.#catchUp();
    toast(document.getElementById("toasts").dataset.typedOn, "info");
  }

  /** Become the form of the saved thing, if that is one of this kind. Gives the answer that draws it. */
  async #catchUp() {
    const { request, editUrl } = this.#saved;
    const own = await this.ask(editUrl);
    if (!own.form || own.form.closest("#workspace")) return own;
    const touched = this.take(own, { since: request.content, stored: request.changed, isAnother: editUrl !== this.url });
    this.takeAsBaseline(touched, request.content);
    this.element.dataset.draft = own.page.querySelector("[data-draft]").dataset.draft;
    this.title = document.title = own.page.title;
    document.querySelector("h1").replaceWith(own.page.querySelector("h1"));
    history.replaceState(history.state, "", editUrl);
    this.#saved = null;
    return own;
  }
}

// The browser may bring a page back as it was left. This one would look unsaved, and send its old state.
window.addEventListener("pageshow", ({ persisted }) => persisted && document.querySelector("[data-draft]") && location.reload());
