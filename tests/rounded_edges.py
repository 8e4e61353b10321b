"""Rounded tips and blended reliefs: random pairs, and CalculiX's converged answers for three."""

import json
import shutil
import tempfile
from pathlib import Path

import numpy as np

from gearfea.pipeline import InputError, SolverError, run
from gearfea.solvers import SOLVERS
from gearfea.solvers.calculix import CalculiX
from gears import case, contact_model, random_setups, setup
from specimens import ROUNDED_EDGES
from tables import ROOT, _solve, kept_solve, positions

STORED = ROOT / "tests" / "fixtures" / "rounded-edges.json"
FIGURES = [
    "Peak on the edge, MPa",
    "Other pair's peak, MPa",
    "Edge's load share",
    "Transmission error, µm",
    "Pinion's tension, MPa",
    "Pinion's compression, MPa",
    "Gear's tension, MPa",
    "Gear's compression, MPa",
]
TOLERANCE = 0.05
_COUNTS = "across_contact", "depth", "fillet", "rim", "sections"
# Each of the first three has elements 1.5 times smaller in the section. The last is the first
# with twice the sections.
MESHES = {
    name: dict(zip(_COUNTS, counts, strict=True))
    for name, counts in {
        "coarse": (16, 4, 10, 2, 4),
        "medium": (24, 6, 15, 3, 4),
        "fine": (36, 9, 22, 4, 4),
        "coarse, 8 sections": (16, 4, 10, 2, 8),
    }.items()
}


def meshed_at_random(seed, count):
    """Mesh random pairs with roundings of 0.006 to 0.3 module, every other one with blends too.
    A folded mesh raises InputError. Returns how many had room for their roundings."""
    rng, meshed = np.random.default_rng(seed), 0
    for index, each in enumerate(random_setups(seed, count)):
        pinion, keys = each.pair.pinion, {}
        relief = {"tip_relief": 0.005 * pinion.module, "relief_blend": 0.3 * pinion.module}
        for name in "pinion", "gear":
            keys[f"{name}__tip_rounding"] = pinion.module * 0.3 * 50 ** -rng.random()
            keys[f"{name}__modifications"] = relief if index % 2 else {}
        try:
            made = setup(each.case, analysis__mesh="draft", **keys)
        except InputError:
            continue
        contact_model(made, rng.uniform(-0.5, 0.5) * pinion.pitch_angle)
        meshed += 1
    return meshed


def inputs(name):
    """A specimen's base case and overrides, as JSON gives them back."""
    return json.loads(json.dumps(ROUNDED_EDGES[name]))


def mid_face_peak(load):
    """The top of the parabola through the three highest pressures of a section, at z = 0."""
    peaks = []
    for roll, pressure in zip(load.roll, load.pressure, strict=True):
        at, peak = pressure.argmax(), pressure.max()
        if 0 < at < len(roll) - 1 and pressure[at - 1 : at + 2].min() > 0:
            a, b, c = np.polyfit(roll[at - 1 : at + 2] - roll[at], pressure[at - 1 : at + 2], 2)
            peak = c - b * b / (4 * a)
        peaks.append(peak)
    return np.interp(0.0, load.z, peaks)


def figures(position):
    """The FIGURES of any solver's position. Tooth pair 0 is the one on the edge."""
    loads = {load.tooth: load for load in position.loads if load.force > 0}
    edge, (other,) = loads.pop(0), loads.values()
    found = [mid_face_peak(edge), mid_face_peak(other), edge.force / (edge.force + other.force)]
    found.append(1e3 * position.loaded_te)
    for member in "pinion", "gear":
        fillets = [each for each in position.fillets if each.member == member]
        found += [max(f.largest.max() for f in fillets), min(f.smallest.min() for f in fillets)]
    return np.array(found)


def by_ccx(name, mesh):
    """CalculiX's position. The solve is kept, as those of `tables.by_ccx` are."""
    base, keys = ROUNDED_EDGES[name]
    problem = setup(base, **keys, analysis__mesh=MESHES[mesh]).problem
    solver = CalculiX(elements="C3D8")
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / "job.inp"
        solver.write_deck(problem, 0, deck)
        kept = kept_solve(deck, solver.time_limit) or _solve(deck, solver.time_limit)
        if (kept / "failed").exists():
            raise SolverError((kept / "failed").read_text())
        shutil.copytree(kept, folder, dirs_exist_ok=True)
        return solver.read_deck(problem, deck)


def limit(found, coarser="medium", finer="fine"):
    """Richardson's limit of the values by mesh, in the section and along the face, for errors in the
    square of the element size."""
    in_section = found[finer] + (found[finer] - found[coarser]) / (1.5**2 - 1)
    return in_section + (found["coarse, 8 sections"] - found["coarse"]) * 4 / 3


def by_influence(name):
    """The influence solver's values at its default settings."""
    base, keys = ROUNDED_EDGES[name]
    with tempfile.TemporaryDirectory() as folder:
        problem = setup(base, **keys).problem
        ((_, position),) = SOLVERS["influence"]().solve(problem, [0], Path(folder), lambda _: None)
    return figures(position)


def held_to(converged, name):
    """Assert that the influence solver meets CalculiX's values, and that a run reports the peak
    on the edge as regular. Return its values."""
    found = by_influence(name)
    misses = found / converged - 1
    assert (np.abs(misses) < TOLERANCE).all(), (name, dict(zip(FIGURES, misses, strict=True)))
    base, keys = ROUNDED_EDGES[name]
    (row,) = positions(run(case(base, **keys)), "influence")
    assert abs(row["max_pressure"] / converged[0] - 1) < TOLERANCE
    return found
