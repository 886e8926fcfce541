"""Keep a sweep's plans so that a later sweep need not make them again from the same inputs."""

import hashlib
import json
import logging
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from mprp_gis.exports.formats import STANDARD_FILES
from mprp_gis.instance.settings import settings_of
from mprp_gis.model.audit import audit
from mprp_gis.model.paths import Paths
from mprp_gis.model.solution import Route, Solution, Stop
from mprp_gis.planner.pipeline import Job
from mprp_gis.rounds.summary import Summary
from mprp_gis.scenario import paths
from mprp_gis.support import files
from mprp_gis.travel import Travel

logger = logging.getLogger(__name__)

# The plan's own files are rounded, so the solver's figures are kept beside them. Only the version
# that wrote this file reads it, because the version is part of the digest.
_SOLUTION = ".solution.json"
# A file counts by what was read from it, and not by where it is.
_NOT_SHAPING = {*paths.TAKE_FILES, "format", "tiles"}


class Digests:
    """Digests of what jobs were read as. Unlike a file's date, these follow every real change."""

    def __init__(self) -> None:
        self._of_travel: dict[Travel, str] = {}

    def of(self, job: Job) -> str:
        """Return a digest of all that shapes a job's plan."""
        instance = job.instance
        if instance.travel not in self._of_travel:
            self._of_travel[instance.travel] = _digest(
                *instance.travel.problem_arguments().values()
            )
        settings = settings_of(instance)
        return _digest(
            version("mprp-gis"),
            {name: value for name, value in settings.items() if name not in _NOT_SHAPING},
            self._of_travel[instance.travel],
            *instance.statement().values(),
            instance.trucks,
            instance.tips,
            instance.sites.table.to_wkb(hex=True),
            instance.sites.fields,
            job.baseline and job.baseline.solution,
        )


def keep(job: Job, solution: Solution, digest: str) -> Summary:
    """Write a job's plan, and return its summary."""
    folder, plan = job.scenario.out, job.finish(solution, digest=digest)
    plan.save(folder)
    record = json.dumps({"digest": digest, **asdict(solution)}, default=np.generic.item)
    files.write_text(folder / _SOLUTION, record)
    return plan.summary


def resume(job: Job, digest: str) -> Summary | None:
    """Return the summary of the job's plan, if its folder holds that whole.

    The same rounds are written again if other exports are asked for, or the files have moved.
    """
    folder = job.scenario.out
    files.recover(folder)
    summary = files.read_record(folder / "plan.json")
    if not all((folder / name).is_file() for name in STANDARD_FILES):
        return None
    if summary.get("digest") != digest:
        logger.info("Plans whose settings or inputs have changed are made again.")
        return None
    settings = paths.stored(settings_of(job.instance), folder)["settings"]
    if summary.get("settings") == settings:
        return cast(Summary, summary)
    solution = _kept_solution(job, digest)
    return None if solution is None else keep(job, solution, digest)


def swept_folders(out: Path) -> set[str]:
    """Return the names of the folders that hold a plan of some sweep."""
    return {
        path.parent.name for path in out.glob("*/plan.json") if "digest" in files.read_record(path)
    }


def _kept_solution(job: Job, digest: str) -> Solution | None:
    record = files.read_record(job.scenario.out / _SOLUTION)
    if record.pop("digest", None) != digest:
        return None
    record["routes"] = tuple(
        Route(**route | {"stops": tuple(map(Stop._make, route["stops"]))})
        for route in record["routes"]
    )
    record |= {name: tuple(record[name]) for name in ("missed", "overflowing")}
    solution = Solution(**record)
    return None if audit(job.instance.problem, solution) else solution


def _digest(*parts: object) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray) and part.dtype != object:
            digest.update(np.ascontiguousarray(part).data)
        elif isinstance(part, Paths):
            digest.update(part.fingerprint())
        else:
            text = part.to_csv() if isinstance(part, pd.DataFrame) else repr(part)
            digest.update(text.encode(errors="backslashreplace"))
    return digest.hexdigest()
