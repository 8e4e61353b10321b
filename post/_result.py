"""The whole result of any command."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from ..rating import Agma, Hertz, Iso
from ..surfaces import Assumption, Column, Figure
from ._check import Check
from ._factor import Demands, Factor
from ._geometry import Geometry
from ._mismatch import Mismatch
from ._planet import PlanetStress
from ._root import RootStress
from ._solution import Solution
from ._spectrum_results import SpectrumLife
from ._unloaded import Unloaded

FORMAT = 1


@dataclass(frozen=True)
class Safety:
    lowest: Annotated[float, Figure("Lowest safety factor", column=Column("lowest_safety"))]
    mode: Annotated[
        str,
        Figure(
            "Way to fail",
            meaning="`pitting`, `bending`, `scuffing` or `micropitting`",
            column=Column("lowest_safety_mode"),
        ),
    ]
    member: Annotated[str | None, Figure("Member", meaning="`null` where the oil fails")]
    method: Annotated[str, Figure("Method", meaning="Its row in the table of safety factors")]
    flank: Annotated[
        str,
        Figure("Flank", None, "`left` or `right`: the loaded one", Column("lowest_safety_flank")),
    ]
    bin: Annotated[
        int | None,
        Figure(
            "Bin",
            meaning="Of the spectrum, from 0: the one that does the most harm. `null` is the "
            "case's own torque",
        ),
    ]
    place: Annotated[
        str,
        Figure(
            "Place",
            meaning="`flank`, `fillet`, or the kind of an [edge](theory-zones.md)",
            column=Column("lowest_safety_place"),
        ),
    ]
    clear_of_edges: Annotated[
        float | None,
        Figure(
            "Lowest clear of the edges",
            meaning="The same if no edge counted",
            column=Column("lowest_safety_clear_of_edges"),
        ),
    ]
    advice: Annotated[str, Figure("Advice", meaning="What would raise it, on that flank")]
    factors: Annotated[Sequence[Factor], Figure("Factors", meaning="All that count, lowest first")]
    differences: Annotated[
        Sequence[str], Figure("Differences", meaning="Why the solved stresses are not ISO's")
    ] = ()


@dataclass(frozen=True, kw_only=True)
class Result:
    """The geometry and the ratings are None for a pair that does not run, as a planet's may not."""

    format: Annotated[int, Figure("Format", meaning=f"{FORMAT}")] = FORMAT
    title: Annotated[str, Figure("Title", meaning="The case's")]
    versions: Annotated[
        Mapping[str, str | None], Figure("Versions", meaning="Of all that a figure depends on")
    ]
    case: Annotated[
        Mapping[str, Any],
        Figure("Inputs", meaning="Every input, defaults included. It is itself a valid case"),
    ]
    geometry: Annotated[Geometry | None, Figure("Geometry")] = None
    unloaded: Annotated[Unloaded | None, Figure("Unloaded contact")] = None
    hertz: Annotated[Hertz | None, Figure("Hertz", meaning="At pinion angle 0")] = None
    agma: Annotated[Agma | None, Figure("AGMA 2101")] = None
    iso: Annotated[Iso | None, Figure("ISO 6336")] = None
    solutions: Annotated[dict[str, Solution], Figure("Solutions", meaning="By solver")] = field(
        default_factory=dict
    )
    spectrum: Annotated[
        SpectrumLife | None,
        Figure("Load spectrum", meaning="If the case has [one](spectrum.md)", optional=True),
    ] = None
    safety: Annotated[
        Safety | None,
        Figure(
            "Safety",
            meaning="The factor [that governs](life.md#the-verdict), if any",
            optional=True,
        ),
    ] = None
    mismatch: Annotated[
        Mismatch | None,
        Figure(
            "Mismatch",
            meaning="Across the face under an even load, if there are [webs or shafts](shafts.md)",
            optional=True,
        ),
    ] = None
    assumed: Annotated[
        Sequence[Assumption], Figure("Assumed", meaning="Each missing input that a figure rests on")
    ] = ()
    checks: Annotated[Sequence[Check], Figure("Checks")] = ()
    warnings: Annotated[Sequence[str], Figure("Warnings")] = ()
    root: Annotated[
        RootStress | None, Figure("Root stress", meaning="From `root` only", optional=True)
    ] = None
    planet: Annotated[
        PlanetStress | None, Figure("Planet", meaning="From `planet` only", optional=True)
    ] = None
    files: Annotated[
        Sequence[str] | None,
        Figure("Files", meaning="That belong to this result, in its folder", optional=True),
    ] = None
    demands: Demands = field(default_factory=Demands)

    def warned(self, *texts: str) -> "Result":
        return replace(self, warnings=[*self.warnings, *texts])

    def assuming(self, *found: Assumption) -> "Result":
        """With these assumptions too, each key and value once."""
        rows = {(each.key, repr(each.value)): each for each in [*self.assumed, *found]}
        return replace(self, assumed=list(rows.values()))
