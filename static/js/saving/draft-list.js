// Shows the drafts whose forms are not on the page, so that none is forgotten, and asks about them on logging out.
import { make, openDialog } from "../site.js";
import { allDrafts, dropDraft, linkTo } from "./drafts.js";
import { isInHand } from "./form.js";

const question = document.getElementById("leaving-drafts");

export function listDrafts() {
  for (const section of document.querySelectorAll("[data-drafts-of]")) {
    const isOfThisPage = ({ url }) => new URL(url, location).pathname === location.pathname;
    const showsText = "showsText" in section.dataset;
    const drafts = allDrafts().filter((draft) => (showsText ? isOfThisPage(draft) : !isInHand(draft.token)));
    const listed = drafts.map(({ token, at }) => token + at).join();
    if (listed === section.dataset.listed) continue;
    section.dataset.listed = listed;
    section.querySelector("ul").replaceChildren(...drafts.map((draft) => itemFor(draft, section, showsText)));
    section.hidden = !drafts.length;
  }
}

function itemFor(draft, section, showsText) {
  const item = section.querySelector("template").content.firstElementChild.cloneNode(true);
  Object.assign(item.querySelector("a"), linkTo(draft));
  const wording = draft.wording ?? [];
  const lines = wording.flatMap(([label, text]) => [make("dt", {}, label), make("dd", {}, text)]);
  if (showsText) item.querySelector("dl").append(...lines);
  else item.querySelector("small").textContent = wording.map(([, text]) => text).join(" · ").slice(0, 200);
  item.querySelector("button").addEventListener("click", () => {
    dropDraft(draft.token);
    listDrafts();
  });
  return item;
}

// The draft may belong to the very address that is open, where a link with a fragment alone would load nothing.
window.addEventListener("hashchange", () => location.hash.startsWith("#entwurf=") && location.reload());

// Drafts outlive a login. Whoever logs out decides whether they stay on this computer, which others may use too.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("action") !== question.dataset.logout || !allDrafts().length) return;
  event.preventDefault();
  const body = document.getElementById("dialog-body");
  body.replaceChildren(question.content.cloneNode(true));
  for (const draft of allDrafts()) body.querySelector("ul").append(make("li", {}, make("a", linkTo(draft))));
  body.querySelector("[data-keep]").addEventListener("click", () => form.submit());
  body.querySelector("[data-erase]").addEventListener("click", () => {
    for (const { token } of allDrafts()) dropDraft(token);
    form.submit();
  });
  openDialog();
});
