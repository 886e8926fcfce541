import logging

import pytest


@pytest.fixture(autouse=True)
def _hear_remarks(caplog):
    caplog.set_level(logging.INFO, "mprp_gis")


@pytest.fixture
def save(tmp_path):
    def write(content, name="bins.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return path

    return write
