"""CalculiX on rounded tips and blended reliefs, as its mesh is refined: docs/evidence.md."""

import json

import numpy as np
import pytest
from rounded_edges import (
    FIGURES,
    MESHES,
    STORED,
    by_ccx,
    figures,
    held_to,
    inputs,
    limit,
    meshed_at_random,
)

from specimens import ROUNDED_EDGES
from tables import WRITES, off, publish, show

pytestmark = pytest.mark.validation


def cells(values):
    digits = 0, 0, 3, 2, 1, 1, 1, 1
    return [f"{value:.{count}f}" for value, count in zip(values, digits, strict=True)]


def test_calculix_converges():
    """It also rewrites the stored answers, to which a quick test holds the influence solver."""
    table, stored = [], {}
    for name in ROUNDED_EDGES:
        solved = {mesh: by_ccx(name, mesh) for mesh in MESHES}
        found = {mesh: figures(position) for mesh, position in solved.items()}
        converged = limit(found)
        # The limit must not hang on the meshes that it comes from, and each of its two steps is small.
        assert limit(found, "coarse", "medium") == pytest.approx(converged, rel=0.015), name
        assert found["medium"] == pytest.approx(found["fine"], rel=0.025), name
        assert found["coarse"] == pytest.approx(found["coarse, 8 sections"], rel=0.025), name
        assert converged[0] > converged[1]
        table += [
            (name if mesh == "coarse" else "", mesh, solved[mesh].size.elements, *cells(values))
            for mesh, values in found.items()
        ]
        table.append(("", "**limit**", "", *cells(converged)))
        stored[name] = {"inputs": inputs(name), "converged": [float(f"{x:.5g}") for x in converged]}
    lines = [f" {json.dumps(name)}: {json.dumps(each)}" for name, each in stored.items()]
    if WRITES:
        STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    show(("Contact", "Mesh", "Elements", *FIGURES), table)


def test_the_influence_solver_agrees():
    table = []
    for name, answer in json.loads(STORED.read_text("utf-8")).items():
        converged = np.array(answer["converged"])
        table.append((name, *map(off, held_to(converged, name), converged)))
    publish("rounded-edges", ("Contact", *(each.split(",")[0] for each in FIGURES)), table)


@pytest.mark.parametrize("seed", [4, 5])
def test_random_rounded_pairs_do_not_fold(seed):
    assert meshed_at_random(seed, 60) >= 45
