"""Robust designs and optimised fillets: docs/evidence.md and docs/papers.md."""

import numpy as np
import pytest
from designs import CROWNING, RELIEF, RIPPLE, STAGES

from gearfea.pipeline import load_case, optimize, root, run
from tables import off, publish

pytestmark = pytest.mark.validation


def test_a_robust_design_beats_the_nominal_one_on_fresh_samples(tmp_path):
    """The samples are plain random ones, and each is a default run of the lines solver."""
    aim, laws = "max_pressure", {"pair.skew": 0.02, "gear.modifications.profile_slope": 0.003}
    data = {"case": STAGES["helical"]["case"], "minimize": [aim], "seed": 3}
    data |= {"vary": {RELIEF: [0.005, 0.06], CROWNING: [0, 0.03]}, "set": STAGES["helical"]["set"]}
    scatter = {"tolerances": {key: {"mean": 0.0, "sigma": each} for key, each in laws.items()}}
    samples = np.random.default_rng(2420).normal(0, list(laws.values()), (100, 2)).tolist()
    rows, worst = [], []
    for name, keys in ("Nominal", {}), ("Robust", scatter):
        found = optimize(data | keys, tmp_path / name, report=False)
        figures = []
        for offsets in [[0.0, 0.0], *samples]:
            case = load_case(found["best"], dict(zip(laws, offsets, strict=True)))
            cycle = run(case, solver="lines")["solutions"]["lines"]["cycle"]
            figures.append(max(cycle[aim], (cycle["edge_mean_pressure"] or 0) / 1.1))
        worst.append(np.percentile(figures[1:], 95))
        shown = figures[0], worst[-1], found["after"][aim]
        rows.append([name, f"{1e3 * found['values'][CROWNING]:.1f}", *(f"{e:.0f}" for e in shown)])
        print(rows[-1], found["values"], found["after"][RIPPLE], flush=True)
    assert worst[1] < worst[0]
    header = "Optimum", "Crowning, µm", "Without errors, MPa", "95th percentile, MPa", "As reported"
    publish("robust-design", header, rows)


def test_optimised_fillets(tmp_path):
    rows, aim = [], "pinion_root_tension"
    for name in "fzg-c", "paucker-helical":
        plain = root(load_case(name, {"root.local": False}))["root"]["bem"]["stress"]
        for form in "tool", "free":
            by_ccx = (name, form) == ("fzg-c", "free")
            data = {"case": name, "fillet": {"form": form}}
            found = optimize(data, tmp_path / name / form, ccx=by_ccx, report=False)
            before, after = found["before"][aim], found["after"][aim]
            plane = root(load_case(found["best"], {"root.local": False}))["root"]["bem"]["stress"]
            full = f"{found['ccx'][aim]:.0f}" if by_ccx else "not run"
            rows.append(
                [
                    f"`{name}`",
                    form,
                    f"{before:.0f}",
                    f"{after:.0f}",
                    off(after, before),
                    off(plane, plain),
                    full,
                ]
            )
            print(
                rows[-1],
                found["values"],
                found["warnings"],
                found["invalid"],
                found["ccx"],
                flush=True,
            )
            assert after < before and after / before == pytest.approx(plane / plain, abs=0.04)
            assert not by_ccx or found["ccx"]["agrees"]
    header = (
        "Case",
        "Form",
        "Before, MPa",
        "After, MPa",
        "In 3D",
        "By boundary elements",
        "CalculiX, MPa",
    )
    publish("fillets", header, rows)
