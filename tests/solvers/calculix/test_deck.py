"""The decks, read back by a small parser of the keyword format, and the archive beside them."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.calculix import CalculiX, abaqus_text, exported_decks, files_of
from gearfea.solvers.calculix._archive import load_archive, save_archive
from gearfea.solvers.calculix._deck import deck_text
from gearfea.surfaces import InputError
from gears import TINY, setup
from positions import GEAR_BASE

# A C3D8's faces S1 to S6, by the CalculiX manual's node numbers.
FACES = [[1, 2, 3, 4], [5, 8, 7, 6], [1, 5, 6, 2], [2, 6, 7, 3], [3, 7, 8, 4], [4, 8, 5, 1]]


def cards(text):
    """Each keyword line with its rows of entries. A repeated keyword line gathers them."""
    found, rows = {}, []
    for line in text.splitlines():
        if not line.startswith("*"):
            rows.append(line.split(", "))
        elif not line.startswith("**"):
            rows = found.setdefault(line[1:], [])
    return found


def table(rows):
    return np.array(rows, float)


@pytest.fixture(scope="module")
def problem():
    keys = {
        "gear__material": {"youngs_modulus": 110000, "poisson_ratio": 0.34},
        "pair__axial_offset": 1,
        "load__flank": "right",
    }
    return setup(analysis__mesh=TINY, analysis__positions=[2.0, 9.0], **keys).problem


@pytest.fixture(scope="module")
def model(problem):
    return CalculiX(penalty=4e6, elements="C3D8").model(problem, 1)


@pytest.fixture(scope="module")
def deck(model):
    return cards(deck_text(model))


def test_nodes_and_elements_are_numbered_through_from_one(deck, model):
    nodes = table(
        [
            row
            for name in ("PINION_NODES", "GEAR_NODES", "HUB")
            for row in deck[f"NODE, NSET={name}"]
        ]
    )
    cells = [
        table(deck[f"ELEMENT, TYPE=C3D8, ELSET={name}"]).astype(int) for name in ("PINION", "GEAR")
    ]
    assert np.array_equal(nodes[:, 0], np.arange(len(nodes)) + 1)
    assert np.array_equal(np.vstack(cells)[:, 0], np.arange(sum(map(len, cells))) + 1)
    assert nodes[-2:, 1:] == approx(np.array([[61, 0, 1]] * 2))
    for own, body in zip(cells, model.mesh.bodies, strict=True):
        np.testing.assert_allclose(nodes[own[:, 1:] - 1, 1:], body.points[body.cells], atol=1e-10)
        held = [int(entry) for row in deck[f"NSET, NSET={body.name.upper()}_HELD"] for entry in row]
        np.testing.assert_allclose(
            nodes[np.array(held) - 1, 1:], body.points[body.held], atol=1e-10
        )


def test_each_contact_pair_is_two_loaded_flanks(deck, model):
    pairs = deck["CONTACT PAIR, INTERACTION=FLANKS, TYPE=MORTAR"]
    assert model.mesh.teeth == (-1, 0)
    for tooth, names in zip(model.mesh.teeth, pairs, strict=True):
        for name, body, first in zip(
            names, model.mesh.bodies, (1, len(model.mesh.pinion.points) + 1), strict=True
        ):
            cells = {row[0]: row for row in deck[f"ELEMENT, TYPE=C3D8, ELSET={body.name.upper()}"]}
            faces = deck[f"SURFACE, NAME={name}, TYPE=ELEMENT"]
            nodes = {
                int(cells[cell][corner])
                for cell, face in faces
                for corner in FACES[int(face[1]) - 1]
            }
            assert nodes == set(body.flanks[tooth, -1].ravel() + first)


def test_materials_supports_and_torque(deck):
    (center, *_), (turn, *_) = deck["NODE, NSET=HUB"]
    assert deck["HEADING"] == [["Gear pair 20/41 at 9 degrees"]]
    assert table(deck["ELASTIC"]).tolist() == [[206000, 0.3], [110000, 0.34]]
    assert f"RIGID BODY, NSET=GEAR_HELD, REF NODE={center}, ROT NODE={turn}" in deck
    assert deck["BOUNDARY"] == [["PINION_HELD", "1", "3"], [center, "1", "3"], [turn, "1", "2"]]
    # The pinion's right flank faces -y, so the gear at +x presses on it by turning clockwise.
    assert table(deck["CLOAD"])[0] == approx([int(turn), 3, -82e3])
    penalty, tension = table(deck["SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR"])[0]
    assert penalty == 4e6 and 1e-5 < tension < 1e-3
    assert "FRICTION" not in deck


@pytest.mark.parametrize(
    ("contact", "ours", "theirs"),
    [("node", "NODE TO SURFACE", "NODE TO SURFACE"), ("surface", "SURFACE TO SURFACE", "SURFACE TO SURFACE"), ("mortar", "MORTAR", "SURFACE TO SURFACE")],
)  # fmt: skip
def test_contact_types_and_friction(model, contact, ours, theirs):
    changed = replace(model, contact=contact, friction=0.08)
    deck = cards(deck_text(changed))
    assert len(deck[f"CONTACT PAIR, INTERACTION=FLANKS, TYPE={ours}"]) == 2
    assert table(deck["FRICTION"]).tolist() == [[0.08, 4e4]]
    assert len(cards(abaqus_text(changed))[f"CONTACT PAIR, INTERACTION=FLANKS, TYPE={theirs}"]) == 2


def test_abaqus_has_one_hub_node_and_the_same_load(model, deck):
    text = abaqus_text(model)
    theirs = cards(text)
    assert theirs["NODE, NSET=HUB"] == deck["NODE, NSET=HUB"][:1]
    assert table(theirs["CLOAD"])[0] == approx([int(deck["NODE, NSET=HUB"][0][0]), 6, -82e3])
    assert float(re.search(r"plus (\S+) times UR3", text)[1]) == approx(-GEAR_BASE)
    for each in text, deck_text(model):
        assert float(re.search(r"start (\S+) micrometres", each)[1]) == approx(
            1e3 * model.mesh.loaded_te, abs=1e-4
        )


def test_an_exported_deck_is_found_again_with_its_mesh(problem, model, tmp_path):
    solver = CalculiX(penalty=4e6, elements="C3D8")
    path = solver.deck(tmp_path / "ccx", 1)
    solver.write_deck(problem, 1, path)
    assert path == tmp_path / "ccx/position-001/job.inp"
    assert list(exported_decks(tmp_path, lambda _: False)) == [
        (path, json.loads(json.dumps(problem.origin)), 1, 2, 4)
    ]
    assert list(exported_decks(tmp_path, lambda folder: folder.parts[0] == "ccx")) == []
    assert [each.name for each in files_of(path)] == ["job.inp", "job.gearfea.npz"]
    assert not solver.is_solved(path)
    mesh, notes = load_archive(path)
    assert (mesh.angle, mesh.loaded_te, mesh.teeth, notes["penalty"]) == (
        model.mesh.angle,
        model.mesh.loaded_te,
        (-1, 0),
        4e6,
    )
    for read, written in zip(mesh.bodies, model.mesh.bodies, strict=True):
        np.testing.assert_equal(vars(read), vars(written))


def test_a_newer_or_damaged_archive_is_refused(model, tmp_path):
    path = tmp_path / "job.gearfea.npz"
    save_archive(tmp_path / "job.inp", model.mesh, {})
    with np.load(path) as arrays:
        header = json.loads(str(arrays["header"]))
    assert header["format"] == 4
    for version, words in (5, r"^\S+ was written by a newer gearfea"), (1, "is damaged"):
        np.savez(path, header=json.dumps(header | {"format": version}))
        with pytest.raises(InputError, match=words):
            load_archive(tmp_path / "job.inp")
