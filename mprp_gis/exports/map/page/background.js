// What lies under the rounds: the plan's own streets or rings of distance, and tiles over those.

const EQUATOR_M = 40075017;
const WORLD_PIXELS = 256;

function metresPerPixel(view, latitude) {
  return (EQUATOR_M * Math.cos((latitude * Math.PI) / 180)) / (WORLD_PIXELS * view.scale);
}

/** The next of 1, 2, 5, 10, 20 and so on. */
function roundedUp(number) {
  const power = 10 ** Math.floor(Math.log10(number));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= number);
}

/** With no streets to go by, rings around the first depot give a sense of distance. */
function paintRings(view) {
  const depot = plan.places[0];
  const centre = view.pixel(depot.point);
  const perPixel = metresPerPixel(view, depot.lat);
  const middle = view.size.divideBy(2);
  const [away, reach] = [middle.distanceTo(centre), middle.distanceTo([0, 0])];
  // Far from the depot, close rings would look like streets.
  const metres = roundedUp(Math.max(64, away / 6) * perPixel);
  const step = metres / perPixel;
  const first = Math.max(1, Math.floor((away - reach) / step));
  for (let ring = first; ring * step < away + reach; ring++) {
    view.paint(disc(centre, ring * step), { outline: "#e0e3e7", width: 1 });
    const words =
      metres < 1000 ? `${amount(ring * metres)} m` : `${amount((ring * metres) / 1000)} km`;
    for (const side of [-1, 1]) {
      const at = { x: centre.x, y: centre.y + side * ring * step };
      view.write(words, at, { colour: "#8a939e", weight: 400, halo: LAND });
    }
  }
}

/** The tiles' credit and their switch appear with the first tile, so neither is there in vain. */
function addTiles({ url, credit, max_zoom, subdomains, tms }) {
  // Blown-up tiles are blurred: past their last zoom, the plan's own streets serve better.
  const maxZoom = content.streets ? max_zoom + 0.49 : map.getMaxZoom();
  const tiles = L.tileLayer(url, { subdomains, tms, maxZoom, maxNativeZoom: max_zoom });
  tiles.once("tileload", () => {
    map.attributionControl.addAttribution(credit);
    byId("show-tiles").closest("li").hidden = false;
  });
  byId("show-tiles").onchange = ({ target }) =>
    target.checked ? tiles.addTo(map) : tiles.remove();
  tiles.addTo(map);
}

function addBackground() {
  const { streets, tiles } = content;
  new CanvasLayer("background", 150, streets ? streetPainter(streets) : paintRings).addTo(map);
  if (streets?.credit) {
    map.attributionControl.addAttribution(element("span", {}, streets.credit).outerHTML);
  }
  if (tiles) addTiles(tiles);
}
