import socket
import subprocess
import sys
import threading

import pytest

import mprp_gis
from mprp_gis.instance.reading import InstanceReader
from mprp_gis.planner.pipeline import prepare
from mprp_gis.scenario.loading import load
from mprp_gis.sweeps import running
from tests import town

distributed = pytest.importorskip("distributed")

WORKER = """
import asyncio, sys
from distributed import Worker

async def work():
    async with Worker(
        sys.argv[1], name=sys.argv[2], nthreads=1, host="127.0.0.1", dashboard=False,
        dashboard_address="127.0.0.1:0", local_directory=".",
    ) as worker:
        await worker.finished()

asyncio.run(work())
"""


@pytest.fixture
def cluster(tmp_path):
    """A scheduler on loopback, and two worker processes in a folder without the user's files."""
    (tmp_path / "elsewhere").mkdir()
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as local:
        command = [sys.executable, "-c", WORKER, local.scheduler_address]
        workers = {n: subprocess.Popen([*command, n], cwd=tmp_path / "elsewhere") for n in "ab"}
        try:
            local.wait_for_workers(2, timeout=120)
            yield local, workers
        finally:
            for worker in workers.values():
                worker.kill()
                worker.wait()


def test_a_sweep_outlives_a_worker_that_is_stopped_midway(cluster, tmp_path, monkeypatch):
    local, workers = cluster
    monkeypatch.chdir(tmp_path)
    town.saved(town.scattered(0, 60), tmp_path)
    options = {"vary": {"vehicles": [1, 2, 3], "seed": [1, 2]}, **town.options(iterations=3000)}
    here = mprp_gis.sweep("sites.geojson", **options, out="here")
    over = threading.Event()

    def stop_a_busy_worker():
        while not over.wait(0.002):
            for worker in list(local.scheduler.workers.values()):
                if len(worker.processing) > 1:
                    workers[worker.name].kill()
                    return

    stopper = threading.Thread(target=stop_a_busy_worker)
    stopper.start()
    try:
        there = mprp_gis.sweep("sites.geojson", **options, scheduler=local.scheduler_address)
    finally:
        over.set()
        stopper.join()
    assert [worker.poll() is None for worker in workers.values()].count(True) == 1
    assert there.equals(here)


def test_a_scheduler_that_does_not_answer(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        options = town.options(out=tmp_path, scheduler=address)
        with pytest.raises(mprp_gis.InputError, match="No Dask scheduler answers"):
            mprp_gis.sweep(town.street(1), vary={"seed": [1]}, **options)


def test_a_worker_spends_no_time_on_a_bound_beside_held_rounds():
    options = town.options(vehicles=2, hold="1", start_from=town.rounds(v1="a"), bound_seconds=60)
    job = prepare(load(town.street(1, 2, kg=10), options), InstanceReader())
    (call,) = running._task(job, travel=None)
    assert call.keywords["bound_seconds"] == 0
