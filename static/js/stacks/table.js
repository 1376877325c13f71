// Puts the ticked rows of the table view into a box.
import { toast } from "../site.js";

const button = document.getElementById("box-of-rows");

button?.addEventListener("click", () => {
  const ticked = document.querySelectorAll("#grid tbody input:checked");
  const units = [...ticked].map((box) => box.closest("tr").dataset.pk);
  if (!units.length) return toast(button.dataset.noneText, "info");
  htmx.ajax("GET", `${button.dataset.url}?units=${units}`, { source: button, target: "#dialog-body" });
});
