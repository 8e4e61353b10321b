"""A gear's body as a plain elastic annulus, held at its bore and loaded under a tooth.

This is Sainsot, Velex and Duverger's support compliance, in three dimensions: the tooth's root
bears on a strip of the root cylinder with even and linear tractions. The strip follows the helix,
so the angle is φ = θ - twist z. Each harmonic exp(i n φ) is solved by Ritz's method, with
polynomials in the radius and along the face. That holds the hub's twist, a disc's bending under
thrust, and the movement of the other teeth.
"""

import math

import numpy as np
from numpy.polynomial import chebyshev, legendre

from ...surfaces import Array, Gear
from ._face_series import FaceSeries, energies, stiffness

_RADIAL_SHAPES = 6
_SOLVED_HARMONICS = 7  # from n = 2 up; the others are interpolated
_SHORTEST_WAVE = 8.0  # n times the strip's half-angle; the rest holds under 2 % of its tilt


def hub_twist(gear: Gear) -> float:
    """How far the hub's twist moves the root circle along the flank normal, on average, for a unit
    normal force.

    A torque T turns an annulus by T |1/r_bore² - 1/r_root²| / (4π G b).
    """
    spread = abs(gear.bore_radius**-2 - gear.root_radius**-2)
    return gear.lever**2 * spread / (4 * math.pi * gear.material.shear_modulus * gear.face_width)


class Annulus:
    """The compliance of a gear's body under the strips on which its teeth stand. A strip has six
    motions: the means of u_r, u_θ and u_z across it, then their slopes across it. Each is a series
    along the face."""

    def __init__(self, gear: Gear, series: FaceSeries, half_width: float) -> None:
        self._size = 3 * series.count
        half_angle = half_width / gear.root_radius
        self._orders = n = np.arange(max(math.ceil(_SHORTEST_WAVE / half_angle), 3) + 1)
        # The transforms of the weights that take the mean and the slope: j_0 and 3 i j_1 / a.
        x = n[1:] * half_angle
        slope = np.append(0, 3 * (np.sin(x) / x - np.cos(x)) / x) / half_width
        self._transforms = np.array([np.sinc(n * half_angle / math.pi), 1j * slope])
        # n G(n) is smooth in ln n, and tends to a half-space's constant.
        nodes = chebyshev.chebpts2(_SOLVED_HARMONICS)
        span = math.log(n[-1] / 2)
        solved = 2 * np.exp((nodes + 1) / 2 * span)
        wanted = chebyshev.chebvander(2 * np.log(n[2:] / 2) / span - 1, len(nodes) - 1)
        self._mix = np.zeros((len(n), len(nodes) + 2))  # G(n) = Σ_s mix[n, s] G_s
        self._mix[0, 0], self._mix[1, 1] = 0.5, 1.0  # n = 0 has no mirror image -n
        self._mix[2:, 2:] = wanted @ np.linalg.inv(chebyshev.chebvander(nodes, len(nodes) - 1))
        self._mix[2:, 2:] *= solved / n[2:, None]
        self._solved = np.array([_harmonic(gear, series, order) for order in (0, 1, *solved)])

    def compliance(self, angle: float) -> Array:
        """The motions of the strip at `angle` for unit loads on that at 0, each as (motion, j).

        C[p, q] = Re Σ_n T_p(n) G(n) conj(T_q(n)) exp(i n angle) / π, for the transforms T.
        """
        turned = self._transforms * np.exp(1j * self._orders * angle)
        weights = (turned[:, None] * self._transforms.conj()) @ self._mix  # (p, q, s)
        blocks = np.tensordot(weights, self._solved, 1).real / math.pi
        return blocks.swapaxes(1, 2).reshape(2 * self._size, -1)


def _harmonic(gear: Gear, series: FaceSeries, n: float) -> Array:
    """G(n): the root cylinder's displacements for tractions exp(i n φ), each as (r θ z, j)."""
    from scipy.linalg import cholesky, solve_triangular

    # ξ runs from -1 at the root to 1 at the bore, as ln((ℓ + depth) / r). That crowds the shapes
    # toward both: the wave dies away within the depth ℓ, and a small hub twists most at its bore.
    root, sign = gear.root_radius, gear.sign
    reach = root / (n + 2)
    depth = min(gear.rim_thickness, 12 * reach)
    first, last = math.log(reach / root), math.log((reach + depth) / (root - sign * depth))
    xi, weights = legendre.leggauss(2 * _RADIAL_SHAPES)
    ratio = np.exp(first + (last - first) * (xi + 1) / 2)
    r = (root + sign * reach) / (1 + sign * ratio)
    pace = -sign * r * ratio / (1 + sign * ratio) * (last - first) / 2  # dr/dξ
    # The shapes P_a - P_(a+1) vanish at the bore. Each of these is (Gauss point, shape).
    shapes = np.eye(_RADIAL_SHAPES + 1, _RADIAL_SHAPES)
    shapes -= np.roll(shapes, 1, axis=0)
    f = legendre.legval(xi, shapes).T
    slope, over_r = legendre.legval(xi, legendre.legder(shapes)).T / pace[:, None], f / r[:, None]
    around, along, nil = 1j * n * over_r, -1j * n * gear.twist * f, 0 * f
    # Rows: ε_rr, ε_θθ, ε_zz, γ_rθ, γ_rz, γ_θz. Columns: u_r, u_θ, u_z.
    plain = [
        [slope, nil, nil],
        [over_r, around, nil],
        [nil, nil, along],
        [around, slope - over_r, nil],
        [along, nil, slope],
        [nil, along, around],
    ]
    sloped = [[nil] * 3, [nil] * 3, [nil, nil, f], [nil] * 3, [f, nil, nil], [nil, f, nil]]
    # A half turn about a radius maps the helix onto itself, so these phases make K real.
    by_axis, by_order = np.array([1, 1j, 1j]), 1j ** np.arange(series.count)
    strains = np.moveaxis(np.array([plain, sloped]), 3, 1) * by_axis[:, None]

    nu = gear.material.poisson_ratio
    moduli = np.diag([2.0, 2, 2, 1, 1, 1])
    moduli[:3, :3] += 2 * nu / (1 - 2 * nu)
    volumes = weights * r * np.abs(pace) * gear.material.youngs_modulus / (2 * (1 + nu))
    section = energies(strains.reshape(2, len(r), 6, -1), volumes[:, None, None] * moduli)
    whole = stiffness(section, series.derivative * np.outer(by_order.conj(), by_order))
    at_root = np.kron(np.eye(3), legendre.legval(np.array([-1.0]), shapes))
    # G = Sᵀ K⁻¹ S = Hᵀ H, with K = L Lᵀ and H = L⁻¹ S; S takes the shapes' values at the root.
    lower = cholesky(whole.T, lower=True, overwrite_a=True, check_finite=False)
    loads = np.kron(at_root, np.eye(series.count))
    half = solve_triangular(lower, loads, lower=True, check_finite=False)
    phases = np.kron(by_axis, by_order)
    return half.T @ half * np.outer(phases, phases.conj())
