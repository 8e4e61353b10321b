"""One cross-check of a result."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from ..surfaces import Quantity, Unit

Kind = Literal["solution", "design"]
_KIND = "`solution`: can these numbers be trusted? `design`: is the gear sound?"


@dataclass(frozen=True)
class Check:
    """A value, the reference that it is held to, and the verdict."""

    name: Annotated[str, Quantity("Check", meaning="See [checks](checks.md)")]
    value: Annotated[float | None, Quantity("Value", meaning="In the unit that the note names")]
    reference: Annotated[float | None, Quantity("Reference", meaning="What it is compared with")]
    tolerance: Annotated[float | None, Quantity("Tolerance", meaning="As a fraction")]
    passed: Annotated[
        bool | None, Quantity("Verdict", meaning="`null` where the check does not apply")
    ]
    note: Annotated[str, Quantity("Note", meaning="What is compared, or why nothing is")]
    solver: Annotated[str | None, Quantity("Solver", meaning="Whose solution is checked")] = None
    unit: Unit | None = None  # of the value and the reference
    kind: Annotated[Kind, Quantity("Kind", meaning=_KIND)] = "solution"
    routine: bool = False  # that it does not apply is to be expected, and is worth no warning

    @property
    def failed(self) -> bool:
        return self.passed is not None and not self.passed


def within(
    name: str,
    pairs: Sequence[tuple[float, float]],
    tolerance: float,
    note: str,
    unit: Unit | None = None,
) -> Check:
    """A check of the worst of several (value, reference), against a relative tolerance."""
    value, reference = max(pairs, key=lambda each: abs(each[0] / each[1] - 1))
    passed = bool(abs(value / reference - 1) <= tolerance)
    return Check(name, value, reference, tolerance, passed, note, unit=unit)


def not_applicable(name: str, reason: str, routine: bool = False) -> Check:
    """A check without a verdict. The `reason` is a sentence that starts in lower case, since it
    follows "does not apply:"."""
    return Check(name, None, None, None, None, reason, routine=routine)


def as_design(checks: Iterable[Check], covers_pitch: bool) -> Iterator[Check]:
    """The checks, marked as design checks. Part of a cycle can show a fault, but cannot pass."""
    reason = "it finds no fault at the positions solved, but they do not cover the mesh cycle."
    for check in checks:
        if check.passed and not covers_pitch:
            check = not_applicable(check.name, reason, routine=True)
        yield replace(check, kind="design")
