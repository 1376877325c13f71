// The key map. A key goes first to the bindings of the element that has the focus, and then to those around it.

/** What a handler returns if the key is not for it after all. */
export const PASS = Symbol("pass");
const maps = [];

/**
 * Bind keys within the elements that match; "body" stands for the page, and rests while a dialog is open. A binding
 * is written as "Ctrl+Alt+Shift+P", with "Shift?" for with or without, and "Plus" for that sign. Its handler
 * gets the element and the event.
 */
export function onKeys(selector, bindings) {
  maps.push([selector, Object.entries(bindings)]);
}

function pressedIn({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  // Many layouts type brackets with Alt, or with AltGr, which Windows reports as Ctrl and Alt.
  if (altKey && !metaKey && "[]".includes(key)) return [key];
  const isSign = /^\P{L}$/u.test(key); // Shift may only be the way to type it
  const held = { Ctrl: ctrlKey || metaKey, Alt: altKey, Shift: shiftKey && !isSign };
  // With Alt, a Mac types another character than the key's letter.
  const letter = altKey && !ctrlKey && code.match(/^Key(.)/)?.[1];
  const name = key === "+" ? "Plus" : key.length === 1 ? key.toUpperCase() : key;
  return [...Object.keys(held).filter((modifier) => held[modifier]), letter || name];
}

function fits(binding, pressed) {
  const parts = binding.split("+");
  const required = parts.filter((part) => !/.\?$/.test(part));
  return String(required) === String(pressed.filter((part) => !parts.includes(`${part}?`)));
}

function handle(event) {
  // Choosing from a browser's own suggestions sends an event without a key.
  if (!event.key || event.isComposing) return;
  const pressed = pressedIn(event);
  for (let element = event.target; element; element = element.parentElement) {
    if (element === document.body && document.querySelector("dialog[open]")) return;
    const bindings = maps.flatMap(([selector, own]) => (element.matches?.(selector) ? own : []));
    for (const [binding, handler] of bindings) {
      if (!fits(binding, pressed) || handler(element, event) === PASS) continue;
      event.preventDefault();
      return event.stopPropagation();
    }
  }
}

// Before the prose editor, which claims keys that it has no use for.
addEventListener("keydown", handle, true);
