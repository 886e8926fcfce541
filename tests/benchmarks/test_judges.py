"""The benchmarks' verdicts rest on these judges, so each must be able to fail."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from benchmarks.judges import rounds
from benchmarks.judges.driving import judge_driving
from benchmarks.judges.improver import Improver
from benchmarks.judges.kerbs import judge_kerbs
from mprp_gis.model.problem import Problem
from mprp_gis.model.vehicle import Vehicle

A, B, C, D = (0, 0), (100, 0), (100, 100), (0, 100)


def lines(*paths):
    metres = [shapely.LineString(np.add(path, (500_000, 5_500_000))) for path in paths]
    return gpd.GeoSeries(metres, crs=32632).to_crs(4326)


def driven(folder, *path):
    route = gpd.GeoDataFrame({"km": [shapely.LineString(path).length / 1000]}, geometry=lines(path))
    route.to_file(folder / "routes.geojson")
    return folder


def test_driving_against_a_street_or_across_a_block_is_noticed(tmp_path):
    one_way = lines([A, B, C, D, A])
    assert judge_driving(driven(tmp_path, A, B, C, D, A), one_way).legal
    assert judge_driving(driven(tmp_path, A, B, A), one_way).wrong_way == 1
    assert judge_driving(driven(tmp_path, A, B, C, A), one_way).off_street == 1


def test_a_kerb_left_out_and_a_needless_u_turn_are_noticed(tmp_path):
    kerbs = lines([A, B, C], [C, B, A])
    assert judge_kerbs(driven(tmp_path, A, B, C, B, A), kerbs) == (pytest.approx(0.4), 0)
    assert judge_kerbs(driven(tmp_path, A, B, C, B, (50, 0)), kerbs).passed_km == pytest.approx(0.3)
    assert judge_kerbs(driven(tmp_path, B, C, B, A, B, A), kerbs).needless_u_turns == 1


def test_hulls_moves_and_gathered_amounts_are_recounted():
    stops = gpd.GeoDataFrame(
        {"vehicle": [1, 1, 1, 2], "site_id": [*"abca"], "day": [1, 1, 2, 3], "kind": "site"},
        geometry=shapely.points([A, B, C, (80, 20)]),
    )
    assert rounds.share_in_other_hulls(stops) == 0.25
    assert rounds.share_moved(stops[:3], stops[1:]) == pytest.approx(1 / 3)
    week = rounds.with_gathered(stops, pd.Series({"a": 10, "b": 1, "c": 2}), days=7)
    assert week["gathered"].tolist() == [50, 7, 14, 20]


@pytest.mark.parametrize(
    ("move", "price", "plan"),
    [
        ("add cluster", 60, {}),
        ("drop cluster", 1, {0: [1, 2, 3]}),
        ("uncross", 60, {0: [1, 3, 2]}),
        ("swap trucks", 60, {2: [1, 2, 3]}),
        ("merge", 90, {0: [1], 1: [2, 3]}),
    ],
)
def test_the_improver_finds_what_a_planner_would_see(move, price, plan):
    trucks = [Vehicle(capacity=9)] * 2 + [Vehicle(capacity=9, fixed_cost=5)]
    village = [(0, 0), (80, -1), (81, 0), (80, 1)]
    improver = Improver(
        Problem(coordinates=village, vehicles=trucks, quantity=1, price=price), plan
    )
    assert improver.improve()[0] == move
    tour = 2 * np.hypot(80, 1) + 2 * np.sqrt(2)
    assert improver.score().profit == pytest.approx(max(3 * price - tour, 0))
