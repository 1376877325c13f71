// The unit that each user last opened in this browser: only its key and the time.
const KEY = `konvolut-last-opened:${document.getElementById("leaving-drafts").dataset.user}`;

export const lastOpened = () => JSON.parse(localStorage.getItem(KEY));

export function noteOpened(unit) {
  try {
    localStorage.setItem(KEY, JSON.stringify({ unit, at: Date.now() }));
  } catch {
    // Without room in the browser, the start page leads to the unit that was last edited.
  }
}
