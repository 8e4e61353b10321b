"""The few section shapes that any load on a flank can call up.

A load that varies along the face as a wave moves every section in one shape, found by a single
plane solve. A handful of wavelengths span all loads on an endless gear. The shapes that relieve
such a state's traction on a cut, again at a few wavelengths, add the free end faces.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from ...surfaces import Array
from .._sparse import factored
from ._section import Energy

# Radians for each module of face width, from a uniform load to a wavelength of about one module.
# The values are empirical; each further wave would cost one more factorisation.
_WAVES = 0.0, 0.6, 1.8, 6.0
_WAVES_ON_CHANGED_SECTIONS = 0.0, 1.2


def section_modes(
    sections: Sequence[tuple[Energy, Array]],
    module: float,
    count: int,
    rubbing: Array | None = None,
) -> Array:
    """The section's most important shapes, at most `count`, as (degree of freedom, shape).

    `sections` holds (energy, loads) at mid-face, then at any sections that differ from it. The
    loads are nodal forces, as (degree of freedom, profile function). `rubbing` holds those of
    friction at mid-face, if there is any.
    """
    energy = sections[0][0]
    # A shape's size² is v·norm v: its energy if it varies over about a module, A1 aside.
    norm = energy.A0 + energy.A2 / module**2
    # The factors are as large as the snapshots, and are gone by the time those are joined.
    return _principal(np.hstack(_responses(sections, norm, module, count, rubbing)), norm, count)[0]


def _responses(
    sections: Sequence[tuple[Energy, Array]],
    norm: Array,
    module: float,
    count: int,
    rubbing: Array | None,
) -> list[Array]:
    """The weighted snapshots that `section_modes` chooses from, each (degree of freedom, some)."""
    energy, loads = sections[0]
    solvers = [_wave_solver(energy, wave / module) for wave in _WAVES]
    # Real contacts hold far less of the wavy profile functions than of the smooth ones.
    weights = 1 / (1 + np.arange(loads.shape[1]))
    direct = np.hstack([_snapshots(solve(loads), norm, weights) for solve in solvers])
    # The traction on a cut is A1 v + A2 v'. The count and the weights here and below are empirical:
    # they share the `count` shapes among mid-face, the ends and the changed sections.
    leading, sizes = _principal(direct, norm, count // 8)
    tractions = np.hstack([energy.A1 @ leading, energy.A2 @ leading])
    weights_at_ends = 0.3 * np.tile(np.sqrt(sizes / sizes[0]), 2)
    found = [direct] + [
        _snapshots(solve(tractions), norm, weights_at_ends) for solve in solvers[1:]
    ]
    if rubbing is not None:
        found += [_snapshots(solve(rubbing), norm, 0.3 * weights) for solve in solvers]
    for energy, loads in sections[1:]:
        for wave in _WAVES_ON_CHANGED_SECTIONS:
            found.append(_snapshots(_wave_solver(energy, wave / module)(loads), norm, weights / 2))
    return found


def with_disc_modes(
    modes: Array, energy: Energy, loads: Array, module: float, width: float
) -> Array:
    """The `modes`, and the shapes in which a deep body bends as a disc.

    Thrust and a one-sided load dish a disc, and no wave on an endless gear does that. So the whole
    face is solved once, with a parabola along z at each degree of freedom: v(z) = Σ_a P_a(z) v_a
    for Legendre's P_0 to P_2. The v_a are kept as they are, since a thin plate locks on shapes that
    are only nearly right.
    """
    z, weights = legendre.leggauss(3)
    values = legendre.legvander(z, 2)
    slopes = legendre.legval(z, legendre.legder(np.eye(3))).T * 2 / width
    # K_ab = ∫ (P_a P_b A0 + P_a' P_b A1 + P_a P_b' A1ᵀ + P_a' P_b' A2) dz
    terms = (
        (values, values, energy.A0),
        (slopes, values, energy.A1),
        (values, slopes, energy.A1.T),
        (slopes, slopes, energy.A2),
    )
    stiffness = sum(sparse.kron(matrix, left.T * weights @ right) for left, right, matrix in terms)
    # The first two profile functions, each even along the face and each one-sided.
    shapes = factored(stiffness).solve(np.kron(loads[:, :2], np.eye(3, 2))).reshape(len(loads), -1)
    norm = energy.A0 + energy.A2 / module**2
    shapes = _snapshots(shapes, norm, np.ones(shapes.shape[1]))
    shapes -= modes @ (modes.T @ (norm @ shapes))
    return np.hstack([modes, _principal(shapes, norm, shapes.shape[1])[0]])


def _wave_solver(energy: Energy, wave: float) -> Callable[[Array], np.ndarray]:
    """A function that solves (A0 + iλ (A1ᵀ - A1) + λ² A2) v = f, for loads f exp(iλz) with λ =
    `wave`."""
    matrix = energy.A0
    if wave:
        matrix = matrix + wave**2 * energy.A2 - 1j * wave * energy.skew
    # That is the conjugate, and so the transpose, whose rows serve as columns without a copy.
    return factored(matrix.T).solve


def _snapshots(responses: np.ndarray, norm: Array, weights: Array) -> Array:
    """The responses' real and imaginary parts as columns, each response scaled to its weight."""
    parts = np.hstack([responses.real, responses.imag]) if np.iscomplexobj(responses) else responses
    # sizes[j] = Σ_i parts[i, j] (norm parts)[i, j], for degree of freedom i and column j
    sizes = np.einsum("ij,ij->j", parts, norm @ parts).reshape(-1, len(weights))
    return parts * np.tile(weights / np.sqrt(sizes.sum(axis=0)), len(sizes))


def _principal(snapshots: Array, norm: Array, count: int) -> tuple[Array, Array]:
    """The shapes that hold most of the snapshots' energy, and their sizes, largest first.

    For the snapshots S as columns, (Sᵀ norm S) x = size² x gives the shape S x / size. The shapes
    are orthonormal in `norm`.
    """
    squares, mixes = np.linalg.eigh(snapshots.T @ (norm @ snapshots))
    # Smaller squares are too near round-off to divide by.
    kept = np.flatnonzero(squares > 1e-12 * squares[-1])[: -count - 1 : -1]
    sizes = np.sqrt(squares[kept])
    return snapshots @ (mixes[:, kept] / sizes), sizes
