"""A shaft as a Timoshenko beam with torsion, after ISO 6336-1 annex E.

Lateral lengths and forces are complex, x + iy. A section's slope s and a bending moment m are so
too: s = -i (φ_x + i φ_y) and m = -i (M_x + i M_y). Under loads at its nodes the beam is exact. It
is too stiff at a shoulder and under a gear that is wider than its shaft, so it only places meshes,
names causes and checks the solid models.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...surfaces import Array, Gear, Shaft, toothed_rim


@dataclass(frozen=True)
class Beam:
    """A shaft's beam elements, with the stiffnesses of each."""

    shaft: Shaft
    z: Array  # the nodes, with all of the shaft's stations among them
    bending: Array  # E I of each element
    shear: Array  # κ G A
    torsion: Array  # G J

    @classmethod
    def of(cls, shaft: Shaft, z: Array, gear: Gear | None = None) -> "Beam":
        """The beam of a shaft, with further nodes at `z`. A `gear` stiffens the shaft under its
        teeth."""
        z = np.union1d(z, shaft.stations)
        middles = (z[1:] + z[:-1]) / 2
        inner, outer = np.array([shaft.annulus(each) for each in middles.tolist()]).T
        flexed, twisted, material = outer.copy(), outer.copy(), shaft.material
        if gear and gear.material.youngs_modulus > material.youngs_modulus / 2:
            under = np.abs(np.abs(middles) - gear.half_middle) < gear.half.face_width / 2
            hub = gear.web.hub_radius if gear.web else None
            if gear.groove:
                within = np.abs(middles) < gear.groove / 2
                flexed[within] = twisted[within] = hub or toothed_rim(gear).bore_radius
            flexed[under] = hub or (gear.tip_radius + gear.root_radius) / 2
            twisted[under] = hub or gear.root_radius + 0.2 * gear.module
        nu, hollow = material.poisson_ratio, (inner / flexed) ** 2
        # Cowper's (1966) shear coefficient of a tube.
        kappa = 6 * (1 + nu) / (7 + 6 * nu + (20 + 12 * nu) * hollow / (1 + hollow) ** 2)
        return cls(
            shaft,
            z,
            material.youngs_modulus * math.pi / 4 * (flexed**4 - inner**4),
            kappa * material.shear_modulus * math.pi * (flexed**2 - inner**2),
            material.shear_modulus * math.pi / 2 * (twisted**4 - inner**4),
        )

    def node(self, z: float) -> int:
        return int(np.abs(self.z - z).argmin())

    def motions(self, loads: Array) -> dict[str, Array]:
        """The nodes' shifts and turns, (node, 6), under forces and moments, (node, 6), and the
        shaft's own loads. They are split by cause: "bending", "shear", "torsion", "bearings" and
        "other_loads". Mid-face has no turn about z."""
        others = np.zeros(loads.shape)
        for each in self.shaft.loads:
            others[self.node(each.z)] += [*each.force, *each.moment]
        return self._by_cause(loads) | {
            "other_loads": sum(self._by_cause(others).values(), others * 0)
        }

    def _by_cause(self, loads: Array) -> dict[str, Array]:
        force, moment = loads[:, :2] @ [1, 1j], loads[:, 3:5] @ [-1j, 1]
        force, moment, start, slope = self._held(force, moment)
        bent, turned, sheared = self._strained(force, moment)
        # Bending and shear are counted from the line through the outer bearings.
        at = [self.node(each.z) for each in self.shaft.bearings if each.radial_stiffness]
        first, last = min(at), max(at)
        span, beyond = self.z[last] - self.z[first], self.z - self.z[first]
        chords = [(w[last] - w[first]) / span if span else 0 * slope for w in (bent, sheared)]
        if not span:
            chords[0] = turned[first]
        lines = [
            w[first] + chord * beyond for w, chord in zip((bent, sheared), chords, strict=True)
        ]
        parts = {
            "bending": (bent - lines[0], turned - chords[0]),
            "shear": (sheared - lines[1], 0 * turned - chords[1]),
            "torsion": (0 * bent, 0 * turned),
            "bearings": (start + slope * self.z + sum(lines), 0 * turned + slope + sum(chords)),
        }
        found = {
            name: np.column_stack([w.real, w.imag, 0 * self.z, -s.imag, s.real, 0 * self.z])
            for name, (w, s) in parts.items()
        }
        torque = loads[:, 5].copy()
        torque[self.node(self.shaft.torque_at)] -= torque.sum()
        twist = -_summed(np.cumsum(torque)[:-1] * np.diff(self.z) / self.torsion)
        found["torsion"][:, 5] = twist - twist[self.node(0.0)]
        found["bearings"][:, 2] = loads[:, 2].sum() / sum(self.shaft.axial_stiffnesses)
        return found

    def _strained(self, force: np.ndarray, moment: np.ndarray) -> tuple[np.ndarray, ...]:
        """The bending line, its slope, and the shear line, all starting from nothing at the first
        node. The loads are by node on their last axis. E I s' = M and κ G A w' = -Σ force."""
        h, shear = np.diff(self.z), np.cumsum(force, axis=-1)[..., :-1]
        # M at each element's start and end, from the loads before it.
        before = _summed(shear * h)[..., :-1] - np.cumsum(moment, axis=-1)[..., :-1]
        after = before + shear * h
        slope = _summed((before + after) * h / (2 * self.bending))
        line = _summed(slope[..., :-1] * h + (2 * before + after) * h**2 / (6 * self.bending))
        return line, slope, -_summed(shear * h / self.shear)

    def _held(self, force: np.ndarray, moment: np.ndarray) -> tuple[np.ndarray, ...]:
        """The loads with the bearings' reactions added, and the rigid shift at z = 0 and slope.

        The force method: each spring yields by its reaction, and the reactions balance the loads.
        """
        springs = [
            (kind, self.node(each.z), rate)
            for each in self.shaft.bearings
            for kind, rate in enumerate((each.radial_stiffness, each.tilt_stiffness))
            if rate
        ]
        kinds, nodes, rates = map(np.array, zip(*springs, strict=True))
        count = len(springs)
        # cases[force or moment, case, node]: each unit reaction, and then the loads
        cases = np.zeros((2, count + 1, len(self.z)), dtype=complex)
        cases[kinds, np.arange(count), nodes], cases[:, count] = 1, [force, moment]
        line, slope, sheared = self._strained(*cases)
        moved = np.array([line + sheared, slope])[kinds, :, nodes]  # (spring, case)
        totals = np.array([cases[0].sum(axis=1), cases[0] @ self.z + cases[1].sum(axis=1)])
        matrix = np.block(
            [
                [moved[:, :count] + np.diag(1 / rates), totals[:, :count].T],
                [totals[:, :count], np.zeros((2, 2))],
            ]
        )
        # Two rigid bearings at one place make it singular, and then share their load.
        scale = np.append(
            np.ones(count) / np.sqrt(np.abs(moved[:, :count]).max() + 1e-9), [1e-3] * 2
        )
        sides = -np.append(moved[:, count], totals[:, count]) * scale
        found = scale * np.linalg.lstsq(matrix * np.outer(scale, scale), sides, None)[0]
        force, moment = np.append(found[:count], 1) @ cases
        return force, moment, found[count], found[count + 1]


def _summed(steps: np.ndarray) -> np.ndarray:
    """The running sum along the last axis, starting with 0."""
    return np.pad(np.cumsum(steps, axis=-1), [(0, 0)] * (steps.ndim - 1) + [(1, 0)])
