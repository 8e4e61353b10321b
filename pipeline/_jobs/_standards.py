"""A case's ratings by AGMA 2101 and ISO 6336, at its own torque and over its spectrum."""

from dataclasses import replace

from ...post import (
    Result,
    Standard,
    agma_over,
    agma_safety,
    iso_safety,
    rated_torque,
    spectrum_of,
    spectrum_safety,
)
from ...rating import RatedTorque
from .._case._accuracy import assumed_classes
from .._model._demands import demands_of
from .._model._life import iso_life, life_assumptions, life_warnings
from .._model._setup import Setup
from .._model._standards import agma_assumptions, agma_life, withheld_credits
from .._model._terms import with_keys
from ._lubrication import with_lubrication
from ._spectrum import duties_of, spectrum_assumptions


def with_standards(setup: Setup, result: Result) -> Result:
    """The result with its AGMA and ISO ratings, their warnings and their assumptions."""
    by_agma, by_iso, load = agma_life(setup), iso_life(setup), setup.case.load
    agma, iso = by_agma.rating, by_iso.rating
    iso, of_oil = with_lubrication(setup, replace(iso, missing=tuple(map(with_keys, iso.missing))))
    warnings = [*agma.notes, *iso.notes, *withheld_credits(setup, agma, iso)]
    warnings += [*life_warnings(setup), *of_oil]
    demands, duties, spectrum = demands_of(setup, iso), duties_of(setup), None
    if duties:
        agma, factors = agma_over(by_agma, duties, load.reversals, demands)
        spectrum = spectrum_of(duties, load.reversals)
        spectrum = replace(spectrum, factors=[*spectrum.factors, *factors])
        warnings += spectrum.notes

    def rated(limits: Standard) -> RatedTorque:
        is_static = bool(duties)
        safety = (
            iso_safety(by_iso, is_static) if limits == "ISO" else agma_safety(by_agma, is_static)
        )
        if duties:
            safety = spectrum_safety(duties, limits, load.reversals, safety)
        least = demands.least[limits, "pitting"], demands.least[limits, "bending"]
        return rated_torque(load.torque, safety, *least)

    if setup.case.rates_agma:
        agma = replace(agma, rated=rated("AGMA"))
    if setup.case.rates_life:
        iso = replace(iso, rated=rated("ISO"))
    result = replace(result, agma=agma, iso=iso, spectrum=spectrum, demands=demands)
    assumed = (
        *assumed_classes(setup.case),
        *life_assumptions(setup.case),
        *agma_assumptions(setup.case),
    )
    return result.assuming(*assumed, *spectrum_assumptions(setup)).warned(*warnings)
