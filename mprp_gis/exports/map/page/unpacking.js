// What content.py wrote, and the way back from packing.py's columns and lines.

const content = JSON.parse(byId("plan-content").textContent);

/** Positions are projected once, at zoom 0; drawing then only scales and shifts them. */
const project = (lon, lat) => map.project([lat, lon], 0);

const cell = (column, row) =>
  column.always ?? (column.codes ? column.values[column.codes[row]] : column[row]);

function unpackTable(columns) {
  const entries = Object.entries(columns);
  return columns.lon.map((lon, row) => {
    const record = { row, point: lon === null ? null : project(lon, columns.lat[row]) };
    for (const [name, column] of entries) record[name] = cell(column, row);
    return record;
  });
}

function unpackLine(steps) {
  const points = [];
  for (let i = 0, lon = 0, lat = 0; i < steps.length; i += 2) {
    lon += steps[i];
    lat += steps[i + 1];
    points.push(project(lon / content.unitsPerDegree, lat / content.unitsPerDegree));
  }
  return points;
}
