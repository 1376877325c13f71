// One picture that can be zoomed, dragged and rotated. The next one is shown as large, and rotated alike.
import { extentOf, tilesOf } from "./tiles.js";

const ZOOM_STEP = 0.5;
const MOST_ENLARGED = 3;
const SHIFT = 0.4;
const ROUNDING = 0.01;
const TOP_LEFT = [0, 0];
const AT_ONCE = { animate: false };

export class Picture {
  rotation = 0;
  #image = null;
  #layers = [];
  /** The zooms at which the whole picture fits the frame, and its width. */
  #fits = null;

  /** Leaflet has been loaded. `onFailure` is called for a tile that does not come. */
  constructor(frame, onFailure) {
    this.frame = frame;
    this.onFailure = onFailure;
    const bare = { zoomControl: false, attributionControl: false, keyboard: false, trackResize: false };
    const calm = { zoomAnimation: false, fadeAnimation: false, bounceAtZoomLimits: false, maxBoundsViscosity: 1 };
    this.map = L.map(frame, { ...bare, ...calm, crs: L.CRS.Simple, zoomSnap: 0, wheelPxPerZoomLevel: 180 });
    // While there is nothing to drag, a finger on the picture scrolls the page. A pinch ends without "zoomend".
    this.map.on("moveend", () => this.map.dragging[this.isWhole ? "disable" : "enable"]());
    const corner = () => (this.#layers.length ? this.map.getBounds().getNorthWest() : TOP_LEFT);
    new ResizeObserver(() => this.#lay(corner())).observe(frame);
  }

  get isWhole() {
    return !this.#fits || this.map.getZoom() < this.#fits.whole + ROUNDING;
  }

  /** Null shows nothing. */
  show(image) {
    this.#image = image;
    for (const layer of this.#layers.splice(0)) layer.remove();
    this.#lay(TOP_LEFT);
  }

  /** The next picture is shown whole and upright. */
  reset() {
    this.rotation = 0;
    this.#fits = null;
    this.show(null);
  }

  rotate(degrees) {
    this.rotation = (this.rotation + degrees + 360) % 360;
    this.show(this.#image);
  }

  zoom(steps) {
    if (this.#layers.length) this.map.setZoom(this.map.getZoom() + steps * ZOOM_STEP, AT_ONCE);
  }

  /** From the whole picture to its width, and from any other zoom to the whole. */
  fit() {
    if (this.#layers.length) this.#lookFrom(TOP_LEFT, this.isWhole ? this.#fits.width : this.#fits.whole);
  }

  /** Each direction is -1, 0 or 1. */
  shift(across, down) {
    if (!this.#layers.length) return;
    const [{ map }, size] = [this, this.map.getSize()];
    const centre = size.divideBy(2).add([across * SHIFT * size.x, down * SHIFT * size.y]);
    map.setView(map.containerPointToLatLng(centre), map.getZoom(), AT_ONCE);
  }

  /** Fit the map to the frame and the picture. A frame that is folded away has to wait. */
  #lay(corner) {
    const { map, frame } = this;
    if (!this.#image || !frame.clientWidth || !frame.clientHeight) return;
    const beyondWidth = this.isWhole ? null : map.getZoom() - this.#fits.width;
    map.invalidateSize({ pan: false });
    const extent = extentOf(this.#image, this.rotation);
    const width = Math.log2(frame.clientWidth / extent.x);
    const whole = Math.min(width, Math.log2(frame.clientHeight / extent.y));
    this.#fits = { whole, width };
    const maxBounds = L.latLngBounds([0, 0], [-extent.y, extent.x]);
    const largest = Math.log2((MOST_ENLARGED * this.#image.width) / extentOf(this.#image, 0).x);
    L.setOptions(map, { maxBounds, minZoom: whole, maxZoom: Math.max(largest, width + 1) });
    this.#lookFrom(corner, beyondWidth === null ? whole : width + beyondWidth);
    if (!this.#layers.length) this.#addLayers(maxBounds);
  }

  /** With this point of the picture at the frame's top left, as far as the bounds allow. */
  #lookFrom(corner, zoom) {
    const centre = this.map.project(corner, zoom).add(this.map.getSize().divideBy(2));
    this.map.setView(this.map.unproject(centre, zoom), zoom, { reset: true });
  }

  /** The thumbnail shows until the tiles have come, and fills the seams that a fractional zoom leaves. */
  #addLayers(bounds) {
    const thumbnail = this.#image.thumbnail.replace("/0/default.jpg", `/${this.rotation}/default.jpg`);
    this.#layers = [
      L.imageOverlay(thumbnail, bounds, { pane: "tilePane", zIndex: 0 }),
      tilesOf(this.#image, this.rotation, bounds).on("tileerror", this.onFailure),
    ];
    for (const layer of this.#layers) layer.addTo(this.map);
  }
}
