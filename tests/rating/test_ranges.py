"""Pairs at the edge of a standard's range, and loads beyond any gear's."""

import math

import pytest

from gearfea.pipeline import InputError, load_case, planet, rate, root
from gearfea.pipeline._model._load_warnings import torque_warnings
from gears import case, ordinary_cases, setup
from tables import ROOT

FAULTS = ROOT / "tests" / "fixtures" / "faults"
PLASTIC = {"youngs_modulus": 2700, "poisson_ratio": 0.4}
HALF = case(gear__material=PLASTIC | {"poisson_ratio": 0.5}, load__torque=5)
MEMBERS = "pinion", "gear"
# A transverse contact ratio of 2.3.
DEEP = {"pair__pressure_angle": 14.5, "pinion__teeth": 80, "gear__teeth": 120}


def warned(result, *words):
    return any(all(word in warning for word in words) for warning in result["warnings"])


@pytest.mark.parametrize("edition", [1996, 2006, 2019])
def test_thinned_teeth_are_rated_as_cut(edition):
    """GEARpie's FZG type C, as gears of larger shifts that are thinned down to its teeth."""
    keys = {"iso__edition": edition, "pair__center_distance": 91.5}
    for name, shift, tip in ("pinion", 0.1817, 82.636), ("gear", 0.1715, 118.544):
        keys |= {f"{name}__profile_shift": shift + 0.2, f"{name}__tip_diameter": tip}
        keys[f"{name}__tooth_thinning"] = 0.2 * 2 * 4.5 * math.tan(math.radians(20))
    result = rate(case("fzg-c", **keys))
    assert [result["iso"][m]["Y_F"] for m in MEMBERS] == pytest.approx([1.689, 1.583], rel=0.005)
    assert [result["iso"][m]["Y_S"] for m in MEMBERS] == pytest.approx([1.851, 1.917], rel=0.005)
    assert warned(result, "pinion is thinned") == (edition != 2019)


@pytest.mark.parametrize("edition", [1996, 2006, 2019])
def test_thickened_teeth_are_rated_as_those_of_a_larger_shift(edition):
    thickened = case(FAULTS / "drawing" / "span-without-shift.toml", iso__edition=edition)
    shifted = case(thickened, pinion__profile_shift=0.2, gear__profile_shift=0.4)
    found, right = (rate(each)["iso"] for each in (thickened, shifted))
    stresses = [found[m]["sigma_F0"] for m in MEMBERS]
    assert stresses == pytest.approx([right[m]["sigma_F0"] for m in MEMBERS], rel=0.015)
    assert edition != 2006 or stresses == pytest.approx([171.4, 170.4], rel=0.015)
    assert found["c_prime"] == pytest.approx(right["c_prime"], rel=0.015)


@pytest.mark.parametrize("edition", [1996, 2006])
def test_a_thinned_ring_is_weaker(edition):
    def ratio(edition):
        ring = {"gear__internal": True, "gear__teeth": 70, "gear__tool__tip_radius_factor": 0.15}
        keys = ring | {"pinion__profile_shift": 0.3, "gear__profile_shift": -0.3}
        whole, thinned = (
            rate(case(**keys, gear__tooth_thinning=amount, iso__edition=edition))["iso"]["gear"]
            for amount in (0, 0.4)
        )
        return thinned["Y_F"] / whole["Y_F"]

    assert ratio(edition) > 1.1
    assert ratio(edition) == pytest.approx(ratio(2019), rel=0.1)


def test_an_incompressible_material_is_rated():
    compliance = (1 - 0.3**2) / 206000 + (1 - 0.5**2) / 2700
    assert rate(HALF)["iso"]["Z_E"] == pytest.approx((math.pi * compliance) ** -0.5)


@pytest.mark.parametrize(
    ("job", "keys", "solver"),
    [
        (root, {"root__member": "gear", "root__local": False}, "plane root stress"),
        (root, {}, "influence solver"),
        (planet, {"planet__member": "gear", "planet__radial_clearance": 0.05}, "planet solver"),
    ],
)
def test_a_solver_refuses_an_incompressible_material(job, keys, solver):
    with pytest.raises(InputError, match=rf"gear.material.poisson_ratio = 0.5 .*{solver}.*0.48"):
        job(case(HALF, **keys))


def test_the_plane_methods_take_an_incompressible_mate():
    found = root(case(HALF, root__local=False, root__fineness=1, root__teeth=3))["root"]
    assert found["fem"]["stress"] == pytest.approx(found["bem"]["stress"], rel=0.03)


def test_both_contact_ratios_are_named():
    result = rate(FAULTS / "two-contact-ratios.toml")
    assert result["geometry"]["transverse_contact_ratio"] == pytest.approx(1.856, abs=5e-4)
    assert warned(result, "agma.Z_I", "nominal transverse contact ratio 2.04", "fillet", "1.856")


@pytest.mark.parametrize("teeth", [1000, 5000, 10_000])
@pytest.mark.parametrize("keys", [{}, {"pinion__modifications__tip_relief": 0.005}])
def test_a_gear_of_many_teeth_touches_along_a_line(teeth, keys):
    result = rate(case(FAULTS / "many-teeth.toml", gear__teeth=teeth, **keys))
    assert result["hertz"]["contact"] == "line"
    assert not warned(result, "evenly")


def test_the_most_teeth_stand_for_a_rack():
    """A rack's flank is flat, which leaves the pinion's curvature at the pitch point."""
    hertz = rate(case(gear__teeth=10_000))["hertz"]
    assert 2 * hertz["B"] == pytest.approx(1 / (20 * math.sin(math.radians(20))), rel=0.0021)
    crowned = case(gear__teeth=10_000, pinion__modifications__lead_crowning=0.02)
    assert 2 * rate(crowned)["hertz"]["A"] == pytest.approx(2 * 0.02 / 8**2, rel=0.01)


def test_a_tip_past_the_base_circle_is_rated_with_a_warning():
    result = rate(case(pair__pressure_angle=14.5, pinion__teeth=21, gear__teeth=21))
    assert None not in [result["agma"]["Z_I"], result["agma"]["gear"]["Y_J"]]
    real = f"{result['geometry']['transverse_contact_ratio']:.2f}"
    assert warned(result, "base circle", "nominal", real, "too low")
    assert not warned(rate(case()), "nominal")


def test_the_dynamic_factor_is_extrapolated_with_a_warning():
    slow, fast = (rate(case(load__speed=speed, agma__accuracy=11)) for speed in (2000, 20000))
    assert fast["agma"]["K_v"] == pytest.approx(2.145, abs=0.005)  # Shigley's Eq. 14-27, Q_v = 6
    assert [warned(each, "K_v", "extrapolated") for each in (slow, fast)] == [False, True]


def test_deep_teeth_are_rated_at_the_inner_point_of_two_pair_contact():
    result = rate(case(**DEEP | {"pinion__teeth": 40}))
    angle = math.radians(14.5)
    line, pitch = 160 * math.sin(angle), 40 * math.sin(angle)
    inner = math.sqrt(42**2 - (40 * math.cos(angle)) ** 2) - 4 * math.pi * math.cos(angle)
    expected = math.sqrt(pitch * (line - pitch) / (inner * (line - inner)))
    assert result["iso"]["pinion"]["Z_BD"] == pytest.approx(expected)
    assert warned(result, "sigma_H", "two-pair contact")


def test_the_1996_root_stress_of_deep_teeth_is_given_with_a_warning():
    old, new = (rate(case(**DEEP, iso__edition=edition)) for edition in (1996, 2006))
    assert old["iso"]["gear"]["sigma_F0"] == pytest.approx(new["iso"]["gear"]["sigma_F0"])
    assert [warned(each, "root stresses are extrapolated") for each in (old, new)] == [True, False]


def test_a_torque_in_newton_millimetres_is_warned_of_and_a_sound_one_is_not():
    bundled = sorted((ROOT / "cases").glob("*.toml"))
    plastic = [case(gear__material=PLASTIC, load__torque=each) for each in (10, 0.8)]
    for source in *bundled, *plastic, *ordinary_cases(2, 24):
        torque = load_case(source).load.torque
        assert torque_warnings(setup(source)) == []
        (warning,) = torque_warnings(setup(source, load__torque=1000 * torque))
        remedy = warning.split('"')[1]
        assert warning.startswith("load.torque")
        assert case(source, load__torque=remedy).load.torque == pytest.approx(torque)


def test_the_warning_leads_a_result_and_names_the_key_that_was_typed():
    assert "N·mm" in rate(case(load__torque=40_000))["warnings"][0]
    assert warned(rate(case(load__power=6000, load__speed=1450)), "load.power", '"6000 W"')
    quick = {"root__local": False, "root__fineness": 1, "root__teeth": 3}
    result = root(case(**quick, load__torque=40_000, root__normal_force=2e6))
    assert warned(result, "load.torque", "N·mm")
    assert warned(result, "root.normal_force", "would break")
