"""AGMA's empirical factors against their inch forms and knees, and their place in the stresses."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from gearfea.rating import (
    AgmaLife,
    OutOfRange,
    Service,
    Strength,
    has_thin_rim,
    rate_agma,
    rating_curvature,
)
from gearfea.rating.agma._factors import (
    bending_life_factor,
    dynamic_factor,
    load_distribution,
    pitting_life_factor,
    rim_factor,
)
from gearfea.rating.agma._geometry import (
    _require_contact_ratio,
    minimum_contact_length,
    path_notes,
    pitting_factor,
)
from gearfea.surfaces import LEFT, to_plane
from gears import pair

# AGMA 2001's mesh alignment factor A + B F + C F², for a face F in inches.
INCH_ALIGNMENT = {
    "open": (0.247, 0.0167, -0.765e-4),
    "commercial": (0.127, 0.0158, -1.093e-4),
    "precision": (0.0675, 0.0128, -0.926e-4),
    "extra precision": (0.0380, 0.0102, -0.822e-4),
}


@pytest.mark.parametrize("gearing", INCH_ALIGNMENT)
def test_load_distribution_is_its_inch_form(gearing):
    for face in 0.5, 0.95, 1.5, 8, 16.5, 18, 30, 40:
        for slenderness in 0.3, 1.5:
            proportion = max(slenderness / 10, 0.05)
            if face <= 1:
                proportion -= 0.025
            elif face <= 17:
                proportion += 0.0125 * face - 0.0375
            else:
                proportion += 0.0207 * face - 0.000228 * face**2 - 0.1109
            alignment = sum(c * face**power for power, c in enumerate(INCH_ALIGNMENT[gearing]))
            width = 25.4 * face
            found = load_distribution(width, width / slenderness, gearing, False, 0.0, False)
            assert [found["K_Hpf"], found["K_Hma"], found["K_H"] - 1] == pytest.approx(
                [proportion, alignment, proportion + alignment], rel=0.005
            )


def test_each_modifier_scales_its_own_part_of_the_load_distribution():
    plain = load_distribution(60, 70, "open", False, 0.17, False)
    proportion, alignment = plain["K_Hpf"], plain["K_Hma"]
    for details, expected in (
        ((False, 0.17, False), proportion + alignment),
        ((True, 0.0, False), 0.8 * (proportion + alignment)),
        ((False, 0.175, False), 1.1 * proportion + alignment),
        ((False, 0.0, True), proportion + 0.8 * alignment),
    ):
        assert load_distribution(60, 70, "open", *details)["K_H"] == pytest.approx(1 + expected)


@pytest.mark.parametrize(("widest", "diameter"), [(100, 50), (1020, 900)])
def test_the_widest_face(widest, diameter):
    assert load_distribution(widest, diameter, "open", False, 0, False)["K_H"] > 1
    with pytest.raises(OutOfRange):
        load_distribution(widest + 0.5, diameter, "open", False, 0, False)


@pytest.mark.parametrize("quality", [6, 8, 11])
def test_dynamic_factor_is_its_inch_form(quality):
    """Shigley's Eqs. 14-27 to 14-29, in feet a minute."""
    B = (12 - quality) ** (2 / 3) / 4
    A = 106 - 56 * B
    factor, limit = dynamic_factor(17 - quality, 2500 * 0.00508)
    assert factor == pytest.approx((1 + 50 / A) ** B, rel=5e-4)
    assert limit / 0.00508 == pytest.approx((A + quality - 3) ** 2, rel=1e-3)


def test_rim_factor_falls_to_1_at_its_knee():
    assert [rim_factor(ratio) for ratio in (1.199, 1.21, 2, 5)] == pytest.approx([1] * 4, abs=2e-3)
    assert rim_factor(0.5) == pytest.approx(2.4, abs=0.005)  # the top of the standard's chart


@pytest.mark.parametrize("ring", [{}, {"gear__internal": True, "gear__teeth": 90}])
def test_a_rim_is_thin_below_1_2_tooth_depths(ring):
    gear = pair(**ring).gear
    depth = abs(gear.tip_radius - gear.root_radius)
    rims = 1.19 * depth, 1.21 * depth, None
    assert [has_thin_rim(replace(gear, rim=rim)) for rim in rims] == [True, False, False]


@pytest.mark.parametrize(
    ("treatment", "bending", "pitting"),
    [
        ("carburized", 2.7, 1.4723),
        ("nitrided", 2.0, 1.1),
        ("160 HB", 1.6, 1.4723),
        ("250 HB", 2.4, 1.4723),
        ("400 HB", 3.4, 1.4723),
    ],
)
def test_life_curves_start_level_at_the_charts_values(treatment, bending, pitting):
    for factor, knee, level in (
        (bending_life_factor, 1e3, bending),
        (pitting_life_factor, 1e4, pitting),
    ):
        assert factor(1, treatment, False) == pytest.approx(level, rel=1e-3)
        assert factor(1, treatment, False) == factor(knee, treatment, False)
        assert factor(knee + 0.5, treatment, False) < factor(knee, treatment, False)


@pytest.mark.parametrize(
    ("critical", "bending", "pitting"), [(False, 0.9, 0.853), (True, 0.8, 0.68)]
)
def test_life_curves_end_at_the_edges_of_the_charts_bands(critical, bending, pitting):
    for factor, last in (bending_life_factor, bending), (pitting_life_factor, pitting):
        assert factor(1e10, "carburized", critical) == pytest.approx(last, abs=2e-3)
        assert factor(1e7, "carburized", critical) == pytest.approx(1, abs=0.02)


def test_each_given_factor_has_its_power_in_the_stresses_and_safety_factors():
    meshed = pair()

    def figures(shared, own):
        strength = Strength(1500, 400, given=own)
        found = rate_agma(meshed, 4e4, Service(given=shared, strengths=(strength, strength))).gear
        stresses = found.contact_stress, found.bending_stress
        allowed = found.S_H * stresses[0], found.S_F * stresses[1]
        return [*stresses, *allowed]

    plain = figures({}, {})
    assert plain[2:] == pytest.approx([1500, 400])
    shared = dict.fromkeys(["K_o", "K_v", "K_H"], (0.5, 1, 0, 0))
    shared |= {"Z_R": (0.5, 0, 0, 0), "Y_theta": (0, 0, -1, -1), "Y_Z": (0, 0, -1, -1)}
    own = {"K_s": (0.5, 1, 0, 0), "K_B": (0, 1, 0, 0), "Y_N": (0, 0, 0, 1)}
    own |= dict.fromkeys(["Z_N", "Z_W"], (0, 0, 1, 0))
    for name, powers in (shared | own).items():
        found = figures({name: 1.3}, {}) if name in shared else figures({}, {name: 1.3})
        assert found == pytest.approx([v * 1.3**p for v, p in zip(plain, powers, strict=True)])


def test_cycles_speed_and_notes_of_a_service():
    meshed, steel = pair(), Strength(1500, 400)
    found = rate_agma(meshed, 4e4, Service(speed=1000, life=50, strengths=(steel, steel)))
    assert [each.cycles for each in found.members] == pytest.approx([3e6, 3e6 * 20 / 41])
    assert found.v_t == pytest.approx(math.pi * 0.04 * 1000 / 60)
    assert (found.K_v, found.K_H, found.notes) == (1, 1, ())
    found = rate_agma(meshed, 4e4, Service(speed=1000, strengths=(steel, Strength(1500))))
    assert (found.gear.cycles, found.gear.Z_N, found.gear.S_F) == (None, 1, None)
    assert len(found.notes) == 1


def test_the_default_service_has_a_plain_pinion_at_mid_span():
    found = rate_agma(pair(), 4e4, Service(gearing="open"))
    assert (found.K_Hmc, found.K_Hpm, found.K_He) == (1, 1, 1)


def with_overlap(meshed, overlap):
    width = overlap * math.pi * meshed.pinion.module / abs(math.sin(meshed.pinion.helix_angle))
    pinion, gear = (replace(each, face_width=width) for each in meshed.members)
    return replace(meshed, pinion=pinion, gear=gear)


@pytest.mark.parametrize("overlap", [1.1, 1.45, 1.9, 2.3])
def test_minimum_contact_length_against_counted_lines(overlap):
    meshed = with_overlap(pair(pair__helix_angle=20), overlap)
    path = meshed.transverse_contact_ratio
    least = min(
        sum(max(min(k + at / 500 + overlap, path) - max(k + at / 500, 0), 0) for k in range(-4, 3))
        for at in range(500)
    )
    expected = least * meshed.pinion.base_pitch / math.sin(meshed.pinion.base_helix_angle)
    assert minimum_contact_length(meshed) == pytest.approx(expected, rel=1e-3)
    assert pitting_factor(meshed)["m_N"] == pytest.approx(meshed.common_width / expected, rel=1e-3)


def test_low_overlap_interpolates_the_pitting_factor_linearly():
    meshed = pair(pair__helix_angle=20)
    none, half, full, above = (
        pitting_factor(with_overlap(meshed, overlap))["Z_I"]
        for overlap in (1e-6, 0.5, 1 - 1e-6, 1 + 1e-6)
    )
    assert [half, full] == pytest.approx([(none + above) / 2, above], rel=1e-4)


def test_low_overlap_is_capped_by_the_rating_at_full_overlap():
    shares = []
    for helix in 5, 15, 30:
        meshed = pair(pair__helix_angle=helix)
        low, high, full = (
            rate_agma(with_overlap(meshed, overlap), 4e4, Service()).members
            for overlap in (0.01, 0.999, 1.00001)
        )
        assert (low[0].C_h, low[0].K_psi) == (1, 1)
        shares += [high[index].Y_J / full[index].Y_J for index in (0, 1)]
    assert max(shares) == pytest.approx(1, rel=1e-4)


def test_short_teeth_are_rated_only_with_full_overlap():
    meshed = pair(pair__helix_angle=30, pinion__tip_diameter=48.2, gear__tip_diameter=96.8)
    assert pitting_factor(with_overlap(meshed, 1.1))["Z_I"] > 0
    with pytest.raises(OutOfRange, match=r"^the transverse contact ratio 0\.\d\d is below 1"):
        pitting_factor(with_overlap(meshed, 0.9))


def test_the_path_is_doubted_only_where_undercut_shortens_it():
    assert path_notes(pair()) == []
    (note,) = path_notes(pair(pinion__teeth=16, pinion__tool={"addendum_factor": 1.5}))
    assert note.startswith("AGMA 908 counts")


@pytest.mark.parametrize(
    ("degrees", "H", "L", "M"), [(14.5, 0.22, 0.2, 0.4), (20, 0.18, 0.15, 0.45)]
)
def test_stress_correction_is_dolan_and_broghamers(degrees, H, L, M):
    meshed = pair(pair__pressure_angle=degrees, pinion__teeth=26, gear__teeth=26)
    found = rate_agma(meshed, 4e4, Service()).gear
    expected = H + (found.s_F / found.rho_F) ** L * (found.s_F / found.h_F) ** M
    assert found.K_f == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    "tool",
    [
        {"tip_radius_factor": 0.1},
        {"teeth": 15, "profile_shift": 0.2, "tip_radius_factor": 0.1},
    ],
    ids=["rack", "shaper"],
)
def test_the_least_fillet_radius_is_that_of_the_generated_root(tool):
    meshed = pair(gear__tool=tool, gear__profile_shift=-0.2, pinion__profile_shift=0.2)
    fillet = meshed.gear.fillets(0.0)[LEFT]
    fillet = fillet[fillet[:, 0] > meshed.gear.root_radius + 1e-4][:21:10]
    a, b, c = (radius * complex(math.cos(angle), math.sin(angle)) for radius, angle in fillet)
    circle = abs(a - c) * abs((c - b) / (a - b)) / (2 * abs(((c - b) / (a - b)).imag))
    assert rate_agma(meshed, 4e4, Service()).gear.rho_F == pytest.approx(circle, rel=0.01)


@pytest.mark.parametrize(
    "tool", [{}, {"teeth": 15, "profile_shift": 0.2, "tip_radius_factor": 0.1}]
)
def test_a_helical_tooth_has_the_lewis_section_of_its_virtual_spur_gear(tool):
    """With cos³ψ = 3/4, 30 teeth stand for 40 and a cutter's 15 for 20."""
    helix = math.degrees(math.acos(0.75 ** (1 / 3)))
    meshed = pair(pair__helix_angle=helix, gear__teeth=30, gear__tool=tool)
    found = rate_agma(with_overlap(meshed, 2), 4e4, Service()).gear
    virtual = pair(gear__teeth=40, gear__tool=tool | {"teeth": 20} if tool else {}).gear
    tip = math.acos(virtual.base_radius / 42) - float(virtual.half_angle(LEFT, 42.0, 0.0))
    assert found.load_angle == pytest.approx(math.degrees(tip))
    x, y = to_plane(virtual.fillets(0.0)[LEFT]).T
    lever = virtual.base_radius / math.cos(tip) - x
    index = (lever / y**2).argmax()
    assert [found.s_F, found.h_F] == pytest.approx([2 * y[index], lever[index]], rel=2e-3)
    assert found.K_psi == pytest.approx(0.75 ** (2 / 3))


def test_the_pinion_proportion_factor_changes_its_formula_at_25_and_432_mm():
    """By hand, for a square pinion. The three formulas do not quite join."""
    by_hand = {25: 0.075, 25.5: 0.075046, 432: 0.275044, 432.5: 0.27555677, 1000: 0.4511}
    found = [load_distribution(b, b, "open", False, 0, False)["K_Hpf"] for b in by_hand]
    assert found == pytest.approx(list(by_hand.values()))


def test_life_curves_take_their_band_just_beyond_the_knee():
    for factor, knee in (pitting_life_factor, 1e7), (bending_life_factor, 3e6):
        assert factor(knee, "nitrided", True) == factor(knee, "nitrided", False)
        assert factor(knee + 0.5, "nitrided", True) == factor(knee + 0.5, "400 HB", True)
        assert factor(knee, "nitrided", True) != factor(knee, "400 HB", True)


def test_a_pair_without_full_overlap_needs_a_contact_ratio_from_1_to_2():
    def reason(nominal, lost=0.0, overlap=1.0):
        ratios = {"tip_contact_ratio": nominal, "transverse_contact_ratio": nominal - lost}
        try:
            _require_contact_ratio(SimpleNamespace(**ratios, overlap_ratio=overlap))
        except OutOfRange as error:
            return str(error)
        return ""

    assert reason(1) == reason(2) == reason(2.1, overlap=1.01) == ""
    assert (reason(0.99)[-7:], reason(2.01, 0.0004)[-7:]) == ("below 1", "above 2")
    assert reason(2.01, 0.0006).endswith("leaves 2.009")


def test_load_cycles_count_each_mesh_and_a_rack_as_its_pinion():
    strengths = Strength(meshes=3), Strength(bending=400, idler=True, given={"Y_N": 0.9})
    service = Service(speed=1000, life=50, strengths=strengths)
    found = rate_agma(pair(gear__rack=True, gear__teeth=None), 4e4, service)
    assert [each.cycles for each in found.members] == pytest.approx([9e6, 3e6])
    assert (found.gear.allowable_bending_stress, found.rho_2) == (pytest.approx(252), None)


@pytest.mark.parametrize(
    "keys", [{}, {"crowned": True}, {"given": {"K_v": 1.3}}, {"accuracy": None}]
)
def test_stresses_at_other_loads_are_those_of_a_rating_at_each(keys):
    """The crowning of each half earns all, a part and none of its credit under these torques."""
    double = {"pair__helix_angle": 25, "pair__double_helical_gap": 6}
    double |= {"pinion__face_width": 38, "gear__face_width": 38}
    meshed = pair(**double, pinion__modifications__lead_crowning=0.006)
    service = Service(**{"speed": 900, "accuracy": 8, "gearing": "precision"} | keys)
    life, torques, speeds = AgmaLife(meshed, 8e4, service), [1.5e4, 9e5], [300, 4000]
    alone = [
        AgmaLife(meshed, torque, replace(service, speed=speed)).rating
        for torque, speed in zip(torques, speeds, strict=True)
    ]
    assert "crowned" in keys or life.rating.K_Hmc == 0.8 < alone[0].K_Hmc < alone[1].K_Hmc == 1
    for is_flank, name in (True, "contact_stress"), (False, "bending_stress"):
        assert life.stress(1, is_flank, np.array(torques), np.array(speeds)) == pytest.approx(
            [getattr(each.gear, name) for each in alone]
        )


def test_the_s_n_curves_are_the_allowable_stresses_of_a_rating_for_each_life():
    meshed, given = pair(), Strength(1500, 400, given={"Z_N": 0.9, "Y_N": 1.1})

    def life(cycles):
        strengths = Strength(1300, 350, "250 HB", cycles=cycles), given
        return AgmaLife(meshed, 4e4, Service(critical=True, reliability=0.999, strengths=strengths))

    flank, root = (life(2e5).curve(0, is_flank) for is_flank in (True, False))
    for cycles in 10, 5e3, 3e4, 3e6, 1e12:
        rated = life(cycles).rating.pinion
        assert flank.stress(cycles) == pytest.approx(rated.allowable_contact_stress, rel=1e-9)
        tolerance = 1e-3 if cycles > 3e6 else 1e-9  # the standard's lines do not quite join
        assert root.stress(cycles) == pytest.approx(rated.allowable_bending_stress, rel=tolerance)
    fixed = [life(2e5).curve(1, is_flank).stress(1e9) for is_flank in (True, False)]
    assert fixed == pytest.approx([1350 / 1.25, 440 / 1.25])
    assert AgmaLife(meshed, 4e4, Service()).curve(0, True) is None


@pytest.mark.parametrize("overlap", [0.4, 1.6])
def test_the_rating_curvature_is_the_one_in_the_pitting_factor(overlap):
    """Z_I = cos α_w ρ / (d m_N), and below full overlap it passes linearly to that at the mean."""
    meshed = pair(pair__helix_angle=20, pinion__profile_shift=0.3, gear__profile_shift=-0.1)
    ends = [pitting_factor(with_overlap(meshed, each)) for each in (1e-6, 1.5)]
    single, mean = (1 / (1 / each["rho_1"] + 1 / each["rho_2"]) for each in ends)
    expected = np.interp(overlap, [0, 1], [single, mean])
    assert 1 / rating_curvature(with_overlap(meshed, overlap)) == pytest.approx(expected)


def test_the_dynamic_factor_is_doubted_beyond_its_curve_and_is_1_at_rest():
    meshed, steel = pair(), Strength(1500, 400)
    fastest = dynamic_factor(9, 1.0)[1] * 60 / (math.pi * 0.04)
    found = [
        rate_agma(meshed, 4e4, Service(speed, accuracy=9, strengths=(steel, steel)))
        for speed in (None, 0.999 * fastest, 1.001 * fastest)
    ]
    assert ([len(each.notes) for each in found], found[0].K_v) == ([0, 0, 1], 1)
