"""A toothed rim, all the way round, from one tooth's sector.

Any motion of N equal teeth is a sum of phases n, in which each tooth moves as the one before it
times exp(2πin/N) (Bloch). On the interface, phase n holds the harmonics k ≡ n (mod N). Each of
those gives three shapes of the section that move the interface, and a few more that leave it still
let the section follow a change along the face (Craig and Bampton).
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ...mesh import Density, ToothPlan, quadratic_sections, three_node_shapes, two_gauss_points
from ...surfaces import LEFT, RIGHT, Array, Gear, Indices, arc_length
from .._sparse import factored
from .._surface_stress import plane_stress
from ._revolved import line_matrices
from ._section import Section

# A harmonic counts unless it falls by more than exp(-4) from the root to the interface.
_DECAY = 4.0


@dataclass(frozen=True)
class Phase:
    """The rim in one phase, condensed to x: the amplitudes of (a, b, c) on the interface, by
    (harmonic, node along the face, component), in axes that turn with the teeth."""

    harmonics: list[int]
    stiffness: np.ndarray  # (x, x), of all teeth together
    shapes: np.ndarray  # (node of the section, xyz, shape)
    amplitudes: np.ndarray  # (node along the face, shape, x)


class Sector:
    """The model of one tooth and its part of the rim, down to the interface, with the section of
    mid-face. `edges` bound the elements along the face."""

    def __init__(self, gear: Gear, edges: Array, fineness: float) -> None:
        self.gear, self.edges, self.fineness = gear, edges, fineness
        # Only a thin rim's own bending gives much of the fillet's stress.
        fillet = max(5, round(fineness * (8 if gear.rim_thickness < 3 * gear.module else 5)))
        plan = ToothPlan(0, fillet, round(3 * fineness), graded=True)
        density = Density(0, 0, 0, 0, max(3, round(3 * fineness)), round(2 * fineness))
        self.mesh = mesh = quadratic_sections(gear, np.zeros(1), [plan], density, plain_rim=False)
        self.points, none = mesh.points[0], np.zeros(0, dtype=int)
        self.section = Section(gear, replace(mesh, bore=none, cut_faces=none))
        self.energy = self.section.energy(self.points, np.zeros(self.points.shape))
        self.norm = self.energy.A0 + self.energy.A2 / gear.module**2
        # (Gauss point, value or slope, node along the face). Slopes are most accurate there.
        count = len(edges) - 1
        values, slopes = three_node_shapes(two_gauss_points(np.arange(count + 1.0))[0], count)
        self.at_gauss = np.stack([values, slopes / np.repeat(np.diff(edges), 2)[:, None]], axis=1)

    def phase(self, n: int) -> Phase:
        """Condense the rim in phase n to the interface."""
        gear, teeth = self.gear, self.gear.teeth
        most = self.fineness * _DECAY / abs(math.log(gear.root_radius / gear.bore_radius))
        others = range(n - 4 * teeth, n + 4 * teeth, teeth)
        harmonics = [n, *(k for k in others if k != n and abs(k) < most)]
        moving, still = self._shapes(n, harmonics)
        shapes = np.hstack([moving, still])
        A0, A1, A2 = (
            shapes.conj().T @ (each @ shapes)
            for each in (self.energy.A0, self.energy.A1, self.energy.A2)
        )
        terms, count = np.array([A0, A1, A1.conj().T, A2]), moving.shape[1]
        b, i = slice(count), slice(count, None)
        bb, ib, ii = (
            self._along(terms[:, rows, columns]) for rows, columns in [(b, b), (i, b), (i, i)]
        )
        follow = -_block_tridiagonal_solve(ii, ib.copy(), 2 * still.shape[1])
        nodes = 2 * len(self.edges) - 1
        # From (node, harmonic, component) to the order of x.
        order = np.arange(len(bb)).reshape(nodes, -1, 3).swapaxes(0, 1).ravel()
        amplitudes = [each.reshape(nodes, -1, len(bb)) for each in (np.eye(len(bb)), follow)]
        return Phase(
            harmonics,
            teeth * (bb + ib.conj().T @ follow)[np.ix_(order, order)],
            shapes.reshape(len(self.points), 3, -1),
            np.concatenate(amplitudes, axis=1)[..., order],
        )

    def fillet_places(self, side: int) -> Array:
        """The lengths from the middle of the root at which `fillet_stresses` are."""
        line = self.points[self.mesh.fillets[0, side]]
        at = two_gauss_points(np.arange(len(line) // 2 + 1.0))[0]
        return np.interp(2 * at, np.arange(len(line)), arc_length(line))

    def fillet_stresses(self, shapes: np.ndarray) -> np.ndarray:
        """The surface stress for each shape's unit amplitude, and then for its unit slope along z,
        as (left or right, xx or yy or xy, place, 2 · shape)."""
        found, twist = [], self.gear.twist
        for side in LEFT, RIGHT:
            line = self.mesh.fillets[0, side]
            at = two_gauss_points(np.arange(len(line) // 2 + 1.0))[0]
            values, slopes = three_node_shapes(at, len(line) // 2)
            (x, y), along = (values @ self.points[line]).T, slopes @ self.points[line]
            helix = np.column_stack([-twist * y, twist * x, np.ones(len(at))])
            tangents = np.stack([helix, np.pad(along, [(0, 0), (0, 1)])], axis=1)
            # (place, xyz, shape). The axes turn with z, so a constant amplitude changes too.
            v, by_length = (np.tensordot(each, shapes[line], 1) for each in (values, slopes))
            turning = twist * np.stack([-v[:, 1], v[:, 0], 0 * v[:, 2]], axis=1)
            stretch = np.stack([np.dstack([turning, v]), np.dstack([by_length, 0 * v])], axis=1)
            stress = plane_stress(tangents[None], stretch[None], self.gear.material)
            found.append(stress[:, :, 0].swapaxes(1, 2))
        return np.array(found)

    def _shapes(self, n: int, harmonics: list[int]) -> tuple[np.ndarray, np.ndarray]:
        """The shapes that move the interface and those that do not, each as
        (degree of freedom, shape)."""
        energy, bore, module = self.energy, self.mesh.bore, self.gear.module
        spread = self.periodic(n, bore)
        gather = spread.conj().T.tocsr()
        solve = factored(gather @ energy.A0 @ spread).solve

        def relaxed(forces: np.ndarray) -> np.ndarray:
            return np.asarray(spread @ solve(gather @ forces))

        angle = np.arctan2(*self.points[bore].T[::-1])
        cos, sin, zero = np.cos(angle), np.sin(angle), np.zeros(len(bore))
        axes = np.array([[cos, -1j * sin, zero], [sin, 1j * cos, zero], [zero, zero, zero + 1]])
        given = np.zeros((len(self.points), 3, len(harmonics), 3), dtype=complex)
        given[bore] = np.einsum("xcn,nk->nxkc", axes, np.exp(1j * np.outer(angle, harmonics)))
        moving = given.reshape(3 * len(self.points), -1)
        moving = moving - relaxed(energy.A0 @ moving)

        # The series of v in the derivatives of its amplitude, and the same for the traction on a
        # free end. The weights are empirical: a module is a short length for that to change over.
        unit = normalised(moving, self.norm) * np.repeat([1] + [0.3] * (len(harmonics) - 1), 3)
        first = relaxed(np.hstack([energy.skew @ unit, energy.A1 @ unit / 2])) / module
        lead = first[:, : unit.shape[1]]
        second = relaxed(energy.A2 @ unit / module + energy.skew @ lead) / module
        more = [energy.A2 @ each / module**2 for each in (lead, second)]
        more += [energy.skew @ second / module, energy.A1 @ lead / module]
        found = np.hstack([first, second, 0.3 * relaxed(np.hstack(more))])
        # A shaft moves its gear by far more than it strains it, so those shapes must be exact.
        exact = self.rigid_motions(n)
        if exact.size:
            on_bore = (3 * bore[:, None] + np.arange(3)).ravel()
            mix = np.linalg.lstsq(moving[on_bore, :3], exact[on_bore], None)[0]
            missing = (exact - moving[:, :3] @ mix) / _sizes(exact, self.norm)
            exact = principal_shapes(missing, self.norm, 1e-14)[0]
            found -= exact @ (exact.conj().T @ (self.norm @ found))
        count = round(self.fineness * (7 + 5 * len(harmonics)))
        return moving, np.hstack([exact, principal_shapes(found, self.norm, 1e-10, count)[0]])

    def rigid_motions(self, n: int) -> np.ndarray:
        """The section's rigid motions in phase n, as (degree of freedom, motion). Only the phases
        0 and 1 have any."""
        x, y = self.points.T
        zero, one = 0 * x, 0 * x + 1
        motions = {
            0: [(-y, x, zero), (zero, zero, one)],
            1: [(one, 1j * one, zero), (zero, zero, x + 1j * y)],
        }
        if n not in motions:
            return np.zeros((3 * len(x), 0), dtype=complex)
        return np.transpose(motions[n], (2, 1, 0)).reshape(3 * len(x), -1).astype(complex)

    def periodic(self, n: int, held: Indices) -> sparse.csr_array:
        """The matrix that spreads the free degrees of freedom of phase n to all of them. The `held`
        nodes stay still, and the last cut face moves as the next tooth's first."""
        pitch, count = self.gear.pitch_angle, len(self.points)
        cut = np.setdiff1d(self.mesh.cut_faces, held)
        cut = cut[np.argsort(np.hypot(*self.points[cut].T))]
        first, last = (cut[side * self.points[cut, 1] > 0] for side in (-1, 1))
        free = np.setdiff1d(np.arange(count), np.union1d(held, last))
        own, after = (
            sparse.csr_array((np.ones(len(rows)), (rows, columns)), (count, len(free)))
            for rows, columns in [(free, np.arange(len(free))), (last, free.searchsorted(first))]
        )
        cos, sin = math.cos(pitch), math.sin(pitch)
        turn = np.exp(1j * n * pitch) * np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        return sparse.kron(own, sparse.eye_array(3), "csr") + sparse.kron(after, turn, "csr")

    def _along(self, terms: np.ndarray) -> np.ndarray:
        """Σ_t line[t] ⊗ terms[t] over the elements along the face, by (node, shape) both ways."""
        _, rows, columns = terms.shape
        nodes = 2 * len(self.edges) - 1
        blocks = np.tensordot(line_matrices(self.edges), terms, (1, 0)).swapaxes(2, 3)
        whole = np.zeros((nodes, rows, nodes, columns), dtype=complex)
        for start, block in zip(range(0, nodes - 1, 2), blocks, strict=True):
            whole[start : start + 3, :, start : start + 3] += block
        return whole.reshape(nodes * rows, -1)


def principal_shapes(
    shapes: np.ndarray, norm: sparse.csr_array, least: float, count: int | None = None
) -> tuple[np.ndarray, Array]:
    """Orthonormal shapes that span most of the columns of `shapes`, and their sizes, largest first.

    (Sᴴ norm S) x = size² x gives the shape S x / size. At most `count` with size² > `least` stay.
    """
    squares, mixes = np.linalg.eigh(shapes.conj().T @ (norm @ shapes))
    kept = np.flatnonzero(squares > least)[::-1][:count]
    sizes = np.sqrt(squares[kept])
    return shapes @ (mixes[:, kept] / sizes), sizes


def normalised(shapes: np.ndarray, norm: sparse.csr_array) -> np.ndarray:
    """Each column v of `shapes`, scaled so that vᴴ norm v = 1."""
    return np.asarray(shapes / _sizes(shapes, norm))


def _sizes(shapes: np.ndarray, norm: sparse.csr_array) -> Array:
    return np.asarray(np.sqrt((shapes.conj() * (norm @ shapes)).sum(axis=0).real))


def _block_tridiagonal_solve(matrix: np.ndarray, sides: np.ndarray, step: int) -> np.ndarray:
    """matrix⁻¹ sides, for a positive matrix that is tridiagonal in blocks of `step` (Thomas). Both
    arguments are overwritten."""
    blocks = [
        (slice(s, s + step), slice(s + step, s + 2 * step)) for s in range(0, len(matrix), step)
    ]
    for own, after in blocks:
        inverse = np.linalg.inv(matrix[own, own])
        matrix[own, after], sides[own] = inverse @ matrix[own, after], inverse @ sides[own]
        matrix[after, after] -= matrix[after, own] @ matrix[own, after]
        sides[after] -= matrix[after, own] @ sides[own]
    for own, after in reversed(blocks):
        sides[own] -= matrix[own, after] @ sides[after]
    return sides
