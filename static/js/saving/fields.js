// What a form holds, group by group. A group is an element of a description, or a single field of any other form.
// Fields are pairs of a name and a value, as a form sends them.

const NOT_SENT = ["csrfmiddlewaretoken", "request_key", "restore"];
const BOOKKEEPING = /(^|[._-])seen$|\.(rows|proposed)$|^(pin|relations|authors|pile_pages)$/;
const BOX = ".element, .field, .relation-rows, .record-standing > .part";

export const groupOf = (name) => name.split(".")[0].replace(/_seen$/, "").replace(/^(relation|author)-.*/, "$1s");
export const isSeen = (name) => /[._]seen$/.test(name);

export function fieldsOf(form) {
  return [...new FormData(form)].filter(([name, value]) => typeof value === "string" && !NOT_SENT.includes(name));
}

/** What a person has put into each group, comparable between two renderings. An untouched proposal is not theirs. */
export function contentOf(fields) {
  const groups = new Map();
  for (const [name, value] of fields) {
    if (!value || BOOKKEEPING.test(name)) continue;
    const [, row, part = name] = name.split(".");
    const group = groups.get(groupOf(name)) ?? { rows: [], values: [] };
    if (!group.rows.includes(row)) group.rows.push(row);
    group.values.push([group.rows.indexOf(row), part, value]);
    groups.set(groupOf(name), group);
  }
  for (const [name, proposal] of fields.filter(([name]) => name.endsWith(".proposed"))) {
    const values = groups.get(groupOf(name))?.values ?? [];
    if (values.length === 1 && values[0][2] === proposal) groups.delete(groupOf(name));
    else if (!values.length && proposal) groups.set(groupOf(name), { values: [] });
  }
  return new Map([...groups].map(([name, { values }]) => [name, JSON.stringify(values)]));
}

export function differingGroups(one, other) {
  return [...new Set([...one.keys(), ...other.keys()])].filter((group) => one.get(group) !== other.get(group));
}

/** The part of the page that shows each group, by the group's name. */
export function boxesOf(form) {
  const boxes = new Map();
  for (const box of form.querySelectorAll(BOX)) {
    const control = box.querySelector("[name]:not([name=pin])");
    if (control && !box.parentElement.closest(BOX)) boxes.set(groupOf(control.name), box);
  }
  return boxes;
}

/** Some groups as a label and the text that shows, for when their form is gone. */
export function wordingOf(form, groups) {
  const boxes = boxesOf(form);
  const shown = "input:not([type=hidden], [type=checkbox], [type=radio], [type=file]), textarea, [contenteditable]";
  return groups.filter((group) => boxes.has(group)).flatMap((group) => {
    const box = boxes.get(group);
    const nodes = [...box.querySelectorAll(`${shown}, .term-chip [data-text]`)];
    const text = nodes.map((node) => node.value ?? node.innerText).filter((text) => text.trim()).join("\n");
    return text ? [[box.querySelector(".element-label, label, legend")?.textContent.trim() ?? "", text]] : [];
  });
}

/** A picker shows a name but sends a number. These are the names, by the name of the field. */
export function namesShownIn(form) {
  const pickers = [...form.querySelectorAll(".picker")].map((picker) => picker.querySelectorAll("input"));
  return Object.fromEntries(pickers.map(([hidden, shown]) => [hidden.name, shown.value]));
}

/** Put these groups into a form whose controls have the same names. */
export function fillIn(form, fields, groups, namesShown) {
  const waiting = [...fields];
  for (const control of form.elements) {
    if (!control.name || !groups.includes(groupOf(control.name)) || control.matches("button, [type=file]")) continue;
    const isSent = (value) => fields.some((field) => field[0] === control.name && field[1] === value);
    const next = waiting.findIndex(([name]) => name === control.name);
    if (control.matches("[type=checkbox], [type=radio]")) control.checked = isSent(control.value);
    else if (control.multiple) for (const option of control.options) option.selected = isSent(option.value);
    else if (next >= 0) control.value = waiting.splice(next, 1)[0][1];
    else if (control.type !== "hidden" || control.name in namesShown) control.value = "";
    if (control.name in namesShown) control.nextElementSibling.value = namesShown[control.name];
  }
}
