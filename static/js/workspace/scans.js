// Gives a unit that has pages its viewer, whose scripts are fetched only then.
import { request } from "../request.js";
import { reportFailure } from "../site.js";
import { workspace } from "./pages.js";
import { offerScans } from "./panes.js";

let pane = null;
const record = () => workspace.querySelector(".pane-record");

async function follow() {
  const hasPages = "pagesUrl" in record().dataset;
  offerScans(hasPages, { isNeeded: "pile" in record().dataset });
  if (hasPages) pane ??= await import("../scans/pane.js").catch(() => reportFailure());
  pane?.showPagesOf(record());
}

// A form with unsaved text is not drawn anew, so it does not learn by itself that its unit has got its first pages.
document.addEventListener("pages-changed", async () => {
  const { dataset } = record();
  if (dataset.pagesUrl || !dataset.futurePagesUrl) return;
  const { json } = await request(dataset.futurePagesUrl);
  if (!json?.keys.length) return;
  dataset.pagesUrl = dataset.futurePagesUrl;
  follow();
});

workspace.addEventListener("htmx:afterSettle", ({ target }) => target === workspace && follow());
follow();
