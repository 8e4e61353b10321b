"""ISO 6336's factors: their limits, their joins, and their place in the stresses."""

import math
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from gearfea.pipeline import rate
from gearfea.rating import (
    Duty,
    IsoFactors,
    IsoLife,
    OutOfRange,
    form_factors,
    rate_iso,
    stress_correction,
)
from gearfea.rating.iso._root import _load_sharing, form_notes
from gearfea.rating.iso._stresses import _blank_factor, _dedendum, mesh_deflection
from gearfea.surfaces import LEFT, Material, Support, Web, to_plane
from gears import RING, case, pair

EXAMPLES = runpy.run_path(str(Path(__file__).with_name("test_iso_6336.py")))["EXAMPLES"]


def iso(meshed, torque=4e4, **factors):
    return rate_iso(meshed, torque, IsoFactors(**factors))


def changed(meshed, **values):
    pinion, gear = (replace(each, **values) for each in meshed.members)
    return replace(meshed, pinion=pinion, gear=gear)


@pytest.mark.parametrize("name", EXAMPLES)
def test_published_examples_hold_on_the_other_flank(name):
    (base, keys), text = EXAMPLES[name]
    result = rate(case(base, **keys, load__flank="right"))
    members = [result["geometry"][m] | result["iso"][m] for m in ("pinion", "gear")]
    found = result["geometry"] | result["iso"]
    found |= {key: [member[key] for member in members] for key in members[0]}
    for key, *printed in map(str.split, text.split(";")):
        values = found[key] if len(printed) > 1 else [found[key]]
        for value, figure in zip(values, printed, strict=True):
            if figure != "-":
                rounding = 0.5 * 10 ** -len(figure.partition(".")[2])
                assert value == pytest.approx(float(figure), rel=0.005, abs=rounding), key


def test_each_load_factor_is_1_by_default_and_has_its_power():
    meshed = pair()

    def rated(**given):
        own = {name: given.pop(name) for name in ("K_A", "Y_B") if name in given}
        return IsoLife(meshed, 4e4, IsoFactors(**own), Duty(factors=given)).rating

    plain = rated()
    assert plain.gear.sigma_H == pytest.approx(plain.gear.Z_BD * plain.sigma_H0)
    assert plain.gear.sigma_F == pytest.approx(plain.gear.sigma_F0)
    assert (plain.edition, plain.C_R, plain.f_ZCa, plain.notes) == (2019, 1, 1.2, ())
    powers = {"K_A": (0.5, 1), "K_v": (0.5, 1), "K_Hbeta": (0.5, 0), "K_Halpha": (0.5, 0)}
    powers |= dict.fromkeys(["K_Fbeta", "K_Falpha", "Y_B"], (0, 1))
    for name, (contact, root) in powers.items():
        found = rated(**{name: 1.3}).gear
        assert [found.sigma_H / plain.gear.sigma_H, found.sigma_F / plain.gear.sigma_F] == (
            pytest.approx([1.3**contact, 1.3**root])
        )


@pytest.mark.parametrize(("helix", "chart"), [(12, 0.9), (30, 0.75), (40, 0.75)])
def test_helix_factors_by_edition(helix, chart):
    """The chart of Y_β is level beyond 30° and beyond full overlap."""
    meshed = changed(pair(pair__helix_angle=helix), face_width=60.0)
    old, middle, new = (iso(meshed, edition=edition) for edition in (1996, 2006, 2019))
    cube = math.cos(math.radians(min(helix, 30))) ** 3
    assert [old.Y_beta, middle.Y_beta, new.Y_beta * cube] == pytest.approx([chart] * 3)
    assert [old.Z_beta**2, middle.Z_beta**-2, new.Z_beta**-2] == pytest.approx(
        [math.cos(math.radians(helix))] * 3
    )
    assert [each.pinion.Z_BD**2 for each in (old, middle, new)] == pytest.approx([1, 1, 1.2])
    assert new.Z_eps**-2 == pytest.approx(meshed.transverse_contact_ratio)
    assert (old.gear.steps.f_eps, middle.gear.steps.f_eps) == (1, 1)


@pytest.mark.parametrize("edition", [2006, 2019])
def test_factors_are_linear_in_the_overlap(edition):
    meshed, pitch = pair(pair__helix_angle=15), 2 * math.pi / math.sin(math.radians(15))

    def factors(overlap):
        found = iso(changed(meshed, face_width=overlap * pitch), edition=edition)
        return [found.Z_eps**2, found.Y_beta, found.pinion.Z_BD, found.pinion.steps.f_eps**2]

    ends = zip(factors(1e-8), factors(1.5), strict=True)
    assert factors(0.25) == pytest.approx([0.75 * spur + 0.25 * full for spur, full in ends])


@pytest.mark.parametrize(("ratio", "spur"), [(1.3, 1), (1.99, 1), (2.01, 0.7), (2.6, 0.7)])
def test_load_sharing_joins_the_spur_and_the_helical_value(ratio, spur):
    assert _load_sharing(ratio, 0) == spur
    assert _load_sharing(ratio, 1e-9) == pytest.approx(spur, abs=0.01)
    for overlap in 1 - 1e-9, 1, 1.5:
        assert _load_sharing(ratio, overlap) == pytest.approx(1 / math.sqrt(ratio))


def test_stress_correction_holds_for_notch_parameters_from_1_to_8():
    known = [stress_correction(2, 1, 1 / q) is not None for q in (0.99, 1.01, 7.99, 8.01)]
    assert known == [False, True, True, False]
    # ISO/TR 6336-30, example 1.
    assert stress_correction(16.046, 8.64849, 4.7285) == pytest.approx(1.78839, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "unit", "least", "knee", "highest"),
    [({}, 4.5, 0.5, 1.2, 2.4), (RING, 2.0, 1.75, 3.5, 1.8)],
    ids=["external", "ring"],
)
def test_rim_factor_runs_from_the_charts_top_to_1(keys, unit, least, knee, highest):
    meshed = pair(**keys)

    def factor(ratio, edition=2019):
        thin = replace(meshed, gear=replace(meshed.gear, rim=ratio * unit))
        return iso(thin, edition=edition).gear.Y_B

    assert factor(0.999 * least) is None
    assert factor(1.001 * least) == pytest.approx(highest, abs=0.01)
    assert factor(0.999 * knee) == pytest.approx(1, abs=0.005)
    assert factor(1.1 * knee) == factor(1.1 * least, 1996) == 1


@pytest.mark.parametrize(
    ("widths", "offset", "expected"),
    [
        ((18, 16), 0, [18, 16]),
        ((30, 16), 0, [20, 16]),
        ((16, 30), 0, [16, 20]),
        ((16, 16), 1, [16, 16]),
        ((16, 16), -5, [13, 13]),
        ((16, 22), 2.5, [16, 18.5]),
        ((22, 16), -2.5, [18.5, 16]),
    ],
)
def test_each_overhang_bends_for_one_module_at_most(widths, offset, expected):
    plain = iso(pair())
    keys = {"pinion__face_width": widths[0], "gear__face_width": widths[1]}
    found = iso(pair(**keys, pair__axial_offset=offset))
    assert [found.pinion.b_eff, found.gear.b_eff] == pytest.approx(expected)
    assert found.gear.sigma_F0 * expected[1] == pytest.approx(plain.gear.sigma_F0 * 16)


def test_stiffness_follows_the_load_the_materials_and_the_blank():
    meshed = pair()  # 32 N·m is 100 N/mm
    full = iso(meshed, 32e3)
    assert iso(meshed, 64e3).c_prime == pytest.approx(full.c_prime)
    assert iso(meshed, 2e3).c_prime == pytest.approx(full.c_prime / 2)
    assert iso(meshed, 1e3, K_A=2).c_prime == pytest.approx(full.c_prime / 2)
    assert iso(meshed, C_R=0.9).c_prime == pytest.approx(0.9 * full.c_prime)
    assert full.c_prime == pytest.approx(0.8 * 0.975 * full.c_th, rel=1e-9)
    soft = replace(meshed, gear=replace(meshed.gear, material=Material(206000 / 3)))
    assert iso(soft).c_prime == pytest.approx(full.c_prime / 2)  # compliances 1 + 3 for 1 + 1
    assert mesh_deflection(meshed, 32e3) == pytest.approx(0.1 / full.c_gamma_alpha)
    assert pytest.approx(0.975 * 1.1) == iso(pair(pair__pressure_angle=25)).C_B


def test_theoretical_stiffness_of_iso_tr_6336_30_example_1():
    base, keys = EXAMPLES["TR 1"][0]
    assert iso(pair(base, **keys)).c_th == pytest.approx(17.857, abs=1e-3)


@pytest.mark.parametrize("keys", [{"gear__profile_shift": 0.2}, {"gear__tooth_thinning": 0.2}])
def test_a_measured_fillet_has_the_rack_factor_of_the_tool_that_cut_it(keys):
    points = to_plane(pair(**keys).gear.fillets(0.0)[LEFT])[::-12, ::-1]
    found = iso(pair(**keys, gear__fillet_points=points))
    assert (found.C_B, found.gear.sigma_F0) == (pytest.approx(0.975, abs=1e-3), None)


@pytest.mark.parametrize("edition", [1996, 2006])
def test_old_editions_neglect_a_thinning_of_up_to_0_05_modules(edition):
    whole, slight, thin = (changed(pair(), thinning=amount) for amount in (0, 0.1, 0.102))
    thickness = [form_factors(each, each.gear, edition)[0].s_Fn for each in (whole, slight, thin)]
    assert thickness[0] == thickness[1] > thickness[2]
    assert [len(form_notes(each, each.gear, edition)) for each in (slight, thin)] == [0, 1]


@pytest.mark.parametrize("keys", [{}, RING], ids=["external", "ring"])
def test_a_load_given_at_the_outer_point_of_single_contact_is_the_default(keys):
    meshed = pair(**keys)
    gear = meshed.gear
    radius = float(gear.radius(meshed.active_rolls(gear)[0] + gear.sign * gear.base_pitch))
    default, steps = form_factors(meshed, gear, 2019)
    assert steps.d_en == pytest.approx(2 * radius)
    assert vars(form_factors(meshed, gear, 2019, radius)[0]) == pytest.approx(vars(default))


def test_contact_ratios_beyond_the_method_are_not_rated():
    short = pair(pair__helix_angle=30, pinion__tip_diameter=48.2, gear__tip_diameter=96.8)
    keys = {"pair__pressure_angle": 14.5, "pinion__teeth": 150, "gear__teeth": 150}
    keys |= {"pinion__tip_diameter": 304.4, "gear__tip_diameter": 304.4}
    tool = {"addendum_factor": 1.45}
    deep = pair(**keys, pinion__tool=tool, gear__tool=tool)
    for meshed, reason in (short, "outside 1 to 3"), (deep, "above 2.5"):
        assert iso(meshed).sigma_H0 is None
        with pytest.raises(OutOfRange, match=reason):
            form_factors(meshed, meshed.gear, 2019)
        assert form_factors(meshed, meshed.gear, 2019, meshed.gear.tip_radius)[0].Y_F > 0
    assert len(form_notes(deep, deep.gear, 2019)) == 1


def test_a_huge_shifted_shaper_gives_the_racks_section():
    meshed = pair(pair__helix_angle=20, gear__profile_shift=0.3)
    tool = replace(meshed.gear.tool, teeth=100_000, profile_shift=0.2, kind=None)
    shaped = replace(meshed, gear=replace(meshed.gear, tool=tool))
    rack, wheel = (vars(form_factors(each, each.gear, 2019)[0]) for each in (meshed, shaped))
    assert wheel == pytest.approx(rack, rel=1e-3)


def test_theoretical_stiffness_of_shifted_teeth_in_nrels_reports():
    """KISSsoft's single stiffnesses, which are printed to five digits."""
    for name, printed in ("NREL stage 3, helical", 13.832), ("NREL sun and planet", 12.362):
        base, keys = EXAMPLES[name][0]
        assert rate(case(base, **keys))["iso"]["c_prime"] == pytest.approx(printed, rel=1e-3)


def test_the_1996_ring_tooth_loses_its_thinning_and_twice_its_undercut():
    meshed = pair(**RING)

    def thickness(**values):
        ring = replace(meshed.gear, **values)
        section = form_factors(replace(meshed, gear=ring), ring, 1996)[0]
        depth = ring.root_radius - 70 - section.rho_F
        # Less the widening of the flank down to the fillet's centre, and the fillet's own share.
        widening = depth * math.tan(math.radians(20))
        fillet = section.rho_F * (1 / math.cos(math.radians(20)) - math.sqrt(3) / 2)
        return section.s_Fn - 2 * (widening + fillet)

    tool = replace(meshed.gear.tool, protuberance=0.05, protuberance_angle=0.17)
    assert [thickness(), thickness(thinning=0.3), thickness(tool=tool)] == pytest.approx(
        [math.pi, math.pi - 0.3, math.pi - 0.1 / math.cos(math.radians(20))]
    )


def test_the_blank_factor_counts_a_web_up_to_1_2_faces_thick():
    meshed = pair()

    def factor(thickness):
        web = Support(10.0, Web(thickness, 0.0, 15.0))
        return _blank_factor(replace(meshed, gear=replace(meshed.gear, rim=10.0, support=web)))

    assert factor(19.2) == factor(25.0) == pytest.approx(1 + math.log(1.2) / (10 * math.e))


def test_a_rings_dedendum_without_a_tool_is_that_of_the_rack_that_reaches_its_root():
    ring = pair(**RING).gear
    measured = replace(ring, fillet_points=to_plane(ring.fillets(0.0)[LEFT])[::-12, ::-1])
    assert _dedendum(measured, LEFT) == pytest.approx((ring.root_radius - 70) / 2 - 0.3, abs=2e-3)


def test_a_steep_helix_can_lift_the_virtual_contact_ratio_beyond_the_root_method():
    keys = {"pair__pressure_angle": 14.5, "pair__helix_angle": 40}
    for name in "pinion", "gear":
        keys |= {f"{name}__teeth": 80, f"{name}__tool": {"addendum_factor": 1.5}}
        keys[f"{name}__tip_diameter"] = 160 / math.cos(math.radians(40)) + 5
    found = iso(pair(**keys))
    assert 3 < found.eps_alphan < 3.5
    assert (found.sigma_H0 > 0, found.gear.sigma_F0) == (True, None)
    assert all("outside 1 to 3" in note for note in found.notes)


def test_two_pair_contact_is_noted_only_below_full_overlap():
    deep = {"pair__pressure_angle": 14.5, "pinion__teeth": 80, "gear__teeth": 120}
    meshed, pitch = pair(**deep, pair__helix_angle=10), math.tau / math.sin(math.radians(10))
    found = [iso(changed(meshed, face_width=overlap * pitch)).notes for overlap in (0.99, 1.01)]
    assert [len(each) for each in found] == [1, 0]
