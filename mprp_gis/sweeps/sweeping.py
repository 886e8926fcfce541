"""Plan every combination of some options, and compare the plans."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from pandas import DataFrame

from mprp_gis.instance.overrides import overridden
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.layers.names import listed
from mprp_gis.planner.output import check_output, show
from mprp_gis.planner.pipeline import Job, prepare
from mprp_gis.rounds.figures import money
from mprp_gis.scenario import rules
from mprp_gis.scenario.loading import load
from mprp_gis.scenario.options import flag_of, listing_options
from mprp_gis.scenario.scenario import Scenario
from mprp_gis.scenario.values import Source
from mprp_gis.support import files
from mprp_gis.support.errors import InputError
from mprp_gis.sweeps import report, resuming, running
from mprp_gis.sweeps.ranking import rank
from mprp_gis.sweeps.trials import Trial, trials_of

logger = logging.getLogger(__name__)


@listing_options
def sweep(
    sites: Source,
    *,
    vary: Mapping[str, Iterable[object]],
    scheduler: str | None = None,
    **options: object,
) -> DataFrame:
    """Plan every combination of `vary`, such as {"vehicles": [2, 3, 4]}, and return their table.

    The folder `out` receives each plan, sweep.csv and sweep.html. A plan that is there already is
    kept, unless its inputs have changed. One that fails has its `error` in the table. `scheduler`
    is the address of a Dask cluster to use in place of this machine's cores.
    """
    return report.table_of(run(load(sites, options), vary, scheduler))


def run(base: Scenario, vary: Mapping[str, Iterable[object]], scheduler: str | None) -> list[Trial]:
    """Plan and write a sweep, and return its trials, of which at least one is finished."""
    trials = trials_of(vary)
    for name in (report.TABLE, report.PAGE):
        files.check_file(base.out / name, base.files())
    work = _resume(_prepare(base, trials))
    if all(trial.status == "failed" for trial in trials):
        raise InputError(trials[0].error)
    _warn_of_leftovers(base.out, trials)
    try:
        for trial in trials:
            _tell(trial, trials)
        _plan(work, trials, scheduler)
    finally:
        if any(trial.summary for trial in trials):
            report.write(base, trials)
    if all(trial.status == "failed" for trial in trials):
        raise InputError(trials[0].error)
    if base.open:
        show(Path(base.out, report.PAGE))
    return trials


def _prepare(base: Scenario, trials: Sequence[Trial]) -> dict[Trial, Job]:
    """Read what the trials need, and return the job of each that has not failed."""
    scenarios, jobs, reader = {}, {}, InstanceReader()
    for trial in trials:
        with _noting_failure(trial):
            scenarios[trial] = _scenario_of(trial, base)
    idle = _idle_in_all([rules.idle_options(each) for each in scenarios.values()], trials)
    rules.warn_of_idle(base.given, idle)
    for trial, scenario in scenarios.items():
        with _noting_failure(trial):
            check_output(scenario, saving=True)
            # One thread each makes plans comparable, whatever machine they are made on.
            jobs[trial] = prepare(scenario.changed({"threads": scenario.threads or 1}), reader)
    _idle_in_all(
        [overridden(j.scenario, j.instance.trucks, j.instance.tips) for j in jobs.values()], trials
    )
    return jobs


def _resume(jobs: Mapping[Trial, Job]) -> list[tuple[Trial, Job, str]]:
    """Keep the plans of an earlier sweep, and return the others with their digests."""
    digests, work = resuming.Digests(), []
    for trial, job in jobs.items():
        with _noting_failure(trial):
            digest = digests.of(job)
            if summary := resuming.resume(job, digest):
                trial.status, trial.summary = "kept", summary
            else:
                work.append((trial, job, digest))
    return work


def _scenario_of(trial: Trial, base: Scenario) -> Scenario:
    """Return a trial's scenario. A varied option that is None there is left at its default."""
    fixed = {name: value for name, value in base.given.items() if name not in trial.options}
    unvaried = Scenario(base.sites, fixed, base.file)
    return unvaried.changed({**trial.options, "out": base.out / trial.folder})


def _idle_in_all(idle: Sequence[Mapping[str, str]], trials: Sequence[Trial]) -> dict[str, str]:
    """Return the options that have no effect on any trial. To vary one of them is a mistake."""
    in_all = {
        name: cause
        for its in idle[:1]
        for name, cause in its.items()
        if all(name in others for others in idle)
    }
    for name in trials[0].options:
        if name in in_all:
            raise InputError(f"{flag_of(name)} has no effect {in_all[name]}. Vary another option.")
    return in_all


def _warn_of_leftovers(out: Path, trials: Sequence[Trial]) -> None:
    current = {trial.folder for trial in trials if trial.status != "failed"}
    if others := sorted(resuming.swept_folders(out) - current):
        logger.warning("%s also holds plans of an earlier sweep: %s.", out, listed(others))


def _plan(
    work: Sequence[tuple[Trial, Job, str]], trials: Sequence[Trial], scheduler: str | None
) -> None:
    jobs = [job for _, job, _ in work]
    remote = scheduler and jobs
    outcomes = running.on_cluster(jobs, str(scheduler)) if remote else running.on_this_machine(jobs)
    with closing(outcomes):
        for number, outcome in outcomes:
            trial, job, digest = work[number]
            with _noting_failure(trial):
                solution = outcome()
                if solution.interrupted:
                    raise KeyboardInterrupt
                trial.summary = resuming.keep(job, solution, digest)
                trial.status = "planned"
            _tell(trial, trials)


@contextmanager
def _noting_failure(trial: Trial) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Whatever befalls one trial must not cost the others.
        kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
        trial.status, trial.error = "failed", f"{kind}{error}"


def _tell(trial: Trial, trials: Sequence[Trial]) -> None:
    if trial.status == "failed":
        logger.warning("%s failed. %s", trial, trial.error)
    elif trial.status == "kept":
        logger.info("%s: kept from an earlier sweep.", trial)
    elif trial.status == "planned":
        left = sum(other.status == "waiting" for other in trials)
        ranking = rank([trial])
        figure = money(ranking.figure(trial))
        logger.info("%s: %s %s; %d to go.", trial, ranking.measure, figure, left)
