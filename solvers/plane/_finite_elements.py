"""Plane elasticity on eight-node quadrilaterals."""

import numpy as np
import skfem
from scipy import sparse

from ...mesh import PlaneMesh, segment_mesh
from ...surfaces import LEFT, RIGHT, Array, Indices, InputError, Material, NormalSection
from .._elasticity import lame
from .._sparse import factored
from ._lines import FilletCurve, below_surface, point_force, surface_strain


class PlaneModel:
    """A plate of unit thickness in plane stress. Vectors are by node of the mesh; the cells' centre
    nodes shape the geometry and carry no unknowns."""

    def __init__(self, points: Array, cells: Indices, material: Material) -> None:
        self.points, self.cells = points, cells
        mesh = skfem.MeshQuad2(np.ascontiguousarray(points.T), np.ascontiguousarray(cells.T))
        self._basis = basis = skfem.Basis(mesh, skfem.ElementQuadS2(), intorder=4)
        self.nodes = np.empty(basis.N, dtype=int)
        self.nodes[basis.element_dofs] = cells[:, :8].T
        signs = np.sign(basis.mapping.detDF(basis.X))
        if not (signs == signs[0, 0]).all():
            raise InputError(
                "The tooth form cannot be meshed in the plane: elements are inverted. Check its "
                "profile shift and fillet, or raise ⟨plane fineness⟩."
            )
        first, self._shear = lame(material)
        # Lamé's λ for plane stress.
        self._first = 2 * first * self._shear / (first + 2 * self._shear)
        # Three scalar forms assemble four times as fast as the one vector form. For the shape
        # functions N, xy[a, b] = ∫ ∂N_a/∂x ∂N_b/∂y dA, and xx and yy likewise.
        xx, xy, yy = (
            skfem.BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j]).assemble(basis)
            for i, j in ((0, 0), (0, 1), (1, 1))
        )
        normal, across = self._first + 2 * self._shear, self._first * xy + self._shear * xy.T
        self._stiffness = sparse.bmat(
            [[normal * xx + self._shear * yy, across], [across.T, normal * yy + self._shear * xx]],
            "csc",
        )

    def hold(self, held: Array) -> None:
        """Fix the components that are true in `held`, and factor the rest."""
        self._free = np.flatnonzero(~held[self.nodes].T.ravel())
        self._factor = factored(self._stiffness[self._free][:, self._free])

    def solve(self, forces: Array) -> Array:
        """The displacements under nodal forces. Both are (node, xy, ...), with load cases last."""
        vector = forces[self.nodes].swapaxes(0, 1).reshape(2 * len(self.nodes), -1)
        found, moved = np.zeros(vector.shape), np.zeros(forces.shape)
        found[self._free] = self._factor.solve(vector[self._free])
        moved[self.nodes] = found.reshape(2, len(self.nodes), *forces.shape[2:]).swapaxes(0, 1)
        return moved

    def stress_at(self, moved: Array, places: Array) -> Array:
        """The stress at `places` inside, as (place, xx or yy or xy), from a plane fitted to samples
        of the cell around each."""
        distance = np.linalg.norm(self.points[self.cells[:, 8]] - places[:, None], axis=-1)
        # A place's cell is sought among the four with the nearest centres, on 9 × 9 samples each.
        near = np.unique(np.argsort(distance, axis=1)[:, :4])
        grid = (np.mgrid[:9, :9].reshape(2, -1) + 0.5) / 9
        basis = skfem.Basis(
            self._basis.mesh, self._basis.elem, elements=near, quadrature=(grid, np.ones(81))
        )
        (xx, xy), (yx, yy) = (
            basis.interpolate(component).grad for component in moved[self.nodes].T
        )
        swelling = self._first * (xx + yy)
        stress = np.stack(
            [
                swelling + 2 * self._shear * xx,
                swelling + 2 * self._shear * yy,
                self._shear * (xy + yx),
            ],
            -1,
        )
        offsets = np.moveaxis(np.asarray(basis.global_coordinates()), 0, -1) - places[:, None, None]
        squares = (offsets**2).sum(axis=-1)
        own, rows = squares.min(axis=-1).argmin(axis=1), np.arange(len(places))
        offsets, squares = offsets[rows, own], squares[rows, own]
        # Near samples count most. The tenth is empirical, and keeps one from ruling the fit.
        weights = 1 / (squares + np.median(squares, axis=1, keepdims=True) / 10)[..., None]
        design = np.dstack([np.ones(squares.shape), offsets]) * weights
        # Least squares for stress = a + b dx + c dy at each place, of which a is kept:
        # (place, 3, sample) @ (place, sample, component)
        return (np.linalg.pinv(design) @ (stress[own] * weights))[:, 0]


def by_finite_elements(
    section: NormalSection,
    material: Material,
    teeth: int,
    fineness: int,
    side: int,
    radius: float,
    depths: Array,
) -> dict[int, FilletCurve]:
    """The stress on both fillets of the middle tooth, by side, for a unit line load at a radius of
    its real flank."""
    mesh: PlaneMesh = segment_mesh(section, teeth, fineness)
    model = PlaneModel(mesh.points, mesh.cells, material)
    held = np.zeros(mesh.points.shape, dtype=bool)
    held[mesh.held] = True
    model.hold(held)
    moved = model.solve(
        point_force(mesh.points, mesh.flanks[0, side], *section.load_point(side, radius))
    )
    curves = {}
    for each in LEFT, RIGHT:
        points, tangents, strain = surface_strain(mesh.points, moved, mesh.fillets[0, each])
        places = below_surface(each, points, tangents, depths)
        below = model.stress_at(moved, places.reshape(-1, 2)) if len(depths) else np.empty((0, 3))
        angles = section.tangent_angles(each, tangents)
        curves[each] = FilletCurve(
            points, angles, material.youngs_modulus * strain, below.reshape(*places.shape[:2], 3)
        )
    return curves
