// The window of lines that is on the page, and the current line. Scrolling or stepping beyond it fetches another.
import { request } from "../request.js";
import { announce, make, reportFailure } from "../site.js";

export const bench = document.getElementById("bench");
export const pane = document.getElementById("bench-lines");
const MARGIN = 25; // lines between the middle of the window and that of the view, before the window moves
let [lastAsked, isLoading, isFollowing] = [0, false, false];

export const facts = () => document.getElementById("bench-window").dataset;
export const lineAt = (number) => document.getElementById(`line-${number}`);
export let current = Number(facts().line);

const numberOf = (line) => Number(line.dataset.number);
const topOf = (line) => line.getBoundingClientRect().top;

function linesInView() {
  const { top, bottom } = pane.getBoundingClientRect();
  return [...pane.querySelectorAll(".bench-line")].filter((line) => {
    const edges = line.getBoundingClientRect();
    return edges.bottom > top && edges.top < bottom;
  });
}

function middleInView() {
  const lines = linesInView();
  return lines.length ? numberOf(lines[lines.length >> 1]) : current;
}

/** `block` says where it is scrolled to; with null it stays where it is. */
export function goTo(number, block = "nearest") {
  current = Math.max(0, Math.min(number, Number(facts().count) - 1));
  const line = lineAt(current);
  isFollowing = !line;
  if (!line) return load({ zeile: current + 1 }).then(complain);
  showCurrent();
  if (block) line.scrollIntoView({ block });
  announce(line.textContent);
}

export async function goToPage(page) {
  const reply = await load({ seite: page });
  if (reply.ok) goTo(Number(facts().line), "start");
  complain(reply);
}

/** Draws what the server has now. */
export const redraw = () => load({ zeile: (isFollowing ? current : middleInView()) + 1 });

const complain = (reply) => reply.ok || reportFailure(reply);

async function load(query) {
  const asked = ++lastAsked;
  isLoading = true;
  const reply = await request(bench.dataset.linesUrl, { query });
  if (asked !== lastAsked) return reply;
  isLoading = false;
  if (reply.ok) swap(reply.html);
  return reply;
}

/** The line that the eye rests on stays where it is. */
function swap(html) {
  const inView = linesInView();
  const anchor = inView.includes(lineAt(current)) ? lineAt(current) : inView[0];
  const top = anchor && topOf(anchor);
  pane.replaceChildren(make("template", { innerHTML: html }).content);
  complete();
  const same = anchor && lineAt(numberOf(anchor));
  if (same) pane.scrollTop += topOf(same) - top;
  if (isFollowing) goTo(current, same ? "nearest" : "center");
}

function complete() {
  for (const piece of pane.querySelectorAll("[data-share]")) {
    piece.style.setProperty("--share", `${piece.dataset.share}%`);
  }
  document.getElementById("bench-counts").replaceChildren(pane.querySelector("template").content);
  showCurrent();
}

function showCurrent() {
  pane.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const line = lineAt(current);
  if (!line) return;
  line.setAttribute("aria-current", "true");
  document.getElementById("bench-trail").textContent = line.closest(".bench-block").dataset.trail;
  for (const button of bench.querySelectorAll("button[data-role]")) {
    button.setAttribute("aria-pressed", button.dataset.role === line.dataset.is);
  }
  pane.dispatchEvent(new Event("bench:drawn"));
  rememberSoon();
}

let remembering = 0;

/** For a reload and for Back. Browsers limit how often the address may change. */
function rememberSoon() {
  clearTimeout(remembering);
  remembering = setTimeout(remember, 150);
}

const remember = () => history.replaceState(history.state, "", `?zeile=${current + 1}`);

function followScrolling() {
  const [lines, field] = [linesInView(), document.getElementById("page-number")];
  if (!lines.length) return;
  const shown = lines.includes(lineAt(current)) ? lineAt(current) : lines[0];
  if (document.activeElement !== field) field.value = shown.dataset.page;
  const ahead = middleInView() - Number(facts().line);
  const hasMore = !lineAt(ahead < 0 ? 0 : Number(facts().count) - 1);
  if (!isLoading && hasMore && Math.abs(ahead) > MARGIN) redraw();
}

pane.addEventListener("scroll", followScrolling, { passive: true });
pane.addEventListener("bench:drawn", () => requestAnimationFrame(followScrolling));
// Another window may have corrected the list meanwhile.
addEventListener("focus", redraw);
addEventListener("pageshow", ({ persisted }) => persisted && redraw());

complete();
goTo(current, "center");
