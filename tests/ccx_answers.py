"""Converged CalculiX answers for the compared pairs, and the influence solver's distance from them."""

import json

import numpy as np

from gearfea.pipeline import run
from gears import case
from specimens import COMPARED
from tables import ROOT, by_plain_ccx, extrapolated, headline, positions

STORED = ROOT / "tests" / "fixtures" / "ccx-answers.json"
FIGURES = [
    "max_pressure",
    "pinion.root_tension",
    "pinion.root_compression",
    "gear.root_tension",
    "gear.root_compression",
    "transmission_error",
]
# Relative to the extrapolated value; a load share's is absolute, and from the fine mesh.
TOLERANCES = [0.04, 0.05, 0.05, 0.05, 0.05, 0.05]
SHARE_TOLERANCE = 0.03


def figures(row):
    return [*headline(row), row["transmission_error"]]


def shares(row):
    """By the tooth's number, as text for JSON's sake."""
    teeth = (str(each["tooth"]) for each in row["pairs"])
    return dict(zip(teeth, row["load_share"], strict=True))


def inputs(name):
    """A pair's base case and overrides, as JSON gives them back."""
    return json.loads(json.dumps(COMPARED[name]))


def converged(name, kept_only=False):
    """CalculiX's answer for a pair: each mesh's values, and their limit."""
    base, keys = COMPARED[name]
    rows = {
        mesh: positions(by_plain_ccx(base, kept_only=kept_only, **keys, analysis__mesh=mesh))[0]
        for mesh in ("standard", "fine")
    }
    meshes = {
        mesh: {
            "elements": row["model"]["elements"],
            "figures": figures(row),
            "load_share": shares(row),
        }
        for mesh, row in rows.items()
    }
    limit = extrapolated(rows["standard"], rows["fine"], figures)
    return {"inputs": inputs(name), **meshes, "extrapolated": limit.tolist()}


def held_to(answer, name):
    """Assert that the influence solver, with its defaults, meets CalculiX's answer for a pair.
    Return its values, and the largest difference in a load share."""
    base, keys = COMPARED[name]
    (row,) = positions(run(case(base, **keys)), "influence")
    values, ours, theirs = np.array(figures(row)), shares(row), answer["fine"]["load_share"]
    misses = values / answer["extrapolated"] - 1
    share = max(abs(ours.get(tooth, 0) - theirs.get(tooth, 0)) for tooth in ours | theirs)
    assert (np.abs(misses) < TOLERANCES).all(), (name, dict(zip(FIGURES, misses, strict=True)))
    assert share < SHARE_TOLERANCE, (name, ours, theirs)
    return values, share
