import datetime
import math
from pathlib import Path

import numpy as np
import pytest
import shapely

from mprp_gis import InputError
from mprp_gis.scenario import rules
from mprp_gis.scenario.loading import load


def scenario_file(folder, text, encoding="utf-8"):
    path = folder / "day.toml"
    path.write_text('sites = "bins.csv"\n' + text, encoding=encoding)
    return path


@pytest.mark.parametrize(
    "name", ["capacity", "speed_kmh", "cost_per_km", "time_limit", "vehicles", "seed", "price"]
)
@pytest.mark.parametrize("value", [math.nan, "nan", math.inf, "inf", -1, "-1", True, [1], 10**400])
def test_unusable_numbers_are_refused_by_name(name, value):
    with pytest.raises(InputError, match="--" + name.replace("_", "-")):
        load("bins.csv", {name: value})


@pytest.mark.parametrize(
    "options",
    [
        {"vehicles": 2.5},
        {"capacity": 0},
        {"split": "perhaps"},
        {"shift": "early"},
        {"shift": 8},
        {"break": 30},
        {"method": "magic"},
        {"format": ["gpkg", "dxf"]},
        {"depot": (24.9,)},
        {"depot": "24,9,60,1"},
        {"depot": (math.nan, 60)},
        {"tip": [(1, 2, 3)]},
        {"date": "1.2.2026"},
        {"where": "OWNER"},
        {"id": 3},
        {"out": ""},
        {"fleet": 3},
    ],
)
def test_values_of_the_wrong_kind_are_refused(options):
    with pytest.raises(InputError, match=f"^--{next(iter(options))}: "):
        load("bins.csv", options)


@pytest.mark.parametrize(
    ("tip", "expected"),
    [
        ("1,2", ((1, 2),)),
        ((1, 2), ((1, 2),)),
        (np.array([1, 2]), ((1, 2),)),
        (shapely.Point(1, 2), ((1, 2),)),
        ([[1, 2], "3, 4", "tips.csv"], ((1, 2), (3, 4), Path("tips.csv"))),
    ],
)
def test_one_tip_is_told_from_several(tip, expected):
    assert load("bins.csv", {"tip": tip}).tip == expected


def test_an_unknown_key_gets_near_matches(tmp_path):
    with pytest.raises(InputError, match=r'day.toml: .*"vehicels". Did you mean vehicles'):
        load(scenario_file(tmp_path, "vehicels = 2"), {})
    with pytest.raises(InputError, match="Did you mean speed_kmh"):
        load("bins.csv", {"speed": 20})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_files_paths_are_its_own_and_options_override_it(tmp_path, encoding):
    text = """
        tip = ["tips.csv", [1, 2]]
        roads = "osm"
        vehicles = 2
        split = true
        break = "30@11:00-13:00"
        date = 2026-03-04
        opens = 07:30:00
    """
    options = {"vehicles": "3", "split": False, "fleet": "f.csv"}
    scenario = load(scenario_file(tmp_path, text, encoding), options)
    assert scenario.sites == tmp_path / "bins.csv"
    assert scenario.given == {
        "tip": (tmp_path / "tips.csv", (1, 2)),
        "roads": "osm",
        "vehicles": 3,
        "split": False,
        "break_": "30@11:00-13:00",
        "date": datetime.date(2026, 3, 4).isoformat(),
        "opens": "07:30:00",
        "fleet": Path("f.csv"),
    }


@pytest.mark.parametrize(
    ("text", "exports"),
    [("format = 1", ()), ('format = "csv"', ("csv",)), ('format = 1\nformats = ["kml"]', ("kml",))],
)
def test_format_is_the_version_or_the_exports(tmp_path, text, exports):
    assert load(scenario_file(tmp_path, text), {}).format == exports


def test_a_newer_format_is_refused_before_its_new_keys(tmp_path):
    with pytest.raises(InputError, match=r"format 2.*Upgrade"):
        load(scenario_file(tmp_path, "drones = 3\nformat = 2"), {})


def test_broken_files_are_named(tmp_path):
    with pytest.raises(InputError, match=r"day.toml: .*line 2"):
        load(scenario_file(tmp_path, "shift = 06:00-14:00"), {})
    with pytest.raises(InputError, match=r"gone.toml: No such file"):
        load(tmp_path / "gone.toml", {})
    (tmp_path / "plan.json").write_text('{"format": 1, "prof')
    with pytest.raises(InputError, match="holds no settings"):
        load(tmp_path, {})


def test_all_missing_options_are_named_at_once():
    with pytest.raises(InputError, match=r"--depot .* --capacity"):
        rules.check_complete(load("bins.csv", {"quantity": 1, "vehicles": 2}))


@pytest.mark.parametrize(
    ("idle", "cure"),
    [
        ({"oneway": "dir"}, {"roads": "streets.shp"}),
        ({"truck_weight_t": 12}, {"roads": "osm"}),
        ({"initial": 5}, {"growing": True}),
        ({"tip_minutes": 5}, {"tip": "1,2"}),
        ({"date": "2026-01-01"}, {"opening_hours": "hours"}),
        ({"epsilon": 0.2}, {"method": "paper", "growing": True}),
    ],
)
def test_an_option_without_effect_gets_a_warning(caplog, idle, cure):
    for options in (idle, idle | cure):
        scenario = load("bins.csv", options)
        rules.warn_of_idle(scenario.given, rules.idle_options(scenario))
    (message,) = caplog.messages
    assert message.startswith(f"--{next(iter(idle)).replace('_', '-')} has no effect without")


@pytest.mark.parametrize("no_tips", ["", ("",), []])
def test_an_empty_value_takes_back_what_the_file_states(tmp_path, no_tips):
    path = scenario_file(tmp_path, 'roads = "a.pbf"\ntip = "1,2"\nbreak = "30@11:00-12:00"\n')
    assert load(path, {"roads": "", "tip": no_tips, "break_": ""}).given == {}
    for source in (path, "bins.csv"):
        with pytest.raises(InputError, match=r"^--price"):
            load(source, {"price": ""})
