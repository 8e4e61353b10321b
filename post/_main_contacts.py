"""The contacts that the checks look at."""

from ._pressure import Reading
from ._solution import Solution

# A pair with less than this share of the heaviest one's load has a band sized for more, and does
# not govern.
_SIGNIFICANT = 0.3


def main_contacts(solution: Solution) -> list[Reading]:
    """The well loaded tooth pairs that have a regular peak, of all positions."""
    return [
        reading
        for readings in solution.readings
        for reading in readings
        if reading.regular is not None
        and reading.load.force >= _SIGNIFICANT * max(each.load.force for each in readings)
    ]
