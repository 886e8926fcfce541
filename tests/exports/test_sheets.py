"""The driver sheets in real Chromium."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mprp_gis.exports import sheets
from mprp_gis.exports.sheets.directions import distance, instruction
from mprp_gis.travel.base import Manoeuvre
from tests.exports import variants
from tests.exports.samples import AWKWARD, SAMPLES, awkward_rounds, sample_rounds


@pytest.fixture
def read(visit, tmp_path):
    def read(rounds, **options):
        sheets.write(rounds, tmp_path)
        return visit(tmp_path / "sheets.html", **options)

    return read


def lines_of(page):
    return [" ".join(line.split()) for line in page.locator(".line:not(.heads)").all_inner_texts()]


@pytest.mark.parametrize("sample", ["empty", "one stop", "odd values"])
def test_odd_plans_get_a_sheet_for_each_round(tmp_path, sample):
    rounds = SAMPLES[sample]()
    sheets.write(rounds, tmp_path)
    assert (tmp_path / "sheets.html").read_text("utf-8").count("<figure>") == len(rounds.routes)


def test_each_driver_gets_a_page_with_stops_in_order(read):
    page = read(awkward_rounds())
    assert page.locator("h1").all_text_contents() == AWKWARD
    first = page.locator("section").first
    expect(first.locator("time")).to_contain_text(["06:00", "06:10", "06:20", "06:30"])
    expect(first.locator(".load")).to_have_text(["10", "30", "60"])
    expect(first.locator(".tip")).to_contain_text("unload 60")
    expect(first.locator(".site").first).to_contain_text(AWKWARD[2])
    assert page.pdf(format="A4").count(b"/Type /Page\n") == len(AWKWARD)
    assert page.requests == []


def test_stops_stand_under_their_street_with_the_turns_between(read):
    page = read(variants.on_streets())
    assert lines_of(page) == [
        "06:00 0 Depot",
        "Set off along Yard Lane",
        "200 m Turn left onto Elm Street",
        "06:10 1 Bakery after 300 m no. 00-0 right 10 10",
        "06:20 2 School after 500 m no. 00-1 left 20 30",
        "50 m Turn round in Elm Street",
        "70 m Turn sharp right",
        "280 m At the roundabout take exit 2 onto Oak Road",
        "06:30 3 Library after 100 m no. 00-2 right 30 60",
        "06:40 4 Site 00-3 after 500 m right 40 100",
        "06:50 5 Depot after 500 m",
    ]
    assert "Elm Street" in page.locator("figure text").all_text_contents()


def test_door_to_door_a_stretch_is_one_line_and_driving_past_is_told_apart(read):
    page = read(variants.door_to_door())
    assert lines_of(page)[3:] == [
        "300 m Elm Street 1 3 addresses 2 Elm Street to 6 Elm Street 1.0 km 06:10",
        "500 m Turn right onto Oak Road 4 250 m 06:40",
        "06:50 Depot after 250 m",
    ]
    expect(page.locator("dl")).to_contain_text("Driving past1.25 km")
    expect(page.locator(".key")).to_contain_text("on the right unless")


def test_a_week_has_a_sheet_for_each_day_and_truck_with_clock_times(read):
    page = read(variants.week())
    titles = ["Truck 1, Mon 3 Jun", "Truck 2, Mon 3 Jun", "Truck 1, Wed 5 Jun"]
    expect(page.locator("h1")).to_have_text(titles)
    expect(page.locator("#round-3 time")).to_have_text(["23:55", "00:05", "00:15"])
    expect(page.locator("#round-3 dl")).to_contain_text("Back00:15 +1")


def test_a_depots_sheet_has_cost_units_measures_and_only_the_hours_that_bind(read):
    first = read(variants.for_a_depot()).locator("#round-1")
    expect(first.locator("dl")).to_contain_text("To collect100 kg")
    expect(first.locator("dl")).to_contain_text("volume10 holds 12 Cost2.50 EUR")
    expect(first.locator(".hours")).to_have_text(["open 06:00–06:15, 01:00–02:30"])
    expect(first.locator(".site").nth(1)).to_contain_text("volume 2")


def test_a_guid_is_cut_short(read):
    rounds, guid = sample_rounds(["1"], 1, fields={}), "{8F3A2C11-0B7D-4E55-9A10-77C2D9E0AB34}"
    page = read(replace(rounds, stops=rounds.stops.assign(site_id=[None, guid, None])))
    expect(page.locator(".what > bdi")).to_have_text("Site 8F3A2C11")


def test_a_phone_needs_no_sideways_scrolling_and_street_names_stay_text(read):
    page = read(variants.on_streets([AWKWARD[2], "x" * 80]), width=390, height=800)
    assert page.locator("h2 b").all_text_contents() == [AWKWARD[2], "x" * 80]
    assert page.evaluate("document.documentElement.scrollWidth") == 390


@pytest.mark.parametrize("width", [390, 1280])
def test_large_amounts_keep_to_their_columns(read, width):
    rounds = variants.on_streets()
    page = read(replace(rounds, stops=rounds.stops.assign(quantity=12e3, load=123e3)), width=width)
    spills = "cells => cells.map(cell => cell.scrollWidth - cell.clientWidth)"
    assert page.locator(".site .figure").evaluate_all(spills) == [0] * 8


def test_every_kind_of_turn_has_words_and_a_sign(read):
    turns = [f"{how}{side}" for how in ("", "slight ", "sharp ") for side in ("left", "right")]
    turns += ["depart", "straight", "u-turn", "ferry", "roundabout"]
    page = read(sample_rounds())
    assert len({instruction(Manoeuvre(turn, "", 0, 0, 0)) for turn in turns}) == len(turns)
    assert all(page.locator(f"#signs #{turn.replace(' ', '-')}").count() for turn in turns)


@pytest.mark.parametrize(
    ("metres", "words"), [(4, ""), (6, "10 m"), (994, "990 m"), (996, "1.0 km")]
)
def test_distances_are_rounded_for_a_driver(metres, words):
    assert distance(metres).replace("\xa0", " ") == words
