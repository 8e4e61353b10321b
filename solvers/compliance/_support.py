"""Support compliance: what a web, a hub and a shaft add to a gear whose rim is held.

The held rim is the `Body`. Setting the interface free adds a motion that is smooth over a flank, so
few load functions describe it: those of a `LoadBasis` of parabolas, each in the three directions of
the tooth's own axes. Three more stand for the shaft's other loads, which are fixed in the housing:
their sizes are 1, cos Θ and sin Θ when the gear is turned by Θ.

With G_n the response in phase n to a load on tooth 0, that of tooth t is Σ_n G_n exp(2πint/N). Few
phases are solved, and a spline gives the rest. See docs/theory-influence.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import block_diag

from ...mesh import halved, three_node_shapes, two_gauss_points
from ...surfaces import (
    LEFT,
    RIGHT,
    Array,
    Bearing,
    Gear,
    Pair,
    Shaft,
    ShaftLoad,
    arc_length,
    rotated,
    toothed_rim,
)
from .._quadrature import gauss_points
from .._solution import ShaftState, SolverError
from .._surface_stress import cell_centers
from ._basis import LoadBasis
from ._cache import Cache
from ._revolved import GAUGE_PHASES, Revolved, face_edges, spring_rates
from ._sector import Phase, Sector

_OTHER = 3  # load functions of the shaft's other loads
Loads = dict[int, Array]  # by tooth: the sizes of all load functions


@dataclass(frozen=True, eq=False)
class SupportCompliance:
    """The response of a gear's flanks, fillets and shaft when its interface is set free.

    Teeth are counted in the positive sense about the gear's axis. A response is complex for each
    phase that was solved, and is kept as its real parts and then its imaginary ones.
    """

    gear: Gear
    shaft: Shaft | None
    basis: LoadBasis
    _weights: Array  # (tooth, 2 · phase): what each response counts for on each of the N teeth
    _flanks: Array  # (2 · phase, flank function, load function)
    _stresses: Array  # (2 · phase, half, side, component, place, z, load function)
    _places: dict[int, Array]  # by side: lengths along the fillet
    _z: Array
    _stations: Array  # the z of the shaft's gauges
    _gauges: np.ndarray  # (harmonic 0 or 1, station, shift or turn, load function)
    _by_tooth: dict[int, Array] = field(default_factory=dict)
    _splines: dict[tuple[int, ...], list[Array]] = field(default_factory=dict)

    def functions(self, points: Array, directions: Array, half: int) -> Array:
        """Unit forces on tooth 0, written in the load functions, as (force, load function). `half`
        is an index, and the `points` and `directions` (force, xyz) are in that half's own frame."""
        z = points[:, 2]
        reached, values = self.basis.at(np.hypot(points[:, 0], points[:, 1]), z)
        found = np.zeros((len(z), self._stresses.shape[1], self.basis.size, 3))
        turned = rotated(directions, -self.gear.twist * z)
        found[:, half, reached] = values[..., None] * turned[:, None]
        return np.pad(found.reshape(len(z), -1), [(0, 0), (0, _OTHER)])

    def other_loads(self, turn: float) -> Array:
        """The shaft's other loads as sizes of tooth 0's load functions, for the gear turned by
        `turn`."""
        return np.append(np.zeros(self._flanks.shape[1]), [1, np.cos(turn), np.sin(turn)])

    def compliance(self, tooth: int) -> Array:
        """The motion of a tooth's flank for each load on tooth 0, in the load functions."""
        if tooth not in self._by_tooth:
            moved = np.tensordot(self._weights[tooth % self.gear.teeth], self._flanks, 1)
            self._by_tooth[tooth] = np.pad(moved, [(0, _OTHER), (0, 0)])
        return self._by_tooth[tooth]

    def fillet_stresses(self, loads: Loads, teeth: Sequence[int]) -> Array:
        """The stress that the support's yielding adds to the fillets of `teeth`, as (tooth, half,
        left or right, component, place, z)."""
        sizes = np.array(list(loads.values()), dtype=np.float32)
        # each[loaded tooth, 2 · phase, the rest] = Σ_f sizes[loaded tooth, f] stresses[..., f]
        each = (self._stresses.reshape(-1, sizes.shape[1]) @ sizes.T).T
        weights = self._weights[np.subtract.outer(teeth, list(loads)) % self.gear.teeth]
        weights = weights.reshape(len(teeth), -1).astype(np.float32)
        total = weights @ each.reshape(weights.shape[1], -1)
        return np.reshape(total, (len(teeth), *self._stresses.shape[1:-1]))

    def unit_stresses(self, tooth: int) -> Array:
        """The `fillet_stresses` of one tooth for each load function on tooth 0, which is the first
        axis."""
        weights = self._weights[tooth % self.gear.teeth].astype(np.float32)
        return np.moveaxis(np.tensordot(weights, self._stresses, 1), -1, 0)

    def onto(self, grid: Array, side: int, stresses: Array) -> Array:
        """One half's `fillet_stresses` at the cells of a fillet's grid, as (component, tooth, z,
        place)."""
        if (key := (side, *grid.shape)) not in self._splines:
            lengths, places = arc_length(grid[len(grid) // 2, :, :2]), self._places[side]
            # A spline might run wild beyond its points. Toward a face end the stress is steep.
            wanted = ((lengths[1:] + lengths[:-1]) / 2).clip(places[0], places[-1])
            self._splines[key] = [
                CubicSpline(known, np.eye(len(known)))(at)
                for known, at in ((places, wanted), (self._z, cell_centers(grid[:, :2, 2])[:, 0]))
            ]
        along, across = self._splines[key]
        own = stresses[:, int(side == RIGHT)].swapaxes(0, 1)
        return np.asarray(across @ (along @ own).swapaxes(2, 3))

    def shaft_state(self, loads: Loads, turn: float) -> ShaftState:
        """The shaft's deflection and bearing reactions under `loads`, for the gear turned by
        `turn`."""
        shaft, sizes = self.shaft, np.array(list(loads.values()))
        assert shaft is not None
        axial = (self._gauges[0] @ sizes.sum(axis=0)).real
        turns = np.exp(-1j * (turn + self.gear.pitch_angle * np.array(list(loads))))
        lateral = (self._gauges[1] @ (turns @ sizes)).conj()
        # moves[station, shift or turn, xyz]
        moves = np.stack([lateral.real, lateral.imag, axial], axis=-1)
        at = [np.abs(self._stations - each.z).argmin() for each in shaft.bearings]
        rates = np.stack([spring_rates(shaft, k) for k in (1, 1, 0)], axis=-1)
        reactions = 0.0 - rates * moves[at]
        moves[:, 1, 2] -= moves[np.abs(self._stations).argmin(), 1, 2]
        return ShaftState(self._stations, moves.reshape(-1, 6), reactions.reshape(-1, 6))


_supports = Cache[SupportCompliance](4)
_frames = Cache["_Frame"](4)


def support_compliance_of(pair: Pair, gear: Gear, fineness: float) -> SupportCompliance:
    """The compliance of the web, hub and shaft of a member that has any; built, or from the
    cache. Most of the work is kept for other bearing stiffnesses and other sizes of the loads."""
    return _supports.get(_build, gear, pair.shaft_of(gear), pair.side, fineness)


def _build(gear: Gear, shaft: Shaft | None, side: int, fineness: float) -> SupportCompliance:
    if shaft is None:
        return _Frame(gear, None, side, fineness).on(None)
    places = replace(
        shaft,
        bearings=tuple(Bearing(each.z) for each in shaft.bearings),
        loads=tuple(ShaftLoad(each.z) for each in shaft.loads),
    )
    return _frames.get(_Frame, gear, places, side, fineness).on(shaft)


class _Frame:
    """The part of a support compliance that depends neither on the bearings' stiffness nor on the
    shaft's loads. Those reach only the phases 0 and 1."""

    def __init__(self, gear: Gear, shaft: Shaft | None, side: int, fineness: float) -> None:
        rim, edges = toothed_rim(gear), face_edges(gear, shaft, fineness)
        self.sector = sector = Sector(rim, edges, fineness)
        self.revolved = Revolved(gear, shaft, edges, fineness)
        self.basis = basis = LoadBasis(sector.mesh.flank_start, rim.flank_end_radius, 2, edges)
        count = len(edges) - 1

        # A flank's motion in the basis: by least squares up the profile, and along the face.
        self.flank = sector.mesh.flanks[0, side]
        self.up = np.linalg.pinv(basis.profile(np.hypot(*sector.points[self.flank].T)))
        z, weights = (each.ravel() for each in gauss_points(edges, 3))
        in_elements = np.interp(z, edges, np.arange(count + 1))
        self.along = basis.face(z).T * weights @ three_node_shapes(in_elements, count)[0]
        self.phases = _phases(gear, fineness)
        self.lowest = [sector.phase(n) for n in self.phases[:2]]
        self.higher = [self._solved(sector.phase(n), self.revolved) for n in self.phases[2:]]
        self.revolved.keep_only([abs(k) for each in self.lowest for k in each.harmonics])

    def on(self, shaft: Shaft | None) -> SupportCompliance:
        """The whole compliance, on a `shaft` with its real bearings and loads."""
        gear, sector, revolved = self.revolved.gear, self.sector, self.revolved.mounted(shaft)
        solved = [self._solved(each, revolved) for each in self.lowest] + self.higher
        flanks, stresses, gauges = zip(*solved, strict=True)
        if shaft:
            # The gear's angle is that of its shaft at mid-face, so the flanks lose that turn.
            x, y = sector.points[self.flank].T
            turned = (self.up @ np.column_stack([-y, x, 0 * x])).ravel()
            turned = np.tile(turned, len(self.along) * len(revolved.places))
            flanks[0][:] -= np.outer(turned, gauges[0][revolved.station(0.0), 1].real)

        def parts(responses: Sequence[np.ndarray]) -> Array:
            return np.array([*(e.real for e in responses), *(e.imag for e in responses)])

        return SupportCompliance(
            gear,
            shaft,
            self.basis,
            _weights(gear.teeth, self.phases),
            parts(flanks),
            parts(stresses),
            {each: sector.fillet_places(each) for each in (LEFT, RIGHT)},
            two_gauss_points(sector.edges)[0],
            revolved.z,
            np.array(gauges[:2]),
        )

    def _solved(self, phase: Phase, revolved: Revolved) -> tuple[np.ndarray, ...]:
        """One phase's responses: of the flanks, of the fillets' stress, and of the gauges."""
        # on_flank[(f, p, c), x] = Σ along[f, z] up[p, node] shapes[node, c, m] amplitudes[z, m, x]
        profiles = np.tensordot(self.up, phase.shapes[self.flank], 1).reshape(9, -1)
        on_flank = np.tensordot(self.along, profiles @ phase.amplitudes, 1)
        on_flank = on_flank.reshape(3 * self.basis.size, -1)
        moved, gauged = _responses(phase, revolved, self.sector.edges, on_flank)
        if not np.isfinite(moved).all():
            name = revolved.gear.name
            raise SolverError(
                f"The deflection of the {name}'s web or shaft is not finite. Check its dimensions."
            )
        # amplitudes[z, (value or slope, shape), x], at the Gauss points
        amplitudes = np.tensordot(self.sector.at_gauss, phase.amplitudes, 1)
        amplitudes = amplitudes.reshape(len(amplitudes), -1, len(phase.stiffness))
        by_shape = self.sector.fillet_stresses(phase.shapes).astype(np.complex64)
        own = ((amplitudes @ each).astype(np.complex64) for each in moved)
        stresses = np.array([np.tensordot(by_shape, each, (3, 1)) for each in own])
        return (on_flank @ moved).reshape(-1, moved.shape[2]), stresses, gauged


def _responses(
    phase: Phase, revolved: Revolved, edges: Array, on_flank: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The interface's motion, as (half, x, load function), and the gauges', as (station, 2,
    that)."""
    z = halved(edges)
    parts = [revolved.condensed(abs(k)) for k in phase.harmonics]
    matrix, size = block_diag(*(each.stiffness + 0j for each in parts)), len(parts[0].stiffness)
    count = len(on_flank)
    forces = np.zeros((len(matrix), len(revolved.places) * count + _OTHER), dtype=complex)
    # Each half's x is the support's at `places`, times `factors`. The support's axes do not turn,
    # its harmonic -k is k with u_θ reversed, and the -z half is seen in a mirror.
    maps = []
    for half, own in enumerate(revolved.places):
        signs = ([1, -1 if k < 0 else 1, 1 - 2 * half] for k in phase.harmonics)
        turns = np.exp(1j * revolved.gear.twist * np.outer(phase.harmonics, z))
        factors = (turns[..., None] * np.array(list(signs))[:, None]).ravel()
        places = (size * np.arange(len(parts))[:, None] + own).ravel()
        matrix[np.ix_(places, places)] += factors.conj()[:, None] * phase.stiffness * factors
        forces[places, half * count : (half + 1) * count] = (on_flank * factors).conj().T
        maps.append((places, factors))
    n, first = phase.harmonics[0], parts[0]
    other = np.array([[1, 0, 0], [0, 1, 1j], [0, 0, 0]])[min(n, 2)]
    forces[:size, -_OTHER:] = np.outer(first.loads, other)
    solved = np.linalg.solve(matrix, forces)
    moved = np.array([factors[:, None] * solved[places] for places, factors in maps])
    if n > 1:
        return moved, np.zeros(0)
    gauged = first.gauges @ solved[:size]
    gauged[..., -_OTHER:] += first.loaded[..., None] * other
    return moved, gauged * GAUGE_PHASES[:, None]


def _phases(gear: Gear, fineness: float) -> list[int]:
    """The phases that are solved: 0, 1, 2 and 3, and from there a geometric series to N / 2."""
    half, ratio = (
        gear.teeth // 2,
        (1.45 if gear.web or gear.groove is not None else 1.9) ** (1 / fineness),
    )
    count = max(1, int(np.ceil(np.log(half / 3) / np.log(ratio))))
    series = np.geomspace(min(3, half), half, count + 1).round().astype(int)
    return sorted({0, 1, 2, *series.tolist()})


def _weights(teeth: int, phases: list[int]) -> Array:
    """W[t, j] = Σ_n w_j(n) exp(2πint/N), where w_j is the spline that is 1 at solved phase j.

    Phases n and -n are conjugate, so Re Σ_j W G_j counts all but 0 and N / 2 twice.
    """
    n, shares = np.arange(teeth // 2 + 1), np.eye(teeth // 2 + 1, len(phases))
    if len(phases) < len(n):
        shares[2:, 2:] = CubicSpline(np.log(phases[2:]), np.eye(len(phases) - 2))(np.log(n[2:]))
    shares[(n > 0) & (2 * n < teeth)] *= 2
    found = teeth * np.fft.ifft(shares, teeth, axis=0)
    return np.hstack([found.real, -found.imag])
