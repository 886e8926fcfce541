"""The validated, immutable statement of what is to be solved."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mprp_gis.model.vehicle import Vehicle
from mprp_gis.support.errors import InputError

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
Rounding = Literal["none", "round", "dimacs"]

VARIANTS = {
    "mprp": {"split": False, "growing": False},
    "mprp-m": {"split": True, "growing": False},
    "mprp-vs": {"split": False, "growing": True},
    "mprp-mvs": {"split": True, "growing": True},
}


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """Places, the travel between them, and a fleet, in any consistent units.

    Give either planar `coordinates`, or a matrix of `distances` with optional `durations`; without
    `durations`, time is distance over `speed`. Every place is a site unless a vehicle starts or
    ends there, or `tips` lists it. `quantity` to `required` each take one value for all sites or
    one per place. At a tip, `opens`, `closes` and `service` describe the unloading.

    With `growing`, a site fills at a steady rate from `initial` when it opens to `quantity` when
    it closes. With `split`, several vehicles may take any part of what is there.
    """

    coordinates: FloatArray | None
    distances: FloatArray | None
    durations: FloatArray | None
    speed: float
    rounding: Rounding
    vehicles: tuple[Vehicle, ...]
    tips: tuple[int, ...]
    sites: IntArray
    quantity: FloatArray
    price: FloatArray
    opens: FloatArray
    closes: FloatArray
    service: FloatArray
    initial: FloatArray
    required: BoolArray
    split: bool
    growing: bool

    def __init__(
        self,
        *,
        coordinates: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        speed: float = 1.0,
        rounding: Rounding = "none",
        vehicles: Sequence[Vehicle],
        tips: Sequence[int] = (),
        quantity: ArrayLike,
        price: ArrayLike = 1.0,
        opens: ArrayLike | None = None,
        closes: ArrayLike | None = None,
        service: ArrayLike = 0.0,
        initial: ArrayLike = 0.0,
        required: ArrayLike = False,
        split: bool = False,
        growing: bool = False,
    ) -> None:
        size, travel = _travel(coordinates, distances, durations, speed, rounding)
        is_site = _site_mask(size, vehicles, tips)
        if opens is None:
            opens = min(vehicle.shift[0] for vehicle in vehicles)
        if closes is None:
            closes = max(vehicle.shift[1] for vehicle in vehicles)
        vars(self).update(
            travel,
            vehicles=tuple(vehicles),
            tips=tuple(dict.fromkeys(int(tip) for tip in tips)),
            sites=_sealed(np.flatnonzero(is_site)),
            quantity=_of_sites("quantity", quantity, is_site),
            price=_of_sites("price", price, is_site),
            opens=_of_places("opens", opens, size),
            closes=_of_places("closes", closes, size),
            service=(
                _of_sites("service", service, is_site)
                if np.isscalar(service)
                else _of_places("service", service, size)
            ),
            initial=_of_sites("initial", initial, is_site),
            required=_flags("required", required, is_site),
            split=bool(split),
            growing=bool(growing),
        )
        _check_places(self, is_site)

    def __repr__(self) -> str:
        return f"<Problem {self.variant}: {len(self.sites)} sites, {len(self.vehicles)} vehicles>"

    @property
    def size(self) -> int:
        """The number of places: sites, depots and tips."""
        return len(self.quantity)

    @property
    def variant(self) -> str:
        """The paper's name for this problem."""
        switches = {"split": self.split, "growing": self.growing}
        return next(name for name, its in VARIANTS.items() if its == switches)

    def distance(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the distance between places; arrays of places broadcast."""
        origin, destination = np.asarray(origin, np.int64), np.asarray(destination, np.int64)
        if self.distances is not None:
            return np.asarray(self.distances[origin, destination])
        assert self.coordinates is not None
        step = self.coordinates[origin] - self.coordinates[destination]
        length: FloatArray = np.sqrt(step[..., 0] * step[..., 0] + step[..., 1] * step[..., 1])
        if self.rounding == "round":
            return np.floor(length + 0.5)
        return np.floor(length * 10) / 10 if self.rounding == "dimacs" else length

    def duration(self, origin: ArrayLike, destination: ArrayLike) -> FloatArray:
        """Return the driving time between places; arrays of places broadcast."""
        if self.durations is None:
            return self.distance(origin, destination) / self.speed
        origin, destination = np.asarray(origin, np.int64), np.asarray(destination, np.int64)
        return np.asarray(self.durations[origin, destination])

    def growth(self, site: ArrayLike) -> FloatArray:
        """Return what sites gain per unit of time while they are open."""
        site = np.asarray(site, np.int64)
        length = self.closes[site] - self.opens[site]
        gain = self.quantity[site] - self.initial[site]
        grows = (length > 0) & self.growing
        return np.where(grows, gain / np.where(grows, length, 1.0), 0.0)

    def supply(self, site: ArrayLike, time: ArrayLike) -> FloatArray:
        """Return what sites hold at a time, if nothing has been taken from them."""
        site = np.asarray(site, np.int64)
        rate = self.growth(site)
        elapsed = np.clip(time, self.opens[site], self.closes[site]) - self.opens[site]
        grown = self.initial[site] + rate * np.where(rate > 0, elapsed, 0.0)
        full = self.quantity[site]
        return np.asarray(np.where(rate > 0, np.minimum(grown, full), full))


def _sealed(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def _numbers(name: str, values: ArrayLike) -> FloatArray:
    """Return a private copy. An array that is already read-only is shared: matrices are large."""
    shared = isinstance(values, np.ndarray) and not values.flags.writeable and values.base is None
    try:
        numbers = np.asarray(values, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must hold numbers only: {error}.") from None
    return _sealed(numbers if shared else numbers.copy())


def _of_places(name: str, values: ArrayLike, size: int) -> FloatArray:
    numbers = _numbers(name, values)
    if numbers.shape not in ((), (size,)):
        raise InputError(
            f"`{name}` has {numbers.size} values for {size} places. "
            "Give one value for all, or one per place with the depot included."
        )
    return _sealed(np.broadcast_to(numbers, size).copy())


def _of_sites(name: str, values: ArrayLike, is_site: BoolArray) -> FloatArray:
    return _sealed(np.where(is_site, _of_places(name, values, len(is_site)), 0.0))


def _flags(name: str, values: ArrayLike, is_site: BoolArray) -> BoolArray:
    numbers = _of_sites(name, values, is_site)
    if (missing := np.isnan(numbers)).any():
        raise InputError(f"Place {missing.argmax()}: `{name}` has no value. Give True or False.")
    return _sealed(numbers != 0)


def _matrix(name: str, values: ArrayLike, size: int | None = None) -> FloatArray:
    matrix = _numbers(name, values)
    if matrix.ndim != 2 or not matrix.size or matrix.shape != (size or len(matrix),) * 2:
        raise InputError(f"`{name}` has the shape {matrix.shape}. Give a row and column per place.")
    if not 0 <= matrix.min() <= matrix.max() < math.inf:
        row, column = np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)))[0]
        raise InputError(
            f"`{name}` from place {row} to {column} is {matrix[row, column]}. "
            "Give a finite number, 0 or more."
        )
    return matrix


def _travel(
    coordinates: ArrayLike | None,
    distances: ArrayLike | None,
    durations: ArrayLike | None,
    speed: float,
    rounding: str,
) -> tuple[int, dict[str, object]]:
    """Return the number of places, and the checked fields that describe travel."""
    if not isinstance(speed, Real) or not 0 < float(speed) < math.inf:
        raise InputError(f"`speed` is {speed!r}. Give a number above 0.")
    if rounding not in ("none", "round", "dimacs"):
        raise InputError(f"`rounding` is {rounding!r}. Choose none, round or dimacs.")
    points = lengths = times = None
    if distances is not None:
        if rounding != "none":
            raise InputError("`rounding` applies to coordinates. Round `distances` yourself.")
        lengths = _matrix("distances", distances)
        size = len(lengths)
        times = None if durations is None else _matrix("durations", durations, size)
    elif coordinates is None or durations is not None:
        raise InputError("Give `coordinates`, or `distances` with optional `durations`.")
    if coordinates is not None:
        points = _numbers("coordinates", coordinates)
        size = len(np.atleast_1d(points)) if lengths is None else len(lengths)
        if points.shape != (size, 2) or not np.isfinite(points).all():
            raise InputError("`coordinates` must hold a finite x and y for each place.")
    travel = {"coordinates": points, "distances": lengths, "durations": times}
    return size, {**travel, "speed": float(speed), "rounding": rounding}


def _site_mask(size: int, vehicles: Sequence[Vehicle], tips: Sequence[int]) -> BoolArray:
    listed = isinstance(vehicles, Sequence) and all(isinstance(v, Vehicle) for v in vehicles)
    if not listed or not vehicles:
        raise InputError("`vehicles` must be a list, such as [Vehicle(capacity=100)] * 3.")
    if not isinstance(tips, Collection):
        raise InputError("`tips` must be a list of places, such as [3].")
    is_site = np.ones(size, np.bool_)
    for place in {*tips, *(v.start for v in vehicles), *(v.end for v in vehicles)}:
        if not isinstance(place, int | np.integer) or not 0 <= place < size:
            raise InputError(f"A depot or tip is at place {place!r}. Give one of 0 to {size - 1}.")
        is_site[place] = False
    return is_site


def _check_places(problem: Problem, is_site: BoolArray) -> None:
    faults = [
        (
            ~(np.isfinite(values := getattr(problem, name)) & (values >= 0)),
            f"`{name}` is negative or not finite. Give 0 or more.",
        )
        for name in ("quantity", "service", "initial")
    ]
    grows = is_site & problem.growing
    faults += [
        (~np.isfinite(problem.price), "`price` is not a finite number. Give one."),
        (~np.isfinite(problem.opens), "`opens` is not a finite time. Give one."),
        (~(problem.opens <= problem.closes), "it closes before it opens. Correct its window."),
        (
            grows & np.isinf(problem.closes),
            "growing supply needs a time at which it is full. Give a window, or an end of shift.",
        ),
        (
            grows & (problem.initial > problem.quantity),
            "`initial` is above `quantity`, which is all it holds when it closes. Lower it.",
        ),
    ]
    for wrong, message in faults:
        if wrong.any():
            raise InputError(f"Place {wrong.argmax()}: {message}")
