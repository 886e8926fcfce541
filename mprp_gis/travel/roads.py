"""Travel on streets: snap the points, then measure the quickest path between each two."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from geopandas import GeoDataFrame

from mprp_gis.model.problem import FloatArray
from mprp_gis.support.earth import WGS84
from mprp_gis.support.errors import InputError
from mprp_gis.travel.area import Area
from mprp_gis.travel.base import Travel
from mprp_gis.travel.network import Network
from mprp_gis.travel.projection import Plane
from mprp_gis.travel.router import Router
from mprp_gis.travel.snapping import Snapped, snap

logger = logging.getLogger(__name__)

MAX_PLACES = 15_000
_BYTES_PER_PAIR = 16
_PLACES_WORTH_A_NOTICE = 2_000
_BACKGROUND_MARGIN_KM = 1.0


@dataclass(frozen=True, eq=False, repr=False)
class Roads(Travel):
    """Quickest paths on a street network."""

    router: Router
    background: Network
    distances: FloatArray
    durations: FloatArray

    def __post_init__(self) -> None:
        # Problem shares a matrix that is read-only and owns its data, and copies any other.
        for name in ("distances", "durations"):
            matrix = vars(self)[name] = np.require(vars(self)[name], requirements="O")
            matrix.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.__post_init__()

    def problem_arguments(self) -> dict[str, Any]:
        """Return the coordinates and the two matrices."""
        return {
            "coordinates": self.coordinates,
            "distances": self.distances,
            "durations": self.durations,
        }

    def legs(self, places: Sequence[int]) -> list[FloatArray]:
        """Return lines along the streets, from one snapped position to the next."""
        return self.router.lines(places)

    def streets(self) -> GeoDataFrame:
        """Return the streets, merged into lines from junction to junction."""
        segments = self.background.lines(self.background.lonlat)
        lines, flags = [], []
        for major in (False, True):
            chosen = shapely.MultiLineString(list(segments[self.background.major == major]))
            merged = shapely.get_parts(shapely.line_merge(chosen))
            lines += list(merged)
            flags += [major] * len(merged)
        return GeoDataFrame({"major": flags}, geometry=lines, crs=WGS84)


def on_roads(
    network: Network, lonlat: FloatArray, plane: Plane, anchors: int, max_snap_m: float
) -> Roads:
    """Join the points that trucks can reach, and give a reason for each of the others."""
    snapped = snap(network, lonlat, plane, anchors, max_snap_m)
    places = lonlat[snapped.kept]
    _report(snapped, anchors)
    router = Router(snapped.network, snapped.vertices)
    distances, durations = _matrices(router, len(places))
    nearby = Area.around(places, anchors).widened(_BACKGROUND_MARGIN_KM)
    return Roads(
        crs=plane.crs,
        kept=snapped.kept,
        skipped=snapped.skipped,
        coordinates=plane.metres(places) / 1000,
        snap_m=snapped.metres,
        router=router,
        background=network.only(nearby.holds(*network.lonlat.T)[network.ends].any(axis=1)),
        distances=distances,
        durations=durations,
    )


def _report(snapped: Snapped, anchors: int) -> None:
    if snapped.skipped:
        logger.warning(
            "Skipping %d of %d sites as cut off or too far from a street. "
            "Check that --roads covers them, or raise --max-snap-m.",
            len(snapped.skipped),
            len(snapped.skipped) + len(snapped.kept) - anchors,
        )


def _matrices(router: Router, places: int) -> tuple[FloatArray, FloatArray]:
    need = f"{places:,} places on roads need {_BYTES_PER_PAIR * places**2 / 1e9:.1f} GB"
    remedy = "Plan one district at a time with --where, or leave out --roads."
    if places > MAX_PLACES:
        raise InputError(f"{need}, and the limit is {MAX_PLACES:,} places. {remedy}")
    if places >= _PLACES_WORTH_A_NOTICE:
        logger.info("Finding the quickest paths between %s places.", f"{places:,}")
    try:
        return router.matrices()
    except MemoryError:
        raise InputError(f"{need}, which this computer cannot spare. {remedy}") from None
