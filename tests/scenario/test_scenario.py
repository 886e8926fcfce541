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
    "name", ["capacity", "speed_kmh", "cost_per_km", "time_limit", "vehicles", "seed", "quantity"]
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


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("price", -0.5, -0.5),
        ("price", "-2", "-2"),
        ("quantity", "fill*volume/100", "fill*volume/100"),
        ("cost_per_km", "1,5", 1.5),
        ("cost_per_km", "0,125", 0.125),
        ("capacity", "9 000", 9000),
        ("capacity", "9'000.5", 9000.5),
        ("capacity", "1.200,5", 1200.5),
        ("iterations", "1,000,000", 10**6),
        ("max_hours", "7:30", 7.5),
        ("method", " Exact ", "exact"),
        ("split", "On", True),
        ("format", "GeoPackage, .csv", ("gpkg", "csv")),
        ("where", "'fill>70'", ("fill>70",)),
        ("where", {"kind": ["a", "b"], "n": 2}, ("kind=a", "kind=b", "n=2")),
        ("date", "2026/5/3", "2026-05-03"),
        ("date", "2 Mar 2026", "2026-03-02"),
        ("date", "March 2nd, 2026", "2026-03-02"),
        ("date", "25.12.2026", "2026-12-25"),
        ("date", "12/25/2026", "2026-12-25"),
    ],
)
def test_values_as_people_type_them(name, typed, meant):
    assert getattr(load("bins.csv", {name: typed}), name) == meant


@pytest.mark.parametrize(
    "text",
    [
        'id = "Größe"\rsplit = true\rfleet = "new/trucks.csv"',
        "id = “Größe”\nsplit\xa0= True # yes\nfleet = ‘new/trucks.csv’",
        'ID = "Größe"\n[fleet]\nSplit = true\nfleet = "new\\trucks.csv"',
        'id = "Gr\\u00f6ße"\nsplit = true\nfleet = "new\\\\trucks.csv"',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16-le"])
def test_files_as_people_save_them(tmp_path, text, encoding):
    given = load(scenario_file(tmp_path, text, encoding), {}).given
    assert given == {"id": "Größe", "split": True, "fleet": tmp_path / "new/trucks.csv"}


def test_an_option_in_two_spellings_is_refused(tmp_path):
    with pytest.raises(InputError, match="given twice"):
        load(scenario_file(tmp_path, "cost-per-km = 1\ncost_per_km = 2"), {})


@pytest.mark.parametrize("depth", [21, 5000])
def test_nesting_has_a_stated_limit(tmp_path, depth):
    nested = "[" * depth + "1" + "]" * depth
    (tmp_path / "plan.json").write_text(f'{{"format": 1, "settings": {{"tip": {nested}}}}}')
    for text in (f"tip = {nested}", "a." * depth + "a = 1"):
        with pytest.raises(InputError, match=r"day.toml: .* 20 deep"):
            load(scenario_file(tmp_path, text), {})
    with pytest.raises(InputError, match=r"plan.json: .* 20 deep"):
        load(tmp_path, {})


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
