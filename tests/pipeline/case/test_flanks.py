"""Each flank's own modifications: it is as if the plain table held them, whatever the other has."""

import json
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError, export, load_case, rate, run
from gearfea.pipeline._case._schema import FlankTable, ModificationsTable
from gearfea.pipeline._case._spectrum import at_torque
from gearfea.pipeline._jobs._correction import with_correction_keys
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._optimize._cases import Cases
from gearfea.pipeline._optimize._load import load_design
from gearfea.pipeline._optimize._outputs import case_text
from gearfea.post import mismatch_of
from gearfea.surfaces import LEFT, RIGHT
from gears import RING, TINY, case, pair, setup

FAULTS = Path(__file__).parents[2] / "fixtures/faults/verdict"
SIDE = {"left": LEFT, "right": RIGHT}
GRID = [[d, z, 2e-4 * (d - 40) + 1e-4 * z] for d in (39.0, 40, 42, 44) for z in (-8.0, 0, 8)]
OWN = {
    "tip_relief": 0.012,
    "tip_relief_length": 2.5,
    "end_relief": 0.004,
    "end_relief_at": "+z",
    "lead_slope": -0.003,
    "twist": 0.002,
    "profile_crowning": 0.0,
    "deviations": GRID,
}
SHARED = {"lead_crowning": 0.003, "tip_relief": 0.02, "profile_crowning": 0.006}
OTHER = {
    "tip_relief": 0.05,
    "tip_relief_shape": "parabolic",
    "lead_slope": 0.02,
    "root_relief": 0.01,
}
LIFE = {
    "pinion__accuracy": 5,
    "gear__accuracy": 5,
    "pinion__material": {"group": "Eh", "sigma_Hlim": 1500, "sigma_Flim": 460},
    "gear__material": {"group": "Eh", "sigma_Hlim": 1500, "sigma_Flim": 460},
    "load__speed": 3000,
    "load__life": 1000,
    "lubricant": {"viscosity_40": 150, "temperature": 70, "fzg_stage": 12},
}
KINDS = {
    "helical": {"pair__helix_angle": 15},
    "asymmetric": {"pair__pressure_angle": [24, 18], "pinion__tool": {"tip_radius_factor": 0.2}},
    "double": {
        "pair__helix_angle": 25,
        "pair__normal_module": 1.82,
        "pair__double_helical_gap": 4,
        "pinion__face_width": 36,
        "gear__face_width": 36,
    },
    "ring": RING | {"pinion__profile_shift": 0.0},
    "rounded": {"pinion__tip_rounding": 0.2},
}


def both_ways(flank, **keys):
    """A case whose loaded flank has its own table, and one with the same in the plain table."""
    other = "left" if flank == "right" else "right"
    keys |= {"load__flank": flank, "pair__backlash": 0.1}
    own = case(
        **keys,
        pinion__modifications=SHARED | {flank: OWN, other: OTHER},
        gear__modifications={flank: {"tip_relief": 0.01}, other: OTHER},
    )
    return own, case(
        **keys, pinion__modifications=SHARED | OWN, gear__modifications__tip_relief=0.01
    )


def numbers(value, path=""):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(each, f"{path}.{key}") if key != "seconds" else ()
    elif isinstance(value, int | float):
        yield path, value


def test_a_flank_takes_every_key_of_the_table():
    own = set(ModificationsTable.model_fields) - {"flanks", "left", "right"}
    assert set(FlankTable.model_fields) == own


@pytest.mark.parametrize("flank", SIDE)
@pytest.mark.parametrize("kind", KINDS)
def test_a_flank_with_its_own_table_is_cut_and_rated_as_with_the_plain_one(kind, flank):
    own, plain = both_ways(flank, **KINDS[kind], **LIFE)
    first, second = (set_up(each).pair.pinion.half for each in (own, plain))
    radius, z = np.linspace(19.6, first.tip_radius, 30)[:, None], np.linspace(-8, 8, 9)
    cut = [
        [g.half_angle(s, radius, z) for g in (first, second)] for s in (SIDE[flank], -SIDE[flank])
    ]
    assert cut[0][0] == approx(cut[0][1], abs=1e-12)
    assert np.abs(cut[1][0] - cut[1][1]).max() > 1e-3
    if flank == "right":
        found, wanted = (
            dict(numbers([each[key] for key in ("agma", "iso", "hertz")]))
            for each in (rate(own), rate(plain))
        )
        assert len(wanted) > 100 and found == approx(wanted, rel=1e-7, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "kind"), [("lines", "asymmetric"), ("lines", "rounded"), ("influence", "helical")]
)
def test_a_flank_with_its_own_table_solves_as_with_the_plain_one(solver, kind):
    keys = {"analysis__solver": solver, "analysis__mesh": "draft", "analysis__positions": [4.0]}
    found, wanted = (
        dict(numbers(run(each)["solutions"][solver]["cycle"]))
        for each in both_ways("right", **KINDS[kind], **keys)
    )
    assert len(wanted) > 10 and found == approx(wanted, rel=1e-6, abs=1e-9)


def test_an_exported_mesh_has_each_flanks_own_form(tmp_path):
    import meshio

    slopes = {"left": {"lead_slope": 0.016}, "right": {"lead_slope": -0.032}}
    made = case(pinion__modifications=slopes, analysis__mesh=TINY, pair__backlash=0.2)
    points = meshio.read(export(made, tmp_path / "pair.vtu", format="vtu")[0]).points
    # The reference tooth's tip corners, at either end of the face.
    tip = points[(np.abs(np.hypot(*points.T[:2]) - 22) < 1e-6) & (np.abs(points[:, 1]) < 3)]
    ends = [np.arctan2(*tip[np.abs(tip[:, 2] - z) < 1e-6].T[1::-1]) for z in (-8, 8)]
    base = 20 * np.cos(np.radians(20))
    assert base * (ends[0].max() - ends[1].max()) == approx(0.016, rel=1e-3)
    assert base * (ends[1].min() - ends[0].min()) == approx(-0.032, rel=1e-3)


def test_the_flanks_key_keeps_the_plain_table_off_the_other_flank_but_not_its_own():
    table = {"flanks": "left", "tip_relief": 0.02, "right": {"lead_crowning": 0.005}}
    found = pair(pinion__modifications=table).pinion.modifications
    assert (found.left.tip_relief.amount, found.left.lead_crowning) == (0.02, 0)
    assert (found.right.tip_relief.amount, found.right.lead_crowning) == (0, 0.005)


def test_a_case_reads_back_with_its_files_its_zeros_and_its_empty_grid(tmp_path):
    rows = "\n".join(",".join(map(str, row)) for row in GRID)
    (tmp_path / "right.csv").write_text(f"diameter,z,deviation\n{rows}\n")
    table = {
        "lead_slope": 0.01,
        "deviations": [[d, z, 0.001] for d, z, _ in GRID],
        "left": {"lead_slope": 0, "deviations": []},
        "Right": {"tip_relief": "12 um", "deviations": "right.csv"},
    }
    data = case().model_dump(exclude_unset=True)
    data["pinion"]["modifications"] = table
    (tmp_path / "case.json").write_text(json.dumps(data))
    given = load_case(tmp_path / "case.json")
    for each in given, rate(given)["case"], tomllib.loads(case_text(given, "")):
        found = set_up(load_case(each)).pair.pinion.modifications
        assert not found.apply_to(LEFT)
        assert (found.right.lead_slope, found.right.tip_relief.amount) == approx((0.01, 0.012))
        assert found.right.deviations.values.ravel() == approx([row[2] for row in GRID])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"right": {"lead_slope": 16}}, r"modifications\.right\.lead_slope = 16 mm is more"),
        ({"lead_slope": 16, "right": {"twist": 0}}, r"modifications\.lead_slope = 16 mm is more"),
        ({"right": {"tip_relief_length": 50}}, r"right\.tip_relief_length = 50 mm is too long"),
        ({"relief_blend": 3, "right": {"end_relief": 0.01, "end_relief_length": 1}}, "at most 2 "),
        ({"left": {"deviations": GRID[1:]}}, r"left\.deviations has 11 rows"),
        ({"left": {"flanks": "right"}}, r"left\.flanks is not a known key"),
    ],
)
def test_a_fault_names_the_table_that_it_is_in(table, message):
    with pytest.raises(InputError, match=message):
        setup(pinion__modifications=table)


def test_a_rack_takes_no_grid_on_either_flank():
    with pytest.raises(InputError, match=r"right\.deviations does not apply to a rack"):
        setup("rack", gear__modifications__right__deviations=GRID)


def test_the_correction_for_the_coast_flank_closes_its_gap_and_leaves_the_drive_flank():
    def mismatch(given, torque, both_loaded=True):
        made = set_up(at_torque(given, torque))
        return with_correction_keys(mismatch_of(made.problem), made.case, both_loaded)

    stage = load_case(FAULTS / "vehicle-stage.toml", {"gear.shaft.loads[0].at_torque": 300})
    coast, drive = mismatch(stage, -150), mismatch(stage, 300)
    assert (coast.correction.flank, drive.correction.flank) == ("right", "left")
    assert coast.correction.toml.startswith("[pinion.modifications.right]\n")
    assert coast.correction.lead_slope < 0 < drive.correction.lead_slope
    pasted = load_case(stage, coast.correction.keys)
    after = mismatch(pasted, -150, both_loaded=False)
    assert abs(coast.across_face) > 15 and abs(after.across_face) < 0.1
    assert after.correction.keys == approx(coast.correction.keys, abs=2e-5)  # its own table again
    assert mismatch(pasted, 300).gap == approx(drive.gap)


def test_a_first_design_gives_each_loaded_flank_its_own_slope():
    own = {"left": {"tip_relief": 0.01}}
    design = load_design({"case": case(pinion__modifications=own), "torques": [-20, 40]}, {})
    keys = [[key.removeprefix("pinion.modifications.") for key in v.keys] for v in design.variables]
    assert keys[0] == ["left.tip_relief", "tip_relief"]
    assert keys[-2:] == [["left.lead_slope"], ["right.lead_slope"]]


def test_a_tolerance_also_moves_a_flanks_own_value():
    made = case(pinion__modifications={"lead_slope": 0.001, "right": {"lead_slope": -0.004}})
    file = {"case": made, "tolerances": {"pinion.modifications.lead_slope": {"sigma": 0.001}}}
    moved = Cases(load_design(file, {})).case({}, (0.002,)).pinion.modifications
    assert (moved.lead_slope, moved.right.lead_slope) == approx((0.003, -0.002))
