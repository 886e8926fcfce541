// Small sums on numbers and lists.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const quantile = (numbers, share) =>
  Float64Array.from(numbers).sort()[Math.floor(share * (numbers.length - 1))];
const smallest = (numbers) => quantile(numbers, 0);
const largest = (numbers) => quantile(numbers, 1);

/** Split a list wherever the key changes. */
function runsOf(items, keyOf) {
  const runs = [];
  items.forEach((item, i) => {
    if (i > 0 && keyOf(item) === keyOf(items[i - 1])) runs.at(-1).push(item);
    else runs.push([item]);
  });
  return runs;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}
