// On a slow line a form is on show before its scripts have come. This one is loaded ahead of the page: it notes what
// is typed meanwhile, holds back a save, and hands both on once the others are there.
{
  const loading = new AbortController();
  const listen = (name, handler) => addEventListener(name, handler, { capture: true, signal: loading.signal });
  const draftForm = () => document.querySelector("[data-draft]")?.closest("form");
  const typedIn = () => document.querySelectorAll("[data-typed-early]");
  let heldSave = null;

  function hold(event, repeat) {
    event.preventDefault();
    event.stopImmediatePropagation();
    heldSave = repeat ?? heldSave;
  }

  listen("input", ({ target }) => draftForm()?.contains(target) && target.toggleAttribute("data-typed-early", true));
  listen("beforeunload", (event) => typedIn().length && event.preventDefault());
  listen("submit", (event) => {
    const { target, submitter } = event;
    if (target === draftForm()) hold(event, () => target.requestSubmit(submitter));
  });
  listen("keydown", (event) => {
    if (!draftForm()) return;
    const isSave = (event.ctrlKey || event.metaKey) && ["s", "enter"].includes(event.key.toLowerCase());
    if (isSave) hold(event, () => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", event)));
    // In the workspace and in a picker, Enter does not mean saving.
    else if (event.key === "Enter" && event.target.matches("#unit-form :is(input, select), .picker input")) hold(event);
  });

  function handOn() {
    loading.abort();
    for (const control of typedIn()) {
      control.removeAttribute("data-typed-early");
      control.dispatchEvent(new Event("input", { bubbles: true }));
    }
    heldSave?.();
  }

  // After the other scripts' own handlers of this event.
  addEventListener("DOMContentLoaded", handOn);
}
