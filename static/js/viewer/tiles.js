// Leaflet, which is fetched only when a picture is to be shown, and its layer for the tiles of the IIIF Image API.
import { make } from "../site.js";

const TILE = 512;
// Leaflet stretches a tile by up to √2 before it takes the next level. At this size none is blurred by that.
const TILE_ON_SCREEN = Math.round(TILE / Math.SQRT2 / Math.min(Math.max(devicePixelRatio, 1), 2));
let loading = null;

/** Resolves to whether it has come. After a failure, the next call tries again. */
export function loadLeaflet({ leafletScript, leafletStyles }) {
  const load = (tag, properties) =>
    new Promise((onload, onerror) => document.head.append(make(tag, { ...properties, onload, onerror })));
  loading ??= Promise.all([
    load("script", { src: leafletScript }),
    load("link", { rel: "stylesheet", href: leafletStyles }),
  ]).catch(() => {
    loading = null;
  });
  return loading.then(Boolean);
}

/** The size of the rotated picture on the map, where zoom 0 has the tiles of its full resolution. */
export function extentOf(image, rotation) {
  return sizeOf(image, rotation).multiplyBy(TILE_ON_SCREEN / TILE);
}

function sizeOf({ width, height }, rotation) {
  return rotation % 180 ? L.point(height, width) : L.point(width, height);
}

/** The server rotates each tile, so that dragging and zooming need not know of it. */
export function tilesOf(image, rotation, bounds) {
  const halvings = Math.max(0, Math.ceil(Math.log2(Math.max(image.width, image.height) / TILE)));
  const Tiles = L.TileLayer.extend({
    getTileUrl: (tile) => addressOf(image, rotation, tile),
    // Otherwise each step of zoom would drop the old tiles before the new ones have come.
    getEvents() {
      return { ...L.TileLayer.prototype.getEvents.call(this), viewprereset: () => {} };
    },
  });
  const levels = { minZoom: -Infinity, minNativeZoom: -halvings, maxNativeZoom: 0 };
  return new Tiles("", { ...levels, bounds, tileSize: TILE_ON_SCREEN }).on("tileload", ({ tile }) => {
    // Tiles at the edge are smaller.
    tile.style.width = `${(tile.naturalWidth * TILE_ON_SCREEN) / TILE}px`;
    tile.style.height = `${(tile.naturalHeight * TILE_ON_SCREEN) / TILE}px`;
  });
}

function addressOf(image, rotation, { x, y, z }) {
  const [scale, whole] = [2 ** -z, sizeOf(image, rotation)];
  const side = TILE * scale;
  const [left, top] = [x * side, y * side];
  const [width, height] = [Math.min(side, whole.x - left), Math.min(side, whole.y - top)];
  if (Math.min(width, height) < 1) return L.Util.emptyImageUrl;
  const [right, bottom] = [whole.x - left - width, whole.y - top - height];
  const region = {
    0: [left, top, width, height],
    90: [top, right, height, width],
    180: [right, bottom, width, height],
    270: [bottom, left, height, width],
  }[rotation];
  const size = region.slice(2).map((length) => Math.ceil(length / scale));
  return `${image.service}/${region}/${size}/${rotation}/default.jpg`;
}
