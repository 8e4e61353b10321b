"""ISO 6336-1's load factors and ISO 1328-1's tolerances, in every branch and at each limit."""

import math
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.rating import (
    COARSEST_CLASS,
    Duty,
    Grade,
    IsoFactors,
    IsoLife,
    MemberDuty,
    pitch_tolerances,
    root_face_exponent,
)
from gearfea.rating.iso._load_factors import (
    Deviations,
    LoadFactors,
    LoadModel,
    _mass,
    _worn,
    load_notes,
    tolerated,
)
from gearfea.rating.iso._tolerances import _in_class, flank_tolerances
from gearfea.surfaces import Bearing, Shaft, ShaftSection
from gears import RING, pair

made = cache(pair)
ERRORS = Deviations(8.0, 5.0, 6.0), Deviations(7.0, 10.0, 9.0)
HARD, SOFT = Grade("Eh"), Grade("V", sigma_Hlim=640.0)


def model(meshed=None, errors=ERRORS, grades=(HARD, HARD), accuracy=(5, None), **keys):
    """With a single stiffness of 14, a Z_ε of 0.9, and a mismatch that is all manufacture's."""
    members = tuple(map(MemberDuty, grades, accuracy))
    duty = Duty(members, **{"f_sh": 0.0, "f_ma": 0.012} | keys)
    return LoadModel.of(meshed or made(), duty, errors, 14.0, 0.9, 200.0)


def mesh_stiffness(meshed):
    return 14 * (3 * meshed.transverse_contact_ratio + 1) / 4


def test_tolerances_by_hand():
    """In class 5 they are 9.4, 30.8, 10.5 and 8.5 µm before rounding. Four classes make 4 times."""
    assert pitch_tolerances(9, 10, 400) == approx((0.038, 0.123))
    assert flank_tolerances(9, 10, 400, 100) == approx((0.042, 0.034))
    rounded = {4.84: 4.8, 4.86: 4.9, 5.2: 5, 5.3: 5.5, 9.7: 9.5, 10.4: 10, 10.6: 11, 11.4: 11}
    assert [1e3 * _in_class(5, each) for each in rounded] == approx(list(rounded.values()))


def test_a_rack_has_the_tolerances_of_its_pinion():
    meshed = made(gear__rack=True, gear__teeth=None)
    expected = 17 * math.cos(math.radians(20)), 17, 16  # √8 times 5.84, 6.1 and 5.72 µm
    assert tolerated(meshed, meshed.gear, 8) == approx(expected)
    assert tolerated(meshed, meshed.gear, COARSEST_CLASS)[1:] == approx((49, 46))  # class 11


@pytest.mark.parametrize(
    ("grade", "shares", "profile", "lead"),
    [
        (SOFT, (0.25, 0.5), (250, 20, 10), (500, 40, 20)),
        (Grade("St", sigma_Hlim=256.0), (0.625, 1), (625, 50, 25), (1000, 100, 50)),
        (Grade("GG"), (0.275, 0.55), (275, 22, 11), (550, 45, 22)),
        (HARD, (0.075, 0.15), (3, 3, 3), (6, 6, 6)),
        (Grade("V"), (0.075, 0.15), (3, 3, 3), (6, 6, 6)),
    ],
)
def test_running_in_wears_a_share_up_to_a_cap_that_falls_at_5_and_10_m_s(
    grade, shares, profile, lead
):
    for scale, share, (slow, middle, fast) in zip((1, 2), shares, (profile, lead), strict=True):
        assert _worn(grade, 7.0, 20.0, scale) == approx(7 * share)
        found = _worn(grade, 1000.0, np.array([5, 5.01, 10, 10.01]), scale)
        assert found == approx([slow, middle, middle, fast])


@pytest.mark.parametrize(
    ("total", "C2", "C3", "C4", "C6", "C7"),
    [
        (1.3, 0.34, 0.23, 0.9, 0.47, 0.75),
        (11 / 6, 0.34, 0.23, 0.9, 0.47, 0.8125),
        (13 / 6, 0.305357, 0.158242, 0.635321, 0.28125, 0.9375),
        (3.3, 0.19, 0.055172, 0.217742, 0.076923, 1),
        (12.3, 0.0475, 0.008939, 0, 0.011364, 1),
    ],
)
def test_the_dynamic_factor_by_the_total_contact_ratio(total, C2, C3, C4, C6, C7):
    ratios = SimpleNamespace(transverse_contact_ratio=1.2, overlap_ratio=total - 1.2)
    N, B = np.array([0.8, 0.9, 1.15, 1.22, 1.5, 4]), np.array([0.7, 0.4, 0.3])
    below = 1 + 0.8 * B @ [0.32, C2, C3]
    within, above = 1 + B @ [0.32, C2, C4], B @ [0.47, C6, 0] + C7
    assert replace(model(), pair=ratios)._dynamic(N, 0.85, *B) == approx(
        [below, within, within, 0.8 * within + 0.2 * above, above, above], abs=1e-6
    )


def test_the_reduced_mass_is_that_of_two_discs_to_the_middle_of_the_teeth():
    def disc(outer, inner, base):
        return 7.83e-6 * math.pi / 2 * (outer**4 - inner**4) / base**2

    pinion, gear = made().members
    masses = disc(19.75, 0, pinion.base_radius), disc(40.75, 0, gear.base_radius)
    assert model().m_red == approx(math.prod(masses) / sum(masses))
    assert _mass(replace(gear, rim=8.5)) == approx(disc(40.75, 30, gear.base_radius))
    assert _mass(replace(gear, thinning=0.2)) == approx(masses[1])
    thick = replace(gear, thinning=-0.2)
    assert _mass(thick) == approx(disc((43 + thick.root_radius) / 2, 0, gear.base_radius))
    ring = made(**{key: value for key, value in RING.items() if key != "gear__tool"})
    assert model(ring).m_red == approx(_mass(ring.pinion))


@pytest.mark.parametrize(
    ("load", "single", "start"), [(6.25, 7, 0.5875), (100, 14, 0.85), (400, 14, 0.85)]
)
def test_under_100_n_mm_the_teeth_are_softer_and_the_resonance_starts_sooner(load, single, start):
    plain = model()
    natural = math.sqrt(1e6 * mesh_stiffness(made()) * single / 14 / plain.m_red) / math.tau
    found = plain.under(np.array(load), 0.3 * natural * 60 / 20)
    assert approx((0.3, start)) == (found.N, found.N_S)
    # Running-in leaves 0.925 of each error, and wears the tips.
    Bp, Bf, relief = single / load * np.array([0.925 * 8, 0.925 * 10, 1.9953716])
    assert found.K_v == approx(1 + 0.3 * (0.32 * Bp + 0.34 * Bf + 0.23 * abs(1 - relief)))
    coarse = model(accuracy=(5, 6)).under(np.array(load), 0.3 * natural * 60 / 20)
    assert coarse.K_v == approx(1 + 0.3 * (0.32 * Bp + 0.34 * Bf + 0.23))


def test_the_relief_that_counts_is_that_of_the_less_relieved_end():
    def relief(pinion, gear):
        meshed = pair(pinion__modifications=pinion, gear__modifications=gear)
        return model(meshed, grades=(Grade(), Grade()))._relief

    tip, foot = {"tip_relief": 0.011, "profile_crowning": 0.002}, {"root_relief": 0.003}
    assert relief(tip, foot) == approx(1.5 + 2)  # the gear's tip only wears
    assert relief(foot, tip) == approx(1.5 + 2)
    more = {"tip_relief": 0.03, "root_relief": 0.005}
    assert [relief(tip | foot, more), relief(more, tip | foot)] == approx([13 + 5] * 2)


@pytest.mark.parametrize("f_ma", [0.012, 0.03, 0.09])
def test_the_face_factor_is_the_peak_of_even_springs_over_the_run_in_gap(f_ma):
    found = model(grades=(HARD, SOFT), f_ma=f_ma, factors={"K_v": 1.25})
    found = found.under(np.array(120.0), 100.0)
    left = 1e3 * f_ma * 0.75 - min(150 * f_ma, 6) / 2
    assert (found.F_betax, found.F_betay) == approx((1e3 * f_ma, left))
    loads = 150 * found.K_Hbeta - 0.85 * mesh_stiffness(made()) * np.linspace(0, left, 4001)[1::2]
    assert np.maximum(loads, 0).mean() == approx(150, rel=1e-5)
    assert found.K_Fbeta == approx(found.K_Hbeta ** root_face_exponent(made()))


def test_the_mismatch_is_at_least_half_the_helix_tolerance_and_grows_with_the_load():
    found = model(f_ma=0.0).under(np.array([200.0, 2000.0]), None)
    assert found.F_betax == approx([4.5, 10])
    assert (found.N, found.K_v.tolist()) == (None, [1, 1])


def test_the_tolerances_share_of_the_face_factor_is_no_more_than_a_given_one():
    def shares(**given):
        return model(factors=given).under(np.array(200.0), None)

    whole, power = shares(), root_face_exponent(made())
    assert whole.by_mismatch == approx(np.array([whole.K_Hbeta, whole.K_Fbeta]))
    assert shares(K_Hbeta=1.1).by_mismatch == approx((1.1, 1.1**power))
    assert shares(K_Hbeta=3.0, K_Fbeta=1.05).by_mismatch == approx((float(whole.K_Hbeta), 1.05))
    assert LoadFactors(*[2.0] * 5).by_mismatch == (1, 1)


@pytest.mark.parametrize("helix", [0, 6, 12, 30])
def test_the_transverse_factors_run_from_1_to_the_whole_load_on_one_pair(helix):
    meshed = made(pair__helix_angle=helix)
    transverse = meshed.transverse_contact_ratio
    total = transverse + meshed.overlap_ratio

    def factors(error):
        errors = Deviations(error, 0.0, 0.0), Deviations(0.0, error / 2, 0.0)
        found = model(meshed, errors, factors={"K_v": 1.25, "K_Hbeta": 1.6})
        found = found.under(np.array(100.0), None)
        return found.K_Halpha, found.K_Falpha

    q = mesh_stiffness(meshed) * 9.25 / 200
    K = total * (0.45 + 0.2 * q) if total <= 2 else 0.9 + 0.4 * q * math.sqrt(2 - 2 / total)
    assert K > 1
    assert factors(10.0) == approx((K, K))
    assert factors(0.0) == (1, 1)
    assert factors(200.0) == approx((total / transverse / 0.81, 4 * total / (transverse + 3)))


def test_the_root_exponent_takes_the_stubbier_tooth_and_at_least_3_depths_of_face():
    def exponent(*widths):
        gears = zip(made().members, widths, strict=True)
        members = [replace(gear, face_width=4.5 * width) for gear, width in gears]
        return root_face_exponent(SimpleNamespace(members=members))

    assert [exponent(2, 7), exponent(3, 3), exponent(7, 5)] == approx([9 / 13, 9 / 13, 25 / 31])


def notes(meshed=None, N=0.1, excess=1.0, **keys):
    found = LoadFactors(*[1.0] * 5, N=N, N_S=N and 0.8)
    face = SimpleNamespace(beam_excess=excess)
    duty = Duty(**{"speed": 900.0, "f_sh": 0.01} | keys)
    return " ".join(load_notes(meshed or made(), SimpleNamespace(duty=duty, face=face), found))


def test_the_main_resonance_is_named_from_a_tenth_below_its_start():
    assert notes(N=0.719) == ""
    for words, ratios in (
        ("near", [0.721, 0.799, 1.151, 1.499]),
        ("within", [0.801, 1.15]),
        ("passes through", [1.5, 2.6]),
    ):
        assert all(words in notes(N=N) for N in ratios), words
    assert "speed of 750 rpm" in notes(N=1.2)
    assert "taken as 1" in notes(N=None)
    assert notes(N=None, factors={"K_v": 1.1}) == ""


def test_tolerances_are_doubted_outside_the_sizes_of_iso_1328():
    def is_doubted(**size):
        small = replace(made().pinion, **size)
        meshed = SimpleNamespace(ratio=2, members=(small, None))
        return "extrapolated" in notes(meshed, factors={"K_Hbeta": 1.2})

    for key, sizes in ("module", [0.49, 0.5, 70, 70.1]), ("face_width", [3.9, 4, 1200, 1200.1]):
        assert [is_doubted(**{key: each}) for each in sizes] == [True, False, False, True]


def test_a_computed_deformation_is_doubted_outside_its_formulas_layouts():
    def on_shaft(offset):
        bearings = Bearing(offset - 50), Bearing(offset + 50)
        shaft = Shaft((ShaftSection(-90, 90, 12),), bearings, 90.0)
        meshed = SimpleNamespace(ratio=2, members=made().members, is_double=False)
        meshed.shaft_of = lambda gear: shaft
        return meshed

    assert "centred" in notes(f_sh=None)
    assert notes(on_shaft(29.9), f_sh=None, K_prime=0.8, excess=1.49) == ""
    assert "offset of 30.1 mm" in notes(on_shaft(30.1), f_sh=None, K_prime=0.8)
    assert notes(on_shaft(30.1), f_sh=None) == notes(on_shaft(30.1), K_prime=0.8, excess=2) == ""
    assert "As beams" in notes(on_shaft(0), f_sh=None, excess=1.51)
    assert notes(f_sh=None, excess=2, factors={"K_Hbeta": 1.2}) == ""


def test_the_mesh_stiffness_falls_as_the_fourth_root_of_a_light_load():
    """32 N·m is 100 N/mm."""
    full = IsoLife(made(), 64e3, IsoFactors(), Duty()).rating.c_gamma_alpha
    for torque in 3e3, 64e3:
        life = IsoLife(made(), torque, IsoFactors(K_A=1.5), Duty(K_gamma=1.25))
        found = life.mesh_stiffness(np.array([2e3, 32e3, 90e3]) / 1.25)
        assert found == approx([full / 2, full, full])


def test_a_member_without_a_class_takes_its_mates():
    def steps(*classes):
        duty = Duty(tuple(MemberDuty(accuracy=each) for each in classes))
        return IsoLife(made(), 4e4, IsoFactors(), duty).rating.load_steps

    assert steps(8, None) == steps(None, 8) == steps(8, 8) != steps(8, 5)


def test_a_hardness_outside_the_table_says_on_which_side():
    for hardness, words in (199, "are extrapolated"), (361, "range's top"):
        duty = Duty((MemberDuty(Grade("V", hardness=hardness)), MemberDuty(HARD)))
        rating = IsoLife(made(), 4e4, IsoFactors(), duty).rating
        assert any(words in note and "200 to 360" in note for note in rating.notes)


def test_cycles_count_each_mesh_and_a_rack_as_its_pinion():
    duty = Duty((MemberDuty(HARD, meshes=3), MemberDuty(HARD, meshes=2)), speed=1000.0, hours=50.0)
    for meshed, ratio in (made(), 20 / 41), (made(gear__rack=True, gear__teeth=None), 1):
        life = IsoLife(meshed, 4e4, IsoFactors(), duty)
        assert [life.cycles(index, 50, -1000) for index in (0, 1)] == approx([9e6, 6e6 * ratio])
        assert any("rack tooth" in note for note in life.rating.notes) == meshed.gear.is_rack


def test_a_rating_asks_for_speed_and_life_unless_its_cycles_or_life_factors_are_given():
    def missing(speed=None, hours=None, **own):
        factors = dict.fromkeys(["Z_L", "Z_v", "Z_R", "Y_RrelT", *own.pop("given", ())], 1.0)
        duty = Duty((MemberDuty(HARD, factors=factors, **own),) * 2, speed, hours)
        return set(IsoLife(made(), 4e4, IsoFactors(), duty).rating.missing)

    assert missing() == missing(given=["Z_NT"]) == {"⟨speed⟩", "⟨life⟩"}
    assert missing(speed=900.0) == {"⟨life⟩"}
    assert missing(hours=50.0) == {"⟨speed⟩"}
    assert missing(900.0, 50.0) == missing(cycles=1e6) == missing(given=["Z_NT", "Y_NT"]) == set()
