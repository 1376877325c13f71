// Drafts outlive a login. Whoever logs out decides whether they stay on this computer, which others may use too.
import { openDialog } from "../site.js";

const question = document.getElementById("leaving-drafts");
const ownDrafts = () => Object.keys(localStorage).filter((key) => key.startsWith(`konvolut-draft:${question.dataset.user}:`));

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("action") !== question.dataset.logout || !ownDrafts().length) return;
  event.preventDefault();
  const body = document.getElementById("dialog-body");
  body.replaceChildren(question.content.cloneNode(true));
  for (const key of ownDrafts()) {
    const { url, title } = JSON.parse(localStorage.getItem(key));
    const link = Object.assign(document.createElement("a"), { href: url, textContent: title.replace(/ · Konvolut$/, "") });
    body.querySelector("ul").appendChild(document.createElement("li")).append(link);
  }
  body.querySelector("[data-keep]").addEventListener("click", () => form.submit());
  body.querySelector("[data-erase]").addEventListener("click", () => {
    ownDrafts().forEach((key) => localStorage.removeItem(key));
    form.submit();
  });
  openDialog();
});
