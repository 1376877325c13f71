// The authority picker. Everything is delegated, so fields that are cloned or swapped in work at once.

import * as list from "./list.js";
import { keyFor } from "../saving/requests.js";
import { announce, csrfHeaders, reportFailure } from "../site.js";

const { texts } = list;
const UNPICKED = "?";
const [TYPING_PAUSE, GND_PAUSE, GND_IS_SLOW, REPLY_IS_LOST] = [40, 350, 2500, 20_000];

const pending = new Map(); // for each field, the pick that the server has yet to confirm
let search = null; // the last one begun: {input, text, local, abort, shown, steered, failed}

const fieldAt = (element) => element.closest?.(".picker")?.querySelector("[role=combobox]");
const hiddenOf = (input) => input.parentElement.querySelector("input[type=hidden]");
const kindsOf = (input) => input.parentElement.dataset.kinds;
const isUnpicked = (input) => hiddenOf(input).value.startsWith(UNPICKED);
const closest = (options) => options.find((option) => option.close);
const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));

/** Put a record ({pk, name, heading, kind, gnd}) or null into the picker that holds this element. */
export function setRecord(element, record) {
  const input = fieldAt(element);
  input.value = record?.heading ?? "";
  complain(input, "");
  store(input, record?.pk ?? "", record);
  hiddenOf(input).dispatchEvent(new Event("change", { bubbles: true }));
}

/** Resolves once the form's picks are made: to true, or to false if a field holds text that is linked to nothing. */
export async function settled(form) {
  const focused = fieldsOf(form).find((input) => input === document.activeElement);
  if (focused && isUnpicked(focused) && !pending.has(focused)) takeSuggestion(focused, false);
  const picks = () => fieldsOf(form).filter((input) => pending.has(input)).map((input) => pending.get(input).done);
  while (picks().length) await Promise.all(picks());
  const unpicked = fieldsOf(form).filter(isUnpicked);
  for (const input of unpicked) if (!input.parentElement.querySelector(".error")) complain(input, texts.unpicked);
  unpicked[0]?.focus();
  if (unpicked.length) announce(texts.unpicked);
  return !unpicked.length;
}

const fieldsOf = (form) => [...form.querySelectorAll(".picker [role=combobox]:enabled")];

function store(input, value, record) {
  const hidden = hiddenOf(input);
  hidden.value = value;
  Object.assign(hidden.dataset, { name: record?.name ?? "", kind: record?.kind ?? "", gnd: record?.gnd ?? "" });
}

function complain(input, message) {
  input.parentElement.querySelector(".error")?.remove();
  input.removeAttribute("aria-errormessage");
  if (!message) return input.removeAttribute("aria-invalid");
  const error = Object.assign(document.createElement("p"), { className: "error", textContent: message });
  error.id = `${input.id || hiddenOf(input).name}-unpicked`;
  error.setAttribute("role", "alert");
  input.parentElement.append(error);
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-errormessage", error.id);
}

/** A reply that never comes must not hold a form back for good. */
async function request(url, options, ownHeaders = {}, answered = () => {}) {
  const headers = { ...csrfHeaders(), Accept: "application/json", ...ownHeaders };
  const signal = AbortSignal.any([AbortSignal.timeout(REPLY_IS_LOST), options.signal].filter(Boolean));
  const response = await fetch(url, { ...options, headers, signal });
  answered(response.status);
  if (response.status === 401) reportFailure(401);
  if (!response.ok && response.status !== 422) throw Object.assign(new Error(), { status: response.status });
  return response.json();
}

// Searching

function begin(input, text, delay = 0) {
  // A search that a pick waits for goes on, wherever the focus is by now.
  if (!pending.has(search?.input)) search?.abort.abort();
  const current = { input, text, abort: new AbortController(), shown: false, steered: false, failed: false };
  const query = new URLSearchParams({ q: text, kinds: kindsOf(input) });
  const ask = (url) => request(`${url}?${query}`, { signal: current.abort.signal });
  let gnd = null;
  current.gnd = () => (gnd ??= ask(texts.gndUrl).catch(() => ({ options: [], notice: texts.failed })));
  current.local = pause(delay).then(() => ask(texts.localUrl)).catch(() => void (current.failed = true));
  search = current;
  if (list.isOpenFor(input)) list.preselect(null); // what is listed is for an earlier text
  show(current);
}

function end() {
  search = null;
  list.close();
}

/** Whether a known name may be meant, and the user has to say which. */
const needsChoice = (reply) => !closest(reply.options) && reply.options.some((option) => option.fit);

async function show(current) {
  const { input, text } = current;
  const isWanted = () => search === current && document.activeElement === input && !pending.has(input);
  const reply = await current.local;
  if (!isWanted()) return;
  const chosen = current.steered && list.isOpenFor(input) && list.selected();
  list.open(input);
  if (!reply) return list.say(texts.failed);
  Object.assign(current, { shown: true, steered: Boolean(chosen) });
  list.add(texts.local, reply.options);
  list.add(texts.add, reply.new, "picker-new");
  list.preselect(chosen || closest([...reply.options, ...reply.new]));
  if (!text) return list.say(reply.options.length ? "" : texts.hint);
  const advice = needsChoice(reply) ? texts.choose : "";
  announce(`${texts.count.replace("{count}", reply.options.length)} ${advice}`);
  if (!reply.askGnd) return list.say(reply.options.length || reply.new.length ? advice : texts.noHits);

  const say = (message) => list.say(`${advice} ${message}`.trim());
  say(texts.searching);
  await pause(GND_PAUSE);
  if (!isWanted()) return;
  const timer = setTimeout(() => isWanted() && say(texts.slow), GND_IS_SLOW);
  const { options, notice } = await current.gnd();
  clearTimeout(timer);
  if (!isWanted()) return;
  const further = options.filter(({ gnd }) => !reply.options.some((known) => known.gnd === gnd));
  list.add(texts.gnd, further);
  say(notice || (further.length ? "" : options.length ? texts.nothingFurther : texts.nothing));
  const isOpenChoice = !current.steered && !advice && !closest(reply.options);
  if (isOpenChoice && closest(further)) list.preselect(closest(further));
  announce(notice || `${texts.gnd}: ${further.length}`);
}

// Picking

/** Take what is selected, or what will be once the server answers. Only a deliberate key adds a new record. */
function takeSuggestion(input, mayAdd) {
  const isOutdated = search?.input !== input || search.failed || (isUnpicked(input) && search.text !== input.value.trim());
  if (isOutdated) begin(input, input.value.trim());
  const current = search;
  const option = list.isOpenFor(input) && list.selected();
  if (option) return (!option.isNew || mayAdd || current.steered) && take(input, option);
  return track(input, async (isUnchanged) => {
    const reply = await current.local;
    const isNumber = reply?.askGnd && !reply.new.length && !reply.options.length;
    const offered = isNumber ? await current.gnd() : reply;
    // An arrow key that came before the list asked for another than the first, and nobody knows which.
    const best = offered && !current.steered && closest([...offered.options, ...(mayAdd ? reply.new : [])]);
    if (!isUnchanged()) return;
    if (best) await confirmPick(input, best, isUnchanged);
    else if (document.activeElement === input) setTimeout(() => search === current && show(current));
    else complain(input, offered?.notice || (reply && needsChoice(reply) ? texts.unchosen : texts.unpicked));
  });
}

const take = (input, option) => track(input, (isUnchanged) => confirmPick(input, option, isUnchanged));

/** A pick counts until the text changes or a later pick takes its place. */
function track(input, work) {
  const text = input.value;
  const pick = {};
  const isLatest = () => pending.get(input) === pick;
  if (list.isOpenFor(input)) list.close();
  input.setAttribute("aria-busy", "true");
  pending.set(input, pick);
  pick.done = work(() => isLatest() && input.value === text).finally(() => isLatest() && forget(input));
  return pick.done;
}

function forget(input) {
  pending.delete(input);
  input.removeAttribute("aria-busy");
}

function choiceOf(input, { pk, term, gnd, kind, name, isNamesake }) {
  if (pk || term || gnd) return pk ? { pk } : term ? { term } : { gnd };
  // The list may still be that of an earlier text.
  const typed = input.value.trim();
  return { kind, name: typed, ...(isNamesake && name === typed && { namesake: "yes" }) };
}

async function sendPick(input, option) {
  const institution = input.closest("[data-institution]")?.dataset.institution ?? input.form?.institution?.value ?? "";
  const body = new URLSearchParams({ kinds: kindsOf(input), institution, ...choiceOf(input, option) });
  const { key, answered } = keyFor(texts.pickUrl, body);
  return request(texts.pickUrl, { method: "POST", body, keepalive: true }, { "Idempotency-Key": key }, answered);
}

async function confirmPick(input, option, isUnchanged) {
  const sent = sendPick(input, option);
  if (search?.input === input) end();
  try {
    // For a record that is known already, the server only has to remember the pick.
    sent.catch(() => {});
    const record = option.pk && option.heading ? option : await sent;
    if (!isUnchanged()) return;
    if (record.error) return complain(input, record.error);
    setRecord(input, record);
    announce(texts.picked.replace("{name}", () => record.heading));
  } catch (error) {
    if (!isUnchanged()) return;
    if (error.status !== 401) reportFailure(error.status ?? 0);
    complain(input, texts.unpicked);
  }
}

/** The tree has a dialog of its own, since the field may stand in another. */
function openTree(input) {
  input.focus();
  end();
  const dialog = document.importNode(document.getElementById("picker-texts").content.firstElementChild, true);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ target }) => {
    const term = target.closest("[data-pick-record]");
    if (!term) return;
    take(input, { pk: term.dataset.pk });
    dialog.close();
  });
  document.body.append(dialog);
  dialog.showModal();
  const target = dialog.firstElementChild;
  htmx.ajax("GET", `${texts.treeUrl}?kinds=${kindsOf(input)}`, { source: target, target, swap: "innerHTML" });
}

function openRecord(input) {
  const { value } = hiddenOf(input);
  if (value && !isUnpicked(input)) open(texts.recordUrl.replace("/0/", `/${value}/`), "_blank", "noopener");
}

// Events

/** True if the key was the picker's. */
function handleKey(input, { key, altKey, shiftKey }) {
  const isOpen = list.isOpenFor(input);
  const hasChoice = isUnpicked(input) || (isOpen && list.selected());
  if (key === "ArrowDown" && altKey && input.parentElement.querySelector(".picker-tree").offsetParent) openTree(input);
  else if (altKey || shiftKey) return false;
  else if (key === "F2") openRecord(input);
  else if (key === "ArrowDown" && !isOpen) {
    const isAwaited = search?.input === input && !search.shown && !search.failed;
    if (!isAwaited) begin(input, isUnpicked(input) ? input.value.trim() : "");
    search.steered = isAwaited;
  } else if ((key === "ArrowDown" || key === "ArrowUp") && isOpen) {
    search.steered = true;
    list.step(key === "ArrowDown" ? 1 : -1);
  } else if ((key === "ArrowRight" || key === "ArrowLeft") && isOpen && input.selectionStart === input.value.length) {
    return list.stepAside(key === "ArrowRight" ? 1 : -1) && (search.steered = true);
  } else if (key === "Escape" && isOpen) end();
  else if ((key === "Enter" || key === "Tab") && hasChoice) {
    if (!pending.has(input)) takeSuggestion(input, key === "Enter");
    return key === "Enter";
  } else return false;
  return true;
}

const onField = (name, handler) =>
  document.addEventListener(name, (event) => event.target.matches?.(".picker [role=combobox]") && handler(event.target, event), true);

onField("keydown", (input, event) => {
  if (event.isComposing || event.ctrlKey || event.metaKey || !handleKey(input, event)) return;
  event.preventDefault();
  event.stopPropagation();
});
onField("input", (input) => {
  const text = input.value.trim();
  forget(input);
  const wasPicked = hiddenOf(input).value && !isUnpicked(input);
  complain(input, "");
  store(input, text && UNPICKED + text, null);
  if (wasPicked || !text) hiddenOf(input).dispatchEvent(new Event("change", { bubbles: true }));
  begin(input, text, TYPING_PAUSE);
});
onField("focusin", (input) => {
  if (input.readOnly || pending.has(input)) return;
  if (!hiddenOf(input).value || isUnpicked(input)) begin(input, input.value.trim());
});
onField("focusout", (input) => {
  if (search?.input === input) end();
  if (isUnpicked(input) && !pending.has(input) && document.hasFocus()) complain(input, texts.unpicked);
});

document.addEventListener("mousedown", (event) => list.contains(event.target) && event.preventDefault());
document.addEventListener("click", (event) => {
  const { target } = event;
  const input = fieldAt(target);
  if (input && list.optionAt(target)) take(input, list.optionAt(target));
  else if (target.closest(".picker-tree")) openTree(input);
  else if (target.closest(".picker-open")) openRecord(input);
});

/** Hold a form back until its picks are made, and for good if text would be lost. */
function holdBack(event, form, resume) {
  if (form.matches("[data-draft]")) return; // its save protocol waits for `settled` itself
  if (!fieldsOf(form).some((input) => pending.has(input) || isUnpicked(input))) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (form.hasAttribute("data-awaits-picks")) return;
  form.toggleAttribute("data-awaits-picks", true);
  settled(form).then((isComplete) => {
    form.toggleAttribute("data-awaits-picks", false);
    if (isComplete) setTimeout(resume);
  });
}

addEventListener("submit", (event) => holdBack(event, event.target, () => event.target.requestSubmit(event.submitter)), true);
addEventListener("htmx:confirm", (event) => {
  const { elt, verb, issueRequest } = event.detail;
  if (elt.matches("form") && verb !== "get") holdBack(event, elt, issueRequest);
}, true);
