"""The contact lines of one position, coupled through their gears' support compliance.

A support's motion hardly changes across a contact strip, so it is taken once for each slice.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...surfaces import Array, Gear, Pair, unit
from .._solution import FlankLoad, ShaftState
from ._support import Loads, SupportCompliance

_FAR_TEETH = 2  # that are kept for their tension, and as many for their compression


@dataclass(frozen=True)
class LoadedLine:
    """The slices of one pair's contact line. Vectors are (slice, xyz), in its half's housing."""

    tooth: int
    points: Array
    normals: Array  # of the force on the pinion
    half: int = 1

    def tangents(self, pair: Pair) -> Array:
        """Unit vectors (slice, xyz) up the pinion's profile, which is down the gear's."""
        return pair.side * unit(np.cross([0, 0, 1], self.normals))


def gear_normals(pair: Pair, points: Array) -> Array:
    """The normals (point, xyz) of the gear's involute flank at points of the housing, as the
    gradient of their gap."""
    gear = pair.gear
    x, y, _ = (points - pair.gear_center).T
    squared, slope = x**2 + y**2, pair.side * gear.roll(np.hypot(x, y)) / gear.base_radius
    gradient = (slope * x - y) / squared, (slope * y + x) / squared, np.full(len(x), -gear.twist)
    return np.asarray(pair.closing_sense * gear.lever * np.column_stack(gradient))


class SupportedLines:
    """The response of the webs and shafts to forces on the contact lines of one position. Forces
    are given as (normal or tangential, slice), over the slices of all lines in turn."""

    def __init__(
        self,
        pair: Pair,
        supports: Sequence[SupportCompliance],
        angle: float,
        lines: Sequence[LoadedLine],
    ) -> None:
        self.pair, self.angle, self.lines = pair, angle, lines
        self.supports: dict[str, SupportCompliance] = {each.gear.role: each for each in supports}
        ends = np.cumsum([0, *(len(each.points) for each in lines)]).tolist()
        self.parts = list(map(slice, ends[:-1], ends[1:]))
        # By gear: the load functions of unit forces, as (normal or tangential, slice, function).
        self._functions = {
            name: np.hstack([self._on(pair.member(name), line) for line in lines])
            for name in self.supports
        }

    def functions(self, name: str, line: int) -> Array:
        """One gear's load functions for unit normal forces on a line, as (slice, function)."""
        return np.asarray(self._functions[name][0, self.parts[line]])

    @cached_property
    def opening(self) -> tuple[Array, Array]:
        """How far each slice's gap opens: for unit forces, as (normal or tangential, slice, loaded
        slice), and under the shafts' other loads."""
        count = self.parts[-1].stop
        by_force, by_others = np.zeros((2, count, count)), np.zeros(count)
        for name, support in self.supports.items():
            functions, teeth = self._functions[name], self._teeth(name)
            others = support.other_loads(self._turn(name))
            for rows, moved in zip(self.parts, teeth, strict=True):
                by_others[rows] += functions[0, rows] @ (support.compliance(moved) @ others)
                for columns, loaded in zip(self.parts, teeth, strict=True):
                    seen = functions[0, rows] @ support.compliance(moved - loaded)
                    by_force[:, rows, columns] += seen @ functions[:, columns].swapaxes(1, 2)
        return by_force, by_others

    def with_yielding(self, load: FlankLoad, forces: Array) -> FlankLoad:
        """The `load`, with `yielded` set to how far the supports open its sections' gaps."""
        by_force, by_others = self.opening
        index = [(each.half, each.tooth) for each in self.lines].index((load.half, load.tooth))
        rows, z = self.parts[index], self.lines[index].points[:, 2]
        opened = np.einsum("kij,kj->i", by_force[:, rows], forces) + by_others[rows]
        return replace(load, yielded=np.interp(load.z, z, opened))

    def fillet_stresses(
        self, gear: Gear, forces: Array, near: list[int]
    ) -> tuple[list[int], Array]:
        """The teeth to report, and the stress that the support adds to their fillets. They are the
        `near` ones and, for a rim on a web, the most stressed of all others."""
        support, sense = self.supports[gear.role], self.pair.tooth_direction(gear)
        teeth = np.array(near)
        if gear.web:
            teeth = np.arange(gear.teeth) + (near[0] + near[-1] + 1 - gear.teeth) // 2
        stresses = support.fillet_stresses(self.loads(gear.role, forces), (sense * teeth).tolist())
        # Stress along the fillet is what bends a rim.
        hoop, kept = stresses[:, :, :, 0].reshape(len(teeth), -1), np.isin(teeth, near)
        for sizes in hoop.max(axis=1), -hoop.min(axis=1):
            kept[np.argsort(-np.where(kept, -np.inf, sizes))[:_FAR_TEETH]] = True
        return teeth[kept].tolist(), stresses[kept]

    def loads(self, name: str, forces: Array) -> Loads:
        """The loads on one gear's support by tooth, the shaft's other loads included."""
        functions = self._functions[name]
        found = {0: self.supports[name].other_loads(self._turn(name))}
        for tooth, part in zip(self._teeth(name), self.parts, strict=True):
            found[tooth] = found.get(tooth, 0) + np.tensordot(
                forces[:, part], functions[:, part], 2
            )
        return found

    def thrust(self, across: int) -> tuple[Array, float] | None:
        """Each cell's thrust on the floating member for a unit force, and the total that the cells
        must give. A slice has `across` cells. None if nothing floats."""
        if self.pair.floating is None:
            return None
        gear = self.pair.member(self.pair.floating)
        each = np.concatenate([line.half * line.normals[:, 2] for line in self.lines])
        shaft = self.pair.shaft_of(gear)
        others = sum(load.force[2] for load in shaft.loads) if shaft else 0.0
        return np.repeat(each, across) * (1 if gear.is_pinion else -1), -others

    def shaft_states(self, forces: Array) -> Iterator[tuple[str, ShaftState]]:
        """The role of each gear on a shaft, with that shaft's state under the `forces`."""
        for name, support in self.supports.items():
            if support.shaft:
                yield name, support.shaft_state(self.loads(name, forces), self._turn(name))

    def wrench(self, forces: Array) -> Array:
        """The force on the pinion, and its moment about the origin."""
        total = np.zeros(6)
        for line, part in zip(self.lines, self.parts, strict=True):
            normal, tangential = forces[:, part, None]
            each = normal * line.normals + tangential * line.tangents(self.pair)
            each, points = each * [1, 1, line.half], self.pair.half(line.half).points(line.points)
            total += np.hstack([each, np.cross(points, each)]).sum(axis=0)
        return total

    def _on(self, gear: Gear, line: LoadedLine) -> Array:
        pair, sense = self.pair.half(line.half).pair, 1 if gear.is_pinion else -1
        # At its own angle a pair stands where the reference pair would.
        angle = self.angle + line.tooth * pair.pinion.pitch_angle
        moved = [line.points + sense * each for each in (0, line.normals, line.tangents(pair))]
        points, *ends = pair.unplace(pair.member(gear.role), np.array(moved), angle)
        directions = np.vstack([each - points for each in ends])
        found = self.supports[gear.role].functions(
            np.vstack([points, points]), directions, int(line.half < 0)
        )
        return found.reshape(2, len(points), -1)

    def _teeth(self, name: str) -> list[int]:
        sense = self.pair.tooth_direction(self.pair.member(name))
        return [sense * each.tooth for each in self.lines]

    def _turn(self, name: str) -> float:
        return float(self.pair.turn(self.pair.member(name), self.angle))
