"""The influence solver against converged CalculiX: docs/influence.md."""

import numpy as np
import pytest

from gearfea.pipeline import run
from gears import case
from specimens import COMPARED
from tables import by_ccx, extrapolated, headline, off, positions, publish

pytestmark = pytest.mark.validation


def figures(row):
    return [*headline(row), row["transmission_error"]]


def shares(row):
    return {
        each["tooth"]: share for each, share in zip(row["pairs"], row["load_share"], strict=True)
    }


def test_eight_pairs():
    table, misses = [], []
    for name, (base, keys) in COMPARED.items():
        standard, fine = (
            positions(by_ccx(base, **keys, analysis__mesh=mesh))[0] for mesh in ("standard", "fine")
        )
        (fast,) = positions(run(case(base, **keys)), "influence")
        values, limit = np.array(figures(fast)), extrapolated(standard, fine, figures)
        root = 1 + np.abs(values[1:5] / limit[1:5] - 1).argmax()
        share = max(
            abs(shares(fine).get(tooth, 0) - value) for tooth, value in shares(fast).items()
        )
        columns = [
            f"{off(values[i], limit[i])} ({off(values[i], figures(fine)[i])})" for i in (0, root, 5)
        ]
        table.append((name, *columns, f"{share:.3f}"))
        misses.append([*np.abs(values / limit - 1)[[0, root, 5]], share])
    header = "Pair", "Regular peak", "Worst of 4 root stresses", "Transmission error", "Load share"
    publish("influence.md", "agreement", header, table)
    assert (np.max(misses, axis=0) < [0.04, 0.05, 0.05, 0.03]).all()
