import pytest

from tests.exports.browser import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as found:
        if found is None:
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        yield found
