"""Cambridge door to door: every kerb by one truck and by eight, and 50,000 addresses."""

import geopandas as gpd

from benchmarks.harness.command import EFFORT, plan, workspace
from benchmarks.harness.markdown import print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.instances import layers
from benchmarks.instances.cities import CAMBRIDGE_DEPOT, CAMBRIDGE_STREETS, city_file
from benchmarks.judges.driving import directed_centrelines, judge_driving
from benchmarks.judges.kerbs import judge_kerbs
from benchmarks.judges.rounds import read_stops, share_in_other_hulls

_DOOR_TO_DOOR = (
    f"--door-to-door --oneway Direction --side right --required all --depot {CAMBRIDGE_DEPOT}"
)
_TIP = "--tip -71.1500,42.3900 --tip-minutes 15"
_ONE_TRUCK = "--quantity 1 --vehicles 1 --capacity 100000"
_EIGHT_TRUCKS = (
    f"--quantity 20 --vehicles 8 --capacity 4000 {_TIP} --collect-kmh 9 --shift 06:00-14:00 "
    "--compact --balance 45"
)
_ADDRESSES = 50_000
_HOUSEHOLDS = f"--id id --quantity 10 --vehicles 25 --capacity 9000 {_TIP}"
_DRIVABLE_KERBS_KM = 408.0


def kerbs(options: Options) -> bool:
    """One truck along every kerb of Cambridge."""
    streets = city_file(CAMBRIDGE_STREETS)
    directed = directed_centrelines(streets)
    with workspace(options) as folder:
        flags = (streets, _DOOR_TO_DOOR, _ONE_TRUCK, "--roads", streets)
        tour = plan(folder / "kerbs", options, 40, *flags)
        passed, u_turns = judge_kerbs(tour.folder, directed)
        km, legal = tour.summary["distance_km"], judge_driving(tour.folder, directed).legal
    row = [f"{passed:.1f}", f"{km:.1f}", *tour.effort]
    print_table("Every kerb", ["km of kerb passed", "km driven", *EFFORT], [row])
    return verdict(
        {
            "all 408 km of kerb passed": passed >= _DRIVABLE_KERBS_KM,
            "at most 495 km, within 60 s": km <= 495 and tour.seconds <= 60,
            f"legal routes, with {u_turns} U-turns that had another way on": legal and not u_turns,
        }
    )


def districts(options: Options) -> bool:
    """Every kerb of Cambridge by eight trucks with a tip. Keep the plan, and look at its map."""
    streets = city_file(CAMBRIDGE_STREETS)
    with workspace(options) as folder:
        flags = (streets, _DOOR_TO_DOOR, _EIGHT_TRUCKS, "--roads", streets)
        day = plan(folder / "districts", options, 60, *flags)
        passed = judge_kerbs(day.folder, directed_centrelines(streets)).passed_km
        inside = share_in_other_hulls(read_stops(day.folder))
        trucks, km = day.summary["vehicles_used"], day.summary["distance_km"]
    header = ["trucks", "km driven", "in another's hull, %", *EFFORT]
    print_table("Districts", header, [[trucks, f"{km:.1f}", f"{100 * inside:.1f}", *day.effort]])
    return verdict({"all 408 km of kerb passed": passed >= _DRIVABLE_KERBS_KM})


def addresses(options: Options) -> bool:
    """50,000 made-up addresses along Cambridge's streets."""
    streets = city_file(CAMBRIDGE_STREETS)
    with workspace(options) as folder:
        doors = layers.addresses(gpd.read_file(streets).geometry, _ADDRESSES)
        doors.to_csv(sites := folder / "addresses.csv", index=False)
        flags = (sites, _DOOR_TO_DOOR, _HOUSEHOLDS, "--roads", streets)
        day = plan(folder / "addresses", options, 60, *flags)
        served, skipped = (
            gpd.read_file(day.folder / f"{name}.geojson").reindex(columns=["site_id"]).dropna()
            for name in ("stops", "skipped")
        )
        km = day.summary["distance_km"]
    row = [f"{len(served):,}", len(skipped), f"{km:,.0f}", *day.effort]
    print_table("Addresses", ["served", "skipped", "km", *EFFORT], [row])
    listed = sorted(map(int, [*served["site_id"], *skipped["site_id"]]))
    return verdict(
        {
            "every address is listed once": listed == doors["id"].tolist(),
            "in two minutes and 2 GB": day.seconds <= 120 and day.peak_gb <= 2,
        }
    )
