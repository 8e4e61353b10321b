"""Pairs with random pitch errors, and their pairings solved one by one."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gearfea.pipeline import load_case
from gearfea.pipeline._model._setup import set_up
from gearfea.post import read_positions
from gearfea.post.cycle._uncertainty import ROOTS, sizes_of
from gearfea.rating import pitch_tolerances
from gearfea.solvers import SOLVERS, silent
from gears import ordinary_cases

STRESSES = ["pressure", *ROOTS]


def random_errors(rng, gear, accuracy):
    """Runout and scatter. The single errors reach the class's tolerance, unless the total does."""
    single, total = pitch_tolerances(accuracy, gear.module, 2 * gear.reference_radius)
    turn = 2 * np.pi * (np.arange(gear.teeth) / gear.teeth + rng.random())
    errors = total / 4 * np.sin(turn) + single / 3 * rng.normal(size=gear.teeth)
    steps = np.abs(errors - np.roll(errors, 1))
    return (errors * min(single / steps.max(), total / np.ptp(errors))).tolist()


def with_errors(data, rng, members=("pinion", "gear")):
    """A case with errors of a class from 6 to 8."""
    pair, accuracy = set_up(load_case(data)).pair, int(rng.integers(6, 9))
    errors = {f"{m}.pitch_errors": random_errors(rng, pair.member(m), accuracy) for m in members}
    return load_case(data, errors)


def cases_with_errors(seed, count, members=("pinion", "gear")):
    rng = np.random.default_rng(seed)
    return (with_errors(data, rng, members) for data in ordinary_cases(seed, count))


def brute_force(case, turns):
    """The `STRESSES` in MPa and the transmission error in µm, at pinion angles in pitches."""
    problem, rows = set_up(case).problem, []
    for part in np.array_split(turns, 1 + len(turns) // 48):
        angles = tuple(part * problem.pair.pinion.pitch_angle)
        own = replace(problem, angles=angles, is_open=False, with_fields=False)
        found = SOLVERS["influence"]().solve(own, range(len(angles)), Path(), silent)
        for read in read_positions(own, [each for _, each in found]):
            sizes = sizes_of(read)
            rows.append([*(sizes[name] for name in STRESSES), 1e3 * read.position.loaded_te])
    return np.array(rows)


def peaks(cycle):
    """A stored cycle's `STRESSES`."""
    roots = [cycle[m][f"root_{k}"] for m in ("pinion", "gear") for k in ("tension", "compression")]
    return np.abs([cycle["max_pressure"], *roots])


def curve_at(revolution, turns, teeth):
    """A stored revolution's transmission error, at pinion angles in pitches of so many `teeth`."""
    own = (revolution["start"] + np.array(revolution["pinion_angle"])) * teeth / 360
    period = revolution["pairings"]
    return np.interp(turns, own, revolution["transmission_error"], period=period)
