"""A stored CalculiX solve, against what CalculiX printed and against statics."""

import math
import shutil
import tarfile
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from pyvista_frd import NativeFile

from gearfea.pipeline import load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.solvers import Running, SolverError
from gearfea.solvers.calculix import CalculiX, _fillets, _results
from gearfea.solvers.calculix._archive import load_archive
from gearfea.solvers.calculix._model import ContactModel
from gearfea.solvers.calculix._output import Output, read_output
from gearfea.solvers.calculix._reduced import completed_stress
from gearfea.surfaces import Material, Pair
from gears import RING, TINY, contact_model, setup
from tables import ROOT

SAMPLES = ROOT / "tests" / "fixtures" / "format-1"
TORQUE = 120e3 * 47 / 21
LEVER = 47 * 3 / 2 * math.cos(math.radians(20))  # r cos α_n cos β, with r = z m / (2 cos β)


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    folder = tmp_path_factory.mktemp("solved")
    options = {"filter": "data"} if hasattr(tarfile, "data_filter") else {}
    shutil.unpack_archive(SAMPLES / "decks.tar.xz", folder, **options)
    return folder / "position-000" / "job.inp"


@pytest.fixture(scope="module")
def problem():
    return set_up(load_case(SAMPLES / "case.toml")).problem


@pytest.fixture(scope="module")
def model(problem, deck):
    return ContactModel(problem.pair, load_archive(deck)[0], TORQUE, 1e6)


@pytest.fixture(scope="module")
def solved(problem, deck):
    return CalculiX().read_deck(problem, deck)


@pytest.fixture(scope="module")
def printed(deck):
    with NativeFile(deck.with_suffix(".frd")) as frd:
        last = frd.n_steps - 1
        return {
            name: np.array(frd.array(last, frd.find_array(last, name)))
            for name in ("DISP", "STRESS", "CONTACT")
        }


@pytest.fixture
def copy(deck, tmp_path):
    return shutil.copytree(deck.parent, tmp_path / "copy") / deck.name


def test_the_load_balances_the_torque_and_has_calculixs_pressure(solved, model, printed):
    (load,), grid = solved.loads, model.mesh.pinion.flanks[0, 1]
    assert (load.force, load.torque) == approx((TORQUE / LEVER, TORQUE), rel=3e-3)
    assert np.trapezoid(load.line_load, load.z) == approx(load.force)
    assert load.pressure == approx(printed["CONTACT"][grid, 3], abs=0.01 * load.pressure.max())
    assert (load.pressure == 0).mean() > 0.5
    # The shafts' skew moves a point's radius by less than 10 µm.
    assert model.pair.pinion.radius(load.roll) == approx(np.hypot(*load.points.T[:2]).T, abs=0.01)
    spread = solved.fields[0].data["contact_pressure"]
    assert np.array_equal(spread[grid], load.pressure) and spread.sum() == approx(
        load.pressure.sum()
    )
    assert "contact_pressure" not in solved.fields[1].data


def test_the_loaded_te_is_the_start_and_the_turn_of_the_gears_bore(solved, model):
    gear, node = solved.fields[1], model.mesh.gear.bore[0]
    x, y, _ = gear.points[node] - model.pair.gear_center
    u, v, _ = gear.data["displacement"][node]
    assert solved.loaded_te == approx(
        model.mesh.loaded_te + LEVER * (x * v - y * u) / (x**2 + y**2), rel=1e-4
    )
    assert solved.loaded_te > model.mesh.loaded_te


def test_fields_and_body_stresses_are_calculixs(solved, printed, deck):
    start = 0
    for field in solved.fields:
        own, start, data = (
            slice(start, start + len(field.points)),
            start + len(field.points),
            field.data,
        )
        assert np.array_equal(data["displacement"], printed["DISP"][own, :3])
        assert np.array_equal(data["stress"], printed["STRESS"][own])
        xx, yy, zz, xy, yz, zx = printed["STRESS"][own].T
        mises = np.sqrt(
            ((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy**2 + yz**2 + zx**2)
        )
        principal = np.linalg.eigvals(np.array([[xx, xy, zx], [xy, yy, yz], [zx, yz, zz]]).T).real
        np.testing.assert_allclose(
            [data[name] for name in ("von_mises", "max_principal", "min_principal")],
            [mises, principal.max(axis=1), principal.min(axis=1)],
            atol=1e-6,
        )
        body = solved.members[field.name]
        assert (body.max_von_mises, body.min_principal) == approx((mises.max(), principal.min()))
        # The force's radial part adds to the compression and takes from the tension.
        assert 0.6 < body.root_element_tension_side / body.root_element_compression_side < 1
    size = solved.size
    assert (size.nodes, size.elements) == (start, sum(len(field.cells) for field in solved.fields))
    assert (size.sections, size.iterations, size.penalty) == (
        len(solved.loads[0].z),
        0,
        load_archive(deck)[1]["penalty"],
    )


def test_the_loaded_fillets_are_stretched_and_the_others_squeezed(solved):
    assert {(each.member, each.side) for each in solved.fillets} == {
        (member, side) for member in ("pinion", "gear") for side in (1, -1)
    }
    for each in solved.fillets:
        assert (each.largest.max() > -each.smallest.min()) == (each.side == 1)


@pytest.mark.parametrize(
    ("share", "usable"), [(0.96, True), (1.04, True), (0.94, False), (1.06, False)]
)
def test_five_percent_of_the_torque_may_be_lost(problem, deck, solved, share, usable):
    changed = replace(problem, gear_torque=solved.loads[0].torque / share)
    if usable:
        assert CalculiX().read_deck(changed, deck).loaded_te == solved.loaded_te
    else:
        with pytest.raises(SolverError, match=f"carries {100 * share:.1f} % of the torque"):
            CalculiX().read_deck(changed, deck)


def test_with_friction_the_whole_nodal_force_counts(problem, deck):
    (load,) = CalculiX().read_deck(replace(problem, friction=0.1), deck).loads
    assert load.torque == approx(TORQUE, rel=3e-3)


@pytest.mark.parametrize("flank", ["left", "right"])
def test_even_compression_is_read_as_that_pressure_on_every_tooth(monkeypatch, tmp_path, flank):
    """Under 100 MPa all round, every length shrinks by (1 - 2ν) 100 / E."""
    model = contact_model(
        setup(analysis__mesh=TINY, load__flank=flank, pinion__face_width=20), math.radians(9)
    )
    points = np.vstack([body.points for body in model.mesh.bodies])
    output = Output(
        -0.4 * 100 / 206000 * points, np.tile(-100 * np.eye(3), (len(points), 1, 1)), 1e-4
    )
    monkeypatch.setattr(_results, "read_output", lambda *_: output)
    monkeypatch.setattr(_results, "_LOST_TORQUE", math.inf)
    solved = _results.read_position(tmp_path / "job.inp", model)
    assert solved.loaded_te - model.mesh.loaded_te == approx(
        model.pair.side * 41e-4 * math.cos(math.radians(20))
    )
    assert [load.tooth for load in solved.loads] == [-1, 0]
    for load in solved.loads:
        inner = np.abs(load.z) < 7.999
        np.testing.assert_allclose(load.pressure[inner, 1:-1], 100, rtol=1e-6)
        assert np.ptp(load.line_load[inner]) < 1e-3 * load.line_load[inner].mean()
        # A node at the gear's face end has only the surface on its inner side to bear on.
        end = np.flatnonzero(inner)[-1] + 1
        assert load.pressure[end, 3] == approx(
            100 * (load.z[end + 1] - load.z[end - 1]) / (8 - load.z[end - 1]), rel=1e-3
        )
    assert len({each.tooth for each in solved.fillets}) > 1
    for each in solved.fillets:
        np.testing.assert_allclose([each.largest, each.smallest], -0.4 * 100 / 0.7, rtol=1e-6)
        assert each.tangent_angle[0, 0] > 60 > 30 > each.tangent_angle[0, -1] > -5


def test_the_element_mean_of_an_even_shear(monkeypatch, model, tmp_path):
    points = np.vstack([body.points for body in model.mesh.bodies])
    output = Output(points[:, [1]] * [2.6 * 50 / 206000, 0, 0], np.zeros((len(points), 3, 3)), 0.0)
    monkeypatch.setattr(_results, "read_output", lambda *_: output)
    monkeypatch.setattr(_results, "_LOST_TORQUE", math.inf)
    body = _results.read_position(tmp_path / "job.inp", model).members["gear"]
    assert (body.root_element_tension_side, body.root_element_compression_side) == approx(
        [50 * 3**0.5] * 2
    )


def print_rotations(deck, model, *rotations):
    turn = model.node_offsets[2] + 2
    deck.with_suffix(".dat").write_text(
        "".join(f" {turn} 0. 0. {each}\n {turn - 1} 0. 0. 9.\n" for each in rotations)
    )


@pytest.mark.parametrize(
    ("text", "rotation"),
    [("-2.5E-04", -2.5e-4), ("1.5-101", 1.5e-101), (str(1.49 / LEVER), 1.49 / LEVER)],
)
def test_the_last_printed_rotation_counts(copy, model, text, rotation):
    print_rotations(copy, model, "1.0E-05", text)
    assert read_output(copy, model).hub_rotation == approx(rotation, abs=0, rel=1e-12)


@pytest.mark.parametrize(
    ("rotations", "words"),
    [
        ([], "not finite"),
        (["NaN"], "not finite"),
        (["***"], "not finite"),
        ([-1.51 / LEVER], r"moved 1\.51 mm"),
    ],
)
def test_a_missing_rotation_or_half_a_module_of_travel_is_unusable(copy, model, rotations, words):
    print_rotations(copy, model, *rotations)
    with pytest.raises(SolverError, match=words):
        read_output(copy, model)


def test_results_of_another_mesh_are_unusable(deck, model):
    gear = model.mesh.gear
    for points in gear.points + np.array([0, 0.005, 0]), 1.001 * gear.points:
        with pytest.raises(SolverError, match="another mesh"):
            read_output(deck, replace(model, mesh=replace(model.mesh, gear=gear.moved(points))))


def test_a_cut_or_missing_file_is_unsolved(copy, model):
    solver, results = CalculiX(), copy.with_suffix(".frd")
    assert solver.is_solved(copy)
    assert solver.from_decks([copy]).versions() == {"ccx": "2.20"}
    results.write_bytes(results.read_bytes()[:-50])
    assert not solver.is_solved(copy)
    with pytest.raises(SolverError, match="cut short"):
        read_output(copy, model)
    results.unlink()
    with pytest.raises(SolverError, match=r"in copy: job\.frd is missing"):
        read_output(copy, model)


def test_a_log_beside_the_results_is_heeded(copy, problem):
    solver, log = CalculiX(), copy.with_suffix(".log")
    solver.check_deck(copy)
    log.write_text("still running")
    solver.check_deck(copy)
    with pytest.raises(SolverError, match="does not say that the job finished"):
        solver.read_deck(problem, copy)
    log.write_text("text\n *ERROR in e_c3d:\n  bad element\n\nmore\nJob finished")
    with pytest.raises(SolverError, match=r"in copy: \*ERROR in e_c3d: bad element\.$"):
        solver.check_deck(copy)
    log.write_text("Job finished")
    copy.with_suffix(".cvg").write_text("STEP INC\n\n 1 1 1 1\n 1 1 1 2\n")
    assert solver.read_deck(problem, copy).size.iterations == 2


def test_a_step_that_stops_short_of_the_torque_is_unusable(copy, model):
    results = copy.with_suffix(".frd")
    results.write_bytes(results.read_bytes().replace(b"101 1.000000000", b"101 0.999900000"))
    with pytest.raises(SolverError, match="did not reach the full torque"):
        read_output(copy, model)


@pytest.mark.parametrize("keys", [{"load__flank": "right"}, RING])
def test_a_lone_forces_torque_and_loss_are_its_work(monkeypatch, keys):
    """500 N press on one node off the line of action, and 40 N of friction pull along the flank."""
    model = contact_model(setup(analysis__mesh=TINY, **keys), 0.0)
    pair, points = (
        model.pair,
        model.mesh.pinion.points[model.mesh.pinion.flanks[0, model.pair.side]],
    )
    at, along = points[2, -2], points[2, -1] - points[2, -3]
    along /= np.linalg.norm(along)
    normal, friction = 500 * pair.side * np.cross(along, [0, 0, 1]), 40 * along
    forces = np.zeros(points.shape)
    forces[2, -2] = normal + friction
    monkeypatch.setattr(_results, "_contact_forces", lambda *_: (points, forces))
    own, mates = (
        np.cross([0, 0, pair.turn(member, 1.0) - pair.turn(member, 0.0)], at - center)
        for member, center in ((pair.pinion, 0), (pair.gear, pair.gear_center))
    )
    for given, speed in ("gear", mates), ("pinion", own):
        running = replace(model, friction=0.08, running=Running(0.08, "pinion", given))
        load = _results._flank_load(running, 0, None)
        assert (load.force, load.friction_torque) == approx((500, friction @ (mates - own)))
        assert load.torque == approx(-pair.ratio * (normal @ speed + friction @ mates))
    wrench = np.r_[normal + friction, np.cross(at, normal + friction)]
    assert _results._wrench(model, None) == approx(len(model.mesh.teeth) * wrench)


@pytest.mark.parametrize(
    ("given", "lost", "percent"), [("gear", 0.2, 50), ("pinion", 0.2, 70), ("pinion", None, 50)]
)
def test_a_torque_on_the_pinion_carries_the_friction_too(
    monkeypatch, deck, model, solved, given, lost, percent
):
    load = replace(solved.loads[0], torque=TORQUE / 2, friction_torque=lost and lost * 120e3)
    monkeypatch.setattr(_results, "_flank_load", lambda *_: load)
    monkeypatch.setattr(_results, "read_output", lambda *_: Output(np.zeros((1, 3)), None, 0.0))
    with pytest.raises(SolverError, match=f"carries {percent}.0 %"):
        _results.read_position(deck, replace(model, running=Running(0.1, "pinion", given)))


def test_on_supports_the_teeth_may_travel_a_whole_module(monkeypatch, copy, model):
    monkeypatch.setattr(Pair, "is_supported", True)
    print_rotations(copy, model, 2.99 / LEVER)
    read_output(copy, model)
    print_rotations(copy, model, 3.01 / LEVER)
    with pytest.raises(SolverError, match=r"moved 3\.01 mm.* bearings are too soft"):
        read_output(copy, model)


def test_a_linear_fillets_rough_reading_is_the_nodal_stress(model):
    points = model.mesh.gear.points
    nodal = np.tile([[1.0, 0, 6], [0, 2, 0], [6, 0, 1]], (len(points), 1, 1))
    for each in _fillets.fillets_of(model, "gear", 0 * points, nodal):
        assert np.allclose(np.transpose(each.rough), [7, -5])


def test_quadratic_elements_of_unlike_sizes_give_a_parabola_of_strain_exactly():
    """The strains are x² and 3 z². Along x they are held beyond the outermost Gauss points."""
    x, z = np.meshgrid([0, 0.5, 1, 2, 3, 3.25, 3.5], [0, 1, 2, 2.5, 3.0])
    grid, moved = np.dstack([x, 0 * x, z]), np.dstack([x**3 / 3, 0 * x, z**3])
    member = SimpleNamespace(material=Material(1.0, 0.0))
    points, smooth, rough = _fillets._on_quadratic(grid + 7, grid, moved, member)
    assert points.shape == (13, 19, 3)
    x, _, z = np.moveaxis(points[1:, 1:] + points[:-1, :-1], -1, 0) / 2 - 7
    gauss = (np.c_[[0.5, 2, 3.25]] + np.outer([0.5, 1, 0.25], [-1, 1]) / 3**0.5).ravel()
    expected = [x.clip(gauss[0], gauss[-1]) ** 2, 3 * z**2, 0 * x]
    np.testing.assert_allclose(smooth, expected, atol=1e-9)
    np.testing.assert_allclose(rough[0], np.interp(x, gauss, gauss**2))


def test_a_reduced_cell_gives_its_mean_stress_and_shares_it_with_a_full_one():
    """Two cubes, one on the other, with σ_xx = y. The lower one is reduced, and so has 1/2."""
    points = np.array([[x, y, z] for z in range(3) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)  # fmt: skip
    body = SimpleNamespace(
        points=points, linear=np.arange(8) + np.c_[[0, 4]], reduced=np.array([0])
    )
    moved = np.outer(points[:, 0] * points[:, 1], [1, 0, 0])
    found = completed_stress(body, Material(1.0, 0.0), moved, np.full((12, 3, 3), 9.0))
    assert found[:, 0, 0] == approx([0.5] * 4 + [0.25, 0.25, 0.75, 0.75] + [9] * 4)


def test_any_node_of_the_teeth_may_travel_half_a_module(copy, model, printed):
    def read(module):
        gear, pinion = model.pair.gear, SimpleNamespace(module=module)
        pair = SimpleNamespace(is_supported=False, pinion=pinion, gear=gear, member=lambda _: gear)
        return read_output(copy, replace(model, pair=pair))

    print_rotations(copy, model, 0.0)
    travel = abs(printed["DISP"][:, :3]).max()
    read(2.01 * travel)
    with pytest.raises(SolverError, match=r"are overloaded\.$"):
        read(1.99 * travel)
