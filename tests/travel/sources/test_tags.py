import pytest

from mprp_gis.travel.sources.tags import Rules, as_tags

TRUCK = Rules(weight_t=18, height_m=3.6)


def parse(text):
    return dict(pair.split("=") for pair in text.split("|"))


def speeds(text, rules=TRUCK):
    street = rules.street({"highway": "residential", **parse(text)})
    return street and (street.along, street.against)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("highway=service|service=driveway", (15, 15)),
        ("oneway=yes", (30, 0)),
        ("oneway=-1", (0, 30)),
        ("oneway=reversible", (0, 0)),
        ("oneway=yes|oneway:hgv=no", (30, 30)),
        ("junction=roundabout", (30, 0)),
        ("junction=roundabout|oneway=no", (30, 30)),
        ("highway=motorway", (80, 0)),
        ("maxspeed=50", (50, 50)),
        ("maxspeed=25 mph", (40.2336, 40.2336)),
        ("maxspeed=50;20", (20, 20)),
        ("maxspeed=none", (30, 30)),
        ("maxspeed=0", (30, 30)),
        ("maxspeed=50|maxspeed:backward=40", (50, 40)),
        ("maxspeed=100|maxspeed:hgv=60", (60, 60)),
        ("access=no|hgv=delivery", (30, 30)),
        ("motor_vehicle=destination", (30, 30)),
        ("maxweight=18|maxheight=12'", (30, 30)),
        ("maxheight=11'11\"", (30, 30)),
        ("maxheight=default", (30, 30)),
    ],
)
def test_open_ways(tags, expected):
    assert speeds(tags) == pytest.approx(expected)


@pytest.mark.parametrize(
    "tags",
    [
        "highway=footway",
        "highway=construction",
        "highway=residential;steps",
        "highway=service|area=yes",
        "highway=service|service=emergency_access",
        "access=private",
        "access=yes|motor_vehicle=no",
        "hgv=no",
        "maxweight=7,5",
        "maxweight=12000 kg",
        "maxweight=19 st",
        "maxweight=30000 lbs",
        "maxheight=3.5 m",
        "maxheight=11'6\"",
    ],
)
def test_closed_ways(tags):
    assert speeds(tags) is None


def test_limits_apply_only_to_a_truck_of_known_size():
    assert speeds("maxweight=2|maxheight=2", Rules()) == (30, 30)
    assert speeds("hgv=no", Rules(weight_t=3.5)) == (30, 30)


def test_the_top_speed_caps_and_never_raises():
    assert speeds("maxspeed=50|maxspeed:backward=20", Rules(speed_kmh=40)) == (40, 20)


@pytest.mark.parametrize(
    ("tags", "blocked"),
    [
        ("barrier=bollard", True),
        ("barrier=bollard|motor_vehicle=delivery", False),
        ("barrier=gate", False),
        ("barrier=gate|access=private", True),
        ("barrier=height_restrictor|maxheight=2.2", True),
    ],
)
def test_barriers(tags, blocked):
    assert TRUCK.blocked_by(parse(tags)) is blocked


@pytest.mark.parametrize("stored", [list, str])
@pytest.mark.parametrize(
    ("heights", "passes"), [(["13'", "11'6\""], False), (["11'11\"", "14'", "default"], True)]
)
def test_an_edge_merged_from_several_ways_takes_the_strictest(stored, heights, passes):
    edge = {"maxspeed": stored(["50", "20"]), "maxheight": stored(heights), "hgv": float("nan")}
    street = TRUCK.either_way(as_tags(edge))
    assert street == ((20, 20, False) if passes else None)
