"""A case's ratings by AGMA 2101 and ISO 6336."""

from dataclasses import replace

from ...rating import Agma, Iso, rate_agma
from ...surfaces import Assumption
from .._case._life import iso_life
from .._case._setup import Setup
from .._case._standards import agma_service, credit_doubts
from .._case._terms import with_keys


def by_the_standards(setup: Setup) -> tuple[Agma, Iso, list[str], list[Assumption]]:
    """Both ratings, their warnings, and the missing inputs that they rest on."""
    problem = setup.problem.of_half()
    agma = rate_agma(problem.pair, problem.pinion_torque, agma_service(setup))
    iso = iso_life(setup).rating
    iso = replace(iso, missing=tuple(map(with_keys, iso.missing)))
    return agma, iso, [*agma.notes, *iso.notes, *credit_doubts(setup)], []
