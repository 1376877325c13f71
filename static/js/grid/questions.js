// Asks what the names mean that the server would not take unasked. It never takes the focus from someone who types.

import { onKeys, PASS } from "../keys.js";
import { announce, make } from "../site.js";
import { grid } from "./cells.js";

const form = document.getElementById("questions");
const list = form.querySelector(".question-list");
const texts = form.dataset;
const fieldsets = new Map();
let count = 0;

function fieldsetFor({ entry, known, new: kinds }) {
  const name = `question-${(count += 1)}`;
  const choice = (value, checked, ...words) =>
    make("label", { className: "check" }, make("input", { type: "radio", name, value, checked }), make("span", {}, ...words));
  const records = known.map(({ answer, close, heading, detail, gnd, isLinkedHere }) => {
    const details = [isLinkedHere && texts.here, gnd && `GND ${gnd}`, detail].filter(Boolean).join(" · ");
    return choice(answer, close, heading, " ", make("small", { className: "muted" }, details));
  });
  const fresh = kinds.map(({ answer, heading }) => choice(answer, false, texts.new.replace("{kind}", heading)));
  return make("fieldset", {}, make("legend", {}, texts.legend.replace("{name}", () => entry)), ...records, ...fresh);
}

export const backToGrid = () => grid.querySelector('tbody [tabindex="0"]').focus();

/** Those that are on show already stay as they are, with what was chosen in them. */
export function showQuestions(questions) {
  const hadFocus = form.contains(document.activeElement);
  for (const [question, fieldset] of fieldsets) {
    if (questions.includes(question)) continue;
    fieldset.remove();
    fieldsets.delete(question);
  }
  for (const question of questions.filter((question) => !fieldsets.has(question))) {
    fieldsets.set(question, list.appendChild(fieldsetFor(question)));
  }
  if (form.hidden && questions.length) announce(form.querySelector("strong").textContent);
  form.hidden = !questions.length;
  if (hadFocus && (form.hidden || !form.contains(document.activeElement))) backToGrid();
}

export const answerTo = (question) => fieldsets.get(question)?.querySelector(":checked")?.value;

function switchFocus() {
  if (form.hidden) return PASS;
  if (form.contains(document.activeElement)) backToGrid();
  else (list.firstElementChild.querySelector(":checked") ?? form.querySelector("input") ?? form.elements[0]).focus();
}

onKeys("body", { F4: switchFocus });
