import pickle
from itertools import pairwise

import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from mprp_gis.model.paths import Links, Paths, Ways, labelling

# So much longer than any path of these towns that a km can only break a tie in minutes.
KM_PER_MINUTE = 2.0**20


def town(seed, side=6, places=40):
    """A grid with one-way and missing streets, banned turns, ties, and links of no length."""
    dice = np.random.default_rng(seed)
    grid = np.arange(side * side).reshape(side, side)
    ends = np.vstack([np.c_[g[:, :-1].ravel(), g[:, 1:].ravel()] for g in (grid, grid.T)])
    ends = np.vstack([ends, ends[:, ::-1]])
    ends = ends[dice.random(len(ends)) < 0.85]
    turns = np.argwhere(ends[:, 1, None] == ends[:, 0])
    turns = turns[dice.random(len(turns)) < 0.8]
    km = dice.integers(0, 4, len(ends)).astype(float)
    minutes = km * dice.integers(1, 3, len(ends))
    links = Links(minutes, km, turns, dice.integers(0, 2, len(turns)) / 2)

    def ways():
        place = np.append(np.arange(places), dice.integers(places, size=places // 4))
        share = dice.integers(5, size=len(place)) / 4
        return Ways(place, dice.integers(len(km), size=len(place)), share)

    return links, ways(), ways(), dice.integers(3, size=places).astype(float)


def by_scipy(links, ins, outs, lengths):
    weight, count = links.minutes * KM_PER_MINUTE + links.km, len(links.km)
    starts, ends = np.arange(count), count + np.arange(count)
    tails, heads = np.append(starts, ends[links.turns[:, 0]]), np.append(ends, links.turns[:, 1])
    weights = np.append(weight, links.turn_minutes * KM_PER_MINUTE)
    edges = csr_array((weights, (tails, heads)), shape=(2 * count, 2 * count))
    gap = dijkstra(edges)[ends[outs.link]][:, ins.link]
    left, entered = (weight[outs.link] * outs.share)[:, None], weight[ins.link] * ins.share
    ahead = (outs.link[:, None] == ins.link) & (entered >= left)
    by_way = np.where(ahead, entered - left, weight[outs.link, None] - left + gap + entered)
    best = np.full((len(lengths), len(lengths)), np.inf)
    np.minimum.at(best, (outs.place[:, None], ins.place), by_way)
    with np.errstate(invalid="ignore"):
        km = np.where(np.isinf(best), np.inf, best % (KM_PER_MINUTE / 4))
        minutes = np.where(np.isinf(best), np.inf, (best - km) / KM_PER_MINUTE)
    km += lengths[:, None]
    np.fill_diagonal(km, 0)
    np.fill_diagonal(minutes, 0)
    return km, minutes


@pytest.fixture(params=["labels", "searches"])
def method(request, monkeypatch):
    if request.param == "searches":
        monkeypatch.setattr(labelling, "MOST_WORK", 0)
    return request.param


@pytest.mark.parametrize("seed", range(12))
def test_paths_are_the_quickest_and_then_the_shortest(seed, method):
    given = town(seed, side=3 + seed)
    paths, expected = Paths(*given), np.array(by_scipy(*given))
    assert np.array_equal(paths.matrices(), expected)
    origins, destinations = np.random.default_rng(seed).integers(len(paths), size=(2, 3000))
    assert np.array_equal(paths.measure(origins, destinations), expected[:, origins, destinations])
    assert bool(len(paths.tables.to_hubs.hub)) == (method == "labels")


@pytest.mark.parametrize("seed", range(4))
def test_legs_follow_allowed_turns_and_are_as_long_as_measured(seed):
    links, ins, outs, lengths = town(seed)
    paths = Paths(links, ins, outs, lengths)
    km, minutes = paths.matrices()
    turn_minutes = dict(zip(map(tuple, links.turns), links.turn_minutes, strict=True))
    pairs = np.argwhere(np.isfinite(km) & ~np.eye(len(km), dtype=bool))
    for (a, b), (driven, start, end) in zip(pairs, paths.legs(*pairs.T), strict=True):
        assert (a, driven[0], start) in zip(*outs, strict=True)
        assert (b, driven[-1], end) in zip(*ins, strict=True) or links.km[driven[-1]] == 0
        shares = np.ones(len(driven))
        shares[0] -= start
        shares[-1] -= 1 - end
        turning = sum(turn_minutes[turn] for turn in pairwise(driven))
        assert shares @ links.km[driven] + lengths[a] == km[a, b]
        assert shares @ links.minutes[driven] + turning == minutes[a, b]


@pytest.mark.parametrize("inbound", [False, True])
@pytest.mark.parametrize("count", [5, 30])
def test_nearest_places_head_the_rows_of_the_matrix(inbound, count):
    paths, among = Paths(*town(1)), np.arange(0, 40, 2)
    km, minutes = (matrix.T if inbound else matrix for matrix in paths.matrices())
    for place, (found, its_km, its_minutes) in enumerate(
        zip(*paths.nearest(count, among, inbound=inbound), strict=True)
    ):
        others = among[among != place]
        expected = np.sort(np.append(minutes[place, others], [np.inf] * count))[:count]
        assert np.array_equal(its_minutes, expected)
        assert np.array_equal(found >= 0, np.isfinite(expected))
        reached = found[found >= 0]
        assert len(set(reached) & set(others)) == len(reached)
        assert np.array_equal(its_km[found >= 0], km[place, reached])


@pytest.mark.parametrize("inbound", [False, True])
def test_bounds_go_by_km_alone_and_by_minutes_alone(inbound):
    links, *rest = town(5)
    paths, anchors = Paths(links, *rest), [3, 17]
    shortest = by_scipy(
        links._replace(minutes=links.km, turn_minutes=0 * links.turn_minutes), *rest
    )
    km, minutes = (m.T if inbound else m for m in (shortest[0], paths.matrices()[1]))
    for depth, legs in zip(paths.depths(anchors, inbound), (km, minutes), strict=True):
        chains = csgraph_from_dense(legs, null_value=np.inf)
        assert np.array_equal(depth, dijkstra(chains, indices=anchors, min_only=True))
    np.fill_diagonal(km, np.inf)
    assert np.array_equal(paths.nearest_by_distance(6, inbound=inbound)[1], np.sort(km)[:, :6])


def test_a_fingerprint_follows_the_places_and_not_their_use():
    paths = Paths(*town(0))
    before = paths.fingerprint()
    paths.distance(0, 1)
    assert before == paths.fingerprint() == Paths(*town(0)).fingerprint()
    assert before != paths.take(np.arange(40)[::-1]).fingerprint()


def ring(shares):
    links = Links(np.array([2.0, 6.0]), np.array([1.0, 3.0]), np.array([[0, 1], [1, 0]]), 0.5)
    ways = Ways(np.arange(len(shares)), np.zeros(len(shares), int), np.array(shares))
    return Paths(links, ways, ways)


def test_a_stop_behind_on_the_same_street_is_a_trip_round_the_block(method):
    paths = ring([0.25, 0.75, 0.75])
    assert paths.distance([0, 1, 1, 2], [1, 0, 2, 1]).tolist() == [0.5, 3.5, 0, 0]
    assert paths.duration(1, 0) == 8
    there, back, nowhere = paths.legs([0, 1, 1], [1, 0, 1])
    assert (there.links.tolist(), back.links.tolist()) == ([0], [0, 1, 0])
    assert (nowhere.links.tolist(), nowhere.start, nowhere.end) == ([0], 0.75, 0.75)


def test_a_subset_with_repeats_keeps_its_paths_through_pickling(method):
    paths, chosen = Paths(*town(2)), np.array([7, 3, 3, 31, 0])
    assert np.array_equal(paths.distance(0, range(40)), paths.matrices()[0][0])
    taken = pickle.loads(pickle.dumps(paths.take(chosen)))
    differ = chosen[:, None] != chosen
    assert len(taken) == 5
    assert np.array_equal(
        taken.matrices()[0][differ], paths.distance(chosen[:, None], chosen)[differ]
    )
    assert np.array_equal(paths.take(chosen).duration(0, range(5)), paths.duration(7, chosen))
    assert np.array_equal(taken.duration(0, range(5)), paths.duration(7, chosen))


def test_a_few_places_on_many_streets_wait_for_no_labels():
    given = town(3, side=14, places=8)
    paths, places = Paths(*given), np.arange(8)
    assert np.array_equal(paths.measure(places[:, None], places), by_scipy(*given))
    assert not len(paths.tables.to_hubs.hub)


def test_what_would_lead_a_kernel_astray_is_refused():
    links, ins, outs, _ = town(0)
    with pytest.raises(IndexError, match="from 0 to 39"):
        Paths(links, ins, outs).distance(0, 40)
    with pytest.raises(ValueError, match="finite"):
        Paths(links._replace(minutes=links.minutes - 1), ins, outs)
    with pytest.raises(ValueError, match="every turn"):
        Paths(links._replace(turns=links.turns + 1000), ins, outs)
    with pytest.raises(ValueError, match="one of the links"):
        Paths(links, ins._replace(link=ins.link + 1000), outs)
    with pytest.raises(ValueError, match="Place 0 needs a way"):
        Paths(links, ins._replace(place=np.maximum(ins.place, 1)), outs)
    with pytest.raises(ValueError, match="No path leads"):
        Paths(links._replace(turns=[], turn_minutes=0), ins, outs).legs([0], [1])
