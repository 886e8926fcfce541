// The legend, which explains only what the map now shows.

function showLegend() {
  const { marks, trucks } = today();
  const isRounds = trucks.length > 0;
  const present = {
    depot: true,
    tip: plan.places.some((place) => place.kind === "tip"),
    served: marks.length > 0 && !content.doorToDoor && !isWholeWeek(),
    days: isWholeWeek(),
    shared: isRounds && marks.some(({ site, visits }) => visits.length > 1 && !site.isLine),
    round: isRounds && !content.doorToDoor,
    collecting: isRounds && content.doorToDoor,
    moved: CHANGES.has("Moved"),
    new: CHANGES.has("New"),
    missed: plan.skipped.some((site) => site.required),
    skipped: plan.skipped.some((site) => !site.required),
    districts: trucks.some((truck) => truck.district.length),
  };
  for (const item of byId("legend").querySelectorAll("li[data-shows]"))
    item.hidden = !present[item.dataset.shows];
}

function addLegend() {
  const legend = byId("legend");
  showLegend();
  watch(["day"], showLegend);
  legend.open = !matchMedia("(max-width: 680px)").matches;
  for (const [id, key] of [
    ["show-skipped", "showSkipped"],
    ["show-districts", "showDistricts"],
  ]) {
    byId(id).checked = state[key];
    byId(id).onchange = ({ target }) => update({ [key]: target.checked });
  }
  L.DomEvent.disableClickPropagation(legend);
  Object.assign(L.control({ position: "topright" }), { onAdd: () => legend }).addTo(map);
}
