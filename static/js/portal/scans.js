// Puts the viewer in the place of the one picture that a unit's page shows without it.
import { Viewer } from "../viewer/viewer.js";

const section = document.getElementById("scans");
const { url, page, number, total } = section.dataset;
const viewer = new Viewer(section.querySelector(".viewer"));

section.querySelector(".viewer-plain").remove();
viewer.open(url, { page: JSON.parse(page), number: Number(number), total: Number(total) });

// The address names the page on show, so that it can be passed on.
viewer.addEventListener("turned", () => {
  const [address, index] = [new URL(location), viewer.pages.indexOf(viewer.current)];
  if (index > 0) address.searchParams.set("scan", index + 1);
  else address.searchParams.delete("scan");
  if (address.href !== location.href) history.replaceState(history.state, "", address);
});

// The wheel scrolls the page until someone has turned to the viewer.
const isAttended = () => viewer.element.matches(":focus-within, .is-full");
viewer.element.addEventListener("wheel", (event) => isAttended() || event.ctrlKey || event.stopPropagation(), true);
