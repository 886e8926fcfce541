"""Tables that JSON holds in some other shape than a list of records."""

from itertools import zip_longest

from mprp_gis.layers.positions.axis_names import axis_pairs

Record = dict[str, object]


def as_records(document: object) -> list[Record] | None:
    """Return the rows of a grid, of named columns or of records by key; None for anything else."""
    if not isinstance(document, dict):
        return _of_grid(document)
    if "values" in document:  # Google Sheets.
        return _of_grid(document["values"])
    if any(axis_pairs(list(document))) and all(isinstance(v, list) for v in document.values()):
        return _of_grid([list(document), *map(list, zip_longest(*document.values()))])
    if not all(isinstance(part, dict) for part in document.values()):
        return None
    keys = list(dict.fromkeys(key for part in document.values() for key in part))
    if any(axis_pairs(list(document))) or all(key.isdigit() for key in keys):
        # Columns, each by the rows' index, are what pandas writes by default.
        return [{title: cells.get(key) for title, cells in document.items()} for key in keys]
    if len(document) > 1 and any(axis_pairs(keys)):
        return [{"key": key, **record} for key, record in document.items()]
    return None


def _of_grid(rows: object) -> list[Record] | None:
    """Read lists, of which the first names the fields."""
    if not isinstance(rows, list) or not rows or not all(isinstance(row, list) for row in rows):
        return None
    titles, *body = rows
    if not all(isinstance(title, str) for title in titles):
        return None
    return [dict(zip(titles, row, strict=False)) for row in body]
