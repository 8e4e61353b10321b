"""A lossless train's speeds and torques, against closed forms."""

from itertools import pairwise

import numpy as np
import pytest

from gearfea.surfaces import HOUSING, Train, TrainPair

REDUCER = Train((TrainPair(("in", "mid"), (20, 60)), TrainPair(("mid", "out"), (17, 68))))
SUN, PLANET, RING = 21, 30, 81


def planetary(count, ring="ring", sun="sun", carrier="carrier", name="planet"):
    """Each planet's pair with the sun, and then its pair with the ring."""
    return tuple(
        pair
        for planet in (f"{name} {k}" for k in range(count))
        for pair in (
            TrainPair((sun, planet), (SUN, PLANET), carrier),
            TrainPair((planet, ring), (PLANET, -RING), carrier),
        )
    )


def outside_torques(train, torques):
    """What each body, and the housing, must get from outside to be in balance."""
    found = dict.fromkeys([*train.bodies, HOUSING], 0.0)
    for pair, own in zip(train.pairs, torques, strict=True):
        for body, torque in zip(pair.bodies, own, strict=True):
            found[body] -= torque
            found[pair.carrier] += torque
    return found


@pytest.mark.parametrize("sense", [1, -1])
def test_a_two_stage_reducer(sense):
    speeds = REDUCER.speeds([("in", sense * 1200.0)])
    expected = {"in": 1200, "mid": -400, "out": 100, HOUSING: 0}
    assert speeds == pytest.approx({body: sense * each for body, each in expected.items()})
    assert REDUCER.relative_speeds(speeds) == pytest.approx(
        sense * np.array([[1200, -400], [-400, 100]])
    )
    torques = REDUCER.torques({"in": sense * 10.0}, ["out"])
    assert torques == pytest.approx(sense * np.array([[-10, -30], [30, 120]]))
    assert (REDUCER.bodies, REDUCER.ends) == (["in", "mid", "out"], {"in", "out"})
    assert not REDUCER.has_parallel_paths


def test_either_end_may_be_given_and_one_train_serves_both():
    for _ in range(2):
        assert REDUCER.speeds([("out", 100.0)])["in"] == pytest.approx(1200)
        assert REDUCER.speeds([("mid", 100.0)])["in"] == pytest.approx(-300)
        assert REDUCER.torques({"out": -120.0}, ["in"])[0, 0] == pytest.approx(-10)
        assert REDUCER.torques({"in": 10.0, "out": -120.0}, [])[1, 1] == pytest.approx(120)


def test_an_idler_keeps_the_ratio_and_the_sense_and_takes_no_torque():
    train = Train((TrainPair(("in", "idler"), (20, 33)), TrainPair(("idler", "out"), (33, 50))))
    assert train.speeds([("in", 1000.0)])["out"] == pytest.approx(400)
    torques = train.torques({"in": 20.0}, ["out"])
    assert torques == pytest.approx(np.array([[-20, -33], [33, 50]]))


def test_a_ring_turns_with_its_pinion():
    train = Train((TrainPair(("in", "out"), (20, -80)),))
    assert train.speeds([("in", 1000.0)])["out"] == pytest.approx(250)
    assert train.torques({"in": 5.0}, ["out"]) == pytest.approx(np.array([[-5, 20]]))


def test_a_pair_off_the_power_flow_has_exactly_no_torque():
    assert REDUCER.torques({"in": 10.0}, ["mid"])[1].tolist() == [0, 0]
    assert not REDUCER.torques({}, ["out"]).any()


@pytest.mark.parametrize("count", [1, 3, 7])
@pytest.mark.parametrize(("sun", "ring"), [(1000.0, 0.0), (0.0, 500.0), (810.0, -210.0), (70.0, 70.0)])  # fmt: skip
def test_a_planetary_set_follows_willis(count, sun, ring):
    train = Train(planetary(count))
    speeds = train.speeds([("sun", sun), ("ring", ring)])
    carrier = (SUN * sun + RING * ring) / (SUN + RING)
    assert speeds["carrier"] == pytest.approx(carrier, abs=1e-9)
    spin = -(sun - carrier) * SUN / PLANET
    relative = [[sun - carrier, spin], [spin, ring - carrier]] * count
    assert train.relative_speeds(speeds) == pytest.approx(np.array(relative), abs=1e-9)


@pytest.mark.parametrize("count", [1, 3, 7])
def test_planets_share_evenly_and_the_members_torques_are_as_their_teeth(count):
    train = Train(planetary(count))
    torques = train.torques({"sun": 21.0}, ["ring", "carrier"])
    assert torques * count == pytest.approx(np.array([[-SUN, -PLANET], [PLANET, -RING]] * count))
    outside = outside_torques(train, torques)
    assert [outside["ring"], outside["carrier"]] == pytest.approx([RING, -SUN - RING])
    assert train.has_parallel_paths == (count > 1)


def test_two_sets_in_a_row_with_their_rings_in_the_housing():
    first = planetary(3, HOUSING, "in", "mid", "fast")
    train, ratio = Train(first + planetary(4, HOUSING, "mid", "out", "slow")), (1 + RING / SUN) ** 2
    assert train.speeds([("in", ratio)])["out"] == pytest.approx(1)
    outside = outside_torques(train, train.torques({"in": 1.0}, ["out"]))
    assert [outside["out"], outside[HOUSING]] == pytest.approx([-ratio, ratio - 1])


def test_speeds_that_are_open_or_in_conflict_give_none():
    assert REDUCER.speeds([]) is None
    assert Train(planetary(3)).speeds([("sun", 1000.0)]) is None
    assert REDUCER.speeds([("in", 1200.0), ("out", 100.1)]) is None
    assert REDUCER.speeds([("in", 1200.0), ("in", 1300.0)]) is None
    assert REDUCER.speeds([("in", 1200.0), ("out", 100.0001)])["mid"] == pytest.approx(-400, 1e-6)


def test_bodies_outside_the_train_count_for_nothing():
    assert REDUCER.speeds([("pump", 5.0), (HOUSING, 0.0)]) is None
    assert REDUCER.speeds([("pump", 5.0), ("in", 12.0)])["out"] == pytest.approx(1)
    torques = REDUCER.torques({"in": 10.0, "pump": 3.0, HOUSING: 7.0}, ["out", "fan"])
    assert torques[1, 1] == pytest.approx(120)


def test_torques_that_statics_does_not_fix_give_none():
    assert REDUCER.torques({"in": 10.0}, []) is None  # no way out
    assert REDUCER.torques({"in": 10.0, "out": -119.0}, []) is None  # out of balance
    assert REDUCER.torques({"in": 10.0}, ["mid", "out"]) is None  # a choice of outputs
    assert REDUCER.torques({"in": 10.0}, REDUCER.bodies) is None
    assert Train(planetary(3)).torques({"sun": 10.0}, ["carrier"]) is None  # the ring runs free
    locked = Train((*REDUCER.pairs, TrainPair(("in", "out"), (30, 40))))
    assert locked.torques({"in": 10.0}, []) is None
    assert locked.torques({"in": 10.0}, ["out"]) is None
    assert locked.speeds([("in", 10.0)]) is None


def random_train(rng):
    """One to four stages in a row, in any order of pairs, and the speed of "out" over "in"."""
    names = ["in", *(f"shaft {k}" for k in range(rng.integers(4))), "out"]
    pairs, ratio = [], 1.0
    for first, second in pairwise(names):
        a, b, c = rng.integers(17, 60, 3).tolist()
        kind = rng.choice(["external", "ring", "idler", "planetary"])
        if kind == "planetary":
            pairs += planetary(rng.integers(3, 8), HOUSING, first, second, f"planet of {first}")
            ratio *= SUN / (SUN + RING)
        elif kind == "idler":
            idler = f"idler of {first}"
            pairs += [TrainPair((first, idler), (a, c)), TrainPair((idler, second), (c, b))]
            ratio *= a / b
        else:
            b = -(a + b) if kind == "ring" else b
            pairs.append(TrainPair((first, second), (a, b)))
            ratio *= -a / b
    return Train(tuple(pairs[k] for k in rng.permutation(len(pairs)))), ratio


@pytest.mark.parametrize("seed", range(40))
def test_any_train_has_its_ratio_and_balances_power_and_torque(seed):
    rng = np.random.default_rng(seed)
    (train, ratio), (speed, torque) = random_train(rng), rng.uniform(-1000, 1000, 2)
    speeds, torques = train.speeds([("in", speed)]), train.torques({"in": torque}, ["out"])
    assert speeds["out"] == pytest.approx(speed * ratio)
    # Seen from its carrier, each pair gives one gear the power that it takes from the other.
    power = torques * train.relative_speeds(speeds)
    assert power[:, 0] == pytest.approx(-power[:, 1])
    expected = {"in": torque, "out": -torque / ratio, HOUSING: torque / ratio - torque}
    assert outside_torques(train, torques) == pytest.approx(
        dict.fromkeys(train.bodies, 0.0) | expected, abs=1e-9 * abs(torque / ratio)
    )
