// The chosen words of the current line. They are kept as offsets, and so outlast a new drawing of the line.
import { announce } from "../site.js";
import { current, goTo, lineAt, pane } from "./lines.js";

let choice = null;

const wordsOf = (line) => [...(line?.querySelectorAll("[data-start]") ?? [])];
const edgesOf = ({ dataset }) => ({ start: Number(dataset.start), end: Number(dataset.end) });

/** `{ start, end }`, or null. */
export function chosenWords() {
  if (choice?.line !== current) return null;
  const { from, to } = choice;
  return { start: Math.min(from.start, to.start), end: Math.max(from.end, to.end) };
}

function choose(from, to = from) {
  choice = from && { line: current, from, to };
  announce(draw().join(" "));
}

function draw() {
  for (const word of pane.querySelectorAll(".is-chosen")) word.classList.remove("is-chosen");
  const chosen = chosenWords();
  if (!chosen) choice = null;
  const isChosen = ({ start, end }) => chosen && start < chosen.end && end > chosen.start;
  const words = wordsOf(lineAt(current)).filter((word) => isChosen(edgesOf(word)));
  for (const word of words) word.classList.add("is-chosen");
  return words.map((word) => word.textContent);
}

export function stepByWord(isForward, isExtending) {
  const words = wordsOf(lineAt(current)).map(edgesOf);
  if (!chosenWords()) return choose(words.at(isForward ? 0 : -1));
  const { from, to } = choice;
  const next = isForward ? words.find(({ start }) => start >= to.end) : words.findLast(({ end }) => end <= to.start);
  choose(isExtending ? from : (next ?? to), next ?? to);
}

/** From the chosen word, or else from the other end of the line. */
export function chooseToEdge(isForward) {
  const words = wordsOf(lineAt(current)).map(edgesOf);
  choose(chosenWords() ? choice.from : words.at(isForward ? 0 : -1), words.at(isForward ? -1 : 0));
}

export const chooseNothing = () => choose(null);

pane.addEventListener("bench:drawn", draw);

// The mouse chooses whole words too: by a click, by a click with Shift, or by dragging.
pane.addEventListener("mousedown", (event) => {
  const { target, shiftKey, button } = event;
  const line = target.closest(".bench-line") ?? target.closest(".bench-block")?.querySelector(".bench-line");
  if (!line || button !== 0) return;
  event.preventDefault();
  pane.focus({ preventScroll: true });
  goTo(Number(line.dataset.number), null);
  const word = target.closest("[data-start]");
  if (!word) return chooseNothing();
  choose(shiftKey && chosenWords() ? choice.from : edgesOf(word), edgesOf(word));
});
pane.addEventListener("mouseover", ({ target, buttons }) => {
  const word = target.closest("[aria-current] [data-start]");
  if (word && buttons === 1 && chosenWords()) choose(choice.from, edgesOf(word));
});
