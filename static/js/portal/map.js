// Turns the server's plan of places into a map that zooms. Without tiles it keeps a grid, a scale and the names.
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

function drawGrid(layer) {
  const view = map.getBounds().pad(0.5);
  const step = [0.01, 0.1, 0.5, 1, 2, 5, 10].find((degrees) => (view.getEast() - view.getWest()) / degrees < 30) ?? 30;
  const line = (...ends) => L.polyline(ends, { className: "grid", weight: 1, interactive: false }).addTo(layer).bringToBack();
  layer.clearLayers();
  for (let x = Math.ceil(view.getWest() / step) * step; x < view.getEast(); x += step) line([view.getSouth(), x], [view.getNorth(), x]);
  for (let y = Math.ceil(view.getSouth() / step) * step; y < view.getNorth(); y += step) line([y, view.getWest()], [y, view.getEast()]);
}

if (frame.dataset.tiles) {
  L.tileLayer(frame.dataset.tiles, { referrerPolicy: "origin" }).addTo(map);
} else {
  const grid = L.layerGroup().addTo(map);
  map.on("moveend", () => drawGrid(grid));
  drawGrid(grid);
}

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
