"""Towns with every kind of street and sign, thrown together."""

import numpy as np
import pytest

from mprp_gis.travel import SIDES, U_TURNS
from mprp_gis.travel.projection import GEOD
from tests.travel.inspector import Drawn, Streets
from tests.travel.towns import km, restriction, steer, way

TAGS = [{}] * 8 + [{"oneway": "yes"}, {"oneway": "-1"}, {"access": "destination"}]
TAGS += [{"access": "private"}, {"tunnel": "yes"}, {"highway": "service", "service": "driveway"}]
KINDS = ("no_left_turn", "no_left_turn", "no_u_turn", "only_straight_on")


def random_town(rng, via_ways):
    corners = [(x, y) for x in range(0, 500, 100) for y in range(0, 500, 100)]
    blocks = [
        (a, b) for a in corners for b in corners if a < b and np.hypot(*np.subtract(a, b)) == 100
    ]
    blocks = [block for block in blocks if rng.random() < 0.85]
    rules = []
    for start in rng.choice(len(blocks), 10, replace=False):
        run = [start]
        at = via = blocks[run[0]][1]
        for _ in range(rng.integers(1, 2 + via_ways)):
            if onward := [n for n, ends in enumerate(blocks) if at in ends and n not in run]:
                run.append(rng.choice(onward))
                at = next(end for end in blocks[run[-1]] if end != at)
        first, *between, last = [int(number) + 1 for number in run] * (1 + (len(run) == 1))
        rules.append(restriction(rng.choice(KINDS), first, between or via, last))
    gates = {corners[rng.integers(25)]: {"barrier": "gate", "access": "private"}}
    return [way(*ends, **rng.choice(TAGS)) for ends in blocks], {
        "restrictions": rules,
        "node_tags": gates,
    }


@pytest.mark.parametrize("seed", range(18))
def test_every_place_reaches_every_other_by_a_line_that_breaks_no_rule(osm, seed):
    rng = np.random.default_rng(seed)
    via_ways = seed % 2 * 2
    ways, signs = random_town(rng, via_ways)
    path, u_turns = osm(*ways, **signs), U_TURNS[seed % 3]
    options = {"u_turns": u_turns, "side": SIDES[seed // 3 % 3], "turn_seconds": seed // 9 % 2 * 20}
    travel = steer(path, (200, 230), *rng.uniform(0, 400, (25, 2)), **options)
    assert np.isfinite(km(travel)).all()

    tour = [0, *rng.permutation(np.arange(1, len(travel.kept))).tolist(), 0]
    line = np.vstack(travel.legs(tour))
    assert GEOD.line_length(*line.T) / 1000 == pytest.approx(
        km(travel)[tour[:-1], tour[1:]].sum(), abs=1e-3
    )
    assert len(travel.manoeuvres(tour)) == len(travel.sides(tour)) == len(tour) - 1
    faults = {kind for kind, _ in Drawn(Streets.of_osm(path), line).faults()}
    # The inspector does not foresee that a restriction via ways may lead a truck into a trap.
    allowed = set() if u_turns == "dead-ends" and not via_ways else {"U-turn with another way on"}
    assert faults <= allowed | ({"U-turn in mid-block"} if u_turns == "anywhere" else set())
