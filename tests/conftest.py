import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def public_data():
    """The folder of public files that the project may not ship."""
    folder = os.environ.get("MPRP_GIS_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("MPRP_GIS_DATA does not name the folder of public data")
    return Path(folder).resolve()
