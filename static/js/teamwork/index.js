// States of work and comments. After a change only what shows them is drawn anew, so an open form stays as it is.
import { request } from "../request.js";
import { newKey, post } from "../saving/requests.js";
import { reportFailure } from "../site.js";

let queue = Promise.resolve();

/** One at a time, so that the last press counts and an older drawing never replaces a newer one. */
function inTurn(step) {
  queue = queue.then(step).catch((error) => console.error(error));
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-teamwork] [data-post]");
  if (!button) return;
  const { post: url, stage = "" } = button.dataset;
  // Each of these says how things are to be, so repeating one does no harm.
  inTurn(() => post(url, new URLSearchParams({ stage }), newKey()));
});

document.addEventListener("teamwork-changed", () => inTurn(redraw));

async function redraw() {
  const pane = document.querySelector("[data-teamwork]");
  if (!pane) return;
  const reply = await request(pane.dataset.teamwork);
  if (!reply.ok) return reportFailure(reply);
  const page = new DOMParser().parseFromString(reply.html, "text/html");
  for (const fresh of page.querySelectorAll("[data-teamwork], [data-recent-history]")) {
    const shown = document.getElementById(fresh.id);
    if (shown) replace(shown, fresh);
  }
}

function replace(shown, fresh) {
  const focused = shown.contains(document.activeElement) && document.activeElement;
  fresh.querySelector("details")?.toggleAttribute("open", Boolean(shown.querySelector("details[open]")));
  shown.replaceWith(fresh);
  htmx.process(fresh);
  if (!focused) return;
  fresh.tabIndex = -1;
  (document.getElementById(focused.id) ?? fresh).focus({ preventScroll: true });
}
