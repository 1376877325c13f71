// The server knows the unit that was last edited. One that was opened here since then takes its place.
import { lastOpened } from "./last-opened.js";

function showLastOpened() {
  const [place, opened] = [document.getElementById("place"), lastOpened()];
  if (!place || !opened || opened.unit === place.dataset.unit || Date.parse(place.dataset.at) > opened.at) return;
  htmx.ajax("GET", place.dataset.url.replace("/0/", `/${Number(opened.unit)}/`), { source: place, target: place });
}

// htmx is loaded after this script.
document.addEventListener("DOMContentLoaded", showLastOpened);
