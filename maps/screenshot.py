"""Retake the README's picture, from the repository's root: python -m maps.screenshot."""

import sys
import tempfile
from pathlib import Path

import mprp_gis
from tests.exports.browser import chromium, opened

MAPS = Path(__file__).parent


def main() -> None:
    """Plan the Helsinki example, and photograph its map with no tiles."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        if browser is None:
            sys.exit("The screenshot needs Chromium.")
        mprp_gis.plan(MAPS.parent / "examples" / "helsinki.toml", tiles="none", out=folder)
        size = {"width": 1200, "height": 800, "device_scale_factor": 1.5}
        with opened(browser, Path(folder, "map.html"), **size) as page:
            page.screenshot(path=MAPS / "helsinki.png")


if __name__ == "__main__":
    main()
