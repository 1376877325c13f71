// The form in the workspace. It stays in place through a save, and may finish saving after the user has gone on.
import { placeIn, returnTo } from "../saving/focus.js";
import { SavingForm, forms } from "../saving/form.js";
import { announce, fireTriggers } from "../site.js";
import { goTo } from "../statements/rows.js";
import { isAbridged } from "../statements/stock.js";
import { emptiedCopy, focusFirstEmpty, takeProposedShelfmark } from "./next-form.js";
import { isLoading, redrawAround, show, showAddress, stopLoading, workspace } from "./pages.js";

export class UnitForm extends SavingForm {
  /** The form that “Save and next” showed at once, and the one that it came from, until the server has drawn it. */
  next = null;
  previous = null;
  /** Whether “Save and next” has led to it, as long as its own unit is not saved. */
  follows = false;
  #lastButton = [];
  /** Without its stock there are no blank rows for a copy, and the next form has to come from the server. */
  #waitsForNext = false;

  constructor(element) {
    super(element);
    this.panes = [...workspace.children];
  }

  get headers() {
    return { "HX-Request": "true", "HX-Target": "workspace" };
  }

  get isShown() {
    return this.element.isConnected;
  }

  /** Its unit is still to be added. */
  get isNew() {
    return Boolean(this.element.elements["shelfmark.proposed"]);
  }

  /** Nothing has been typed into it since it took the place of the previous one. */
  get isUntouchedCopy() {
    return Boolean(this.previous) && !this.isBusy && !this.isUnsaved;
  }

  save(button = []) {
    const refused = !button.length && this.#refusedMeanwhile();
    if (refused) return refused.reopen();
    if (this.isUntouchedCopy) return this.#seeToPrevious();
    this.#lastButton = button;
    const result = super.save(button);
    this.#waitsForNext = isAbridged(this.element);
    if (button[0] === "next" && this.isShown && !this.#waitsForNext) this.#showNext();
    return result;
  }

  /** With nothing of its own to save, a copy turns to the form that it came from. */
  #seeToPrevious() {
    const { previous } = this;
    if (!previous.isBusy && previous.isStalled) previous.retry();
  }

  /** For a next form that is still empty, the last one that was refused after the user had gone on. */
  #refusedMeanwhile() {
    if (!this.follows || this.isBusy || this.isUnsaved || this.previous?.isStalled) return null;
    const isLeft = (form) => form instanceof UnitForm && !form.isShown && !form.isBusy && form.failure?.isRefused;
    return [this.previous, ...[...forms].reverse()].find(isLeft);
  }

  retry() {
    return this.isShown || !this.unanswered ? super.save(this.isShown ? [] : this.#lastButton) : this.finish();
  }

  /** What is typed from now on belongs to the next unit, however long the answer takes. */
  #showNext() {
    if (this.next?.previous === this && forms.has(this.next)) return this.next.open();
    this.place = placeIn(this.element);
    const { nextAction } = this.element.dataset;
    show(emptiedCopy(this.panes));
    this.next = new UnitForm(workspace.querySelector("#unit-form"));
    Object.assign(this.next, { previous: this, follows: true });
    showAddress(nextAction);
    focusFirstEmpty({ except: "shelfmark" });
    this.next.update();
  }

  /** Put it back on the page, as it was left. */
  open() {
    stopLoading();
    const left = [...forms].find((form) => form.isShown);
    if (left) left.place = placeIn(left.element);
    forms.add(this);
    show(this.panes);
    document.title = this.title;
    showAddress(this.url);
    returnTo(this.place);
    left?.update();
    this.update();
  }

  /** The same, with the focus on the reasons if it was refused. */
  reopen() {
    this.open();
    if (this.failure?.isRefused) super.refused();
    this.#catchUp();
  }

  /** Takes the shelfmark that a new unit would get by now, and what lies around its form. A failure is no loss. */
  async #catchUp() {
    await Promise.all([...forms].map((form) => form.whenIdle()));
    const { url } = this;
    const isWaiting = () => this.isShown && this.isNew && this.url === url && !this.isBusy && !this.unanswered;
    const reply = isWaiting() && (await this.ask(url));
    if (!reply.form || !isWaiting()) return;
    takeProposedShelfmark(this.element, reply.form);
    redrawAround(this.panes, this.element, reply.page);
    this.update();
  }

  /** Units are added in the order in which they were typed. */
  async isReady() {
    const { previous } = this;
    if (!previous || !forms.has(previous)) return true;
    await previous.whenIdle();
    if (previous.isStalled) await previous.retry();
    if (previous.isStalled) this.failure = previous.failure;
    return !previous.isStalled;
  }

  take(reply, options) {
    const touched = super.take(reply, options);
    for (const { name, value } of reply.form.attributes) this.element.setAttribute(name, value);
    this.element.dataset.draft = reply.form.querySelector("[data-draft]").dataset.draft;
    this.title = reply.page.title;
    if (!reply.headers.has("Konvolut-Saved")) fireTriggers(reply.headers.get("HX-Trigger"));
    redrawAround(this.panes, this.element, reply.page);
    return touched;
  }

  async saved(reply, request) {
    Object.assign(this, { previous: null, follows: false });
    const isForNext = request.button[0] === "next";
    const isStillInUse = () => this.isSavedAgain || this.changesSince(request.content).length > 0;
    const fits = !isForNext && Boolean(reply.form);
    if (isForNext && this.next?.previous === this) this.next.#arrive(reply);
    if (isForNext) this.next = null;

    if (fits) {
      this.#goOn(reply, request, reply.headers.get("HX-Push-Url"));
    } else if (isStillInUse() || (isForNext && this.isShown && !this.#waitsForNext)) {
      const url = reply.headers.get("Konvolut-Saved");
      const own = await this.ask(url);
      if (!own.form) return own;
      this.#goOn(own, request, url);
    } else {
      this.discard();
      if (this.isShown) this.#giveWayTo(reply, isForNext);
    }
    fireTriggers(reply.headers.get("HX-Trigger"));
    if (!this.isShown || !this.changesSince(this.baseline).length) announce(workspace.dataset.textSaved);
  }

  /** From now on this is the form of the saved unit. */
  #goOn(reply, request, url) {
    if (this.isShown) stopLoading(this.url);
    const isAnother = reply.form.getAttribute("action") !== this.url;
    const touched = this.take(reply, { since: request.content, stored: request.changed, isAnother });
    this.takeAsBaseline(touched, request.content);
    if (this.isShown && !isLoading()) showAddress(url);
  }

  /** The server's form for the next unit takes the place of the copy, around what has been typed into that. */
  #arrive(reply) {
    this.previous = null;
    if (!reply.form || this.unanswered) return;
    const since = this.baseline;
    this.takeAsBaseline(this.take(reply, { since, isAnother: true }), since);
    if (this.isShown && !isLoading()) showAddress(reply.headers.get("HX-Push-Url"));
    this.update();
  }

  /** Without a copy on show, the server's next form takes this one's place. */
  #giveWayTo({ page, headers }, follows) {
    const place = placeIn(this.element);
    document.title = page.title;
    show([...page.querySelectorAll(".pane-record, .pane-side")]);
    const element = workspace.querySelector("#unit-form");
    if (element) Object.assign(new UnitForm(element), { follows }).update();
    if (!isLoading()) showAddress(headers.get("HX-Push-Url"));
    returnTo(place);
  }

  /** A form that holds anything does not come back by itself: the keys meant for the next unit would overwrite it. */
  refused(options = {}) {
    const comesBack = this.next?.isShown && this.next.isUntouchedCopy && !this.changesSince(this.baseline).length;
    if (comesBack) this.open();
    else if (this.next?.previous === this) this.next.#catchUp();
    super.refused(comesBack ? {} : options);
  }

  failed() {
    if (this.failure.status !== 0 || this.isShown) super.failed();
  }

  proposed() {
    const { focus } = this.panes[0].dataset;
    if (focus && this.isShown) goTo(document.getElementById(focus));
  }
}
