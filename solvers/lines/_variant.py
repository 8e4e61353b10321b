"""What may differ between the designs that share one prepared model."""

from dataclasses import dataclass

from ...surfaces import Modifications
from .._problem import Problem


@dataclass(frozen=True)
class Variant:
    """One design's flanks, alignment and load. None of them changes a compliance."""

    pinion: Modifications
    gear: Modifications
    gear_torque: float  # N mm
    inclination: float = 0.0  # radians
    skew: float = 0.0
    other_loads: float = 1.0  # what the shafts' other loads are multiplied by

    @classmethod
    def of(cls, problem: Problem) -> "Variant":
        pair = problem.pair
        pinion, gear = (each.modifications for each in pair.members)
        return cls(pinion, gear, problem.gear_torque, pair.inclination, pair.skew)
