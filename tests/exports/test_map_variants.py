"""What the map adds for streets, a depot's rules, door to door and a week."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from mprp_gis.exports.colours import PALETTE
from tests.exports import variants
from tests.exports.browser import find, pixels
from tests.exports.samples import sample_rounds


def test_a_stop_tells_its_street_and_side(visit):
    page = visit(variants.on_streets())
    expect(find(page, "School")).to_contain_text("Collects 20 on the left")
    expect(page.locator(".plan-popup")).to_contain_text("StreetElm Street")


def test_a_site_that_never_closes_says_so(visit):
    rounds = variants.on_streets()
    page = visit(replace(rounds, stops=rounds.stops.assign(opens="00:00:00", closes="24:00:00")))
    expect(find(page, "School")).to_contain_text("Openall day")


def test_a_marker_on_the_line_moves_out_to_its_side(visit):
    rounds, heights = variants.on_streets(), {}
    for side in ("left", "right"):
        page = visit(replace(rounds, stops=rounds.stops.assign(side=side)))
        find(page, "Bakery").get_by_role("button", name="Close popup").click()
        heights[side] = pixels(page, "#ffffff")["y"]
    # The truck arrives from the west, so its left is up.
    assert heights["left"] < heights["right"] - 5


def test_cost_leads_in_named_units_with_measures_and_windows(visit):
    page = visit(variants.for_a_depot())
    for words in ("Cost5.00 EUR", "Collected200 kg", "volume20", "up to 50 min"):
        expect(page.locator("#overview .totals")).to_contain_text(words)
    expect(page.locator("#overview")).not_to_contain_text("Profit")
    popup = find(page, "00-0")
    expect(popup).to_contain_text("06:00–06:15, 01:00 +1–02:30 +1")
    popup.locator(".visit").click()
    expect(page.locator(".chart")).to_contain_text(["capacity 200 kg", "volume capacity 12"])


def test_changes_are_counted_and_each_says_what_it_was(visit):
    page = visit(variants.for_a_depot())
    changes = page.locator("section", has_text="Changes").locator(".reason")
    expect(changes).to_have_text(["Moved1", "New1", "No longer served1"])
    expect(find(page, "00-0")).to_contain_text("Was on Truck 2")


def test_districts_are_shaded_for_a_compact_plan_and_can_be_switched_off(visit):
    page = visit(variants.for_a_depot())
    shaded = page.locator(".folium-map").screenshot(mask=[page.locator("#legend")])
    expect(page.locator("#show-districts")).to_be_checked()
    page.uncheck("#show-districts")
    assert page.locator(".folium-map").screenshot(mask=[page.locator("#legend")]) != shaded


def test_door_to_door_lists_stretches_and_both_distances(visit):
    page = visit(variants.door_to_door())
    expect(page.locator("#overview .figures")).to_contain_text("Collecting1.3 kmDriving past1.3 km")
    expect(page.locator("#legend li:visible")).to_contain_text(["Collecting", "Driving past"])
    page.locator("button.truck").click()
    expect(page.locator(".stop")).to_contain_text(["Leave", "3 addresses60", "Oak Road", "Return"])
    expect(find(page, "4 Elm Street")).to_contain_text("06:20")


@pytest.fixture
def week(visit):
    return visit(variants.week())


def test_a_week_opens_on_its_sites_in_the_colours_of_their_days(week):
    expect(week.locator("button.day")).to_contain_text(["2 trucks", "No truck", "1 truck"])
    expect(week.locator("section", has_text="Served on").locator(".reason")).to_have_text(
        ["Mon7", "Mon, Wed1"]
    )
    assert pixels(week, PALETTE[1])["count"] == 0 < pixels(week, PALETTE[2])["count"]
    popup = find(week, "00-0")
    expect(popup.locator(".levels title")).to_have_text(
        ["Mon 3 Jun: 10", "Tue 4 Jun: 5", "Wed 5 Jun: 10"]
    )
    popup.locator(".visit").last.click()
    expect(week.locator("#days [aria-pressed=true]")).to_have_text("Wed")
    expect(week.locator("#progress")).to_have_text("23:55–00:15 +1")


def test_the_switch_shows_one_days_rounds(week):
    for day, trucks in (("Mon", 2), ("Tue", 0), ("Wed", 1)):
        week.locator("#days").get_by_text(day).click()
        expect(week.locator("button.truck")).to_have_count(trucks)
        expect(week.locator("#player")).to_be_visible(visible=trucks > 0)
        assert (pixels(week, PALETTE[1])["count"] > 0) == (trucks == 2)
    week.keyboard.press("Escape")
    expect(week.locator("button.day")).to_have_count(3)


def test_a_printed_map_is_one_page_with_every_truck(visit):
    page = visit(sample_rounds([str(number) for number in range(1, 26)], 1), height=730)
    assert page.pdf(format="A4", landscape=True).count(b"/Type /Page\n") == 1
    page.emulate_media(media="print")
    expect(page.locator("#overview .truck").last).to_be_in_viewport(ratio=1)
