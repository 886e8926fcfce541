"""Rounds built without a solver, so that exports are tested on exactly what they are given."""

import datetime
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import CRS

from mprp_gis.rounds import Rounds
from mprp_gis.rounds.rounds import Leg

DEPOT, TIP = (24.94, 60.17), (24.96, 60.16)
AWKWARD = [
    "{{7*7}}",
    "{% raw %}`${alert(1)}`",
    "</script><img src=x onerror=alert(1)><!--",
    "C:\\new\\table \"quoted\" 'too' &amp; ]]>",
    "=1+1",
    "../../Töölö 北京 القاهرة",
]
ODD_VALUES = {
    "day": (datetime.date(2024, 2, 29), "2024-02-29"),
    "moment": (pd.Timestamp("2024-02-29 07:30", tz="UTC"), "2024-02-29T07:30:00+00:00"),
    "list": ([1, float("nan"), "ä"], [1, None, "ä"]),
    "array": (np.array([1, 2]), [1, 2]),
    "mapping": ({"a": {"b": np.inf}}, {"a": {"b": None}}),
    "nothing": (None, None),
    "no_time": (pd.NaT, None),
    "bytes": (b"\x00\xff", "00ff"),
    "huge": (10**30 + 1, "1000000000000000000000000000001"),
    "long": (2**62 + 1, 2**62 + 1),
    "infinite": (np.inf, None),
    "decimal": (Decimal("1.25"), 1.25),
    "flag": (True, True),
    "control": ("a\x0bb\nc", "a\x0bb\nc"),
    "shape": (shapely.Point(1, 2), "POINT (1 2)"),
}
_STOP_FIELDS = "vehicle trip seq kind site_id place time quantity load minutes km opens closes"
_ROUTE_FIELDS = "vehicle stops trips quantity km hours revenue cost profit start end capacity"


def sample_rounds(vehicles=("1", "2"), sites_each=4, *, start=360, fields=None, busy=False):
    """Each truck drives a fan of sites, ten minutes apart. Two sites are skipped, one unlocated.

    `fields` gives every site the same own values. A `busy` day has a shared site, breaks and a tip.
    """
    fields = {"name": "Café Töölö", "floors": 3} if fields is None else fields
    days = [_day(name, turn, sites_each, start, busy) for turn, name in enumerate(vehicles)]
    rows = [row for day in days for row in day]
    stops = _layer(rows, _STOP_FIELDS.split(), [shapely.Point(row["at"]) for row in rows])
    skipped = _layer(
        [
            ("far", "does not pay: the detour costs more", False, False, 1.0),
            ("lost", "no location", True, busy, np.nan),
        ],
        ["site_id", "reason", "certain", "required", "quantity"],
        [shapely.Point(24.945, 60.165), None],
    )
    for name, value in fields.items():
        stops[name] = pd.Series(
            [value if r["kind"] == "site" else None for r in rows], dtype=object
        )
        skipped[name] = pd.Series([value, value], dtype=object)
    lines = [shapely.LineString([row["at"] for row in day]) for day in days]
    routes = _layer([_totals(day) for day in days], _ROUTE_FIELDS.split(), lines)
    places = [("depot", "depot"), ("tip", "Harbour")][: 1 + busy]
    return Rounds(
        routes=routes,
        stops=stops,
        skipped=skipped,
        fields=list(fields),
        legs=[[_leg(*pair, start) for pair in pairwise(day)] for day in days],
        places=_layer(places, ["kind", "name"], shapely.points([DEPOT, TIP][: 1 + busy])),
        streets=_layer([(True,)] * len(lines), ["major"], lines) if busy else None,
        streets_credit="© OpenStreetMap contributors" if busy else "",
        input_crs=CRS(3067),
        title="bins",
        summary=_summary(routes, stops),
    )


def awkward_rounds():
    """Users' text at its worst, in names of vehicles and of fields, in values and in the title."""
    fields = {"name": AWKWARD[2], **{text: text for text in AWKWARD}}
    return replace(sample_rounds(AWKWARD, 2, fields=fields, busy=True), title=" ".join(AWKWARD))


SAMPLES = {
    "plain": sample_rounds,
    "busy past midnight": lambda: sample_rounds(start=23 * 60 + 45, busy=True),
    "empty": lambda: sample_rounds([]),
    "one stop": lambda: sample_rounds(["1"], 1, fields={}),
    "180 trucks": lambda: sample_rounds([str(n) for n in range(1, 181)], 1),
    "odd values": lambda: sample_rounds(fields={k: v for k, (v, _) in ODD_VALUES.items()}),
    "awkward text": awkward_rounds,
}


def _layer(rows, columns, shapes):
    return gpd.GeoDataFrame(pd.DataFrame(rows, columns=columns), geometry=list(shapes), crs=4326)


def _day(vehicle, turn, count, start, busy):
    angles = 2.4 * turn + np.linspace(0, 1, count)
    spots = np.array(DEPOT) + np.column_stack([0.02 * np.cos(angles), 0.01 * np.sin(angles)])
    calls = [("site", f"0{turn}-{n}", None, tuple(spot)) for n, spot in enumerate(spots)]
    if busy:
        shared = (24.95, 60.168)
        calls += [("site", "shared", None, shared), ("break", None, None, shared)]
        calls += [("tip", None, "Harbour", TIP)]
    home = ("depot", None, "depot", DEPOT)
    rows, load = [], 0.0
    for seq, (kind, site_id, place, at) in enumerate([home, *calls, home]):
        quantity = 10.0 * seq if kind == "site" else 0.0
        load = 0.0 if kind == "tip" else load + quantity
        window = (_clock(start), _clock(start + 480)) if kind == "site" else (None, None)
        values = (vehicle, 1, seq, kind, site_id, place, _clock(start + 10 * seq), quantity, load)
        values += (0.0 if kind == "depot" else 2.0, 0.5 * seq, *window)
        rows.append({**dict(zip(_STOP_FIELDS.split(), values, strict=True)), "at": at})
    return rows


def _leg(left, reached, start):
    seq, line = left["seq"], np.array([left["at"], reached["at"]])
    return Leg(seq, seq + 1, line, 0.5, start + 10 * seq + left["minutes"], start + 10 * (seq + 1))


def _clock(minutes):
    return f"{minutes // 60:02}:{minutes % 60:02}:00"


def _totals(day):
    first, last = day[0], day[-1]
    quantity, km = sum(row["quantity"] for row in day), last["km"]
    sites = sum(row["kind"] == "site" for row in day)
    money = (quantity, km, quantity - km)
    return (first["vehicle"], sites, 1, quantity, km, 1.0, *money, first["time"], last["time"], 200)


def _summary(routes, stops):
    totals = {name: float(routes[name].sum()) for name in ("profit", "revenue", "cost", "quantity")}
    return {
        "format": 1,
        **totals,
        "distance_km": float(routes["km"].sum()),
        "sites_served": stops["site_id"].nunique(),
        "sites_skipped": 2,
        "bound": 1.25 * totals["profit"],
        "gap": 0.2,
        "optimal": False,
        "interrupted": False,
        "settings": {"sites": "<in memory>"},
        "notes": [] if len(routes) else ["No truck goes out, because nothing pays."],
    }
