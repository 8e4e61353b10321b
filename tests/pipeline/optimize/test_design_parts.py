"""Design files, scores and fillets, without a search."""

import re

import numpy as np
import pytest
from designs import CROWNING, PAIR, RELIEF, RIPPLE, design
from pytest import approx

from gearfea.pipeline import InputError, load_case, optimize, rate, run
from gearfea.pipeline._case._load import bundled
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._optimize._cases import Cases
from gearfea.pipeline._optimize._design import Goal
from gearfea.pipeline._optimize._evaluate import Evaluator, Job
from gearfea.pipeline._optimize._load import load_design
from gearfea.pipeline._optimize._outputs import case_text
from gearfea.pipeline._optimize._scores import Scores
from gearfea.surfaces import free_fillet, longer_tip_depth, to_plane
from gears import ordinary_cases, pair


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"minimise": [RIPPLE]}, "minimise is not a known key. Did you mean minimize?"),
        ({"case": None}, "case is missing"),
        ({"minimize": "ripple"}, f"Did you mean {RIPPLE}?"),
        ({"limits": {"max_presure": 1}}, "Did you mean max_pressure"),
        ({"limits": {"max_pressure": [1, 2]}}, "limits.max_pressure = [1, 2] is not valid"),
        ({"limits": {"max_pressure": {"min": 2, "max": 1}}}, "Swap the two"),
        ({"vary": {"pinion.tip_relief": [0, 1]}}, "Did you mean pinion.modifications.tip_relief"),
        (
            {"vary": {CROWNING: [0.02, 0.01]}},
            "[0.02, 0.01] does not rise from lowest to highest. Swap",
        ),
        ({"vary": {CROWNING: [0.01, 0.01]}}, "give that one value under [set]"),
        ({"vary": {CROWNING: 0.01}}, "Give [lowest, highest]"),
        ({"vary": {CROWNING: [0, float("nan")]}}, "nan is not valid"),
        ({"vary": {"load.flank": [0, 1]}}, "load.flank is not a number"),
        ({"vary": {"load.torque": [1, 2]}}, "List it as torques"),
        ({"vary": {f"{CROWNING}, pair.skew": [0, 1]}}, "different units"),
        ({"vary": {RELIEF: [0, 1], "gear.modifications.tip_relief": [0, 1]}}, "given twice"),
        ({"torques": [0, 40]}, "torques = [0.0, 40.0] has a torque that is zero"),
        ({"tolerances": {"pair.skew": 0.01}}, "tolerances.pair.skew = 0.01 is not valid"),
        ({"tolerances": {"pair.skew": {"min": 1, "max": 0}}}, "Give min and a larger max"),
        ({"tolerances": {"pair.center_distance": {"sigma": 0.01}}}, "the case does not give"),
        ({"tolerances": {"gear.teeth": {"sigma": 1}}}, "is a count"),
        ({"percentile": 0.95}, "percentile = 0.95 is not valid"),
        ({"fillet": {}, "set": {"pair.pressure_angle": [25, 18]}}, 'Use form = "tool"'),
    ],
)
def test_a_bad_design_file_names_its_fault_and_writes_nothing(keys, words, tmp_path):
    with pytest.raises(InputError, match=re.escape(words)):
        optimize(design(**keys), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", [*bundled("design"), "double-helical", "rack", "overhung-pinion"])
def test_bundled_designs_and_cases_have_valid_designs_amid_their_bounds(name):
    made = load_design(name, {})
    cases = Cases(made)
    middle = tuple(each.low + 0.6 * (each.high - each.low) for each in made.variables)
    assert set_up(cases.case(cases.keys(middle))).runs


def test_units_joined_keys_and_a_spectrums_torques():
    bins = [{"torque": each, "speed": 900, "hours": 1} for each in [-20, *range(10, 110)]]
    vary = {"Pinion": {"modifications": {"lead_crowning": ["2 µm", "0.5 thou"]}}, RELIEF: [0, 1]}
    made = load_design(design(vary=vary), {"load.spectrum": bins})
    assert made.variables[0][:3] == ((CROWNING,), approx(0.002), approx(0.0127))
    assert len(made.values((0.003, 0.01))) == 3
    assert made.torques == (-20, 21, 46, 72, 97, 109)


def test_the_samples_follow_their_laws_and_cannot_make_an_amount_negative():
    laws = {"pair.skew": {"mean": 1, "sigma": 2}, CROWNING: {"min": -0.004, "max": 0}}
    made = load_design(design(tolerances=laws, samples=200), {})
    skew, crowning = np.transpose(made.samples)
    assert (skew.mean(), skew.std(), crowning.mean()) == approx((1, 2, -0.002), rel=0.005)
    assert abs(np.corrcoef(skew, crowning)[0, 1]) < 0.05
    assert Cases(made).case({}, (0.01, -0.003)).pinion.modifications.lead_crowning == 0
    quantities = np.zeros((200, 2, len(made.columns)))
    quantities[:, 1, 0] = skew
    assert Scores(made).judged(quantities, Goal(RIPPLE)) == approx(1 + 2 * 1.645, rel=0.002)


def test_a_negative_torque_loads_the_other_flanks_in_both_models():
    one_sided = {"pinion.modifications.flanks": "left", "gear.modifications.flanks": "left"}
    evaluator = Evaluator(load_design(design(set=one_sided, torques=[-40, 40]), {}))
    quick, exact, plain = (
        np.array(evaluator.answer(Job(point, ((),), torques, model)).quantities, float)[0, :, 0]
        for point, torques, model in (
            ((0.012,), (-40, 40), "goals"),
            ((0.012,), (-40,), "exact"),
            (None, (40,), "goals"),
        )
    )
    assert quick[0] == approx(plain[0], rel=1e-3) and quick[0] == approx(exact[0], rel=0.05)
    assert quick[1] < 0.8 * quick[0]


def test_a_written_case_is_the_case(tmp_path):
    shaft = {"sections": [[-8, 60, 18]], "bearings": [{"z": 18, "axial": True}, {"z": 55}]}
    keys = {"title": 'a "b"\nµ', "pinion.shaft": shaft | {"torque_at": 60}}
    case = load_case(PAIR, keys | {"load.power": 3.0, "load.speed": 900.0})
    (tmp_path / "a.toml").write_text(case_text(case, "A remark"), "utf-8")
    assert load_case(tmp_path / "a.toml") == case


@pytest.mark.parametrize("data", list(ordinary_cases(1818, 8)))
def test_a_free_fillet_joins_root_and_flank_smoothly(data):
    meshed = pair(data)
    for gear in meshed.members:
        points = free_fillet(meshed, gear, 0.05 * gear.module, 0.9, 0.6, 0.7)
        try:
            made = pair(data, **{f"{gear.name}__fillet_points": points.tolist()})
        except InputError as error:
            assert "interference" in str(error)
            continue
        own = made.member(gear.name)
        fillet = own.fillets(0.0)[made.side]
        radii = fillet[-1, 0] + gear.sign * gear.module * np.array([1e-5, 2e-5])
        flank = np.column_stack([radii, own.half_angle(made.side, radii, 0.0)])
        steps = np.diff(to_plane(np.vstack([fillet, flank])) @ [1, 1j])
        # A given fillet is joined where it is within 0.001 modules of the flank.
        assert np.abs(np.angle(steps[1:] / steps[:-1])).max() < np.radians(4)
        assert own.root_radius == approx(gear.root_radius, abs=1e-3 * gear.module)


def test_a_fillet_that_bulges_into_the_tips_path_is_found_below_the_contact():
    meshed = pair(PAIR)
    slender, full = (
        free_fillet(meshed, meshed.pinion, 0.0, 0.99, *each) for each in ((0.8, 0.8), (0.02, 0.02))
    )
    slim = pair(PAIR, pinion__fillet_points=slender.tolist())
    assert longer_tip_depth(slim, slim.pinion, 0.0) == 0 < longer_tip_depth(slim, slim.pinion, 0.5)
    with pytest.raises(InputError, match="tip-to-fillet interference"):
        rate(load_case(PAIR, {"pinion.fillet_points": full}))


def test_a_fuller_tool_tip_lowers_the_root_stress():
    made = load_design(design(vary=None, minimize=None, fillet={"form": "tool"}), {})
    cases, stresses = Cases(made), []
    assert made.aims == (Goal("pinion_root_tension"),)
    for roundness in 0.4, 0.9:
        case = cases.case(cases.keys((roundness, 1.3)) | {"analysis.positions": 1})
        stresses.append(run(case)["solutions"]["influence"]["cycle"]["pinion"]["root_tension"])
    assert stresses[1] < 0.9 * stresses[0]


def test_clean_edges_are_judged_whatever_the_aim_needs():
    made = load_design(design(minimize=["iso_sigma_H0"], clean_edges=True), {})
    quantities = np.array(Evaluator(made).answer(Job((0.0,), ((),), (40,))).quantities, float)
    (limit,) = (each for each in made.limits if each.column == "edge_contact")
    assert Scores(made).excess(quantities, limit) > 0
