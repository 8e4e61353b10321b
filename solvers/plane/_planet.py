"""A whole thin-rim planet on a rigid pin, under its sun's and ring's loads at two tips."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

from ...mesh import whole_gear_mesh
from ...surfaces import LEFT, RIGHT, Array, Gear, NormalSection, unit
from .._solution import SolverError
from ._finite_elements import PlaneModel
from ._lines import point_force, surface_strain


@dataclass(frozen=True)
class PlanetState:
    """A planet's fillet stress and pin forces. Tooth k stands k pitches from +x, and the loads push
    the planet toward -y."""

    loaded_teeth: tuple[int, int]  # on their left and right flank
    stress: dict[int, Array]  # along the surface, by side; then by tooth and fillet point
    angles: Array  # of the bore's nodes, in degrees
    forces: Array  # that the pin puts on them, for each millimetre of face


class Planet:
    """The elastic model of a planet in plane stress, built once for every load and clearance.

    Of a helical gear it takes the transverse section.
    """

    def __init__(self, gear: Gear, fineness: int = 2) -> None:
        self.gear, self.mesh = gear, whole_gear_mesh(gear, fineness)
        points, bore = self.mesh.points, self.mesh.held
        self._model = PlaneModel(points, self.mesh.cells, gear.material)
        # Three supports only stop rigid motion: `_floating` balances every load before it solves.
        held = np.zeros(points.shape, dtype=bool)
        held[bore[points[bore, 0].argmax()]] = held[bore[points[bore, 0].argmin()], 1] = True
        self._model.hold(held)
        # (node, xy, motion): along x, along y, and a turn about the axis.
        self._rigid = np.stack(
            [0 * points + [1, 0], 0 * points + [0, 1], points[:, ::-1] * [-1, 1]], axis=-1
        )
        self._normals = points[bore] / gear.bore_radius

        self.loaded_teeth = 0, gear.teeth // 2
        self.loads = np.zeros(points.shape)
        for tooth, side in zip(self.loaded_teeth, (LEFT, RIGHT), strict=True):
            cos, sin = math.cos(tooth * gear.pitch_angle), math.sin(tooth * gear.pitch_angle)
            at, force = _tip_load(gear, side) @ [[cos, sin], [-sin, cos]]
            self.loads += point_force(points, self.mesh.flanks[tooth, side], at, force)

        # All sectors are alike, so the response to forces on one gives the whole bore's.
        count = len(bore) // gear.teeth
        forces = np.zeros((*points.shape, count + 1))
        forces[bore[:count], :, np.arange(count)], forces[..., -1] = (
            self._normals[:count],
            self.loads,
        )
        # opening[n, c] = Σ_k normals[n, k] u[n, k, c]: how far the bore's node n moves outward in
        # the load case c. The last case is the tooth loads.
        opening = np.einsum("nk,nkc->nc", self._normals, self._floating(forces)[bore])
        self._opened_by_loads = opening[:, -1]
        compliance = np.hstack(
            [np.roll(opening[:, :-1], tooth * count, axis=0) for tooth in range(gear.teeth)]
        )
        # Adding the resultant's square changes nothing under equilibrium, and makes it definite.
        compliance = (compliance + compliance.T) / 2 + compliance[
            0, 0
        ] * self._normals @ self._normals.T
        self._root = cholesky(compliance)

    def solve(self, line_load: float, clearance: float) -> PlanetState:
        """The fillet stress and the pin's forces, for a line load on each of the two tips.

        The forces f >= 0 make the complementary energy f·C f / 2 + gap·f least, while they balance
        the loads. With the bore's compliance C = Uᵀ U, that is the least |U f + U⁻ᵀ gap|².
        """
        gap = clearance + line_load * self._opened_by_loads
        resultant = line_load * self.loads.sum(axis=0)
        # Equilibrium joins as two heavy rows. The weight is empirical: it trades their error,
        # which is checked below, against the matrix's condition.
        weight = 1e5 * self._root[0, 0]
        matrix = np.vstack([self._root, weight * self._normals.T])
        target = np.append(-solve_triangular(self._root, gap, trans="T"), -weight * resultant)
        try:
            forces = nnls(matrix, target, maxiter=30 * len(gap))[0]
        except RuntimeError as error:
            raise SolverError(
                "The planet's contact with its pin did not converge. Check the clearance."
            ) from error
        if np.linalg.norm(forces @ self._normals + resultant) > 1e-3 * line_load:
            raise SolverError(
                "The pin's forces do not balance the planet's load. Check the clearance."
            )
        total = line_load * self.loads
        total[self.mesh.held] += forces[:, None] * self._normals
        moved, modulus = self._floating(total[..., None])[..., 0], self.gear.material.youngs_modulus
        stress = {
            side: modulus
            * np.array(
                [
                    surface_strain(self.mesh.points, moved, self.mesh.fillets[tooth, side])[2]
                    for tooth in range(self.gear.teeth)
                ]
            )
            for side in (LEFT, RIGHT)
        }
        angles = np.degrees(np.arctan2(self._normals[:, 1], self._normals[:, 0]))
        return PlanetState(self.loaded_teeth, stress, angles, forces)

    def _floating(self, forces: Array) -> Array:
        """Displacements of the free body: the bore takes up any resultant, and has no mean motion.

        Forces and result are (node, xy, load case).
        """
        bore, rigid = self.mesh.held, self._rigid
        # With Q the rigid motions as (node · xy, 3), Q_b their rows on the bore and G = Q_bᵀ Q_b:
        # forces_b -= Q_b G⁻¹ Qᵀ forces, and then moved -= Q G⁻¹ Q_bᵀ moved_b.
        inverse = np.linalg.inv(np.tensordot(rigid[bore], rigid[bore], ([0, 1], [0, 1])))
        forces = forces.copy()
        forces[bore] -= rigid[bore] @ inverse @ np.tensordot(rigid, forces, ([0, 1], [0, 1]))
        moved = self._model.solve(forces)
        return moved - rigid @ inverse @ np.tensordot(rigid[bore], moved[bore], ([0, 1], [0, 1]))


def _tip_load(gear: Gear, side: int) -> Array:
    """The end of tooth 0's flank, and the direction of a force on it, as (2, xy)."""
    if isinstance(gear, NormalSection):
        return np.array(gear.load_point(side, gear.flank_end_radius))
    radii = gear.flank_end_radius - gear.module * np.array([0, 1e-5])
    here, below = gear.flank_points(side, radii, 0.0)[:, :2]
    return np.array([here, side * unit(here - below)[::-1] * [1, -1]])
