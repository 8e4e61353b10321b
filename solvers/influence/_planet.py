"""A whole planet in 3D on a rigid pin, from one tooth's sector. See docs/thin-rim-planet.md.

A quantity on tooth t, in that tooth's axes, is Σ_n x_n exp(2πint/N) / N. Phases n and -n are
conjugate, so numpy's real Fourier transform goes between teeth and phases.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...mesh import Zone, graded_edges, halved, three_node_shapes, two_gauss_points
from ...surfaces import LEFT, RIGHT, Array, Gear, Modifications, rotated
from .._surface_stress import principal_stresses
from ._free_rim import FreeRim
from ._pin import bear_on_pin
from ._planet_loads import line_loads, lowest_roll, mesh_turns


@dataclass(frozen=True)
class SolidState:
    """A planet's fillet stress and pin contact at one turn. Angles are in radians from +x in the
    carrier, where the loads push the planet toward -y. The bore's points are
    (around, along the face)."""

    z: Array  # of the stresses
    tooth_angles: Array  # (tooth, z)
    largest: Array  # principal stress on the fillets, as (tooth, left or right, place, z)
    smallest: Array
    bore_z: Array
    bore_angles: Array
    forces: Array  # that the pin puts on the bore's points
    areas: Array  # that those of each z stand for
    outward: Array  # the bore's motion from the pin's axis


class SolidPlanet:
    """The elastic model of a planet in 3D, built once for every load and clearance. Its section is
    that at mid-face, without modifications. `turns` replaces the planet's usual positions."""

    def __init__(self, gear: Gear, fineness: float = 1.0, turns: Array | None = None) -> None:
        self.gear = gear = replace(gear, modifications=Modifications(), support=None)
        self.edges = edges = _face_edges(gear, fineness)
        # The pressure varies over about the rim's thickness, or less on a loose pin.
        around = max(2, min(round(4 * fineness), math.ceil(240 * fineness / gear.teeth)))
        self.rim = rim = FreeRim(gear, edges, around, 1.5 * fineness)
        self.turns = mesh_turns(gear, round(6 * fineness)) if turns is None else turns
        # For a unit force at each mesh: (tooth, node along the face, degree of freedom, turn)
        self.loads = np.stack([self._tooth_loads(turn) for turn in self.turns], axis=-1)
        rolls = np.linspace(gear.roll(gear.flank_end_radius), lowest_roll(gear), 3)
        radii = gear.radius(rolls if gear.twist else rolls[:1])
        typical = np.hstack([rim.flank_forces(side, radii) for side in (LEFT, RIGHT)])

        self._stresses, self._amplitudes, openings = [], [], []
        for n, loads in enumerate(np.fft.rfft(self.loads, axis=0)):
            phase = rim.phase(n, loads, typical)
            self._stresses.append(rim.sector.fillet_stresses(phase.shapes))
            self._amplitudes.append(phase.amplitudes)
            openings.append(phase.opening)
        opening = np.fft.irfft(openings, gear.teeth, axis=0)
        self._compliance, opened = np.split(opening, [opening.shape[1]], axis=2)
        self._opened = opened.reshape(-1, len(self.turns))

        self._z = halved(edges)
        # (tooth, z): how far a section is turned from tooth 0's at mid-face
        self._turned = gear.pitch_angle * np.arange(gear.teeth)[:, None] + gear.twist * self._z
        pressures = rim.pressure_forces(1).conj().reshape(-1, 3, around)
        # A pressure function's resultant x + iy, on each node along the face: (tooth, hat, z)
        pushes = np.exp(1j * self._turned)[:, None] * ([1, 1j, 0] @ pressures.sum(axis=0))[:, None]
        self._rigid = self._sums(*(pushes * arm @ rim.along for arm in (1, self._z))).reshape(-1, 4)

    def solve(self, force: float, clearance: float) -> list[SolidState]:
        """The planet's state at each of its `turns`, for a normal force at each of the two
        meshes."""
        gear, rim, edges = self.gear, self.rim, self.edges
        grid = gear.teeth * rim.around, len(edges)
        coarse = np.zeros(grid, dtype=bool)
        coarse[:: max(1, grid[0] // 40), [0, len(edges) // 2, -1]] = True
        teeth = gear.pitch_angle * np.arange(gear.teeth)[:, None]
        # A pressure function acts at its centroid, which at a face end is not its peak.
        bore_z = self._z @ rim.along
        angles = (teeth + rim.angles[:-1]).reshape(-1, 1) + gear.twist * bore_z
        areas = gear.bore_radius * 2 * math.pi / grid[0] * rim.widths
        z, tried, found = two_gauss_points(edges)[0], coarse, []
        for index, turn in enumerate(self.turns):
            gap = clearance + force * self._opened[:, index]
            resultant = force * self._resultant(self.loads[..., index])
            forces, gaps = bear_on_pin(self._compliance, gap, self._rigid, resultant, tried.ravel())
            forces = forces.reshape(grid)
            # The next turn bears at nearly the same points.
            near = forces > 0
            tried = coarse | near | np.roll(near, 1, axis=0) | np.roll(near, -1, axis=0)
            stress = self._fillets(forces, force * np.eye(len(self.turns))[index])
            found.append(
                SolidState(
                    z,
                    turn + teeth + gear.twist * z,
                    *principal_stresses(stress),
                    bore_z,
                    turn + angles,
                    forces,
                    areas,
                    gaps.reshape(grid) - clearance,
                )
            )
        return found

    def _tooth_loads(self, turn: float) -> Array:
        edges, count = self.edges, len(self.edges) - 1
        loads = np.zeros((self.gear.teeth, 2 * count + 1, len(self.rim.flank_dofs)))
        for line in line_loads(self.gear, edges, turn):
            along = three_node_shapes(np.interp(line.z, edges, np.arange(count + 1)), count)[0]
            forces = self.rim.flank_forces(line.side, line.radii)
            loads[line.tooth] += along.T * line.shares @ forces.T
        return loads

    def _resultant(self, loads: Array) -> Array:
        """The work of tooth loads in the rigid motions of `_sums`. Their thrusts cancel, and so do
        their torques."""
        turned, nodes = self._turned[..., None], self.rim.flank_dofs[::3] // 3
        # Each is (tooth, z, node), and a vector in the plane is x + iy.
        forces = rotated(loads.reshape(*loads.shape[:2], -1, 3), turned)
        lateral = forces @ [1, 1j, 0]
        places = self.rim.sector.points[nodes] @ [1, 1j] * np.exp(1j * turned)
        tilting = self._z[:, None] * lateral - places * forces[..., 2]
        return self._sums(lateral.sum(), tilting.sum())

    def _sums(self, lateral: np.ndarray, tilting: np.ndarray) -> Array:
        """The generalised forces (..., 4) of the rigid motions: along x and y, and then for a tilt
        that moves the face's end as far that way. Both arguments are complex, x + iy."""
        tilting = tilting / self.edges[-1]
        return np.stack([lateral.real, lateral.imag, tilting.real, tilting.imag], axis=-1)

    def _fillets(self, forces: Array, by_turn: Array) -> Array:
        """The fillet stress under the pin's forces and the tooth loads, as (xx or yy or xy, tooth,
        side, place, z)."""
        at_gauss = self.rim.sector.at_gauss
        pressed, found = np.fft.rfft(forces.reshape(self.gear.teeth, -1), axis=0), []
        for sizes, by_shape, moved in zip(pressed, self._stresses, self._amplitudes, strict=True):
            # amplitudes[z, (value or slope, shape)]
            amplitudes = (at_gauss @ (moved @ np.append(sizes, by_turn))).reshape(len(at_gauss), -1)
            found.append(by_shape @ amplitudes.T)
        return np.moveaxis(np.fft.irfft(found, self.gear.teeth, axis=0), 2, 0)


def _face_edges(gear: Gear, fineness: float) -> Array:
    """The elements' edges along the face: finest at the ends, where a tilted planet bears. A
    slanted contact line needs shorter elements."""
    half = gear.face_width / 2
    largest = min(max((1.2 if gear.twist else 2.5) * gear.module, half / 8), half / 2) / fineness
    end = Zone(half, half, min(0.3 * gear.module / fineness, largest))
    upper = graded_edges([0, half], [end], largest, 2.0)
    return np.concatenate([-upper[:0:-1], upper])
