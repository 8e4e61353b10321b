"""Webs and shafts: the influence solver against solid CalculiX: docs/evidence.md."""

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import rate, run
from supports import MODELS, model, webbed
from tables import ROOT, WRITES, by_ccx, check, headline, off, publish, show

pytestmark = pytest.mark.validation
RIMS = 5, 3.5, 2.5, 1.75, 1.25, 1


def both(made):
    full = by_ccx(made)
    assert all(each["passed"] is not False for each in full["checks"] if each["kind"] == "solution")
    return run(made)["solutions"]["influence"], full["solutions"]["ccx"], full


def figures(solution):
    (row,) = solution["positions"]
    return np.array([solution["cycle"]["face_load_factor"], *headline(row), row["mesh_stiffness"]])


def test_six_models():
    rows, shares = [], []
    for name in MODELS:
        fast, solid, full = both(model(name))
        share = figures(fast) / figures(solid)
        root = share[2 + np.abs(share[2:6] - 1).argmax()]
        balance = "no shaft"
        if "bearings" in solid["cycle"]["pinion"]:
            found = check(full, "bearing_balance")
            balance = f"{100 * (found['value'] / found['reference'] - 1):.2f} %"
        cells = [off(each, 1) for each in (share[0], share[1], root, 1 / share[6])]
        rows.append([name.capitalize(), f"{figures(solid)[0]:.2f}", *cells, balance])
        shares.append(share)
        print(rows[-1], solid["seconds"], solid["positions"][0]["model"], share, flush=True)
    assert np.array(shares) == approx(1, abs=0.05)
    header = "Model", "CalculiX's face load factor", "Face load factor", "Regular peak"
    publish(
        "shafts", [*header, "Worst of 4 root stresses", "Transmission error", "Unbalanced"], rows
    )


def test_root_stress_against_rim_thickness():
    made = [model("offset web", **webbed(rim)) for rim in RIMS]
    # (rim, solver, tension or compression)
    stresses = np.array([[figures(each)[4:6] for each in both(own)[:2]] for own in made])
    print(stresses, flush=True)
    assert stresses[:, 0] == approx(stresses[:, 1], rel=0.05)
    solid = run(model("offset web", gear__web=None, gear__rim_thickness=None))
    ratios = stresses / figures(solid["solutions"]["influence"])[4:6]
    rated = [rate(own) for own in made]
    factors = [(each["iso"]["gear"]["Y_B"], each["agma"]["gear"]["K_B"]) for each in rated]
    rows = [
        [rim, f"{fast[0]:.0f}", *map(off, fast, full), f"{ratio[0, 0]:.2f}"]
        + [f"{each:.2f}" if each else "none" for each in own]
        for rim, (fast, full), ratio, own in zip(RIMS, stresses, ratios, factors, strict=True)
    ]
    header = "Rim, modules", "Tension, MPa", "From CalculiX's", "Compression from CalculiX's"
    _draw(ratios, np.array(factors, dtype=float))
    show([*header, "Over a solid gear's", "Y_B", "K_B"], rows)


def _draw(ratios, factors):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for index, (name, colour) in enumerate([("Tension", "C3"), ("Compression", "C0")]):
        axes.plot(RIMS, ratios[:, 0, index], color=colour, label=f"{name}, influence solver")
        axes.plot(RIMS, ratios[:, 1, index], "o", color=colour, label=f"{name}, CalculiX")
    axes.plot(RIMS, factors[:, 0], "k--", label="ISO $Y_B$")
    axes.plot(RIMS, factors[:, 1], "k:", label="AGMA $K_B$")
    axes.set(xlabel="Rim thickness, modules", ylabel="Root stress over a solid gear's")
    axes.grid(alpha=0.3)
    axes.legend()
    if WRITES:
        figure.savefig(ROOT / "docs/drawings/rim.png", dpi=110)
