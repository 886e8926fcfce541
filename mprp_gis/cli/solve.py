"""mprp-gis solve."""

import json
from typing import TYPE_CHECKING

import click

from mprp_gis.cli import console
from mprp_gis.cli.options import Command, flag, given, with_options
from mprp_gis.scenario import rules, values
from mprp_gis.scenario.options import OPTIONS, SolverOptions
from mprp_gis.scenario.scenario import Scenario, read_options
from mprp_gis.support import files

if TYPE_CHECKING:
    from mprp_gis.model.problem import Problem, Rounding
    from mprp_gis.model.solution import Solution


@click.command(cls=Command)
@click.argument("instance", metavar="INSTANCE.vrp")
@click.option("--out", metavar="SOLUTION.json", help="The file to write.")
@click.option(
    "--variant",
    # Spelt out, since importing the model would make --help wait for NumPy.
    type=click.Choice(["mprp", "mprp-m", "mprp-vs", "mprp-mvs"], case_sensitive=False),
    default="mprp",
    help="With m, vehicles may share a site; with vs, supply grows. Default: mprp.",
)
@click.option(
    "--rounding",
    type=click.Choice(["none", "round", "dimacs"]),
    default="none",
    help="Of each distance: to a whole number, or cut to one decimal. Default: none.",
)
@click.option("--required", type=click.Choice(["all"]), help="Serve every site.")
@flag(OPTIONS["quiet"])
@with_options(SolverOptions, without="hold")
def solve(
    instance: str, variant: str, rounding: "Rounding", required: str | None, **flags: object
) -> None:
    """Solve a planar instance in VRPLIB format.

    \b
    Example:
      mprp-gis solve R101.vrp --variant mprp-m --time-limit 10 --out R101.json
    """
    options = Scenario(values.path(instance), read_options(given(flags)))
    console.hush(options.quiet)
    path, start = options.sites, options.start_from
    out = options.out if "out" in options.given else None
    growing = variant.endswith("vs")
    rules.warn_of_idle(options.given, rules.idle_solver_options(options.method, growing=growing))
    if out:
        files.check_file(out, [path])

    from mprp_gis import solvers
    from mprp_gis.model import vrplib
    from mprp_gis.model.schedule import best_schedule

    problem = vrplib.read_instance(
        path, variant=variant, rounding=rounding, required=bool(required)
    )
    begun = best_schedule(problem, vrplib.read_orders(start, problem)) if start else None
    with console.progress() as progress:
        solution = solvers.solve(problem, start=begun, progress=progress, **options.for_solver())
    with console.uninterrupted():
        if out:
            document = vrplib.solution_document(problem, solution)
            files.write_text(out, json.dumps(document, indent=1) + "\n", inputs=[path])
        _print_outcome(problem, solution, cost_first=bool(required) and not growing)
        if begun is not None:
            gain = solution.profit - begun.profit
            console.say(f"Gain over the starting solution: {gain:,.2f}.")
        console.say(f"Written to {out}." if out else "Give --out to save the routes.")
    console.finish(interrupted=solution.interrupted, faulty=bool(solution.missed))


def _print_outcome(problem: "Problem", solution: "Solution", *, cost_first: bool) -> None:
    from mprp_gis.model.solution import days_of_sites

    served, sites = len(days_of_sites(problem, solution.routes)), len(problem.distinct_sites)
    headline = f"Cost {solution.cost:,.2f}" if cost_first else f"Profit {solution.profit:,.2f}"
    console.say(
        f"{headline}: {served:,} of {sites:,} sites served, "
        f"routes {len(solution.routes):,}, distance {solution.distance:,.2f}."
    )
    if cost_first:
        console.say(f"Profit {solution.profit:,.2f}.")
    if solution.bound is not None:
        console.say(_quality(solution, solution.bound, cost_first=cost_first))
    if solution.missed:
        console.say(f"Required sites not served: {', '.join(map(str, solution.missed))}.")


def _quality(solution: "Solution", bound: float, *, cost_first: bool) -> str:
    """Say how much better a plan could be. Plans that serve all sites differ in cost alone."""
    from mprp_gis.rounds.figures import how_cheap, how_good

    room = min(bound - solution.profit, solution.cost)
    if not cost_first or solution.missed or solution.optimal or room <= 0:
        return how_good(solution.profit, bound, optimal=solution.optimal)
    return how_cheap(solution.cost, solution.cost - room, room / solution.cost)
