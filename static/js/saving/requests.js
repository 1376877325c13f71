// A repeated request acts once: each POST carries a key, and the server answers a known key with its first answer.
import { leavesDoubt, request } from "../request.js";
import { clearFailures, fireTriggers, make, reportFailure, showBusy } from "../site.js";

const KEY_FIELD = "request_key";
const unanswered = new Map();
const keysInDoubt = new WeakMap(); // for a dialog's form, the key of its request that got no answer

export function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(12))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The key for a request, which stays the same for an equal one until `answered(status)` leaves no doubt. */
export function keyFor(url, body, keyInDoubt) {
  const wording = `${url} ${new URLSearchParams(body)}`;
  const key = keyInDoubt ?? unanswered.get(wording) ?? newKey();
  unanswered.set(wording, key);
  return { key, answered: (status) => leavesDoubt(status) || release(key) };
}

function release(key) {
  for (const [wording, itsKey] of unanswered) if (itsKey === key) unanswered.delete(wording);
}

/** Send a write that has no form, and tell the user how it went. A refusal in JSON is left to the caller. */
export async function post(url, body, key) {
  const done = showBusy();
  const reply = await request(url, { body, key, headers: { "HX-Request": "true" } });
  done();
  if (reply.ok) {
    clearFailures();
    fireTriggers(reply.headers.get("HX-Trigger"));
  } else if (!reply.json) {
    reportFailure(reply);
  }
  return reply;
}

// A dialog is one step, even if it is corrected before the second try. The server then says that the first got through.
document.addEventListener("htmx:beforeSend", ({ detail: { xhr, elt, requestConfig } }) => {
  if (requestConfig.verb === "get") return;
  const form = elt.closest("dialog form");
  const { key, answered } = keyFor(requestConfig.path, requestConfig.formData, keysInDoubt.get(form));
  xhr.setRequestHeader("Idempotency-Key", key);
  xhr.addEventListener("readystatechange", () => {
    if (xhr.readyState !== XMLHttpRequest.DONE) return;
    answered(xhr.status);
    if (form) keysInDoubt.set(form, leavesDoubt(xhr.status) ? key : null);
  });
});

// A form that loads a page. Its key goes with it into a second click and into a reload of the answer.
window.addEventListener("submit", ({ target: form, submitter, defaultPrevented }) => {
  if (defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
  form.querySelector(`[name=${KEY_FIELD}]`)?.remove();
  const fields = new FormData(form, submitter);
  fields.delete("csrfmiddlewaretoken");
  const named = [...fields].map(([name, value]) => [
    name,
    value instanceof File ? `${value.name} ${value.size}` : value,
  ]);
  const { key } = keyFor(submitter?.getAttribute("formaction") ?? form.getAttribute("action"), named);
  form.append(make("input", { type: "hidden", name: KEY_FIELD, value: key }));
});
