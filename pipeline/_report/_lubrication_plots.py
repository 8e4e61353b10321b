"""The flash temperature and the oil film on the pinion's flank."""

from collections.abc import Iterator

import numpy as np

from ...post import Result, Solution
from ...surfaces import Pair, Unit
from ._flank_map import FlankValues, flank_map
from ._headlines import units_of
from .drawing._chart import Plot
from .drawing._colours import INK
from .drawing._svg import CROSS, Pen


def lubrication_plots(pair: Pair, result: Result, solution: Solution) -> Iterator[Plot]:
    """Maps of the flash temperature and the film, if the case has a lubricant.

    Their scales end at the worst value outside the edge zones.
    """
    found, name = solution.cycle.lubrication, solution.solver.name
    worst = found if found.flash_temperature is not None else found.edge_lubrication
    if worst is None:
        return
    maps = (
        ("flash", "Flash temperature", Unit.WARMING, "flash_temperature", "highest"),
        ("film", "Film thickness", Unit.ERROR, "min_film_thickness", "thinnest"),
    )
    for field, label, unit, key, which in maps:
        if not (top := getattr(worst, key)):
            continue
        halves = [
            FlankValues(own.half, own.z, own.roll, getattr(each, field), own.is_cycle)
            for each in found.flanks
            for own in [each.contact]
        ]
        harmless = 0.0
        if field == "film":  # it has no bound where the load fades out
            values = np.concatenate([each.values.ravel() for each in halves])
            harmless = max(float(np.nanpercentile(values, 90)), 1.2 * top)
        what = f"{label} ({name})", unit
        chart = flank_map(units_of(result), pair, halves, (harmless, top), what)
        place, zones = getattr(worst, f"{key}_at"), " clear of the edges" * (worst is found)
        chart.line(place.z, place.pinion_diameter, Pen(None, CROSS, INK), f"the {which}{zones}")
        scope = "" if halves[0].is_filled else ", on the lines solved"
        yield chart.done(f"{label} on the pinion's flank{scope}")
