// Sends corrections one by one, in their order. Until the server has one it is kept in the browser, and sent again.
import { leavesDoubt, request } from "../request.js";
import { newKey } from "../saving/requests.js";
import { clearFailures, reportFailure } from "../site.js";
import { bench, facts, goTo, redraw } from "./lines.js";

const RETRY_AFTER = 2000;
const texts = bench.dataset;
const PREFIX = `konvolut-correction:${document.getElementById("leaving-drafts").dataset.user}:${texts.list}:`;
const waiting = Object.keys(localStorage)
  .filter((name) => name.startsWith(PREFIX))
  .map((name) => JSON.parse(localStorage.getItem(name)))
  .sort((one, other) => one.at - other.at);
let sending = null;

export function say(text) {
  const hint = document.getElementById("bench-hint");
  hint.hidden = true;
  document.getElementById("bench-message").replaceChildren(text, hint);
}

export const correct = (correction) => add({ url: texts.correctUrl, fields: correction });

/** Which correction is the last is known only once those before this step have arrived. */
export const takeBack = () => add({ url: texts.takeBackUrl });

/** A promise while any is under way, and otherwise null. */
export const unsent = () => sending;

function add(step) {
  const at = Math.max(Date.now(), (waiting.at(-1)?.at ?? 0) + 1);
  waiting.push(keep({ ...step, at, key: newKey() }));
  sending ??= sendAll();
}

function keep(step) {
  try {
    localStorage.setItem(PREFIX + step.key, JSON.stringify(step));
  } catch {
    // Without room in the browser it is still sent for as long as the page is open.
  }
  return step;
}

async function sendAll() {
  while (waiting.length) {
    showState(texts.saving);
    await send(waiting[0]);
    localStorage.removeItem(PREFIX + waiting.shift().key);
  }
  showState(texts.saved);
  sending = null;
}

async function send(step) {
  if (!step.fields) {
    const { lastCorrection, lastCorrected } = facts();
    if (!lastCorrection) return say(texts.noCorrections);
    keep(Object.assign(step, { fields: { correction: lastCorrection } }));
    goTo(Number(lastCorrected));
  }
  const reply = await persistently(() => request(step.url, { body: new URLSearchParams(step.fields), key: step.key }));
  await persistently(redraw);
  if (reply.ok) clearFailures();
  else reportFailure(reply);
  say(reply.json?.message ?? "");
}

/** A fault of the server would come again, and hold up all that follows. */
async function persistently(ask) {
  for (;;) {
    const reply = await ask();
    if (!leavesDoubt(reply.status) || reply.status === 500) return reply;
    showState(texts.unsent, true);
    await new Promise((resolve) => setTimeout(resolve, RETRY_AFTER));
  }
}

function showState(text, isFailing = false) {
  const state = document.getElementById("bench-state");
  state.textContent = text;
  state.className = `small ${isFailing ? "text-danger" : "muted"}`;
}

if (waiting.length) sending = sendAll();
