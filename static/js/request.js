// How a script asks the server, unless htmx does it.
import { csrfHeaders, reportFailure } from "./site.js";

const PATIENCE = 30_000;
const LONGEST_KEPT_ALIVE = 30_000; // browsers let only small requests outlive their page
const lookUps = new WeakMap();

/** Whether a write may have been made unseen. After an expired login, an earlier attempt may have got through. */
export const leavesDoubt = (status) => status === 0 || status === 401 || status >= 500;

/**
 * A POST if there is a `body`; `key` makes a repeated write act once. Reports an expired login, and never throws:
 * without an answer the status is 0. In the reply, `message` is a refusal in plain text.
 */
export async function request(url, { query, body, key, headers, signal, outlivesPage = Boolean(key) } = {}) {
  const address = new URL(url, location);
  for (const pair of new URLSearchParams(query)) address.searchParams.append(...pair);
  try {
    const response = await fetch(address, {
      method: body ? "POST" : "GET",
      body,
      // The token also tells the server that a script asks, which has no use for a login page.
      headers: { ...csrfHeaders(), ...(key && { "Idempotency-Key": key }), ...headers },
      keepalive: outlivesPage && body instanceof URLSearchParams && String(body).length < LONGEST_KEPT_ALIVE,
      signal: signal ? AbortSignal.any([AbortSignal.timeout(PATIENCE), signal]) : AbortSignal.timeout(PATIENCE),
    });
    if (response.status === 401) reportFailure(response);
    return replyOf(response, await response.text());
  } catch {
    return replyOf(Response.error(), "");
  }
}

function replyOf({ ok, status, headers }, text) {
  const is = (type) => headers.get("Content-Type")?.startsWith(type);
  const json = is("application/json") ? JSON.parse(text) : null;
  const [html, message] = is("text/plain") ? ["", text] : [text, ""];
  return { ok, status, headers, json, html, message, trash: headers.get("Konvolut-Trash") };
}

/** Call `lookUp(signal)` after a pause. The next call for this field aborts the signal, so no stale answer is `ok`. */
export function afterTyping(field, pause, lookUp) {
  stopLookUp(field);
  const controller = new AbortController();
  lookUps.set(field, controller);
  setTimeout(() => controller.signal.aborted || lookUp(controller.signal), pause);
}

export const stopLookUp = (field) => lookUps.get(field)?.abort();
