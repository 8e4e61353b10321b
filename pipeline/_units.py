"""Units: what kind of quantity each key holds, reading "1.5 in", and showing inches.

The spellings are a closed list. A general parser reads "Nm" as a yarn count, "mil" as an angle
and "rpm" as 2π per minute.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ..surfaces import InputError

INCH, _POUND = 25.4, 4.4482216152605  # mm and N, both exact
_PSI, _HORSEPOWER = _POUND / INCH**2, 550 * 12 * INCH * _POUND / 1e6

_METRIC = {"mm": 1.0, "cm": 10.0, "m": 1e3}
_IMPERIAL = {"in": INCH, "inch": INCH, "inches": INCH, "ft": 12 * INCH}
_POUNDS = dict.fromkeys(["lbf", "lb", "lbs"], _POUND) | {"kip": 1e3 * _POUND}
_POUNDS |= dict.fromkeys(["ozf", "oz"], _POUND / 16)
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


@dataclass(frozen=True, eq=False)
class Kind:
    unit: str  # of case files and results
    inch_unit: str
    inch_size: float  # in `unit`
    spellings: dict[str, float] | None = None  # as `_spelling` leaves them
    examples: str = ""


LENGTH = Kind("mm", "in", INCH, _LENGTHS, "mm, µm, m, in or mil")
FORCE = Kind("N", "lbf", _POUND, _FORCES, "N, kN or lbf")
TORQUE = Kind("N·m", "lbf·in", _TORQUES["lbfin"], _TORQUES, "N*m, kN*m, lbf*in or lbf*ft")
STRESS = Kind(
    "MPa",
    "ksi",
    1e3 * _PSI,
    {"mpa": 1, "n/mm2": 1, "gpa": 1e3, "kpa": 1e-3, "pa": 1e-6, "n/m2": 1e-6}
    | {"psi": _PSI, "lbf/in2": _PSI, "ksi": 1e3 * _PSI, "kpsi": 1e3 * _PSI, "mpsi": 1e6 * _PSI}
    | {"kn/mm2": 1e3, "kgf/mm2": 9.80665, "lb/in2": _PSI, "msi": 1e6 * _PSI},
    "MPa, GPa, psi or ksi",
)
POWER = Kind(
    "kW",
    "hp",
    _HORSEPOWER,
    {"w": 1e-3, "kw": 1, "megaw": 1e3, "hp": _HORSEPOWER, "ps": 75 * 9.80665 / 1e3},
    "W, kW, hp or PS",
)
SPEED = Kind(
    "rpm",
    "rpm",
    1,
    dict.fromkeys(["rpm", "1/min", "/min", "r/min", "rev/min", "u/min", "tr/min"], 1.0)
    | dict.fromkeys(["rev/s", "rev/sec", "r/s", "rps"], 60.0)
    | dict.fromkeys(["rad/s", "rad/sec"], 30 / math.pi),
    "rpm or rad/s",
)
ANGLE = Kind(
    "degrees",
    "degrees",
    1,
    dict.fromkeys(["deg", "degree", "degrees", "°"], 1.0)
    | dict.fromkeys(["rad", "radian", "radians"], 180 / math.pi)
    | {"mrad": 0.18 / math.pi, "urad": 1.8e-4 / math.pi}
    | {"arcmin": 1 / 60, "'": 1 / 60, "arcsec": 1 / 3600, '"': 1 / 3600},
    "deg, rad, mrad or arcmin",
)
HOURS = Kind("h", "h", 1, dict.fromkeys(["h", "hr", "hrs", "hour", "hours"], 1.0), "h")
PITCH = Kind("1/in", "1/in", 1, dict.fromkeys(["1/in", "/in"], 1.0), "1/in")
ERROR = Kind("µm", "µin", INCH / 1e3)
LINE_LOAD = Kind("N/mm", "lbf/in", _POUND / INCH)
STIFFNESS = Kind("N/µm", "lbf/µin", 1e3 * _POUND / INCH)

_NAMES = {
    LENGTH: r"(.*_)?(diameter|distance|width|thickness|thinning|length|relief|crowning|slope)"
    r"|.*(radius|backlash|offset|depths?)|normal_module|tip_chamfer|protuberance|regrinding|stock"
    r"|load_at|radial_clearance|fillet_points|deviations|path_of_contact|semi_m..or|approach|z"
    r"|d_w1|d_en|b_eff|rho_[12F]|[sh]_F[ne]?",
    ANGLE: r"(.*_)?angles?|inclination|skew|positions|alpha_Fen|theta|from|to",
    STRESS: r".*(stress|pressure|tension|compression)|youngs_modulus|.*sigma_.*"
    r"|mean|.*amplitude|unit_load",
    FORCE: r"normal_force|F_t",
    TORQUE: r"(gear_)?torque",
    POWER: r"power",
    SPEED: r"speed",
    HOURS: r"life",
    PITCH: r"diametral_pitch",
    ERROR: r".*transmission_error.*",
    LINE_LOAD: r".*line_load",
    STIFFNESS: r"mesh_stiffness.*",
    Kind("1/mm", "1/in", 1 / INCH): r"[AB]|.*_curvatures",
    Kind("√MPa", "√psi", math.sqrt(_PSI)): r"Z_E",
    Kind("m/s", "ft/min", 12 * INCH / 6e4): r"v_t",
    Kind("N/(mm·µm)", "lbf/(in·µin)", 1e3 * _PSI): r"c_(th|prime|gamma_.*)",
    Kind("N/mm³", "lbf/in³", _PSI / INCH): r"penalty",
    Kind("s", "s", 1): r"time_limit",
}
_QUANTITY = re.compile(
    r"(?P<sign>[-+−]?)(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>[1-9]\d*)"
    r"|(?P<decimal>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(?P<unit>.*)"
)
_BELOW_60 = r"[0-5]?\d(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"""([-+]?)(?:(\d+) ?(?:°|deg) ?)?(?:({_BELOW_60}) ?' ?)?(?:({_BELOW_60}) ?")?"""
)
_LOOKALIKES = str.maketrans("µμ¹²⁻−–⁄”″′’´º˚", "uu12---/\"\"'''°°")


def torque_of(power: float, speed: float) -> float:
    return 3e4 * power / (math.pi * speed)


def kind_of(key: str) -> Kind | None:
    """Of a key of a case or a result, by its last part. None is a pure number, or no number."""
    name = key.rpartition(".")[2]
    return next((kind for kind, names in _NAMES.items() if re.fullmatch(names, name)), None)


def unit_size(unit: str, kind: Kind | None) -> float | None:
    """In the kind's own unit; None if `unit` is not one of that kind."""
    return ((kind and kind.spellings) or {}).get(_spelling(unit))


def _spelling(unit: str) -> str:
    if unit.strip() in ("µ", "μ"):
        return "um"
    unit = _plain_marks(unicodedata.normalize("NFKC", _plain_marks(unit.strip())))
    unit = re.sub(r"^M(?=[NW])", "mega", unit).lower()
    # A negative power divides: min^-1 is /min, and N mm^-2 is N/mm2.
    unit = re.sub(r"(min|mm|in|sec|m|s) ?(?:\^|\*\*)?[({]?-(?:1|(2))[)}]?$", r"/\1\2", unit)
    return re.sub(r"[\s*·⋅∙•×.^-]", "", unit.replace(" per ", "/"))


def _plain_marks(text: str) -> str:
    return text.translate(_LOOKALIKES).replace("''", '"')


def _fraction(match: re.Match[str]) -> str:
    return " " + unicodedata.normalize("NFKC", match[0][-1]).replace("\N{FRACTION SLASH}", "/")


def quantity(text: str, key: str) -> float | str:
    """A number with any unit, in the key's own. Other text comes back as it is."""
    if len(text) >= 100:
        return text
    angle = _SEXAGESIMAL.fullmatch(_plain_marks(text.strip()))
    if angle and (angle[3] or angle[4]) and kind_of(key) is ANGLE:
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
    kind, unit = kind_of(key), match["unit"]
    if not unit:
        return value if match["decimal"] else text
    size = unit_size(unit, kind)
    if size is None:
        remedy = f"Use {kind.examples}." if kind and kind.examples else "Give a plain number."
        raise InputError(f'{key} = "{text}" is not valid: {unit!r} is not a unit of it. {remedy}')
    # So that "1.5 in" is the very number that 38.1 is.
    return float(f"{value * size:.15g}")


@dataclass(frozen=True)
class Units:
    """The units that a report and the terminal show."""

    inch: bool = False

    def name(self, kind: Kind | None) -> str:
        return "" if kind is None else kind.inch_unit if self.inch else kind.unit

    def factor(self, kind: Kind | None) -> float:
        return 1 / kind.inch_size if kind and self.inch else 1.0

    def scaled(self, value: Any, kind: Kind | None) -> Any:
        """Floats, alone or in lists. A count, a word or None stays as it is."""
        if isinstance(value, list):
            return [self.scaled(each, kind) for each in value]
        return value * self.factor(kind) if isinstance(value, float | np.floating) else value

    def annotated(self, text: str) -> str:
        """Inch values go beside a sentence's own, which may be the end of a range."""
        kinds = {kind.unit: kind for kind in (LENGTH, FORCE, TORQUE, STRESS, ERROR)}

        def both(match: re.Match[str]) -> str:
            kind = kinds[match[2]]
            return f"{match[0]} ({float(match[1]) / kind.inch_size:.4g} {kind.inch_unit})"

        figure = rf"(-?\d+\.?\d*(?:e[-+]\d+)?) ({'|'.join(kinds)})(?![\w/·])"
        return re.sub(figure, both, text) if self.inch else text
