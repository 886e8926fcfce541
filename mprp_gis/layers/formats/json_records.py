"""Finding the records in a JSON document, in whatever a portal or a web service wraps them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mprp_gis.layers.formats.json_tables import Record, as_records
from mprp_gis.layers.formats.reading import Reading, pick, warn_of_no_layers, warn_of_part
from mprp_gis.layers.names import plain, shortened
from mprp_gis.support.errors import InputError

_USUAL_LISTS = (
    "features",
    "results",
    "records",
    "elements",
    "data",
    "items",
    "value",
    "rows",
    "hits",
)
_TOTALS = ("numbermatched", "totalfeatures", "totalcount", "total", "nhits", "count", "odatacount",
           "totalresults", "totalelements", "totalrecords")  # fmt: skip
_NEXT_PAGES = ("next", "odatanextlink", "nextpage", "nextpagetoken")
_DEEPEST_WRAPPER = 3


class _Found(NamedTuple):
    records: list[Record]
    wrappers: list[Record]


def find_records(document: object, name: str, reading: Reading) -> list[Record]:
    """Return the features or the plain records, and warn if the document says that some lack."""
    document = as_records(document) or document
    pages = _records(document if isinstance(document, list) else [document], name)
    if pages and all("features" in page for page in pages):
        found = _Found(
            [row for page in pages for row in _records(page["features"], name)], pages[-1:]
        )
    elif isinstance(document, dict) and (lists := _lists_of(document, name)):
        usual = [title for title in lists if title.rpartition(".")[2] in _USUAL_LISTS]
        found = lists[pick(name, list(lists), usual[:1] or list(lists), reading)]
        reading = Reading()
    else:
        found = _Found(pages, [])
    warn_of_no_layers(name, reading)
    if evidence := next(_signs_of_more(found), None):
        warn_of_part(name, evidence)
    return found.records


def _records(items: object, name: str) -> list[Record]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{name} holds no list of features. Save it again as GeoJSON.")
    return items


def _lists_of(document: Record, name: str) -> dict[str, _Found]:
    if document.keys() & {"geometry", "coordinates"}:
        return {}
    lists = dict(_lists([document], ""))
    if not lists and (error := document.get("error")):
        said = (
            error.get("message", error)
            if isinstance(error, dict)
            else document.get("message", error)
        )
        raise InputError(
            f'{name} is a server\'s error message, not data: "{shortened(str(said))}". '
            "Fetch it again."
        )
    return lists


def _lists(wrappers: list[Record], path: str) -> Iterator[tuple[str, _Found]]:
    for key, value in wrappers[-1].items():
        if isinstance(value, dict) and len(wrappers) < _DEEPEST_WRAPPER:
            yield from _lists([*wrappers, value], f"{path}{key}.")
        elif not isinstance(value, list) or not (value or key in _USUAL_LISTS):
            continue
        elif all(isinstance(item, dict) for item in value):
            yield path + key, _Found(value, wrappers)
        elif (titles := _titles(wrappers[-1])) and all(isinstance(item, list) for item in value):
            yield (
                path + key,
                _Found([dict(zip(titles, row, strict=False)) for row in value], wrappers),
            )


def _titles(wrapper: Record) -> list[str]:
    """Return the names for rows that are lists, as pandas and Socrata write them."""
    columns = wrapper.get("columns") or member(wrapper, "meta", "view", "columns")
    if not isinstance(columns, list):
        return []
    return [str(column.get("name") if isinstance(column, dict) else column) for column in columns]


def member(value: object, *keys: str) -> object:
    """Return what lies under some keys, one within the other, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _is_count(value: object) -> bool:
    return isinstance(value, int | str) and bool(re.fullmatch("[0-9]{1,12}", str(value)))


def _signs_of_more(found: _Found) -> Iterator[str]:
    notes = [member(w, key) for w in found.wrappers for key in ("properties", "meta", "pagination")]
    members = [item for w in (*found.wrappers, *notes) if isinstance(w, dict) for item in w.items()]
    totals = {key: int(str(n)) for key, n in members if plain(key) in _TOTALS and _is_count(n)}
    count = len(found.records)
    yield from (
        f"it has {count:,} rows, and its {key} is {n:,}" for key, n in totals.items() if n > count
    )
    for key, value in members:
        links = value if key == "links" and isinstance(value, list) else []
        has_next = (plain(key) in _NEXT_PAGES and value) or any(
            member(to, "rel") == "next" for to in links
        )
        if key == "exceededTransferLimit" and value:
            yield "the server set exceededTransferLimit"
        elif key == "remark" and "error" in str(value):
            yield f'the server says "{shortened(str(value))}"'
        elif has_next and not totals:
            yield "it names a next page"
