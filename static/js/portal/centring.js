// A drawing that is wider than a phone's screen opens on its middle, where its subject stands.
for (const picture of document.querySelectorAll(".picture:has(> .network)")) {
  picture.scrollLeft = (picture.scrollWidth - picture.clientWidth) / 2;
}
