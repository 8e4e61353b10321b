"""Fit the planet's quick formulas to gearfea's own contact solutions.

python scripts/fit_planet.py rewrites rating/mechanics/planet_coefficients.json, in two minutes.
"""

import json

import numpy as np
from scipy.optimize import least_squares

from gearfea.pipeline import load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.post.root._planet import governing_stresses
from gearfea.rating.mechanics._planet import COEFFICIENTS, STRESSES, formula, planet_numbers
from gearfea.solvers.plane import Planet
from gearfea.surfaces import NormalSection

# The tooth counts and the range of rims are those of the thin-rim planet paper's Table 1.
TEETH = [18, 38, 62, 90]
RIMS = [0.62, 1.1, 2.0, 3.7]
CLEARANCES = [4, 6.5, 10, 16, 25, 40, 58, 81]
STARTS = {
    "reaction_tension": [0, 0.22, 0.6, 5],
    "loaded_tension": [-0.3, 0.5, -0.2, 0, 3.4],
    "loaded_compression": [-2.8, 2, -0.1, 0, -3.5],
}


def solutions(teeth, rim_number, clearance_numbers):
    """The governing stresses over the unit load, for each clearance number."""
    module, root = 3.0, teeth / 2 - 1.25
    thickness = (np.sqrt(0.25 + 4 * rim_number * root) - 0.5) / (2 * rim_number)
    keys = {"pinion.teeth": teeth, "pinion.rim_thickness": module * thickness}
    gear = set_up(load_case("thin-rim-planet", keys)).pair.pinion
    planet, per_millimetre = (
        Planet(NormalSection.of(gear)),
        planet_numbers(gear, module, 1.0)["clearance_number"],
    )
    return [
        governing_stresses(planet.solve(module, number / per_millimetre))
        for number in clearance_numbers
    ]


def fitted(stress, rim, clearance, values):
    """High powers of the relative error come close to the least worst error."""
    coefficients = STARTS[stress]
    for power in 1, 2, 4:

        def residuals(trial, power=power):
            errors = 10 * (formula(stress, trial, rim, clearance) / values - 1)
            return errors * np.abs(errors) ** (power - 1)

        coefficients = least_squares(residuals, coefficients, x_scale="jac").x
    return coefficients, np.abs(formula(stress, coefficients, rim, clearance) / values - 1).max()


def main():
    fit = {
        "teeth": TEETH,
        "rim_number": [RIMS[0], RIMS[-1]],
        "clearance_number": [CLEARANCES[0], CLEARANCES[-1]],
    }
    rim, clearance = (grid.ravel() for grid in np.meshgrid(RIMS, CLEARANCES, indexing="ij"))
    for teeth in TEETH:
        rows = [row for each in RIMS for row in solutions(teeth, each, CLEARANCES)]
        for stress in STRESSES:
            coefficients, worst = fitted(
                stress, rim, clearance, np.array([row[stress] for row in rows])
            )
            fit.setdefault(stress, []).append([float(f"{each:.5g}") for each in coefficients])
            print(f"{teeth} teeth, {stress}: within {100 * worst:.1f} %", flush=True)
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in fit.items())
    COEFFICIENTS.write_text("{\n" + lines + "\n}\n")


if __name__ == "__main__":
    main()
