from contextlib import ExitStack

import folium
import pytest

from mprp_gis.planner.result import Plan
from tests.exports.browser import chromium, opened


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        if found is None:
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        yield found


@pytest.fixture
def visit(browser, tmp_path):
    """Open rounds, a folium map or a file. No page may have logged an error by the test's end."""
    pages = []
    with ExitStack() as stack:

        def visit(shown, tiles="none", **options):
            path = shown if hasattr(shown, "suffix") else tmp_path / "map.html"
            if path is not shown:
                (shown if isinstance(shown, folium.Map) else Plan(shown).map(tiles)).save(path)
            pages.append(stack.enter_context(opened(browser, path, **options)))
            return pages[-1]

        yield visit
        assert [error for page in pages for error in page.errors] == []
