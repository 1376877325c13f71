// The queue of proposals by keyboard. After a decision the focus is on the proposal that has taken its place.
import { onKeys, PASS } from "../keys.js";
import { toast } from "../site.js";

const PLACE = "review-place";
const DECIDED_AT = "review-decided-at";
const SHORTEST_LOOK_MS = 600;
const form = document.getElementById("proposals");
const all = () => [...form.querySelectorAll(".proposal")];
const ticks = () => [...form.querySelectorAll("[name=proposal]")];

function step(proposal, by) {
  all()[all().indexOf(proposal) + by]?.focus();
}

/** A key decides on those that are ticked, or else on the one in focus. Holding it down decides nothing more. */
function press(proposal, event, key) {
  const scope = key !== "K" && ticks().some(({ checked }) => checked) ? form.querySelector(".review-bar") : proposal;
  const button = scope.querySelector(`[data-key="${key}"]`);
  if (!button && key === "A" && scope.querySelector("[name=overrule]")) return toast(form.dataset.needsALook, "info");
  if (!button) return PASS;
  if (!event.repeat) button.click();
}

/** The list is drawn anew so fast that the second half of a double click would decide on the next proposal. */
function refuseDoublePress(event) {
  const since = Date.now() - Number(sessionStorage.getItem(DECIDED_AT));
  if (since >= 0 && since < SHORTEST_LOOK_MS) event.preventDefault();
  else sessionStorage.setItem(DECIDED_AT, Date.now());
}

function showTicks() {
  const count = ticks().filter(({ checked }) => checked).length;
  for (const button of form.querySelectorAll("[data-for-ticked]")) button.disabled = !count;
  form.querySelector("[data-tick-all]").checked = count === ticks().length;
}

if (form) {
  onKeys(".proposal", {
    ArrowDown: (proposal) => step(proposal, 1),
    ArrowUp: (proposal) => step(proposal, -1),
    X: (proposal) => proposal.querySelector("[name=proposal]").click(),
    ...Object.fromEntries(["A", "K", "Z"].map((key) => [key, (proposal, event) => press(proposal, event, key)])),
  });
  // The arrows scroll a long list.
  onKeys(".new-order", { ArrowDown: (list) => list.scrollBy(0, 60), ArrowUp: (list) => list.scrollBy(0, -60) });
  form.addEventListener("change", ({ target }) => {
    if (target.matches("[data-tick-all]")) for (const tick of ticks()) tick.checked = target.checked;
    showTicks();
  });
  form.addEventListener("submit", refuseDoublePress);
  form.addEventListener("click", ({ target }) => {
    const proposal = target.closest("[data-key], button")?.closest(".proposal");
    if (proposal) sessionStorage.setItem(PLACE, all().indexOf(proposal));
  });
  // Enter in a tick box would press the form's first button.
  onKeys("#proposals [type=checkbox]", { Enter: (tick) => tick.click() });
  showTicks();
  (all()[Number(sessionStorage.getItem(PLACE))] ?? all().at(-1)).focus();
  sessionStorage.removeItem(PLACE);
}
