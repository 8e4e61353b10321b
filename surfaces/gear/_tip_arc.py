"""The arc that rounds a tooth's tip edge: what a ball leaves that rolls inside that edge."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._numerics import Array, Values


@dataclass(frozen=True)
class TipArc:
    """A tube of radius ρ = `size` that touches the tip cylinder, about a helix of the gear's lead.

    A point's `turn` ψ is the angle round the tube, in the section normal to the helix, from 0 on
    the tip land toward the flank. With the helix's radius R and angle β, and s = `sign`, the point
    lies R + s ρ cos ψ out, ρ sin ψ cos β across and ρ sin ψ sin β along the axis.
    """

    size: float
    tip_radius: float
    sign: int
    twist: float

    def radius(self, turn: Values) -> Array:
        return np.hypot(*self._out_and_across(turn))

    def angle(self, turn: Values) -> Array:
        """The half-angle in a transverse section, less that of the tube's centre."""
        out, across = self._out_and_across(turn)
        # The second term slides the point along its own helix into the section.
        return np.arctan2(across, out) + across * self.twist**2 * self._center

    def turn(self, radius: Values) -> Array:
        """The inverse of `radius`; 0 beyond the tip.

        With u = 1 - cos ψ and q = (ρ sin β)², r_a² - r² = 2 (s R ρ + q) u - q u².
        """
        q = (self.size * math.sin(self._helix)) ** 2
        linear = self.sign * self._center * self.size + q
        drop = (self.tip_radius - radius) * (self.tip_radius + radius)
        u = drop / (linear + self.sign * np.sqrt(np.maximum(linear**2 - q * drop, 0.0)))
        return 2 * np.arcsin(np.sqrt(np.clip(u / 2, 0.0, 1.0)))

    def tangent_turn(self, flank: Callable[[Array, Array], Array], count: int = 1) -> Array:
        """The turns, (count,), at which the arc runs parallel to each of `count` flanks.

        `flank(radius, start)` gives their half-angles at radii, (2, count), were the arc to start
        at the radii `start`, (count,). Reliefs are measured from there.
        """
        low, high = np.zeros(count), np.full(count, 2.0)
        # At least 1e-6 of the gear's size, or rounding would swamp the slope beside a tiny arc.
        reach = max(1e-4 * self.size, 1e-6 * self.tip_radius) * self.sign * np.array([[1], [-1]])
        for _ in range(36):
            turn = (low + high) / 2
            start = self.radius(turn)
            flank_slope = np.subtract(*flank(start - reach, start)) / (2 * reach[0])
            either = turn + np.array([[1e-4], [-1e-4]])
            deeper = -np.subtract(*self.radius(either))
            steeper = np.subtract(*self.angle(either)) > flank_slope * deeper
            low, high = np.where(steeper, [turn, high], [low, turn])
        return (low + high) / 2

    @cached_property
    def _center(self) -> float:
        return self.tip_radius - self.sign * self.size

    @cached_property
    def _helix(self) -> float:
        return math.atan(self.twist * self._center)

    def _out_and_across(self, turn: Values) -> tuple[Array, Array]:
        out = self._center + self.sign * self.size * np.cos(turn)
        return out, self.size * math.cos(self._helix) * np.sin(turn)
