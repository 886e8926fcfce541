"""Downloads from a stand-in Overpass server on loopback."""

import json
import re
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

import numpy as np
import osmnx
import platformdirs
import pytest

from mprp_gis.support.errors import InputError
from mprp_gis.travel import connect
from mprp_gis.travel.sources.osm import download
from tests.travel.towns import (
    RING,
    RING_POINTS,
    RING_TABLE,
    drive,
    elements,
    minutes,
    restriction,
    table,
    way,
)

LOOPBACK = "127.0.0.1"
STREETS = 200, json.dumps({"elements": RING})


class Overpass(BaseHTTPRequestHandler):
    def do_POST(self):
        form = self.rfile.read(int(self.headers["Content-Length"])).decode()
        self.server.queries.append((self.path, parse_qs(form)["data"][0]))
        self.server.agent = self.headers["User-Agent"]
        if self.server.reply is None:
            self.server.finished.wait()
            return
        status, body = self.server.reply
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    """Serve the ring. Both ways of naming a server lead here, so no test can reach another."""
    server = HTTPServer((LOOPBACK, 0), Overpass)
    server.reply, server.queries, server.finished = STREETS, [], threading.Event()
    url = f"http://{LOOPBACK}:{server.server_port}"
    monkeypatch.setenv(download.SERVER_VARIABLE, f"{url}/named")
    monkeypatch.setattr(osmnx.settings, "overpass_url", f"{url}/default")
    monkeypatch.setenv("no_proxy", LOOPBACK)
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: tmp_path / "cache" / name)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.finished.set()
    server.shutdown()
    server.server_close()


def test_a_download_obeys_the_same_rules_as_a_file(server):
    travel = drive("osm", *RING_POINTS)
    assert table(travel) == RING_TABLE
    assert minutes(travel)[0] == pytest.approx([0, 1, 3], abs=1e-3)
    ((path, query),) = server.queries
    assert path == "/named/interpreter"
    assert "service" in query
    assert "footway" not in query


def test_the_request_names_this_program(server):
    drive("osm", *RING_POINTS)
    assert re.fullmatch(r"mprp-gis/\d\S+", server.agent)


def test_turn_restrictions_are_asked_for_and_obeyed(server):
    ways = way((0, 0), (0, 100)), way((0, 100), (-100, 100)), way((0, 100), (0, 400))
    town = elements(*ways, restrictions=[restriction("no_left_turn", 1, (0, 100), 2)])
    server.reply = 200, json.dumps({"elements": town})
    assert table(drive("osm", (0, 0), (-100, 100))) == [[0, 800], [200, 0]]
    assert "restriction" in server.queries[0][1]


def test_only_the_sites_area_is_asked_for_whatever_a_stray_does(server):
    assert list(drive("osm", *RING_POINTS, (3e6, 2e6)).skipped) == [3]
    corners = re.search(r"poly:'(.*?)'", server.queries[0][1])[1].split()
    spans = np.ptp(np.array(corners, float).reshape(-1, 2), axis=0)
    assert spans == pytest.approx([0.06, 0.06], abs=0.015)


def test_the_cache_serves_a_later_plan_nearby(server, tmp_path):
    drive("osm", *RING_POINTS)
    server.reply = 500, ""
    assert table(drive("osm", (0, 0), (990, 0), (1000, 980), truck_weight_t=9))[0][1] == 990
    assert len(server.queries) == len(list(tmp_path.glob("cache/mprp-gis/overpass/*"))) == 1


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        ((200, '{"elements": []}'), "knows no streets"),
        ((429, "Too many requests"), r"is busy \(HTTP 429\)"),
        ((504, "Gateway timeout"), r"is busy \(HTTP 504\)"),
        ((403, "Forbidden"), "refused"),
        ((200, "<html>Log in to the hotel's network</html>"), "not answer as an Overpass server"),
        ((200, json.dumps({"elements": RING, "remark": "timed out"})), "gave up .*timed out"),
    ],
)
def test_a_bad_reply_fails_at_once_and_is_not_kept(server, reply, cause):
    server.reply = reply
    with pytest.raises(InputError, match=f"{cause}.*MPRP_GIS_OVERPASS_URL.*pbf.*straight lines"):
        drive("osm", *RING_POINTS)
    assert len(server.queries) == 1
    server.reply = STREETS
    assert table(drive("osm", *RING_POINTS)) == RING_TABLE


def test_no_connection(monkeypatch):
    with socket.socket() as deaf:
        deaf.bind((LOOPBACK, 0))
        monkeypatch.setenv(download.SERVER_VARIABLE, f"http://{LOOPBACK}:{deaf.getsockname()[1]}")
        monkeypatch.setattr(download, "_CONNECT_S", 0.2)
        with pytest.raises(InputError, match=r"cannot be reached.*straight lines"):
            drive("osm", *RING_POINTS)


def test_a_server_that_never_answers(server, monkeypatch):
    server.reply = None
    monkeypatch.setattr(download, "_QUERY_S", 0)
    monkeypatch.setattr(download, "_CONNECT_S", 0.3)
    with pytest.raises(InputError, match="took too long"):
        drive("osm", *RING_POINTS)


def test_osmnx_own_server_setting_is_used_and_its_state_is_left_alone(server, monkeypatch):
    monkeypatch.delenv(download.SERVER_VARIABLE)
    before = dict(vars(osmnx.settings)), socket.getaddrinfo
    drive("osm", *RING_POINTS)
    assert server.queries[0][0] == "/default/interpreter"
    assert (vars(osmnx.settings), socket.getaddrinfo) == before


def test_a_damaged_cache_is_named(tmp_path):
    drive("osm", *RING_POINTS)
    next(tmp_path.rglob("*.json")).write_text('{"elem')
    with pytest.raises(InputError, match=r"damaged. Delete .*overpass"):
        drive("osm", *RING_POINTS)


def test_a_cache_folder_that_cannot_be_made_does_not_stop_the_plan(tmp_path, caplog):
    (tmp_path / "cache").touch()
    assert table(drive("osm", *RING_POINTS)) == RING_TABLE
    assert "will not be kept" in caplog.text


@pytest.mark.parametrize(
    ("points", "cause"),
    [([(10, 0), (11, 1)], "2,500 at most"), ([(179.99, 0), (-179.99, 0)], "antimeridian")],
)
def test_an_area_that_cannot_be_downloaded_is_not_asked_for(server, points, cause):
    with pytest.raises(InputError, match=cause):
        connect(points, anchors=2, speed_kmh=None, roads="osm")
    assert not server.queries
