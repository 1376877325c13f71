// Sends the moves that keys and drags ask for, by the save protocol (see ../saving/form.js).
//
// A move that got no answer may have been made. Asking for the same move next repeats its key, so it is made once.
// Moves that were asked for before the failure showed build on an unknown state, and are not sent.

import { leavesDoubt } from "../request.js";
import { newKey, post } from "../saving/requests.js";
import { fireTriggers } from "../site.js";
import { inTurn } from "./loading.js";
import { pane, shownUnit } from "./rows.js";

let unanswered = null;
let [waiting, failures] = [0, 0];

/** Resolves to whether the server has made the move. */
export function send(action, values) {
  const failuresBefore = failures;
  waiting += 1;
  return inTurn(() => failures === failuresBefore && sendNow(action, values)).finally(() => (waiting -= 1));
}

async function sendNow(action, values) {
  const move = JSON.stringify([action, values]);
  const request = unanswered?.move === move ? unanswered : { move, key: newKey(), current: shownUnit() ?? "" };
  const body = new URLSearchParams({ ...values, current: request.current });
  const { ok, status, headers } = await post(pane.dataset[`${action}Url`], body, request.key);
  unanswered = leavesDoubt(status) ? request : null;
  if (unanswered) failures += 1;
  if (!ok) return false;
  // The unit on show has gone to another collection, which needs its own page.
  const page = headers.get("HX-Redirect");
  if (page && request.current === shownUnit()) setTimeout(() => location.assign(page));
  else if (page) fireTriggers(JSON.stringify({ "tree-changed": {} }));
  return true;
}

addEventListener("beforeunload", (event) => waiting > 0 && event.preventDefault());
