"""A shaft line's sections, as steps from end to end."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ._shaft_line import ShaftLine, UndescribedError

_CONE_STEPS, _MOST = 4, 1000


class Step(NamedTuple):
    start: float
    end: float
    diameter: float
    bore: float


def steps_of(line: ShaftLine, shortest: float, notes: list[str]) -> list[Step]:
    """A line's cylindrical steps, by rising z. Where sections overlap, the step reaches from the
    least bore to the largest diameter."""
    given = _given(line, notes)
    if not 0 < len(given) <= _MOST:
        raise UndescribedError(f"the model gives it {len(given) or 'no'} sections")
    rows = np.array(given)
    places = [float(rows[:, 0].min())]
    for z in np.unique(rows[:, :2]).tolist():
        places += [z] * (z - places[-1] >= shortest)
    found, apart = [], 0.0
    for start, end in pairwise(places):
        here = rows[(rows[:, 0] <= (start + end) / 2) & (rows[:, 1] > (start + end) / 2)]
        if not len(here):
            raise UndescribedError(f"its sections leave a gap from z = {start:g} to {end:g}")
        if len(here) > 1:
            notes.append("sections that overlap are bonded, which makes them stiffer")
            # A quill in a hollow shaft bends and twists by itself. Only a joint is that short.
            inner = here[:, 2].min()
            apart += (end - start) * (inner < 0.95 * here[:, 3].max())
            if apart > inner:
                raise UndescribedError(
                    "it is joined to another shaft, and one runs free in the other"
                )
        found.append(Step(start, end, float(here[:, 2].max()), float(here[:, 3].min())))
    if not found:
        raise UndescribedError("its sections have no length")
    return found


def _given(line: ShaftLine, notes: list[str]) -> list[Step]:
    found = []
    for shaft in line.shafts:
        u = 0.0
        for section in line.model.sections.get(shaft.id, ()):
            stated = section.length("u_coordinate_on_shaft")
            start, length = u if stated is None else stated, section.length("length")
            outer, inner = (
                [section.length(f"{name}_diameter_{end}") for end in ("begin", "end")]
                for name in ("outer", "inner")
            )
            if length is None or length < 0 or not any(outer):
                raise UndescribedError(f"{section} lacks its length or its diameter")
            sizes = [
                [each for each in pair if each is not None] or [0.0] for pair in (outer, inner)
            ]
            count = _CONE_STEPS if any(each[0] != each[-1] for each in sizes) else 1
            notes += [f"a cone is {count} steps"] * (count > 1)
            for step in range(count):
                ends = sorted(line.at(shaft, start + length * (step + k) / count) for k in (0, 1))
                sizes_here = (s[0] + (s[-1] - s[0]) * (step + 0.5) / count for s in sizes)
                found.append(Step(*ends, *sizes_here))
            u = start + length
    return found


def through_face(steps: list[Step], width: float, shortest: float, notes: list[str]) -> list[Step]:
    """The steps, extended to both ends of the gear's face and split there."""
    half = width / 2
    if steps[0].start >= half or steps[-1].end <= -half:
        raise UndescribedError("the gear is off its sections")
    if max(steps[0].start + half, half - steps[-1].end) > shortest:
        notes.append("it ends under the gear, and is carried on to the face's end")
    places = [each.start for each in steps] + [steps[-1].end]
    low, high = min(places[0], -half), max(places[-1], half)
    kept = {z for z in (low, *places[1:-1], high) if abs(abs(z) - half) >= shortest}
    return [
        next((s for s in steps if s.end > (a + b) / 2), steps[-1])._replace(start=a, end=b)
        for a, b in pairwise(sorted(kept | {-half, half}))
    ]


def rows_of(steps: list[Step]) -> list[list[float]]:
    """The steps as rows of a case's `sections`, with equal neighbours merged."""
    rows: list[list[float]] = []
    for step in steps:
        row = [round(each, 4) + 0.0 for each in step][: 4 if step.bore else 3]
        if rows and rows[-1][2:] == row[2:]:
            rows[-1][1] = row[1]
        else:
            rows.append(row)
    return rows
