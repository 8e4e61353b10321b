"""A tooth as a thick cantilever plate, which stands on its gear's elastic body.

Under an even load the plate is Weber and Banaschek's beam, in bending and shear. Under an uneven
one it spreads the load along the face, as Jaramillo's thin plate does, but with the tooth's taper,
Mindlin's shear, free ends and a root that yields.

x runs from the root circle toward the tip, s along the tooth, and n square to both. The plate's
fields are the deflection w along n and the tilts φ_x and φ_s. Each is a sum of polynomials in x
times a series along the face. The root's five motions are w, φ_x, φ_s, u_x and u_s at x = 0.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from ...surfaces import LEFT, RIGHT, Array, Gear, Indices, to_plane
from ._annulus import Annulus
from ._face_series import FaceSeries, energies, stiffness

_SHAPES = 6  # up the tooth, for each field
_SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True)
class _Points:
    """Places on the loaded flank, and the components there of a unit normal force."""

    x: Array
    n: Array
    z: Array  # at which the normal section through the place meets the tooth's middle
    along_x: Array
    along_n: Array
    along_s: Array


class ToothPlate:
    """The teeth of one gear, loaded on one side. Face positions are from its own mid-face."""

    def __init__(self, gear: Gear, side: int) -> None:
        self.gear, self._side, self.series = gear, side, FaceSeries.of(gear)
        helix = math.atan(gear.twist * gear.root_radius)
        self._sin, self._cos = math.sin(helix), math.cos(helix)
        self._height = abs(gear.tip_radius - gear.root_radius)
        self._annulus = Annulus(gear, self.series, float(self._thickness(np.zeros(1))[0]) / 2)
        self._motions, self._supports = self._root_motions(), dict[int, Array]()

        # The unknowns are (shape, j): the plate's three fields, then u_x and u_s. Only the first
        # shape of each field moves the root.
        count = self.series.count
        whole = np.pad(self._plate(), (0, 2 * count))
        firsts = np.array([0, _SHAPES, 2 * _SHAPES, 3 * _SHAPES, 3 * _SHAPES + 1])
        root = (firsts[:, None] * count + np.arange(count)).ravel()
        support = np.linalg.inv(self._support_compliance(0))
        whole[np.ix_(root, root)] += support
        self._flexibility = np.linalg.inv(whole)
        self._reactions = support @ self._flexibility[root]  # on the body, for each unknown's load

    def compliance(self, teeth: Indices, radius: Array, z: Array) -> Array:
        """The deflection along the normal at each place for a unit normal force at each, without
        the flank's flattening. `teeth` are counted in the positive sense about the gear's axis."""
        at = self._points(radius, z)
        shapes, ones = self._shapes(at.x)[0], np.ones((len(z), 1))
        # The force does work on w, on φ_x by its offset from the middle, and on u_x and u_s.
        parts = [at.along_n, -at.along_x * at.n, 0 * z, at.along_x, at.along_s]
        by_shape = [
            part[:, None] * each
            for part, each in zip(parts, [shapes] * 3 + [ones] * 2, strict=True)
        ]
        if self.gear.is_asymmetric:
            by_shape[1] += at.along_x[:, None] * self._off_center(at.x)
        loads = self._on_face(np.hstack(by_shape), at.z)  # (place, unknown)
        reactions, found = loads @ self._reactions.T, np.empty((len(z), len(z)))
        for moved in np.unique(teeth):
            rows = teeth == moved
            found[np.ix_(rows, rows)] = loads[rows] @ self._flexibility @ loads[rows].T
            for loaded in np.unique(teeth[teeth < moved]):
                columns, body = teeth == loaded, self._support_compliance(int(moved - loaded))
                block = reactions[rows] @ body @ reactions[columns].T
                found[np.ix_(rows, columns)], found[np.ix_(columns, rows)] = block, block.T
        return found

    def spread(self, radius: Array, z: Array, to: Array) -> Array:
        """The share of a load's moment that each millimetre of the root takes, as (`to`, load)."""
        at, count = self._points(radius, z), self.series.count
        # A ring's or a stub's flank may start at the root circle, where a force has no lever.
        lever = np.maximum(at.x, 0.1 * self._height)
        loads = self._on_face(self._shapes(lever)[0], at.z)
        moments = self._reactions[count : 2 * count, : loads.shape[1]] @ loads.T
        return self.series.at(to) @ moments * self._cos / lever

    def depth(self, radius: Array) -> Array:
        """The distance from the flank to the tooth's middle, along the normal."""
        at = self._points(radius, 0 * radius)
        middle = self._middle(at.x) if self.gear.is_asymmetric else 0.0
        return np.abs((at.n - middle) / at.along_n)

    def _middle(self, x: Array) -> Array:
        """The n of an asymmetric tooth's middle."""
        left, right = self._half_widths(x)
        return self.gear.sign * (left - right) / 2 * self._cos

    def _off_center(self, x: Array) -> Array:
        """How far each shape f of φ_x moves an asymmetric tooth's centre line along x, as (x,
        shape). Each section bends about its own middle n_m, so that is f(0) n_m(0) + ∫ f' n_m
        dx."""
        ends = np.linspace(0, self._height, 101)
        steps = np.diff(self._shapes(ends)[0], axis=0, prepend=0)
        moved = np.cumsum(steps * self._middle(ends - ends[1] / 2)[:, None], axis=0)
        moved[:, 0] = self._middle(np.array([0.1 * self._height]))  # clear of the root's land
        return np.column_stack([np.interp(x, ends, each) for each in moved.T])

    def _points(self, radius: Array, z: Array) -> _Points:
        gear, sense = self.gear, self._side * self.gear.sign
        half_angle = gear.half_angle(self._side, radius, 0.0)
        y = sense * radius * np.sin(half_angle)
        slope = np.arctan(gear.roll(radius) / gear.base_radius) - gear.sign * half_angle
        transverse, axial = math.cos(gear.base_helix_angle), sense * math.sin(gear.base_helix_angle)
        tangential = -sense * transverse * np.cos(slope)
        return _Points(
            x=gear.sign * (radius * np.cos(half_angle) - gear.root_radius),
            n=y * self._cos,
            z=z + y * self._sin * self._cos,
            along_x=-transverse * np.sin(slope),
            along_n=tangential * self._cos - axial * self._sin,
            along_s=tangential * self._sin + axial * self._cos,
        )

    def _on_face(self, by_shape: Array, z: Array) -> Array:
        """loads[place, (shape, j)] = by_shape[place, shape] g_j(z[place])"""
        return (by_shape[..., None] * self.series.at(z)[:, None]).reshape(len(z), -1)

    def _shapes(self, x: Array) -> tuple[Array, Array]:
        """The shapes up the tooth, which are 1 and then P_a - P_a(root), and their slopes. Each is
        (x, shape)."""
        xi, shapes = np.clip(2 * x / self._height - 1, -1, 1), np.eye(_SHAPES)
        shapes[0, 1:] = -((-1.0) ** np.arange(1, _SHAPES))
        slopes = legendre.legder(shapes) * 2 / self._height
        return legendre.legval(xi, shapes).T, legendre.legval(xi, slopes).T

    def _thickness(self, x: Array) -> Array:
        """The tooth's thickness in the transverse section at mid-face, fillets included."""
        return np.asarray(sum(self._half_widths(x)))

    def _half_widths(self, x: Array) -> Iterator[Array]:
        """The distances from the centre line to the left and to the right surface."""
        gear, fillets = self.gear, self.gear.fillets(0.0)
        for side in LEFT, RIGHT:
            radius = np.linspace(fillets[side][-1, 0], gear.tip_radius, 20)[1:]
            flank = np.column_stack([radius, gear.half_angle(side, radius, 0.0)])
            radial, y = to_plane(np.vstack([fillets[side], flank])).T
            height = np.maximum.accumulate(gear.sign * (radial - gear.root_radius))
            yield np.interp(x, height, y)

    def _plate(self) -> Array:
        """The free plate's stiffness, from its energy ∫ (κᵀ D κ + 5/6 G t |∇w - φ|²) dA / 2."""
        xi, weights = legendre.leggauss(3 * _SHAPES)
        x = (xi + 1) * self._height / 2
        (f, slope), thickness = self._shapes(x), self._thickness(x) * self._cos
        nil, along = 0 * f, f * self._cos  # d/ds = cos β d/dz
        # Rows: κ_x, κ_s, κ_xs, γ_x, γ_s. Columns: w, φ_x, φ_s.
        plain = [[nil, slope, nil], [nil] * 3, [nil, nil, slope], [slope, -f, nil], [nil, nil, -f]]
        sloped = [[nil] * 3, [nil, nil, along], [nil, along, nil], [nil] * 3, [along, nil, nil]]
        strains = np.moveaxis(np.array([plain, sloped]), 3, 1).reshape(2, len(x), 5, -1)
        modulus, nu = self.gear.material.youngs_modulus, self.gear.material.poisson_ratio
        bending = np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]]) / (12 * (1 - nu**2))
        t, moduli = thickness[:, None, None], np.zeros((len(x), 5, 5))
        moduli[:, :3, :3] = t**3 * bending
        moduli[:, 3:, 3:] = t * np.eye(2) * _SHEAR_FACTOR / (2 * (1 + nu))
        moduli *= (modulus * weights * self._height / 2 / self._cos)[:, None, None]
        return stiffness(energies(strains, moduli), self.series.derivative)

    def _root_motions(self) -> Array:
        """The root's five motions from the six of the annulus's strip, each a series."""
        gear, sin, cos, count = self.gear, self._sin, self._cos, self.series.count
        means, slopes = np.eye(6 * count).reshape(2, 3, count, -1)
        # The slopes are taken in transverse sections: ∂/∂n = ∂/∂y / cos β - sin β d/dz.
        across = slopes / cos - sin * self.series.derivative @ means
        return np.vstack(
            [
                cos * means[1] - sin * means[2],
                gear.sign * (cos * means[1] / gear.root_radius - across[0]),
                -(sin * across[1] + cos * across[2]),
                gear.sign * means[0],
                sin * means[1] + cos * means[2],
            ]
        )

    def _support_compliance(self, pitches: int) -> Array:
        """The motions of the root so many pitches on, for unit loads on that of tooth 0."""
        if pitches not in self._supports:
            strip = self._annulus.compliance(pitches * self.gear.pitch_angle)
            self._supports[pitches] = self._motions @ strip @ self._motions.T
        return self._supports[pitches]
