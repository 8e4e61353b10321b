"""How a result's quantities are declared: once, on the field of a frozen dataclass.

    max_pressure: Annotated[float, Quantity("Regular peak", Unit.STRESS, "Clear of the edges")]

JSON, study columns, unit conversion, the terminal, the report and the manual's tables all read
these declarations. A field without one stays inside the program.
"""

import math
import typing
from collections.abc import Sequence
from dataclasses import dataclass, fields
from enum import Enum
from typing import Any

MEMBERS = "pinion", "gear"  # the roles in a pair, which are the keys of their results
INCH, POUND = 25.4, 4.4482216152605  # mm and N, both exact by definition
PSI = POUND / INCH**2  # MPa


class Unit(Enum):
    """A kind of quantity: its unit in cases and results, its inch unit, and the latter's size."""

    LENGTH = "mm", "in", INCH
    ERROR = "µm", "µin", INCH / 1e3
    ANGLE = "degrees", "degrees", 1.0
    CURVATURE = "1/mm", "1/in", 1 / INCH
    PITCH = "1/in", "1/in", 1.0
    FORCE = "N", "lbf", POUND
    LINE_LOAD = "N/mm", "lbf/in", POUND / INCH
    TORQUE = "N·m", "lbf·in", POUND * INCH / 1e3
    STRESS = "MPa", "ksi", 1e3 * PSI
    SQRT_STRESS = "√MPa", "√psi", math.sqrt(PSI)
    STIFFNESS = "N/µm", "lbf/µin", 1e3 * POUND / INCH
    FACE_STIFFNESS = "N/(mm·µm)", "lbf/(in·µin)", 1e3 * PSI
    PENALTY = "N/mm³", "lbf/in³", PSI / INCH
    POWER = "kW", "hp", 550 * 12 * INCH * POUND / 1e6  # a horsepower is 550 ft·lbf/s
    SPEED = "rpm", "rpm", 1.0
    VELOCITY = "m/s", "ft/min", 12 * INCH / 6e4
    HOURS = "h", "h", 1.0
    SECONDS = "s", "s", 1.0
    LOSS = "W", "hp", 550 * 12 * INCH * POUND / 1e3
    TEMPERATURE = "°C", "°F", 5 / 9  # the two also differ in their zeros
    WARMING = "K", "°F", 5 / 9  # a difference of temperatures
    VISCOSITY = "mm²/s", "cSt", 1.0
    DYNAMIC_VISCOSITY = "mPa·s", "cP", 1.0
    PRESSURE_VISCOSITY = "1/GPa", "1/Mpsi", 1e-3 / PSI
    DENSITY = "kg/m³", "lb/ft³", 1e9 * POUND / 9.80665 / (12 * INCH) ** 3
    EFFUSIVITY = "W·√s/(m²·K)", "W·√s/(m²·K)", 1.0

    def __init__(self, symbol: str, inch_symbol: str, inch_size: float) -> None:
        self.symbol, self.inch_symbol, self.inch_size = symbol, inch_symbol, inch_size


@dataclass(frozen=True)
class Column:
    """A quantity's place in a study's table."""

    heading: str  # {} stands for the member that the quantity is of, or else the key of its part
    rank: int = 100  # among the columns of its section of the result, the lowest first
    under: str | None = None  # if its class serves several parts, the key of the only one meant

    def heading_under(self, path: Sequence[str]) -> str | None:
        """The heading of the quantity that lies under those keys, or None if it has none there."""
        if self.under not in (None, path[-1]):
            return None
        return self.heading.format(next((k for k in path if k in MEMBERS), path[-1]))


@dataclass(frozen=True)
class Quantity:
    """The label, unit and meaning of one field of a result, and where it is shown."""

    label: str
    unit: Unit | None = None  # None is a pure number, or no number
    meaning: str = ""  # what the label leaves unsaid
    column: Column | tuple[Column, ...] = ()
    headline: bool = False  # among the facts that the terminal and the report lead with
    digits: int = 4  # that are shown there
    optional: bool = False  # the key is left out where the value is None
    inline: bool = False  # the value's own quantities stand in its place
    key: str | None = None  # where that cannot be the field's name


@dataclass(frozen=True)
class Declared:
    """A dataclass's field, with its `Quantity` and its type."""

    name: str  # of the field
    quantity: Quantity
    type: Any

    @property
    def key(self) -> str:
        return self.quantity.key or self.name


_DECLARED: dict[type, dict[str, Declared]] = {}  # mypy refuses a class as functools.cache's key


def declared(kind: type) -> dict[str, Declared]:
    """The quantities that a dataclass declares, by field name and in order."""
    if kind not in _DECLARED:
        hints = typing.get_type_hints(kind, include_extras=True)
        _DECLARED[kind] = {
            field.name: Declared(field.name, quantity, hints[field.name].__origin__)
            for field in fields(kind)
            for quantity in getattr(hints[field.name], "__metadata__", ())
            if isinstance(quantity, Quantity)
        }
    return _DECLARED[kind]
