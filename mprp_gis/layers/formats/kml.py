"""KML, whose fields GIS programs hide in each placemark's HTML description."""

import html
import logging
import re
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pyogrio

from mprp_gis.layers.cells import texts
from mprp_gis.layers.formats import gdal
from mprp_gis.layers.formats.frames import from_frame
from mprp_gis.layers.formats.reading import Reading, pick
from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import distinct, plain
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_STYLING = ["timestamp", "begin", "end", "altitudeMode", "tessellate", "extrude", "visibility",
            "drawOrder", "icon", "snippet"]  # fmt: skip
_CELL = r"<t[dh][^>]*>\s*(?:<(?:b|strong)>)?([^<]*)(?:</(?:b|strong)>)?\s*</t[dh]>\s*"
_ROW_OF_TWO = re.compile(rf"<tr[^>]*>\s*{_CELL}{_CELL}</tr>", re.IGNORECASE)


def read_kml(path: Path, name: str, reading: Reading) -> Layer:
    """Read the placemarks of all folders, or of those with the name that was asked for."""
    with gdal.opened(path, name, reading) as source:
        # GDAL tells folders of one name apart as "Glass" and "Glass (#2)".
        folders = {
            title: re.sub(r" \(#\d+\)$", "", title) for title, _ in pyogrio.list_layers(source)
        }
        names = list(dict.fromkeys(folders.values()))
        if reading.layer is not None or any(plain(n) in reading.usual_layers for n in names):
            names = [pick(name, names, names, reading)]
        frames = {
            title: gdal.read_frame(source, title, name)
            for title in folders
            if folders[title] in names
        }
    frames = {title: frame for title, frame in frames.items() if len(frame)}
    if not frames and b"<NetworkLink" in path.read_bytes():
        raise InputError(f"{name} only links to a map on the web. Export the map's data itself.")
    frame = pd.concat(frames.values(), ignore_index=True) if frames else pd.DataFrame()
    if len(frames) > 1:
        field = distinct([*frame.columns, "folder"])[-1]
        frame[field] = [folders[title] for title, part in frames.items() for _ in range(len(part))]
        logger.info('%s: all folders are read, and the field "%s" tells them apart.', name, field)
    layer = from_frame(frame, name)
    return replace(layer, fields=_placemark_fields(layer.fields))


def _placemark_fields(fields: pd.DataFrame) -> pd.DataFrame:
    """Return the fields without KML's styling, and with those in the descriptions' tables."""
    fields = fields.drop(columns=_STYLING, errors="ignore")
    fields = fields[[name for name in fields if (texts(fields[name]) != "").any()]]
    description = next((name for name in fields if name.lower() == "description"), None)
    if description is None:
        return fields
    tables = pd.DataFrame(map(_table, texts(fields[description])), fields.index, dtype=object)
    if tables.empty:
        return fields
    fields = fields.drop(columns=description)
    return fields.join(tables.drop(columns=fields.columns, errors="ignore"))


def _table(description: str) -> dict[str, str]:
    return {
        html.unescape(name).strip(): html.unescape(value).replace("<Null>", "")
        for name, value in _ROW_OF_TWO.findall(description)
        if name.strip()
    }
