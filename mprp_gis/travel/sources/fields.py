"""Read what the fields of a centreline layer say of its streets."""

import json
import logging
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from mprp_gis.model.arrays import IntArray
from mprp_gis.travel.base import DEFAULT_SPEED_KMH
from mprp_gis.travel.network import Street, Streets, Trait
from mprp_gis.travel.projection import GEOD
from mprp_gis.travel.sources.oneway import directions
from mprp_gis.travel.sources.osm import keys
from mprp_gis.travel.sources.osm.rules import STREET_KMH, Rules, is_ferry
from mprp_gis.travel.sources.osm.values import Tags, is_set

logger = logging.getLogger(__name__)

_CLOSED = Street(0, 0)
_ONEWAY_TAG = {(True, True): "no", (True, False): "yes", (False, True): "-1"}
_SHAPEFILE_LETTERS = 10
_YES = ("yes", "y", "true", "t", "1", "1.0")
_UNKNOWN = ("unknown", "unk", "u", "n/a", "na", "null", "<null>", "-", "?")
# GDAL packs the tags that have no field of their own as `"key"=>"value"`, and others as JSON.
_PACKED_FIELDS = ("othertags", "alltags", "tags")
_PACKED_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
# The likeliest first. A street's whole name comes before its name without "Street" or "Road".
_NAME_FIELDS = (
    *("fullname", "fullstreetname", "fullstreet", "stlabel", "street", "name", "streetname"),
    *("stname", "strname", "roadname", "rdname", "name1", "label", "strasse", "strassenname"),
    *("straatnaam", "sttnaam", "nom", "nomvoie", "nombre", "nome", "namn", "navn", "nimi"),
)


def field_named(layer: GeoDataFrame, names: Iterable[str]) -> object | None:
    """Return the field with the first of some names, whatever its case and punctuation."""
    fields = {re.sub(r"[\W_]", "", str(field).lower()): field for field in layer.columns}
    return next((fields[name] for name in names if name in fields), None)


def streets_of(layer: GeoDataFrame, rules: Rules, oneway: str | None) -> Streets:
    """Return a street for each row. A layer made from OpenStreetMap keeps its tags' meaning."""
    classes = field_named(layer, ("highway", "fclass"))
    has_classes = classes in ("highway", "fclass") or (rules.complete and classes is not None)
    if has_classes and layer[classes].astype(str).isin(list(STREET_KMH)).any():
        logger.info("The streets' classes and limits are read as OpenStreetMap's tags.")
        return _tagged_streets(layer, _tags(layer, classes, rules), rules, oneway)
    if rules.weight_t or rules.height_m or rules.width_m:
        logger.warning("The truck's weight and size are ignored: --roads has no OSM limits.")
    speeds = (rules.speed_kmh or DEFAULT_SPEED_KMH) * directions(layer, oneway)
    traits = (
        marked(layer, "tunnel") * Trait.NO_STOPPING + marked(layer, "bridge") * Trait.NO_FRONTAGE
    )
    rows = zip(speeds.tolist(), (traits * rules.complete).tolist(), _names(layer), strict=True)
    return Streets.of(
        [Street(kmh[0], kmh[1], traits=Trait(trait), name=name) for kmh, trait, name in rows]
    )


def marked(layer: GeoDataFrame, kind: str) -> IntArray:
    """Return 1 for each row that a field marks as a "bridge" or a "tunnel", and 0 for others."""
    field = field_named(layer, (kind, f"is{kind}"))
    if field is None:
        return np.zeros(len(layer), np.int64)
    cells = layer[field].astype("string").fillna("").str.strip().str.lower()
    # Most streets are neither, so a word that most rows have means no, in whatever language.
    is_usual = 2 * cells.map(cells.value_counts()) > len(cells)
    says_yes = cells.isin([*_YES, kind]) | (cells.map(is_set) & ~is_usual & ~cells.isin(_UNKNOWN))
    return np.asarray(says_yes, np.int64)


def _names(layer: GeoDataFrame) -> list[str]:
    for name in _NAME_FIELDS:
        field = field_named(layer, [name])
        if field is not None and not pd.api.types.is_numeric_dtype(layer[field]):
            return ["" if pd.isna(text) else " ".join(str(text).split()) for text in layer[field]]
    return [""] * len(layer)


def _tagged_streets(
    layer: GeoDataFrame, rows: list[Tags], rules: Rules, oneway: str | None
) -> Streets:
    stated = [oneway not in (None, "oneway") or "oneway" in tags for tags in rows]
    if oneway in (None, "oneway") and any(stated):
        layer, oneway = layer.assign(oneway=[tags.get("oneway") for tags in rows]), "oneway"
    streets = []
    for tags, is_stated, ways, line in zip(
        rows, stated, directions(layer, oneway).tolist(), layer.geometry.array, strict=True
    ):
        # A roundabout is one-way unless some field gives its direction.
        direction = _ONEWAY_TAG.get(tuple(ways), "reversible") if is_stated else None
        km = GEOD.geometry_length(line) / 1000 if line and is_ferry(tags) else 0.0
        # Such a layer also holds streams, railways and fences.
        is_street = "highway" in tags or is_ferry(tags) or not rules.complete
        streets.append((is_street and rules.street(tags, direction, km)) or _CLOSED)
    return Streets.of(streets)


def _tags(layer: GeoDataFrame, classes: object, rules: Rules) -> list[Tags]:
    """Return each row's tags, from fields that may be named in capitals, cut short or packed."""
    key_of = {field: _key(str(field)) if rules.complete else str(field) for field in layer.columns}
    key_of = {field: key for field, key in key_of.items() if keys.is_read(key)}
    key_of[classes] = "highway"
    records = layer[list(key_of)].to_dict("records")
    rows = [keys.as_tags({key_of[field]: value for field, value in row.items()}) for row in records]
    packed = field_named(layer, _PACKED_FIELDS) if rules.complete else None
    if packed is None:
        return rows
    return [
        {**keys.as_tags(unpacked(text)), **row}
        for text, row in zip(layer[packed], rows, strict=True)
    ]


def unpacked(packed: object) -> dict[str, object]:
    """Return the tags that one cell holds."""
    if isinstance(packed, str) and not packed.startswith("{"):
        pairs = _PACKED_TAG.findall(packed)
        return {key: re.sub(r"\\(.)", r"\1", value) for key, value in pairs}
    try:
        tags = json.loads(packed) if isinstance(packed, str) else packed
    except (ValueError, RecursionError):
        return {}
    return tags if isinstance(tags, dict) else {}


def _key(field: str) -> str:
    """Return the key that a field is named after, where `_` may stand for `:`."""
    name = field.lower()
    candidates = _keys_by_field().get(name.replace(":", "_"), [name])
    shortest = min(candidates, key=len)
    if all(key.startswith(shortest) for key in candidates):
        return shortest
    logger.warning('The field "%s" of --roads is cut too short to tell its tag: not read.', field)
    return ""


@cache
def _keys_by_field() -> dict[str, list[str]]:
    """Index the usual keys by their names as fields, whole and as a shapefile cuts them."""
    qualified = [
        stem + kind + direction + condition
        for stem in keys.QUALIFIED
        for kind in ("", ":hgv", ":physical", ":motor_vehicle", ":vehicle")
        for direction in ("", ":forward", ":backward")
        for condition in ("", ":conditional")
    ]
    index = defaultdict(list)
    for key in (*keys.PLAIN, *qualified):
        for field in {key, key[:_SHAPEFILE_LETTERS]}:
            index[field.replace(":", "_")].append(key)
    return index
