// The state of work in the table view: set for the ticked rows, or else for all that the table lists.
import { request } from "../request.js";

const grid = document.getElementById("grid");
const button = document.getElementById("stage-of-rows");

button?.addEventListener("click", () => {
  const units = [...grid.querySelectorAll("tbody input:checked")].map((box) => box.closest("tr").dataset.pk);
  const url = units.length ? `${button.dataset.tickedUrl}?units=${units}` : button.dataset.allUrl;
  htmx.ajax("GET", url, { source: button, target: "#dialog-body", swap: "innerHTML" });
});

grid.tHead.querySelector("select").addEventListener("change", ({ target }) => target.form.requestSubmit());

// Cells may hold what is not saved yet, so the rows stay, also those that the filter would now leave out.
document.addEventListener("teamwork-changed", async () => {
  const rows = [...grid.tBodies[0].rows];
  const { json: marks } = await request(grid.dataset.marksUrl, { query: { units: rows.map((row) => row.dataset.pk) } });
  if (!marks) return;
  for (const row of rows) row.querySelector(".work-marks").innerHTML = marks[row.dataset.pk] ?? "";
});
