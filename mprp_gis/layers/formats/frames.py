"""A DataFrame or a GeoDataFrame."""

import geopandas as gpd
import pandas as pd

from mprp_gis.layers.layer import Layer, numbered
from mprp_gis.layers.names import distinct


def from_frame(frame: pd.DataFrame, name: str) -> Layer:
    """Return the layer of a DataFrame or GeoDataFrame, which is left as it is."""
    keys = pd.Series(frame.index.to_flat_index(), numbered(len(frame)), name=frame.index.name)
    frame = frame.set_axis(keys.index)
    geometry = None
    if isinstance(frame, gpd.GeoDataFrame) and frame.active_geometry_name in frame:
        geometry = frame.geometry
        frame = frame.drop(columns=geometry.name)
    fields = pd.DataFrame(frame).set_axis(distinct(map(str, frame.columns)), axis="columns")
    for column in fields.select_dtypes(["float32", "category"]):
        cells = fields[column]
        # Widened as it is, a 0.1 of single precision would be 0.10000000149.
        fields[column] = (
            cells.astype(str).astype(float) if cells.dtype.kind == "f" else cells.astype(object)
        )
    return Layer(name=name, fields=fields, geometry=geometry, feature_ids=keys)
