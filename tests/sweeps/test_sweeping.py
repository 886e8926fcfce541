import json
import logging
import shutil

import pandas as pd
import pytest

import mprp_gis
from mprp_gis import InputError, layers, solvers, travel
from mprp_gis.sweeps.trials import trials_of
from tests import town


@pytest.fixture
def sweep(tmp_path):
    def run(vary, sites=None, **changes):
        sites = town.street(1, 2, 3, kg=80) if sites is None else sites
        options = town.options(**town.QUICK, **{"out": tmp_path / "out", **changes})
        return mprp_gis.sweep(town.saved(sites, tmp_path), vary=vary, **options)

    return run


def counted(monkeypatch, module, name):
    calls, function = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *a, **k: calls.append(a) or function(*a, **k))
    return calls


def test_every_combination_is_planned_and_written(sweep, tmp_path):
    table = sweep({"vehicles": range(1, 4), "seed": [1, 2]})
    assert table["vehicles"].tolist() == [1, 1, 2, 2, 3, 3]
    assert table["profit"].tolist() == pytest.approx([78, 78, 154, 154, 228, 228], abs=0.01)
    written = pd.read_csv(tmp_path / "out/sweep.csv")
    assert written["sites_served"].tolist() == [1, 1, 2, 2, 3, 3]
    for row in written.itertuples():
        summary = json.loads((tmp_path / "out" / row.folder / "plan.json").read_text())
        assert (summary["profit"], summary["settings"]["seed"]) == (
            pytest.approx(row.profit),
            row.seed,
        )


def test_the_layer_and_the_travel_are_prepared_once(sweep, monkeypatch):
    reads = counted(monkeypatch, layers, "open_sites")
    connections = counted(monkeypatch, travel, "connect")
    sweep({"vehicles": [1, 2], "price": [1, 2]})
    assert (len(reads), len(connections)) == (1, 1)


def test_plans_are_kept_until_their_inputs_change(sweep, tmp_path):
    sweep({"vehicles": [1, 2]})
    (tmp_path / "out/vehicles-1/map.html").unlink()
    assert sweep({"vehicles": [1, 2, 3]})["status"].tolist() == ["planned", "kept", "planned"]
    assert sweep({"vehicles": [2]}, price=2)["status"].tolist() == ["planned"]
    assert sweep({"vehicles": [3]}, town.street(1, 2, 3, kg=81))["status"].tolist() == ["planned"]


def test_other_exports_or_a_move_keep_the_same_rounds(sweep, tmp_path, monkeypatch):
    day = {"tip": town.at(1), "break_": "30@08:00-08:05", "required": "all"}
    sweep({"vehicles": [2]}, **day)
    stops = (tmp_path / "out/vehicles-2/stops.geojson").read_bytes()
    solves, moved = counted(monkeypatch, solvers, "solve"), tmp_path / "archive/out"
    assert sweep({"vehicles": [2]}, **day, format="sheets")["status"].tolist() == ["kept"]
    assert (tmp_path / "out/vehicles-2/sheets.html").is_file()
    shutil.move(tmp_path / "out", moved)
    assert sweep({"vehicles": [2]}, **day, out=moved)["status"].tolist() == ["kept"]
    assert ((moved / "vehicles-2/stops.geojson").read_bytes(), solves) == (stops, [])
    (moved / "vehicles-2/.solution.json").write_text("{")
    assert sweep({"vehicles": [2]}, **day, out=moved, format="csv")["status"][0] == "planned"


def test_plans_left_from_an_earlier_sweep_are_named(sweep, caplog):
    sweep({"vehicles": [1, 2]})
    assert "earlier sweep:" not in caplog.text
    sweep({"vehicles": [2, 3]})
    assert 'plans of an earlier sweep: "vehicles-1".' in caplog.text


def test_an_option_that_the_fleet_overrules_cannot_be_varied(sweep):
    with pytest.raises(InputError, match="--cost-per-km has no effect where the --fleet"):
        sweep({"cost_per_km": [1, 5]}, fleet=pd.DataFrame({"cost_per_km": [2]}))


def test_failures_cost_only_their_own_plans(sweep, monkeypatch):
    solve = solvers.solve

    def fragile(problem, **options):
        if problem.vehicles[0].capacity == 90:
            raise MemoryError("no more")
        return solve(problem, **options)

    monkeypatch.setattr(solvers, "solve", fragile)
    table = sweep({"capacity": [-5, 90, 100]})
    assert table["status"].tolist() == ["failed", "failed", "planned"]
    assert table["error"][0].startswith("--capacity: ")
    assert table["error"][1] == "MemoryError: no more"


def test_an_interruption_keeps_what_is_finished(sweep, tmp_path, monkeypatch):
    def press_ctrl_c(message, *_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(logging.getLogger("mprp_gis.sweeps.sweeping"), "info", press_ctrl_c)
        with pytest.raises(KeyboardInterrupt):
            sweep({"vehicles": [1, 2, 3]})
    assert sorted(pd.read_csv(tmp_path / "out/sweep.csv")["status"]) == [
        "planned",
        *["waiting"] * 2,
    ]
    assert sorted(sweep({"vehicles": [1, 2, 3]})["status"]) == ["kept", "planned", "planned"]


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "Nothing is varied"),
        ({"vehicles": 3}, "no values"),
        ({"vehicle": [3]}, "Did you mean vehicles"),
        ({"tiles": ["none"]}, "does not change a plan"),
        ({"tip_minutes": [1, 2]}, "no effect without --tip"),
        ({"quantity": ["x", "y"]}, 'no field "x"'),
        ({"seed": range(100), "vehicles": range(100)}, "10,000 plans"),
    ],
)
def test_a_sweep_that_cannot_work_writes_nothing(sweep, tmp_path, vary, message):
    with pytest.raises(InputError, match=message):
        sweep(vary)
    assert not (tmp_path / "out").exists()


def test_values_cannot_steer_or_share_a_folder():
    values = ["../up", "..", "a/b", "a-b", "A", "a", "x" * 500, "名", "字"]
    folders = [trial.folder for trial in trials_of({"price": values})]
    assert len({folder.lower() for folder in folders}) == len(values)
    assert all(name.startswith("price-") and "/" not in name and len(name) < 99 for name in folders)


def test_the_command_varies_places_and_methods(tmp_path):
    sites = town.saved(town.street(1, 2, kg=80), tmp_path)
    vary = ["--vary", "tip=;25,60", "--vary", "method=search,paper"]
    result = town.run("sweep", sites, *vary, **town.options(**town.QUICK, out=tmp_path / "out"))
    rows = [line.split()[:3] for line in result.stdout.splitlines()[1:5]]
    assert rows == [
        ["none", "search", "78.00"],
        ["none", "paper", "78.00"],
        ["25,60", "search", "154.00"],
        ["25,60", "paper", "failed:"],
    ]
    assert result.exit_code == 1


def test_the_page_links_the_maps_and_keeps_text_as_text(sweep, tmp_path):
    field = "</title><script>{{7*7}}"
    sweep({"price": [field, 1], "vehicles": [1, 2]}, town.street(1, 2, **{field: 2}))
    page = (tmp_path / "out/sweep.html").read_text()
    assert "&lt;/title&gt;&lt;script&gt;{{7*7}}" in page
    assert not any(word in page for word in ("<script", "http:", "https:"))
    assert page.count("<circle") == 8
    assert 'href="price-1_vehicles-2/map.html"' in page


def test_the_table_has_a_byte_order_mark_only_where_excel_needs_it(sweep, tmp_path):
    table = tmp_path / "out/sweep.csv"
    sweep({"vehicles": [1]})
    assert table.read_text(encoding="utf-8").startswith("vehicles,profit,")
    sweep({"quantity": ["määrä"]}, town.street(1, määrä=5))
    assert table.read_text(encoding="utf-8").startswith("\ufeffquantity,")


def test_the_page_marks_plans_that_leave_required_sites(sweep, tmp_path):
    sweep({"vehicles": [0, 1, 3]}, required="all", cost_per_vehicle=500)
    page = (tmp_path / "out/sweep.html").read_text()
    assert "2 of 3 plans compared" in page
    assert "The best is vehicles=3" in page
    assert page.count('class="hollow"') == 1


def test_a_value_that_is_listed_twice_is_told(caplog):
    assert len(trials_of({"price": ["0", "25", "0", "4"]})) == 3
    assert "price=0 is listed twice" in caplog.text


def test_the_page_tells_how_many_trucks_the_best_plan_needs(sweep, tmp_path):
    sweep({"vehicles": [8]})
    assert "from 3 trucks." in (tmp_path / "out/sweep.html").read_text()


def test_cost_leads_where_all_is_required(sweep, tmp_path):
    table = sweep({"capacity": [100, 300], "seed": [1, 2]}, required="all", vehicles=3)
    assert table["verdict"].tolist() == ["", "", "best", "best"]
    page = (tmp_path / "out/sweep.html").read_text()
    assert ("Cost by capacity" in page, "with a cost of 6.00" in page, "rofit" in page) == (1, 1, 0)


def test_a_week_is_swept_around_a_held_round_and_kept(sweep):
    week = {"days": 4, "visits": 2, "required": "all", "hold": "1@1"}
    start = pd.concat(town.rounds(v1="a").assign(day=day) for day in (1, 3))
    table = sweep({"vehicles": [1, 2]}, **week, start_from=start)
    assert table["required_missed"].tolist() == [1, 0]
    assert sweep({"vehicles": [2]}, **week, start_from=start, format="csv")["status"][0] == "kept"
