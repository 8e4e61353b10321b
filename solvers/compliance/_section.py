"""Three-dimensional elasticity, written on a transverse section that screws along the axis.

With v the displacement in axes that turn with the section and ' its derivative along z, the strain
energy for each millimetre is (v·A0 v + 2 v'·A1 v + v'·A2 v') / 2. Nothing is approximated in z.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ...mesh import NODE_PLACES, QuadraticSections
from ...surfaces import Array, Gear, Indices, InputError, unit
from .._elasticity import elasticity_matrix
from .._quadrature import gauss_points, lagrange, lagrange_at_gauss
from ._basis import LoadBasis

# Strain rows xx, yy, zz, yz, zx, xy, as (row, displacement component, direction of the derivative).
_STRAINS = [
    (0, 0, 0),
    (1, 1, 1),
    (2, 2, 2),
    (3, 1, 2),
    (3, 2, 1),
    (4, 2, 0),
    (4, 0, 2),
    (5, 0, 1),
    (5, 1, 0),
]


@dataclass(frozen=True)
class Energy:
    """The matrices of a section's strain energy, over its free degrees of freedom."""

    A0: sparse.csr_array
    A1: sparse.csr_array
    A2: sparse.csr_array

    @cached_property
    def skew(self) -> sparse.csr_array:
        return self.A1.T.tocsr() - self.A1


class Section:
    """A mesh of nine-node elements, with three displacements at each node that is not held."""

    def __init__(self, gear: Gear, mesh: QuadraticSections) -> None:
        self.gear, self.mesh = gear, mesh
        self.free = np.ones((mesh.points.shape[1], 3), dtype=bool)
        self.free[mesh.held] = False
        self.size = int(self.free.sum())
        self.numbers = np.where(self.free, np.cumsum(self.free).reshape(-1, 3) - 1, -1)
        dofs = self.numbers[mesh.cells].swapaxes(1, 2).reshape(-1, 27)
        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None])
        self._kept = (rows >= 0) & (columns >= 0)
        entries, self._slots = np.unique(
            rows[self._kept] * self.size + columns[self._kept], return_inverse=True
        )
        self._pattern = (
            entries % self.size,
            np.searchsorted(entries, np.arange(self.size + 1) * self.size),
        )

    def energy(self, points: Array, drift: Array) -> Energy:
        """A0, A1 and A2 of the section whose nodes lie at `points`, as (node, xy).

        `drift` is the nodes' own motion along z, where a guide changes the section. Below, e is an
        element, g one of its nine Gauss points and n one of its nine nodes.
        """
        gear, cells = self.gear, self.mesh.cells
        values, slopes, weights = lagrange_at_gauss(3)

        def product(first: Array, second: Array) -> Array:
            """Functions of the two directions, each (3 points, 3 nodes), multiplied to (g, n)."""
            return (first[:, None, NODE_PLACES[0]] * second[None, :, NODE_PLACES[1]]).reshape(9, 9)

        shapes = product(values, values)
        local = np.stack([product(slopes, values), product(values, slopes)], axis=1)
        # jacobian[e, g, i, k] = ∂x_k/∂ξ_i = Σ_n local[g, i, n] points[e, n, k]
        jacobian = local @ points[cells][:, None]
        (a, b), (c, d) = np.moveaxis(jacobian, (2, 3), (0, 1))[..., None]
        area = a * d - b * c
        if not area.min() > 0:
            raise InputError(
                f"The {gear.name}'s tooth form cannot be meshed: elements of its section are "
                f"inverted. Check ⟨{gear.name} shift⟩ and its fillet, or try a finer ⟨mesh⟩."
            )
        by_x, by_y = (
            (d * local[:, 0] - b * local[:, 1]) / area,
            (a * local[:, 1] - c * local[:, 0]) / area,
        )
        # How the mesh moves with z: motion[e, g, xy] = Σ_n shapes[g, n] (twist (-y, x) + drift)_n.
        # At a fixed place, then, ∂v/∂z = v' - motion · ∇v.
        motion = shapes @ (gear.twist * points[:, ::-1] * [-1, 1] + drift)[cells]
        gradients = by_x, by_y, -motion[..., :1] * by_x - motion[..., 1:] * by_y

        # B, as (e, g, strain row, v or v', component, n): the strain is B (v, v').
        strain = np.zeros((len(cells), 9, 6, 2, 3, 9))
        for row, component, direction in _STRAINS:
            strain[:, :, row, 0, component] = gradients[direction]
            if direction == 2:
                strain[:, :, row, 1, component] = shapes
        strain[:, :, 3, 0, 0] += gear.twist * shapes  # the axes themselves turn
        strain[:, :, 4, 0, 1] -= gear.twist * shapes
        elasticity = elasticity_matrix(gear.material)
        # both[e] = Σ_g weight_g area[e, g] Bᵀ D B = [[A0, A1ᵀ], [A1, A2]], as (e, 54, 54). With the
        # elasticity D = C Cᵀ it is Wᵀ W, for W = √(weight area) Cᵀ B as (e, g · row, 54).
        weighted = np.linalg.cholesky(elasticity).T @ strain.reshape(-1, 9, 6, 54)
        weighted *= np.sqrt(area * np.outer(weights, weights).reshape(9, 1))[..., None]
        weighted = weighted.reshape(-1, 54, 54)
        both = weighted.swapaxes(1, 2) @ weighted
        return Energy(
            *map(self._assembled, (both[:, :27, :27], both[:, 27:, :27], both[:, 27:, 27:]))
        )

    def point_loads(
        self, points: Array, tooth: int, side: int, radii: Array, sliding: bool = False
    ) -> sparse.csr_array:
        """Nodal forces, as columns, of a unit force at each radius: along a flank's normal, or if
        `sliding`, up its profile."""
        gear, line = self.gear, self.mesh.flanks[tooth, side]
        ends = gear.sign * np.linalg.norm(points[line[::2]], axis=1)
        place = np.interp(gear.sign * radii, ends, np.arange(len(ends)))
        edge = np.minimum(place.astype(int), len(ends) - 2)
        values, slopes = lagrange(2 * (place - edge) - 1)
        nodes: Indices = line[2 * edge[:, None] + np.arange(3)]
        # at[r, k] = Σ_n values[r, n] points[r, n, k], for radius r, its edge's node n and axis k.
        # The slopes give the tangent up the profile likewise; `along` is that of the helix.
        at, tangent = (np.einsum("rn,rnk->rk", each, points[nodes]) for each in (values, slopes))
        along = np.column_stack([gear.twist * at[:, ::-1] * [-1, 1], np.ones(len(at))])
        tangent = np.column_stack([tangent, np.zeros(len(at))])
        direction = unit(tangent if sliding else side * np.cross(tangent, along))
        forces = (values[..., None] * direction[:, None]).ravel()
        places = self.numbers[nodes].ravel(), np.repeat(np.arange(len(radii)), 9)
        return sparse.csr_array((forces, places), shape=(self.size, len(radii)))

    def loads(
        self, points: Array, tooth: int, side: int, basis: LoadBasis, sliding: bool = False
    ) -> Array:
        """Nodal forces of each profile function on a flank, as (degree of freedom, function).

        loads[d, p] = ∫ point_loads[d](r) profile_p(r) dr / (the flank's height in r)
        """
        ends = np.linalg.norm(points[self.mesh.flanks[tooth, side][::2]], axis=1)
        radii, weights = (each.ravel() for each in gauss_points(ends, 6))
        shares = weights / (basis.end - basis.start)
        return self.point_loads(points, tooth, side, radii, sliding) @ (
            shares[:, None] * basis.profile(radii)
        )

    def _assembled(self, blocks: Array) -> sparse.csr_array:
        """The sum of the elements' blocks, (element, 27, 27), over the free degrees of freedom."""
        data = np.bincount(self._slots, blocks[self._kept])
        matrix = sparse.csr_array((data, *self._pattern), shape=(self.size, self.size), copy=True)
        # Two thirds of A2 are zero, and on a spur gear half of the others.
        matrix.eliminate_zeros()
        return matrix
