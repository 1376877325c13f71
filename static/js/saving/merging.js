// Takes the server's new rendering into a form that stays on the page. What was typed since the request stays as it is.
import { boxesOf, contentOf, differingGroups, fieldsOf, groupOf, isSeen } from "./fields.js";
import { placeIn, returnTo } from "./focus.js";

const NOTICES = ".statements-summary, .statements-notice, .notice[role=alert]";
const PROBLEMS = ".part-problem, .element-clash, .errorlist";
// Each is one group of many fields, of which the server may have taken some and kept others.
const ROWS = ["relations", "authors"];

/**
 * `since` is the form's content when it was sent, and `stored` names the groups that the server has taken from it.
 * `isAnother` says that the form now stands for another object than before. Gives the groups that were typed in since.
 */
export function merge(form, fresh, { since, stored = [], isAnother = false }) {
  const [ownFields, freshFields] = [fieldsOf(form), fieldsOf(fresh)];
  const own = contentOf(ownFields);
  const touched = differingGroups(since, own);
  const differing = differingGroups(own, contentOf(freshFields));
  const place = placeIn(form);
  const layout = [...fresh.querySelectorAll(".is-laid-out > .element")].map(({ id, dataset }) => ({ id, ...dataset }));
  const [ownNotes, freshNotes] = [new Map(ownFields), new Map(freshFields)];
  const agreesIn = (name) => ownNotes.get(name) === freshNotes.get(name);

  function stays(group, box, freshBox) {
    if (touched.includes(group)) return true;
    if (box.querySelector(PROBLEMS) || freshBox.querySelector(PROBLEMS) || !agreesIn(`${group}.proposed`)) return false;
    // The server tidies what it stores, but a blank that has just been typed belongs before the next word.
    const isTidied = stored.includes(group) && !hasLostRows(box, freshBox);
    if (box.contains(document.activeElement)) return isTidied || !differing.includes(group);
    const isUnchanged = box.matches(".element") && !differing.includes(group) && agreesIn(`${group}.seen`);
    return isUnchanged && !isAnother && !(box.hidden && !freshBox.hidden);
  }

  const kept = [...touched, ...mergeBoxes(form, fresh, stays, touched)];
  layOut(form, layout);
  // A group that only shows an older state keeps saying so, or saving it would undo a colleague's change unseen.
  const isCurrent = (group) => isAnother || stored.includes(group) || !touched.includes(group);
  const rows = ROWS.flatMap((group) => JSON.parse(since.get(group) ?? "[]"));
  const sent = new Map(rows.map(([, field, value]) => [field, value]));
  const differs = (field) => (sent.get(field) ?? "").trim() !== (freshNotes.get(field) ?? "").trim();
  function isWanted(name) {
    const group = groupOf(name);
    if (!isSeen(name)) return !kept.includes(group);
    return isCurrent(group) && !(ROWS.includes(group) && kept.includes(group) && differs(name.split(".")[0]));
  }
  mergeHiddenFields(form, freshFields, isWanted);
  mergeFoldedList(form, fresh);
  form.querySelectorAll(NOTICES).forEach((notice) => notice.remove());
  // A summary that is new to the page would take the focus from whoever is typing.
  fresh.querySelector("[data-summary]")?.setAttribute("data-seen", "");
  (form.querySelector(".statements") ?? form).prepend(...fresh.querySelectorAll(NOTICES));
  returnTo(place);
  return touched;
}

/** Gives the groups whose boxes stayed. */
function mergeBoxes(form, fresh, stays, touched) {
  const [boxes, kept] = [boxesOf(form), []];
  let previous = null;
  for (const [group, freshBox] of boxesOf(fresh)) {
    const box = boxes.get(group);
    boxes.delete(group);
    if (box && stays(group, box, freshBox)) kept.push(group);
    else if (box) replaceBox(box, freshBox);
    else previous?.after(freshBox);
    previous = [box, freshBox].find((one) => form.contains(one ?? null)) ?? previous;
  }
  // An element that is no longer offered, as after a change of material, goes unless it has been typed in since.
  for (const [group, box] of boxes) if (box.matches(".element") && !touched.includes(group)) box.remove();
  return kept;
}

/** A name that was given the role of a writer comes back in the field for writers, and must not stay here too. */
function hasLostRows(box, freshBox) {
  const count = (one) => [...one.querySelectorAll(".is-main [name]")].filter(({ value }) => value.trim()).length;
  return count(freshBox) < count(box);
}

/** The elements take the order and the widths that are given. The one with the focus is not moved. */
function layOut(form, layout) {
  const boxes = layout.flatMap(({ id, width }) => {
    const box = form.querySelector(`#${id}`);
    if (box && width) box.dataset.width = width;
    return box ?? [];
  });
  const present = [...form.querySelectorAll(".is-laid-out > .element")].filter((box) => boxes.includes(box));
  if (present.every((box, number) => box === boxes[number])) return;
  const fixed = Math.max(0, boxes.findIndex((box) => box.contains(document.activeElement)));
  boxes[fixed].before(...boxes.slice(0, fixed));
  boxes[fixed].after(...boxes.slice(fixed + 1));
}

function replaceBox(box, freshBox) {
  const [pin, freshPin] = [box, freshBox].map((one) => one.querySelector("[name=pin]"));
  if (pin && freshPin) freshPin.checked = pin.checked;
  if (box.querySelector("[type=file]")?.files.length && !freshBox.querySelector(PROBLEMS)) return;
  box.replaceWith(freshBox);
}

function mergeHiddenFields(form, freshFields, isWanted) {
  const notes = new Map(freshFields.filter(([name]) => /(^|[._])seen$|\.proposed$/.test(name)));
  for (const input of form.querySelectorAll("[type=hidden][name$='.proposed']")) if (!notes.has(input.name)) input.remove();
  for (const [name, value] of notes) {
    const input = form.elements[name];
    if (!input) form.prepend(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
    else if (isWanted(name)) input.value = value;
  }
}

function mergeFoldedList(form, fresh) {
  const [list, freshList] = [form, fresh].map((one) => one.querySelector(".statements-more"));
  if (list && freshList && !list.contains(document.activeElement)) list.lastElementChild.replaceWith(freshList.lastElementChild);
  for (const button of form.querySelectorAll("[data-unfold]")) {
    button.disabled = !form.querySelector(`#${button.dataset.unfold}`)?.hidden;
  }
}
