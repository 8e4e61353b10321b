"""Flank modifications and measured deviations, as material removed along the flank normal."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._numerics import Array
from ..tools._blank import LEFT


@dataclass(frozen=True)
class Relief:
    """Removal that grows from nothing to `amount` over the last `length` of a flank.

    A linear relief starts with a kink, unless a parabola of length `blend`, centred there, joins
    it to the flank. That changes neither the straight part nor the amount at the end.
    """

    amount: float = 0.0
    length: float | None = None
    parabolic: bool = False
    blend: float = 0.0

    def at(self, distance: Array, default_length: float) -> Array:
        """The removal at a distance from the relieved end."""
        length = self.length or default_length
        share = np.maximum(1 - distance / length, 0.0)
        if self.blend and not self.parabolic:
            inside = np.maximum(self.blend / 2 - np.abs(distance - length), 0.0)
            share = share + inside**2 / (2 * self.blend * length)
        return self.amount * (share**2 if self.parabolic else share)


@dataclass(frozen=True, eq=False)
class DeviationGrid:
    """Measured deviations over rising roll lengths and face positions; positive adds material."""

    roll: Array
    z: Array
    values: Array  # (roll, z)
    # The side in whose roll lengths it counts, if not in those of the flank that it lies on. On an
    # asymmetric tooth it may reach below the one flank's base circle.
    counted_on: int | None = None

    def at(self, roll: Array, z: Array) -> Array:
        """The deviation at points of one shape. Beyond the grid its edge values hold."""
        return self._spline(roll, z)

    @cached_property
    def _spline(self) -> Callable[[Array, Array], Array]:
        from scipy.interpolate import RectBivariateSpline

        # Cubic, because a kink in the flank would make the pressure singular.
        degrees = {"kx": min(3, len(self.roll) - 1), "ky": min(3, len(self.z) - 1)}
        return RectBivariateSpline(self.roll, self.z, self.values, **degrees).ev


@dataclass(frozen=True)
class FlankModifications:
    """The modifications of one flank. Amounts are in millimetres, and lengths on the profile are
    roll lengths."""

    tip_relief: Relief = Relief()
    root_relief: Relief = Relief()
    end_relief: Relief = Relief()
    profile_crowning: float = 0.0
    lead_crowning: float = 0.0
    profile_slope: float = 0.0
    lead_slope: float = 0.0
    deviations: DeviationGrid | None = None
    twist: float = 0.0  # the profile slope at the +z end less that at the -z end
    ends: tuple[int, ...] = (-1, 1)  # the signs of z at the face ends that take the end relief

    @property
    def is_any(self) -> bool:
        amounts = (
            self.tip_relief.amount,
            self.root_relief.amount,
            self.end_relief.amount,
            self.profile_crowning,
            self.lead_crowning,
            self.profile_slope,
            self.lead_slope,
            self.twist,
        )
        return any(amounts) or self.deviations is not None

    @property
    def linear_reliefs(self) -> dict[str, Relief]:
        """The straight reliefs that remove anything, by name: "tip", "root" or "end"."""
        reliefs = {"tip": self.tip_relief, "root": self.root_relief, "end": self.end_relief}
        return {name: each for name, each in reliefs.items() if each.amount and not each.parabolic}

    def relief_lengths(self, span: float, face_width: float) -> dict[str, float]:
        """The lengths of the "tip", "root" and "end" reliefs, on a flank whose roll lengths span
        `span`."""
        return {
            "tip": self.tip_relief.length or span / 4,
            "root": self.root_relief.length or span / 4,
            "end": self.end_relief.length or face_width / 10,
        }

    def removal(
        self,
        roll: Array,
        z: Array,
        form: float,
        tip: float,
        face_width: float,
        on_grid: Array | None = None,
    ) -> Array:
        """Material removed from a flank that spans the roll lengths `form` to `tip`. `on_grid` is
        `roll` as the deviations count it, if that differs."""
        span = abs(tip - form)
        up = (roll - form) / (tip - form)  # 0 at the form circle, 1 at the tip
        along = z / face_width
        lengths = self.relief_lengths(span, face_width)
        outward = np.abs(z) if len(self.ends) == 2 else self.ends[0] * z
        # Design loops call this on large arrays, so a term of no amount is not worked out.
        removed = self.lead_crowning * (2 * along) ** 2 + self.lead_slope * along
        if self.end_relief.amount:
            removed = removed + self.end_relief.at(face_width / 2 - outward, lengths["end"])
            if self.end_relief.blend and len(self.ends) == 2:  # the far blend may pass mid-face
                removed = removed + self.end_relief.at(face_width / 2 + outward, lengths["end"])
        removed = removed + self.tip_relief.at((1 - up) * span, lengths["tip"])
        if self.root_relief.amount:
            removed = removed + self.root_relief.at(up * span, lengths["root"])
        if self.profile_crowning:
            removed = removed + self.profile_crowning * (2 * up - 1) ** 2
        if self.profile_slope or self.twist:
            removed = removed + (self.profile_slope + self.twist * along) * (up - 0.5)
        if self.deviations is not None:
            roll = roll if on_grid is None else on_grid
            removed = removed - self.deviations.at(*np.broadcast_arrays(roll, z))
        return removed


@dataclass(frozen=True)
class Modifications:
    """The modifications of a gear's left and right flanks."""

    left: FlankModifications = FlankModifications()
    right: FlankModifications = FlankModifications()

    @classmethod
    def alike(cls, both: FlankModifications) -> "Modifications":
        return cls(both, both)

    def on(self, side: int) -> FlankModifications:
        return self.left if side == LEFT else self.right

    def apply_to(self, side: int) -> bool:
        """Whether the flank on `side` has any modification."""
        return self.on(side).is_any
