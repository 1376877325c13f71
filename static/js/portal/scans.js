// Puts the viewer in the place of the one picture that a unit's page shows without it.
import { Viewer } from "../viewer/viewer.js";

const section = document.getElementById("scans");
const { url, page, number, total } = section.dataset;
const viewer = new Viewer(section.querySelector(".viewer"));

section.querySelector(".viewer-plain").remove();
viewer.open(url, { page: JSON.parse(page), number: Number(number), total: Number(total) });

// The address names the page on show by its lasting key, so that it can be cited.
let named = viewer.current;
viewer.addEventListener("turned", () => {
  const address = new URL(location);
  if (!viewer.current || (viewer.current === named && !address.searchParams.has("scan"))) return;
  named = viewer.current;
  address.searchParams.delete("scan");
  address.searchParams.set("datei", named);
  history.replaceState(history.state, "", address);
  section.querySelector("[data-missing-page]")?.remove();
});

// The wheel scrolls the page until someone has turned to the viewer.
const isAttended = () => viewer.element.matches(":focus-within, .is-full");
viewer.element.addEventListener("wheel", (event) => isAttended() || event.ctrlKey || event.stopPropagation(), true);
