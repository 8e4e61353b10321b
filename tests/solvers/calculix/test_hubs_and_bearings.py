"""What holds and loads each member in a deck, and a shaft's state under a motion that is known."""

import re
from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers import Running
from gearfea.solvers.calculix import CalculiX, _abaqus, _deck, _results, _shafts
from gearfea.solvers.calculix._archive import load_archive, save_archive
from gearfea.solvers.calculix._cards import bodies, element_count
from gearfea.solvers.calculix._guess import starting_displacements
from gearfea.solvers.calculix._model import ContactModel
from gearfea.solvers.calculix._output import Output
from gears import RING, TINY, pair, setup
from supports import shaft

DOUBLE = {
    "pair": {"normal_module": 2.0, "helix_angle": 20.0, "double_helical_gap": 3.0, "floating": "none"},
    "pinion": {"teeth": 17, "face_width": 13.0},
    "gear": {"teeth": 19, "face_width": 13.0},
    "load": {"torque": 15.0},
    "analysis": {"mesh": TINY | {"across_contact": 4, "along_contact": 2}, "neighbor_teeth": 0, "tooth_pairs": 1},
}  # fmt: skip
SPRING = {"z": 30, "radial_stiffness": 2e5, "tilt_stiffness": 3e4}
LOAD = {"z": 15, "force": [200, -300, 150], "moment": [2, -1, 4]}
SHAFT = shaft([[-20, 30, 14]], [-20, SPRING], -20, loads=[LOAD])
# The first bearing is rigid, which stands for 1000 E d.
STIFFNESSES = np.array([[206e6 * 14] * 3 + [0] * 3, [2e5, 2e5, 0, 3e7, 3e7, 0]])
SHIFT, TURN = np.array([3e-2, -4e-2, 5e-2]), np.array([2e-4, 7e-4, -4e-4])
RUNS = None, Running(0.05, "pinion", "gear"), Running(0.05, "gear", "pinion")


@cache
def on_shafts():
    keys = {"pinion__shaft": SHAFT, "gear__shaft": SHAFT, "pair__inclination": 0.05}
    return CalculiX().model(setup(DOUBLE, **keys).problem, 0)


@cache
def on_hubs(floating):
    """The cards of hubs need no more of a mesh than its count of points."""
    bodies = [SimpleNamespace(points=range(n), linear=(), bricks=(), reduced=()) for n in (60, 40)]
    mesh = SimpleNamespace(bodies=bodies, loaded_te=0.004)
    made = pair(DOUBLE, pair__floating=floating, load__flank="right")
    return ContactModel(made, mesh, 19e3, 4e6, 0.05, run_up=0.003)


def steps(module, model):
    """A deck's text from its hubs on."""
    return "\n".join((module._run_up if model.running else module._supports_and_step)(model)) + "\n"


def rows(text, keyword):
    found = re.findall(rf"(?m)^\*{keyword}\b.*\n([^*]*)", text)
    return [row.split(", ") for each in found for row in each.splitlines()]


def table(text, keyword):
    return np.array(rows(text, keyword), float)


def hub_freedoms(text):
    """The member and its motion, from 1 to 6, that each (node, freedom) of a rigid body is."""
    found = {}
    for card in re.findall(r"\*RIGID BODY.*", text):
        name, nodes = re.search(r"(\w+)_HELD", card)[1].lower(), re.findall(r"NODE=(\d+)", card)
        own = [(node, axis) for node in nodes for axis in range(1, 6 // len(nodes) + 1)]
        found |= {each: (name, motion) for motion, each in enumerate(own, 1)}
    return found


@pytest.mark.parametrize("module", [_deck, _abaqus])
@pytest.mark.parametrize("running", RUNS)
@pytest.mark.parametrize("floating", ["none", "pinion", "gear"])
def test_hubs_are_free_only_to_float_and_to_turn_under_the_torque(module, running, floating):
    model = replace(on_hubs(floating), running=running)
    text, loaded = steps(module, model), running.given if running else "gear"
    meaning = {("PINION_HELD", axis): ("pinion", axis) for axis in (1, 2, 3)} | hub_freedoms(text)
    held = {
        meaning[node, axis]
        for node, first, last, *_ in rows(text, "BOUNDARY")
        for axis in range(int(first), int(last) + 1)
    }
    assert held == set(meaning.values()) - {(loaded, 6), (floating, 3)}
    assert ("PINION_HELD, 1, 3" in text) == (not running and floating != "pinion")
    ((node, axis, torque),) = rows(text, "CLOAD")
    assert meaning[node, int(axis)] == (loaded, 6)
    assert float(torque) == approx(-19e3 if loaded == "gear" else -17e3)

    nodes = table(text, "NODE, NSET=HUB")
    assert nodes[:, 0].tolist() == list(range(101, 101 + len(nodes)))
    assert {int(node) for node, _ in hub_freedoms(text)} == set(nodes[:, 0])
    for number, *place in nodes:
        on_gear = meaning[str(int(number)), 1][0] == "gear"
        assert place == approx([on_gear * 36 / np.cos(np.radians(20)), 0, 0])
    if running:
        (*first, start), (*second, end) = rows(text, "BOUNDARY")[-2:]
        assert first == second and meaning[first[0], int(first[1])][1] == 6
        assert [float(start), float(end)] == approx([model.start, 0])
    if running and module is _abaqus:
        lever, number = re.search(r"plus (\S+) times UR3 of node (\d+)", text).groups()
        assert (number, float(torque) / float(lever)) == (
            node,
            approx(19e3 / model.pair.gear.lever),
        )


def test_friction_sets_in_only_once_the_pair_is_loaded():
    text = steps(_deck, replace(on_hubs("none"), running=RUNS[1]))
    assert table(text, "FRICTION").tolist() == [[1e-6, 4e4], [0.05, 4e4]]


@pytest.mark.parametrize("keys", [{}, {"load__flank": "right"}, RING])
def test_a_run_up_starts_behind_the_position_and_the_two_torques_do_no_work(keys):
    made = pair(**keys)
    rates = {each.role: made.turn(each, 1.0) - made.turn(each, 0.0) for each in made.members}
    for driver, behind in ("pinion", -0.003), ("gear", 0.003):
        for given, held in ("pinion", "gear"), ("gear", "pinion"):
            running = Running(0.05, driver, given)
            model = ContactModel(made, None, 82e3, 1.0, running=running, run_up=0.003)
            assert model.start == approx(behind * rates[held])
            assert model.sense == np.sign(model.torque_on(made.member(given)))
    work = [model.torque_on(each) * rates[each.role] for each in made.members]
    assert work == approx([82e3 / made.ratio, -82e3 / made.ratio])
    assert replace(model, running=None).start == 0


def moved(model):
    """Each member's displacements as a rigid body: the gear's are twice the pinion's."""
    pinion, gear = (body.points for body in model.mesh.bodies)
    arms = (
        pinion - model.pair.place(model.pair.pinion, np.zeros(3), 0.0),
        gear - model.pair.gear_center,
    )
    return np.vstack([n * (SHIFT + np.cross(TURN, arm)) for n, arm in enumerate(arms, 1)])


def motion(model, role, z):
    """The six motions of a section of that rigid body in its shaft's axes, and those axes. A
    meshed section's centroid lies some micrometres off the axis, which limits the agreement."""
    axes, n = (model.pair.tilt, 1) if role == "pinion" else (np.eye(3), 2)
    return n * np.r_[(SHIFT + np.cross(TURN, z * axes[:, 2])) @ axes, TURN @ axes], axes


@pytest.mark.parametrize("module", [_deck, _abaqus])
@pytest.mark.parametrize("running", RUNS)
def test_springs_and_loads_do_the_work_of_the_bearings_and_the_forces(module, running):
    """The held member's hub is turned by 1 mrad, if it has one that can turn."""
    model = replace(on_shafts(), running=running)
    text, last, displacement = steps(module, model), model.node_offsets[2], moved(model)
    hubs = {"gear": last + 2, "pinion": last + 4} if module is _deck else {"gear": last + 1, "pinion": last + 2}  # fmt: skip
    loaded = model.loaded.role
    held = "pinion" if loaded == "gear" else "gear"
    known = {(hubs[held], 3): 1e-3}
    for card in re.findall(r"\*EQUATION\n\d+\n([^*]*)", text):
        (node, axis, own), *terms = np.array(card.replace(",", " ").split(), float).reshape(-1, 3)
        values = (w * (known[n, k] if n > last else displacement[int(n) - 1, int(k) - 1]) for n, k, w in terms)  # fmt: skip
        known[node, axis] = -sum(values) / own
    assert known[hubs[loaded], 3] == approx(motion(model, loaded, 0)[0][5])

    energies, work = [], 0
    for member in model.pair.members:
        bearings = np.array([motion(model, member.role, z)[0] for z in (-20, 30)])
        energies += list((STIFFNESSES * bearings**2)[STIFFNESSES > 0])
        own, axes = motion(model, member.role, 15)
        if member.role == held:
            energies.append(206e6 * 14 * 7**2 * (own[5] - 1e-3 * bool(running)) ** 2)
        moment = 1e3 * np.array(LOAD["moment"]) @ axes
        work += own @ np.r_[LOAD["force"] @ axes, moment[:2], model.torque_on(member)]
    springs = re.findall(r"\*SPRING, ELSET=SPRING_(\d+)\n1\n(.*)", text)
    assert [float(k) * known[int(n), 1] ** 2 for n, k in springs] == approx(energies, rel=1e-3)
    assert sum(force * known[n, k] for n, k, force in table(text, "CLOAD")) == approx(work, 1e-4)

    labels, gauges = table(text, "ELEMENT, TYPE=SPRING1")[:, 0], table(text, "NODE, NSET=GAUGES")
    assert labels.tolist() == [element_count(model) + 1 + n for n in range(len(springs))]
    assert gauges[:, 0].tolist() == [last + 5 + n for n in range(len(gauges))]
    assert gauges[-1, 1:3] == approx(model.pair.gear_center[:2])
    assert "RIGID BODY" not in text and "_HELD" not in text
    told = re.findall(r"pinion's shaft at z = 30: its mean (.*)", text)
    assert told == [f"{what} {axis}" for what in ("motion along", "turn, times 7 mm, about") for axis in "xy"]  # fmt: skip


@pytest.mark.parametrize("floats", [False, True])
@pytest.mark.parametrize("role", ["pinion", "gear"])
def test_a_shafts_state_leaves_out_its_free_turn_and_its_floating(role, floats):
    model = on_shafts()
    model = replace(model, pair=replace(model.pair, floating=role if floats else None))
    state = _shafts.shaft_state(model, model.pair.member(role), moved(model))
    own, axes = motion(model, role, -20)
    assert _shafts.floated(model, moved(model)) == (approx(own[2], 1e-3) if floats else None)
    expected = np.array([motion(model, role, z)[0] for z in state.z]) * [1, 1, not floats, 1, 1, 1]
    to_housing = np.kron(np.eye(2), axes.T)
    assert (state.z[0], state.z[-1]) == (-20, 30)
    assert state.reactions == approx(-STIFFNESSES * expected[[0, -1]] @ to_housing, 1e-3, 1e-2)
    assert (state.moves @ to_housing.T)[:, :5] == approx(expected[:, :5], 1e-3, 1e-5)
    assert state.moves[:, 5] == approx(0, abs=1e-10)


def test_a_shaft_floats_with_the_section_at_its_first_bearing():
    model = on_shafts()
    displacement = np.zeros((model.node_offsets[2], 3))
    displacement[model.node_offsets[1] + model.mesh.gear.shaft_sections[-20], 2] = 0.03
    floating = replace(model, pair=replace(model.pair, floating="gear"))
    assert _shafts.floated(floating, displacement) == approx(0.03)


@pytest.mark.parametrize(("role", "shift"), [("pinion", 1.5), ("gear", 11.5)])
def test_a_member_without_a_shaft_floats_with_its_seat(role, shift):
    bodies = [SimpleNamespace(points=range(10), held=np.array([1, 2]))] * 2
    model = replace(on_hubs(role), mesh=SimpleNamespace(bodies=bodies))
    assert _shafts.floated(model, np.outer(range(20), [5, 3, 1])) == approx(shift)


def test_elements_are_numbered_through_and_only_the_shafts_are_of_its_material():
    model = on_shafts()
    text = "\n".join(bodies(model)).replace(",\n", ", ") + "\n"
    labels = sorted(int(row[0]) for row in rows(text, "ELEMENT"))
    assert labels == list(range(1, element_count(model) + 1))
    for body in model.mesh.bodies:
        own = rows(text, f"ELEMENT, TYPE=C3D20R, ELSET={body.name.upper()}_SHAFT")
        assert len(own) == body.shaft_bricks
    assert max(map(len, rows(text, "NSET"))) <= 16
    assert max(len(", ".join(row)) for row in rows(text, "EQUATION")) <= 132


def test_a_support_is_a_field_of_its_own():
    body = on_shafts().mesh.gear
    teeth, support = _results._fields(body, {"x": body.points[:, 0]})
    assert (teeth.name, support.name) == ("gear", "gear_support")
    assert len(support.cells) == 8 * body.support_bricks
    corners = np.vstack([each.points[each.cells] for each in (teeth, support)])
    assert np.array_equal(corners, body.points[body.cells])
    assert np.array_equal(support.data["x"], support.points[:, 0])


def test_an_archive_keeps_both_halves_and_the_shafts(tmp_path):
    mesh = on_shafts().mesh
    save_archive(tmp_path / "job.inp", mesh, {})
    read = load_archive(tmp_path / "job.inp")[0]
    assert read.contacts == mesh.contacts == [(0, 1), (0, -1)]
    for name in "minus", "support_bricks", "shaft_bricks", "shaft_sections", "reduced":
        np.testing.assert_equal(getattr(read.gear, name), getattr(mesh.gear, name))


def test_the_two_halves_start_displaced_as_mirror_images():
    model = CalculiX(elements="C3D8").model(setup(DOUBLE).problem, 0)
    nodes, moves = starting_displacements(model.pair, model.mesh, ())
    plus = model.mesh.gear.points[nodes, 2] > 0
    assert abs(moves[:, 2]).max() > 1e-4
    assert moves[~plus] == approx(moves[plus] * [1, 1, -1], abs=3e-6)


def test_an_even_compression_is_read_on_the_flanks_and_fillets_of_both_halves(
    monkeypatch, tmp_path
):
    """Under 100 MPa all round, every length shrinks by (1 - 2ν) 100 / E. Each body's error in the
    work is made 3 N mm."""
    model = on_shafts()
    points = np.vstack([body.points for body in model.mesh.bodies])
    output = Output(-40 / 206000 * points, np.tile(-100 * np.eye(3), (len(points), 1, 1)), 0.0)
    monkeypatch.setattr(_results, "read_output", lambda *_: output)
    monkeypatch.setattr(_results, "error_energy", lambda *_: 3.0)
    monkeypatch.setattr(_results, "_LOST_TORQUE", np.inf)
    solved = _results.read_position(tmp_path / "job.inp", model)
    assert [load.half for load in solved.loads] == [1, -1]
    for load in solved.loads:
        assert np.median(load.pressure[1:-1, 1:-1]) == approx(100, rel=1e-3)
    assert {each.half for each in solved.fillets} == {1, -1}
    for each in solved.fillets:
        np.testing.assert_allclose([each.largest, each.smallest, *each.rough], -40 / 0.7, rtol=1e-6)
    assert solved.te_error == approx(6 / (model.torque / model.pair.gear.lever))
    assert solved.size.elements == element_count(model) - 2 * sum(
        len(body.reduced) for body in model.mesh.bodies
    )
    assert (set(solved.shafts), solved.wrench.shape) == ({"pinion", "gear"}, (6,))
    assert solved.size.element_types == "C3D8, C3D8R, C3D20R, C3D20"
