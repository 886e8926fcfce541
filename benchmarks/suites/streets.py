"""Plans on streets, with turns and kerb sides, checked against the streets' own files."""

from functools import partial

import osmnx

from benchmarks.harness.command import EFFORT, plan, workspace
from benchmarks.harness.markdown import print_table, verdict
from benchmarks.harness.options import Options
from benchmarks.harness.runs import Run, perform
from benchmarks.instances import cities
from benchmarks.instances.cities import city_file
from benchmarks.instances.layers import addresses, street_grid
from benchmarks.judges.driving import directed_centrelines, judge_driving

# PyVRP's km after a minute, on a matrix of directed stops that was made without this package.
_CAMBRIDGE_KM = {"any": 58.65, "right": 75.05}
_MANHATTAN = "--depot -74.0048,40.7570 --quantity 15 --vehicles 70 --capacity 2500 --required all"
_GRID_SITES = 100_000
_GRID = "--quantity 15 --vehicles 700 --capacity 2500 --required all"


def cambridge(options: Options) -> bool:
    """372 barrels on either kerb and on the right, against PyVRP on the same directed stops."""
    streets, rows, targets = directed_centrelines(city_file(cities.CAMBRIDGE_STREETS)), [], {}
    with workspace(options) as folder:
        for side in options.chosen(_CAMBRIDGE_KM):
            barrels = plan(folder / f"cambridge-{side}", options, 20, *cities.barrels_flags(side))
            km, served = barrels.summary["distance_km"], barrels.summary["sites_served"]
            theirs = "not run"
            if options.peers:
                read = partial(cities.barrels_problem, side)
                found = perform([Run("PyVRP", read, options.limit(60), seed=options.seed)])[0][0]
                theirs = f"{found.distance:.2f}" if found else "no plan"
                targets[f"{side}: shorter than PyVRP"] = not found or km < found.distance
            rows.append([side, served, f"{km:.2f}", theirs, *barrels.effort])
            most = _CAMBRIDGE_KM[side]
            targets[f"{side}: all 372 in under {most} km"] = served == 372 and km < most
            targets[f"{side}: legal routes"] = judge_driving(barrels.folder, streets).legal
    print_table("Cambridge", ["side", "served", "km in 20 s", "PyVRP's in 60 s", *EFFORT], rows)
    return verdict(targets)


def manhattan(options: Options) -> bool:
    """All 9,637 baskets, with the kerb on the right."""
    roads = city_file(cities.MANHATTAN_STREETS)
    with workspace(options) as folder:
        cities.baskets("1").to_csv(sites := folder / "baskets.csv", index=False)
        flags = (sites, _MANHATTAN, "--side right --roads", roads)
        city = plan(folder / "manhattan", options, 20, *flags)
        streets = osmnx.graph_to_gdfs(osmnx.load_graphml(roads), nodes=False).geometry
        driving = judge_driving(city.folder, streets)
        served, km = city.summary["sites_served"], city.summary["distance_km"]
    print_table("Manhattan", ["served", "km", *EFFORT], [[served, f"{km:,.0f}", *city.effort]])
    return verdict(
        {
            "all 9,637 served": served == 9_637,
            "under 60 s and 1 GB": city.seconds < 60 and city.peak_gb < 1,
            f"legal routes, by {driving}": driving.legal,
        }
    )


def grid(options: Options) -> bool:
    """100,000 made-up sites on grids of 100 and of 200 junctions a side."""
    rows, targets = [], {}
    with workspace(options) as folder:
        for junctions, side in options.chosen([(100, "right"), (200, "any")]):
            roads, sites = folder / f"grid-{junctions}.gpkg", folder / f"grid-{junctions}.csv"
            streets = street_grid(junctions)
            streets.to_file(roads)
            addresses(streets.geometry, _GRID_SITES).to_csv(sites, index=False)
            depot = "--depot {},{}".format(*streets.total_bounds.reshape(2, 2).mean(axis=0))
            flags = (sites, _GRID, depot, f"--side {side} --roads", roads)
            city = plan(folder / f"grid-{junctions}", options, 60, *flags)
            served, km = city.summary["sites_served"], city.summary["distance_km"]
            rows.append([junctions, side, f"{served:,}", f"{km:,.0f}", *city.effort])
            targets[f"{junctions}: all served in 4 GB"] = served == _GRID_SITES and city.peak_gb < 4
    print_table("Street grids", ["junctions a side", "side", "served", "km", *EFFORT], rows)
    return verdict(targets)
