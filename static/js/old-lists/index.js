// The workbench for old finding aids. Each button has a key, which works while the list has the focus.
import { onKeys } from "../keys.js";
import { bench, current, facts, goTo, goToPage, pane } from "./lines.js";
import { correct, say, takeBack, unsent } from "./sending.js";
import { chooseNothing, chooseToEdge, chosenWords, stepByWord } from "./words.js";

const LEAP = 15;
const byId = (id) => document.getElementById(id);

function correctHere(kind, more) {
  correct({ kind, line: current, to_all_alike: byId("to-all-alike").checked, ...more });
}

function mark(field) {
  if (chosenWords()) correctHere("mark", { field, ...chosenWords() });
  else say(bench.dataset.noWords);
}

function goToDoubt(isForward) {
  const doubts = facts().doubts.split(" ").filter(Boolean).map(Number);
  if (!doubts.length) return say(bench.dataset.noDoubts);
  const next = isForward ? doubts.find((line) => line > current) : doubts.findLast((line) => line < current);
  goTo(next ?? doubts.at(isForward ? 0 : -1), "center");
}

const steps = {
  split: () => correctHere("split", { start: chosenWords()?.start ?? 0 }),
  join: () => correctHere("join"),
  indent: () => correctHere("indent"),
  outdent: () => correctHere("outdent"),
  confirm: () => correctHere("confirm", { to_all_alike: false }), // alike lines may have quite other doubts
  "take-back": takeBack,
  "next-doubt": () => goToDoubt(true),
  "previous-doubt": () => goToDoubt(false),
};

function press({ dataset: { role, field, step } }) {
  if (role) correctHere("role", { role });
  else if (field) mark(field);
  else steps[step]();
}

/** A key that is held down corrects once. */
const once = (step) => (_pane, event) => event.repeat || step();
const buttons = [...bench.querySelectorAll("button[data-key]")];

onKeys("#bench-lines", {
  ...Object.fromEntries(buttons.map((button) => [button.dataset.key, once(() => press(button))])),
  ArrowDown: () => goTo(current + 1),
  ArrowUp: () => goTo(current - 1),
  PageDown: () => goTo(current + LEAP),
  PageUp: () => goTo(current - LEAP),
  "Ctrl?+Home": () => goTo(0),
  "Ctrl?+End": () => goTo(Number(facts().count)),
  "Shift?+ArrowRight": (_pane, { shiftKey }) => stepByWord(true, shiftKey),
  "Shift?+ArrowLeft": (_pane, { shiftKey }) => stepByWord(false, shiftKey),
  "Shift+End": () => chooseToEdge(true),
  "Shift+Home": () => chooseToEdge(false),
  Escape: chooseNothing,
  Enter: once(steps.split),
  Backspace: once(steps.join),
  Plus: once(steps.indent),
  "-": once(steps.outdent),
  J: once(steps.confirm),
  N: steps["next-doubt"],
  "Shift+N": steps["previous-doubt"],
  H: once(() => byId(byId("only-here").checked ? "to-all-alike" : "only-here").click()),
  "Ctrl+Z": once(takeBack),
});

bench.addEventListener("click", ({ target, detail }) => {
  const button = target.closest("button:is([data-key], [data-step])");
  if (button) press(button);
  // After a click with the mouse the keys go on working. Whoever came by Tab stays where they are.
  if (detail && (button || target.closest("[role=radiogroup]"))) setTimeout(() => pane.focus({ preventScroll: true }));
});

byId("bench-page").addEventListener("submit", (event) => {
  event.preventDefault();
  goToPage(byId("page-number").value);
  pane.focus({ preventScroll: true });
});

byId("bench-preview").addEventListener("submit", (event) => {
  if (!unsent()) return;
  event.preventDefault();
  unsent().then(() => event.target.requestSubmit());
});

pane.focus({ preventScroll: true });
