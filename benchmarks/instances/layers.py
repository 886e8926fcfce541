"""Made-up layers of streets and addresses."""

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

GRID_CORNER = (10.0, 50.0)


def street_grid(side: int) -> gpd.GeoDataFrame:
    """Return the two-way blocks, about 100 m long, between so many junctions by so many."""
    junctions = np.stack(np.meshgrid(np.arange(side), np.arange(side)), axis=-1)
    lonlat = GRID_CORNER + junctions * [0.0014, 0.0009]
    rows = (lonlat, lonlat.swapaxes(0, 1))
    blocks = [np.stack([row[:, :-1], row[:, 1:]], axis=2).reshape(-1, 2, 2) for row in rows]
    return gpd.GeoDataFrame(geometry=shapely.linestrings(np.vstack(blocks)), crs=4326)


def addresses(streets: gpd.GeoSeries, count: int) -> pd.DataFrame:
    """Scatter points evenly along streets, 8 m to either side, with an `id`, `lon` and `lat`."""
    rng, crs = np.random.default_rng(0), streets.estimate_utm_crs()
    lines = shapely.get_parts(streets.to_crs(crs).to_numpy())
    chosen = rng.choice(lines, count, p=shapely.length(lines) / shapely.length(lines).sum())
    share = rng.uniform(0.1, 0.9, count)
    foot, ahead = (
        shapely.get_coordinates(shapely.line_interpolate_point(chosen, at, normalized=True))
        for at in (share, share + 0.01)
    )
    right = (ahead - foot)[:, ::-1] * [1, -1] / np.hypot(*(ahead - foot).T)[:, None]
    doors = gpd.GeoSeries.from_xy(*(foot + right * rng.choice([-8, 8], (count, 1))).T, crs=crs)
    lon, lat = doors.to_crs(4326).get_coordinates().round(7).to_numpy().T
    return pd.DataFrame({"id": np.arange(1, count + 1), "lon": lon, "lat": lat})
