"""What the validation runs share: CalculiX solves that can be resumed, and the docs' tables."""

import hashlib
import math
import os
import re
import shutil
import tempfile
import time
from itertools import zip_longest
from pathlib import Path

import numpy as np

from gearfea.pipeline import SolverError, export, post
from gearfea.solvers import calculix
from gearfea.solvers.calculix._process import Job, run_jobs
from gears import case

ROOT = Path(__file__).parents[1]
SOLVED = ROOT / "build" / "validation"
WRITES = bool(os.environ.get("GEARFEA_WRITE_TABLES"))  # set by `make tables` and `make benchmark`
ROUNDING = 1e-9  # of the larger of a deck's number and 1
_REAL = re.compile(r"(-?\d+\.\d*(?:e[-+]?\d+)?)")


class NotSolved(LookupError):
    """No kept solve answers a deck."""


def by_ccx(base, *, kept_only=False, **keys):
    """The result of a case in CalculiX. A deck is solved once, however many tables use it.

    With `kept_only`, nothing is solved or stored, and a deck without a solve raises NotSolved.
    """
    with tempfile.TemporaryDirectory() as folder:
        seconds = 0.0
        loaded = case(base, **keys)
        for deck in export(loaded, folder, format="ccx"):
            kept = kept_solve(deck, loaded.ccx.time_limit)
            if kept is None and kept_only:
                raise NotSolved(f"{SOLVED} holds no solve of {base} with {keys}.")
            kept = kept or _solve(deck, loaded.ccx.time_limit)
            if (kept / "failed").exists():
                raise SolverError((kept / "failed").read_text())
            shutil.copytree(kept, deck.parent, dirs_exist_ok=True)
            seconds += float((kept / "seconds").read_text())
        result = post(folder, report=False)
    result["solutions"]["ccx"]["seconds"] = seconds
    return result


def by_plain_ccx(base, **keys):
    """The same on linear bricks alone, whose error falls with the square of their size."""
    return by_ccx(base, ccx__elements="C3D8", **keys)


def kept_solve(deck, time_limit):
    """The folder that holds a solve of this deck, or of one that differs only by rounding."""
    named = _folder_for(deck) / "deck.txt"
    for other in sorted(SOLVED.glob("*/deck.txt"), key=lambda each: (each != named, each)):
        if _stopped_at(other.parent) >= time_limit and same_but_for_rounding(deck, other):
            return other.parent
    return None


def same_but_for_rounding(first, second):
    """Reading ends at the first real difference, which for another mesh is in the first nodes."""
    with first.open() as these, second.open() as those:
        cards = ((line for line in file if not line.startswith("**")) for file in (these, those))
        for this, that in zip_longest(*cards, fillvalue=""):
            if this == that:
                continue
            ours, theirs = _REAL.split(this), _REAL.split(that)  # text and numbers in turn
            if ours[::2] != theirs[::2] or not all(
                math.isclose(float(a), float(b), rel_tol=ROUNDING, abs_tol=ROUNDING)
                for a, b in zip(ours[1::2], theirs[1::2], strict=True)
            ):
                return False
    return True


def _folder_for(deck):
    return SOLVED / hashlib.sha256(deck.read_bytes()).hexdigest()[:16]


def _stopped_at(kept):
    """The time limit that ended a solve, or infinity if none did."""
    failed = kept / "failed"
    found = failed.exists() and re.search(r"was stopped at .* = (\S+) s\.", failed.read_text())
    return float(found[1]) if found else math.inf


def _solve(deck, time_limit):
    SOLVED.mkdir(parents=True, exist_ok=True)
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
        # Under its own suffix, the copy would replace the deck that `post` reads.
        job.deck.rename(scratch / "deck.txt")
        if kept := kept_solve(deck, time_limit):  # another worker was first
            return kept
        kept = _folder_for(deck)
        shutil.rmtree(kept, ignore_errors=True)
        return scratch.rename(kept)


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


def show(header, rows):
    """Print a table as Markdown, and return it. `make tables` shows what a test has printed."""
    lines = [header, ["---"] * len(header), *rows]
    table = "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)
    print(table)
    return table


def publish(name, header, rows):
    """Rewrite the table that follows `<!-- table: name -->` in the manual, if tables are written.

    It is the last statement of a test, so that numbers which fail are never published.
    """
    marker = f"<!-- table: {name} -->\n"
    pages = [path for path in (ROOT / "docs").glob("*.md") if marker in path.read_text("utf-8")]
    assert len(pages) == 1, f"The manual must have one table named {name}."
    table = show(header, rows)
    if WRITES:
        text = re.sub(rf"{marker}(\|.*\n)*", lambda _: marker + table, pages[0].read_text("utf-8"))
        pages[0].write_text(text, "utf-8")
