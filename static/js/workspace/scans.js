// Gives a unit that has pages its viewer, whose scripts are fetched only then.
import { reportFailure } from "../site.js";
import { workspace } from "./pages.js";
import { offerScans } from "./panes.js";

let pane = null;

async function follow() {
  const record = () => workspace.querySelector(".pane-record");
  const hasPages = "pagesUrl" in record().dataset;
  offerScans(hasPages, { isNeeded: "pile" in record().dataset });
  if (hasPages) pane ??= await import("../scans/pane.js").catch(() => reportFailure());
  pane?.showPagesOf(record());
}

workspace.addEventListener("htmx:afterSettle", ({ target }) => target === workspace && follow());
follow();
