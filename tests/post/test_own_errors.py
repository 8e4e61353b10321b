"""Error bars from one solution, as CalculiX's are."""

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh.elements._hexahedra import CORNERS
from gearfea.pipeline import run
from gearfea.post.cycle._own_errors import own_errors
from gearfea.post.reading._read import read_positions
from gearfea.solvers import silent
from gearfea.solvers._elasticity import brick_stresses, error_energy
from gearfea.solvers.calculix import CalculiX
from gearfea.surfaces import Material
from gears import TINY, case, setup
from tables import headline


def test_the_missed_work_of_a_bent_brick_is_its_parasitic_shear():
    """u = κ x y should come with v = -κ x² / 2, which a linear brick cannot follow. So it has the
    false shear strain κ x, whose work over the cube of side 2 is G κ² 8 / 3."""
    material, bend = Material(youngs_modulus=200.0, poisson_ratio=0.0), 1e-3
    x, y, _ = CORNERS.T
    moved, exact = np.outer(bend * x * y, [1, 0, 0]), np.zeros((8, 3, 3))
    exact[:, 0, 0] = 200 * bend * y
    found = error_energy(CORNERS[None], moved[None], exact[None], material)
    assert found == approx(100 * bend**2 * 8 / 3)
    even = brick_stresses(CORNERS[None], 1e-3 * CORNERS[None], material)[0]
    assert error_energy(CORNERS[None], 1e-3 * CORNERS[None], even, material) == approx(0, abs=1e-20)


def test_a_reduced_brick_misses_all_of_its_bending_work():
    """Its one point sees no strain of u = κ x y. The true stress E κ y does the work E κ² 8 / 3."""
    material, bend = Material(youngs_modulus=200.0, poisson_ratio=0.0), 1e-3
    x, y, _ = CORNERS.T
    moved, exact = np.outer(bend * x * y, [1, 0, 0]), np.zeros((8, 3, 3))
    exact[:, 0, 0] = 200 * bend * y
    found = error_energy(CORNERS[None], moved[None], exact[None], material, np.array([0]))
    assert found == approx(200 * bend**2 * 8 / 3)


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize(
    ("elements", "mesh", "most"), [("mixed", TINY, 1), ("C3D8", "draft", 1.25)]
)
def test_a_coarse_meshs_bars_tell_its_distance_from_the_fast_solver(elements, mesh, most):
    def cycle(solver, **keys):
        found = run(case("chen-tsay", **keys), solver=solver)["solutions"][solver]
        both = found["positions"][0], found["cycle"]["uncertainty"]
        return np.array([[*headline(each), each["transmission_error"]] for each in both])

    (values, bars), (reference, _) = (
        cycle("ccx", analysis__mesh=mesh, ccx__elements=elements),
        cycle("influence"),
    )
    assert (np.abs(values - reference) < most * bars).all(), (values, bars, reference)
    assert (bars < 0.15 * np.abs(reference)).all()


@pytest.mark.ccx
def test_a_ripple_between_two_positions_has_a_bar_of_at_least_half_of_their_error(tmp_path):
    keys = {"analysis__mesh": TINY, "ccx__elements": "C3D8", "analysis__positions": [0.0, 9.0]}
    made = setup(**keys)
    solved = CalculiX(elements="C3D8").solve(made.problem, [0, 1], tmp_path, silent)
    reads = read_positions(made.problem, [position for _, position in solved])
    errors = own_errors(made.pair, reads)
    assert 0 < errors.loaded_te / 2 <= errors.ripple < errors.loaded_te
