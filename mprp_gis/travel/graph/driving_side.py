"""Which side of the road a place drives on, which decides the turns that cross traffic."""

from datetime import datetime
from importlib.resources import files

from opening_hours import OpeningHours

# Countries and territories that drive on the left, by their ISO 3166 codes.
_KEEP_LEFT = """
    AG AI AU BB BD BM BN BS BT BW CC CK CX CY DM FJ FK GB GD GG GY HK ID IE IM IN JE JM JP KE KI
    KN KY LC LK LS MO MS MT MU MV MW MY MZ NA NF NP NR NU NZ PG PK PN SB SC SG SH SR SZ TC TH TK
    TL TO TT TV TZ UG VC VG VI WS ZA ZM ZW
"""
# The north of Vietnam, which keeps right, lies in Thailand's time zone: north and east of these.
_NORTH_VIETNAM = ((102.1, 20.5), (104.9, 17.7), (105.6, 16.2))


def drives_on_left(lon: float, lat: float) -> bool:
    """Say whether traffic keeps left at a position. Its time zone tells the country, offline."""
    hours = OpeningHours("10:00-12:00", coords=(lat, lon), auto_country=False)
    change = hours.next_change(datetime(2024, 1, 1))
    zone = str(change and change.tzinfo)
    if zone == "Asia/Bangkok" and any(lon > x and lat > y for x, y in _NORTH_VIETNAM):
        return False
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines())
    return any(row[0] in _KEEP_LEFT.split() and row[2] == zone for row in rows)
