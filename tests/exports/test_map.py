"""The map in real Chromium, with every request blocked."""

import re
from dataclasses import replace

import folium
import numpy as np
import pytest
from playwright.sync_api import expect

from mprp_gis.exports.colours import PALETTE
from mprp_gis.planner.result import Plan
from tests.exports.browser import find, pixels, slide_to
from tests.exports.samples import AWKWARD, DEPOT, SAMPLES, awkward_rounds, sample_rounds


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_kind_of_plan_opens_with_no_request(visit, sample):
    rounds = SAMPLES[sample]()
    page = visit(rounds, tiles=None)
    expect(page.locator("button.truck")).to_have_count(len(rounds.routes))
    expect(find(page, "lost")).to_contain_text("no location")
    expect(page.locator(".leaflet-control-scale")).to_be_visible()
    assert page.requests == []


def test_the_panel_gives_the_totals_and_the_bound(visit):
    rounds = replace(sample_rounds(), remarks=["No plan earns more than 243.75."])
    totals = visit(rounds).locator("#overview .totals")
    expect(totals).to_contain_text("Profit195.00")
    expect(totals).to_contain_text("more than 243.75")


def test_an_empty_plan_says_why_and_has_no_player(visit):
    page = visit(sample_rounds([]))
    expect(page.locator(".notice")).to_contain_text("nothing pays")
    expect(page.locator("#player")).to_be_hidden()


def test_the_panel_names_broken_rules_and_required_sites_that_are_left(visit):
    rounds = sample_rounds(busy=True)
    rounds.summary["violations"] = [{"vehicle": "2", "message": "it takes no break"}]
    alerts = visit(rounds).locator(".alert")
    expect(alerts).to_contain_text(
        ["Truck 2: it takes no break", "1 required site not served: lost"]
    )


def test_a_reason_shows_its_sites_alone(visit):
    page = visit(sample_rounds())
    page.get_by_role("button", name="Does not pay").click()
    assert pixels(page, PALETTE[0])["count"] == 0
    marker = pixels(page, "#ffffff")
    page.mouse.click(marker["x"], marker["y"])
    expect(page.locator(".plan-popup")).to_contain_text("Skipped: does not pay: the detour")


def test_rounds_that_a_reason_hides_take_no_clicks_and_escape_brings_them_back(visit):
    page = visit(sample_rounds(["1"], 1))
    line = pixels(page, PALETTE[0])
    depot = page.locator(".leaflet-marker-icon").bounding_box()
    on_line = ((line["x"] + depot["x"] + 11) / 2, depot["y"] + 11)
    page.get_by_role("button", name="Does not pay").click()
    page.mouse.click(*on_line)
    expect(page.locator("#round")).to_be_hidden()
    page.keyboard.press("Escape")
    page.mouse.click(*on_line)
    expect(page.locator("#round h3")).to_have_text("Truck 1")


def test_every_cause_of_skipping_is_listed(visit):
    rounds = sample_rounds()
    skipped = rounds.skipped.iloc[[0] * 15].assign(reason=[f"cause {n}" for n in range(15)])
    expect(visit(replace(rounds, skipped=skipped)).locator("button.reason")).to_have_count(15)


def test_required_sites_stay_in_sight_when_skipped_ones_are_hidden(visit):
    rounds = sample_rounds()
    page = visit(replace(rounds, skipped=rounds.skipped.assign(required=[True, False])))
    page.uncheck("#show-skipped")
    assert pixels(page, "#c0261b")["count"] > 0


def test_choosing_a_truck_isolates_its_round(visit):
    page = visit(sample_rounds())
    assert pixels(page, PALETTE[0])["count"] > 0
    page.locator("button.truck").nth(1).click()
    assert pixels(page, PALETTE[0])["count"] == 0 < pixels(page, PALETTE[1])["count"]
    expect(page.locator(".stop .number.quiet")).to_have_text(["0", "10", "30", "60", "100", "100"])
    expect(page.locator(".chart")).to_contain_text("capacity 200")
    page.click("#back")
    assert pixels(page, PALETTE[0])["count"] > 0


def test_rounds_on_one_street_do_not_hide_each_other(visit):
    rounds = sample_rounds()
    street = np.array([DEPOT, (24.945, 60.172), (24.95, 60.172), (24.955, 60.17)])
    here = street[:1].repeat(2, axis=0)
    lines = (here, street, here, here, here)
    legs = [
        [leg._replace(line=line) for leg, line in zip(own, lines, strict=True)]
        for own in rounds.legs
    ]
    counts = []
    for streets in (None, sample_rounds(busy=True).streets):
        page = visit(replace(rounds, legs=legs, streets=streets))
        counts.append(pixels(page, PALETTE[0])["count"])
    assert counts[1] > counts[0] + 100


def test_a_click_on_a_site_opens_its_popup(visit):
    page = visit(sample_rounds(["1"], 1))
    find(page, "00-0").get_by_role("button", name="Close popup").click()
    expect(page.locator(".plan-popup")).to_have_count(0)
    box = page.locator(".folium-map").bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    for words in ("Café Töölö", "Site 00-0", "Collects 10", "06:10", "06:00–14:00", "floors3"):
        expect(page.locator(".plan-popup")).to_contain_text(words)


def test_a_shared_site_names_each_truck_and_leads_to_its_round(visit):
    page = visit(sample_rounds(busy=True))
    visits = find(page, "SHARED").locator(".visit")
    expect(visits).to_contain_text(["Truck 1", "Truck 2"])
    visits.last.click()
    expect(page.locator("#round h3")).to_have_text("Truck 2")
    expect(page.locator(".stop")).to_contain_text(["Depot", "Break", "Unload 150", "Return"])


def test_search_looks_in_every_field_and_ignores_accents(visit):
    page = visit(sample_rounds(fields={"name": "Café Töölö", "code": "B1234"}))
    page.fill("#search", "cafe toolo")
    expect(page.locator("button.match").first).to_contain_text("00-0")
    page.fill("#search", "b12")
    expect(page.locator("button.match").first).to_contain_text("code: B1234")
    page.fill("#search", "zzz")
    expect(page.locator("#matches")).to_have_text("No site matches.")


def test_the_slider_moves_the_truck_past_midnight(visit):
    page = visit(sample_rounds(["1"], 1, start=23 * 60 + 55))
    slide_to(page, 23 * 60 + 57)
    early = pixels(page, PALETTE[0])
    expect(page.locator("#now")).to_have_text("23:570 collected")
    slide_to(page, 24 * 60 + 6)
    expect(page.locator("#now")).to_have_text("00:06 +110 collected")
    assert pixels(page, PALETTE[0])["x"] > early["x"] + 100


def test_the_day_plays_and_pauses(visit):
    page = visit(sample_rounds())
    page.click("#play")
    expect(page.locator("#clock")).to_have_text(re.compile("06:(?!00)"))
    page.click("#play")
    expect(page.locator("#play")).to_have_attribute("aria-pressed", "false")


def test_users_text_shows_as_typed_on_the_map(visit):
    page = visit(awkward_rounds())
    assert page.locator("h1").text_content() == " ".join(AWKWARD)
    assert page.title().startswith(" ".join(AWKWARD))
    assert page.locator("button.truck b").all_text_contents() == AWKWARD
    popup = find(page, "00-0")
    assert popup.locator(".own dt").all_text_contents()[1:] == AWKWARD
    assert popup.locator(".own dd").all_text_contents()[1:] == AWKWARD
    assert page.locator("img[src=x]").count() == 0


def test_it_fits_a_phone(visit):
    page = visit(awkward_rounds(), width=360, height=700, has_touch=True)
    page.locator("button.truck").nth(2).tap()
    page.locator("button.stop").nth(1).tap()
    for part in (".folium-map", "#slider", ".plan-popup h3"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert page.locator("#panel").evaluate("panel => panel.scrollWidth") <= 360


def test_tiles_are_credited_only_if_they_come(visit):
    url = "https://tiles.example.org/{z}/{x}/{y}.png"
    credit = ".leaflet-control-attribution"
    failing = visit(sample_rounds(busy=True), url)
    expect(failing.locator(credit)).to_have_text("Leaflet | © OpenStreetMap contributors")
    expect(failing.locator(".leaflet-tile:visible")).to_have_count(0)
    assert failing.requests
    working = visit(sample_rounds(), url, tile='<svg xmlns="http://www.w3.org/2000/svg"/>')
    expect(working.locator(credit)).to_contain_text("tiles.example.org")
    working.uncheck("#show-tiles")
    expect(working.locator(".leaflet-tile")).to_have_count(0)


def test_a_stray_site_does_not_move_the_view():
    rounds = sample_rounds([])
    astray = replace(rounds, skipped=rounds.skipped.assign(certain=True))
    astray.skipped.geometry = astray.skipped.translate(-40, -20)
    assert Plan(astray).map().location == pytest.approx(DEPOT[::-1])


def test_users_can_add_layers_and_a_notebook_shows_them(visit, tmp_path):
    drawing = Plan(awkward_rounds()).map("none")
    folium.Marker([60.172, 24.95], tooltip="My yard").add_to(drawing)
    folium.LayerControl().add_to(drawing)
    (tmp_path / "cell.html").write_text("<meta charset=utf-8>" + drawing._repr_html_(), "utf-8")
    page = visit(tmp_path / "cell.html")
    cell = page.frame_locator("iframe")
    cell.locator("img.leaflet-marker-icon").hover()
    expect(cell.locator(".leaflet-tooltip", has_text="My yard")).to_be_visible()
    assert cell.locator("button.truck b").all_text_contents() == AWKWARD
    assert any("jquery" in url for url in page.requests)
    assert not any(url.endswith("/leaflet.js") for url in page.requests)
