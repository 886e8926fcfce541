// The slider that plays the day. At its right end, the map shows the whole plan.

const PLAYING_TIME_MS = 30000;

function showTime() {
  const { time, truck } = state;
  const [slider, { start, end }] = [byId("slider"), plan.day];
  const done = chosenTrucks().flatMap(({ stops }) =>
    stops.filter((stop) => stop.site && hasHappened(stop.time)),
  );
  slider.value = time ?? end;
  slider.ariaValueText = byId("clock").textContent = time === null ? "Whole day" : clock(time);
  slider.style.setProperty("--share", `${(100 * (slider.value - start)) / (end - start || 1)}%`);
  byId("progress").textContent =
    time === null
      ? clockSpan(truck ?? plan.day)
      : `${amount(sum(done.map((stop) => stop.quantity)))} collected`;
}

function addPlayer() {
  const [slider, button, { start, end }] = [byId("slider"), byId("play"), plan.day];
  let frame = null;
  const setTime = (time) => update({ time: time < end ? time : null });
  const pause = () => {
    cancelAnimationFrame(frame);
    button.setAttribute("aria-pressed", false);
  };
  const play = () => {
    const [from, begun] = [state.time ?? state.truck?.start ?? start, performance.now()];
    const advance = () => {
      setTime(from + ((end - start) * (performance.now() - begun)) / PLAYING_TIME_MS);
      if (state.time === null) pause();
      else frame = requestAnimationFrame(advance);
    };
    button.setAttribute("aria-pressed", true);
    advance();
  };
  button.onclick = () => (button.getAttribute("aria-pressed") === "true" ? pause() : play());

  Object.assign(slider, { min: start, max: end, step: "any" });
  slider.oninput = () => {
    pause();
    setTime(Number(slider.value));
  };
  const label = ({ time, share }) =>
    element("span", { style: `left: ${100 * share}%` }, clock(time));
  new ResizeObserver(() => {
    fill(byId("hours"), timeTicks(plan.day, Math.max(2, slider.clientWidth / 70)).map(label));
  }).observe(slider);
  watch(["time", "truck"], showTime);
  showTime();
}
