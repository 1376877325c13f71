// Keeps what is typed in this browser, for each user and form, until the server gives a receipt for it.
// A draft is restored by sending it to the form's own address, which shows it without saving.
const PREFIX = "konvolut-draft:";
const NOT_KEPT = ["csrfmiddlewaretoken", "restore"];
const untouched = new WeakMap();

const rootOf = (node) => node.closest?.("form")?.querySelector("[data-draft]");
const keyOf = (root) => `${PREFIX}${root.dataset.draft}:${root.querySelector("[name=draft]").value}`;
const storedKeys = () => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
const keysFor = (root) => storedKeys().filter((key) => key.startsWith(`${PREFIX}${root.dataset.draft}:`));

function fieldsOf(root) {
  const entries = [...new FormData(root.closest("form"))];
  return entries.filter(([name, value]) => typeof value === "string" && value && !NOT_KEPT.includes(name));
}

const contentOf = (root) => JSON.stringify(fieldsOf(root).filter(([name]) => name !== "pin"));

function keep(root) {
  const fields = fieldsOf(root);
  const url = root.closest("form").getAttribute("action") || location.pathname + location.search;
  try {
    localStorage.setItem(keyOf(root), JSON.stringify({ at: Date.now(), url, title: document.title, fields }));
    root.removeAttribute("data-at-risk");
  } catch {
    root.setAttribute("data-at-risk", "");
  }
}

function dropSaved() {
  for (const [, token] of document.cookie.matchAll(/(?:^|; )saved-(\w+)=/g)) {
    storedKeys().filter((key) => key.endsWith(`:${token}`)).forEach((key) => localStorage.removeItem(key));
    document.cookie = `saved-${token}=; max-age=0; path=/; samesite=lax`;
  }
}

function restore(root) {
  const drafts = keysFor(root).map((key) => JSON.parse(localStorage.getItem(key)));
  const [newest] = drafts.sort((one, other) => other.at - one.at);
  if (!newest) return;
  const form = root.closest("form");
  const carrier = document.createElement("form");
  for (const name of ["action", "method", "hx-post", "hx-target", "hx-swap", "hx-select"]) {
    if (form.hasAttribute(name)) carrier.setAttribute(name, form.getAttribute(name));
  }
  const csrf = ["csrfmiddlewaretoken", new FormData(form).get("csrfmiddlewaretoken")];
  for (const [name, value] of [...newest.fields, csrf, ["restore", "1"]]) {
    carrier.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  form.after(carrier);
  window.htmx?.process(carrier);
  carrier.requestSubmit();
}

/** The user's other drafts, so that none is forgotten. */
function listDrafts(section) {
  const onShow = [...document.querySelectorAll("[data-draft]")].flatMap(keysFor);
  const keys = storedKeys().filter((key) => key.startsWith(`${PREFIX}${section.dataset.draftsOf}:`) && !onShow.includes(key));
  const items = keys.map((key) => {
    const { url, title } = JSON.parse(localStorage.getItem(key));
    const item = section.querySelector("template").content.firstElementChild.cloneNode(true);
    Object.assign(item.querySelector("a"), { href: url, textContent: title.replace(/ · Konvolut$/, "") });
    item.querySelector("button").addEventListener("click", () => {
      localStorage.removeItem(key);
      listDrafts(section);
    });
    return item;
  });
  section.querySelector("ul").replaceChildren(...items);
  section.hidden = !items.length;
}

function arrive() {
  dropSaved();
  for (const root of document.querySelectorAll("[data-draft]:not([data-arrived])")) {
    root.setAttribute("data-arrived", "");
    if ("unsaved" in root.dataset) {
      keep(root);
    } else {
      untouched.set(root, contentOf(root));
      restore(root);
    }
  }
  document.querySelectorAll("[data-drafts-of]").forEach(listDrafts);
}

function changed({ target }) {
  const root = rootOf(target);
  if (!root || target.matches("[name=pin], [data-not-kept]")) return;
  if (root.toggleAttribute("data-unsaved", contentOf(root) !== untouched.get(root))) keep(root);
  else discard(root);
}

function discard(root) {
  localStorage.removeItem(keyOf(root));
  root.removeAttribute("data-at-risk");
}

document.addEventListener("input", changed);
// A text field reports a change when it loses the focus, which it also does when a saved form leaves the page.
document.addEventListener("change", (event) => event.target.matches("[type=hidden]") && changed(event));
document.addEventListener("click", ({ target }) => {
  const root = target.closest("[data-discard-draft]") && (rootOf(target) ?? document.querySelector("[data-draft]"));
  if (!root) return;
  discard(root);
  if (!target.closest("a")) location.assign(location.pathname + location.search);
});
window.addEventListener("beforeunload", (event) => document.querySelector("[data-at-risk]") && event.preventDefault());
document.addEventListener("htmx:afterSettle", arrive);
document.addEventListener("DOMContentLoaded", arrive);
