"""Small designs for the tests, and the dense grid that judges a search."""

import csv
from itertools import product

from gearfea.pipeline._optimize._design import RIPPLE
from gearfea.pipeline._optimize._evaluate import Evaluator, Job
from gearfea.pipeline._optimize._load import load_design
from gearfea.pipeline._optimize._scores import Scores
from gearfea.pipeline._optimize._trials import quantities_of

RELIEF = "pinion.modifications.tip_relief, gear.modifications.tip_relief"
LENGTH = "pinion.modifications.tip_relief_length, gear.modifications.tip_relief_length"
CROWNING = "pinion.modifications.lead_crowning"
PAIR = {
    "pair": {"normal_module": 2.0},
    "pinion": {"teeth": 24, "face_width": 12.0},
    "gear": {"teeth": 31, "face_width": 12.0},
    "load": {"torque": 40.0},
    "analysis": {"mesh": "draft"},
}


def design(**keys):
    small = {"case": PAIR, "minimize": [RIPPLE], "vary": {RELIEF: [0.001, 0.03]}, "designs": 40}
    return {key: value for key, value in (small | keys).items() if value is not None}


def rows(folder):
    with (folder / "designs.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def on_grid(data, *axes, model="goals"):
    """The first aim by point, for those within the limits."""
    made = load_design(data, {})
    evaluator, scores, found = Evaluator(made), Scores(made), {}
    for point in product(*axes):
        quantities = quantities_of(evaluator.answer(Job(point, made.samples, made.torques, model)))
        if quantities is not None and all(
            scores.excess(quantities, each) <= 0 for each in made.limits
        ):
            found[point] = scores.judged(quantities, made.aims[0])
    return found


def _stage(helix, teeth, width, torque, vary):
    pair = {"normal_module": 3.0, "helix_angle": helix}
    members = {
        name: {"teeth": z, "face_width": width} for name, z in zip(_MEMBERS, teeth, strict=True)
    }
    return {
        "case": {"pair": pair, **members, "load": {"torque": torque}},
        "set": {f"{name}.modifications.tip_relief_shape": "parabolic" for name in _MEMBERS},
        "torques": [0.7 * torque, torque, 1.3 * torque],
        "minimize": [RIPPLE],
        "vary": vary,
    }


_MEMBERS = "pinion", "gear"
# Ordinary pairs at default settings, with two keys to vary at three torques.
STAGES = {
    "spur": _stage(0.0, (25, 61), 36.0, 260.0, {RELIEF: [0.005, 0.06], LENGTH: [1.0, 9.0]}),
    "helical": _stage(14.0, (23, 52), 33.0, 230.0, {RELIEF: [0.005, 0.06], CROWNING: [0.0, 0.02]}),
}
