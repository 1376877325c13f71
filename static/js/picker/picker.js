// The authority picker. Everything is delegated, so fields that are cloned or swapped in work at once.

import { onKeys, PASS } from "../keys.js";
import { request } from "../request.js";
import { keyFor } from "../saving/requests.js";
import { announce, make, reportFailure } from "../site.js";
import * as list from "./combobox.js";

const { texts } = list;
const FIELD = ".picker [role=combobox]";
const UNPICKED = "?";
const [GND_PAUSE, GND_IS_SLOW] = [350, 2500];

const pending = new Map(); // for each field, the pick that the server has yet to confirm

const hiddenOf = (input) => input.parentElement.querySelector("input[type=hidden]");
const kindsOf = (input) => input.parentElement.dataset.kinds;
const isUnpicked = (input) => hiddenOf(input).value.startsWith(UNPICKED);
const isPicked = (input) => hiddenOf(input).value && !isUnpicked(input);
const closest = (options) => options.find((option) => option.close);
const announceChange = (input) => hiddenOf(input).dispatchEvent(new Event("change", { bubbles: true }));

/** Resolves once the form's picks are made: to true, or to false if a field holds text that is linked to nothing. */
export async function settled(form) {
  const focused = fieldsOf(form).find((input) => input === document.activeElement);
  if (focused && isUnpicked(focused) && !pending.has(focused)) takeSuggestion(focused, false);
  const picks = () => fieldsOf(form).flatMap((input) => pending.get(input)?.done ?? []);
  while (picks().length) await Promise.all(picks());
  const unpicked = fieldsOf(form).filter(isUnpicked);
  for (const input of unpicked) if (!input.parentElement.querySelector(".error")) complain(input, texts.unpicked);
  unpicked[0]?.focus();
  if (unpicked.length) announce(texts.unpicked);
  return !unpicked.length;
}

const fieldsOf = (form) => [...form.querySelectorAll(`${FIELD}:enabled`)];

function store(input, value, record) {
  const hidden = hiddenOf(input);
  hidden.value = value;
  Object.assign(hidden.dataset, { name: record?.name ?? "", kind: record?.kind ?? "", gnd: record?.gnd ?? "" });
}

function complain(input, message) {
  input.parentElement.querySelector(".error")?.remove();
  input.removeAttribute("aria-errormessage");
  if (!message) return input.removeAttribute("aria-invalid");
  const id = `${input.id || hiddenOf(input).name}-unpicked`;
  input.parentElement.append(make("p", { id, className: "error", role: "alert" }, message));
  input.setAttribute("aria-invalid", "true");
  input.setAttribute("aria-errormessage", id);
  list.place();
}

// Searching

const source = {
  pause: 40,
  urlOf: () => texts.localUrl,
  queryOf: (input) => ({
    q: isPicked(input) ? "" : input.value.trim(),
    kinds: kindsOf(input),
    ...(input.form?.dataset.namesAbove && { first: input.form.dataset.namesAbove }),
  }),
  show,
  typed,
  choose: take,
  isChoosing: (input) => pending.has(input),
};

function typed(input) {
  const text = input.value.trim();
  const wasPicked = isPicked(input);
  forget(input);
  complain(input, "");
  store(input, text && UNPICKED + text, null);
  if (wasPicked || !text) announceChange(input);
}

function askGnd(search) {
  search.gnd ??= search.ask(texts.gndUrl).then((json) => json ?? { options: [], notice: texts.failed });
  return search.gnd;
}

function add(label, options, className) {
  for (const option of options) {
    const { pk, term, gnd, kind, recent, asksAuthor, turned } = option;
    option.id = String([pk, term, gnd, kind, asksAuthor, turned]);
    option.mark = [recent && texts.recent, gnd && `GND ${gnd}`].filter(Boolean).join(" · ");
  }
  list.add(label, options, className);
}

/** Whether a known name may be meant, and the user has to say which. */
const needsChoice = (reply) => !closest(reply.options) && reply.options.some((option) => option.fit);

async function show(search, reply) {
  const { similar = [] } = reply;
  list.keepRoom(reply.askGnd);
  add(texts.local, reply.options);
  add(texts.similar, similar);
  add(texts.add, reply.new, "picker-new");
  list.preselect(closest([...reply.options, ...reply.new]));
  if (!search.query.q) return list.say(reply.options.length ? "" : texts.hint);
  const advice = needsChoice(reply) ? texts.choose : "";
  const known = [...reply.options, ...similar];
  announce(`${texts.count.replace("{count}", known.length)} ${advice}`);
  if (!reply.askGnd) return list.say(known.length || reply.new.length ? advice : texts.noHits);

  const say = (message) => list.say(`${advice} ${message}`.trim());
  say(texts.searching);
  await list.pause(GND_PAUSE);
  if (!search.isWanted) return;
  const timer = setTimeout(() => search.isWanted && say(texts.slow), GND_IS_SLOW);
  const { options, notice } = await askGnd(search);
  clearTimeout(timer);
  if (!search.isWanted) return;
  const further = options.filter(({ gnd }) => !known.some((option) => option.gnd === gnd));
  add(texts.gnd, further);
  say(notice || (further.length ? "" : options.length ? texts.nothingFurther : texts.nothing));
  const isOpenChoice = !search.isSteered && !advice && !closest(reply.options);
  if (isOpenChoice && closest(further)) list.preselect(closest(further));
  announce(notice || `${texts.gnd}: ${further.length}`);
}

// Picking

/** Take what is selected, or what will be once the server answers. Only a deliberate key adds a new record. */
function takeSuggestion(input, mayAdd) {
  const last = list.search;
  const isOutdated = last?.input !== input || last.hasFailed || last.query.q !== source.queryOf(input).q;
  if (isOutdated) list.begin(source, input);
  const { search } = list;
  const option = list.selectedIn(input);
  if (option) return (!option.isNew || mayAdd || search.isSteered) && take(input, option);
  return track(input, async (isUnchanged) => {
    const reply = await search.answer;
    const isNumber = reply?.askGnd && !reply.new.length && !reply.options.length;
    const offered = isNumber ? await askGnd(search) : reply;
    // An arrow key that came before the list asked for another than the first, and nobody knows which.
    const best = offered && !search.isSteered && closest([...offered.options, ...(mayAdd ? reply.new : [])]);
    if (!isUnchanged()) return;
    if (best) await confirmPick(input, best, isUnchanged);
    else if (document.activeElement === input) setTimeout(() => search.show());
    else complain(input, offered?.notice || (reply && needsChoice(reply) ? texts.unchosen : texts.unpicked));
  });
}

function take(input, option) {
  if (option.asksAuthor) return askAuthor(input, option);
  return track(input, (isUnchanged) => confirmPick(input, option, isUnchanged));
}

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

function choiceOf(input, { pk, term, gnd, kind, name, isNamesake, author, turned }) {
  if (pk || term || gnd) return pk ? { pk } : term ? { term } : { gnd };
  // The list may still be that of an earlier text.
  const text = input.value.trim();
  const namesake = isNamesake && name === text && { namesake: "yes" };
  return { kind, name: turned ?? text, ...namesake, ...(author && { author }) };
}

const institutionOf = (input) =>
  input.closest("[data-institution]")?.dataset.institution ?? input.form?.institution?.value ?? "";

async function sendPick(input, option) {
  const institution = institutionOf(input);
  const body = new URLSearchParams({ kinds: kindsOf(input), institution, ...choiceOf(input, option) });
  const { key, answered } = keyFor(texts.pickUrl, body);
  const reply = await request(texts.pickUrl, { body, key });
  answered(reply.status);
  return reply;
}

async function confirmPick(input, option, isUnchanged) {
  const sent = sendPick(input, option);
  list.end(input);
  // For a record that is known already, the server only has to remember the pick.
  const record = option.pk && option.heading ? option : (await sent).json;
  if (!isUnchanged()) return;
  if (!record) {
    complain(input, texts.unpicked);
    return reportFailure(await sent);
  }
  if (record.error) return complain(input, record.error);
  input.value = record.heading;
  complain(input, "");
  store(input, record.pk, record);
  announceChange(input);
  announce(texts.picked.replace("{name}", () => record.heading));
}

/** A dialog of the picker's own, since the field may stand in another. */
function dialogFor(input, selector) {
  input.focus();
  list.end(input);
  const dialog = document.importNode(document.getElementById("picker-texts").content.querySelector(selector), true);
  dialog.addEventListener("close", () => dialog.remove());
  return dialog;
}

function askAuthor(input, option) {
  const dialog = dialogFor(input, "[data-new-work]");
  dialog.dataset.institution = institutionOf(input);
  dialog.querySelector("[data-title]").textContent = input.value.trim();
  dialog.addEventListener("submit", ({ target }) => {
    take(input, { ...option, asksAuthor: false, author: target.elements.author.value });
  });
  document.body.append(dialog);
  dialog.showModal();
  complain(input, "");
}

function openTree(input) {
  const dialog = dialogFor(input, "dialog");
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
  if (isPicked(input)) open(texts.recordUrl.replace("/0/", `/${hiddenOf(input).value}/`), "_blank", "noopener");
}

// Events

/** Tab, and in a row of a description also Enter, then go on to the next field. */
function pickByKey(input, { key }) {
  if (!isUnpicked(input) && !list.selectedIn(input)) return PASS;
  const asksAuthor = list.selectedIn(input)?.asksAuthor;
  if (!pending.has(input)) takeSuggestion(input, key === "Enter");
  if (asksAuthor) return;
  if (key === "Tab" || input.closest(".statement")) return PASS;
}

onKeys(FIELD, {
  Enter: pickByKey,
  Tab: pickByKey,
  F2: openRecord,
  "Alt+ArrowDown": (input) => (input.parentElement.querySelector(".picker-tree").offsetParent ? openTree(input) : PASS),
});
list.combobox(FIELD, source);

const isIdle = (node) => node.matches?.(FIELD) && !pending.has(node);

document.addEventListener("focusin", ({ target }) => {
  if (isIdle(target) && !target.readOnly && !isPicked(target)) list.begin(source, target);
});
document.addEventListener("focusout", ({ target }) => {
  if (isIdle(target) && isUnpicked(target) && document.hasFocus()) complain(target, texts.unpicked);
});
document.addEventListener("click", ({ target }) => {
  const input = target.closest(".picker")?.querySelector("[role=combobox]");
  if (target.closest(".picker-tree")) openTree(input);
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

function beforeSubmit(event) {
  holdBack(event, event.target, () => event.target.requestSubmit(event.submitter));
}

function beforeHtmxRequest(event) {
  const { elt, verb, issueRequest } = event.detail;
  if (elt.matches("form") && verb !== "get") holdBack(event, elt, issueRequest);
}

addEventListener("submit", beforeSubmit, true);
addEventListener("htmx:confirm", beforeHtmxRequest, true);
