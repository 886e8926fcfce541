"""The cache of compiled code, as a full disk or a power cut leaves it."""

import os
import subprocess
import sys

import pytest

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
