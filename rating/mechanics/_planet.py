"""Quick formulas for a thin-rim planet's fillet stresses.

Their form is that of Eqs. 12 to 15 of "the thin-rim planet paper" in docs/bibliography.md. Its
table of coefficients is lost, so scripts/fit_planet.py fits them to gearfea's own contact
solutions. See docs/thin-rim-planet.md.
"""

import json
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ...surfaces import Gear, Values
from .._common import OutOfRange

COEFFICIENTS = Path(__file__).with_name("planet_coefficients.json")
STRESSES = "reaction_tension", "loaded_tension", "loaded_compression"
_MODULUS = 206000.0  # MPa: the steel that the coefficients are fitted for


def planet_numbers(gear: Gear, line_load: float, clearance: float) -> dict[str, float]:
    """The unit load P/mb, and the two numbers that alone set σ/(P/mb): the rim's (m/h)(r/h), and
    the clearance's (h/r)(Δr/r)/(P/mb), in 1e-6 mm²/N for steel."""
    h, m = gear.rim_thickness, gear.module
    r = gear.root_radius - h / 2
    stiffness = gear.material.youngs_modulus / _MODULUS
    return {
        "unit_load": line_load / m,
        "rim_number": m * r / h**2,
        "clearance_number": 1e6 * stiffness * h * clearance / r**2 / (line_load / m),
    }


def formula(stress: str, coefficients: Sequence[float], rim: Values, clearance: Values) -> Values:
    """One of STRESSES over the unit load, from the rim and clearance of `planet_numbers`."""
    if stress == "reaction_tension":
        a, b1, b2, limit = coefficients
        return np.minimum(a * rim + b1 * clearance + b2, limit * rim)
    a1, a2, a3, b1, b2 = coefficients
    return (a1 + a2 * np.exp(a3 * clearance)) * rim + b1 * clearance + b2


def planet_formulas(
    gear: Gear, line_load: float, clearance: float
) -> tuple[dict[str, float], list[str]]:
    """The three stresses, and a warning for each way in which the planet is unlike those fitted."""
    if gear.fillet_points is not None:
        raise OutOfRange("the formulas do not cover a measured fillet")
    fit, numbers = (
        json.loads(COEFFICIENTS.read_text("utf-8")),
        planet_numbers(gear, line_load, clearance),
    )
    teeth = np.array(fit["teeth"])
    ranges = {
        "the tooth count": (gear.teeth, teeth[0], teeth[-1]),
        **{name: (numbers[name], *fit[name]) for name in ("rim_number", "clearance_number")},
        "the pressure angle": (math.degrees(gear.pressure_angle), 20, 20),
        "the generating shift": (gear.generating_shift, -0.05, 0.05),
        "the tooth's depth in modules": (
            (gear.tip_radius - gear.root_radius) / gear.module,
            2.2,
            2.3,
        ),
        "the tool's tip radius in modules": (gear.cutters[0].tip.left / gear.module, 0.37, 0.385),
    }
    notes = [
        f"The planet formulas were fitted with {name} from {low:g} to {high:g}, and here "
        f"it is {value:.3g}."
        for name, (value, low, high) in ranges.items()
        if not low - 1e-6 <= value <= high + 1e-6
    ]
    rim, gap = numbers["rim_number"], min(numbers["clearance_number"], fit["clearance_number"][1])
    # Each fitted tooth count gives a value. Between them it is linear in 1/z, like the tooth form.
    stresses = {}
    for stress in STRESSES:
        by_teeth = [float(formula(stress, each, rim, gap)) for each in fit[stress]]
        stresses[stress] = numbers["unit_load"] * float(
            np.interp(-1 / gear.teeth, -1 / teeth, by_teeth)
        )
    return stresses, notes
