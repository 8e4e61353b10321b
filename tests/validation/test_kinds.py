"""Double helical pairs and pitch errors: the two solvers at their defaults. docs/evidence.md."""

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import run
from kinds import RELIEVED, kind
from tables import by_ccx, headline, off, positions, publish

pytestmark = pytest.mark.validation
SKEWED = RELIEVED | {"pair__skew": 0.01, "analysis__positions": [0.0]}
PAIRS = {
    "Double helical, the pinion floats": ("double helical", SKEWED),
    "Double helical, neither floats": ("double helical", SKEWED | {"pair__floating": "none"}),
    # A turn before the late tooth shares the load with the one ahead of it.
    "Spur, one pitch error of 6 µm": ("pitch error", RELIEVED | {"analysis__positions": [-352.5]}),
}


def share(row):
    """Of the +z half, or else of the first tooth pair."""
    return row["halves"]["plus_share"] if row.get("halves") else row["load_share"][0]


def test_the_solvers_agree():
    rows, misses = [], []
    for name, (base, keys) in PAIRS.items():
        made = kind(base, **keys)
        solved = by_ccx(made)
        assert not [c for c in solved["checks"] if c["kind"] == "solution" and c["passed"] is False]
        (full,), (fast,) = positions(solved), positions(run(made), "influence")
        ratio = np.divide(*([*headline(row), row["transmission_error"]] for row in (full, fast)))
        root = ratio[1 + np.abs(ratio[1:5] - 1).argmax()]
        shifts = [row.get("halves", {}).get("axial_shift") for row in (full, fast)]
        rows.append(
            [
                name,
                *(off(each, 1) for each in (ratio[0], root, ratio[5])),
                f"{share(full):.3f} / {share(fast):.3f}",
                "{:.2f} / {:.2f}".format(*shifts) if shifts[0] else "none",
                full["model"]["nodes"],
            ]
        )
        misses.append([ratio[0] - 1, root - 1, ratio[5] - 1, share(full) - share(fast)])
        print(rows[-1], ratio, flush=True)
        assert (shifts[0] or 0) == approx(shifts[1] or 0, rel=0.05)
    assert (np.abs(misses) < [0.03, 0.025, 0.025, 0.01]).all()
    header = "Pair", "Regular peak", "Worst of 4 root stresses", "Transmission error", "Share"
    publish("kinds", [*header, "Axial shift, µm", "Nodes"], rows)
