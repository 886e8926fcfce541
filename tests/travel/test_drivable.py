"""Plans on real streets, judged by their drawn lines alone."""

from collections import defaultdict
from functools import cache
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import mprp_gis
from tests.travel import inspector
from tests.travel.inspector import Streets

EXAMPLE = Path(__file__).parents[2] / "data"
CENTRELINES = "cambridge-ma/TRANS_Centerlines.geojson"
CAMBRIDGE = {"oneway": "Direction", "depot": (-71.09758, 42.37175), "required": "all"}
QUICKLY = {"iterations": 200, "threads": 1, "tiles": "none"}


@cache
def raw(path):
    if path.suffix == ".geojson":
        return Streets.of_centrelines(path, "Direction")
    return Streets.of_osm(path)


def plan_barrels(cities, out, **options):
    barrels = cities / "cambridge-ma/DPW_LitterBarrels.geojson"
    where = ["LOCATION=STREET", "OWNER=TRASH"]
    fleet = {"quantity": 10, "vehicles": 4, "capacity": 1000, "roads": cities / CENTRELINES}
    return mprp_gis.plan(barrels, where=where, out=out, **fleet, **CAMBRIDGE, **QUICKLY, **options)


def plan_made_up_sites(path, out, **options):
    """Plan sites that stand a few metres from the streets in the middle of an extract."""
    streets, rng = raw(path), np.random.default_rng(0)
    middles = np.array([np.add(streets.at[a], streets.at[b]) / 2 for a, b in sorted(streets.live)])
    central = middles[np.argsort(np.hypot(*(middles - np.median(middles, axis=0)).T))[:6000]]
    depot, *sites = rng.choice(central, 151) + rng.normal(0, 8e-5, (151, 2))
    pd.DataFrame(sites, columns=["lon", "lat"]).to_csv(out / "sites.csv", index=False)
    fleet = {
        "quantity": 1,
        "vehicles": 6,
        "capacity": 30,
        "depot": depot.tolist(),
        "required": "all",
    }
    return mprp_gis.plan(
        out / "sites.csv", roads=path, out=out / "plan", **fleet, **QUICKLY, **options
    )


@pytest.mark.parametrize("side", ["any", "right"])
def test_the_barrels_of_cambridge(public_data, tmp_path, side):
    assert plan_barrels(public_data / "cities", tmp_path, side=side).skipped.empty
    assert inspector.faults(tmp_path, raw(public_data / "cities" / CENTRELINES), side) == []


@pytest.mark.parametrize(
    ("extract", "side"),
    [
        ("heidelberg/heidelberg.test.pbf", "right"),
        ("turns/bayfront_singapore.osm.pbf", "left"),
        ("turns/ny-access-restriction.osm.pbf", "right"),
        ("turns/ny-access-restriction.osm.pbf", "any"),
    ],
)
def test_sites_on_openstreetmap(public_data, tmp_path, extract, side):
    path = public_data / "cities" / extract
    assert len(plan_made_up_sites(path, tmp_path, side=side).skipped) < 15
    assert inspector.faults(tmp_path / "plan", raw(path), side) == []


def test_the_example_keeps_its_tunnels_and_no_truck_stops_in_one(tmp_path):
    roads = EXAMPLE / "helsinki-streets.osm.gz"
    fleet = {"quantity": 1, "vehicles": 3, "capacity": 150, "depot": (24.953, 60.1763)}
    options = {"roads": roads, "required": "all", "out": tmp_path, **fleet, **QUICKLY}
    mprp_gis.plan(EXAMPLE / "helsinki-kitchens.geojson", side="right", **options)
    assert inspector.faults(tmp_path, raw(roads), "right") == []

    mprp_gis.plan(EXAMPLE / "helsinki-kitchens.geojson", rules=1, u_turns="anywhere", **options)
    found = [kind for kind, _ in inspector.faults(tmp_path, raw(roads), "any")]
    assert found.count("stop in a tunnel") > 20


def test_the_inspector_finds_what_the_first_rules_allowed(public_data, tmp_path):
    path = public_data / "cities/turns/ny-access-restriction.osm.pbf"
    plan_made_up_sites(path, tmp_path, rules=1, u_turns="anywhere")
    found = {kind for kind, _ in inspector.faults(tmp_path / "plan", raw(path), "right")}
    assert found >= {"banned turn", "U-turn in mid-block", "wrong side"}


def test_one_truck_passes_every_kerb_of_cambridge(public_data, tmp_path):
    path = public_data / "cities" / CENTRELINES
    truck = {
        "quantity": 1,
        "vehicles": 1,
        "capacity": 10_000,
        "shift": "00:00-24:00",
        "roads": path,
    }
    mprp_gis.plan(
        path, door_to_door=True, side="right", out=tmp_path, **truck, **CAMBRIDGE, **QUICKLY
    )
    streets = raw(path)
    (route,) = inspector.drawn_routes(tmp_path, streets).values()
    assert list(route.faults()) == []

    driven = defaultdict(float)
    for arc, metres in zip(route.arcs, np.diff(route.along), strict=True):
        driven[arc] += metres
    turns = nx.DiGraph(
        ((a, b), (b, c))
        for a, b in streets.live
        for c in streets.onward[b]
        if (b, c) in streets.live and (c != a or not streets.has_way_on([a, b]))
    )
    kerbs = {
        (a, b): np.hypot(*(streets.xy[a] - streets.xy[b]))
        for a, b in max(nx.strongly_connected_components(turns), key=len)
    }
    assert sum(kerbs.values()) == pytest.approx(408_200, rel=0.003)
    assert [kerb for kerb, metres in kerbs.items() if driven[kerb] < metres - 1] == []
