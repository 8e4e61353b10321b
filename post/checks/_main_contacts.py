"""The contacts that the checks look at."""

import numpy as np

from ...solvers import FlankLoad
from ..cycle._solution import Solution
from ..reading._pressure import Reading

# A pair with less than this share of the heaviest one's load has a band sized for more, and does
# not govern. Nor does the lightly loaded end of a line whose middle lies in a zone.
_SIGNIFICANT = 0.3


def main_contacts(solution: Solution) -> list[Reading]:
    """The tooth pairs of all positions that have a well loaded regular peak, or the highest."""
    return [
        reading
        for readings in solution.readings
        for reading in readings
        if reading.regular is not None
        and (
            reading.regular.pressure == solution.cycle.max_pressure
            or _is_well_loaded(reading.load, reading.regular.z, readings)
        )
    ]


def _is_well_loaded(load: FlankLoad, z: float, readings: list[Reading]) -> bool:
    heaviest = max(each.load.force for each in readings)
    there = np.interp(z, load.z, load.line_load)
    return bool(min(load.force / heaviest, there / load.line_load.max()) >= _SIGNIFICANT)
