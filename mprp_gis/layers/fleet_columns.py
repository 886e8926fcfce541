"""What the columns of a fleet table may be called."""

import logging
import re
from collections.abc import Sequence

from mprp_gis.layers.layer import Layer
from mprp_gis.layers.names import listed, near_matches, plain
from mprp_gis.support.errors import InputError

logger = logging.getLogger(__name__)

_SPELLINGS = {
    "name": "name vehicle truck vehiclename truckname id vehicleid truckid type kind",
    "count": "count number vehicles trucks n howmany",
    "capacity": "capacity cap payload capacitykg",
    "shift": "shift hours workinghours",
    "shift_start": "shiftstart shiftfrom starttime from",
    "shift_end": "shiftend shiftto endtime to",
    "cost_per_km": "costperkm costkm kmcost perkm",
    "cost_per_hour": "costperhour costhour costh costperh hourcost hourlycost perhour",
    "cost_per_vehicle": "costpervehicle costpertruck costvehicle vehiclecost fixedcost costperday",
    "start": "start depot startplace startdepot startlocation base",
    "start_lon": "startlon startlng startlongitude startx depotlon lon lng longitude x",
    "start_lat": "startlat startlatitude starty depotlat lat latitude y",
    "end": "end endplace enddepot endlocation finish",
    "end_lon": "endlon endlng endlongitude endx",
    "end_lat": "endlat endlatitude endy",
    "break": "break rest lunch",
    "break_minutes": "breakminutes breakmin breakduration breaklength",
    "break_from": "breakfrom breakearliest",
    "break_to": "breakto breaklatest",
    "max_km": "maxkm maxdistance maxdistancekm kmlimit dailykm kmperday maxdailykm",
    "max_stops": "maxstops stoplimit stopslimit dailystops stopsperday maxdailystops",
    "max_load": "maxload loadlimit dailyload loadperday maxdailyload",
    "max_hours": "maxhours maxh hourlimit hourslimit dailyhours hoursperday",
    "on_days": "ondays",
}
_KEYS = {word: key for key, words in _SPELLINGS.items() for word in words.split()}
_MAIN = [key for key in _SPELLINGS if not key.startswith(("shift_", "start_", "end_", "break_"))]
_MAIN_WORDS = set(map(plain, _MAIN))
_UNIT = re.compile(
    r"[(\[](kg|t|lbs?|l|m3|m³|km|m|mi|min|h|eur|usd|gbp|chf|[€$£])(/(km|h|day))?[)\]]",
    re.IGNORECASE,
)
# A column that is named like a rule must not be passed over, or the plan would break the rule.
_RULE = re.compile("^max|limit|cost|capacit|shift|break")


def load_key(name: str) -> str:
    """Return what `match_columns` calls the capacity for the field of a --load."""
    return f"load {name}"


def match_columns(layer: Layer, loads: Sequence[str] = ()) -> dict[str, str]:
    """Return the table's column for each thing that it states, and speak up about the others."""
    found: dict[str, list[str]] = {}
    unknown: list[str] = []
    for column in layer.fields.columns:
        key = _load_of(column, loads) or _key(column, layer)
        (found.setdefault(key, []) if key else unknown).append(column)
    if "name" in found:
        order = _SPELLINGS["name"].split()
        found["name"].sort(key=lambda column: order.index(_bare(column)))
        unknown += found["name"][1:]
        del found["name"][1:]
    for key, columns in found.items():
        whole = key.partition("_")[0] if key in _SPELLINGS else ""
        rivals = columns + (found.get(whole, []) if key not in _MAIN else [])
        if len(rivals) > 1:
            raise InputError(f"{layer.name}: {listed(rivals)} state the same thing. Keep one.")
    for column in unknown:
        near = [_KEYS[word] for word in near_matches(column, _KEYS, cutoff=0.82)]
        if _RULE.search(plain(column)) or (near and near[0] != "name") or not found:
            guess = f'Did you mean "{near[0]}"? ' if near else ""
            raise InputError(
                f'{layer.name}: the column "{column}" is unknown. {guess}Rename or remove it. '
                f"A fleet's columns are {listed(_MAIN)}."
            )
    if unknown:
        logger.warning(
            "%s: no use is made of %s. A fleet's columns are %s.",
            *(layer.name, listed(unknown), listed(_MAIN)),
        )
    return {key: columns[0] for key, columns in found.items()}


def _bare(column: str) -> str:
    return plain(_UNIT.sub("", column))


def _load_of(column: str, loads: Sequence[str]) -> str | None:
    """Find the measure of `weight`, `max_weight` or `Capacity weight (kg)`."""
    if _bare(column) == "capacity" or plain(column) in _MAIN_WORDS:
        return None
    for name in loads:
        pattern = f"(max|cap|capacity|load)?({plain(name)}|{_bare(name)})(max|cap|capacity|limit)?"
        if any(re.fullmatch(pattern, word) for word in (plain(column), _bare(column))):
            return load_key(name)
    return None


def _key(column: str, layer: Layer) -> str | None:
    key = _KEYS.get(_bare(column))
    if key in ("start", "end"):
        filled = [cell for cell in layer.text(column) if cell]
        if filled and all(re.match(r"\d\d?:\d\d", cell) for cell in filled):
            return f"shift_{key}"
    if key is None and layer.cut_names:
        return next((key for key in _SPELLINGS if key[:10] == column.lower()), None)
    return key
