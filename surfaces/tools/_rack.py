"""The rack cutter: a hob or a grinding worm, with a straight or circular-arc edge."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._errors import InputError
from .._numerics import Array, Values
from ._tool import Cutter, Edge, Edges, StandardTool, Tip, Touch, fit_tip

# A normal section gives width from the tool tooth's centre line, depth below the datum line and
# the angle of the outward normal from the width direction.
Section = Callable[[Array], tuple[Values, Values, Values]]


@dataclass(frozen=True)
class Rack(Cutter):
    """A hob or a grinding worm, as its basic rack."""

    name = "rack"
    settings = frozenset({"profile_radius", "guide_radius"})
    cuts_asymmetric = True

    def __post_init__(self) -> None:
        blank, tool = self.blank, self.tool
        # The edge must keep a real pressure angle over its whole depth.
        least = 2 * tool.addendum_factor * blank.module / math.sin(min(blank.pressure_angles))
        if tool.profile_radius is not None and tool.profile_radius < least:
            raise InputError(
                f"⟨{blank.name} tool arc⟩ = {tool.profile_radius:g} mm curves the cutting edge "
                f"too much to cut a gear. Use at least {least:.4g} mm, or leave it out."
            )
        least = blank.face_width / math.cos(blank.helix_angle) + 2 * blank.module
        if tool.guide_radius is not None and tool.guide_radius < least:
            raise InputError(
                f"⟨{blank.name} tool guide⟩ = {tool.guide_radius:g} mm is too tight for the face "
                f"width. Use well over {least:.4g} mm, or leave it out."
            )

    @property
    def pitch_radius(self) -> float:
        return self.blank.reference_radius

    @property
    def root_radius(self) -> float:
        return self.pitch_radius + (self.shift - self.tool.addendum_factor) * self.blank.module

    @cached_property
    def tip(self) -> Tip:
        return fit_tip(self, lambda side, radius: self._corner(side, radius)[0])

    @property
    def is_involute(self) -> bool:
        return self.tool.profile_radius is None and self.tool.guide_radius is None

    @property
    def sunk_by(self) -> str | None:
        return None if self.tool.guide_radius is None else f"⟨{self.blank.name} tool guide⟩"

    @property
    def standard(self) -> StandardTool:
        return StandardTool(self.tool.addendum_factor, self.tool.protuberance)

    def edges(self, side: int) -> Edges:
        tool, module = self.tool, self.blank.module
        radius = self.tip.radius(side)
        width, depth, flank_angle = self._corner(side, radius)
        middle = (width - self._corner(-side, self.tip.radius(-side))[0]) / 2
        end = tool.protuberance_angle if tool.protuberance else flank_angle

        def land(u: Array) -> tuple[Values, Values, Values]:
            return middle + u * (width - middle), depth + radius, math.pi / 2

        def rounding(u: Array) -> tuple[Values, Values, Values]:
            angle = math.pi / 2 + u * (end - math.pi / 2)
            return width + radius * np.cos(angle), depth + radius * np.sin(angle), angle

        def protuberance(u: Array) -> tuple[Values, Values, Values]:
            # Runs on past the flank that it meets; in there it cuts nothing.
            length = u * 1.5 * (tool.protuberance + radius) / math.sin(flank_angle - end)
            return (
                width + radius * math.cos(end) + length * math.sin(end),
                depth + radius * math.sin(end) - length * math.cos(end),
                end,
            )

        def flank(u: Array) -> tuple[Values, Values, Values]:
            deepest = depth + radius * math.sin(flank_angle)
            return self._flank(side, deepest - 3 * module * u)

        return Edges(
            self._swept(land, side),
            self._swept(rounding, side),
            self._swept(protuberance, side) if tool.protuberance else None,
            self._swept(flank, side),
        )

    def _flank(self, side: int, depth: Values) -> tuple[Values, Values, Values]:
        alpha, arc = self.blank.flank(side).pressure_angle, self.tool.profile_radius
        half = math.pi * self.blank.module / 4
        if arc is None:
            return half - depth * math.tan(alpha), depth, alpha
        # The edge is hollow, so it takes more off toward the gear's tip and root.
        angle = np.arcsin(np.clip(math.sin(alpha) - depth / arc, 1e-3, 0.99))
        return half - depth * np.tan((alpha + angle) / 2), depth, angle

    def _corner(self, side: int, radius: float) -> tuple[float, float, float]:
        """Centre of the tip rounding, and the angle at which it runs parallel to the flank."""
        alpha, arc = self.blank.flank(side).pressure_angle, self.tool.profile_radius
        depth = self.tool.addendum_factor * self.blank.module - radius
        inset = radius - self.tool.protuberance
        angle = alpha if arc is None else math.asin((arc * math.sin(alpha) - depth) / (arc + inset))
        width = float(self._flank(side, depth + inset * math.sin(angle))[0])
        return width - inset * math.cos(angle), depth, angle

    def _swept(self, section: Section, side: int) -> Edge:
        """Sweep a normal section along the tooth and its guide, and find where it cuts."""
        helix, guide = side * self.blank.helix_angle, self.tool.guide_radius
        apex = 0.0 if self.tool.guide_on_gap else math.pi * self.blank.module / 2
        aside = side * self.turned * self.pitch_radius

        def edge(parameter: Values, z: Values) -> Touch:
            u, z = np.broadcast_arrays(parameter, z)
            width, depth, angle = section(u)
            depth = depth - self.shift * self.blank.module + np.zeros(u.shape)
            across = np.cos(angle) * math.cos(helix)
            if guide is not None:
                along = (z - (width - apex) * math.sin(helix)) / math.cos(helix)
                height = np.sqrt(guide**2 - along**2)
                depth = depth + along**2 / (guide + height)
                across = across + along / height * math.sin(helix) * np.sin(angle)
            # The equation of meshing: the normal passes through the pitch point.
            lateral = depth * across / np.sin(angle)
            return Touch(depth, lateral, width / math.cos(helix) - lateral - aside)

        return edge
