// What every page shares: toasts, announcements, the dialog, menus, and a plain word when a request fails.
import { onKeys } from "./keys.js";

const dialog = document.getElementById("dialog");
const toasts = document.getElementById("toasts");
const texts = toasts.dataset;
const [SHOWN_FOR, BUSY_AFTER] = [7000, 600];
const CARRIED = "konvolut-toasts";
let writesUnderWay = 0;

/** A new element. Empty children are left out. */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

/** Tell a screen reader, without showing anything. */
export function announce(text) {
  const region = document.getElementById("announcer");
  region.textContent = "";
  setTimeout(() => (region.textContent = text), 50);
}

/** Show a message. Levels are success, info, warning and danger; the last two stay until they are closed. */
export function toast(text, level = "success", { link, action } = {}) {
  for (const old of toasts.children) if (old.dataset.text === text) old.remove();
  const item = document.getElementById("toast-template").content.firstElementChild.cloneNode(true);
  item.classList.add(level);
  item.dataset.text = text;
  const form = item.querySelector("form");
  if (action) [form.action, form.querySelector("button").textContent] = [action.url, action.label];
  else form.remove();
  item.querySelector("p").textContent = text;
  if (link) item.querySelector("p").append(" ", make("a", link));
  placeToasts();
  toasts.append(item);
  if (toasts.children.length > 3) toasts.firstElementChild.remove();
  expire(item);
  return item;
}

/** The token changes with each login, also in another tab. */
export function csrfHeaders() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return { "X-CSRFToken": cookie ? cookie[1] : (document.body.dataset.csrf ?? "") };
}

/** Say why a request failed; status 0 means that no answer came. `trash` is where a deleted thing can be found. */
export function reportFailure({ status = 0, message, trash } = {}) {
  const inNewTab = (href, textContent) => ({ link: href && { href, textContent, target: "_blank" } });
  const reason = message || (status === 0 ? texts.away : status === 404 ? texts.gone : texts.failed);
  const item =
    status === 401
      ? toast(texts.expired, "danger", inNewTab(texts.loginUrl, texts.login))
      : toast(reason, "danger", inNewTab(trash, texts.trash));
  item.dataset.failure = "";
}

export function clearFailures() {
  for (const item of toasts.querySelectorAll("[data-failure]")) item.remove();
}

/** Fire the events of an answer that htmx does not get to see. A dialog that is open by now is not its to close. */
export function fireTriggers(header) {
  for (const [name, detail] of Object.entries(JSON.parse(header ?? "{}"))) {
    if (name !== "site:close-dialog") document.body.dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
  }
}

function expire(item) {
  if (!item.matches(".warning, .danger")) setTimeout(() => item.remove(), item.querySelector("form") ? 3 * SHOWN_FOR : SHOWN_FOR);
}

// Whatever lies outside an open modal dialog is dimmed and inert.
function placeToasts() {
  const host = document.querySelector("dialog:modal") ?? document.body;
  if (toasts.parentElement !== host) host.append(toasts);
}

function refreshTokens(form) {
  const field = form?.elements?.csrfmiddlewaretoken;
  if (field instanceof HTMLInputElement) field.value = csrfHeaders()["X-CSRFToken"];
}

const on = (name, handler, capture = false) => document.addEventListener(name, handler, capture);

for (const item of toasts.children) expire(item);

// A job's page loads anew when the job ends, often before its toasts can have been read.
for (const [text, level] of JSON.parse(sessionStorage.getItem(CARRIED) ?? "[]")) toast(text, level);
sessionStorage.removeItem(CARRIED);
on("htmx:beforeOnLoad", ({ detail }) => {
  if (!detail.xhr.getResponseHeader("HX-Refresh")) return;
  const shown = [...toasts.querySelectorAll(".toast:not([data-failure])")];
  sessionStorage.setItem(CARRIED, JSON.stringify(shown.map((item) => [item.querySelector("p").textContent, item.classList[1]])));
});

on("submit", (event) => {
  refreshTokens(event.target);
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !confirm(question)) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);

/** Show that a write is under way if it takes long. Gives the function that ends this. */
export function showBusy() {
  const timer = setTimeout(() => {
    document.body.toggleAttribute("data-busy", true);
    announce(texts.busy);
  }, BUSY_AFTER);
  writesUnderWay += 1;
  return () => {
    clearTimeout(timer);
    if (--writesUnderWay === 0) document.body.removeAttribute("data-busy");
  };
}

// A second click on a slow form would be answered with "already done".
on("submit", ({ target: form, defaultPrevented }) => {
  if (defaultPrevented || !form.matches("[data-slow]")) return;
  const done = showBusy();
  setTimeout(() => (form.inert = true));
  window.addEventListener("pagehide", () => ((form.inert = false), done()), { once: true });
});
on("htmx:beforeSend", ({ detail }) => detail.requestConfig.verb !== "get" && detail.xhr.addEventListener("loadend", showBusy()));
on("htmx:configRequest", ({ detail }) => {
  Object.assign(detail.headers, csrfHeaders());
  detail.formData.delete("csrfmiddlewaretoken");
});
on("htmx:sendError", () => reportFailure());
on("htmx:timeout", () => reportFailure());
on("htmx:responseError", ({ detail: { xhr } }) => {
  const isPlain = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
  reportFailure({ status: xhr.status, message: isPlain && xhr.responseText, trash: xhr.getResponseHeader("Konvolut-Trash") });
});
on("htmx:beforeSwap", ({ detail }) => {
  // Any answer to a write outdates the word that none came.
  if (detail.requestConfig.verb !== "get" && (detail.xhr.status < 300 || detail.xhr.status === 422)) clearFailures();
  // A refusal comes as plain text; it is shown as a toast and replaces nothing.
  if (detail.xhr.status === 422 && detail.xhr.getResponseHeader("HX-Reswap") === "none") {
    Object.assign(detail, { shouldSwap: false, isError: true });
  }
});
on("htmx:afterSwap", ({ detail }) => {
  if (detail.target?.id === "dialog-body") openDialog();
});
on("site:messages", ({ detail }) => detail.messages.forEach(({ text, level, action }) => toast(text, level, { action })));
on("site:announce", ({ detail }) => announce(detail.text));
on("site:close-dialog", () => dialog.close());

let opener = null;

/** Open the dialog on what #dialog-body holds. */
export function openDialog() {
  const body = document.getElementById("dialog-body");
  if (!body.firstElementChild) return dialog.close();
  dialog.setAttribute("aria-label", body.querySelector("h1, h2, h3")?.textContent.trim() || texts.dialog);
  if (!dialog.open) {
    opener = document.activeElement;
    dialog.showModal();
  }
  const wanted = ["[aria-invalid=true]", "[autofocus]", "input:not([type=hidden]), select, textarea", ".primary"];
  wanted.map((selector) => body.querySelector(selector)).find(Boolean)?.focus();
}

dialog.addEventListener("close", () => {
  if (dialog.open) return;
  document.getElementById("dialog-body").replaceChildren();
  // The browser returns the focus by itself, unless a swap has replaced the opener.
  const isLost = document.activeElement === document.body || dialog.contains(document.activeElement);
  if (isLost && opener?.id) document.getElementById(opener.id)?.focus();
});
on("close", placeToasts, true);

on("click", ({ target }) => {
  target.closest("[data-dismiss]")?.closest(".toast").remove();
  target.closest("[data-close]")?.closest("dialog")?.close();
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
    else if (target.closest(".menu-list :is(a, button)")) closeMenu(menu);
  }
});
on("focusin", ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) if (!target.contains(menu) && !menu.contains(target)) menu.open = false;
});
// A form with a draft has its own keys.
onKeys("dialog form:not([data-draft])", {
  "Ctrl+Enter": (form, { repeat }) => repeat || form.querySelector("button.primary:not(.danger)")?.click(),
});
onKeys("details.menu[open]", { Escape: closeMenu, ArrowDown: walkMenu, ArrowUp: walkMenu });

function walkMenu(menu, { key, target }) {
  const items = [...menu.querySelectorAll(".menu-list :is(a, button, input):not(:disabled, [type=hidden])")].filter((item) => item.offsetParent);
  const at = items.indexOf(target);
  items.at(key === "ArrowDown" ? (at + 1) % items.length : Math.max(at, 0) - 1)?.focus();
}

function closeMenu(menu) {
  if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
  menu.open = false;
}
