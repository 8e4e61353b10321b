"""The influence solver against closed forms, invariants and CalculiX."""

import numpy as np
import pytest

from gearfea.pipeline import run
from gearfea.solvers.compliance import _body
from gears import SPUR, case, pair, random_setups, seeds
from tables import check, headline, positions


def solve(base=SPUR, **keys):
    return positions(run(case(base, **keys)), "influence")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("base", "keys"),
    [
        ("chen-tsay", {}),
        ("chen-tsay", {"load__torque": 5}),
        ("chen-tsay", {"load__torque": 0.01}),
        (
            "chen-tsay",
            {"load__torque": 20, "gear__tool": {"guide_radius": 100, "profile_radius": 100}},
        ),
        (
            SPUR,
            {
                "load__torque": 0.5,
                "pinion__modifications": {"lead_crowning": 0.29, "profile_crowning": 0.02},
            },
        ),
        (
            "ring",
            {
                "load__torque": 2,
                "pinion__modifications__lead_crowning": 0.1,
                "gear__material__youngs_modulus": 70000,
            },
        ),
    ],
)
def test_small_patches_are_hertzian(base, keys):
    result = run(case(base, analysis__positions=[0], **keys))
    (row,), hertz = positions(result, "influence"), result["hertz"]
    assert row["max_pressure"] == pytest.approx(hertz["max_pressure"], rel=0.01)
    patch = next(each["patch"] for each in row["pairs"] if each["tooth"] == 0)
    assert patch["half_width"] == pytest.approx(hertz["semi_minor"], rel=0.03)


def test_subsurface_stress_of_a_line_contact():
    """Handbook values for shear; Green's (2005) fit for von Mises stress."""
    (row,) = solve("fzg-c", analysis__positions=[0])
    below, peak, half = (
        row["pinion"]["subsurface"],
        row["max_pressure"],
        row["pairs"][0]["patch"]["half_width"],
    )
    assert [below["max_shear"] / peak, below["max_shear_depth"] / half] == pytest.approx(
        [0.30, 0.78], rel=0.03
    )
    assert peak / below["max_von_mises"] == pytest.approx(
        1.164 + 2.975 * 0.3 - 2.906 * 0.09, rel=0.015
    )
    assert below["max_von_mises_depth"] / half == pytest.approx(
        0.223 + 2.321 * 0.3 - 2.397 * 0.09, abs=0.03
    )


def test_scale_mirror_and_the_next_pitch_change_nothing():
    keys = {"pair__helix_angle": 22, "pair__skew": 0.02, "analysis__mesh": "draft"}
    (plain,) = solve(**keys, analysis__positions=[3])
    large = {
        "pair__normal_module": 20,
        "pinion__face_width": 160,
        "gear__face_width": 160,
        "load__torque": 40e3,
    }
    (changed,) = solve(
        **keys | large | {"pair__helix_angle": -22}, load__flank="right", analysis__positions=[21]
    )
    assert headline(changed) == pytest.approx(headline(plain), rel=2e-3)
    assert changed["transmission_error"] == pytest.approx(
        10 * plain["transmission_error"], rel=1e-3
    )
    assert changed["load_share"] == pytest.approx(plain["load_share"], abs=1e-3)


def test_it_does_not_matter_which_member_is_called_the_pinion():
    (plain,) = solve(pair__helix_angle=15, analysis__positions=[4.1])
    (swapped,) = solve(
        pair__helix_angle=-15,
        pinion__teeth=41,
        gear__teeth=20,
        load__on="gear",
        analysis__positions=[-2],
    )
    first, second = headline(plain), headline(swapped)
    assert [second[i] for i in (0, 3, 4, 1, 2)] == pytest.approx(first, rel=0.01)
    assert swapped["load_share"][::-1] == pytest.approx(plain["load_share"], abs=0.005)


def test_load_carries_contact_beyond_the_path():
    meshed = pair()
    beyond = np.degrees((meshed.path[1] - meshed.pitch_roll) / meshed.pinion.base_radius) + 0.7
    light, heavy = (
        solve(load__torque=torque, analysis__positions=[beyond])[0] for torque in (4, 100)
    )
    assert max(light["load_share"]) == 1
    assert 0.1 < heavy["load_share"][-1] < 0.4
    assert heavy["pairs"][-1]["max_pressure"] is None
    assert heavy["edge_pressure"] == heavy["pairs"][-1]["edge_pressure"]


@pytest.mark.parametrize(("shape", "warned"), [("linear", True), ("parabolic", False)])
def test_a_loaded_kink_is_warned_of_and_leaves_a_peak_that_hertz_checks(shape, warned):
    relief = {"tip_relief": 0.02, "tip_relief_shape": shape}
    keys = {"pinion__modifications": relief, "gear__modifications": relief}
    result = run(case(**keys, pair__helix_angle=12, analysis__positions=6))
    assert any("no finite peak: kink" in each for each in result["warnings"]) == warned
    assert not any("no Hertz value" in each for each in result["warnings"])
    assert check(result, "hertz_pressure")["passed"]


def test_long_relief_flattens_the_transmission_error_at_its_design_load():
    def ripple(**keys):
        rows = solve(analysis__positions=8, analysis__mesh="draft", **keys)
        return np.ptp([row["transmission_error"] for row in rows])

    single = solve()[0]["transmission_error"] / 1e3
    relief = {
        "tip_relief": single,
        "tip_relief_length": (pair().transverse_contact_ratio - 1) * pair().pinion.base_pitch,
    }
    assert ripple(pinion__modifications=relief, gear__modifications=relief) < 0.4 * ripple()


def test_a_lead_slope_undoes_a_skew():
    (plain,) = solve()
    slope = 16 * np.radians(0.05) * np.cos(np.radians(20))
    (corrected,) = solve(pair__skew=0.05, pinion__modifications__lead_slope=slope)
    assert headline(corrected) == pytest.approx(headline(plain), rel=2e-3)


def test_a_second_crest_beside_the_contact_takes_its_share():
    def grid(amplitude):
        return [
            [d, z, -amplitude * np.cos((d - 40) / 1.2 * 2 * np.pi)]
            for d in np.linspace(37.7, 44, 64)
            for z in (-8, 8)
        ]

    (row,) = solve(pinion__modifications__deviations=grid(0.008))
    patch = row["pairs"][0]["patch"]
    assert patch["pinion_diameter_min"] < 39.6
    assert patch["pinion_diameter_max"] > 40.4


def test_compliance_is_computed_once_for_each_body(monkeypatch):
    built, build = [], _body._build
    monkeypatch.setattr(_body._bodies, "kept", {})
    monkeypatch.setattr(
        _body, "_build", lambda gear, *rest: built.append(gear.name) or build(gear, *rest)
    )
    for keys in (
        {"analysis__positions": 3},
        {"load__torque": 9},
        {"pair__skew": 0.1},
        {"gear__modifications__lead_crowning": 0.01},
    ):
        solve(analysis__mesh="draft", **keys)
    assert sorted(built) == ["gear", "gear", "pinion", "pinion"]  # the coarser for the error bars
    solve(analysis__mesh="draft", gear__rim_thickness=5, gear__rim_support="rigid")
    assert built[4:] == ["gear", "gear"]


def test_friction_is_said_to_be_ignored():
    assert any(
        "frictionless" in each
        for each in run(case("chen-tsay", analysis__friction=0.1))["warnings"]
    )


@pytest.mark.parametrize("seed", seeds(1, 4))
def test_random_pairs_carry_their_torque_at_hertz_pressure(seed):
    verdicts = []
    for each in random_setups(100 + seed, 6):
        angles = [0.0, 0.4 * 360 / each.case.pinion.teeth]
        result = run(case(each.case, analysis__positions=angles, analysis__mesh="draft"))
        torques = [row["gear_torque"] for row in positions(result, "influence")]
        assert torques == pytest.approx([each.problem.gear_torque / 1e3] * 2, rel=0.005)
        verdicts.append(check(result, "hertz_pressure")["passed"])
        for row in positions(result, "influence"):
            # ISO 6336-1 gives about 20 N/(mm µm); the hub of a small pinion takes much of that.
            assert 2 < row["mesh_stiffness"] / each.pair.common_width < 45
            assert row["pinion"]["root_tension"] > 0 > row["pinion"]["root_compression"]
    # None is a pair to which Hertz does not apply.
    assert False not in verdicts and verdicts.count(True) >= 3


@pytest.mark.ccx
@pytest.mark.slow
def test_both_solvers_agree_at_the_critical_positions(tmp_path):
    keys = {
        "analysis__positions": 6,
        "analysis__mesh": "draft",
        "ccx__positions": "critical",
        "ccx__jobs": 1,
    }
    result = run(case("fzg-c", **keys), tmp_path, solver="both")
    fast, full = positions(result, "influence"), positions(result)
    assert len(full) < len(fast) == 6
    worst = max(fast, key=lambda row: row["pinion"]["root_tension"])
    assert worst["pinion_angle"] in [row["pinion_angle"] for row in full]
    for name in "pressure", "root_stress", "transmission_error":
        assert check(result, f"solvers_{name}")["passed"]
    assert [max(row["load_share"]) for row in full] == [1] * len(full)
    assert "Positions: CalculiX" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.ccx
def test_the_solvers_disagree_when_one_is_wrong():
    keys = {"analysis__mesh": "draft", "analysis__positions": [0], "ccx__penalty": 1e5}
    result = run(case("fzg-c", **keys), solver="both")
    assert check(result, "solvers_pressure")["passed"] is False
    assert check(result, "solvers_transmission_error")["passed"] is False


def test_a_huge_ring_and_a_huge_gear_load_their_tip_corners_alike():
    """Both tend to the same rack."""
    keys = {"pair__pressure_angle": 27, "gear__teeth": 3000, "analysis__positions": 8}
    keys |= {"gear__tool": {"type": "shaper", "teeth": 30, "tip_radius_factor": 0.1}}
    for gear, ring in zip(solve(**keys), solve(gear__internal=True, **keys), strict=True):
        assert ring["transmission_error"] == pytest.approx(gear["transmission_error"], rel=0.006)
        assert ring["edge_pressure"] == pytest.approx(gear["edge_pressure"], rel=0.015)


def test_a_helical_ring_with_a_high_pressure_angle_solves():
    keys = {"pair__pressure_angle": 29, "pair__helix_angle": 31, "analysis__positions": 4}
    result = run(case(pinion__teeth=38, gear__teeth=55, gear__internal=True, **keys))
    passed = {check["name"] for check in result["checks"] if check["passed"]}
    assert {"plate_transmission_error", "hertz_pressure"} <= passed


def test_hertz_is_not_taken_on_a_reliefs_kink():
    """Here the unloaded line of one pair lies on the kink, and its patch beside it."""
    found = list(random_setups(31, 27))[26].case
    keys = {"pinion__modifications": {"lead_crowning": 9.08326e-4, "tip_relief": 1.250855e-3}}
    keys |= {"gear__modifications__profile_crowning": 3.975877e-4, "pair__skew": -0.0223244}
    pairs = [each for row in solve(found, analysis__positions=4, **keys) for each in row["pairs"]]
    ratios = [
        each["hertz_pressure"] / each["max_pressure"] for each in pairs if each["hertz_pressure"]
    ]
    assert ratios
    assert ratios == pytest.approx([1] * len(ratios), abs=0.1)
