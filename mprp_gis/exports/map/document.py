"""A folium map that carries Leaflet, the plan and its page inside itself."""

import base64
import re
from pathlib import Path

import folium
from branca.element import Element, MacroElement
from jinja2.utils import htmlsafe_json_dumps
from xstatic.pkg import leaflet

from mprp_gis.exports.map.content import first_view, page_content
from mprp_gis.exports.templating import render
from mprp_gis.exports.tiles import tile_source
from mprp_gis.rounds import Rounds

_PAGE = Path(__file__).parent / "page"
_LEAFLET = Path(leaflet.BASE_DIR)
_STYLES = ("layout", "parts", "panel", "controls")
# They are joined into one function, whose argument `map` is the Leaflet map.
_SCRIPTS = (
    *("lists", "geometry", "elements", "unpacking", "words", "colours", "plan", "state"),
    *("canvas", "shapes", "streets", "background", "districts", "lanes", "lines"),
    *("sites", "skipped", "changes", "camera", "popup", "places", "pointer", "legend"),
    *("chart", "totals", "overview", "week", "round", "search", "player", "main"),
)


def build_map(rounds: Rounds, tiles: str | None) -> folium.Map:
    """Draw the rounds on a map that needs no network."""
    content = page_content(rounds, tile_source(tiles))
    (south, west), (north, east) = first_view(rounds)
    drawing = PlanMap(location=[(south + north) / 2, (west + east) / 2])
    figure = drawing.get_root()
    # A notebook's column is too narrow for folium's usual proportions to leave the panel room.
    figure.height = "640"
    head = render(
        "map-head.html",
        title=rounds.title,
        leaflet_css=_leaflet_css(),
        leaflet_js=_leaflet_js(),
        marker_icon=_image("marker-icon-2x.png"),
        css=_joined(_STYLES, ".css"),
    )
    figure.header.add_child(Verbatim(head))
    body = render(
        "map-body.html",
        title=rounds.title,
        content=htmlsafe_json_dumps(
            content, ensure_ascii=False, allow_nan=False, separators=(",", ":")
        ),
    )
    figure.html.add_child(Verbatim(body))
    script = _joined(_SCRIPTS, ".js")
    drawing.add_child(Script(f'(map => {{\n"use strict";\n{script}}})'))
    return drawing


class PlanMap(folium.Map):  # type: ignore[misc]
    """Links to folium's libraries on the web only once the user has added layers that need them."""

    def __init__(self, location: list[float]) -> None:
        super().__init__(
            location,
            tiles=None,
            position="absolute",
            font_size="13px",
            zoom_snap=0.1,
            maxZoom=20,
            minZoom=2,
        )
        self.default_js: list[tuple[str, str]] = []
        self.default_css: list[tuple[str, str]] = []

    def render(self, **kwargs: object) -> None:
        """Add the map and its layers to its page."""
        if any(not isinstance(child, Script) for child in self._children.values()):
            # Leaflet is here already, and Bootstrap would restyle the panel.
            unwanted = re.compile(r"(leaflet|bootstrap)(_css)?")
            for name, url in folium.Map.default_js:
                if not unwanted.fullmatch(name):
                    self.add_js_link(name, url)
            for name, url in folium.Map.default_css:
                if not unwanted.fullmatch(name):
                    self.add_css_link(name, url)
        super().render(**kwargs)


class Verbatim(Element):  # type: ignore[misc]
    """Text that goes into the page as it is. folium would evaluate it as a template."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **kwargs: object) -> str:
        """Return the text."""
        return self.text


class Script(MacroElement):  # type: ignore[misc]
    """A JavaScript function, called with the Leaflet map as soon as that exists."""

    def __init__(self, function: str) -> None:
        super().__init__()
        self.function = function

    def render(self, **kwargs: object) -> None:
        """Add the call to the page's script."""
        call = Verbatim(f"{self.function}({self._parent.get_name()});")
        self.get_root().script.add_child(call, name=self.get_name())


def _joined(names: tuple[str, ...], suffix: str) -> str:
    return "\n".join((_PAGE / (name + suffix)).read_text(encoding="utf-8") for name in names)


def _leaflet_js() -> str:
    script = (_LEAFLET / "leaflet.js").read_text(encoding="utf-8")
    return script.partition("//# sourceMappingURL")[0]


def _leaflet_css() -> str:
    style = (_LEAFLET / "leaflet.css").read_text(encoding="utf-8")
    return re.sub(r"url\(images/(.+?)\)", lambda match: f"url({_image(match[1])})", style)


def _image(name: str) -> str:
    encoded = base64.b64encode((_LEAFLET / "images" / name).read_bytes()).decode()
    return f"data:image/png;base64,{encoded}"
