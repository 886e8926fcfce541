"""Retake the README's picture, from the repository's root: python -m maps.screenshot."""

import sys
import tempfile
from pathlib import Path

import mprp_gis
from tests.exports.browser import chromium, opened

MAPS = Path(__file__).parent
CENTRE = [(60.1641, 24.9352), (60.1723, 24.9534)]


def main() -> None:
    """Plan the Helsinki example, and photograph the middle of its map with no tiles."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        if browser is None:
            sys.exit("The screenshot needs Chromium.")
        drawing = mprp_gis.plan(MAPS.parent / "examples" / "helsinki.toml").map(tiles="none")
        drawing.fit_bounds(CENTRE)
        drawing.save(Path(folder, "map.html"))
        size = {"width": 1200, "height": 760, "device_scale_factor": 1.25}
        with opened(browser, Path(folder, "map.html"), **size) as page:
            page.wait_for_timeout(1000)  # The zoom to the centre is animated.
            page.screenshot(path=MAPS / "helsinki.png")


if __name__ == "__main__":
    main()
