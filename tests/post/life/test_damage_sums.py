"""A spectrum on made-up stresses and S-N curves, whose Miner sums have a closed form."""

from dataclasses import replace
from types import SimpleNamespace as Made

import numpy as np
import pytest
from lives import CARBURIZED
from pytest import approx

from gearfea.pipeline._jobs._spectrum import duties_of
from gearfea.post import (
    Bins,
    Demands,
    Factor,
    Sense,
    agma_over,
    lowest_harmful,
    solved_spectrum,
    spectrum_of,
)
from gearfea.post.cycle._lubrication import OilFactor
from gearfea.post.life import _solved_spectrum
from gearfea.post.life._levels import Levels
from gearfea.post.life._miner import fillets, weakest
from gearfea.post.life._peak_maps import FILLET, FLANK
from gearfea.post.life._rated_torque import spectrum_safety
from gearfea.post.life._spectrum import lowest_by_mode, standard_sums
from gearfea.rating import Service, SNCurve, centrifugal_stress, rate_agma
from gears import setup
from positions import BASE, GEAR_BASE, LINE_OF_ACTION, START_ROLL, TIP_ROLL, fillet, problem

U = 41 / 20


def curve(static):
    return SNCurve(((1e3, static), (1e9, static / 10)))


def safety(static, stresses, cycles):
    """On such a curve N = 1000 (static / σ)⁶."""
    return static / (np.dot(cycles, np.power(stresses, 6.0)) / 1e3) ** (1 / 6)


def bins(torque, turns=1e5, speed=1000.0, first=0):
    own = (np.array(each, float) for each in np.broadcast_arrays(torque, speed, turns))
    return Bins(*own, first + np.arange(np.broadcast(torque, speed).size)).merged()


def sense(own, flank="left", factors=None, K_A=1, **member):
    """ISO's stresses are 100 √T on the flanks, and 3 T and 2 T in the roots."""
    member = {"cycles": None, "factors": {}, "idler": False, "grade": Made(family=None)} | member

    def under(torque, speed):
        found = dict.fromkeys(("K_v", "K_Fbeta", "K_Falpha"), 1.2 + 0 * speed)
        found |= {"by_mismatch": (1.15, 1.08), "N": None, "N_S": None}
        found = Made(**found | (factors(speed) if factors else {}))
        stresses = {"sigma_H": [100 * torque**0.5] * 2, "sigma_F": [3 * torque, 2 * torque]}
        return Made(outer=1.1, factors=found, **stresses)

    life = Made(
        pair=problem(load__flank=flank).pair,
        duty=Made(members=[Made(**member)] * 2),
        factors=Made(K_A=K_A),
        cycles=lambda member, hours, speed: 60 * hours * speed / U**member,
        flank_curve=lambda member, speed: curve(2000),
        root_curve=lambda member, reversal=0: curve(900 * (1 - 0.35 * reversal)),
        mean_stress_weight=lambda member: 0.4,
        mesh_stiffness=lambda torque: None,
        missing=lambda speed: [],
        under=under,
    )
    agma = Made(
        curve=lambda member, is_flank: curve(1700 if is_flank else 700),
        stress=lambda member, is_flank, torque, speed: 110 * torque**0.5 if is_flank else 4 * torque,
    )  # fmt: skip
    return Sense(life, agma, None, 1e-3 if flank == "left" else -1e-3, own, own.turns.sum())


def test_equal_bins_merge_under_the_first_ones_number():
    found = bins([5, 9, 5, 5, 6], [4, 2, 1, 8, 16], [30, 30, 30, 31, 31])
    expected = [[9, 6, 5, 5], [30, 31, 30, 31], [2, 16, 5, 8], [1, 4, 0, 3]]
    assert [each.tolist() for each in found] == expected


@pytest.mark.parametrize(("given", "factor"), [(None, 1 / U), (100, 1 / U), (1200, 3)])
def test_a_members_own_count_of_cycles_only_raises_those_of_the_bins(given, factor):
    found = sense(bins([9, 5], [100, 300]), cycles=given).cycles(1)
    assert found == approx([100 * factor, 300 * factor])


@pytest.mark.parametrize(("is_flank", "key"), [(True, "Z_NT"), (False, "Y_NT")])
@pytest.mark.parametrize(("given", "share"), [(0.72, 0.8), (0.95, 1)])
def test_a_given_life_factor_only_lowers_the_curve(is_flank, key, given, share):
    """The curve's own factor is 0.9 at these cycles."""
    own = sense(bins([9], 1e8))
    own.life.duty.members[0].factors = {key: given}
    points = (1e3, 1200.0), (1e5, 800.0), (1e6, 500.0), (1e10, 405.0)
    own.life.flank_curve = own.life.root_curve = lambda *_: SNCurve(points)
    assert np.array(own.curve(0, is_flank).points) == approx(np.array(points) * [1, share])
    assert own.curve(0, not is_flank).points == points


def test_over_400_bins_are_pooled_within_two_percent_down_to_a_twentieth():
    few = sense(bins(np.geomspace(100, 1, 400)))
    assert few.in_classes() is few
    own = bins(np.geomspace(100, 1, 401), np.linspace(1, 7, 401), np.linspace(900, 1000, 401))
    found = sense(own).in_classes().bins
    assert len(found.torque) == approx(np.log(20) / np.log(1.02), abs=2)
    assert (found.torque[0], found.turns[0], found.number[0]) == approx((100, 1, 0))
    for name in "torque", "speed":
        assert getattr(found, name) @ found.turns == approx(getattr(own, name) @ own.turns)


@pytest.mark.parametrize(
    ("speeds", "power", "count"), [((1e-3, 1e4), 0, 14), ((900, 1100), 1, 71)]
)  # fmt: skip
def test_pooled_bins_keep_unlike_speeds_and_load_factors_apart(speeds, power, count):
    """A class spans a doubling of speed above 1 rpm, and 2 % of the load factors' product."""

    def factors(speed):
        own = (speed / 900) ** power
        return {"K_v": own, "K_Fbeta": own**2, "K_Falpha": own**4}

    own = sense(bins(50, speed=np.geomspace(*speeds, 500)), factors=factors)
    assert len(own.in_classes().bins.torque) == approx(count, abs=1)


def test_the_oil_meets_every_turning_bin_or_of_many_the_highest_at_each_speed():
    keys = {"pair__helix_angle": 25, "pair__double_helical_gap": 2.0, "lubricant__fzg_stage": 12}
    keys |= {"lubricant__viscosity_100": 19, "lubricant__temperature": 70, "load__life": None}
    made = setup(**CARBURIZED | keys, load__spectrum=[{"torque": 40, "hours": 5}])
    ((own,),) = duties_of(made)

    def oiled(*speeds):
        return replace(own, bins=bins(4e4 - 100 * np.arange(len(speeds)), speed=speeds)).oiled

    assert list(oiled(0, 0.5, *[700] * 63)) == list(range(1, 65))
    many = oiled(*[700] * 63, 700.1, 715)
    assert list(many) == [0, 64]
    assert (many[64].pinion_torque, many[64].lubrication.speed) == (33600 / 2, 715)
    found = own.life.under(33600.0, 715.0).factors
    assert (many[64].K_v, many[64].K_H) == approx(
        (float(found.K_v), found.K_Hbeta * found.K_Halpha)
    )


@pytest.mark.parametrize(("share", "lowest"), [(0.049, 100), (0.051, 50)])
def test_the_lowest_harmful_torque_leaves_a_twentieth_of_the_damage(share, lowest):
    """Half the torque does an eighth of the damage to a flank, and less to a root."""
    own = bins([100, 50], [1e5 * (1 - share), 8e5 * share])
    assert lowest_harmful(sense(own)) == lowest


def test_each_member_has_the_sum_of_its_worse_flanks():
    own = sense(bins([90, 70], [6e4, 9e5], [500, 1500]))
    found = spectrum_of([[own]], None)
    assert (found.bins, found.hours, found.notes) == (2, approx(12), [])
    cycles = np.array([6e4, 9e5])
    for member, slope, count in (found.pinion, 3, cycles), (found.gear, 2, cycles / U):
        S_H = safety(2000, 100 * np.sqrt([90, 70]), count)
        S_F = safety(900, [90 * slope, 70 * slope], count)
        assert (member.S_H, member.S_F, member.pitting_damage) == approx((S_H, S_F, S_H**-6))
    assert {each.bin for each in found.factors} == {1}


@pytest.mark.parametrize(
    ("limits", "static", "slope", "Y_M"), [("ISO", 900, 3, 0.65), ("AGMA", 700, 4, 0.7)]
)
@pytest.mark.parametrize(("reversals", "count"), [(None, 4e4), (1e4, 1e4)])
def test_a_reversal_adds_a_share_of_the_other_sense(limits, static, slope, Y_M, reversals, count):
    """The share is that which makes equal senses 1 / Y_M times as harmful."""
    senses = [sense(bins([60], 4e4), "right"), sense(bins([80], 1e5, first=1))]
    found = weakest(standard_sums([senses], 0, False, limits, reversals))
    stresses = slope * np.array([80 + (1 / Y_M - 1) * 60, 80])
    expected = safety(static, stresses, [count, 1e5 - count])
    assert (found.safety, found.damage) == approx((expected, expected**-6))
    assert (found.flank, found.bin) == ("left", 1)


def test_a_solved_compression_counts_in_place_of_the_standards():
    senses = [sense(bins([60]), "right"), sense(bins([80], first=1))]
    found = fillets([senses], 0, "AGMA", lambda s: s.bins.torque, lambda s: 2.4 * s.bins.torque, None)  # fmt: skip
    assert [each.stress.item() for _, each in found] == approx([60 + 480 / 7, 80 + 360 / 7])


def test_both_fillets_of_an_idler_feel_every_cycle():
    senses = [sense(bins([60], 4e4), "right", idler=True), sense(bins([80], first=1), idler=True)]
    found = standard_sums([senses], 0, False, "ISO", None)
    expected = safety(900, [180, 240], [4e4, 1e5])
    assert [each.safety()[0] for _, each in found] == approx([expected] * 2)
    assert (weakest(found).flank, weakest(found).bin) == ("left", 1)


def test_a_multiple_of_the_load_has_the_lowest_of_both_sums_and_the_static_safety():
    duties, expected = [[sense(bins([80]))]], safety(900, [1.5 * 240], [1e5])
    for static, lowest in (None, expected), (9.0, expected), (0.3, 0.3):
        found = spectrum_safety(duties, "ISO", None, lambda *_, static=static: static)
        assert found(1.5, False) == approx(lowest)


def test_the_notes_name_the_speeds_near_resonance_and_what_the_spectrum_overrules():
    def resonance(speed):
        return {"N": speed / 1000, "N_S": 0.8}

    near = sense(bins(50, speed=[715, 725, 1495, 1505]), factors=resonance, K_A=1.25)
    both = [[near, sense(bins([40], first=4), "right")]]
    replaced, order, speeds = spectrum_of(both, None).notes
    assert "K_A = 1.25" in replaced and "worst order" in order and "from 725 to 1495 rpm" in speeds
    assert spectrum_of(both, 10).notes == [replaced, speeds]


def test_a_modes_lowest_factor_has_the_lowest_clear_of_the_edges_from_any_bin():
    rows = [("scuffing", 1.4, 1.6), ("scuffing", 1.1, 1.9), ("scuffing", 2, None), ("micropitting", 3, None)]  # fmt: skip
    found = lowest_by_mode([Factor("", None, m, v, "left", clear_of_edges=c) for m, v, c in rows])
    assert [(each.value, each.clear_of_edges) for each in found.values()] == [(1.1, 1.6), (3, None)]


def solved(duties, edge=0.0, asked=None):
    """The peaks are 90 √T at z = 3.25 and 71 % of the path, and 2.6 T and 2.2 T in the roots."""

    def solve(own, torque):
        pair, peak = own.life.pair, 90 * torque**0.5
        if asked is not None:
            asked.append((own.reading, own.flank))
        roll = np.array([START_ROLL + 0.7125 * (TIP_ROLL - START_ROLL)])
        contact = Made(half=pair.half(), z=np.array([3.25]), roll=roll, contact=Made(pressure=peak))
        roots = [
            fillet(member, sign * pair.side, sign * slope * torque)
            for member, slope in (("pinion", 2.6), ("gear", 2.2))
            for sign in (1, -1)
        ]
        edges = [Made(kind="kink", mean_pressure=edge * peak)] if edge else []
        parts = {"contacts": [contact], "readings": [], "positions": [Made(fillets=roots)]}
        return [Made(problem=Made(pair=pair), pressure=peak, edges=edges, overload=1, **parts)]

    nominal = Made(solver=Made(name="made-up"), cycle=Made(loss_factor=0.2))
    return solved_spectrum(duties, None, nominal, solve, lambda _: None)


@pytest.mark.parametrize("edge", [0, 0.9, 1.3])
def test_solved_peaks_meet_isos_curves_with_load_factors_and_agmas_without(edge):
    torque, turns = np.array([100.0, 80]), np.array([1e5, 9e5])
    found = solved([[sense(bins(torque, turns, 3e4))]], edge)
    assert found.torques == approx([0.08, 0.1])
    by_row = {(each.limits, each.member, each.mode): each for each in found.factors}
    roll = START_ROLL + 0.7125 * (TIP_ROLL - START_ROLL)
    radii = np.hypot(BASE, roll), np.hypot(GEAR_BASE, LINE_OF_ACTION - roll)
    for index, (gear, own) in enumerate(zip(problem().pair.members, found.members, strict=True)):
        cycles, root = turns / U**index, (2.6, 2.2)[index] * torque
        steady = centrifugal_stress(gear, 3e4 / U**index)
        clear = safety(2000, 90 * np.sqrt(torque * 1.1 * 1.2 * 1.15), cycles)
        S_H, S_F = clear / max(edge, 1), safety(900, 1.1 * 1.2 * 1.08 * root + 0.4 * steady, cycles)
        assert (own.S_H, own.S_H_clear_of_edges, own.S_F) == approx((S_H, clear, S_F))
        assert (own.pitting_damage, own.bending_damage) == approx((S_H**-6, S_F**-6))
        assert (own.pitting_at.z, own.pitting_at.diameter) == approx((3.25, 2 * radii[index]))
        assert own.bending_at.z == approx(4, abs=0.21)
        pitting, bending = (by_row["AGMA", gear.role, mode] for mode in ("pitting", "bending"))
        assert pitting.value == approx(safety(1700, 90 * max(edge, 1) * torque**0.5, cycles))
        assert pitting.edge == ("kink" if edge > 1 else None)
        assert bending.value == approx(safety(700, root + steady, cycles))


@pytest.mark.parametrize(
    ("senses", "readings", "counts"),
    [(1, 1, (4, 0)), (2, 1, (2, 3)), (1, 2, (2, 0)), (2, 2, (1, 2))],
)
def test_the_sense_with_the_higher_torque_is_solved_at_more_torques(senses, readings, counts):
    shares, turns = np.linspace(1, 0.4, 6), np.geomspace(1e3, 1e6, 6)
    own = [sense(bins(80 * shares, turns)), sense(bins(100 * shares, turns, first=6), "right")]
    asked = []
    solved([[replace(s, reading=n) for s in own[:senses]] for n in range(readings)], asked=asked)
    assert tuple(asked.count((readings - 1, flank)) for flank in ("left", "right")) == counts


def test_the_oil_is_solved_in_the_32_worst_bins_of_each_mode(monkeypatch):
    rows = [(n, Made(mode="scuffing", value=1 + n)) for n in range(70)]
    rows += [(n, Made(mode="micropitting", value=99 - n)) for n in range(70)]
    monkeypatch.setattr(_solved_spectrum, "oil_by_bin", lambda _: rows)
    found = _solved_spectrum._worst_for_oil(Made(bins=bins(100 - np.arange(70))))
    assert found == ([*range(32), *range(38, 70)], 31)


def test_a_bins_oil_factor_lies_between_those_of_the_torques_beside_it():
    def passage(*factor):
        def oil_factors(mesh, by_mismatch, loss):
            assert (mesh, by_mismatch, loss) == ("mesh", 1.15, 0.2)
            return OilFactor(*factor), None

        return [Made(oil_factors=oil_factors)]

    own = sense(bins([20, 80]))
    own = Made(loaded=own.loaded, bins=own.bins, flank="left", reading=1, oiled={1: "mesh"})
    levels = Levels(own, [10, 80], [passage(8, None, 27), passage(1, "tip", 8)])
    (found,) = _solved_spectrum._oil("", own, [1], levels, 0.2)
    assert (found.value, found.clear_of_edges) == approx((4, 18))
    assert (found.mode, found.edge, found.bin, found.reading) == ("scuffing", "tip", 0, 1)


def test_a_solved_fillet_feels_the_other_senses_compression_with_its_load_factors():
    """These fillets are compressed as much as they are stretched, and not 1.2 times."""
    senses = [sense(bins([80], speed=1e-3)), sense(bins([60], speed=1e-3, first=1), "right")]
    stress = 1.1 * 1.2 * 1.08 * 2.6 * (80 + (1 / 0.65 - 1) / 1.2 * 60)
    assert approx(safety(900, [stress], [1e5])) == solved([senses]).pinion.S_F


def test_nothing_is_rated_on_a_standards_limits_unless_both_senses_have_them():
    senses = [sense(bins([80])), sense(bins([60], first=1), "right")]
    senses[1].agma.curve = lambda *_: None
    assert [standard_sums([senses], 0, each, "AGMA", None) for each in (True, False)] == [[], []]
    assert [each.limits for each in solved([senses]).factors] == ["ISO"] * 4


@pytest.mark.parametrize(
    ("keys", "half", "flank", "root"),
    [
        ({"gear__face_width": 20, "pair__axial_offset": 1.5}, 0, 4.25 - 1.5, 2.25),
        ({"pair__helix_angle": 25, "pair__double_helical_gap": 2.0}, 1, -4.5 - 4.25 * 7 / 16, -4.5 - 0.7875),
    ],
)  # fmt: skip
def test_the_gears_weakest_point_is_measured_from_its_own_mid_face(keys, half, flank, root):
    """It lies in the 25th of 32 cells along the common face, or of 40 along the gear's."""
    own = Made(flank="left", life=Made(pair=problem(**keys).pair))
    for grid, z in (FLANK, flank), (FILLET, root):
        shape = half + 1, *grid
        loading = Made(damage=np.zeros(shape).ravel)
        found = Made(sense=own, loading=loading, point=np.ravel_multi_index((half, 24, 3), shape))
        assert _solved_spectrum._place(found, 1, grid).z == approx(z)


@pytest.mark.parametrize(("own", "is_static"), [(650, False), (750, True)])
def test_agmas_life_factors_give_the_sums_safety_unless_the_static_one_is_lower(own, is_static):
    """The case's `own` torque bends the roots by that many MPa. The flanks have no stress."""
    spectrum = sense(bins([80], 1e5))
    rated = rate_agma(problem().pair, 40e3, Service())
    member = replace(rated.pinion, contact_stress=None, bending_stress=own)
    life = Made(curve=spectrum.agma.curve, allowable=lambda *_: 400)
    life.rating = replace(rated, pinion=member, gear=member)
    found, (factor, _) = agma_over(life, [[spectrum]], None, Demands("right", 7))
    S_F = 700 / own if is_static else safety(700, [320], [1e5])
    assert (factor.value, factor.bin) == (approx(S_F), 7 if is_static else 0)
    assert approx((S_F, S_F * own / 400)) == (found.pinion.S_F, found.pinion.Y_N)
    assert (found.pinion.S_H, found.gear.cycles) == (None, approx(1e5 / U))
