"""The result quantities of one design under some conditions. This is all that a worker does."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

from ...solvers import SolverError, TooLittleMemory, silent
from ...solvers.lines import Variant
from ...surfaces import InputError
from .._case._schema import Case
from .._case._shaft_loads import readings
from .._case._spectrum import under_share
from .._files._quantities import plain
from .._jobs._planet import planet
from .._jobs._rate import rate
from .._jobs._root import root
from .._jobs._run import run_job
from .._model._quick import QuickCase, quick_case
from .._model._setup import set_up
from .._model._solvers import FAST, FULL
from .._model._terms import naming_keys
from .._process._notices import machine_fault
from .._report import contact_pattern
from .._study._columns import cells
from ._cases import Cases
from ._design import GUARDS, Design, Point
from ._sources import QUICK, Row, cycle_row, row_of, source_of

# A spur pair's ripple peaks at corners that 24 even positions can miss by a seventh.
_POSITIONS, _POSITIONS_OF_SAMPLES = 48, 24


class Job(NamedTuple):
    """One design to evaluate, at each sample of the tolerances and each torque."""

    point: Point | None  # None is the case as it stands
    samples: tuple[Point, ...]
    torques: tuple[float, ...]
    # By the search's solver, for the goals or for the contact too; or by a default run.
    model: Literal["goals", "contact", "exact"] = "goals"
    draws: bool = False  # whether an exact one gives its contact pattern


class Answer(NamedTuple):
    """A job's quantities, or its fault. The order of the fields is a stored format."""

    quantities: list[list[list[float | None]]]  # by sample, torque and column; empty with a fault
    fault: str = ""
    failed: tuple[str, ...] = ()  # the checks of exact runs, as "kind name"
    pattern: Any = None
    is_lasting: bool = True  # if not, the fault is unforeseen, and a later try may do better
    ends_search: bool = False  # the fault is the machine's, and says nothing of the design


class Evaluator:
    """Answers jobs, with the cheapest commands that give the design's columns."""

    def __init__(self, design: Design) -> None:
        self.design, self.cases = design, Cases(design)
        named = [each.column for each in (*design.aims, *design.limits)]
        # The edges' checks are no columns, and are worked out from the quick ones.
        self._sources = {
            source_of(n) if n in design.columns else "quick" for n in named if n not in GUARDS
        }

    def answer(self, job: Job) -> Answer:
        """The job's answer. An error becomes its `fault`, so that the other designs go on."""
        try:
            with naming_keys():
                return self._answer(job)
        except TooLittleMemory as error:
            return Answer([], str(error), ends_search=True)
        except (InputError, SolverError) as error:
            return Answer([], str(error))
        except Exception as error:
            if known := machine_fault(error):
                return Answer([], known, ends_search=True)
            return Answer([], f"{type(error).__name__}: {error}", is_lasting=False)

    def _answer(self, job: Job) -> Answer:
        keys, failed, pattern = self.cases.keys(job.point), list[str](), None
        cases = [self.cases.case(keys, each) for each in job.samples]
        shares = [each / abs(self.design.case.load.torque) for each in job.torques]
        # A shaft's load that does not say whether it follows the torque is read in both ways.
        is_plain = self.design.torques == (self.design.case.load.torque,)
        read = [[case] if is_plain else readings(case) for case in cases]
        loaded = [[[under_share(c, share) for c in own] for share in shares] for own in read]
        found: list[list[list[Row]]] = [
            [[{"line_contact": 0.0} for _ in own] for _ in shares] for own in read
        ]
        each_one = list(zip(_flat(found), _flat(loaded), strict=True))
        is_exact, sources = job.model == "exact", self._sources
        if is_exact or "run" in sources or not self.design.by_lines:
            for row, case in each_one:
                case = self._solvable(case, is_exact)
                result = run_job(case, None, False, silent)
                row |= row_of(plain(result))
                failed += [f"{each.kind} {each.name}" for each in result.checks if each.failed]
                pattern = contact_pattern(set_up(case).pair, result) if job.draws else None
        elif job.model == "contact" or "quick" in sources:
            self._quick(each_one, kept=max(len(self.design.torques) * len(read[0]), 2))
        for row, case in each_one:
            row |= {name: each for name, each in self._of_others(case) if row.get(name) is None}
        rows = [[self._worse(each) for each in own] for own in found]
        for own, offsets in zip(rows, job.samples if "spectrum" in sources else (), strict=False):
            case = self._solvable(self.cases.case(keys, offsets, with_spectrum=True), is_exact)
            whole = row_of(plain(run_job(case, None, False, silent)))
            for row in own:
                row |= {
                    n: each for n, each in whole.items() if n.startswith(("spectrum_", "lowest"))
                }
        quantities = [
            [[_rounded(r.get(n)) for n in self.design.columns] for r in own] for own in rows
        ]
        return Answer(quantities, "", tuple(dict.fromkeys(failed)), pattern)

    def _worse(self, readings: list[Row]) -> Row:
        """Each column's worse value: the higher, unless a goal wants it high."""
        signs = {each.column: each.sign for each in (*self.design.limits, *self.design.aims)}

        def worse(name: str) -> Any:
            values: list[Any] = [each.get(name) for each in readings]
            return None if None in values else max(values, key=lambda v: signs.get(name, 1) * v)

        return {name: worse(name) for name in self.design.columns}

    def _quick(self, each_one: list[tuple[Row, Case]], kept: int) -> None:
        """Fill in each case's row. Those that share a prepared solver are solved together."""
        count = self.design.file.positions
        count = count or (_POSITIONS_OF_SAMPLES if self.design.scatters else _POSITIONS)
        waiting: dict[QuickCase, list[tuple[Row, Variant]]] = {}
        for row, case in each_one:
            case = self._solvable(case, False, count)
            prepared = quick_case(case, is_coarse=True, kept=kept)
            waiting.setdefault(prepared, []).append((row, prepared.variant(case)))
            if len(waiting) > kept:  # so that its memory is freed
                oldest = next(iter(waiting))
                _solve(oldest, waiting.pop(oldest))
        for prepared, own in waiting.items():
            _solve(prepared, own)

    def _solvable(self, case: Case, is_exact: bool, positions: int | str = "auto") -> Case:
        """The case set to solve a whole cycle.

        The lines solver gets no friction or pitch errors.
        """
        solver = FAST if is_exact else self.design.file.solver
        analysis: dict[str, Any] = {"solver": solver, "positions": positions, "tooth_pairs": "auto"}
        changes: dict[str, Any] = {FULL: type(case.ccx)()}
        if solver != FAST:
            analysis["friction"] = 0.0
            for name in "pinion", "gear":
                changes[name] = getattr(case, name).model_copy(update={"pitch_errors": None})
        changes["analysis"] = case.analysis.model_copy(update=analysis)
        return case.model_copy(update=changes)

    def _of_others(self, case: Case) -> Iterator[tuple[str, Any]]:
        """The columns that `rate`, `root` and `planet` give, where a goal needs them."""
        wanted = set(self.design.columns)
        if "rate" in self._sources:
            yield from cells(rate(case), "rate").items()
        if "root" in self._sources:
            local = any(name.startswith(("local_", "solid_")) for name in wanted - QUICK)
            plane = case.model_copy(update={"root": case.root.model_copy(update={"local": local})})
            yield from cells(root(plane), "root").items()
        if "planet" in self._sources:
            yield from cells(planet(case), "planet").items()


def _solve(prepared: QuickCase, waiting: list[tuple[Row, Variant]]) -> None:
    rows, variants = zip(*waiting, strict=True)
    for row, cycle in zip(rows, prepared.cycles.solve(variants), strict=True):
        if isinstance(cycle, Exception):
            raise cycle
        row |= cycle_row(asdict(cycle)) | {"line_contact": max(cycle.assumptions.values())}


def _flat(nested: list[list[list[Any]]]) -> list[Any]:
    return [each for outer in nested for inner in outer for each in inner]


def _rounded(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.6g}")
