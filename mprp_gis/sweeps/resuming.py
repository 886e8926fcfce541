"""Recognise a plan that an earlier sweep made from the very same inputs."""

import hashlib
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from mprp_gis.exports.formats import STANDARD_FILES
from mprp_gis.planner.delivery import settings_of
from mprp_gis.planner.planning import Job
from mprp_gis.scenario import paths
from mprp_gis.travel import Travel


class Digests:
    """Digests of what jobs were read as. Unlike a file's date, these follow every real change."""

    def __init__(self) -> None:
        self._of_travel: dict[Travel, str] = {}

    def of(self, job: Job) -> str:
        """Return a digest of all that shapes a job's plan."""
        ground = job.ground
        if ground.travel not in self._of_travel:
            self._of_travel[ground.travel] = _digest(*ground.travel.problem_arguments().values())
        return _digest(
            version("mprp-gis"),
            paths.stored(settings_of(job.scenario, ground), job.scenario["out"])["settings"],
            self._of_travel[ground.travel],
            ground.trucks,
            ground.tips,
            ground.sites.table.to_wkb(hex=True),
            ground.sites.fields,
            job.baseline and job.baseline.solution,
        )


def earlier_summary(folder: Path, digest: str) -> dict[str, Any] | None:
    """Return the summary of the plan in a folder, if it is whole and has this digest."""
    try:
        summary = dict(json.loads((folder / "plan.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return None
    whole = all((folder / name).is_file() for name in STANDARD_FILES)
    return summary if whole and summary.get("digest") == digest else None


def _digest(*parts: Any) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            digest.update(np.ascontiguousarray(part).data)
        else:
            text = part.to_csv() if isinstance(part, pd.DataFrame) else repr(part)
            digest.update(text.encode(errors="backslashreplace"))
    return digest.hexdigest()
