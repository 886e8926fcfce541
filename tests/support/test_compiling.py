"""Compiled code: what it may assume, the wait for it, and its cache after a power cut."""

import os
import subprocess
import sys
from collections import namedtuple

import numba
import numpy as np
import pytest
from numba.core.compiler_lock import global_compiler_lock

from mprp_gis.support.compiling import by_reference, clock, kernel, waiting

CALLEE = """
from mprp_gis.support.compiling import kernel
STEP = {step}
@kernel
def onward(x):
    return x + STEP
"""
ENTRY = """
from callee import onward
from mprp_gis.support.compiling import entry_point
@entry_point
def twice(x):
    return onward(onward(x))
print(twice(0), len(twice.stats.cache_hits))
"""


@pytest.fixture
def run(tmp_path):
    """Return the kernel's result, and whether it came from the cache."""

    def with_step(step):
        (tmp_path / "callee.py").write_text(CALLEE.format(step=step))
        (tmp_path / "entry.py").write_text(ENTRY)
        command = [sys.executable, "-B", "entry.py"]
        environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
        said = subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)
        return tuple(map(int, said.split()))

    return with_step


def test_code_is_kept_until_anything_that_it_calls_changes(run):
    assert [run(1), run(1), run(2)] == [(2, 0), (2, 1), (4, 0)]


def test_damaged_code_is_compiled_again_and_kept(run, tmp_path):
    def blanked_in_the_middle(content):
        return content[:1000] + bytes(200) + content[1200:]

    run(1)
    for suffix, damage in (("nbi", lambda _: b""), ("nbc", blanked_in_the_middle)):
        (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
        file.write_bytes(damage(file.read_bytes()))
        assert run(1) == (2, 0)
    assert run(1) == (2, 1)


def test_the_clock_leaves_out_the_time_that_the_compiler_is_busy(monkeypatch):
    now = [100.0]
    for name in ("time.perf_counter", "numba.core.event.timer"):
        monkeypatch.setattr(name, lambda: now[0])
    monkeypatch.setattr(waiting._compiling, "_duration", 0.0, raising=False)
    before = clock()
    with global_compiler_lock:
        now[0] += 60
    now[0] += 2
    assert clock() - before == 2


def test_a_kernel_sees_its_own_writes_through_any_other_name():
    """What the compiler is told about memory must not let it keep a stale value."""

    @kernel
    def overwrite(s, row, i):
        row.count, s.numbers[0] = 1, 1.0
        s.rows[i].count, s.same_numbers[i] = 20, 20.0
        seen = row.count + s.numbers[0]
        s.rows[i] = s.rows[1]
        return seen + row.count

    @numba.njit(_nrt=False)
    def entry(tables, i):
        return overwrite(by_reference(tables), tables.rows[0], i)

    rows, numbers = np.array([(0.0, 0), (0.0, 300)], [("load", "f8"), ("count", "i8")]), np.zeros(1)
    tables = namedtuple("Tables", "rows numbers same_numbers")(rows, numbers, numbers)
    assert entry(tables, 0) == 340
