// The sites that are not served, on the map.

function shownSkipped() {
  if (state.group) return plan.skipped.filter((site) => state.group.has(site));
  return plan.skipped.filter((site) => state.showSkipped || site.required || site === state.site);
}

const skippedMarks = (view) =>
  shownSkipped()
    .filter((site) => site.point)
    .map((site) => ({ site, at: view.pixel(site.point) }))
    .filter(({ at }) => view.holds(at));

function paintSkipped(view) {
  const outline = state.group ? INK : state.truck ? PALE : "#9aa2ac";
  for (const [required, sites] of groupBy(shownSkipped(), (site) => site.required)) {
    const style = {
      colour: required ? ALERT : outline,
      width: state.group ? 3 : 2,
      dash: [0.1, 4],
    };
    view.stroke(
      sites.flatMap((site) => site.lines),
      style,
    );
  }
  const marks = skippedMarks(view).filter(({ site }) => state.group || !site.lines.length);
  const evenly = Math.sqrt((view.size.x * view.size.y) / marks.length);
  const radius =
    clamp(Math.min(0.13 * elbowRoom(view), evenly / 14), 1, 3) + (state.group ? 1.5 : 0);
  for (const { site, at } of marks) {
    if (site.required) view.paint(cross(at, radius + 1.5), { outline: ALERT });
    else if (radius < SPECK) view.speck(at, radius, PALE);
    else
      view.paint(disc(at, radius), { colour: "#fff", outline, width: Math.min(2.2, 1.2 * radius) });
  }
}
