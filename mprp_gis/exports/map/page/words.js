// Numbers and times, written for people.

const NUMBER_FORMATS = [0, 1, 2].map(
  (digits) => new Intl.NumberFormat("en-GB", { maximumFractionDigits: digits }),
);

const CENTS = new Intl.NumberFormat("en-GB", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});

/** The larger a number is, the fewer its decimals. */
function amount(number) {
  const size = Math.abs(number);
  const format = NUMBER_FORMATS[size >= 1000 ? 0 : size >= 10 ? 1 : 2];
  return format.format(size < 0.005 ? 0 : number).replace("-", "−");
}

/** Money has cents, until it is too large for them to matter. */
function money(number) {
  if (Math.abs(number) >= 100000) return amount(number);
  return CENTS.format(Math.abs(number) < 0.005 ? 0 : number).replace("-", "−");
}

const withUnit = (figure, unit) => (unit ? `${figure}\u00a0${unit}` : figure);
const moneyWithUnit = (number) => withUnit(money(number), content.currency);
const quantity = (number) => withUnit(amount(number), content.unit);
const shortId = (id) => id.replace(/^\{?([0-9a-f]{8})(-[0-9a-f]{4}){3}-[0-9a-f]{12}\}?$/i, "$1");
const truckTitle = (name) => (/^\d+$/.test(name) ? `Truck ${name}` : name);
const kilometres = (km) => `${km < 1000 ? km.toFixed(1) : amount(km)} km`;
const counted = (number, noun, plural = `${noun}s`) =>
  `${amount(number)} ${number === 1 ? noun : plural}`;
/** Short facts in a row, which breaks only between them. */
const inARow = (...facts) =>
  facts
    .filter(Boolean)
    .map((fact) => fact.replaceAll(" ", "\u00a0"))
    .join(" · ");
const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);

const twoDigits = (number) => String(number).padStart(2, "0");

/** Seconds after the first midnight as a clock shows them, and "+1" on the next day. */
function clock(seconds) {
  // Half a minute goes to the even one, as it does on the sheets.
  const minutes = seconds % 120 === 30 ? Math.floor(seconds / 60) : Math.round(seconds / 60);
  const days = Math.floor(minutes / 1440);
  const time = `${twoDigits(Math.floor(minutes / 60) % 24)}:${twoDigits(minutes % 60)}`;
  return days ? `${time}\u00a0+${days}` : time;
}

function duration(seconds) {
  const minutes = Math.round(seconds / 60);
  return minutes < 60
    ? `${minutes}\u00a0min`
    : `${Math.floor(minutes / 60)}\u00a0h\u00a0${twoDigits(minutes % 60)}`;
}

const clockSpan = ({ start, end }) => `${clock(start)}–${clock(end)}`;
