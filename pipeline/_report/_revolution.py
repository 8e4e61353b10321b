"""The plots of transmission error with pitch errors."""

from collections.abc import Iterator

import numpy as np

from ...post import Result, Solution
from ...surfaces import Pair, Unit
from ._headlines import units_of
from .drawing._chart import Chart, Plot
from .drawing._colours import INK
from .drawing._svg import DOT, DOTTED, Pen


def revolution_plots(pair: Pair, result: Result, solution: Solution) -> Iterator[Plot]:
    """The worst turn, and the spectrum by the orders of each member that has errors."""
    turn, units = solution.cycle.revolution, units_of(result)
    assert turn is not None
    across = "Pinion angle from the turn's start", Unit.ANGLE
    chart = Chart(units, across, ("Transmission error", Unit.ERROR))
    unloaded = Pen(DOTTED, None, INK)
    chart.line(turn.pinion_angle, turn.unloaded_transmission_error, unloaded, "unloaded")
    chart.line(
        turn.pinion_angle,
        turn.transmission_error,
        label="loaded, by a model fitted to the solved positions",
    )
    angles, errors = np.transpose(
        [(each.pinion_angle, each.transmission_error) for each in solution.positions]
    )
    angles = (angles - turn.start) % (turn.pairings * 360 / pair.pinion.teeth)
    within = angles <= turn.pinion_angle[-1]
    if within.any():
        chart.line(angles[within], errors[within], Pen(None, DOT), solution.solver.name)
    own = getattr(turn, turn.member).spectrum
    yield chart.done(
        "Transmission error over "
        + (f"the worst turn of the {turn.member}" if own else "the rack's travel")
    )
    for gear, member in zip(pair.members, (turn.pinion, turn.gear), strict=True):
        if spectrum := member.spectrum:
            chart = Chart(units, (f"Order of the {gear.name}", None), ("Amplitude", Unit.ERROR))
            # A stem for each order: up from zero, and then a NaN lifts the pen.
            stems = np.outer(spectrum.amplitudes, [0, 1, np.nan]).ravel()
            chart.line(np.repeat(spectrum.orders, 3), stems)
            yield chart.done(
                f"Spectrum by the {gear.name}'s turn; order {gear.teeth} is the tooth frequency"
            )
