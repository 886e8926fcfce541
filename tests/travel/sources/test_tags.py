import math
import os
import random

import pytest

from mprp_gis.travel.network import Access, Trait
from mprp_gis.travel.sources.fields import unpacked
from mprp_gis.travel.sources.osm import keys
from mprp_gis.travel.sources.osm.first_rules import FirstRules
from mprp_gis.travel.sources.osm.keys import as_tags
from mprp_gis.travel.sources.osm.rules import Rules

TRUCK = Rules(weight_t=18, height_m=3.6, width_m=2.55)
OPEN, AVOIDED, DESTINATION, FERRY, PRIVATE, CLOSED = Access


def parse(text):
    return dict(pair.split("=", 1) for pair in text.split("|"))


def street(text, rules=TRUCK):
    return rules.street({"highway": "residential", **parse(text)})


def speeds(text, rules=TRUCK):
    return (way := street(text, rules)) and way[:2]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("highway=service|service=driveway", (15, 15)),
        ("oneway=yes", (30, 0)),
        ("oneway=-1", (0, 30)),
        ("oneway=yes|oneway:hgv=no", (30, 30)),
        ("oneway=no|oneway:hgv=yes", (30, 0)),
        ("oneway:vehicle=yes", (30, 0)),
        ("oneway=yes|oneway:bicycle=no", (30, 0)),
        ("junction=roundabout", (30, 0)),
        ("junction=roundabout|oneway=no", (30, 30)),
        ("highway=motorway", (80, 0)),
        ("highway=motorway|maxspeed=130", (90, 0)),
        ("maxspeed=50", (50, 50)),
        ("maxspeed=25 mph", (40.2336, 40.2336)),
        ("maxspeed=50;20", (20, 20)),
        ("maxspeed=none", (30, 30)),
        ("maxspeed=0", (30, 30)),
        ("maxspeed=walk", (6, 6)),
        ("maxspeed=DE:zone:20", (20, 20)),
        ("maxspeed=RO:urban", (50, 50)),
        ("maxspeed=80|surface=gravel", (30, 30)),
        ("maxspeed=50|maxspeed:backward=40", (50, 40)),
        ("maxspeed=100|maxspeed:hgv=60|maxspeed:hgv:forward=70", (70, 60)),
        ("maxspeed=70|maxspeed:conditional=50 @ (weight>7.5); 30 @ wet", (50, 50)),
        ("motor_vehicle:forward=no", (0, 30)),
        ("maxweight:backward=7.5", (30, 0)),
        ("maxheight:forward=3", (0, 30)),
    ],
)
def test_speeds_and_directions(tags, expected):
    assert speeds(tags) == pytest.approx(expected)


WAYS = {
    OPEN: [
        "access=no|hgv=yes",
        "maxweight=18|maxheight=12'|maxwidth=2.6",
        "maxheight=11'11\"",
        "maxheight=default",
        "maxweight=7.5|maxweight:hgv=26",
        "maxweight=7.5|maxweight:hgv=none",
        "maxweight=40,000 lbs",
        "hgv:conditional=no @ (weight>20)",
        "hgv:conditional=no @ (22:00-06:00)",
        "hgv:conditional=no @ (Mo-Fr 22:00-06:00; Sa,Su)",
        "hgv:conditional=no @ (weight>7.5 AND Su)",
    ],
    AVOIDED: [
        "hgv=unsuitable",
        "hgv:conditional=no @ (Mo-Fr)",
        "access:conditional=no @ (Nov 15-Apr 01)",
        "highway=service|service=parking_aisle",
        "motor_vehicle:conditional=no @ (Mo-Fr 07:00-09:00; Sa 10:00-12:00)",
    ],
    DESTINATION: [
        "access=no|hgv=delivery",
        "motor_vehicle=agricultural;destination",
        "access=customers",
        "maxweight=7.5|maxweight:conditional=none @ destination",
        "maxweight=7.5|maxweight:conditional=none @ (delivery)",
        "maxweight=7.5|maxweight:destination=none",
        "hgv:conditional=destination @ (weight > 7.5 t)",
        "hgv=no|hgv:conditional=yes @ delivery",
    ],
    PRIVATE: [
        "access=private",
        "access=employees",
        "vehicle=permit",
        "highway=pedestrian|motor_vehicle=delivery",
    ],
    CLOSED: [
        "highway=footway",
        "highway=construction",
        "highway=residential;steps",
        "highway=pedestrian|access=yes",
        "highway=track",
        "highway=service|area=yes",
        "highway=service|service=emergency_access",
        "smoothness=impassable",
        "oneway=reversible",
        "access=yes|motor_vehicle=no",
        "hgv=no",
        "access:hgv=no",
        "access=no|hgv=unknown",
        "hgv:conditional=no @ (weight>7.5)",
        "access=destination|maxweight=7.5",
        "maxweight=7,5",
        "maxweight=12000 kg",
        "maxweight=19 st",
        "maxweight=30,000 lbs",
        "maxweightrating:hgv=12",
        "maxheight=3.5 m",
        "maxheight=11'6\"",
        "maxheight=4|maxheight:physical=3.4",
        "maxwidth=7 ft 6 in",
        "width=2.2",
    ],
}


@pytest.mark.parametrize(("tags", "access"), [(t, a) for a, ways in WAYS.items() for t in ways])
def test_who_may_drive_a_way(tags, access):
    assert (way.access if (way := street(tags)) else (CLOSED, CLOSED)) == (access, access)


def test_a_street_that_is_one_way_for_some_hours_is_no_short_cut_the_other_way():
    assert street("oneway:conditional=yes @ (07:00-18:00)").access == (OPEN, AVOIDED)


@pytest.mark.parametrize(("duration", "kmh"), [("00:20", 6), ("30", 4), ("PT1H", 2), ("", 10)])
def test_a_ferry_takes_its_duration_and_must_admit_trucks(duration, kmh):
    ferry = {"route": "ferry", "duration": duration}
    assert TRUCK.street({**ferry, "motor_vehicle": "yes"}, km=2)[:3] == (kmh, kmh, (FERRY, FERRY))
    assert TRUCK.street(ferry, km=2) is None


@pytest.mark.parametrize(
    ("tags", "trait"),
    [
        ("tunnel=yes", Trait.NO_STOPPING),
        ("level=-2", Trait.NO_STOPPING),
        ("layer=-1|covered=yes", Trait.NO_STOPPING),
        ("motorroad=yes", Trait.NO_STOPPING),
        ("bridge=viaduct", Trait.NO_FRONTAGE),
        ("highway=tertiary_link", Trait.NO_FRONTAGE),
        ("tunnel=no|bridge=F|layer=-1", Trait(0)),
    ],
)
def test_where_trucks_do_not_stop(tags, trait):
    assert street(tags).traits == trait


def test_limits_apply_only_to_a_truck_of_known_size():
    assert speeds("maxweight=2|maxheight=2|hgv:conditional=no @ weight>2", Rules()) == (30, 30)
    assert speeds("hgv=no", Rules(weight_t=3.5)) == (30, 30)
    assert speeds("goods=no", Rules(weight_t=3.5)) is None


def test_the_top_speed_caps_and_never_raises():
    assert speeds("maxspeed=50|maxspeed:backward=20", Rules(speed_kmh=40)) == (40, 20)


@pytest.mark.parametrize(
    ("tags", "access"),
    [
        ("barrier=bollard", CLOSED),
        ("barrier=bollard|access=private", CLOSED),
        ("barrier=bollard|motor_vehicle=delivery", DESTINATION),
        ("barrier=bollard|bollard=rising", PRIVATE),
        ("barrier=chain", CLOSED),
        ("barrier=sump_buster", CLOSED),
        ("barrier=kerb|kerb=lowered", OPEN),
        ("barrier=gate", OPEN),
        ("barrier=gate|access=private", PRIVATE),
        ("barrier=gate|locked=yes", PRIVATE),
        ("barrier=lift_gate|access=no", CLOSED),
        ("barrier=height_restrictor|maxheight=2.2", CLOSED),
        ("maxheight=2.4", CLOSED),
        ("maxwidth=2.1", CLOSED),
    ],
)
def test_who_may_pass_a_node(tags, access):
    assert TRUCK.passage(parse(tags)) is access


@pytest.mark.parametrize(
    ("tags", "heavy", "light"),
    [
        ("restriction=no_left_turn", True, True),
        ("restriction:hgv=no_left_turn", True, False),
        ("type=restriction:hgv|restriction=no_left_turn", True, False),
        ("restriction:bus=no_left_turn", False, False),
        ("restriction=no_left_turn|except=psv;hgv", False, True),
        ("restriction=no_left_turn|except=motorcar", True, False),
        ("restriction=no_left_turn|except=bicycle", True, True),
        ("restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)", True, True),
        ("restriction=no_left_turn|restriction:conditional=none @ Su", True, True),
        ("restriction:conditional=no_left_turn @ (weight>7.5)", True, False),
        ("restriction=no_right_turn_on_red", False, False),
    ],
)
def test_whom_a_restriction_binds(tags, heavy, light):
    relation = {"type": "restriction", **parse(tags)}
    bound = [rules.restriction(relation) == "no_left_turn" for rules in (TRUCK, Rules(weight_t=3))]
    assert bound == [heavy, light]


@pytest.mark.parametrize("stored", [list, str])
@pytest.mark.parametrize(
    ("key", "values", "passes"),
    [
        ("maxheight", ["13'", "11'6\""], False),
        ("maxheight", ["11'11\"", "14'", "default"], True),
        ("access", ["yes", "no"], False),
    ],
)
def test_an_edge_merged_from_several_ways_takes_the_strictest(stored, key, values, passes):
    edge = {"maxspeed": stored(["50", "20"]), key: stored(values), "hgv": float("nan")}
    way = TRUCK.street(as_tags(edge))
    assert (way and way[:2]) == ((20, 20) if passes else None)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("maxspeed=130|tunnel=yes", (130, 130, (OPEN, OPEN), 0)),
        ("access=destination|maxweight:backward=3", (30, 30, (OPEN, OPEN), 0)),
        ("access=private", None),
        ("maxweight=7.5|maxweight:hgv=26", None),
    ],
)
def test_the_first_rules_stay_as_they_were(tags, expected):
    way = street(tags, FirstRules(weight_t=18))
    assert (way and way[:4]) == expected


PIECES = [
    *"0123456789.,;:|@()<>='\" -+/\\[]{}\t\n\0′’٣²½é",
    *("9" * 400, "1e999", "nan", "inf", "mph", "kg", "lbs", "ft", " t", "PT", "H", "M", "DE:zone"),
    *("walk", "none", "no", "yes", "private", "destination", " AND ", " @ ", "weight", "height"),
    *("07:00-19:00", "no_left_turn", "only_", "ferry", "residential", "bollard", '"=>"'),
]


def test_any_value_of_any_tag_gives_a_usable_street():
    rng = random.Random(0)
    forms = ("", ":hgv", ":forward", ":conditional")
    names = [
        *keys.PLAIN,
        "except",
        *(k + f for k in (*keys.QUALIFIED, "restriction") for f in forms),
    ]
    bases = [{"highway": "primary", "type": "restriction"}, {"route": "ferry", "hgv": "yes"}]
    for _ in range(int(os.environ.get("MPRP_GIS_FUZZ", 3000))):
        value = "".join(rng.choices(PIECES, k=rng.randint(0, 9)))
        tags = {**rng.choice(bases), **dict.fromkeys(rng.sample(names, 4), value)}
        rules = rng.choice([TRUCK, TRUCK, Rules(), FirstRules(30, 18, 3.6)])
        way = rules.street(as_tags(tags), km=1.0)
        assert way is None or all(0 <= kmh < math.inf for kmh in way[:2]), tags
        assert rules.passage(tags) in list(Access), tags
        assert (rules.restriction(tags) or "no_").startswith(("no_", "only_")), tags
        assert isinstance(unpacked(value), dict), value
