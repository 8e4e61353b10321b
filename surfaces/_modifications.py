"""Flank modifications and measured deviations, as material removed along the flank normal."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ._blank import LEFT, RIGHT
from ._numerics import Array


@dataclass(frozen=True)
class Relief:
    """Removal that grows from nothing to `amount` over the last `length` of a flank."""

    amount: float = 0.0
    length: float | None = None
    parabolic: bool = False

    def at(self, distance: Array, default_length: float) -> Array:
        """The removal at a distance from the relieved end."""
        share = np.maximum(1 - distance / (self.length or default_length), 0.0)
        return self.amount * (share**2 if self.parabolic else share)


@dataclass(frozen=True, eq=False)
class DeviationGrid:
    """Measured deviations over rising roll lengths and face positions; positive adds material."""

    roll: Array
    z: Array
    values: Array  # (roll, z)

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
class Modifications:
    """Amounts in millimetres. Lengths on the profile are roll lengths."""

    tip_relief: Relief = Relief()
    root_relief: Relief = Relief()
    end_relief: Relief = Relief()
    profile_crowning: float = 0.0
    lead_crowning: float = 0.0
    profile_slope: float = 0.0
    lead_slope: float = 0.0
    deviations: DeviationGrid | None = None
    sides: tuple[int, ...] = (LEFT, RIGHT)

    def apply_to(self, side: int) -> bool:
        amounts = (
            self.tip_relief.amount,
            self.root_relief.amount,
            self.end_relief.amount,
            self.profile_crowning,
            self.lead_crowning,
            self.profile_slope,
            self.lead_slope,
        )
        return side in self.sides and (any(amounts) or self.deviations is not None)

    def removal(self, roll: Array, z: Array, form: float, tip: float, face_width: float) -> Array:
        """Material removed from a flank that spans the roll lengths `form` to `tip`."""
        span = abs(tip - form)
        up = (roll - form) / (tip - form)  # 0 at the form circle, 1 at the tip
        along = z / face_width
        removed = (
            self.tip_relief.at((1 - up) * span, span / 4)
            + self.root_relief.at(up * span, span / 4)
            + self.end_relief.at(face_width / 2 - np.abs(z), face_width / 10)
            + self.profile_crowning * (2 * up - 1) ** 2
            + self.lead_crowning * (2 * along) ** 2
            + self.profile_slope * (up - 0.5)
            + self.lead_slope * along
        )
        if self.deviations is not None:
            removed = removed - self.deviations.at(*np.broadcast_arrays(roll, z))
        return removed
