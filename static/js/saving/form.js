// The save protocol, for every form that has a draft.
//
// - The form stays on the page and usable while it is being saved. An answer is merged into it and never replaces what
//   was typed since.
// - A form sends one request at a time. One that got no answer is repeated, with its key, before anything newer.
// - A form counts as saved only if it holds nothing that the server has not confirmed. Until then it has a draft.
import { settled } from "../picker/picker.js";
import { leavesDoubt, request as ask } from "../request.js";
import { clearFailures, reportFailure, showBusy } from "../site.js";
import { completeForms } from "../statements/stock.js";
import { askToChoose, unchosenIn } from "../statements/unit-picker.js";
import { allDrafts, dropDraft, keepDraft, tokenInAddress } from "./drafts.js";
import { contentOf, differingGroups, fieldsOf, fillIn, groupOf, isSeen, namesShownIn, wordingOf } from "./fields.js";
import { merge } from "./merging.js";
import { newKey } from "./requests.js";

/** The forms that are on the page, or have left it with something unsaved. */
export const forms = new Set();

export const formOf = (node) => [...forms].find((form) => form.element === node.closest?.("form"));

/** Whether this page looks after that draft: its form is on show, or on its way to the server. */
export function isInHand(token) {
  return [...forms].some((form) => form.token === token && (form.element.isConnected || form.isBusy));
}

export class SavingForm {
  token = newKey();
  key = newKey();
  /** The request that has not had its answer yet. */
  unanswered = null;
  /** Why the last save did not succeed: the reply, or {isRefused} if the form shows the reasons. */
  failure = null;
  #waiting = 0;
  #refusals = 0;
  #queue = Promise.resolve();
  #isRestoring = false;

  constructor(element) {
    this.element = element;
    element.dataset.draft = element.querySelector("[data-draft]")?.dataset.draft ?? element.dataset.draft;
    element.toggleAttribute("data-arrived", true);
    // On going back, the browser would fill in what was saved long ago, to be saved a second time.
    element.setAttribute("autocomplete", "off");
    /** The content that the server has. */
    this.baseline = element.querySelector("[data-bound]") ? new Map() : this.content();
    for (const { name } of element.querySelectorAll("[data-typed-early][name]")) this.baseline.set(groupOf(name), null);
    this.title = document.title;
    forms.add(this);
  }

  get url() {
    return this.element.getAttribute("action") || location.pathname + location.search;
  }

  get isBusy() {
    return this.#waiting > 0;
  }

  /** Whether a further save waits behind the one that is being answered. */
  get isSavedAgain() {
    return this.#waiting > 1;
  }

  get isUnsaved() {
    return Boolean(this.unanswered) || this.changesSince(this.baseline).length > 0;
  }

  /** The last attempt left open whether the server has it. */
  get isStalled() {
    return leavesDoubt(this.failure?.status);
  }

  /** What a script has to send to get this form drawn. */
  get headers() {
    return { "Konvolut-Form": "1" };
  }

  content() {
    return contentOf(fieldsOf(this.element));
  }

  changesSince(content) {
    return differingGroups(content, this.content());
  }

  /** The draft that stands for the form as it is now, or null if none is needed. */
  draft() {
    const changed = this.changesSince(this.baseline);
    if (!changed.length && !this.unanswered?.changed.length) return null;
    const { element, token, key, url, title } = this;
    const shown = { wording: wordingOf(element, changed), namesShown: namesShownIn(element) };
    const [name, fields, sent] = [element.dataset.draft, fieldsOf(element), this.unanswered?.fields];
    return { token, at: Date.now(), url, name, title, fields, changed, key, sent, ...shown };
  }

  /** Bring the draft and the state on show up to date. */
  update() {
    if (forms.has(this)) this.#keepDraft();
    document.dispatchEvent(new CustomEvent("form-state"));
  }

  #keepDraft() {
    const draft = this.draft();
    if (!draft) dropDraft(this.token);
    this.isAtRisk = Boolean(draft) && !keepDraft(draft);
    if (!draft && this.failure?.isRefused) this.failure = null;
    this.element.toggleAttribute("data-unsaved", Boolean(draft || this.unanswered));
    if (!draft && !this.isBusy && !this.element.isConnected) forms.delete(this);
  }

  discard() {
    forms.delete(this);
    dropDraft(this.token);
  }

  /** `button` is the name and value of the button that was pressed, if it has any. */
  save(button = []) {
    this.#isRestoring = false;
    const [picks, refusals] = [settled(this.element), this.#refusals];
    // A save that was asked for before a refusal showed must not pass for the user's answer to it, as to a clash.
    const mayGoOn = async () => forms.has(this) && this.#refusals === refusals && (await this.isReady());
    return this.inTurn(async () => {
      if (!(await picks) || unchosenIn(this.element)) return this.refused();
      const repeated = this.unanswered;
      if (repeated) await this.#send(repeated);
      const isDone = repeated && (this.failure || (String(repeated.button) === String(button) && !this.isUnsaved));
      if (!isDone && (await mayGoOn())) await this.#send(this.#request(button));
    });
  }

  /** Repeat the request that got no answer, if there is one, after all that was asked for before. */
  finish() {
    return this.inTurn(() => this.unanswered && this.#send(this.unanswered));
  }

  whenIdle() {
    return this.#queue;
  }

  /** Whether what has to be saved before this form is saved. */
  async isReady() {
    return true;
  }

  /** Take a step once the earlier ones are done. */
  inTurn(step) {
    this.#waiting += 1;
    this.update();
    const done = showBusy();
    const result = this.#queue.then(step).finally(() => {
      this.#waiting -= 1;
      done();
      this.update();
    });
    this.#queue = result.catch((error) => console.error(error));
    return this.#queue;
  }

  #request(button) {
    const data = new FormData(this.element);
    data.delete("csrfmiddlewaretoken");
    if (button.length) data.set(...button);
    const body = this.element.enctype === "multipart/form-data" ? data : new URLSearchParams(data);
    const [fields, focus] = [fieldsOf(this.element), document.activeElement];
    const changed = this.changesSince(this.baseline);
    return { url: this.url, body, button, fields, content: contentOf(fields), changed, focus };
  }

  async #send(request) {
    Object.assign(this, { unanswered: request, failure: null });
    this.update();
    const reply = await this.ask(request.url, { body: request.body, key: this.key });
    if (!forms.has(this)) return;
    if (!leavesDoubt(reply.status)) clearFailures();
    if (reply.headers.has("Konvolut-Saved")) this.failure = await this.saved(reply, request);
    else if (reply.form) this.#drawnAgain(reply, request);
    else this.failure = reply;
    if (!this.isStalled) Object.assign(this, { unanswered: null, key: newKey() });
    if (this.failure && !this.failure.isRefused) this.failed();
  }

  /** The server has refused the form and says why in it, or has filled in a proposal. */
  #drawnAgain(reply, request) {
    const touched = this.take(reply, { since: request.content });
    const hasMovedOn = touched.length > 0 || (request.focus.isConnected && request.focus !== document.activeElement);
    if (reply.status === 422) this.refused({ hasMovedOn });
    else if (!hasMovedOn) this.proposed(reply);
  }

  /** The reply, with its `page`. `form` is this form as the answer draws it, if it does. */
  async ask(url, options) {
    const reply = await ask(url, { ...options, headers: this.headers });
    const page = new DOMParser().parseFromString(reply.html, "text/html");
    completeForms(page);
    return { ...reply, page, form: page.querySelector("[data-draft]")?.closest("form") };
  }

  /** Merge an answer's form into this one. Gives the groups that were typed in since the request. */
  take(reply, options) {
    return merge(this.element, reply.form, options);
  }

  /** The server has what the form holds now, except for the `touched` groups, which it has as they were `before`. */
  takeAsBaseline(touched, before) {
    this.baseline = this.content();
    for (const group of touched) {
      if (before.has(group)) this.baseline.set(group, before.get(group));
      else this.baseline.delete(group);
    }
  }

  /** What happens once the server has saved. Gives a failure if that could not be finished. */
  async saved() {
    throw new Error("A kind of form must say what follows a save.");
  }

  /** The reasons stand in the form. They get the focus, unless the user is at work somewhere else in it. */
  refused({ hasMovedOn = false } = {}) {
    this.#refusals += 1;
    this.failure = { isRefused: true };
    const summary = this.element.querySelector("[data-summary], .notice[role=alert]");
    summary?.setAttribute("tabindex", "-1");
    if (hasMovedOn) return;
    const unchosen = unchosenIn(this.element);
    if (unchosen) askToChoose(unchosen);
    else (this.element.querySelector(".picker [aria-errormessage]") ?? summary)?.focus();
  }

  proposed() {}

  failed() {
    reportFailure(this.failure);
  }

  /** Show the newest draft of this form, or the one that the address names. It is not saved by that. */
  async restore(isChecked) {
    this.#isRestoring = true;
    await isChecked;
    const isOwn = ({ token, name, url }) => (name === this.element.dataset.draft || url === this.url) && !isInHand(token);
    const drafts = allDrafts().filter(isOwn);
    const draft = drafts.find(({ token }) => token === tokenInAddress()) ?? drafts[0];
    if (!draft) return;
    const reply = this.element.querySelector("[data-statements]") && (await this.#drawn(draft));
    const typed = this.changesSince(this.baseline);
    // Otherwise the draft stays on the list, and what was typed meanwhile stays in the form.
    const isInTheWay = typed.some((group) => draft.changed?.includes(group) ?? true);
    const isDiscarded = !allDrafts().some(({ token }) => token === draft.token);
    if (!this.#isRestoring || !this.element.isConnected || isDiscarded || isInTheWay || (reply && !reply.form)) return;
    if (reply) this.#takeDraft(reply, draft);
    else this.#fillInDraft(draft);
    for (const form of forms) if (form.token === draft.token) forms.delete(form);
    // Under a token of its own, since another window may still hold the same draft; but with its key, to save it once.
    this.key = draft.key ?? this.key;
    this.update();
    if (!this.isAtRisk) dropDraft(draft.token);
    this.update();
  }

  /** Rows of a description cannot be filled in by name, so the server draws the form with them. */
  #drawn({ fields, changed, isPartial }) {
    const isLeft = ([name]) => !changed.includes(groupOf(name)) || isSeen(name);
    const others = isPartial ? fieldsOf(this.element).filter(isLeft) : [];
    return this.ask(this.url, { body: new URLSearchParams([...others, ...fields, ["restore", "1"]]) });
  }

  #takeDraft(reply, draft) {
    merge(this.element, reply.form, { since: this.baseline });
    // What is no element, such as a choice among radio buttons, has no box to be exchanged.
    const others = (draft.changed ?? []).filter((group) => !this.element.querySelector(`[data-element="${group}"]`));
    const carried = [...this.element.querySelectorAll("[data-with-draft]")].map(({ name }) => name);
    fillIn(this.element, draft.fields, [...others, ...carried], draft.namesShown ?? {});
  }

  #fillInDraft({ fields, changed, namesShown }) {
    fillIn(this.element, fields, changed, namesShown);
    this.element.prepend(document.getElementById("draft-notice").content.cloneNode(true));
  }
}
