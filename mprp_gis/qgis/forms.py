"""Describe the options as the inputs of QGIS's forms, so that the plugin names none itself."""

from collections.abc import Iterator
from dataclasses import replace

from mprp_gis.qgis.plugin.inputs import Input, Kind
from mprp_gis.scenario.declaring import Option, options_of
from mprp_gis.scenario.options import OPTIONS, SolverOptions, flag_of, key_of

# Every other option is under Advanced.
_USUAL = """id quantity price service_minutes required depot vehicles capacity shift cost_per_km
    cost_per_hour tip roads side door_to_door time_limit start_from hold out"""
_KINDS: dict[str, Kind] = {
    "FIELD": "field",
    "PLACE": "place",
    "PLAN": "rounds",
    "FILE": "table",
    "FILE|osm": "streets",
    "DIR": "folder",
    "": "switch",
}
_NUMBERS = ("N", "SECONDS", "MINUTES")
_FIELDS_OF_ROADS = ("oneway",)

_SITES = Input(
    name="SITES",
    kind="sites",
    label="Sites",
    help="The layer of sites. Leave it empty to use the sites and options of the given rounds.",
)
_PLAN = Input(
    name="PLAN",
    flag="--plan",
    kind="rounds",
    label="Rounds to check",
    help="The stops of a plan, edited or not, or any table of vehicle, seq and site_id.",
    optional=False,
)


def forms() -> dict[str, list[Input]]:
    """Return the inputs of each algorithm."""
    names = [name for name in OPTIONS if name != "quiet"]  # It would hide the progress.
    unsolved = [name for name in names if name not in options_of(SolverOptions)]
    return {"plan": list(_inputs(names)), "check": [_PLAN, *_inputs(unsolved)]}


def _inputs(names: list[str]) -> Iterator[Input]:
    for entry in (_SITES, *(_input(name, OPTIONS[name]) for name in names)):
        yield entry
        yield from _other_way(entry)


def _input(name: str, option: Option[object]) -> Input:
    kind, label = _kind(option), key_of(name).replace("_", " ").capitalize()
    hint = _hint(kind, option.metavar)
    return Input(
        name=key_of(name).upper(),
        flag=flag_of(name),
        kind=kind,
        label=f"{label} ({hint})" if hint else label,
        help=option.explanation.replace("May be repeated.", _how_to_repeat(kind)).strip(),
        many=option.many,
        choices=option.metavar.split("|") if kind == "choice" else [],
        parent="ROADS" if name in _FIELDS_OF_ROADS else "SITES",
        advanced=name not in _USUAL.split(),
    )


def _kind(option: Option[object]) -> Kind:
    if option.metavar in _KINDS:
        return _KINDS[option.metavar]
    if option.metavar in _NUMBERS:
        return "integer" if isinstance(option.read("1"), int) else "number"
    if option.metavar.startswith("FIELD|"):
        return "field or value"
    return (
        "choice" if "|" in option.metavar and option.metavar == option.metavar.lower() else "text"
    )


def _hint(kind: Kind, metavar: str) -> str:
    if kind == "field or value":
        value = metavar.removeprefix("FIELD|")
        return f"a field, or {'a number' if value == 'N' else value}"
    if kind == "number":
        return "" if metavar == "N" else metavar.lower()
    return metavar if kind == "text" else ""


def _how_to_repeat(kind: Kind) -> str:
    return "One on each line." if kind == "text" else ""


def _other_way(entry: Input) -> Iterator[Input]:
    """Add a second input for the values that an option takes and its first widget cannot hold."""
    second = replace(entry, stands_for=entry.name, advanced=True, many=False)
    if entry.kind == "place":
        yield replace(
            second, name=f"{entry.name}_LAYER", kind="table", label=f"{entry.label} layer"
        )
    elif entry.kind == "streets":
        label = "Roads as a file (OSM, GraphML), or osm to download them"
        yield replace(second, name="ROADS_FILE", kind="text", label=label, advanced=False)
    elif entry.kind == "sites":
        about = "A TOML file or a plan.json, in place of the sites. This form overrides it."
        yield replace(second, name="SCENARIO", kind="file", label="Scenario file", help=about)
