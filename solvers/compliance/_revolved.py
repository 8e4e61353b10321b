"""A web, hub and shaft: a body of revolution, solved one harmonic at a time.

The displacement (u_r, u_θ, u_z) = (a, i b, c) exp(ikθ) makes harmonic k a real plane problem in
(r, z), which nine-node elements on a grid solve. It is condensed to the nodes of the interface.
Only k = 0 and k = 1 move a shaft's cross-section as a whole, so only they feel its bearings.

A gauge is the mean motion of one cross-section. Each has a shift and a turn:

    k = 0   u_z            and  φ_z / i
    k = 1   u_x - i u_y    and  (φ_x - i φ_y) / i
"""

import math
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...mesh import Zone, graded_edges
from ...surfaces import Array, Block, Gear, Mask, Shaft, shaft_section, support_blocks, toothed_rim
from .._elasticity import elasticity_matrix
from .._quadrature import gauss_points, lagrange_at_gauss
from .._sparse import factored

GAUGE_PHASES = np.array([1, 1j])  # from a gauge's two real values to its shift and turn
_RIGID = 1e4  # a rigid bearing's stiffness, over the shaft's modulus times its radius


@dataclass(frozen=True)
class Condensed:
    """One harmonic, condensed to the interface. Its energy is xᴴ stiffness x / 2, where x holds
    (a, b, c) at the interface's nodes."""

    stiffness: Array
    gauges: Array  # (station, 2, x): their values for each x
    loads: np.ndarray  # what the shaft's other loads put on x
    loaded: np.ndarray  # (station, 2): the gauges under those loads, while x = 0


def face_edges(gear: Gear, shaft: Shaft | None, fineness: float) -> Array:
    """The elements' edges over the face, or over a `half`'s own. The sizes are empirical."""
    half, module, web = gear.half.face_width / 2, gear.module / fineness, gear.web

    def own(z: Sequence[float]) -> list[float]:
        return list(z) if gear.groove is None else [abs(each) - gear.half_middle for each in z]

    zones = [Zone(z, z, module) for z in (-half, half)]
    stations = [-half, half, *own(shaft.stations if shaft else ())]
    if web:
        zones += [
            Zone(z, z, min(web.thickness / 2 / fineness, 0.7 * module)) for z in own(web.faces)
        ]
        stations += own(web.faces)
    largest = max((2 if web else 3) * module, half / 4 / fineness)
    return graded_edges(_distinct(np.clip(stations, -half, half), gear), zones, largest, 2.5)


def line_matrices(edges: Array) -> Array:
    """∫ N Nᵀ, ∫ N' Nᵀ, ∫ N N'ᵀ and ∫ N' N'ᵀ of three-node elements, as (element, 4, 3, 3).

    Two Gauss points keep a long element from locking in shear, so a plain shaft needs very few.
    """
    values, slopes, _ = lagrange_at_gauss(2)
    half = np.diff(edges)[:, None, None, None] / 2
    plain = np.array([values.T @ values, slopes.T @ values, values.T @ slopes, slopes.T @ slopes])
    return np.asarray(plain * half ** np.array([1, 0, 0, -1])[:, None, None])


def spring_rates(shaft: Shaft, k: int) -> Array:
    """Each bearing's stiffness for the shift and the turn of harmonic 0 or 1, as (bearing, 2)."""
    rates = [
        (each.radial_stiffness, each.tilt_stiffness) if k else (axial, 0.0)
        for each, axial in zip(shaft.bearings, shaft.axial_stiffnesses, strict=True)
    ]
    radius = np.array([[shaft.annulus(each.z)[1]] for each in shaft.bearings])
    return np.minimum(rates, _RIGID * shaft.material.youngs_modulus * radius ** np.array([1, 3]))


class Revolved:
    """The (r, z) model of a gear's web, hub and shaft. Nodes are numbered by z, and then by
    radius."""

    def __init__(self, gear: Gear, shaft: Shaft | None, face: Array, fineness: float) -> None:
        self.gear, self.shaft, self.blocks = gear, shaft, support_blocks(gear, shaft)
        interface, half = toothed_rim(gear).bore_radius, gear.face_width / 2
        # A shoulder may abut the rim's end. It is then joined to a plain rim, whose own stiffness
        # is taken out again.
        ends = (b.outer for b in self.blocks if b.is_shaft and half in (b.start, -b.end))
        abuts = max(ends, default=0) > interface + 1e-3 * gear.module
        # faces[half, edge], in the whole gear's z
        faces = np.outer([1, -1][: 1 + (gear.groove is not None)], face + gear.half_middle)
        rim = [Block(interface, gear.root_radius, z.min(), z.max()) for z in faces if abuts]
        self.r = self._radial_edges(interface, rim, fineness)
        self.z = self._axial_edges(self._over_face(faces, fineness), fineness)
        self.in_rim = self._cells(rim)
        self.modulus = gear.material.youngs_modulus * (self._cells(self.blocks) | self.in_rim)
        if shaft:
            in_shaft = self._cells([each for each in self.blocks if each.is_shaft])
            self.modulus[in_shaft] = shaft.material.youngs_modulus
        shape = 2 * len(self.z) - 1, 2 * len(self.r) - 1, 3
        self.dofs = np.arange(math.prod(shape)).reshape(shape)
        ends = 2 * np.abs(self.z - faces[:, [0, -1], None]).argmin(axis=2)
        under = np.linspace(ends[:, 0], ends[:, 1], 2 * len(face) - 1, axis=1).round().astype(int)
        nodes, places = np.unique(under, return_inverse=True)
        self.interface = self.dofs[nodes, 2 * _nearest(self.r, interface)].ravel()
        # By half: where in the interface (a, b, c) of that half's own nodes are.
        self.places = (3 * places.reshape(*under.shape, 1) + np.arange(3)).reshape(len(faces), -1)
        self.held = np.zeros(0, dtype=int)
        if gear.support and gear.support.seat_radius and not shaft:
            self.held = self.dofs[:, 2 * _nearest(self.r, gear.support.seat_radius)].ravel()
        self._radial, self._axial = self._radial_matrices(), line_matrices(self.z)
        self._found: dict[int, Condensed] = {}

    def condensed(self, k: int) -> Condensed:
        """Harmonic k >= 0, condensed to the interface. It is computed once."""
        if k not in self._found:
            self._found[k] = self._condensed(k)
        return self._found[k]

    def keep_only(self, harmonics: Sequence[int]) -> None:
        """Free the memory of every harmonic but these. 0 and 1 go too, as they depend on the
        bearings."""
        self._found = {k: self.condensed(k) for k in harmonics if k > 1}

    def mounted(self, shaft: Shaft | None) -> "Revolved":
        """A copy of this body, on a shaft that differs only in its bearings' stiffness and its
        loads."""
        found = copy(self)
        found.shaft, found._found = shaft, {k: each for k, each in self._found.items() if k > 1}
        return found

    def station(self, z: float) -> int:
        """The index of the elements' edge that is nearest to z."""
        return _nearest(self.z, z)

    def _condensed(self, k: int) -> Condensed:
        shaft, modulus = self.shaft, self.modulus
        if k > 1:  # these die away along a shaft within its radius
            reach = self.gear.face_width / 2 + max(b.outer * b.is_shaft for b in self.blocks)
            modulus = modulus * ((self.z[:-1] < reach) & (self.z[1:] > -reach))[:, None]
        matrix = self._stiffness(k, modulus)
        gauges = sparse.csr_array((2 * len(self.z), self.dofs.size))
        forces = np.zeros((len(self.z), 2), dtype=complex)
        if shaft and k <= 1:
            gauges, rates = self._gauges(shaft, k), np.zeros((len(self.z), 2))
            np.add.at(rates, [self.station(b.z) for b in shaft.bearings], spring_rates(shaft, k))
            if not k:
                radius = shaft_section(self.gear, shaft, shaft.torque_at)[1]
                rates[self.station(shaft.torque_at), 1] = (
                    _RIGID * shaft.material.youngs_modulus * radius**3
                )
            for each in shaft.loads:
                x, y, z = np.transpose([each.force, each.moment])
                forces[self.station(each.z)] += (x - 1j * y if k else z) / GAUGE_PHASES
            # Harmonics 1 and -1 share a spring's energy, and a load's work.
            matrix = matrix + gauges.T @ sparse.diags_array(rates.ravel() / (1 + k)) @ gauges
            forces /= 1 + k
        stiffness, by_interface, loaded = self._on_interface(matrix, gauges, forces.ravel())
        if self.in_rim.any():
            plain = self._stiffness(k, modulus * self.in_rim)
            stiffness -= self._on_interface(plain, gauges[:0], np.zeros(0))[0]
        return Condensed(
            stiffness,
            by_interface.reshape(len(self.z), 2, -1),
            forces.ravel() @ by_interface,
            loaded.reshape(-1, 2),
        )

    def _on_interface(
        self, matrix: sparse.csr_array, gauges: sparse.csr_array, forces: np.ndarray
    ) -> tuple[Array, Array, np.ndarray]:
        """K_bb - K_bi K_ii⁻¹ K_ib for the interface b and the rest i; the gauges for each motion
        of the interface; and the gauges under their `forces`."""
        b = self.interface
        i = np.setdiff1d(np.flatnonzero(matrix.diagonal()), np.union1d(b, self.held))
        rows = matrix[i]
        coupling, solve = rows[:, b], factored(rows[:, i]).solve
        touching = np.unique(coupling.indices)  # a web meets only a few of the nodes
        moved = solve(coupling[:, touching].toarray())
        stiffness, by_interface = matrix[b][:, b].toarray(), gauges[:, b].toarray()
        stiffness[:, touching] -= coupling.T @ moved
        by_interface[:, touching] -= gauges[:, i] @ moved
        loaded = np.zeros(len(forces), dtype=complex)
        if forces.any():
            nodal = gauges[:, i].T @ np.column_stack([forces.real, forces.imag])
            loaded = gauges[:, i] @ solve(nodal) @ [1, 1j]
        return stiffness, by_interface, loaded

    def _stiffness(self, k: int, modulus: Array) -> sparse.csr_array:
        """The stiffness of harmonic k. Each cell has E Σ_t axial[t] ⊗ radial[t], over the four
        terms of `line_matrices`, with E from `modulus` (z, r)."""
        along, across = np.nonzero(modulus)
        radial = np.tensordot(k ** np.arange(3), self._radial, 1)  # (element, 4, 9, 9)
        axial = self._axial[along] * modulus[along, across, None, None, None]
        # blocks[cell, (z node, z node), (r dof, r dof)]
        blocks = axial.reshape(-1, 4, 9).swapaxes(1, 2) @ radial[across].reshape(-1, 4, 81)
        three = np.arange(3)
        dofs = self.dofs[(2 * along[:, None] + three)[..., None], 2 * across[:, None, None] + three]
        dofs = dofs.reshape(-1, 3, 9)
        rows, columns = np.broadcast_arrays(dofs[:, :, None, :, None], dofs[:, None, :, None])
        size = self.dofs.size
        return sparse.csr_array((blocks.ravel(), (rows.ravel(), columns.ravel())), (size, size))

    def _radial_matrices(self) -> Array:
        """2π ∫ Bᵀ D B r dr for a unit modulus, as (power of k, element, term, 9, 9).

        The strain is (P + k Q) u + Z ∂u/∂z, with the rows rr, θθ, zz, θz, zr and rθ.
        """
        values, slopes, _ = lagrange_at_gauss(3)
        r, weights = gauss_points(self.r, 3)
        over_r, by_r = values / r[..., None], slopes * 2 / np.diff(self.r)[:, None, None]
        P, Q, Z = np.zeros((3, *r.shape, 6, 3, 3))  # (element, point, row, node, a or b or c)
        P[:, :, 0, :, 0], P[:, :, 1, :, 0], P[:, :, 4, :, 2] = by_r, over_r, by_r
        P[:, :, 5, :, 1] = by_r - over_r
        Q[:, :, 1, :, 1], Q[:, :, 3, :, 2], Q[:, :, 5, :, 0] = -over_r, over_r, over_r
        Z[:, :, 2, :, 2] = Z[:, :, 3, :, 1] = Z[:, :, 4, :, 0] = values
        elasticity = elasticity_matrix(self.gear.material) / self.gear.material.youngs_modulus

        def product(left: Array, right: Array) -> Array:
            stress = elasticity @ right.reshape(*r.shape, 6, 9)
            return np.einsum(
                "eg,egsi,egsj->eij", math.tau * r * weights, left.reshape(stress.shape), stress
            )

        none = np.zeros((len(r), 9, 9))
        powers = [
            [product(P, P), product(Z, P), product(P, Z), product(Z, Z)],
            [product(P, Q) + product(Q, P), product(Z, Q), product(Q, Z), none],
            [product(Q, Q), none, none, none],
        ]
        return np.swapaxes(powers, 1, 2)

    def _gauges(self, shaft: Shaft, k: int) -> sparse.csr_array:
        """The gauges' weights, as (station · 2, degree of freedom): means over the area, and
        least-squares turns."""
        values = lagrange_at_gauss(3)[0]
        r, weights = gauss_points(self.r, 3)
        nodes = 2 * np.arange(len(r))[:, None] + np.arange(3)
        rows = np.zeros((len(self.z), 2, *self.dofs.shape[1:]))
        for row, z in zip(rows, self.z.tolist(), strict=True):
            inner, outer = shaft_section(self.gear, shaft, z)
            area = r * weights * ((inner < r[:, 1:2]) & (r[:, 1:2] < outer))
            mean, turn = (
                np.bincount(nodes.ravel(), (area * r**power @ values).ravel())
                / (area * r ** (2 * power)).sum()
                for power in (0, 1)
            )
            if k:
                row[0, :, 0], row[0, :, 1], row[1, :, 2] = mean, mean, 2 * turn
            else:
                row[0, :, 2], row[1, :, 1] = mean, turn
        station, kind, node, part = np.nonzero(rows)
        places = 2 * station + kind, self.dofs[2 * station, node, part]
        return sparse.csr_array((rows[rows != 0], places), (2 * len(self.z), self.dofs.size))

    def _cells(self, blocks: list[Block]) -> Mask:
        """Which cells lie in any of the blocks, as (z, r)."""
        r, z = (self.r[1:] + self.r[:-1]) / 2, (self.z[1:] + self.z[:-1])[:, None] / 2
        inside = np.zeros((len(z), len(r)), dtype=bool)
        for each in blocks:
            inside |= (each.inner < r) & (r < each.outer) & (each.start < z) & (z < each.end)
        return inside

    def _radial_edges(self, interface: float, rim: list[Block], fineness: float) -> Array:
        """The elements' edges in r: fine under the rim, at a web's two ends and at a shaft's
        surface."""
        gear, web = self.gear, self.gear.web
        radii = [interface, *(r for each in (*self.blocks, *rim) for r in each[:2])]
        zones = [Zone(interface, interface, gear.module * (0.7 if web else 1.5) / fineness)]
        zones += [Zone(b.outer, b.outer, b.outer / 6 / fineness) for b in self.blocks if b.is_shaft]
        if web:
            low, high = sorted([web.hub_radius, gear.bore_radius])
            zones += [Zone(r, r, web.thickness / 3 / fineness) for r in (low, high)]
            zones.append(Zone(low, high, max(web.thickness, (high - low) / 8) / fineness))
        return graded_edges(_distinct(np.array(radii), gear), zones, max(radii) / 2 / fineness, 2.2)

    def _over_face(self, faces: Array, fineness: float) -> Array:
        """The halves' edges, and those in the gap between them."""
        gear, inner = self.gear, faces[0, 0]
        if len(faces) == 1:
            return np.asarray(faces[0])
        stations = [0.0, *(gear.web.faces if gear.web else ()), -inner, inner]
        stations += self.shaft.stations if self.shaft else []
        within = _distinct(np.clip(stations, -inner, inner), gear)
        if len(within) > 1:
            zones = [Zone(z, z, 0.7 * gear.module / fineness) for z in (-inner, inner)]
            within = list(graded_edges(within, zones, max(inner, gear.module), 3.0))
        return np.concatenate([faces[1, :0:-1], within, faces[0, 1:]])

    def _axial_edges(self, face: Array, fineness: float) -> Array:
        """The elements' edges in z: the `face`'s, and those along a shaft, which are fine at its
        steps."""
        shaft = self.shaft
        if shaft is None:
            return face
        steps = [face[0], face[-1], *(each.end for each in shaft.sections[:-1])]
        zones = [Zone(z, z, shaft.annulus(z)[1] / 6 / fineness) for z in steps]
        # A shaft as thick as the rim bears a load at the face's end, on the scale of the teeth.
        interface = toothed_rim(self.gear).bore_radius
        zones += [
            Zone(z, z, abs(z - inner))
            for z, inner in (face[:2], face[:-3:-1])
            if shaft.annulus(z)[1] >= interface
        ]
        # Longer elements would be as accurate, but would draw the deflection line with kinks.
        largest = (shaft.ends[1] - shaft.ends[0]) / 14 / fineness
        before, after = (
            graded_edges(own, zones, largest, 3.0) if len(own) > 1 else np.array(own)
            for own in (
                _distinct(np.minimum(shaft.stations, face[0]), self.gear),
                _distinct(np.maximum(shaft.stations, face[-1]), self.gear),
            )
        )
        return np.concatenate([before[:-1], face, after[1:]])


def _distinct(places: Array, gear: Gear) -> list[float]:
    places = np.sort(places)
    return list(places[np.diff(places, prepend=-np.inf) > 1e-4 * gear.module].tolist())


def _nearest(edges: Array, place: float) -> int:
    return int(np.abs(edges - place).argmin())
