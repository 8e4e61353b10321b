"""A case's load spectrum: its bins by the flanks that they load, and their solved passages."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...post import Bins, Passage, Result, Sense, Senses, lowest_harmful, solved_spectrum
from ...rating import AgmaLife
from ...solvers import Progress, silent
from ...surfaces import Assumption, InputError
from .._case._lubricant import lubrication_of
from .._case._schema import Case
from .._case._shaft_loads import readings, unsaid_loads
from .._case._spectrum import at_torque, bins_of
from .._model._assumed_shaft import has_assumed_bearings
from .._model._life import iso_life
from .._model._setup import Setup, set_up
from .._model._standards import agma_life
from ._passage import proud_passages


def duties_of(setup: Setup) -> list[Senses]:
    """The spectrum's bins by sense of torque, once for each of the case's `readings`. Empty without
    a spectrum."""
    if not setup.given.load.spectrum:
        return []
    return [list(_senses(setup, index, each)) for index, each in enumerate(readings(setup.given))]


def _senses(setup: Setup, reading: int, case: Case) -> Iterator[Sense]:
    (torque, speed, turns), service = bins_of(case), agma_life(setup).service
    faster = setup.pair.ratio if case.load.on == "gear" else 1.0  # the pinion's turns
    all_turns = faster * float(turns[torque != 0].sum())
    running = case.model_copy(update={"load": case.load.model_copy(update={"speed": speed.max()})})

    def sense(bins: Bins, unit: float, at: float) -> Sense:
        own = set_up_at(running, at)
        agma = AgmaLife(own.pair, own.problem.pinion_torque, service)
        oil = lubrication_of(own.case, own.pair.ratio)
        return Sense(iso_life(own), agma, oil, unit, bins, all_turns, reading)

    for sign in 1, -1:
        if (own := np.flatnonzero((sign * torque > 0) & (turns > 0))).size:
            unit = sign * faster / 1e3
            bins = Bins(torque[own] / unit, faster * speed[own], faster * turns[own], own).merged()
            found = sense(bins, unit, unit * float(bins.torque[0]))
            if has_assumed_bearings(case):  # which are softer under the lighter bins
                found = sense(bins, unit, unit * lowest_harmful(found.in_classes()))
            yield found


def set_up_at(case: Case, torque: float) -> Setup:
    """Set the case up at one of its spectrum's signed torques, which any error then names."""
    try:
        return set_up(at_torque(case, torque))
    except InputError as error:
        raise InputError(f"load.spectrum has a torque of {torque:g}, under which {error}") from None


def spectrum_assumptions(setup: Setup) -> Iterator[Assumption]:
    """An assumption for each shaft load that does not say whether it follows the torque."""
    case = setup.given
    for key in unsaid_loads(case) if case.load.spectrum else ():
        reason = (
            "The spectrum is rated twice, with this load constant and with it proportional to the "
            "torque, and the worse result counts. Give constant = true or at_torque."
        )
        yield Assumption(f"{key}.constant", [True, False], reason)


def with_solved_spectrum(
    setup: Setup,
    result: Result,
    known: Sequence[Passage] = (),
    progress: Progress = silent,
    every_bin: bool = False,
) -> Result:
    """The result with its spectrum also rated from solved stresses.

    The solver is the result's first that is fast and covers the cycle. `known` are its
    `proud_passages` at the case's own torque, which are reused. `every_bin` solves each bin's
    torque and interpolates none, as the reference for benchmarks and tests.
    """
    if result.spectrum is None or not result.spectrum.factors:
        return result
    usable = (s for s in result.solutions.values() if s.solver.is_fast and s.cycle.covers_pitch)
    if (nominal := next(usable, None)) is None:
        return result.warned(
            "The spectrum is rated by the standards' stresses only. To use solved stresses too, "
            'give analysis.solver = "influence", "lines" or "both", with positions = "auto".'
        )
    given, solver, overload = setup.given, nominal.solver, setup.case.iso.K_gamma or 1.0
    cases = readings(given)

    def free(sense: Sense) -> float | None:
        # A load that follows the torque is typed at a positive one.
        is_as_typed = sense.reading == 0 or given.load.torque > 0
        is_own = sense.unit * given.load.torque > 0 and is_as_typed
        is_known = known and known[0].overload == overload and is_own
        return setup.problem.pinion_torque if is_known else None

    def solve(sense: Sense, torque: float) -> Sequence[Passage]:
        if known and torque == free(sense):
            return known
        progress(f"{solver.title}: the spectrum, at {sense.unit * torque:.4g} N·m")
        own = set_up_at(cases[sense.reading], overload * sense.unit * torque)
        return proud_passages(own, solver, overload)

    found = solved_spectrum(duties_of(setup), given.load.reversals, nominal, solve, free, every_bin)
    return replace(result, spectrum=replace(result.spectrum, solved=found))
