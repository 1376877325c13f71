// Turns the server's plan of places into a map that zooms.
const frame = document.getElementById("map");
const places = [...frame.querySelectorAll("a[data-latitude]")].map((link) => ({
  ...link.dataset,
  title: link.getAttribute("aria-label"),
  url: link.getAttribute("href"),
  position: [Number(link.dataset.latitude), Number(link.dataset.longitude)],
}));
frame.replaceChildren();

const map = L.map(frame, { zoomControl: false, attributionControl: false, scrollWheelZoom: false, minZoom: 1, maxZoom: 18 });
map.fitBounds(places.map((place) => place.position), { padding: [48, 48], maxZoom: 9 });
L.control.zoom({ zoomInTitle: frame.dataset.zoomIn, zoomOutTitle: frame.dataset.zoomOut }).addTo(map);
L.control.scale({ imperial: false }).addTo(map);
L.tileLayer(frame.dataset.tiles, { referrerPolicy: "origin" }).addTo(map);

const labels = places.map((place) => {
  const radius = Number(place.radius);
  const marker = L.circleMarker(place.position, { radius, className: "place" }).addTo(map);
  const name = Object.assign(document.createElement("span"), { textContent: place.name });
  const title = document.createElementNS("http://www.w3.org/2000/svg", "title");
  title.textContent = place.title;
  marker.getElement().append(title);
  marker.bindTooltip(name, { permanent: true, direction: "right", offset: [radius - 4, 0], opacity: 1 });
  marker.on("click", () => location.assign(place.url));
  return marker.getTooltip().getElement();
});

// The places come most frequent first, so a name gives way only to a more frequent one.
function thinOutLabels() {
  const shown = [];
  for (const [label, box] of labels.map((label) => [label, label.getBoundingClientRect()])) {
    const covers = shown.some((other) => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);
    label.classList.toggle("covered", covers);
    if (!covers) shown.push(box);
  }
}
map.on("zoomend", () => requestAnimationFrame(thinOutLabels));
thinOutLabels();
