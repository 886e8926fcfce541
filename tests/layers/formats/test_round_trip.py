"""One table, saved in many ways, is always the same sites."""

import csv
import random

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest

from tests.layers.samples import delimited, read, save_ods, save_xlsx, save_zip

STREETS = ["Große Straße", "Am Markt, Süd", 'Café "Eck"', "Hof; hinten", "Mühlweg 3"]
TIMES = ["{h}:{m:02}", "{h:02}:{m:02}:00", "{h}.{m:02}", "{h}:{m:02} AM"]


def sites(rng):
    return pd.DataFrame(
        {
            "id": f"{number:04}",
            "street": rng.choice(STREETS),
            "kg": rng.randrange(1, 30_000) / 10,
            "opens": rng.randrange(6 * 12, 12 * 12) * 5,
            "lon": round(rng.uniform(8.6, 8.8), 6),
            "lat": round(rng.uniform(49.3, 49.5), 6),
        }
        for number in rng.sample(range(1000), rng.randint(1, 25))
    )


def as_table(table, rng, folder):
    def written(column, pattern):
        marks = str.maketrans(",.", rng.choice([",.", ".,", " ,", "'."]))
        return [pattern.format(value).translate(marks) for value in table[column]]

    table = table.assign(
        kg=written("kg", rng.choice(["{}", "{:,.2f}"])),
        lon=written("lon", "{}"),
        lat=written("lat", "{}"),
    )
    table = table[rng.sample(list(table), table.shape[1])]
    pad = rng.choice(["{}", " {} ", "{}\u00a0"])
    case = rng.choice([str.lower, str.upper, str.title])
    rows = [[pad.format(cell) for cell in row] for row in [map(case, table), *table.to_numpy()]]
    rows.insert(rng.randint(0, len(rows)), rng.choice([[], [""] * 6]))
    rows = rng.choice([[], [["Behälter, Stand 2026"]], [["Export", "3.3.2026"], []]]) + rows
    kind = rng.choice(["csv"] * 4 + ["xlsx", "ods"])
    path = folder / f"bins.{kind}"
    if kind != "csv":
        return save_ods(path, rows) if kind == "ods" else save_xlsx(path, bins=rows)
    text = delimited(
        rows,
        rng.choice(",;\t|"),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        lineterminator=rng.choice(["\n", "\r\n"]),
    )
    path.write_bytes(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return path


def as_layer(table, rng, folder):
    points = gpd.points_from_xy(table["lon"], table["lat"], crs=4326)
    layer = gpd.GeoDataFrame(table.drop(columns=["lon", "lat"]), geometry=points)
    path = folder / f"bins.{rng.choice(['geojson', 'gpkg', 'shp', 'fgb'])}"
    options = {"SPATIAL_INDEX": "NO"} if path.suffix == ".fgb" else {}
    layer.to_crs(rng.choice([4326, 3857, 25832])).to_file(path, **options)
    return path


@pytest.mark.parametrize("seed", range(80))
def test_the_same_sites_come_back(seed, tmp_path):
    rng = random.Random(seed)
    truth, time = sites(rng), rng.choice(TIMES)
    table = truth.assign(opens=[time.format(h=t // 60, m=t % 60) for t in truth["opens"]])
    path = (as_table if seed % 4 else as_layer)(table, rng, tmp_path)
    if rng.random() < 0.2:
        path = save_zip(tmp_path / "bins.zip", list(tmp_path.iterdir()))

    found = read(path, id="id", quantity="kg", opens="opens")

    assert found.table["site_id"].tolist() == truth["id"].tolist()
    assert found.table["quantity"].tolist() == truth["kg"].tolist()
    assert found.table["opens"].tolist() == truth["opens"].tolist()
    assert found.fields.rename(columns=str.lower)["street"].tolist() == truth["street"].tolist()
    np.testing.assert_allclose(found.table.get_coordinates(), truth[["lon", "lat"]], atol=1e-7)
    assert set(found.table["reason"]) == {""}
