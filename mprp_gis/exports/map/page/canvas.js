// A Leaflet layer that is one canvas. A Leaflet object per site would make a large city slow.

// Drawn beyond each edge, as a share of the map's size, so that a drag uncovers no blank.
const OVERDRAW = 0.25;

const fontOf = (size, weight) =>
  `${weight} ${size}px system-ui, "Segoe UI", "Noto Sans", sans-serif`;

/** What a painter needs: the context, and the way from projected points to its pixels. */
class View {
  constructor(context, origin, size) {
    Object.assign(this, { context, origin, size, scale: map.getZoomScale(map.getZoom(), 0) });
  }

  pixel({ x, y }) {
    return { x: x * this.scale - this.origin.x, y: y * this.scale - this.origin.y };
  }

  holds({ x, y }) {
    return x >= 0 && y >= 0 && x <= this.size.x && y <= this.size.y;
  }

  /** Call `visit(from, to, isJoined)` in pixels for the parts of a line that are on the canvas. */
  eachSegment(points, visit) {
    const frame = L.bounds([-20, -20], this.size.add([20, 20]));
    let from = null;
    let isJoined = false;
    for (const point of points) {
      const to = this.pixel(point);
      const whole = from && this.holds(from) && this.holds(to);
      const part = whole ? [from, to] : from && L.LineUtil.clipSegment(from, to, frame);
      if (part) visit(part[0], part[1], isJoined && whole);
      isJoined = Boolean(whole);
      from = to;
    }
  }

  stroke(lines, { colour, width, alpha = 1, dash = [] }) {
    const path = new Path2D();
    for (const line of lines) {
      this.eachSegment(line, (from, to, isJoined) => {
        if (!isJoined) path.moveTo(from.x, from.y);
        path.lineTo(to.x, to.y);
      });
    }
    this.context.setLineDash(dash);
    this.paint(path, { outline: colour, width, alpha });
    this.context.setLineDash([]);
  }

  /** The outline goes under the fill, so that it parts a shape from its neighbours. */
  paint(path, { colour, outline, width = 2, alpha = 1, rule = "nonzero" }) {
    this.context.globalAlpha = alpha;
    if (outline)
      Object.assign(this.context, { strokeStyle: outline, lineWidth: width }).stroke(path);
    if (colour) Object.assign(this.context, { fillStyle: colour }).fill(path, rule);
  }

  /** Many times quicker than a disc, which counts when a whole city is in view. */
  speck({ x, y }, radius, colour) {
    this.context.globalAlpha = 1;
    this.context.fillStyle = colour;
    this.context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  }

  write(words, { x, y }, { colour, size = 10, weight = 600, halo, angle = 0 }) {
    const { context } = this;
    context.save();
    context.translate(x, y);
    context.rotate(angle);
    const style = { fillStyle: colour, strokeStyle: halo, lineWidth: 4, globalAlpha: 1 };
    Object.assign(context, { ...style, font: fontOf(size, weight) });
    if (halo) context.strokeText(words, 0, 0.5);
    context.fillText(words, 0, 0.5);
    context.restore();
  }

  /** Words on a plate. */
  tag(words, at, { colour, ink }) {
    this.context.font = fontOf(12, 600);
    const [plate, half] = [new Path2D(), this.context.measureText(words).width / 2 + 7];
    plate.roundRect(at.x - half, at.y - 10, 2 * half, 20, 5);
    this.paint(plate, { colour, outline: "#fff", width: 4 });
    this.write(words, at, { colour: ink, size: 12 });
  }
}

/** Remembers which parts of the canvas are taken, so that labels and arrows keep apart. */
class Spacer {
  constructor(gap) {
    Object.assign(this, { gap, cells: new Map() });
  }

  /** Take all the pixels, or none if one is too near to another's. */
  claim(...pixels) {
    if (!pixels.every((pixel) => this.isFree(pixel))) return false;
    for (const pixel of pixels) {
      const key = Math.floor(pixel.x / this.gap) * 4096 + Math.floor(pixel.y / this.gap);
      this.cells.set(key, [pixel, ...(this.cells.get(key) ?? [])]);
    }
    return true;
  }

  isFree(pixel) {
    const [column, row] = [Math.floor(pixel.x / this.gap), Math.floor(pixel.y / this.gap)];
    const isClose = (other) => apart(other, pixel) < this.gap;
    for (const x of [column - 1, column, column + 1]) {
      for (const y of [row - 1, row, row + 1]) {
        if (this.cells.get(x * 4096 + y)?.some(isClose)) return false;
      }
    }
    return true;
  }
}

class CanvasLayer extends L.Layer {
  constructor(name, zIndex, painter) {
    super();
    const pane = map.createPane(name);
    Object.assign(pane.style, { zIndex, pointerEvents: "none" });
    this.canvas = L.DomUtil.create("canvas", "leaflet-zoom-animated", pane);
    this.painter = painter;
  }

  onAdd() {
    this.draw();
  }

  getEvents() {
    return {
      moveend: this.draw,
      zoom: () => this.stretch({ center: map.getCenter(), zoom: map.getZoom() }),
      zoomanim: this.stretch,
    };
  }

  /** While the map zooms, scale the old picture along with it. */
  stretch({ center, zoom }) {
    const scale = map.getZoomScale(zoom, this.zoom);
    const corner = map.project(center, zoom).subtract(map.getSize().divideBy(2));
    const offset = this.view.origin.multiplyBy(scale).subtract(corner);
    L.DomUtil.setTransform(this.canvas, map.containerPointToLayerPoint(offset), scale);
  }

  draw() {
    const margin = map.getSize().multiplyBy(OVERDRAW).round();
    const size = map.getSize().add(margin.multiplyBy(2));
    const corner = map.containerPointToLayerPoint(margin.multiplyBy(-1)).round();
    const density = Math.min(window.devicePixelRatio, 2);
    Object.assign(this.canvas, { width: size.x * density, height: size.y * density });
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setTransform(this.canvas, corner, 1);

    const context = this.canvas.getContext("2d");
    context.scale(density, density);
    Object.assign(context, { lineCap: "round", lineJoin: "round" });
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    this.zoom = map.getZoom();
    this.view = new View(context, corner.add(map.getPixelOrigin()), size);
    this.painter(this.view);
  }
}
