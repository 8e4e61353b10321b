"""The keys of a design file."""

from typing import Annotated, Any, Literal

from pydantic import Field

from ...surfaces import Unit
from .._case._schema import Table, Whole
from .._study._spec import Slurm


class FilletTable(Table):
    """The [fillet] table: whose fillet is shaped, in which form, and the clearance that it
    keeps."""

    member: Literal["pinion", "gear"] = "pinion"
    form: Literal["free", "tool"] = "free"
    clearance: Annotated[float, Unit.LENGTH] | None = Field(None, ge=0)


class DesignFile(Table):
    """The keys of a design file, before those of its case are checked."""

    format: Literal[1] = 1
    title: str = ""
    case: Any  # a file's or a bundled case's name, or the case as a table
    set: dict[str, Any] = Field(default_factory=dict)
    torques: (
        Annotated[list[Annotated[float, Unit.TORQUE]], Field(min_length=1, max_length=50)] | None
    ) = None
    minimize: list[str] = Field(default_factory=list)
    maximize: list[str] = Field(default_factory=list)
    vary: dict[str, Any] = Field(default_factory=dict)
    fillet: FilletTable | None = None
    limits: dict[str, Any] = Field(default_factory=dict)
    clean_edges: bool | None = None
    tolerances: dict[str, Any] = Field(default_factory=dict)
    percentile: float = Field(95.0, ge=50, le=100)
    samples: Whole = Field(32, ge=4, le=1024)
    seed: Whole = Field(0, ge=0)
    designs: Annotated[Whole, Field(ge=10, le=100_000)] | None = None
    positions: Annotated[Whole, Field(ge=8, le=240)] | None = None
    solver: Literal["lines", "influence"] = "lines"
    confirm: Literal["influence", "ccx"] = "influence"
    slurm: Slurm = Field(default_factory=Slurm)
