"""Fit the local method's Gaussian and end terms to the influence solver's 3D root stresses.

python scripts/fit_local_method.py prints the constants of solvers/plane/_local.py.
"""

from itertools import product

import numpy as np

from gearfea.pipeline import load_case
from gearfea.pipeline._case._setup import set_up
from gearfea.pipeline._jobs._root import solid_positions
from gearfea.post import solid_extremes, tooth_loads
from gearfea.solvers.plane import by_boundary_elements, local_stress
from gearfea.solvers.plane._local import end_factor
from gearfea.surfaces import LEFT, RIGHT, NormalSection

# Teeth, helix angle, face width in modules, pinion shift, lead crowning in modules.
PAIRS = [
    (20, 47, 12, 10, 0.2, 0),
    (31, 64, 18, 14, 0, 0),
    (17, 38, 24, 9, 0.35, 0),
    (55, 90, 28, 12, -0.1, 0),
    (26, 53, 15, 12, 0.1, 0.004),
    (24, 71, 8, 16, 0, 0.002),
]
WIDTHS = np.linspace(0.6, 1.1, 11)
ENDS = list(product(np.linspace(0, 0.8, 9), [0.1, 0.2, 0.3, 0.4, 0.5]))


def errors(z1, z2, helix, width, shift, crowning):
    """By member and sign of the stress, then constants: the cycle's extreme over the 3D one."""
    setup = set_up(
        load_case(
            {
                "pair": {"normal_module": 1, "helix_angle": helix},
                "pinion": {
                    "teeth": z1,
                    "face_width": width,
                    "profile_shift": shift,
                    "modifications": {"lead_crowning": crowning},
                },
                "gear": {"teeth": z2, "face_width": width, "profile_shift": -shift},
                "load": {"torque": 0.03 * width * z1},
                "analysis": {"positions": 6},
            }
        )
    )
    positions, z = solid_positions(setup), np.linspace(-width / 2, width / 2, 41)
    for gear in setup.pair.members:
        section = NormalSection.of(gear)
        responses = by_boundary_elements(section, gear.material, 5, 1, LEFT, np.empty(0))
        loads = [
            load
            for position in positions
            for load in tooth_loads(setup.pair, gear, position).values()
        ]
        solid = np.abs([solid_extremes(gear, position) for position in positions]).max(axis=0)
        for side, reference in zip((LEFT, RIGHT), solid, strict=True):
            peaks = []
            for each in WIDTHS:
                stress = np.array(
                    [local_stress(section, responses, side, load, z, each, 0.0) for load in loads]
                )
                along_face = (side * stress).max(axis=(0, 2, 3))
                peaks += [(along_face * end_factor(gear, z, *end)).max() for end in ENDS]
            yield np.array(peaks) / reference - 1


def main():
    table = np.array([row for pair in PAIRS for row in errors(*pair)])
    best = (table**2).mean(axis=0).argmin()
    width, (loss, reach) = list(product(WIDTHS, ENDS))[best]
    print(f"WIDTH, END_LOSS, END_REACH = {width:.2f}, {loss:.2f}, {reach:.2f}")
    print("Errors in per cent (pinion tension, compression, gear tension, compression):")
    print((100 * table[:, best]).reshape(-1, 4).round(1))


if __name__ == "__main__":
    main()
