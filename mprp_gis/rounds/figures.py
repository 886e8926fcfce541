"""Figures that every summary states in the same way."""

from mprp_gis.model.solution import gap_of


def money(amount: float) -> str:
    """Spell an amount of money, with more decimals where two would hide it."""
    return f"{amount:.2g}" if 1e-9 < abs(amount) < 0.1 else f"{round(amount, 2) + 0.0:,.2f}"


def how_good(profit: float, bound: float, *, optimal: bool) -> str:
    """Say how much better a plan could be."""
    if optimal or gap_of(profit, bound) < 1e-9:
        return "This is proven to be the best plan."
    return (
        f"Bound {money(bound)}: no plan earns more, so at most {money(max(bound - profit, 0.0))} "
        f"is left to gain (a gap of {gap_of(profit, bound):.1%})."
    )
