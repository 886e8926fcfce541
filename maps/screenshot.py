"""Retake the README's pictures, from the repository's root: python -m maps.screenshot."""

import sys
import tempfile
from pathlib import Path

import mprp_gis
from tests.exports.browser import chromium, opened

MAPS = Path(__file__).parent
CENTRE = [(60.1641, 24.9352), (60.1723, 24.9534)]
EXAMPLES = ("helsinki", "helsinki-door-to-door", "helsinki-week")


def main() -> None:
    """Plan the examples, and photograph their maps with no tiles."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        if browser is None:
            sys.exit("The screenshots need Chromium.")
        for name in EXAMPLES:
            drawing = mprp_gis.plan(MAPS.parent / "examples" / f"{name}.toml").map(tiles="none")
            if name == "helsinki":
                drawing.fit_bounds(CENTRE)
            drawing.save(Path(folder, "map.html"))
            with opened(browser, Path(folder, "map.html"), width=1200, height=760) as page:
                page.wait_for_timeout(1000)  # The zoom is animated.
                page.screenshot(path=MAPS / f"{name}.png")


if __name__ == "__main__":
    main()
