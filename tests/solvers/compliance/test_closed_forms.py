"""Parts of a gear's compliance, against elasticity's closed forms."""

import numpy as np
import pytest

from gearfea.pipeline import run
from gearfea.solvers.compliance._half_space import image_kernel
from gearfea.surfaces import LEFT, RIGHT
from gears import case, pair
from tables import positions


def image_at(gear, side, target, source):
    """What the images of a unit point force add to the deflection; both places are (radius, z)."""
    radius, z = np.repeat([target, source], 2, axis=0).T
    return image_kernel(gear, side, radius, z + 1e-6 * np.array([-1, 1, -1, 1]), 0.0)[0, 2]


def test_two_teeth_that_share_a_load_twist_one_hub():
    """A smaller bore adds an annulus, which carries the whole force whichever teeth bring it in.
    It twists as Lamé's disc does, and shifts as the plane around Kelvin's force. That holds for
    bores far below the teeth: at 0.3 to 0.4 of the root radius it is 8 % short."""
    teeth, width, young, nu, bores = 14, 4.0, 2e5, 0.3, np.array([1.5, 2.5])
    keys = {"pinion__teeth": teeth, "pinion__face_width": width, "gear__face_width": width}
    keys |= {"pinion__material": {"youngs_modulus": young, "poisson_ratio": nu}}
    keys |= {"analysis__mesh": {"preset": "draft", "rim": 4}, "analysis__positions": [180 / teeth]}
    root, base = teeth - 2.5, teeth * np.cos(np.radians(20))  # at a module of 2
    small, large = (
        positions(run(case(**keys, pinion__rim_thickness=rim, load__torque=2)), "influence")[0]
        for rim in root - bores
    )
    assert sorted(small["load_share"])[-2] > 0.3
    shear, kolosov = young / (2 + 2 * nu), (3 - nu) / (1 + nu)
    twist = base**2 * (bores[0] ** -2 - bores[1] ** -2) / (4 * np.pi * shear)
    shift = kolosov / (kolosov + 1) * np.log(bores[1] / bores[0]) / (2 * np.pi * shear)
    added = (small["transmission_error"] - large["transmission_error"]) / 1e3
    assert added == pytest.approx(2e3 / base / width * (twist + shift), rel=0.02)


@pytest.mark.parametrize("internal", [False, True])
def test_a_load_on_the_tip_corner_deflects_it_as_flamants_wedge(internal):
    """Flamant's stress is radial, (a cos θ + b sin θ) / r. Its energy for each unit of ln r gives
    the wedge's deflection; a half-plane is the wedge of 180°."""

    def deflection(wedge):
        points, weights = np.polynomial.legendre.leggauss(20)
        angles = wedge * (points + 1) / 2  # from the flank, into the tooth
        rays = np.array([np.cos(angles), np.sin(angles)])
        # The force of each of the two fields; this is also the matrix of their energy.
        forces = rays * weights * wedge / 2 @ rays.T
        return np.linalg.solve(forces, [0, 1])[1]

    gear = pair(gear__teeth=60, gear__internal=internal, gear__face_width=200).gear
    tip, near = gear.tip_radius, 1e-3
    corner, below, other = gear.flank_points(LEFT, [tip, tip - gear.sign * near, tip], 0.0)
    land = np.cross([0, 0, 1], corner)
    land *= np.sign(land @ (gear.flank_points(RIGHT, tip, 0.0) - other))
    flank = below - corner
    wedge = np.arccos(flank @ land / np.linalg.norm(flank) / np.linalg.norm(land))

    place = tip - gear.sign * near, 0.0
    # Beside the corner, a force and its image are equally far from any distant point.
    weight = image_at(gear, LEFT, place, place) * 2 * np.linalg.norm(flank)
    assert 1 + weight == pytest.approx(deflection(wedge) / deflection(np.pi), rel=1e-3)


@pytest.mark.parametrize("side", [LEFT, RIGHT])
@pytest.mark.parametrize("helix", [-35, 35])
@pytest.mark.parametrize("internal", [False, True])
def test_an_image_in_the_face_end_is_as_far_as_on_the_real_helicoid(internal, helix, side):
    """Boussinesq's 1/r, so near the face end that the other images hardly count."""
    gear = pair(gear__teeth=60, gear__internal=internal, pair__helix_angle=helix).gear
    radius, end, near = gear.reference_radius, gear.face_width / 2, 1e-3
    for rise in -2 * near, 2 * near:
        target, mirrored = gear.flank_points(
            side, [radius, radius + rise], [end - near, end + near]
        )
        found = image_at(gear, side, (radius, end - near), (radius + rise, end - near))
        assert found == pytest.approx(1 / np.linalg.norm(mirrored - target), rel=0.005)
