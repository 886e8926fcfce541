// Each truck's district, shaded under the rounds and named above them.

const shadedTrucks = () =>
  state.showDistricts ? drawnTrucks().filter((truck) => truck.district.length) : [];

function paintDistricts(view) {
  for (const { district, colour } of shadedTrucks()) {
    const path = new Path2D();
    for (const ring of district) {
      const corners = ring.map((point) => view.pixel(point));
      path.moveTo(corners[0].x, corners[0].y);
      for (const { x, y } of corners) path.lineTo(x, y);
    }
    view.paint(path, { colour, alpha: 0.13, rule: "evenodd" });
    view.paint(path, { outline: colour, width: 1, alpha: 0.35 });
  }
}

function paintDistrictNames(view) {
  const spacer = new Spacer(24);
  for (const { middle, vehicle, colour, ink } of state.truck ? [] : shadedTrucks()) {
    const at = view.pixel(project(...middle));
    if (spacer.claim(at)) view.tag(vehicle, at, { colour, ink });
  }
}
