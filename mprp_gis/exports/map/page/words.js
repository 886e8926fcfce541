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

const kilometres = (km) => `${km < 1000 ? km.toFixed(1) : amount(km)} km`;
const counted = (number, noun) => `${amount(number)} ${noun}${number === 1 ? "" : "s"}`;
const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);

/** Seconds after the first midnight as HH:MM, past 24 on the next day as in the plan's files. */
function clock(seconds) {
  const minutes = Math.floor(seconds / 60);
  return [Math.floor(minutes / 60), minutes % 60].map((n) => String(n).padStart(2, "0")).join(":");
}

const clockSpan = ({ start, end }) => `${clock(start)}–${clock(end)}`;
