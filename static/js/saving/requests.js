// A repeated request acts once: each POST carries a key, and the server answers a known key with its first answer.
// Forms and htmx get their keys here. A script that posts with fetch() sends one in the header Idempotency-Key.

const KEY_FIELD = "request_key";
const PATIENCE = 30_000;
const unanswered = new Map();
const keysInDoubt = new WeakMap(); // for a dialog's form, the key of its request that got no answer

export function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(12))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Whether the server has had its say. A proxy that gave up, or a server that broke off, leaves the outcome open. */
export const isAnswer = (status) => status > 0 && status < 500;

/** The key for a request, which stays the same for an equal one until `answered(status)` is called with an answer. */
export function keyFor(url, body, keyInDoubt) {
  const request = `${url} ${new URLSearchParams(body)}`;
  const key = keyInDoubt ?? unanswered.get(request) ?? newKey();
  unanswered.set(request, key);
  return { key, answered: (status) => isAnswer(status) && release(key) };
}

function release(key) {
  for (const [request, itsKey] of unanswered) if (itsKey === key) unanswered.delete(request);
}

/** Never throws: without an answer the status is 0. A refusal in plain text is the `message`. */
export async function post(url, body, key, ownHeaders) {
  const sent = { ...ownHeaders, "HX-Request": "true", "Idempotency-Key": key };
  try {
    const response = await fetch(url, { method: "POST", body, headers: sent, signal: AbortSignal.timeout(PATIENCE) });
    const [text, { status, headers }] = [await response.text(), response];
    const is = (type) => headers.get("Content-Type")?.startsWith(type);
    return { status, headers, json: is("application/json") ? JSON.parse(text) : null, message: is("text/plain") ? text : "" };
  } catch {
    return { status: 0, headers: new Headers(), json: null, message: "" };
  }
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
    if (form) keysInDoubt.set(form, isAnswer(xhr.status) ? null : key);
  });
});

// A form that loads a page. Its key goes with it into a second click and into a reload of the answer.
window.addEventListener("submit", ({ target: form, submitter, defaultPrevented }) => {
  if (defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
  form.querySelector(`[name=${KEY_FIELD}]`)?.remove();
  const fields = new FormData(form, submitter);
  fields.delete("csrfmiddlewaretoken");
  const named = [...fields].map(([name, value]) => [name, value instanceof File ? `${value.name} ${value.size}` : value]);
  const { key } = keyFor(submitter?.getAttribute("formaction") ?? form.getAttribute("action"), named);
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: KEY_FIELD, value: key }));
});
