"""Plane elasticity by the direct boundary element method, on quadratic edges.

With Kelvin's displacement U and traction T for a unit force along i at a source, Somigliana's
identity ties the boundary's displacements u to its tractions t:

    c_ij u_j(source) + ∮ T_ij u_j ds = ∮ U_ij t_j ds

Inside the body c is the identity. `by_movement` holds the integrals of T, `by_traction` those of U.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ...mesh import segment_outline
from ...surfaces import LEFT, RIGHT, Array, Indices, Material, NormalSection, unit
from .._quadrature import lagrange
from ._lines import FilletCurve, below_surface, surface_strain


class BoundaryModel:
    """A plate of unit thickness in plane stress. `edges` have the material on their left, and
    those in `held` are fixed."""

    def __init__(self, points: Array, edges: Indices, held: Indices, material: Material) -> None:
        self.points, self.edges, self.held, self.material = points, edges, held, material
        # The logarithm's own scale must exceed the body's, or the system can be singular.
        self._scale = 10 * float(np.ptp(points, axis=0).max())

    def solve(self, loaded: Indices, tractions: Array) -> "BoundarySolution":
        """Solve for `tractions` on the `loaded` edges, given as
        (edge, node, component, load case)."""
        count = len(self.points)
        by_traction, by_movement = self.integrals(self.points)
        # Moving the whole body causes no traction, which gives the singular diagonal.
        nodes = np.arange(count)
        by_movement[nodes, :, nodes] = 0
        by_movement[nodes, :, nodes] = -by_movement.sum(axis=2)
        # At a held node the traction is the unknown, and takes the displacement's column.
        fixed = np.unique(self.edges[self.held])
        by_movement[:, :, fixed] = -self._to_nodes(by_traction[:, :, self.held], self.held)[
            :, :, fixed
        ]
        # known[source, i, case] = Σ_enj by_traction[source, i, e, n, j] tractions[e, n, j, case],
        # over the loaded edges e, their nodes n and the components j
        known = np.tensordot(by_traction[:, :, loaded], tractions, 3).reshape(2 * count, -1)
        moved = np.linalg.solve(by_movement.reshape(2 * count, -1), known).reshape(count, 2, -1)
        all_tractions = np.zeros((len(self.edges), 3, *moved.shape[1:]))
        all_tractions[loaded], all_tractions[self.held] = tractions, moved[self.edges[self.held]]
        moved[fixed] = 0
        return BoundarySolution(self, moved, all_tractions)

    def integrals(self, sources: Array) -> tuple[Array, Array]:
        """Kelvin's solution against the shape functions: its displacement as (source, i, edge,
        node, j), and its traction as (source, i, point, j)."""
        corners = self.points[self.edges]
        t, weights = legendre.leggauss(4)
        both = self._kelvin(sources[:, None], corners[None], t, weights)
        # A nearby edge is split at its nearest place, with the points crowded toward that. The 3
        # edge lengths and the 4 and 12 Gauss points are empirical: they trade time for accuracy.
        distance = np.linalg.norm(sources[:, None] - corners[:, 1], axis=-1)
        source, edge = np.nonzero(
            distance < 3 * np.linalg.norm(corners[:, 2] - corners[:, 0], axis=1)
        )
        samples = np.linspace(-1, 1, 21)
        # apart[pair, sample, xy] = Σ_n shape[sample, n] corners[pair, n, xy] - source
        apart = lagrange(samples)[0] @ corners[edge] - sources[source, None]
        nearest = samples[(apart**2).sum(axis=-1).argmin(axis=1)][:, None]
        t, weights = legendre.leggauss(12)
        # The substitution s = ((1 + t) / 2)³, whose derivative tames the logarithm at s = 0.
        crowded, weights = ((1 + t) / 2) ** 3, 1.5 * weights * ((1 + t) / 2) ** 2
        spans = np.repeat(np.hstack([-1 - nearest, 1 - nearest]), 12, axis=1)
        both[:, source, edge] = self._kelvin(
            sources[source],
            corners[edge],
            nearest + spans * np.tile(crowded, 2),
            np.abs(spans) * np.tile(weights, 2),
        )
        by_traction, by_movement = np.moveaxis(both, 4, 2)
        return by_traction, self._to_nodes(by_movement, np.arange(len(self.edges)))

    def _kelvin(self, sources: Array, corners: Array, t: Array, weights: Array) -> Array:
        """∫ U N ds and ∫ T N ds over edges, for their shape functions N, as (2, ..., node, i, j).

        `sources` is (..., xy) and `corners` (..., node, xy); `t` and `weights` are the quadrature.
        With d the unit vector from the source, r the distance and n the outward normal:

            U_ij = ((3 - 4ν) ln(scale / r) δ_ij + d_i d_j) / (8π G (1 - ν))
            T_ij = ((1 - 2ν) (d_i n_j - d_j n_i - d·n δ_ij) - 2 d·n d_i d_j) / (4π (1 - ν) r)
        """
        values, slopes = lagrange(t)
        # At each point g, the place is Σ_n values[g, n] corners[n]; the slopes give its tangent.
        x, y = np.moveaxis(values @ corners - sources[..., None, :], -1, 0)
        tx, ty = np.moveaxis(slopes @ corners, -1, 0)
        length, distance = np.hypot(tx, ty), np.maximum(np.hypot(x, y), 1e-14 * self._scale)
        x, y = x / distance, y / distance
        ratio = self.material.poisson_ratio
        # The formulas are those of plane strain, which this ν turns into plane stress.
        nu, shear = ratio / (1 + ratio), self.material.youngs_modulus / (2 * (1 + ratio))
        log = (3 - 4 * nu) * np.log(self._scale / distance)
        displacement = (
            np.array([log + x * x, x * y, x * y, log + y * y])
            * length
            / (8 * math.pi * shear * (1 - nu))
        )
        # The outward normal, times the length, is (ty, -tx).
        outward, around = x * ty - y * tx, (1 - 2 * nu) * (x * tx + y * ty)
        spread = 1 - 2 * nu
        traction = np.array(
            [
                outward * (spread + 2 * x * x),
                2 * outward * x * y + around,
                2 * outward * x * y - around,
                outward * (spread + 2 * y * y),
            ]
        ) / (-4 * math.pi * (1 - nu) * distance)
        kernels = np.moveaxis(np.array([displacement, traction]) * weights, 1, -1)
        # integrals[2, ..., n, ij] = Σ_g values[..., g, n] kernels[2, ..., g, ij]
        integrals = values.swapaxes(-1, -2) @ kernels
        return integrals.reshape(*integrals.shape[:-1], 2, 2)

    def _to_nodes(self, by_edge: Array, edges: Indices) -> Array:
        """Sum (source, i, edge, node, j) over shared nodes, to (source, i, point, j)."""
        total = np.zeros((len(by_edge), 2, len(self.points), 2))
        for node in range(3):
            total[:, :, self.edges[edges, node]] += by_edge[:, :, :, node]
        return total


@dataclass(frozen=True)
class BoundarySolution:
    """The displacements and the tractions all round a solved boundary."""

    model: BoundaryModel
    moved: Array  # by point, component and load case
    tractions: Array  # by edge, node, component and load case

    def stress_at(self, places: Array, step: float) -> Array:
        """The stress at `places` inside, as (load case, place, xx or yy or xy), from central
        differences of Somigliana's identity over `step`."""
        around = places[:, None] + step * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
        by_traction, by_movement = self.model.integrals(around.reshape(-1, 2))
        # pushed[source, i, case] = Σ_enj by_traction[source, i, e, n, j] tractions[e, n, j, case]
        #                         - Σ_pj by_movement[source, i, p, j] moved[p, j, case]
        pushed = np.tensordot(by_traction, self.tractions, 3) - np.tensordot(
            by_movement, self.moved, 2
        )
        # The sum is minus the identity, but for the quadrature's error, which this divides out.
        moved = np.linalg.solve(-by_movement.sum(axis=2), pushed).reshape(len(places), 2, 2, 2, -1)
        (xx, yx), (xy, yy) = np.moveaxis(moved[:, :, 0] - moved[:, :, 1], 0, -1) / (2 * step)
        nu = self.model.material.poisson_ratio
        stiffness = self.model.material.youngs_modulus / (1 - nu**2)
        return stiffness * np.stack([xx + nu * yy, yy + nu * xx, (1 - nu) / 2 * (xy + yx)], axis=-1)


@dataclass(frozen=True)
class LoadResponses:
    """The stress on both fillets of the middle tooth, for a unit line load at each of many places
    on its own flank and its neighbours'."""

    places: Array
    teeth: Indices  # of each place
    curves: dict[int, FilletCurve]

    def weights(self, tooth: int, radii: Array) -> Array:
        """The mix of load cases that gives a load on a tooth at each radius of the normal
        section."""
        known = np.linalg.norm(self.places, axis=1)
        order = np.flatnonzero(self.teeth == tooth)
        order = order[np.argsort(known[order])]
        # Linear, and carried on beyond the outermost edges' middles to the flank's ends.
        upper = np.clip(np.searchsorted(known[order], radii), 1, len(order) - 1)
        lower, upper = order[upper - 1], order[upper]
        share = np.clip((radii - known[lower]) / (known[upper] - known[lower]), -1, 2)[:, None]
        return np.eye(len(known))[lower] * (1 - share) + np.eye(len(known))[upper] * share


def by_boundary_elements(
    section: NormalSection, material: Material, teeth: int, fineness: int, side: int, depths: Array
) -> LoadResponses:
    """Fillet stress in a segment of `teeth` teeth, at the surface and at `depths` below it, for a
    unit line load on each edge of the middle three teeth's flanks on one side."""
    outline = segment_outline(section, teeth, fineness)
    points = outline.points
    near = [tooth for tooth in (-1, 0, 1) if (tooth, side) in outline.flanks]
    on_teeth = [
        np.flatnonzero(np.isin(outline.edges[:, 1], outline.flanks[tooth, side])) for tooth in near
    ]
    loaded = np.concatenate(on_teeth)
    corners = points[outline.edges[loaded]]
    # An even pressure on one edge at a time, of unit resultant. `inward` is (edge, node, xy): the
    # tangent Σ_n slopes[node, n] corners[edge, n], turned to the left.
    inward = unit(lagrange(np.array([-1.0, 0, 1]))[1] @ corners)[..., ::-1] * [-1, 1]
    chords = np.linalg.norm(corners[:, 2] - corners[:, 0], axis=1)
    tractions = inward[..., None] * np.diag(1 / chords)[:, None, None]
    solution = BoundaryModel(points, outline.edges, outline.held, material).solve(loaded, tractions)
    curves = {}
    for each in LEFT, RIGHT:
        places, tangents, strain = surface_strain(points, solution.moved, outline.fillets[0, each])
        inside = below_surface(each, places, tangents, depths)
        below = np.empty((len(loaded), 0, 3))
        if len(depths):
            # The differences' step is small against the least depth, over which the stress varies.
            below = solution.stress_at(inside.reshape(-1, 2), depths.min() / 20)
        curves[each] = FilletCurve(
            places,
            section.tangent_angles(each, tangents),
            material.youngs_modulus * strain.T,
            below.reshape(len(loaded), *inside.shape[:2], 3),
        )
    return LoadResponses(corners[:, 1], np.repeat(near, list(map(len, on_teeth))), curves)
