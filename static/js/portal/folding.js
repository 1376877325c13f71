// Lets the branches of a tree fold, and fetches each when it is first opened.
import { request } from "../request.js";
import { make } from "../site.js";

const below = (item) => item.querySelector(":scope > ul");

function addButtons(list, label) {
  for (const item of list.querySelectorAll("[data-branch]")) {
    const button = make("button", { type: "button", className: "fold" });
    button.setAttribute("aria-label", `${label}: ${item.querySelector("a").textContent}`);
    button.setAttribute("aria-expanded", Boolean(below(item)));
    button.addEventListener("click", () => toggle(item, button, label));
    item.prepend(button);
  }
}

async function toggle(item, button, label) {
  const opens = button.getAttribute("aria-expanded") !== "true";
  if (!below(item)) {
    const { ok, html } = await request(item.dataset.branch);
    if (!ok) return item.querySelector("a").click();
    if (below(item)) return;
    item.insertAdjacentHTML("beforeend", html);
    addButtons(below(item), label);
  }
  below(item).hidden = !opens;
  button.setAttribute("aria-expanded", opens);
}

for (const tree of document.querySelectorAll("[data-fold]")) {
  addButtons(tree, tree.dataset.fold);
  const current = tree.querySelector("[aria-current]");
  if (current) tree.scrollTop = current.getBoundingClientRect().top - tree.getBoundingClientRect().top - tree.clientHeight / 2;
}
