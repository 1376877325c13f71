// The save protocol (see ../saving/form.js) for cells.
//
// - What is written in one go is a block, which is saved whole or not at all. Its cells stay marked until then.
// - One request is under way at a time. One that got no answer is repeated, with its key, before anything newer.
// - An answer settles only the edits that it was sent with.
// - A refused block waits for its correction, or for "Save again". Other blocks pass it.

import { leavesDoubt } from "../request.js";
import { newKey, post } from "../saving/requests.js";
import { make } from "../site.js";
import * as cells from "./cells.js";
import { answerTo, backToGrid, showQuestions } from "./questions.js";

const { grid, heads, columns, edits } = cells;
const notice = document.getElementById("unsaved");
const MOST_LISTED = 5;
let queue = Promise.resolve();
/** The request that has not had its answer: {key, body, block, sent, isStalled}. */
let unanswered = null;

const editsOf = (block) => [...edits].filter(([, edit]) => edit.block === block);
const blocks = () => [...new Set([...edits.values()].map((edit) => edit.block))];
const isHeld = (block) => editsOf(block).some(([, edit]) => edit.problem);
const isAsked = (block) => editsOf(block).some(([, edit]) => edit.isQuestion);

/** Typing edits the text of what the cell holds, which may be a copy that is still unsaved. */
export const type = (targets, text) => write(targets.map((cell) => [cell, { text }]));

/** Takes pairs of a cell and its new content, {text, copy}, and saves them together. */
export function write(changes) {
  const real = changes.filter(([cell, content]) => cells.isEditable(cell) && differs(cell, content));
  const corrected = real.map(([cell]) => edits.get(cell)).find((edit) => edit?.problem);
  const block = corrected?.block ?? { answers: [], questions: [] };
  for (const [cell, { text, copy }] of real) {
    // A copy from another column may be the very thing that was refused.
    const { problem, copy: former } = edits.get(cell) ?? {};
    const isInTheWay = problem && former?.column !== cells.columnOf(cell);
    cells.setEdit(cell, { text, copy: copy ?? (isInTheWay ? undefined : former), block });
  }
  if (real.length) saveInTurn();
}

function differs(cell, { text, copy }) {
  return text !== cells.valueOf(cell) || (copy && JSON.stringify(copy) !== JSON.stringify(cells.contentOf(cell).copy));
}

function saveInTurn() {
  showState();
  queue = queue.then(saveAll).catch((error) => console.error(error));
}

async function saveAll() {
  while ((unanswered ??= nextRequest())) {
    const request = unanswered;
    const reply = await post(grid.dataset.saveUrl, request.body, request.key);
    request.isStalled = leavesDoubt(reply.status);
    if (!request.isStalled) {
      unanswered = null;
      take(reply, request);
    }
    showState();
    if (request.isStalled) return;
  }
}

function nextRequest() {
  const block = blocks().find((block) => !isHeld(block));
  if (!block) return null;
  const sent = new Map(editsOf(block));
  const entries = [...sent].map(([cell, { text, copy }]) => {
    const { value, held } = cells.storedOf(cell);
    return [cell.parentElement.dataset.pk, cells.columnOf(cell), value, text, ...(copy ? [copy, held] : [])];
  });
  const body = new URLSearchParams(columns.map((key) => ["column", key]));
  body.set("edits", JSON.stringify(entries));
  body.set("shown", [...grid.tBodies[0].rows].map((row) => row.dataset.pk));
  if (block.answers.length) body.set("answers", JSON.stringify(block.answers));
  return { key: newKey(), body, block, sent };
}

function take({ json, message }, { block, sent }) {
  if (!json) {
    for (const cell of sent.keys()) refuse(cell, sent, { problem: message || notice.querySelector("strong").textContent });
  } else if (json.problems) {
    block.questions = json.questions;
    for (const { pk, column, message, isQuestion } of json.problems) {
      const index = columns.indexOf(column);
      const cell = cells.rowOf(pk).cells[index + 1];
      // Only someone who gets to read of a colleague's value may replace it by saving again.
      if (refuse(cell, sent, { problem: message, isQuestion }) && !isQuestion) cells.setStored(cell, json.rows[pk][index]);
    }
  } else {
    takeSaved(json, sent);
  }
}

/** False if the cell has been edited again since. */
function refuse(cell, sent, reason) {
  const isCurrent = edits.get(cell) === sent.get(cell);
  if (isCurrent) cells.setEdit(cell, { ...sent.get(cell), ...reason });
  return isCurrent;
}

function takeSaved({ rows, badges, newRecords }, sent) {
  cells.markAsNew(newRecords);
  for (const [pk, row] of Object.entries(rows)) {
    row.forEach((fresh, index) => {
      const cell = cells.rowOf(pk).cells[index + 1];
      // Another cell that is being edited keeps the value that its editor has seen, or a newer one would go unseen.
      if (sent.has(cell) || !(edits.has(cell) || cell.querySelector("textarea"))) cells.setStored(cell, fresh);
    });
  }
  for (const [cell, edit] of sent) if (edits.get(cell) === edit) cells.setEdit(cell, null);
  for (const [pk, html] of Object.entries(badges)) cells.rowOf(pk).querySelector(".grid-badges").innerHTML = html;
}

function showState() {
  const refused = [...edits].filter(([, { problem, isQuestion }]) => problem && !isQuestion);
  const placeOf = (cell) => `${cell.parentElement.dataset.label}, ${heads[cell.cellIndex].dataset.label}`;
  const lines = refused.slice(0, MOST_LISTED).map(([cell, { problem }]) => `${placeOf(cell)}: ${problem}`);
  if (unanswered?.isStalled) lines.unshift(grid.dataset.unanswered);
  const items = lines.map((line) => make("li", {}, line));
  const list = notice.querySelector("ul");
  if (list.textContent !== lines.join("")) list.replaceChildren(...items);
  if (!lines.length && notice.contains(document.activeElement)) backToGrid();
  notice.hidden = !lines.length;
  showQuestions(openQuestions());
}

/** A name that stands in several blocks is asked about once. */
function openQuestions() {
  const all = blocks().filter(isAsked).flatMap((block) => block.questions);
  return all.filter((one) => all.find(({ element, entry }) => element === one.element && entry === one.entry) === one);
}

function tryAgain(isMeant) {
  for (const [cell, edit] of edits) {
    if (edit.problem && isMeant(edit)) cells.setEdit(cell, { ...edit, problem: undefined, isQuestion: false });
  }
  saveInTurn();
}

function discard(isMeant) {
  for (const block of blocks().filter(isMeant)) for (const [cell] of editsOf(block)) cells.setEdit(cell, null);
  showState();
  backToGrid();
}

document.getElementById("save-again").addEventListener("click", () => tryAgain((edit) => !edit.isQuestion));
document.getElementById("discard-asked").addEventListener("click", () => discard(isAsked));
document.getElementById("discard").addEventListener("click", () => {
  if (!unanswered?.isStalled) return discard((block) => editsOf(block).some(([, edit]) => edit.problem && !edit.isQuestion));
  // Only the server knows whether it has saved.
  discard(() => true);
  location.reload();
});
document.getElementById("questions").addEventListener("submit", (event) => {
  event.preventDefault();
  const asked = blocks().filter(isAsked);
  const questions = openQuestions();
  const given = questions.map((question) => [question.element, question.entry, answerTo(question)]);
  // They go on as one block, so that a new record is made once for all of them.
  const block = { questions, answers: [...asked.flatMap(({ answers }) => answers), ...given.filter(([, , answer]) => answer)] };
  for (const [cell, edit] of asked.flatMap(editsOf)) cells.setEdit(cell, { ...edit, block });
  tryAgain((edit) => edit.isQuestion);
});
addEventListener("online", () => unanswered?.isStalled && saveInTurn());
addEventListener("beforeunload", (event) => (edits.size || grid.querySelector("textarea")) && event.preventDefault());
