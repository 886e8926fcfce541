"""Plan from a GeoDataFrame: the used cooking oil of central Helsinki's fast-food kitchens.

Places and streets © OpenStreetMap contributors (ODbL). All other figures are assumed.
"""

from pathlib import Path

import geopandas

import mprp_gis

ROOT = Path(__file__).resolve().parents[1]

kitchens = geopandas.read_file(ROOT / "data/helsinki-kitchens.geojson")
plan = mprp_gis.plan(
    kitchens[kitchens["amenity"] == "fast_food"],
    id="osm_id",
    quantity="litres",
    price="eur_litre",
    service_minutes=6,
    depot=(24.9530, 60.1763),
    vehicles=3,
    capacity=1500,
    shift="09:00-13:00",
    cost_per_hour=60,
    roads=ROOT / "data/helsinki-streets.osm.gz",
    speed_kmh=15,
    time_limit=2,
)

print(f"Profit: {plan.profit:.0f} euros")
print(plan.routes[["vehicle", "stops", "quantity", "km", "profit"]])
print(plan.skipped[["name", "litres", "reason"]].to_string())
plan.save(ROOT / "maps/fast-food")
