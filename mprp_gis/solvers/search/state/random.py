"""Random numbers from the thread's own state, so that a run repeats on any thread."""

from mprp_gis.solvers.search.state.search import Search
from mprp_gis.support.compiling import inlined

# Marsaglia's multiply-with-carry generator: with this multiplier it stays within 63 bits.
_MULTIPLIER = 698769069
_LOW_HALF = 0xFFFFFFFF


@inlined
def _bits(s: Search) -> int:
    state: int = _MULTIPLIER * (s.thread.random & _LOW_HALF) + (s.thread.random >> 32)
    s.thread.random = state
    return state & _LOW_HALF


@inlined
def uniform(s: Search) -> float:
    """Draw a number strictly between 0 and 1."""
    return (_bits(s) + 0.5) / (_LOW_HALF + 1)


@inlined
def below(s: Search, count: int) -> int:
    """Draw one of 0 to `count` - 1."""
    return (_bits(s) * int(count)) >> 32
