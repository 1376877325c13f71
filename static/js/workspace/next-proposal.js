// Once a corrected proposal is accepted, the reviewer is back in the queue, unless they have typed on.
import { forms } from "../saving/form.js";

document.addEventListener("form-state", () => {
  const link = document.querySelector("[data-next-proposal]");
  if (!link || [...forms].some((form) => form.isBusy)) return;
  link.removeAttribute("data-next-proposal");
  if (![...forms].some((form) => form.isUnsaved)) location.assign(link.href);
});
