// The server knows the unit that was last edited. One that was opened here since then takes its place.
import { lastOpened } from "./last-opened.js";

const place = document.getElementById("place");
const opened = lastOpened();
if (place && opened && opened.unit !== place.dataset.unit && !(Date.parse(place.dataset.at) > opened.at)) {
  htmx.ajax("GET", place.dataset.url.replace("/0/", `/${Number(opened.unit)}/`), { source: place, target: place });
}
