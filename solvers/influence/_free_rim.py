"""A toothed rim with a free bore, in one Bloch phase (see `compliance/_sector.py`).

The loads are pressure on the bore and forces on the flanks. The displacement is a sum of section
shapes, each with a parabola in every element along the face as its amplitude.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from ...mesh import three_node_shapes
from ...surfaces import LEFT, RIGHT, Array, Gear, unit
from .._quadrature import gauss_points
from .._sparse import factored
from ..compliance import Sector, line_matrices, normalised, principal_shapes

# A new shape that holds less of a response's energy is left out. A helix calls up more of them, and
# so does a face of under four modules, which is all ends. The values come from refining them.
_LEAST, _LEAST_IF_HELICAL, _LEAST_IF_NARROW = 1e-4, 1e-5, 1e-6
_LEADING = 10  # shapes of each term of the series that give rise to the next term


@dataclass(frozen=True)
class FreePhase:
    """One phase's responses: to each pressure function, by (around, along the face), and then to
    each load case."""

    shapes: np.ndarray  # (node of the section, xyz, shape)
    amplitudes: np.ndarray  # (node along the face, shape, response)
    opening: np.ndarray  # (pressure function, response): the bore's mean outward motion under it


class FreeRim:
    """A planet's rim, loaded on its bore by pressure functions. Each is a hat around the bore times
    one along the face, with a force of 1. A tooth has `around` of the first, and each element's
    edge has one of the second."""

    def __init__(self, gear: Gear, edges: Array, around: int, fineness: float) -> None:
        self.gear, self.edges, self.around = gear, edges, around
        self.sector = sector = Sector(gear, edges, fineness)
        least = _LEAST_IF_HELICAL if gear.twist else _LEAST
        least = _LEAST_IF_NARROW if gear.face_width < 4 * gear.module else least
        self._least = least / fineness**2
        mesh, points = sector.mesh, sector.points
        flanks = np.concatenate([mesh.flanks[0, side] for side in (LEFT, RIGHT)])
        self.flank_dofs = (3 * flanks[:, None] + np.arange(3)).ravel()

        bore = mesh.bore[np.argsort(points[mesh.bore, 1])]
        ends = np.arctan2(*points[bore[::2]].T[::-1])
        self.angles = np.linspace(ends[0], ends[-1], around + 1)
        self._on_bore = np.zeros((len(points), 3, around + 1))
        self._on_bore[bore, :2] = unit(points[bore])[..., None] * _hats(ends, self.angles)[:, None]
        self._on_bore /= gear.pitch_angle / around
        along = _hats(edges, edges)
        self.widths = along.sum(axis=0)
        self.along = along / self.widths  # (node along the face, hat)

    def flank_forces(self, side: int, radii: Array) -> Array:
        """A unit normal force at each radius, as (degree of freedom of `flank_dofs`, radius)."""
        forces = self.sector.section.point_loads(self.sector.points, 0, side, radii)
        return np.asarray(forces[self.flank_dofs].toarray())

    def pressure_forces(self, n: int) -> np.ndarray:
        """The nodal forces of the hats around the bore in phase n, as (degree of freedom, hat)."""
        forces = self._on_bore.reshape(-1, self.around + 1).astype(complex)
        # The hat at the sector's far end is the next tooth's first.
        forces[:, 0] += np.exp(1j * n * self.gear.pitch_angle) * forces[:, -1]
        return forces[:, :-1]

    def phase(self, n: int, loads: np.ndarray, typical: Array) -> FreePhase:
        """Solve phase n for `loads` (node along the face, flank's degree of freedom, load case).
        The shapes are made for the `typical` forces on a section's flanks, given as columns."""
        energy, pressures = self.sector.energy, self.pressure_forces(n)
        on_flanks = np.zeros((len(pressures), typical.shape[1]))
        on_flanks[self.flank_dofs] = typical
        shapes = self._shapes(n, np.hstack([pressures, on_flanks]))
        across = shapes.conj().T
        A0, A1, A2 = (across @ (each @ shapes) for each in (energy.A0, energy.A1, energy.A2))
        # pressed[z, shape, (hat around, hat along)] = along[z, hat along] (Φᴴ pressures)[.., hat]
        pressed = np.einsum("ma,zh->zmah", across @ pressures, self.along)
        pressed = pressed.reshape(len(self.along), len(across), -1)
        forces = np.concatenate([pressed, across[:, self.flank_dofs] @ loads], axis=2)
        # One spring for each rigid motion is statically determinate: balanced loads leave it slack.
        rigid = self.sector.rigid_motions(n)
        held = across @ (rigid / np.linalg.norm(rigid, axis=0))
        springs = self.gear.material.youngs_modulus * self.gear.module * held @ held.conj().T
        moved = _along_face(self.edges, np.array([A0, A1, A1.conj().T, A2]), springs, forces)
        opening = np.tensordot(pressed.conj(), moved, ([0, 1], [0, 1]))
        return FreePhase(shapes.reshape(-1, 3, len(across)), moved, opening)

    def _shapes(self, n: int, loads: np.ndarray) -> np.ndarray:
        """The section shapes, as (degree of freedom, shape): a Krylov series of the responses to
        `loads`, for a change along z at each of two rates s. With M = A0 + s² A2, a term v gives
        the next by M⁻¹ of what its slope, its curvature and a free end leave unbalanced."""
        energy, spread = self.sector.energy, self.sector.periodic(n, np.zeros(0, dtype=int))
        gather = spread.conj().T.tocsr()
        found = motions = self.sector.rigid_motions(n)
        # A thin rim locks on shapes that are only nearly right, so the slow rate comes first.
        for rate in min(2 / self.gear.face_width, 0.3 / self.gear.module), 1.5 / self.gear.module:
            norm = energy.A0 + rate**2 * energy.A2
            solve = factored(gather @ norm @ spread).solve
            found = principal_shapes(normalised(found, norm), norm, 1e-13)[0]
            term = spread @ solve(gather @ loads)
            # Rigid motion strains nothing, and must not count toward a response's size.
            rigid = principal_shapes(normalised(motions, norm), norm, 0.0)[0]
            term = normalised(term - rigid @ (rigid.conj().T @ (norm @ term)), norm)
            for remaining in 2, 1, 0:
                new = term - found @ (found.conj().T @ (norm @ term))
                found = np.hstack([found, principal_shapes(new, norm, self._least)[0]])
                if remaining:
                    lead, sizes = principal_shapes(term, norm, self._least)
                    lead = (lead * sizes)[:, :_LEADING]
                    parts = energy.skew @ lead, energy.A1 @ lead, rate * (energy.A2 @ lead)
                    term = spread @ solve(gather @ np.hstack(parts) * rate)
        return found


def _hats(edges: Array, knots: Array) -> Array:
    """∫ N hat of three-node elements between `edges`, for a hat on each knot, as (node, knot)."""
    at, weights = (each.ravel() for each in gauss_points(np.union1d(edges, knots), 2))
    values = three_node_shapes(np.interp(at, edges, np.arange(len(edges))), len(edges) - 1)[0]
    hats = np.column_stack([np.interp(at, knots, each) for each in np.eye(len(knots))])
    return np.asarray(values.T * weights @ hats)


def _along_face(
    edges: Array, terms: np.ndarray, springs: np.ndarray, forces: np.ndarray
) -> np.ndarray:
    """K⁻¹ forces, both (node, shape, case), for K = Σ_t line[t] ⊗ terms[t] with `springs` on a node
    near mid-face. Each element's first two nodes are condensed onto its third."""
    count, lines = len(springs), line_matrices(edges)
    inner, last = slice(2 * count), slice(2 * count, None)
    moved, condensed, follows = forces.copy("C"), np.zeros_like(springs), []
    for index, line in enumerate(lines):
        # K[(a, m), (b, n)] = Σ_t line[t, a, b] terms[t, m, n]
        K = np.tensordot(line, terms, (0, 0)).swapaxes(1, 2).reshape(3 * count, -1)
        K[:count, :count] += condensed + springs * (index == len(lines) // 2)
        own = moved[2 * index : 2 * index + 2].reshape(2 * count, -1)
        factors = cho_factor(K[inner, inner], check_finite=False)
        both = cho_solve(factors, np.hstack([K[inner, last], own]), check_finite=False)
        follows.append(both[:, :count])
        own[:] = both[:, count:]
        condensed = K[last, last] - K[last, inner] @ follows[-1]
        moved[2 * index + 2] -= K[last, inner] @ own
    moved[-1] = np.linalg.solve(condensed, moved[-1])
    for index, follow in reversed(list(enumerate(follows))):
        moved[2 * index : 2 * index + 2] -= (follow @ moved[2 * index + 2]).reshape(2, count, -1)
    return moved
