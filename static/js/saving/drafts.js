// What is typed but not saved, kept in this browser for each user. A draft has:
//   url, name  the form's address and its name; either leads back to it
//   at, title  when it was kept, and on which page
//   fields     what the form would send; `changed` names the groups that differ from what the server had
//   wording, namesShown  the changed groups as text, and the names that the pickers show
//   key, sent  the key of the next request, and the fields of a request that got no answer
//   isPartial  only the changed groups are to be laid over the form
import { request } from "../request.js";
import { contentOf, differingGroups, groupOf, isSeen } from "./fields.js";

const { user, receiptUrl } = document.getElementById("leaving-drafts").dataset;
const PREFIX = `konvolut-draft:${user}:`;

export function allDrafts() {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
  const drafts = keys.map((key) => ({ ...JSON.parse(localStorage.getItem(key)), token: key.slice(PREFIX.length) }));
  return drafts.sort((one, other) => other.at - one.at);
}

/** False if the browser has no room for it, or forbids it. */
export function keepDraft({ token, ...draft }) {
  try {
    localStorage.setItem(PREFIX + token, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export const dropDraft = (token) => localStorage.removeItem(PREFIX + token);

export const linkTo = ({ url, token, title }) => ({
  href: `${url}#entwurf=${encodeURIComponent(token)}`,
  textContent: title.replace(/ · Konvolut$/, ""),
});

export const tokenInAddress = () => new URLSearchParams(location.hash.slice(1)).get("entwurf");

/** What was typed after `sent` was saved, as a draft for the saved thing at `url`; null if there is nothing. */
export function remainderOf(draft, sent, url) {
  const changed = differingGroups(contentOf(sent), contentOf(draft.fields));
  const fields = draft.fields.filter(([name]) => changed.includes(groupOf(name)) && !isSeen(name));
  return changed.length ? { ...draft, url, name: "", fields, changed, isPartial: true, key: null, sent: null } : null;
}

/** A page may have been left before its answer came. The server knows whether it saved. Gives those that it did. */
export async function dropSavedDrafts() {
  const saved = [];
  for (const draft of allDrafts().filter(({ sent }) => sent)) {
    const { json: reply } = await request(receiptUrl, { query: { key: draft.key } });
    if (!reply?.saved) continue;
    const current = allDrafts().find(({ token, key }) => token === draft.token && key === draft.key);
    const remainder = current && remainderOf(current, draft.sent, reply.saved);
    if (remainder) keepDraft(remainder);
    else if (current) dropDraft(draft.token);
    if (current) saved.push(draft);
  }
  return saved;
}
