"""The whole result of any command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from ..rating import Agma, Hertz, Iso
from ..surfaces import Assumption, Column, Quantity
from ._check import Check
from ._factor import Demands, Factor
from .cycle._solution import Solution
from .geometry._geometry import Geometry
from .geometry._unloaded import Unloaded
from .life._spectrum_results import SpectrumLife
from .root._planet import PlanetStress
from .root._root import RootStress
from .train._mismatch import Mismatch

FORMAT = 1


@dataclass(frozen=True)
class Safety:
    """The lowest safety factor of a result, where it lies, and what would raise it."""

    lowest: Annotated[float, Quantity("Lowest safety factor", column=Column("lowest_safety"))]
    mode: Annotated[
        str,
        Quantity(
            "Failure mode",
            meaning="`pitting`, `bending`, `scuffing` or `micropitting`",
            column=Column("lowest_safety_mode"),
        ),
    ]
    member: Annotated[str | None, Quantity("Member", meaning="`null` for the oil's modes")]
    method: Annotated[str, Quantity("Method", meaning="Its row in the table of safety factors")]
    flank: Annotated[
        str,
        Quantity("Flank", None, "`left` or `right`: the loaded one", Column("lowest_safety_flank")),
    ]
    bin: Annotated[
        int | None,
        Quantity(
            "Bin",
            meaning="Of the spectrum, from 0: the one that does the most harm. `null` is the "
            "case's own torque",
        ),
    ]
    place: Annotated[
        str,
        Quantity(
            "Place",
            meaning="`flank`, `fillet`, or the kind of an [edge](theory-zones.md)",
            column=Column("lowest_safety_place"),
        ),
    ]
    clear_of_edges: Annotated[
        float | None,
        Quantity(
            "Lowest clear of the edges",
            meaning="The lowest factor if edges and kinks are left out",
            column=Column("lowest_safety_clear_of_edges"),
        ),
    ]
    advice: Annotated[str, Quantity("Advice", meaning="What would raise it, on that flank")]
    factors: Annotated[
        Sequence[Factor], Quantity("Factors", meaning="All that count, lowest first")
    ]
    differences: Annotated[
        Sequence[str], Quantity("Differences", meaning="Why the solved stresses are not ISO's")
    ] = ()


@dataclass(frozen=True, kw_only=True)
class Result:
    """All that a command found. The geometry and the ratings are None for a pair that does not run,
    as a planet's may not."""

    format: Annotated[int, Quantity("Format", meaning=f"{FORMAT}")] = FORMAT
    title: Annotated[str, Quantity("Title", meaning="The case's")]
    versions: Annotated[
        Mapping[str, str | None],
        Quantity("Versions", meaning="Of the software that the results depend on"),
    ]
    case: Annotated[
        Mapping[str, Any],
        Quantity("Inputs", meaning="Every input, defaults included. It is itself a valid case"),
    ]
    geometry: Annotated[Geometry | None, Quantity("Geometry")] = None
    unloaded: Annotated[Unloaded | None, Quantity("Unloaded contact")] = None
    hertz: Annotated[Hertz | None, Quantity("Hertz", meaning="At pinion angle 0")] = None
    agma: Annotated[Agma | None, Quantity("AGMA 2101")] = None
    iso: Annotated[Iso | None, Quantity("ISO 6336")] = None
    solutions: Annotated[dict[str, Solution], Quantity("Solutions", meaning="By solver")] = field(
        default_factory=dict
    )
    spectrum: Annotated[
        SpectrumLife | None,
        Quantity("Load spectrum", meaning="If the case has [one](spectrum.md)", optional=True),
    ] = None
    safety: Annotated[
        Safety | None,
        Quantity(
            "Safety",
            meaning="The factor [that governs](life.md#the-verdict), if any",
            optional=True,
        ),
    ] = None
    mismatch: Annotated[
        Mismatch | None,
        Quantity(
            "Mismatch",
            meaning="Across the face under an even load, if there are [webs or shafts](shafts.md)",
            optional=True,
        ),
    ] = None
    assumed: Annotated[
        Sequence[Assumption],
        Quantity("Assumed", meaning="Each missing input that a result rests on"),
    ] = ()
    checks: Annotated[Sequence[Check], Quantity("Checks")] = ()
    warnings: Annotated[Sequence[str], Quantity("Warnings")] = ()
    root: Annotated[
        RootStress | None, Quantity("Root stress", meaning="From `root` only", optional=True)
    ] = None
    planet: Annotated[
        PlanetStress | None, Quantity("Planet", meaning="From `planet` only", optional=True)
    ] = None
    files: Annotated[
        Sequence[str] | None,
        Quantity("Files", meaning="That belong to this result, in its folder", optional=True),
    ] = None
    demands: Demands = field(default_factory=Demands)

    def warned(self, *texts: str) -> "Result":
        """The result with these warnings added."""
        return replace(self, warnings=[*self.warnings, *texts])

    def assuming(self, *found: Assumption) -> "Result":
        """The result with these assumptions added, each key and value once."""
        rows = {(each.key, repr(each.value)): each for each in [*self.assumed, *found]}
        return replace(self, assumed=list(rows.values()))
