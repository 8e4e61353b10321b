"""Cutting tools as the user describes them, and what generation needs from any of them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ._errors import InputError
from ._numerics import Array, Values, bisect

STANDARD_TIP_RADIUS = 0.38  # ISO 53 profile A, in modules


@dataclass(frozen=True)
class Tool:
    """A rack, or a shaper cutter if it has `teeth`. Factors count normal modules."""

    addendum_factor: float = 1.25
    # For the left and right fillet. None is the standard radius, or the largest that fits.
    tip_radius_factors: tuple[float | None, float | None] = (None, None)
    profile_radius: float | None = None
    guide_radius: float | None = None
    guide_on_gap: bool = False  # the guide's apex lies on the gap's centre line, not the tooth's
    protuberance: float = 0.0
    protuberance_angle: float = 0.0
    teeth: int | None = None
    profile_shift: float = 0.0


class Touch(NamedTuple):
    """Where an edge point stands in the transverse plane at the instant that it cuts."""

    depth: Array  # below the pitch point, into the gear
    lateral: Array  # from the pitch point toward the tooth being cut
    rolled: Array  # arc on the pitch circle from the tool tooth's centre line to the pitch point


# (parameter, z) -> Touch. The parameter runs from 0 to 1, from the tool's tip toward its root.
Edge = Callable[[Values, Values], Touch]


class Edges(NamedTuple):
    """One side of a tool tooth."""

    land: Edge
    rounding: Edge
    protuberance: Edge | None
    flank: Edge


class Cutter(Protocol):
    """A tool set up on its gear."""

    @property
    def pitch_radius(self) -> float:
        """The gear's radius that rolls on the tool without slip."""

    @property
    def root_radius(self) -> float:
        """The radius that the tool's tip reaches at mid-face."""

    @property
    def tip(self) -> "Tip": ...

    def edges(self, side: int) -> Edges: ...


@dataclass(frozen=True)
class Tip:
    """The rounded corners of a tool tooth, in millimetres."""

    left: float
    right: float
    largest: float

    def radius(self, side: int) -> float:
        return self.left if side > 0 else self.right


def fit_tip(tool: Tool, module: float, key: str, room: Callable[[float], float]) -> Tip:
    """Choose the corner radii. `room(radius)` is the half-width left flat beside such a corner."""
    if not room(0.0) >= 0:
        raise InputError(
            f"{key}.addendum_factor = {tool.addendum_factor:g} makes the tool's own tooth pointed "
            "before it reaches that depth. Lower it, or the pressure angle"
            + (", or the cutter's profile_shift." if tool.teeth else ".")
        )
    largest = bisect(lambda radius: -1.0 if room(radius) >= 0 else 1.0, 0.0, 3 * module)
    left, right = (
        min(STANDARD_TIP_RADIUS * module, largest) if factor is None else factor * module
        for factor in tool.tip_radius_factors
    )
    # A printed largest radius, rounded up in its last digit, still means "fully rounded".
    left, right = (largest if 0 < r - largest < 5e-4 * module else r for r in (left, right))
    if not room(left) + room(right) >= -1e-9:
        given = f"{left / module:g}"
        if left != right:
            given = f"[{given}, {right / module:g}]"
        raise InputError(
            f"{key}.tip_radius_factor = {given} is too large for the tool's tip. "
            f"The largest that fits on both sides is {largest / module:.4f}; use that or less."
        )
    return Tip(left, right, largest)
