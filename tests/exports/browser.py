"""Open a page from disk in real Chromium, with every request blocked."""

import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# How many of the canvas's pixels have exactly a colour, and where their middle is on the screen.
_PIXELS_OF = """colour => {
  const canvas = document.querySelector(".leaflet-rounds-pane canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const [r, g, b] = colour.match(/\\w\\w/g).map((hex) => parseInt(hex, 16));
  let [count, x, y] = [0, 0, 0];
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] !== r || data[i + 1] !== g || data[i + 2] !== b || data[i + 3] !== 255) continue;
    count += 1;
    x += (i / 4) % canvas.width;
    y += Math.floor(i / 4 / canvas.width);
  }
  const box = canvas.getBoundingClientRect();
  return { count, x: box.x + x / count, y: box.y + y / count };
}"""


@contextmanager
def chromium():
    """Yield the Chromium on PATH or else Playwright's own, and None where there is neither."""
    with sync_playwright() as playwright:
        own = playwright.chromium.executable_path
        found = next(filter(None, map(shutil.which, (*_NAMES, own))), None)
        browser = found and playwright.chromium.launch(executable_path=found)
        yield browser
        if browser:
            browser.close()


@contextmanager
def opened(browser, path, *, width=1280, height=800, tile=None, **options):
    """Yield the page, with its `errors` and the `requests` it tried. `tile` answers them all."""
    context = browser.new_context(viewport={"width": width, "height": height}, **options)
    page = context.new_page()
    page.errors, page.requests = [], []
    address = Path(path).resolve().as_uri()

    def block(route):
        page.requests.append(route.request.url)
        route.fulfill(body=tile, content_type="image/svg+xml") if tile else route.abort()

    def note(message):
        # The browser itself reports each request that we block.
        if message.type == "error" and message.location["url"] not in page.requests:
            page.errors.append(message.text)

    context.route(lambda url: url != address, block)
    page.on("console", note)
    page.on("pageerror", lambda error: page.errors.append(error.stack))
    page.on("dialog", lambda dialog: (page.errors.append(dialog.message), dialog.dismiss()))
    page.goto(address)
    try:
        yield page
    finally:
        context.close()


def pixels(page, colour):
    return page.evaluate(_PIXELS_OF, colour)


def find(page, words):
    page.fill("#search", words)
    page.press("#search", "Enter")
    return page.locator(".plan-popup")


def slide_to(page, minutes):
    page.fill("#slider", str(60 * minutes))
