"""The friction of a running pair: full sliding, which reverses at the pitch line."""

from dataclasses import dataclass

import numpy as np

from ..surfaces import Array, Pair, Values


@dataclass(frozen=True)
class Running:
    """The sliding friction of a running pair, and which member drives."""

    friction: float  # Coulomb's coefficient
    driver: str  # "pinion" or "gear"
    given: str  # the member whose torque is known; the other's then follows from the loss

    @property
    def sense(self) -> int:
        """1 if the pinion's angle rises as the pair runs, and -1 if it falls."""
        return 1 if self.driver == "pinion" else -1

    def traction(self, pair: Pair, roll: Array, width: Values) -> Array:
        """Friction over pressure, on cells of a `width` along the pinion's involute at its `roll`.

        It is positive toward the tip, and the same on both gears: away from the pitch line on the
        driver, and toward it on the driven. A cell across that line gets the mean of its two parts.
        """
        beyond = (roll**2 - pair.pitch_roll**2) / (2 * pair.pinion.base_radius)
        return self.sense * self.friction * np.clip(2 * beyond / width, -1, 1)
