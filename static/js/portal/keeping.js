// Changes the visitor's list without leaving the page. The list is one cookie, so one request goes at a time.
import { request } from "../request.js";
import { toast } from "../site.js";

const tally = document.querySelector(".tally");
/** For each form that awaits an answer: whether its unit is wanted on the list, and whether it was on it before. */
const waiting = new Map();
const listLink = tally.closest("a");
let isSending = false;

function show(form, isListed) {
  const hadFocus = form.contains(document.activeElement);
  form.elements.merken.hidden = isListed;
  form.elements.entfernen.hidden = !isListed;
  if (hadFocus) form.querySelector("button:not([hidden])").focus();
}

function send(wishes) {
  const pairs = wishes.map(([form, { wanted }]) => [wanted ? "merken" : "entfernen", form.elements.merken.value]);
  return request(wishes[0][0].action, { body: new URLSearchParams(pairs), outlivesPage: true });
}

async function sendWaiting() {
  isSending = true;
  let hasFailed = false;
  let hasWarned = false;
  while (waiting.size) {
    const wishes = [...waiting];
    const { json } = await send(wishes);
    for (const [form, wish] of wishes) {
      const isListed = json ? json.listed.includes(form.elements.merken.value) : wish.was;
      const latest = waiting.get(form);
      latest.was = isListed;
      if (latest !== wish) continue;
      waiting.delete(form);
      form.ariaBusy = null;
      show(form, isListed);
    }
    if (json) tally.textContent = json.listed.length || "";
    if (!json || json.refusal) toast(json?.refusal ?? tally.dataset.failed, "warning");
    hasFailed ||= !json;
    hasWarned ||= !json || Boolean(json.refusal);
  }
  isSending = false;
  const isListAwaited = listLink.ariaBusy;
  listLink.ariaBusy = null;
  if (isListAwaited && !hasWarned) location.assign(listLink.href);
  else if (!hasFailed && document.querySelector("[data-order]")) location.reload();
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  // Without cookies the server's own page says what is wrong.
  if (!form.matches(".keep") || !document.cookie.includes("csrftoken=")) return;
  event.preventDefault();
  const isShownAsListed = form.elements.merken.hidden;
  waiting.set(form, { wanted: !isShownAsListed, was: waiting.get(form)?.was ?? isShownAsListed });
  form.ariaBusy = "true";
  show(form, !isShownAsListed);
  if (!isSending) sendWaiting();
});

// The list would open without the units that are still on their way.
listLink.addEventListener("click", (event) => {
  if (!isSending || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  listLink.ariaBusy = "true";
});

addEventListener("pagehide", () => waiting.size && send([...waiting]));
