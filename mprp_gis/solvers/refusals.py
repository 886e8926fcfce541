"""What the paper's method and the exact one both leave to the search."""

from mprp_gis.model.problem import Problem
from mprp_gis.support.errors import InputError


def refuse_tips_and_breaks(problem: Problem, method: str) -> None:
    """Raise an InputError that names the option which the method would otherwise ignore."""
    for used, option in (
        (problem.tips, "tips (--tip)"),
        (any(v.rest for v in problem.vehicles), "breaks (--break, or a fleet's break column)"),
    ):
        if used:
            raise InputError(
                f"--method {method} does not support {option}. "
                "Leave them out, or use --method search."
            )
