"""What the validation runs share: CalculiX solves that can be resumed, and the docs' tables."""

import hashlib
import re
import shutil
import tempfile
import time
from pathlib import Path

import numpy as np

from gearfea.pipeline import SolverError, export, post
from gearfea.solvers import calculix
from gearfea.solvers.calculix._process import Job, run_jobs
from gears import case

ROOT = Path(__file__).parents[1]
SOLVED = ROOT / "build" / "validation"


def by_ccx(base, **keys):
    """The result of a case in CalculiX. A deck is solved once, however many tables use it."""
    SOLVED.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=SOLVED) as folder:
        seconds = 0.0
        loaded = case(base, **keys)
        for deck in export(loaded, folder, format="ccx"):
            kept = SOLVED / hashlib.sha256(deck.read_bytes()).hexdigest()[:16]
            if not kept.exists():
                _solve(deck, kept, loaded.ccx.time_limit)
            if (kept / "failed").exists():
                raise SolverError((kept / "failed").read_text())
            shutil.copytree(kept, deck.parent, dirs_exist_ok=True)
            seconds += float((kept / "seconds").read_text())
        result = post(folder, report=False)
    result["solutions"]["ccx"]["seconds"] = seconds
    return result


def _solve(deck, kept, time_limit):
    with tempfile.TemporaryDirectory(dir=SOLVED) as folder:
        scratch = Path(folder) / "job"
        scratch.mkdir()
        job = Job(Path(shutil.copy(deck, scratch)), 0)
        started = time.perf_counter()
        try:
            list(run_jobs(calculix.find_ccx(), [job], 1, 0, time_limit, lambda text: None))
        except SolverError as error:
            (scratch / "failed").write_text(str(error))
        (scratch / "seconds").write_text(str(time.perf_counter() - started))
        job.deck.unlink()
        if not kept.exists():
            scratch.rename(kept)


def positions(result, solver="ccx"):
    return result["solutions"][solver]["positions"]


def headline(row):
    """The pressure, then tension and compression in the pinion's root and in the gear's."""
    roots = [row[m][k] for m in ("pinion", "gear") for k in ("root_tension", "root_compression")]
    return [row["max_pressure"], *roots]


def extrapolated(coarse, fine, figures):
    """Richardson's limit of two positions' figures, for an error in the square of the element size."""
    ratio = (fine["model"]["elements"] / coarse["model"]["elements"]) ** (2 / 3)
    return np.array(figures(fine)) + np.subtract(figures(fine), figures(coarse)) / (ratio - 1)


def check(result, name):
    return next(each for each in result["checks"] if each["name"] == name)


def off(value, reference):
    return f"{100 * (value / reference - 1):+.1f} %".replace("-", "−")


def publish(page, name, header, rows):
    """Rewrite the table that follows `<!-- table: name -->` in a page of docs/."""
    path = ROOT / "docs" / page
    lines = [header, ["---"] * len(header), *rows]
    table = "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
    marker = f"<!-- table: {name} -->\n"
    text, found = re.subn(rf"{marker}(\|.*\n)*", lambda _: marker + table, path.read_text("utf-8"))
    assert found == 1, f"{page} has no table {name}"
    path.write_text(text, "utf-8")
