"""The fields of KML placemarks, which GIS programs hide in each one's HTML description."""

import html
import re

import pandas as pd

from mprp_gis.layers.cells import texts

_STYLING = ["timestamp", "begin", "end", "altitudeMode", "tessellate", "extrude", "visibility",
            "drawOrder", "icon", "snippet"]  # fmt: skip
_CELL = r"<t[dh][^>]*>\s*(?:<(?:b|strong)>)?([^<]*)(?:</(?:b|strong)>)?\s*</t[dh]>\s*"
_ROW_OF_TWO = re.compile(rf"<tr[^>]*>\s*{_CELL}{_CELL}</tr>", re.IGNORECASE)


def placemark_fields(fields: pd.DataFrame) -> pd.DataFrame:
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
