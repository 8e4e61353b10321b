"""ISO's load factors and limits: closed forms, invariants, and what a case says of its inputs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from lives import both, lasting, life_of

from gearfea.pipeline import InputError, load_case, rate
from gearfea.rating import LOAD_FACTORS, Grade, SNCurve
from gearfea.rating.iso._face_mismatch import _layout_constant
from gearfea.rating.iso._limit_stress import flank_limit, mean_stress_factor, root_limit
from gearfea.rating.iso._materials import _LIMITS
from gears import RING, case, ordinary_cases
from kinds import KINDS


def shaft(first, last, torque_at, diameter=24.0):
    bearings = [{"z": first, "axial": True}, {"z": last}]
    return {"sections": [[-150, 150, diameter]], "bearings": bearings, "torque_at": torque_at}


def said(result, text):
    return any(text in each for each in result["warnings"])


def test_a_case_without_the_new_keys_assumes_its_factors_and_warns_of_nothing():
    result = rate(case(iso__K_Hbeta=1.3, load__speed=1500))
    iso = result["iso"]
    assert [iso[name] for name in LOAD_FACTORS] == [1, 1.3, 1, 1, 1]
    assert iso["sources"] == dict.fromkeys(LOAD_FACTORS, "assumed") | {"K_Hbeta": "given"}
    assert iso["pinion"]["S_H"] is None
    assert "pinion.material.group" in iso["missing"]
    assert not said(result, "ISO")
    assert rate(result["case"])["iso"] == iso


def test_a_given_factor_wins_even_if_it_is_1_and_a_stored_case_rates_the_same():
    result = rate(lasting(iso__K_v=1.0, iso__Z_L=[0.9, 0.95]))
    iso = result["iso"]
    assert (iso["K_v"], iso["pinion"]["Z_L"], iso["gear"]["Z_L"]) == (1, 0.9, 0.95)
    assert iso["sources"] == dict.fromkeys(LOAD_FACTORS, "computed") | {"K_v": "given"}
    assert iso["gear"]["sources"]["Z_L"] == "given"
    assert iso["K_Hbeta"] > 1.1
    assert rate(result["case"])["iso"] == iso


def test_an_accuracy_added_to_a_stored_case_says_that_its_ones_win():
    stored = rate(case())["case"]
    assert said(rate(load_case(stored, {"pinion.accuracy": 6})), "as a stored case does")


@pytest.mark.parametrize(
    ("key", "named", "lost"),
    [
        ("lubricant", "lubricant.viscosity_40", ["S_H"]),
        ("load.life", "load.life", ["S_H", "S_F"]),
        ("gear.surface.flank_Ra", "gear.surface.flank_Ra", ["S_H"]),
        ("pinion.surface.root_Rz", "pinion.surface.root_Rz", ["S_F"]),
        ("pinion.material.group", "pinion.material.group", ["S_H", "S_F"]),
    ],
)
def test_a_missing_input_gives_null_and_names_its_key(key, named, lost):
    result = rate(load_case(lasting(), {key: None}))
    assert [name for name in ("S_H", "S_F") if result["iso"]["pinion"][name] is None] == lost
    assert result["iso"]["missing"] == [named]
    assert said(result, f"Give {named}.")


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ({"load__speed": 34000}, "within its main resonance"),
        ({"load__speed": 90000}, "passes through the main resonance"),
        ({"lubricant__viscosity_40": 680}, "taken at 500"),
        ({"gear__surface__root_Rz": 63}, "Y_RrelT is extrapolated"),
        ({"gear__material": {"group": "V", "hardness": 400}}, "outside the 200 to 360"),
        ({"gear__material": {}}, "no softer"),
    ],
)
def test_outside_a_range_the_figure_comes_with_a_warning(keys, text):
    result = rate(lasting(**keys))
    assert result["iso"]["pinion"]["S_H"] > 0
    assert said(result, text)
    assert not any(text in note for note in life_of().rating.notes)


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ({"gear__material__hardness": 60}, "gear.material.hardness = 60 looks like a Rockwell"),
        ({"gear__material__variant": "cast"}, 'gear.material.variant = "cast" is not one'),
        ({"gear__material__sigma_Flim": 1600}, "Check for a swap"),
        ({"gear__surface__flank_Rz": 0.5}, "gear.surface.flank_Rz = 0.5 µm is not above"),
        ({"iso__K_prime": 0.48}, "needs the span, offset and diameter of pinion.shaft"),
    ],
)
def test_contradictory_keys_are_refused(keys, text):
    with pytest.raises(InputError, match=text):
        rate(lasting(**keys))


def test_us_units_rate_the_same():
    keys = both(surface__flank_Ra=f"{0.6 / 0.0254} µin", material__sigma_Hlim="217.55661 ksi")
    assert pytest.approx(life_of().rating.gear.S_H) == life_of(**keys).rating.gear.S_H


def test_limits_follow_hardness_and_quality():
    assert Grade("V", hardness=252).limits == pytest.approx((704, 294), abs=0.5)
    assert Grade("Eh").limits == (1500, 425)
    assert Grade("V").limits == (None, None)
    assert Grade("V", hardness=500).limits == Grade("V", hardness=360).limits
    assert Grade("IF", hardness=600).limits[1] == 369
    for (group, variant), (lines, _) in _LIMITS.items():
        by_quality = [
            Grade(group, variant, quality, lines[-1].hardest).limits
            for quality in ("ML", "MQ", "ME")
        ]
        assert (np.diff(by_quality, axis=0) >= 0).all()
        assert all(2 < flank / root < 6 for flank, root in by_quality)


@pytest.mark.parametrize(
    ("group", "variant", "flank", "root"),
    [
        ("St", None, 6.6112, 6.2249),
        ("V", None, 6.6112, 6.2249),
        ("IF", None, 6.6112, 8.7378),
        ("GG", None, 5.7091, 17.035),
        ("NT", None, 5.7091, 17.035),
        ("NV", "nitrocarburized", 15.716, 84.003),
    ],
)
def test_curves_have_the_slopes_of_iso_6336_6(group, variant, flank, root):
    """Its exponents are on torque, and for the test gear, whose every other factor is 1."""
    life = life_of()
    ones = dict.fromkeys(["Z_L", "Z_v", "Z_R", "Z_W", "Y_deltarelT", "Y_RrelT", "Y_X"], 1.0)
    grade = Grade(group, variant, sigma_Hlim=1000, sigma_Flim=300)
    own = replace(life.duty.members[0], grade=grade, factors=ones)
    duty = replace(life.duty, members=(own, own))

    def slope(curve):
        return math.log(10) / math.log(curve.stress(1e5) / curve.stress(1e6))

    assert slope(flank_limit(life.pair, duty, 0, 1.0).curve) / 2 == pytest.approx(flank, rel=1e-4)
    assert slope(root_limit(life.pair, duty, 0, 2.5, 2.0).curve) == pytest.approx(root, rel=1e-4)


def test_limited_pitting_moves_the_knee():
    ones = {f"iso__Z_{each}": 1 for each in "LvR"}
    curve = life_of(iso__limited_pitting=True, **ones).flank_curve(0, 1500)
    assert curve.stress(np.array([6e5, 1e7, 1e9, 1e11])) / 1500 == pytest.approx(
        [1.6, 1.3, 1, 0.85]
    )


def test_a_curve_and_its_inverse_agree_on_arrays():
    curve = life_of().flank_curve(0, np.array([10.0, 1e3, 1e4]))
    cycles = np.geomspace(2e5, 9e9, 7)[:, None]
    assert curve.cycles(curve.stress(cycles)) == pytest.approx(np.tile(cycles, 3))
    assert (np.diff(curve.stress(1e8)) > 0).all()  # speed builds the film
    assert np.isinf(curve.cycles(curve.stress(1e12) * 0.999)).all()
    assert (curve.cycles(curve.static * 1.01) < 1e5).all()
    level = SNCurve(((1e5, 900.0), (2e6, 900.0), (1e10, 900.0)))
    assert level.cycles(np.array([0, 900, 901])).tolist() == [np.inf, np.inf, 1]


def test_full_reversal_takes_about_what_an_idler_loses():
    assert mean_stress_factor(Grade("Eh"), 2.0, 1.0) == pytest.approx(1 / 1.4)
    plain, idler = life_of(), life_of(pinion__idler=True)
    assert pytest.approx(0.7) == idler.rating.pinion.S_F / plain.rating.pinion.S_F
    assert idler.rating.pinion.S_H == plain.rating.pinion.S_H
    assert 0.65 < plain.root_curve(0, 1.0).static / plain.root_curve(0).static < 0.75
    assert idler.root_curve(0, 1.0).static == idler.root_curve(0).static


def test_k_gamma_acts_as_k_a_does():
    first, second = life_of(iso__K_gamma=1.2).rating, life_of(iso__K_A=1.2).rating
    assert first.pinion == second.pinion
    assert (first.K_A, first.K_gamma) == (1, 1.2)
    assert first.pinion.S_F < life_of().rating.pinion.S_F


def test_arrays_of_load_give_what_single_ratings_do():
    keys = {"pinion__shaft": shaft(-30, 50, 150), "pinion__modifications__lead_crowning": 0.008}
    keys |= {f"pinion__shaft__bearings[{i}]__radial_stiffness": 2e5 for i in (0, 1)}
    torques, speeds = np.array([0.0, 8, 40, 120]), np.array([0.0, 300, 9000, 1500])
    loaded = life_of(**keys, iso__K_A=1.5).under(1e3 * torques, speeds)
    assert loaded.sigma_H[0][0] == loaded.sigma_F[1][0] == 0
    for index in 1, 2, 3:
        alone = life_of(**keys, load__torque=torques[index], load__speed=speeds[index]).rating
        assert loaded.sigma_H[0][index] == pytest.approx(alone.pinion.sigma_H)
        assert loaded.sigma_F[1][index] == pytest.approx(alone.gear.sigma_F)


def test_the_dynamic_factor_peaks_in_resonance_and_is_level_far_above_it():
    life = life_of()
    ratios = np.array([0.2, 0.6, 1.0, 1.15, 1.325, 1.5, 3.0])
    K_v = life.under(life.pinion_torque, ratios * life.rating.load_steps.n_E1).factors.K_v
    assert K_v[1] - 1 == pytest.approx(3 * (K_v[0] - 1))
    assert K_v[2] == pytest.approx(K_v[3]) == K_v.max()
    assert K_v[4] == pytest.approx((K_v[3] + K_v[5]) / 2)
    assert K_v[5] == pytest.approx(K_v[6])


@pytest.mark.parametrize(("first", "last", "torque_at"), [(-60, 100, -150), (-60, 100, 150), (25, 140, 150)])  # fmt: skip
def test_the_layout_constant_agrees_with_the_beam(first, last, torque_at):
    life = life_of(pinion__shaft=shaft(first, last, torque_at))
    assert _layout_constant(life.pair.pinion, *life.pair.shafts) is not None
    assert 0.7 < life._model.face.beam_excess < 1.5


def test_known_misalignment_adds_to_the_mismatch_and_a_lead_slope_takes_it_back():
    def F_betax(**keys):
        return life_of(**keys).rating.load_steps.F_betax

    across = 16 * math.radians(0.05) * math.cos(math.radians(20))
    assert F_betax(pair__skew=0.05) - F_betax() == pytest.approx(1e3 * across, rel=1e-3)
    slope = {"pinion__modifications__lead_slope": across}
    assert F_betax(pair__skew=0.05, **slope) == pytest.approx(F_betax(), rel=1e-3)
    assert F_betax(pinion__modifications__lead_crowning=0.012) == pytest.approx(F_betax() / 2)
    assert F_betax(gear__shaft=shaft(30, 90, 150)) > 1.5 * F_betax()
    assert F_betax(iso__f_sh=0.01, iso__f_ma=0.002, iso__K_v=1) == pytest.approx(15.3)


@pytest.mark.parametrize("name", ["double helical", "asymmetric", "rack", "ring"])
def test_every_kind_of_pair_has_its_safety_factors(name):
    iso = life_of(**KINDS.get(name, RING)).rating
    assert all(0.5 < each.S_H < 15 and 0.3 < each.S_F < 30 for each in iso.members)
    assert all(1 <= getattr(iso, key) < 3 for key in LOAD_FACTORS)


def test_a_double_helical_pair_is_its_half_but_for_the_twist():
    keys = {"pair__helix_angle": 25, "iso__f_sh": 0.004}
    double = both(face_width=38) | {"pair__double_helical_gap": 6, "load__torque": 80}
    assert (
        pytest.approx(life_of(**keys).rating.gear.S_F) == life_of(**keys, **double).rating.gear.S_F
    )
    twists = (life_of(pair__helix_angle=25, **k).rating.load_steps.f_sh for k in (double, {}))
    assert next(twists) == pytest.approx(3 * next(twists))


def test_ordinary_pairs_lose_safety_with_torque_life_and_coarseness():
    for data in ordinary_cases(1717, 8):
        life = life_of(data, load__speed=3000 / data["pair"]["normal_module"])
        loaded = life.under(life.pinion_torque * np.geomspace(0.01, 4, 60), life.duty.speed)
        for stress in (*loaded.sigma_H, *loaded.sigma_F):
            assert stress is None or (np.diff(stress) > 0).all()
        assert all(1 <= getattr(life.rating, key) < 3 for key in LOAD_FACTORS)
        coarse = tuple(replace(each, accuracy=9) for each in life.duty.members)
        for change in {"members": coarse}, {"hours": 1e5}:
            worse = replace(life, duty=replace(life.duty, **change)).rating.pinion
            assert 0.3 < worse.S_H <= life.rating.pinion.S_H < 8
            assert 0.3 < worse.S_F <= life.rating.pinion.S_F < 10
