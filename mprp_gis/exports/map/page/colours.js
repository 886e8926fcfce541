// The colours that are painted on the canvas, beside each truck's own.

const INK = "#1c2530";
const PALE = "#c3c9d1";
const LAND = "#f5f6f7";
const ALERT = "#c0261b";

/** Dark or white, whichever can be read on the colour. */
function inkOn(colour) {
  const [red, green, blue] = colour.match(/\w\w/g).map((hex) => parseInt(hex, 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? INK : "#fff";
}
