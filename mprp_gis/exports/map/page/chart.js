// A truck's load through the day.

/** What a truck is filled with: the quantity, and each further measure. */
const MEASURES = [{ name: "", load: "load", capacity: "capacity" }, ...content.measures];

const fullLoad = (truck, { load, capacity }) =>
  truck[capacity] ?? largest(truck.stops.map((stop) => stop[load]));

/** The load as a stepped area, in a box that runs over `span` from 0 to `width`. */
function loadArea(truck, measure, span, width, height) {
  const full = fullLoad(truck, measure) || 1;
  const x = (time) => ((width * (time - span.start)) / (span.end - span.start || 1)).toFixed(1);
  const y = (load) => (height * (1 - load / full)).toFixed(1);
  const steps = truck.stops.map((stop) => `H${x(stop.time)}V${y(stop[measure.load])}`).join("");
  const line = `M${x(truck.start)} ${height}${steps}`;
  return [
    svgElement("path", { class: "area", d: `${line}V${height}z` }),
    svgElement("path", { class: "edge", d: line }),
  ];
}

/** Small, and over the whole fleet's day, so that the trucks can be compared. */
function sparkline(truck) {
  const box = {
    class: "load spark",
    viewBox: "0 0 72 26",
    preserveAspectRatio: "none",
    "aria-hidden": true,
  };
  const base = svgElement("path", { class: "axis", d: "M0 26H72" });
  return svgElement("svg", box, base, loadArea(truck, MEASURES[0], today(), 72, 26));
}

/** Round times within a span, at most `most` of them, each with how far along it lies. */
function timeTicks({ start, end }, most) {
  const steps = [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720].map((minutes) => 60 * minutes);
  const step = steps.find((seconds) => (end - start) / seconds <= most) ?? 86400;
  const ticks = [];
  for (let time = Math.ceil(start / step) * step; time <= end; time += step) {
    ticks.push({ time, share: (time - start) / (end - start || 1) });
  }
  return ticks;
}

const CHART = { width: 320, height: 76 };

function loadChart(truck, measure) {
  const { width, height } = CHART;
  const full = (measure.name ? amount : quantity)(fullLoad(truck, measure));
  const limit = `${measure.name} ${truck[measure.capacity] === null ? "most" : "capacity"} ${full}`;
  const tick = ({ time, share }) => [
    svgElement("path", { class: "axis", d: `M${share * width} ${height}v4` }),
    svgElement("text", { x: share * width, y: height + 16, "text-anchor": "middle" }, clock(time)),
  ];
  return svgElement(
    "svg",
    {
      class: "load chart",
      viewBox: `-14 -16 ${width + 28} ${height + 36}`,
      role: "img",
      "aria-label": "Load through the day",
    },
    svgElement("path", { class: "axis limit", d: `M0 0H${width}` }),
    svgElement("text", { x: 0, y: -5 }, limit),
    loadArea(truck, measure, truck, width, height),
    svgElement("path", { class: "axis", d: `M0 ${height}H${width}` }),
    timeTicks(truck, 5).map(tick),
    svgElement("path", { class: "now", d: "" }),
  );
}

function markTimeOnChart() {
  const { truck, time } = state;
  const isOut = time !== null && truck.start <= time && time < truck.end;
  const x = (CHART.width * (time - truck.start)) / (truck.end - truck.start);
  for (const mark of document.querySelectorAll(".chart .now"))
    mark.setAttribute("d", isOut ? `M${x} 0V${CHART.height}` : "");
}
