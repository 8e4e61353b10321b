"""The output of every contact solver."""

from dataclasses import dataclass, field, replace
from typing import Annotated

import numpy as np

from ..surfaces import Array, ContactLines, Indices, Mask, Quantity, Unit


class SolverError(RuntimeError):
    """A solve failed, or gave an answer that cannot be trusted."""


@dataclass(frozen=True)
class AssumedContact:
    """The inputs, by section, of a solver that takes each contact patch from a closed form."""

    line: ContactLines
    curvature: Array  # relative, across the line
    per_length: Array  # the load for each millimetre of the line
    reach: Array | float = 0.0  # from the line to the far rim of a patch that is not Hertz's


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
    # Of a running pair: the torque about the pinion's axis, less `torque` over the ratio.
    friction_torque: float | None = None
    half: int = 1  # of a double helical pair. `z` and `points` are then in that half's own frame
    yielded: Array | None = None  # by section: how far webs, shafts and bearings open the gap
    assumed: AssumedContact | None = None  # the zones then follow from it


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
    in_zone: Mask | bool = False  # beside a loaded edge; marked when the position is read
    # The same two stresses by a second, less accurate reading of the solution, where it has one.
    rough: tuple[Array, Array] | None = None
    half: int = 1  # of a double helical gear. `z` is then that half's own

    def regular(self, sign: int) -> Array:
        """The tension (`sign` 1) or the compression (-1) as a positive size, and 0 in the zone."""
        return np.where(self.in_zone, 0, self.largest if sign > 0 else -self.smallest)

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


_AT_ANY_NODE = "The extreme over all nodes of the toothed segment in CalculiX"
_ELEMENT_MEAN = (
    "The highest von Mises stress averaged over one fillet element in CalculiX, as "
    "[Chen and Tsay](papers.md#chen-and-tsay) report it"
)


@dataclass(frozen=True)
class BodyStress:
    """The stresses that only a solver with a mesh of the whole body gives."""

    max_von_mises: Annotated[float, Quantity("Highest von Mises stress", Unit.STRESS, _AT_ANY_NODE)]
    min_principal: Annotated[float, Quantity("Lowest principal stress", Unit.STRESS, _AT_ANY_NODE)]
    root_element_tension_side: Annotated[
        float, Quantity("Element mean, tension side", Unit.STRESS, _ELEMENT_MEAN)
    ]
    root_element_compression_side: Annotated[
        float, Quantity("Element mean, compression side", Unit.STRESS, _ELEMENT_MEAN)
    ]


@dataclass(frozen=True, kw_only=True)
class ModelSize:
    """The size of a solver's model. Each solver fills in the fields that apply to it."""

    elements: Annotated[int | None, Quantity("Elements", optional=True)] = None
    element_types: Annotated[
        str | None, Quantity("Element types", meaning="As CalculiX names them", optional=True)
    ] = None
    nodes: Annotated[int | None, Quantity("Nodes", optional=True)] = None
    sections: Annotated[int | None, Quantity("Sections along the face", optional=True)] = None
    iterations: Annotated[int | None, Quantity("Newton iterations", optional=True)] = None
    penalty: Annotated[float | None, Quantity("Contact penalty", Unit.PENALTY, optional=True)] = (
        None
    )
    equation_solver: Annotated[
        str | None,
        Quantity("Equation solver", meaning="The one that CalculiX's log names", optional=True),
    ] = None
    cells: Annotated[int | None, Quantity("Pressure cells", optional=True)] = None
    slices: Annotated[int | None, Quantity("Slices of the contact lines", optional=True)] = None
    passes: Annotated[int | None, Quantity("Passes to fit the cells", optional=True)] = None


@dataclass(frozen=True)
class ShaftState:
    """A shaft's deflection and bearing reactions, in the housing's axes. Each row holds three
    lengths or forces, and then three rotations in radians or moments in N mm."""

    z: Array  # from the gear's mid-face, which is among them
    moves: Array  # (z, 6): each cross-section's mean motion. Mid-face has no turn about z
    reactions: Array  # (bearing, 6): on the shaft


@dataclass(frozen=True)
class Position:
    """The solution at one pinion angle."""

    angle: float
    loaded_te: float  # the loaded transmission error, in millimetres
    loads: tuple[FlankLoad, ...]
    fillets: tuple[FilletStress, ...]
    fields: tuple[Field, ...] = ()
    members: dict[str, BodyStress] = field(default_factory=dict)  # by gear
    size: ModelSize = field(default_factory=ModelSize)
    te_error: float | None = None  # in millimetres, if the solver can estimate its own
    shafts: dict[str, ShaftState] = field(default_factory=dict)  # by gear
    # With shafts or two halves: the contact's force on the pinion, and its moment about the origin.
    wrench: Array | None = None
    floated: float | None = None  # how far a floating member has moved along z
    # A simplified solver's assumptions, each by what it means to break it, with the share of its
    # limit that is used.
    assumptions: dict[str, float] = field(default_factory=dict)

    def of_half(self, sign: int) -> "Position":
        """The position with only the loads and fillets of one half of a double helical pair."""
        loads = tuple(each for each in self.loads if each.half == sign)
        return replace(self, loads=loads, fillets=tuple(f for f in self.fillets if f.half == sign))
