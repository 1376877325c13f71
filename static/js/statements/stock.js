// A unit's form comes abridged: without blank rows, pick lists, buttons, and what is empty and folded away. Those lie
// in a stock that the browser keeps (core/elements/stock.py), and are put in here before another script sees the form.
// Nothing that is put in has a value, so a form sends the same description with or without its stock.
import { reportFailure } from "../site.js";

const loads = new Map();

export const isAbridged = (node) => node.matches("[data-abridged], :has([data-abridged])");

/** The row in an element's `[data-blank]`, under this key. */
export function blankRow(template, key) {
  const row = document.importNode(template.content.firstElementChild, true);
  for (const node of row.querySelectorAll("*")) {
    for (const name of node.getAttributeNames()) {
      const value = node.getAttribute(name);
      if (value.includes("newrow")) node.setAttribute(name, value.replaceAll("newrow", key));
    }
  }
  return row;
}

/** A stock from before a pick list was changed serves until the right one has come. */
export function completeForms(page = document) {
  for (const form of page.querySelectorAll("[data-stock]")) {
    const stocks = [...document.querySelectorAll("template[data-stock-of]")];
    const fitting = stocks.find((stock) => stock.dataset.stockOf === form.dataset.stock);
    if (!fitting) load(form.dataset.stock);
    if (stocks.length) completeForm(form, fitting ?? stocks.at(-1));
  }
}

/** Take a step that needs the whole element: at once, unless the stock has to be asked for again. */
export function onceComplete(element, step) {
  if (!element.matches("[data-abridged]")) return step();
  // A late step would move the focus in the middle of a word, perhaps from an internal row to a public one.
  let hasTyped = false;
  document.addEventListener("beforeinput", () => (hasTyped = true), { once: true, capture: true });
  load(element.closest("[data-stock]").dataset.stock).then(() => {
    if (!element.isConnected) return;
    if (hasTyped || element.matches("[data-abridged]")) reportFailure();
    else step();
  });
}

function load(src) {
  if (!loads.has(src)) {
    const script = Object.assign(document.createElement("script"), { src });
    const ended = new Promise((resolve) => {
      script.addEventListener("load", () => resolve(completeForms()));
      script.addEventListener("error", () => resolve(loads.delete(src)));
    });
    loads.set(src, ended.finally(script.remove.bind(script)));
    document.head.append(script);
  }
  return loads.get(src);
}

function completeForm(form, { content: stock, dataset: { stockOf } }) {
  for (const element of form.querySelectorAll(".element[data-abridged]")) {
    const model = stock.getElementById(element.id);
    if (model) completeElement(element, model.cloneNode(true));
  }
  const more = form.querySelector(".statements-more");
  if (more && !more.querySelector("dl")) more.append(foldedList(form, stock));
  if (form.dataset.termsOf === stockOf) return;
  form.dataset.termsOf = stockOf;
  for (const list of form.querySelectorAll(":scope > datalist")) list.remove();
  for (const list of stock.querySelectorAll("datalist")) form.append(list.cloneNode(true));
}

function completeElement(element, model) {
  if (!element.querySelector(".element-head")) {
    for (const { name, value } of model.attributes) element.setAttribute(name, value);
    element.prepend(model.querySelector(".element-head"));
    element.append(model.querySelector("[data-rows]"));
  }
  const template = element.appendChild(model.querySelector("[data-blank]"));
  for (const row of element.querySelectorAll(".statement[data-abridged]")) {
    completeRow(row, blankRow(template, row.querySelector("[name$='.rows']").value));
  }
  element.removeAttribute("data-abridged");
}

/** What the row has stays in place, since someone may be typing in it. */
function completeRow(row, blank) {
  const [parts, blankParts] = [row, blank].map((one) => one.querySelector(".statement-parts"));
  let previous = null;
  for (const part of [...blankParts.children]) {
    const own = parts.querySelector(part.dataset.part ? `[data-part="${part.dataset.part}"]` : ".part-internal");
    if (own) own.querySelector(".picker")?.append(part.querySelector(".picker-tools"));
    else if (previous) previous.after(part);
    else parts.prepend(part);
    previous = own ?? part;
  }
  row.append(...blank.querySelectorAll(".statement-parts ~ *"));
  row.removeAttribute("data-abridged");
}

function foldedList(form, stock) {
  const list = stock.querySelector("dl").cloneNode(true);
  const folded = new Set([...form.querySelectorAll(".element[hidden]")].map(({ id }) => id));
  for (const button of list.querySelectorAll("[data-unfold]")) if (!folded.has(button.dataset.unfold)) button.remove();
  for (const area of list.querySelectorAll(":scope > :not(:has(button))")) area.remove();
  return list;
}

// Ahead of the other scripts' handlers. Going to another field is the occasion to ask again for a missing stock.
for (const type of ["htmx:afterSwap", "htmx:afterSettle"]) window.addEventListener(type, () => completeForms(), true);
document.addEventListener("focusin", ({ target }) => {
  const form = target.closest("[data-stock]");
  if (form && form.dataset.termsOf !== form.dataset.stock) load(form.dataset.stock);
});
completeForms();
