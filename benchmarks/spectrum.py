"""What a load spectrum costs, and how near it is to solving every bin: docs/speed.md.

python benchmarks/spectrum.py takes about a quarter of an hour, most of it to solve every bin.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from lives import lasting
from speed import job

from gearfea.pipeline._jobs._run import run_job
from gearfea.pipeline._jobs._spectrum import with_solved_spectrum
from gearfea.pipeline._model._setup import set_up
from gearfea.solvers import silent
from gears import ordinary_cases
from supports import random_supports
from tables import publish

SEED, PAIRS = 2417, 4


def bins(rng, torque, count, reverses):
    """(bin, torque | speed | hours): the higher a torque, the rarer."""
    share = rng.uniform(0.2, 1.3, count)
    share[: count // 5 * reverses] *= -0.6
    hours = np.exp(-8 * np.abs(share))
    return np.transpose([share * torque, rng.uniform(300, 1500, count), 2e4 * hours / hours.sum()])


def seconds(case, rows=None):
    data = case.model_dump(exclude_unset=True, exclude_none=True)
    with tempfile.TemporaryDirectory() as folder:
        if rows is not None:
            np.savetxt(f"{folder}/duty.csv", rows, "%.8g", ",", header="torque,speed,hours")
            data["load"]["spectrum"] = "duty.csv"
        Path(folder, "pair.json").write_text(json.dumps(data))
        return job(f"run {folder}/pair.json --no-report")[0]


def errors(case, rows):
    """The largest of the four safety factors', and of the four damages'."""
    listed = [dict(zip(("torque", "speed", "hours"), row, strict=True)) for row in rows.tolist()]
    case = lasting(case, analysis__positions="auto", load__spectrum=listed)
    few = run_job(case, None, False, silent)
    every = with_solved_spectrum(set_up(case), few, every_bin=True)
    ours, theirs = (
        np.array([[m.S_H, m.S_F, m.pitting_damage, m.bending_damage] for m in solved.members])
        for solved in (few.spectrum.solved, every.spectrum.solved)
    )
    off = np.abs(ours - theirs) / np.maximum(theirs, 1e-3)
    return 100 * off[:, :2].max(), 100 * off[:, 2:].max()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=SEED, help="another one publishes nothing")
    seed, times, spectra = parser.parse_args().seed, [], []
    rng = np.random.default_rng(seed)
    cases = [*ordinary_cases(seed, PAIRS // 2), *random_supports(seed + 1, PAIRS // 2)]
    for index, data in enumerate(cases):
        case = lasting(data, analysis__positions="auto")
        short, long = (bins(rng, case.load.torque, n, index % 2) for n in (50, 100_000))
        plain, fifty, many = seconds(case), seconds(case, short), seconds(case, long)
        times.append([fifty / plain, many / fifty])
        spectra.append((case, short))
        print(f"{plain:.1f} s", np.round(times[-1], 2), flush=True)
    print("The timings are done. Solving every bin.", flush=True)
    found = [[*own, *errors(*each)] for own, each in zip(times, spectra, strict=True)]
    print(np.round(found, 2))
    names = (
        "Time of 50 bins, over a default run's",
        "Time of 100,000 rows, over that of 50",
        "Safety factors off those of solving every bin, %",
        "Damages off those, % of the larger of the damage and 0.001",
    )
    rows = [
        [name, f"{np.median(each):.2f}", f"{each.max():.2f}"]
        for name, each in zip(names, np.transpose(found), strict=True)
    ]
    if seed == SEED:
        publish("spectrum-cost", [f"Of {PAIRS} pairs", "Median", "Worst"], rows)


if __name__ == "__main__":
    main()
