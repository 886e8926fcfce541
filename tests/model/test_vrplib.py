import json
import math

import pytest

from mprp_gis.model.schedule import Order, best_schedule
from mprp_gis.model.vrplib import read_instance, read_orders, solution_document
from mprp_gis.support.errors import InputError

COORDINATES = "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 1\n"
WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 10 20\n3 0 50\n"
TINY = f"""NAME : tiny
COMMENT : EOF and DEMAND_SECTION are only words here
DIMENSION : 3
VEHICLES : 2
CAPACITY : 30
SERVICE_TIME : 2
{COORDINATES}DEMAND_SECTION
1 0
2 20
3 70
{WINDOWS}DEPOT_SECTION
1
-1
EOF
"""


@pytest.fixture
def read(tmp_path):
    def read(text=TINY, encoding="utf-8", **options):
        (tmp_path / "tiny.vrp").write_text(text, encoding=encoding)
        return read_instance(tmp_path / "tiny.vrp", **options)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_instance_is_read_in_the_papers_units(read, encoding):
    problem = read(TINY.replace("\n", "\r\n"), encoding, variant="mprp-mvs", required=True)
    assert problem.variant == "mprp-mvs"
    assert [(v.capacity, v.shift) for v in problem.vehicles] == [(30, (0, 100))] * 2
    assert problem.quantity.tolist() == [0, 20, 70]
    assert problem.service.tolist() == [0, 2, 2]
    assert problem.required.tolist() == [False, True, True]
    assert (problem.opens[1], problem.closes[1], problem.distance(0, 1)) == (10, 20, 5)


@pytest.mark.parametrize(("rounding", "length"), [("none", 2**0.5), ("round", 1), ("dimacs", 1.4)])
def test_rounding(read, rounding, length):
    assert read(rounding=rounding).distance(0, 2) == pytest.approx(length)


def test_lines_are_matched_by_node_number(read):
    assert read(TINY.replace("2 20\n3 70", "3 70\n2 20")).quantity.tolist() == [0, 20, 70]


def test_a_prize_is_the_worth_of_the_emptied_site(read):
    problem = read(TINY.replace("DEPOT_", "PRIZE_SECTION\n1 0\n2 50\n3 7\nDEPOT_"))
    assert problem.price * problem.quantity == pytest.approx([0, 50, 7])


def test_the_fleet_and_time_are_unlimited_unless_given(read):
    text = TINY.replace("VEHICLES : 2\n", "").replace(WINDOWS, "")
    assert len(read(text).vehicles) == 2
    assert len(read(text, variant="mprp-m").vehicles) == 5
    assert read(text).vehicles[0].shift == (0, math.inf)
    with pytest.raises(InputError, match="TIME_WINDOW_SECTION"):
        read(text, variant="mprp-vs")


@pytest.mark.parametrize(
    ("layout", "weights", "back"),
    [
        ("FULL_MATRIX", "999 5 6 5\n999 7 6 8 999", 8),
        ("LOWER_ROW", "5\n6 7", 7),
        ("UPPER_ROW", "5 6 7", 7),
        ("LOWER_DIAG_ROW", "0 5 0\n6 7 0", 7),
        ("UPPER_DIAG_ROW", "0 5 6 0 7 0", 7),
    ],
)
def test_explicit_distances(read, layout, weights, back):
    head = f"EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}\nEDGE_WEIGHT_SECTION\n"
    text = TINY.replace(COORDINATES, f"{head}{weights}\n")
    assert read(text).distances.tolist() == [[0, 5, 6], [5, 0, 7], [6, back, 0]]
    with pytest.raises(InputError, match="--rounding"):
        read(text, rounding="round")
    with pytest.raises(InputError, match="numbers, but"):
        read(text.replace(weights, "1 2"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TINY, "\n", "empty"),
        (TINY, "x,y\n1,2\n", "not in VRPLIB format"),
        ("\nEOF\n", "\nEOF\n" + TINY, "after EOF"),
        ("CAPACITY : 30\n", "", "CAPACITY is missing"),
        ("CAPACITY : 30", "CAPACITY : many", "CAPACITY is"),
        ("CAPACITY : 30", "CAPACITY : 30\nCAPACITY : 40", "given twice"),
        ("CAPACITY : 30", "CAPACITY : 30\nDISTANCE : 40", "DISTANCE is not supported"),
        ("DEPOT_", "RELEASE_TIME_SECTION\n1 0\nDEPOT_", "RELEASE_TIME_SECTION is not supported"),
        ("VEHICLES : 2", "VEHICLES : 1.5", "whole number"),
        ("DIMENSION : 3", "DIMENSION : 4", "DIMENSION is 4"),
        ("EUC_2D", "GEO", "GEO"),
        ("1\n-1", "1\n2\n-1", "node 2: the depot has a demand"),
        ("1\n-1", "4\n-1", "lists node 4"),
        ("3 70", "2 70", "node 3: DEMAND_SECTION has no line"),
        ("3 70", "3 -70", "node 3: its demand is negative"),
        ("3 70", "3 lots", "numbers only"),
        ("3 70", "3 nan", "finite"),
        ("3 70", "3 70 1", '"3 70 1"'),
        ("1 0\n2 20", "1 5\n2 20", "depot has a demand"),
        ("2 10 20", "2 20 10", "node 2: it closes before"),
        ("3 70\n", "3 0\nPRIZE_SECTION\n1 0\n2 1\n3 1\n", "node 3: a prize"),
    ],
    ids=lambda text: text[:20],
)
def test_an_odd_file_is_refused_with_its_name_and_the_cause(read, old, new, message):
    with pytest.raises(InputError, match=f"tiny.vrp: .*{message}"):
        read(TINY.replace(old, new))


def test_a_file_cut_off_anywhere_is_refused(read):
    for length in range(TINY.index("-1") + 1):
        with pytest.raises(InputError):
            read(TINY[:length])


def test_a_solution_file_gives_its_routes_back(read, tmp_path):
    problem, path = read(), tmp_path / "solution.json"
    document = solution_document(problem, best_schedule(problem, [Order(0, (1,))]))
    assert (document["profit"], document["distance"]) == (10, 10)
    assert document["routes"] == [
        {"vehicle": 1, "stops": [{"site": 1, "time": 10, "quantity": 20}]}
    ]
    path.write_text(json.dumps(document))
    assert read_orders(path, problem) == [Order(0, (1,))]
    for text in ("", "[]", '{"routes": [{"stops": [{"site": 3}]}]}'):
        path.write_text(text)
        with pytest.raises(InputError, match=r"solution\.json"):
            read_orders(path, problem)


TWO_DEPOTS = """DIMENSION: 4
VEHICLES: 2
VEHICLES_MAX_DURATION: 90
NODE_COORD_SECTION
1 0 0
2 100 0
3 10 0
4 80 0
DEMAND_SECTION
1 0
2 0
3 5
4 7
TIME_WINDOW_SECTION
1 0 500
2 20 400
3 0 500
4 0 500
CAPACITY_SECTION
2 20
1 10
VEHICLES_FIXED_COST_SECTION
1 3
2 4
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 1
2 2
VEHICLES_DEPOT_SECTION
1 1
2 2
DEPOT_SECTION
1
2
EOF
"""


def with_section(text):
    return TWO_DEPOTS.replace("\nDEPOT_SECTION", f"\n{text}\nDEPOT_SECTION")


def test_each_vehicle_has_its_own_size_costs_and_depot(read):
    problem = read(TWO_DEPOTS, required=True)
    assert [
        (v.capacity, v.fixed_cost, v.cost_per_distance, v.start, v.shift, v.max_duration)
        for v in problem.vehicles
    ] == [(10, 3, 1, 0, (0, 500), 90), (20, 4, 2, 1, (20, 400), 90)]
    assert best_schedule(problem, [Order(0, [2]), Order(1, [3])]).cost == 3 + 20 + 4 + 80


def test_a_depot_that_no_vehicle_uses_is_not_required(read):
    problem = read(TWO_DEPOTS.replace("2 2\nDEPOT_", "2 1\nDEPOT_"), required=True)
    assert problem.required.tolist() == [False, False, True, True]


def test_vehicles_serve_their_allowed_clients_only(read):
    problem = read(with_section("VEHICLES_ALLOWED_CLIENTS_SECTION\n2 4\n1 3 4"))
    assert problem.may_serve([[0], [1]], [2, 3]).tolist() == [[True, True], [False, True]]


def test_further_demands_are_further_measures(read):
    text = TWO_DEPOTS.replace("1 0\n2 0\n3 5\n4 7", "1 0 0\n2 0 0\n3 5 1\n4 7 2")
    problem = read(text.replace("2 20\n1 10", "2 20 3\n1 10 1"))
    assert problem.loads[:, 0].tolist() == [0, 0, 1, 2]
    assert [truck.capacities for truck in problem.vehicles] == [(1,), (3,)]


def test_an_exclusive_group_is_one_site(read):
    text = with_section("MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 3 4").replace("4 7", "4 5")
    assert read(text).alternatives == ((2, 3),)


def test_reloads_are_calls_at_tips_and_keep_their_vehicle_in_a_solution_file(read, tmp_path):
    problem = read(with_section("VEHICLES_RELOAD_DEPOT_SECTION\n1 1 2\n2 2 1"))
    assert problem.tips == (0, 1)
    orders, path = [Order(1, (3, 1, 2, 1))], tmp_path / "solution.json"
    document = solution_document(problem, best_schedule(problem, orders))
    assert [stop.get("kind") for stop in document["routes"][0]["stops"]] == [None, "tip"] * 2
    path.write_text(json.dumps(document))
    assert read_orders(path, problem) == orders
    path.write_text(json.dumps(document).replace('"vehicle": 2', '"vehicle": 3'))
    with pytest.raises(InputError, match="a vehicle of its own, from 1 to 2"):
        read_orders(path, problem)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TWO_DEPOTS.replace("VEHICLES: 2", "VEHICLES: 3"), "2 lines, but VEHICLES is 3"),
        (TWO_DEPOTS.replace("VEHICLES: 2\n", ""), "VEHICLES is missing"),
        (TWO_DEPOTS.replace("1 3\n2 4", "1 3\n2 -4"), "vehicle 2: VEHICLES_FIXED_COST_SECTION"),
        (TWO_DEPOTS.replace("2 2\nDEPOT_", "2 3\nDEPOT_"), "vehicle 2: its depot is not"),
        ("CAPACITY: 9\n" + TWO_DEPOTS, "both CAPACITY and CAPACITY_SECTION"),
        (with_section("VEHICLES_ALLOWED_CLIENTS_SECTION\n1 3\n2 5"), "lists node 5"),
        (with_section("VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 2"), "at the same depots"),
        (with_section("VEHICLES_RELOAD_DEPOT_SECTION\n1 3\n2 3"), "Give depots only"),
    ],
    ids=lambda text: text[-20:],
)
def test_an_odd_fleet_is_refused_with_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
