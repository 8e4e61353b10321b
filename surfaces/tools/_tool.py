"""Cutting tools as the user describes them, and the protocol that every cutter follows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from .._errors import Diagnosis, InputError
from .._numerics import Array, Values, find_root
from ._blank import LEFT, RIGHT, Blank

if TYPE_CHECKING:
    from ..gear._gear import Gear

STANDARD_TIP_RADIUS = 0.38  # ISO 53 profile A, in modules


@dataclass(frozen=True)
class Tool:
    """A cutter's settings. Factors count normal modules, and other lengths millimetres."""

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
    kind: str | None = None  # a name in CUTTERS; None leaves the choice to `cutter_kind`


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


class StandardTool(NamedTuple):
    """A cutter as AGMA's and ISO's root formulas know one: an involute tooth with round corners."""

    addendum: float  # in the gear's modules
    protuberance: float  # in millimetres
    teeth: int | None = None  # None is a rack
    shift: float = 0.0


@dataclass(frozen=True)
class Cutter(ABC):
    """A tool set up on its gear. A kind of cutter gives the four abstract members, and overrides
    the others where it differs. Generation, diagnoses, ratings and results ask nothing else."""

    name: ClassVar[str]
    # Which it takes of Tool's profile_radius, guide_radius, teeth and profile_shift.
    settings: ClassVar[frozenset[str]] = frozenset()
    cuts_rings: ClassVar[bool] = False
    cuts_asymmetric: ClassVar[bool] = False  # whether `edges` follows `blank.flank` and `turned`

    blank: Blank
    tool: Tool
    shift: float  # the profile shift of the flank that this pass leaves
    role: str  # in messages: the gear's name, then "tool" or "grinding"
    turned: float = 0.0  # the angle that this pass adds to the left flank and takes off the right

    @property
    @abstractmethod
    def pitch_radius(self) -> float:
        """The gear's radius that rolls on the tool without slip."""

    @property
    @abstractmethod
    def root_radius(self) -> float:
        """The radius that the tool's tip reaches at mid-face."""

    @property
    @abstractmethod
    def tip(self) -> "Tip":
        """The radii of the tool tooth's corners."""

    @abstractmethod
    def edges(self, side: int) -> Edges:
        """The edges that cut the gear's left or right flank and fillet."""

    @property
    def is_involute(self) -> bool:
        """Whether it leaves the blank's exact involute helicoid. If not, the flank is found from
        its edge, which is right for any cutter but slower."""
        return False

    @property
    def sunk_by(self) -> str | None:
        """The ⟨term⟩ of the setting that sinks the tool toward the face's ends; a smaller value
        sinks it more. None if the tool cuts every transverse section alike."""
        return None

    @property
    def standard(self) -> StandardTool | None:
        """The cutter as the standards' root formulas take it. None if they do not describe the
        fillet that it cuts."""
        return None

    def diagnose(self, gear: "Gear") -> Iterator[Diagnosis]:
        """The cutter's own warnings about the finished gear. Raises InputError if it cannot cut
        it."""
        yield from ()


@dataclass(frozen=True)
class Tip:
    """The rounded corners of a tool tooth, in millimetres."""

    left: float
    right: float
    largest: float

    def radius(self, side: int) -> float:
        return self.left if side > 0 else self.right


def fit_tip(cutter: Cutter, room: Callable[[int, float], float]) -> Tip:
    """Choose a tool's corner radii. `room(side, radius)` is the half-width that stays flat beside
    such a corner, or NaN where there can be no such corner."""
    tool, module, role = cutter.tool, cutter.blank.module, cutter.role

    def flat_between(left: float, right: float) -> float:
        return room(LEFT, left) + room(RIGHT, right)

    if not flat_between(0.0, 0.0) >= 0:
        raise InputError(
            f"⟨{role} addendum⟩ = {tool.addendum_factor:g} makes the tool's own tooth pointed "
            "before it reaches that depth. Lower it, or the pressure angle"
            + (", or the cutter's ⟨shift⟩." if "profile_shift" in cutter.settings else ".")
        )

    def spare(radius: float) -> float:
        flat = flat_between(radius, radius) / 2
        return -module if math.isnan(flat) else flat

    widest = 3 * module  # about a whole pitch
    largest = widest if spare(widest) >= 0 else find_root(spare, 0.0, widest)
    left, right = (
        min(STANDARD_TIP_RADIUS * module, largest) if factor is None else factor * module
        for factor in tool.tip_radius_factors
    )
    # A printed largest radius, rounded up in its last digit, still means "fully rounded".
    left, right = (largest if 0 < r - largest < 5e-4 * module else r for r in (left, right))
    if not flat_between(left, right) >= -1e-9:
        given = f"{left / module:g}"
        if left != right:
            given = f"[{given}, {right / module:g}]"
        raise InputError(
            f"⟨{role} tip radius⟩ = {given} is too large for the tool's tip. "
            f"The largest that fits on both sides is {largest / module:.4f}; use that or less."
        )
    return Tip(left, right, largest)
