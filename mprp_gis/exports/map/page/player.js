// The slider that plays the day. At its right end, the map shows the whole plan.

const PLAYING_TIME_MS = 30000;

function showTime() {
  const { time, truck } = state;
  const [slider, { start, end }] = [byId("slider"), today()];
  const done = chosenTrucks().flatMap(({ stops }) =>
    stops.filter((stop) => stop.site && hasHappened(stop.time)),
  );
  if (!today().trucks.length) return;
  slider.value = time ?? end;
  slider.ariaValueText = byId("clock").textContent = time === null ? "Whole day" : clock(time);
  slider.style.setProperty("--share", `${(100 * (slider.value - start)) / (end - start || 1)}%`);
  byId("progress").textContent =
    time === null
      ? clockSpan(truck ?? today())
      : `${quantity(sum(done.map((stop) => stop.quantity)))} collected`;
}

function showHours() {
  const [slider, { start, end, trucks }] = [byId("slider"), today()];
  if (!trucks.length) return;
  Object.assign(slider, { min: start, max: end, step: "any" });
  const label = ({ time, share }) =>
    element("span", { style: `left: ${100 * share}%` }, clock(time));
  fill(byId("hours"), timeTicks(today(), Math.max(2, slider.clientWidth / 70)).map(label));
}

function addPlayer() {
  const [slider, button] = [byId("slider"), byId("play")];
  let frame = null;
  const setTime = (time) => update({ time: time < today().end ? time : null });
  const pause = () => {
    cancelAnimationFrame(frame);
    button.setAttribute("aria-pressed", false);
  };
  const play = () => {
    const { start, end } = today();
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

  slider.oninput = () => {
    pause();
    setTime(Number(slider.value));
  };
  new ResizeObserver(showHours).observe(slider);
  watch(["day"], pause);
  watch(["day"], showHours);
  watch(["time", "truck"], showTime);
  showHours();
  showTime();
}
