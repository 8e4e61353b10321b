"""What is to be found: the keys that vary, the conditions, and the aims and limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...solvers.lines import Lines
from ...surfaces import Array
from .._case._schema import Case
from .._study._spec import Tolerance
from ._file import DesignFile

Point = tuple[float, ...]  # a value for each variable
RIPPLE, PRESSURE = "transmission_error_peak_to_peak", "max_pressure"
TENSIONS = "pinion_root_tension", "gear_root_tension"
SHOWN = RIPPLE, PRESSURE, "edge_mean_pressure", *TENSIONS, "face_load_factor"
# Only a search has these: the tensions with their edge zones, and the lines solver's validity.
GUARDS = *(f"any_{each}" for each in TENSIONS), "line_contact"


class Variable(NamedTuple):
    """One number that the search varies between `low` and `high`."""

    keys: tuple[str, ...]  # that move together
    low: float
    high: float
    is_whole: bool = False

    @property
    def name(self) -> str:
        return ", ".join(self.keys)

    def rounded(self, value: float) -> float:
        """The value within bounds, rounded to a thousandth of the range or finer, as on a
        drawing."""
        places = 0 if self.is_whole else 3 - int(np.floor(np.log10(self.high - self.low)))
        return min(max(round(float(value), places), self.low), self.high) + 0.0


class Scatter(NamedTuple):
    """A tolerance: one random offset, which is added to each of its keys."""

    keys: tuple[str, ...]
    law: Tolerance

    def at(self, shares: Array) -> Array:
        """The offsets at these quantiles of the distribution, which run from 0 to 1."""
        from scipy.special import ndtri

        law = self.law
        if law.sigma is None:
            return np.asarray((law.min or 0.0) + shares * ((law.max or 0.0) - (law.min or 0.0)))
        return np.asarray((law.mean or 0.0) + law.sigma * ndtri(shares))


class Goal(NamedTuple):
    """An aim or a limit.

    An aim minimises `sign` × column; a limit keeps that ≤ `sign` × `bound`.
    """

    column: str
    sign: int = 1
    bound: float = 0.0


@dataclass(frozen=True)
class Design:
    """A checked design file, with its defaults filled in."""

    file: DesignFile
    case: Case  # as it stands before the search
    variables: tuple[Variable, ...]
    fixed: Mapping[str, Any]  # further keys of every design that is tried
    aims: tuple[Goal, ...]
    limits: tuple[Goal, ...]
    torques: tuple[float, ...]  # N·m; a negative one loads the other flanks
    scatters: tuple[Scatter, ...]
    is_slow: bool  # whether a design costs seconds, and not milliseconds

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The names of the quantities in every answer, in order."""
        named = (each.column for each in (*self.aims, *self.limits))
        own = (name for name in named if name not in ("edge_contact", "edge_root_stress"))
        return tuple(dict.fromkeys([*own, *SHOWN, *GUARDS]))

    @cached_property
    def samples(self) -> tuple[Point, ...]:
        """The tolerances' offsets. All designs meet the same ones, so that luck picks no winner.
        Sobol's points cover the tails more evenly than random ones."""
        from scipy.stats import qmc

        if not self.scatters:
            return ((),)
        count, rng = self.file.samples, np.random.default_rng([self.file.seed, 1])
        cube = qmc.Sobol(len(self.scatters), rng=rng).random_base2((count - 1).bit_length())[:count]
        # Each tolerance gets the middles of equal slices of its law, in Sobol's order.
        shares = (cube.argsort(axis=0).argsort(axis=0) + 0.5) / count
        offsets = [each.at(own).tolist() for each, own in zip(self.scatters, shares.T, strict=True)]
        return tuple(zip(*offsets, strict=True))

    @property
    def by_lines(self) -> bool:
        """Whether the search is on the lines solver."""
        return self.file.solver == Lines.name

    @property
    def nominal(self) -> Point:
        """The tolerances' offsets of a part that is made exactly."""
        return (0.0,) * len(self.scatters)

    def values(self, point: Point) -> dict[str, float]:
        """The value of each varied key at a point."""
        return {
            key: round(value) if each.is_whole else value
            for each, value in zip(self.variables, point, strict=True)
            for key in each.keys
        }
