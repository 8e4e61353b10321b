"""What every contact solver is asked, and what it answers."""

from dataclasses import dataclass, field

from ..surfaces import Array, Indices


class SolverError(RuntimeError):
    """A solve failed, or gave an answer that cannot be trusted."""


@dataclass(frozen=True)
class FlankLoad:
    """The load on one tooth pair, on a grid of the pinion's flank: by section, then root to tip."""

    tooth: int
    z: Array
    roll: Array
    points: Array  # in the housing
    pressure: Array
    line_load: Array  # normal force for each millimetre of z, by section
    force: float  # along the normal
    torque: float  # about the gear's axis, in N mm


@dataclass(frozen=True)
class FilletStress:
    """Surface stress on a grid of one fillet: by section, then from the root toward the flank."""

    member: str
    tooth: int
    side: int
    z: Array
    along: Array  # share of the fillet's length
    radius: Array
    tangent_angle: Array  # to the tooth's centre line, in the transverse section; degrees
    largest: Array  # principal stresses in the surface
    smallest: Array

    @property
    def von_mises(self) -> Array:
        return (self.largest**2 - self.largest * self.smallest + self.smallest**2) ** 0.5


@dataclass(frozen=True)
class Field:
    """Nodal results on a mesh, for ParaView and the report's picture."""

    name: str
    points: Array
    cells: Indices
    data: dict[str, Array]


@dataclass(frozen=True)
class Position:
    """The solution at one pinion angle."""

    angle: float
    lag: float  # the loaded transmission error, in millimetres
    loads: tuple[FlankLoad, ...]
    fillets: tuple[FilletStress, ...]
    fields: tuple[Field, ...] = ()
    members: dict[str, dict[str, float]] = field(default_factory=dict)  # further stresses, by gear
    statistics: dict[str, float] = field(default_factory=dict)
