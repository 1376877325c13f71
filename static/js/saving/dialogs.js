// Small forms that htmx sends, mostly in the dialog. Their answers, too, leave alone what was typed or opened since.
import { fireTriggers, toast } from "../site.js";
import { contentOf, differingGroups, fieldsOf, fillIn, namesShownIn } from "./fields.js";
import { placeIn, returnTo } from "./focus.js";

const requests = new WeakMap();

document.addEventListener("htmx:beforeSend", ({ detail: { xhr, elt, requestConfig } }) => {
  if (requestConfig.verb === "get") return;
  const form = elt.closest("form");
  const request = { form, content: form && contentOf(fieldsOf(form)) };
  requests.set(xhr, request);
  // This runs before htmx takes up the answer, which may itself remove the form.
  xhr.addEventListener("readystatechange", () => {
    if (xhr.readyState !== XMLHttpRequest.DONE || elt.isConnected) return;
    request.isLate = true;
    fireTriggers(xhr.getResponseHeader("HX-Trigger"));
    if (xhr.status === 422 || xhr.status >= 500 || !xhr.status) toast(document.getElementById("toasts").dataset.late, "danger");
  });
});

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const request = requests.get(detail.xhr);
  if (request?.isLate) detail.shouldSwap = false;
  if (!request?.form || !detail.shouldSwap || !detail.target.contains(request.form)) return;
  const { form, content } = request;
  const fields = fieldsOf(form);
  const groups = differingGroups(content, contentOf(fields));
  const position = [...document.forms].indexOf(form);
  if (groups.length) request.typed = { fields, groups, position, names: namesShownIn(form), place: placeIn(form) };
});

document.addEventListener("htmx:afterSettle", ({ detail }) => {
  const typed = requests.get(detail.xhr)?.typed;
  const form = typed && document.forms[typed.position];
  if (!form) return;
  fillIn(form, typed.fields, typed.groups, typed.names);
  returnTo(typed.place);
});
