"""Random numbers from the worker's own state, so that a run repeats on any thread."""

from mprp_gis.solvers.search.kernels.state import Search
from mprp_gis.support.compiling import inlined

# Marsaglia's multiply-with-carry generator: with this multiplier it stays within 63 bits.
_MULTIPLIER = 698769069
_LOW_HALF = 0xFFFFFFFF


@inlined
def _bits(s: Search) -> int:
    state: int = _MULTIPLIER * (s.worker.dice & _LOW_HALF) + (s.worker.dice >> 32)
    s.worker.dice = state
    return state & _LOW_HALF


@inlined
def uniform(s: Search) -> float:
    """Draw a number strictly between 0 and 1."""
    return (_bits(s) + 0.5) / (_LOW_HALF + 1)


@inlined
def below(s: Search, count: int) -> int:
    """Draw one of 0 to `count` - 1."""
    return (_bits(s) * int(count)) >> 32
