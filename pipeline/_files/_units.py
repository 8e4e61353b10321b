"""Units as people write them: reading "1.5 in", and showing inches.

The spellings are a closed list. A general parser reads "Nm" as a yarn count, "mil" as an angle
and "rpm" as 2π per minute.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeVar

import numpy as np

from ...surfaces import INCH, POUND, PSI, Array, InputError, Unit

Real = TypeVar("Real", float, Array)
_METRIC = {"mm": 1.0, "cm": 10.0, "m": 1e3}
_IMPERIAL = {"in": INCH, "inch": INCH, "inches": INCH, "ft": 12 * INCH}
_POUNDS = dict.fromkeys(["lbf", "lb", "lbs"], POUND) | {"kip": 1e3 * POUND}
_POUNDS |= dict.fromkeys(["ozf", "oz"], POUND / 16)
_FORCES = {"n": 1.0, "dan": 10.0, "kn": 1e3, "megan": 1e6, "mn": 1e-3, "kgf": 9.80665} | _POUNDS
_TORQUES = {
    force + arm: _FORCES[force] * length / 1e3
    for force, (arm, length) in product(_FORCES, (_METRIC | _IMPERIAL).items())
}
_TORQUES |= {arm + force: _TORQUES[force + arm] for force, arm in product(_POUNDS, _IMPERIAL)}
_LENGTHS = _METRIC | _IMPERIAL | dict.fromkeys(["um", "mum", "micron", "microns"], 1e-3)
_LENGTHS |= {'"': INCH, "uin": INCH / 1e6} | dict.fromkeys(["mil", "mils", "thou"], INCH / 1e3)
_LENGTHS |= dict.fromkeys(["uinch", "microinch", "microinches"], INCH / 1e6) | {"zoll": INCH}
_LENGTHS |= {
    prefix + word: size
    for prefix, size in (("", 1e3), ("centi", 10.0), ("milli", 1.0), ("micro", 1e-3))
    for word in ("meter", "meters", "metre", "metres")
}
_SPRINGS = {
    f"{force}/{travel}": _FORCES[force] / _LENGTHS[travel]
    for force, travel in product(_FORCES, _LENGTHS)
}
_STRESSES = {"mpa": 1, "n/mm2": 1, "gpa": 1e3, "kpa": 1e-3, "pa": 1e-6, "n/m2": 1e-6}
_STRESSES |= {"psi": PSI, "lbf/in2": PSI, "ksi": 1e3 * PSI, "kpsi": 1e3 * PSI, "mpsi": 1e6 * PSI}
_STRESSES |= {"kn/mm2": 1e3, "kgf/mm2": 9.80665, "lb/in2": PSI, "msi": 1e6 * PSI}
_POWERS = {"w": 1e-3, "kw": 1, "megaw": 1e3, "hp": Unit.POWER.inch_size, "ps": 75 * 9.80665 / 1e3}
_SPEEDS = dict.fromkeys(
    ["rpm", "1/min", "/min", "r/min", "rev/min", "revs/min", "u/min", "tr/min"], 1.0
)
_SPEEDS |= dict.fromkeys(["rev/s", "rev/sec", "r/s", "rps"], 60.0)
_SPEEDS |= dict.fromkeys(["rad/s", "rad/sec"], 30 / math.pi)
_VELOCITIES = {
    f"{length}/{time}": size / (1e3 * seconds)
    for length, size in (_METRIC | _IMPERIAL).items()
    for time, seconds in (("s", 1), ("sec", 1), ("min", 60))
}
_VELOCITIES |= {"fpm": _VELOCITIES["ft/min"], "ips": _VELOCITIES["in/s"]}
_DURATIONS = dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures"], 1.0)
_DURATIONS |= dict.fromkeys(["days", "tage"], 24.0) | {"ms": 1 / 3.6e6}
_DURATIONS |= dict.fromkeys(["min", "mins", "minute", "minutes"], 1 / 60)
_DURATIONS |= dict.fromkeys(["s", "sec", "secs", "second", "seconds"], 1 / 3600)
_ANGLES = dict.fromkeys(["deg", "degree", "degrees", "°"], 1.0)
_ANGLES |= dict.fromkeys(["rad", "radian", "radians"], 180 / math.pi)
_ANGLES |= {"mrad": 0.18 / math.pi, "urad": 1.8e-4 / math.pi}
_ANGLES |= {"arcmin": 1 / 60, "'": 1 / 60, "arcsec": 1 / 3600, '"': 1 / 3600}
_CELSIUS, _FAHRENHEIT = ["°c", "c", "degc", "celsius"], ["°f", "f", "degf", "fahrenheit"]
_WARMINGS = dict.fromkeys([*_CELSIUS, "k", "kelvin"], 1.0) | dict.fromkeys(_FAHRENHEIT, 5 / 9)
# What each scale of temperature reads at 0 °C.
_FREEZING = dict.fromkeys(_FAHRENHEIT, 32.0) | dict.fromkeys(["k", "kelvin"], 273.15)
_VISCOSITIES = dict.fromkeys(["mm2/s", "cst", "centistokes"], 1.0) | {"m2/s": 1e6}
_VISCOSITIES |= {"st": 100.0, "cm2/s": 100.0, "in2/s": INCH**2, "ft2/s": (12 * INCH) ** 2}
_DENSITIES = dict.fromkeys(["g/cm3", "g/cc", "g/ml", "kg/l", "kg/dm3"], 1e3) | {"kg/m3": 1.0}
_DENSITIES |= {
    f"{pound}/{volume}": Unit.DENSITY.inch_size * 12**3 / cubic_inches
    for pound in ("lb", "lbs", "lbm")
    for volume, cubic_inches in (("in3", 1), ("gal", 231), ("ft3", 12**3))  # the US gallon
}
_COMPLIANCES = {
    one + "/" + stress: 1e3 / _STRESSES[stress]
    for one in ("1", "")
    for stress in ("pa", "mpa", "gpa", "psi", "mpsi")
}
_COMPLIANCES |= {"m2/n": 1e9, "mm2/n": 1e3, "in2/lbf": 1e3 / PSI}

# The size of each spelling, as `_spelling` leaves it, and examples for a message.
_SPELLINGS: dict[Unit | None, tuple[dict[str, float], str]] = {
    Unit.LENGTH: (_LENGTHS, "mm, µm, m, in or mil"),
    Unit.ERROR: ({name: 1e3 * size for name, size in _LENGTHS.items()}, "µm or µin"),
    Unit.FORCE: (_FORCES, "N, kN or lbf"),
    Unit.TORQUE: (_TORQUES, "N*m, kN*m, lbf*in or lbf*ft"),
    Unit.LINE_LOAD: (_SPRINGS, "N/mm, N/µm, kN/mm or lbf/in"),
    Unit.STRESS: (_STRESSES, "MPa, GPa, psi or ksi"),
    Unit.POWER: (_POWERS, "W, kW, hp or PS"),
    Unit.SPEED: (_SPEEDS, "rpm or rad/s"),
    Unit.VELOCITY: (_VELOCITIES, "m/s, m/min, mm/s or ft/min"),
    Unit.ANGLE: (_ANGLES, "deg, rad, mrad or arcmin"),
    Unit.HOURS: (_DURATIONS, "h, min, s, ms or days"),
    Unit.TEMPERATURE: (_WARMINGS, "°C, °F or K"),
    Unit.WARMING: (_WARMINGS, "K or °F"),
    Unit.VISCOSITY: (_VISCOSITIES, "mm²/s, cSt or in²/s, for a kinematic viscosity"),
    Unit.DENSITY: (_DENSITIES, "kg/m³, g/cm³, lb/ft³ or lb/gal"),
    Unit.PRESSURE_VISCOSITY: (_COMPLIANCES, "1/GPa, m²/N, mm²/N or 1/psi"),
    Unit.PITCH: (dict.fromkeys(["1/in", "/in"], 1.0), "1/in"),
}
_QUANTITY = re.compile(
    r"(?P<sign>[-+−]?)(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)"
    r"|(?P<decimal>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(?P<unit>.*)"
)
_BELOW_60 = r"[0-5]?\d(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"""([-+]?)(?:(\d+) ?(?:°|deg) ?)?(?:({_BELOW_60}) ?' ?)?(?:({_BELOW_60}) ?")?"""
)
_LOOKALIKES = str.maketrans("µμ\N{GREEK CAPITAL LETTER MU}¹²⁻−–⁄”″′’´º˚", "uuu12---/\"\"'''°°")


def torque_of(power: Real, speed: Real) -> Real:
    """The torque in N·m of a power in kW at a speed in rpm."""
    return 3e4 * power / (math.pi * speed)


def unit_remedy(kind: Unit | None) -> str:
    """The sentence that tells a user which units a kind of quantity takes."""
    return f"Use {_SPELLINGS[kind][1]}." if kind in _SPELLINGS else "Give a plain number."


def unit_size(unit: str, kind: Unit | None) -> float | None:
    """The size of `unit` in the kind's own unit, or None if it is not a unit of that kind."""
    return _SPELLINGS[kind][0].get(_spelling(unit)) if kind in _SPELLINGS else None


def is_unit(text: str) -> bool:
    """Whether the text spells a unit of any kind."""
    spelling = _spelling(text[:50])
    return spelling == "%" or any(spelling in sizes for sizes, _ in _SPELLINGS.values())


def _spelling(unit: str) -> str:
    """A unit's text in the form that the tables of sizes use."""
    if unit.strip() in ("µ", "μ"):
        return "um"
    unit = _plain_marks(unicodedata.normalize("NFKC", _plain_marks(unit.strip())))
    unit = re.sub(r"^M(?=[NW])", "mega", unit).lower()
    # A negative power divides: min^-1 is /min, and N mm^-2 is N/mm2.
    divisor = "min|mm|in|sec|[mg]?pa|m?psi|m|s"
    unit = re.sub(rf"({divisor}) ?(?:\^|\*\*)?[({{]?-(?:1|(2))[)}}]?$", r"/\1\2", unit)
    return re.sub(r"[\s*·⋅∙•×.^-]", "", unit.replace(" per ", "/"))


def _plain_marks(text: str) -> str:
    return text.translate(_LOOKALIKES).replace("''", '"')


def _fraction(match: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", match[0][-1]).replace("\N{FRACTION SLASH}", "/")


def quantity(text: str, key: str, kind: Unit | None) -> float | str:
    """The number in a text such as "1.5 in", in the kind's own unit.

    Other text comes back as it is. Raises InputError, naming `key`, for a unit of another kind.
    """
    if len(text) >= 100:
        return text
    angle = _SEXAGESIMAL.fullmatch(_plain_marks(text.strip()))
    if angle and (angle[3] or angle[4]) and kind is Unit.ANGLE:
        degrees = sum(float(part or 0) / 60**place for place, part in enumerate(angle.groups()[1:]))
        return -degrees if angle[1] == "-" else degrees
    match = _QUANTITY.fullmatch(re.sub(" ?[¼-¾⅐-⅞]", _fraction, text).strip())
    if match is None or re.match(r"[-,.]|'\d|\d(?!/)", match["unit"]):
        return text
    if match["decimal"]:
        value = float(match["decimal"])
    else:
        value = int(match["whole"] or 0) + int(match["over"]) / int(match["under"])
    value *= -1 if match["sign"] in ("-", "−") else 1
    unit = match["unit"]
    if not unit:
        return value if match["decimal"] else text
    size = unit_size(unit, kind)
    if size is None:
        remedy = unit_remedy(kind)
        raise InputError(f'{key} = "{text}" is not valid: {unit!r} is not a unit of it. {remedy}')
    if kind is Unit.TEMPERATURE:
        value = round(value - _FREEZING.get(_spelling(unit), 0.0), 10)
    # So that "1.5 in" is the very number that 38.1 is.
    return float(f"{value * size:.15g}")


def per_radian(text: str, key: str, kind: Unit | None) -> float | str:
    """The `quantity` in a text, per radian if the text ends in a unit of angle, as "N*m/deg"
    does."""
    above, _, below = text.rpartition("/")
    degrees = unit_size(below, Unit.ANGLE) if above else None
    if degrees is None:
        return quantity(text, key, kind)
    value = quantity(above, key, kind)
    return text if isinstance(value, str) else float(f"{value / math.radians(degrees):.15g}")


@dataclass(frozen=True)
class Units:
    """The units that a report and the terminal show."""

    inch: bool = False

    def name(self, kind: Unit | None) -> str:
        return "" if kind is None else kind.inch_symbol if self.inch else kind.symbol

    def heading(self, label: str, kind: Unit | None) -> str:
        return f"{label}, {self.name(kind)}" if kind else label

    def factor(self, kind: Unit | None) -> float:
        """The factor from the kind's own unit to the shown one. A temperature needs `scaled`."""
        return 1 / kind.inch_size if kind and self.inch else 1.0

    def scaled(self, value: Any, kind: Unit | None) -> Any:
        """A float, or nested lists of them, in the shown unit.

        A count, a word or None stays as it is.
        """
        if isinstance(value, list):
            return [self.scaled(each, kind) for each in value]
        if not isinstance(value, float | np.floating):
            return value
        if self.inch and kind is Unit.TEMPERATURE:
            return value * self.factor(kind) + _FREEZING["°f"]
        return value * self.factor(kind)

    def annotated(self, text: str) -> str:
        """The text with inch values in brackets after its metric ones, if inches are shown."""
        usual = Unit.LENGTH, Unit.FORCE, Unit.TORQUE, Unit.STRESS, Unit.ERROR
        kinds = {kind.symbol: kind for kind in usual}

        def both(match: re.Match[str]) -> str:
            kind = kinds[match[2]]
            return f"{match[0]} ({float(match[1]) / kind.inch_size:.4g} {kind.inch_symbol})"

        measure = rf"(-?\d+\.?\d*(?:e[-+]\d+)?) ({'|'.join(kinds)})(?![\w/·])"
        return re.sub(measure, both, text) if self.inch else text
