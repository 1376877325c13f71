// Notes each unit that the workspace shows, for the start page.
import { noteOpened } from "../start/last-opened.js";
import { workspace } from "./pages.js";

function note() {
  const unit = workspace.querySelector(".pane-record:not([data-new])")?.dataset.unit;
  if (unit) noteOpened(unit);
}

workspace.addEventListener("htmx:afterSettle", note);
note();
