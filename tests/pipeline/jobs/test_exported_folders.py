"""Which decks of a folder `post` takes, and which solves a new export makes stale."""

import shutil

import pytest

from gearfea.pipeline import InputError, export
from gearfea.pipeline._jobs import _export, _post
from gearfea.solvers.calculix._exported import Exported
from gears import RING, SPUR, case

WEB = {"thickness": 4.0, "hub_diameter": 30.0}
SHAFT = {
    "sections": [[-60, 60, 24]],
    "bearings": [{"z": -40, "axial": True}, {"z": 40, "radial_stiffness": 5e5}],
    "torque_at": 55,
}
RIGID = [
    {"z": -40, "axial": True, "radial_stiffness": "rigid", "axial_stiffness": "rigid"},
    {"z": 40, "radial_stiffness": 5e5},
]


@pytest.fixture
def solved(tmp_path, monkeypatch):
    """A function that gives `solved_decks` of a folder whose archives say these things."""

    def decks(numbers, out_of, format=4, origins=(SPUR, SPUR, SPUR)):
        found = [
            Exported(tmp_path / f"{number}.inp", origin, number, out_of, format)
            for number, origin in zip(numbers, origins, strict=False)
        ]
        monkeypatch.setattr(_post.calculix, "exported_decks", lambda *_: found)
        return _post.solved_decks(tmp_path)

    for number in 0, 1:
        (tmp_path / f"{number}.frd").touch()
    return decks


def test_post_takes_all_the_solved_decks_of_one_export_in_order(solved):
    assert [each.name for each in solved([1, 0], 2)[1]] == ["0.inp", "1.inp"]
    for arguments, words in (
        (([], 0), "holds no"),
        (([0, 0], 2), "more than one export"),
        (([0, 1], 2, 4, [SPUR, SPUR | {"title": "other"}]), "more than one export"),
        (([0, 1], 3), "holds 2 of 3 decks"),
        (([0, 1, 2], 3), "2.frd is missing"),
    ):
        with pytest.raises(InputError, match=words):
            solved(*arguments)


@pytest.mark.parametrize(("format", "support"), [(3, "rigid"), (4, None)])
def test_archives_up_to_the_third_format_had_rigid_rims(solved, format, support):
    setup, _ = solved([0], 1, format, [case(gear__rim_thickness=9.0)])
    assert setup.given.gear.rim_support == support


@pytest.mark.parametrize(
    ("keys", "restated"),
    [
        ({}, {}),
        ({"gear__bore_diameter": 30}, {"rim_support": "rigid"}),
        ({"gear__rim_thickness": 5}, {"rim_support": "rigid"}),
        (RING | {"gear__outer_diameter": 170}, {"rim_support": "rigid"}),
        ({"gear__rim_thickness": 5, "gear__web": WEB}, {"bore_diameter": 30}),
        ({"gear__rim_thickness": 5, "gear__web": WEB, "gear__bore_diameter": 20}, {}),
    ],
)
def test_an_old_gear_without_a_shaft_was_held_at_its_seat(keys, restated):
    assert _post._rigid_supports(case(**keys)) == {f"gear.{k}": v for k, v in restated.items()}


@pytest.mark.parametrize(
    ("keys", "restated"),
    [
        ({}, {}),
        ({"gear__bore_diameter": 24, "gear__material__youngs_modulus": 9e4}, {"shaft.youngs_modulus": 9e4}),
        ({"gear__bore_diameter": 24, "gear__shaft__youngs_modulus": 9e4}, {}),
        ({"gear__rim_thickness": 5}, {"rim_thickness": None}),
        ({"gear__rim_thickness": 5, "gear__web": WEB}, {}),
        ({"gear__idler": True}, {"shaft.loads": [{"z": 55}]}),
        ({"gear__meshes": 2}, {"shaft.loads": [{"z": 55}]}),
        ({"gear__meshes": 2, "gear__shaft__loads": [{"z": 20}]}, {}),
    ],
)  # fmt: skip
def test_an_old_shaft_had_rigid_bearings_and_nothing_assumed(keys, restated):
    right = {f"gear.{k}": v for k, v in (restated | {"shaft.bearings": RIGID}).items()}
    assert _post._rigid_supports(case(gear__shaft=dict(SHAFT), **keys)) == right


@pytest.fixture
def exported(monkeypatch):
    """A function that exports stand-ins, each holding its angle, and returns their names."""

    def write(setup, format, index, file):
        file.parent.mkdir(exist_ok=True)
        file.write_text(str(setup.problem.angles[index]))

    def names(path, format, *positions):
        made = case(analysis__positions=list(positions))
        return [each.name for each in export(made, path, format=format)]

    monkeypatch.setattr(_export, "_write", write)
    return names


def test_files_are_numbered_only_if_there_are_several(tmp_path, exported):
    assert exported(tmp_path / "a.MSH", "msh", 1) == ["a.msh"]
    assert exported(tmp_path / "b.msh", "MSH", 1, 2) == ["b-000.msh", "b-001.msh"]
    assert exported(tmp_path / "c.stp", "step", 1, 2) == ["c.stp"]
    assert exported(tmp_path / "d", "abaqus", 1) == ["position-000.inp"]


def test_a_new_export_sets_aside_the_solves_of_decks_that_it_changes_or_drops(tmp_path, exported):
    for name in exported(tmp_path / "a.inp", "ccx", 1, 2, 3):
        shutil.copy(tmp_path / name, (tmp_path / name).with_suffix(".frd"))
    exported(tmp_path / "a.inp", "ccx", 1, 5)
    assert [each.name for each in tmp_path.glob("*.frd")] == ["a-000.frd"]
    assert len([*tmp_path.glob("*.frd.bak")]) == 2


def test_an_export_leaves_other_exports_and_other_solves_alone(tmp_path, exported):
    exported(tmp_path / "a.inp", "ccx", 1)
    (tmp_path / "a.frd").touch()
    for angle in 1, 2:
        exported(tmp_path / "b.inp", "ccx", angle)
        exported(tmp_path / "a.msh", "msh", angle)
    assert (tmp_path / "a.frd").exists() and not [*tmp_path.glob("*.bak")]


@pytest.mark.parametrize(("format", "has_web"), [("msh", True), ("step", False)])
def test_a_thin_rim_gets_its_assumed_web_except_in_a_solid(tmp_path, monkeypatch, format, has_web):
    def write(setup, format, index, file):
        file.write_text(str(bool(setup.pair.gear.web)))

    monkeypatch.setattr(_export, "_write", write)
    (file,) = export(case(gear__rim_thickness=3.0), tmp_path, format=format)
    assert file.read_text() == str(has_web)
