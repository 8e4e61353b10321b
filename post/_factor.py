"""One safety factor, and what the verdict holds it to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

from ..surfaces import Quantity

# The columns of the table of safety factors.
MODES = (
    ("pinion", "pitting"),
    ("pinion", "bending"),
    ("gear", "pitting"),
    ("gear", "bending"),
    (None, "scuffing"),
    (None, "micropitting"),
)
AGMA_ROW = "AGMA 2101, S_H and S_F"
Standard = Literal["ISO", "AGMA"]
Mode = tuple[str | None, str]  # one of MODES


@dataclass(frozen=True)
class Factor:
    """A safety factor, with the method, the gear and the place that it is of."""

    method: Annotated[str, Quantity("Method", meaning="Its row in the table of safety factors")]
    member: Annotated[str | None, Quantity("Member", meaning="`null` for the oil's modes")]
    mode: Annotated[str, Quantity("Failure mode")]
    value: Annotated[float, Quantity("Safety factor")]
    flank: Annotated[str, Quantity("Flank")]
    bin: Annotated[int | None, Quantity("Bin")] = None
    edge: Annotated[
        str | None, Quantity("Edge", meaning="Its kind, if an edge sets the factor", optional=True)
    ] = None
    clear_of_edges: Annotated[
        float | None, Quantity("Clear of the edges", meaning="Without any edge", optional=True)
    ] = None
    limits: Standard = "ISO"
    # It takes the case's one torque for the whole life, so a spectrum's factor supersedes it.
    is_nominal: bool = False
    reading: int = 0  # in a spectrum: which way to read the shafts' loads gave it

    @property
    def place(self) -> str:
        return self.edge or ("fillet" if self.mode == "bending" else "flank")

    @property
    def words(self) -> str:
        """The factor's origin, as in "against pitting of the gear, at a tip of the left flanks, in
        bin 2 (ISO 6336)"."""
        whose = f" of the {self.member}" if self.member else ""
        where = f"at a {self.edge} of" if self.edge else "under" if self.place == "fillet" else "on"
        when = "" if self.bin is None else f", in bin {self.bin}"
        return f"against {self.mode}{whose}, {where} the {self.flank} flanks{when} ({self.method})"


@dataclass(frozen=True)
class Demands:
    """What a case asks of its safety factors, and where its own torque acts."""

    flank: str = "left"
    bin: int | None = None  # of the spectrum, if the case's own load is one
    least: Mapping[tuple[Standard, str], float] = field(default_factory=dict)  # by mode; else 1
    # The ways to fail that the case gives limits for, each with the inputs that it may still lack.
    asked: Mapping[tuple[Standard, Mode], tuple[str, ...]] = field(default_factory=dict)
