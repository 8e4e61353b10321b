"""The lines solver and the local root stress method, against the influence solver."""

import numpy as np
import pytest
from designs import RIPPLE

from gearfea.pipeline import cases, load_case, root, run
from gearfea.pipeline._study._columns import cells
from gears import ordinary_cases
from tables import publish

pytestmark = pytest.mark.validation


def spread(name, errors, *limits):
    sizes = 100 * np.abs(errors)
    counts = [f"{(sizes <= each).sum()} of {len(sizes)}" for each in limits]
    return [name, f"{np.median(sizes):.1f} %", f"{sizes.max():.1f} %", *counts]


def failed(result):
    return [c["name"] for c in result["checks"] if c["kind"] == "solution" and c["passed"] is False]


def test_the_lines_solver_on_forty_pairs():
    names, errors, bars = (
        ["max_pressure", "pinion_root_tension", "gear_root_tension", RIPPLE],
        [],
        [],
    )
    for data in ordinary_cases(2421, 40):
        quick, full = run(data, solver="lines"), run(data)
        ours, theirs = cells(quick, "run"), cells(full, "run")
        errors.append([ours[name] / theirs[name] - 1 for name in names])
        bars.append(full["solutions"]["influence"]["cycle"]["uncertainty"][RIPPLE] / theirs[RIPPLE])
        print(np.round(100 * np.array([*errors[-1], bars[-1]]), 1), failed(quick), flush=True)
    errors = np.array(errors)
    assert (np.abs(errors[:, :3]) < 0.04).all()
    assert (np.abs(errors[:, 3]) < np.maximum(0.05, bars)).all()
    rows = [
        spread("Pressure", errors[:, 0], 2, 4, 5),
        spread("Root tension", errors[:, 1:3].ravel(), 2, 4, 5),
        spread("Ripple", errors[:, 3], 2, 4, 5),
    ]
    header = "Lines from influence", "Median", "Worst", "Within 2 %", "4 %", "5 %"
    publish("lines", header, rows)


def test_the_local_method_on_twenty_pairs():
    errors = []
    for data in ordinary_cases(2419, 20):
        own = [
            root(load_case(data, {"root.member": m}))["root"]["local"] for m in ("pinion", "gear")
        ]
        ratios = [[e[k] / e[f"solid_{k}"] - 1 for e in own] for k in ("tension", "compression")]
        errors.append([max(each, key=abs) for each in ratios])
        print(np.round(100 * np.array(ratios), 1).ravel(), flush=True)
    assert (np.abs(errors).max(axis=1) <= 0.08).sum() >= 19
    rows = [
        spread(n, e, 4, 8)
        for n, e in zip(("Tension", "Compression"), np.transpose(errors), strict=True)
    ]
    publish(
        "local-method",
        ["From 3D", "Median", "Worst", "Within 4 %", "8 %"],
        rows,
    )


@pytest.mark.parametrize("name", cases())
def test_no_bundled_case_fails_a_solution_check(name):
    result = root(name)
    assert failed(result) == []
    if result["geometry"]:
        assert failed(run(name)) == []
