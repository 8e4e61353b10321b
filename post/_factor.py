"""One safety factor, and what the verdict holds it to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from ..surfaces import Figure

MEMBERS = "pinion", "gear"
# The columns of the table of safety factors.
MODES = (
    ("pinion", "pitting"),
    ("pinion", "bending"),
    ("gear", "pitting"),
    ("gear", "bending"),
    (None, "scuffing"),
    (None, "micropitting"),
)
Standard = Literal["ISO", "AGMA"]
Mode = tuple[str | None, str]  # one of MODES


@dataclass(frozen=True)
class Factor:
    method: Annotated[str, Figure("Method", meaning="Its row in the table of safety factors")]
    mode: Annotated[
        str, Figure("Way to fail", meaning="`pitting`, `bending`, `scuffing` or `micropitting`")
    ]
    member: Annotated[str | None, Figure("Member", meaning="`null` where the oil fails")]
    value: Annotated[float, Figure("Safety factor")]
    flank: Annotated[str, Figure("Flank", meaning="`left` or `right`: the one that is loaded")]
    bin: Annotated[
        int | None,
        Figure(
            "Bin",
            meaning="Of `load.spectrum`, from 0: the one that does the most harm. `null` is "
            "`load.torque`",
        ),
    ] = None
    edge: Annotated[
        str | None, Figure("Edge", meaning="Its kind, if an edge sets the factor", optional=True)
    ] = None
    clear_of_edges: Annotated[
        float | None, Figure("Clear of the edges", meaning="Without that edge", optional=True)
    ] = None
    limits: Standard = "ISO"
    # "life" takes the case's one torque for the whole life, which a spectrum's "duty" supersedes.
    span: Literal["life", "duty", "moment"] = "moment"
    reading: int | None = None  # which way to read the shafts' loads gave it, in a spectrum

    @property
    def place(self) -> str:
        return self.edge or ("fillet" if self.mode == "bending" else "flank")


@dataclass(frozen=True)
class Demands:
    """What a case asks of its safety factors, and where its own torque acts."""

    flank: str = "left"
    bin: int | None = None  # of the spectrum, if the case's own load is one
    least: Mapping[tuple[Standard, str], float] = field(default_factory=dict)  # by mode; else 1
    # The ways to fail that the case gives ISO's limits for, each with the inputs that it lacks.
    asked: Mapping[Mode, tuple[str, ...]] = field(default_factory=dict)
