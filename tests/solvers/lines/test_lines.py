"""The lines solver, against the influence solver, Hertz and invariants."""

import numpy as np
import pytest
from pytest import approx

from ccx_answers import figures
from gearfea.pipeline import InputError, run, study
from gearfea.pipeline._case._spectrum import under_share
from gearfea.pipeline._model._quick import quick_case
from gearfea.pipeline._study._columns import cells
from gears import SPUR, case, ordinary_cases, pair
from kinds import RELIEVED, kind
from studies import table, written
from supports import model
from tables import check, positions

DRAFT = {"analysis__mesh": "draft"}
CASES = {
    **{name: kind(name, **RELIEVED) for name in ("double helical", "asymmetric", "rack", "pitch error")},
    "overhung": model("overhung", **RELIEVED),
    "offset web": model("offset web", **RELIEVED),
    **{f"ordinary {i}": case(data, analysis__positions=[1.0]) for i, data in enumerate(ordinary_cases(1801, 4))},
}  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("made", CASES.values(), ids=CASES)
def test_every_kind_of_pair_agrees_with_the_influence_solver(made):
    ours = run(made, solver="lines")
    (quick,), (full,) = positions(ours, "lines"), positions(run(made), "influence")
    assert figures(quick) == approx(figures(full), rel=0.04)
    assert max(quick["load_share"]) == approx(max(full["load_share"]), abs=0.01)
    assert [
        c["name"] for c in ours["checks"] if c["kind"] == "solution" and c["passed"] is False
    ] == []


def test_a_spur_pair_at_its_pitch_point_has_hertzs_pressure():
    meshed = pair("fzg-c")
    angle = np.degrees(
        (meshed.pitch_roll - meshed.ideal_roll(0.0, 0.0)) / meshed.pinion.base_radius
    )
    result = run(case("fzg-c", analysis__positions=[float(angle)]), solver="lines")
    assert positions(result, "lines")[0]["max_pressure"] == approx(1347.3, rel=0.015)


def test_a_short_ellipse_calls_for_the_influence_solver():
    crowned = case(SPUR, pinion__modifications__lead_crowning=0.2, load__torque=2.0, **DRAFT)
    found = check(run(crowned, solver="lines"), "line_contact")
    assert found["passed"] is False
    assert "too short" in found["note"] and "Use the influence solver" in found["note"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"analysis__tooth_pairs": 1}, "analysis.tooth_pairs = 1"),
        ({"analysis__friction": 0.05, "load__driver": "pinion"}, "analysis.friction"),
        ({"load__torque": 4e4}, "load.torque"),
    ],
)
def test_what_it_cannot_solve_is_refused_by_name(keys, words):
    with pytest.raises(InputError, match=words):
        run(case(SPUR, **DRAFT, **keys), solver="lines")


def test_variants_do_not_feel_each_other_and_a_mirror_changes_nothing():
    keys = DRAFT | {"analysis__positions": 8, "pinion__modifications__tip_relief": 0.01}
    first, mirrored = (case(SPUR, **keys, pair__skew=each) for each in (0.03, -0.03))
    prepared = quick_case(first)
    assert quick_case(mirrored) is prepared
    variants = [prepared.variant(first), prepared.variant(mirrored)]
    (alone,), together = (
        prepared.cycles.solve(variants[:1]),
        prepared.cycles.solve([prepared.variant(under_share(first, 3)), *variants]),
    )
    values = [
        [c.max_pressure, c.pinion.root_tension, c.transmission_error_mean]
        for c in (alone, *together)
    ]
    assert values[2] == approx(values[0], rel=1e-3)
    assert values[3] == approx(values[0], rel=2e-3)
    assert (np.divide(values[1], values[0]) > 1.3).all()


@pytest.mark.slow
def test_a_studys_brief_rows_are_those_of_whole_runs(tmp_path):
    fixed = {"analysis.solver": "lines", "analysis.positions": 12, "analysis.mesh": "draft"}
    sweep = {"pinion.modifications.lead_crowning": [0.012, 9.0, 0.002]}
    study(written(tmp_path, "misaligned-crowned", set=fixed, sweep=sweep), tmp_path / "out", jobs=1)
    first, invalid, last = table(tmp_path / "out")
    assert invalid["status"] == "failed" and "lead_crowning = 9" in invalid["reason"]
    for row in first, last:
        result = run(tmp_path / "out" / row["folder"] / "case.json")
        whole = cells(result, "run")
        given = [name for name in whole if row[name] and isinstance(whole[name], float)]
        assert {"max_pressure", "gear_root_tension", "loss_factor", "iso_sigma_H0"} < set(given)
        assert {n: float(row[n]) for n in given} == approx({n: whole[n] for n in given}, rel=5e-3)
        assert (row["check_edge_contact"] == "passed") == check(result, "edge_contact")["passed"]


def test_a_kink_at_a_patchs_very_rim_stays_out_of_the_regular_peak():
    """The influence solver finds 534 MPa over this ring's cycle, and 1180 as the kink's mean."""
    *_, data = ordinary_cases(11, 14)
    result = run(case(data, analysis__positions=[-3.3333]), solver="lines")
    assert 480 < positions(result, "lines")[0]["max_pressure"] < 545


def test_a_patch_that_straddles_a_kink_keeps_its_gap():
    """The influence solver gives an error of 19.96 µm there, and 0.394 of the load on that pair."""
    *_, data = ordinary_cases(2418, 10)
    (row,) = positions(run(case(data, analysis__positions=[5.2827]), solver="lines"), "lines")
    assert (row["transmission_error"], row["load_share"][0]) == approx((19.96, 0.394), rel=0.02)


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_a_webbed_gears_root_stress_is_the_same_one_pitch_on(member):
    keys = {f"{member}__rim_thickness": 2.5, f"{member}__web": {"thickness": 4, "hub_diameter": 40}}
    made = case(**keys | DRAFT, pinion__teeth=40, load__torque=80, analysis__positions=[0.0, 9.0])
    first, second = (each[member] for each in positions(run(made, solver="lines"), "lines"))
    for key in "root_tension", "root_compression":
        assert second[key] == approx(first[key], rel=1e-3)
