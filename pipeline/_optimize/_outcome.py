"""What a search has found, as the summary that is stored and printed."""

from collections import Counter
from collections.abc import Iterator
from importlib import metadata
from typing import Any

import numpy as np

from ...surfaces import Array
from ._cases import Cases
from ._design import SHOWN, Design, Goal, Point
from ._evaluate import Job
from ._search import Search
from ._trials import Trial, quantities_of

FORMAT = 1
_TAILS = np.array([0.025, 0.975])
_REMEDIES = {
    "line_contact": 'The lines solver does not hold for these designs: give solver = "influence".',
    "edge_contact": "Widen the reliefs and the crowning, or give clean_edges = false.",
    "edge_root_stress": "Widen the reliefs and the crowning, or give clean_edges = false.",
}


def shown_goals(design: Design) -> list[Goal]:
    """One for each column that a table shows: the aims', the limits', and the usual ones."""
    goals = {each.column: each for each in [*map(Goal, SHOWN), *design.limits[::-1], *design.aims]}
    named = [name for name in design.columns if name in goals and name != "line_contact"]
    return [goals[name] for name in named]


def row(search: Search, quantities: Array | None) -> dict[str, float | None]:
    """The value of each shown column, at its worst torque and at the design's percentile."""
    if quantities is None:
        return {}
    values = {g.column: search.scores.plain(quantities, g) for g in shown_goals(search.design)}
    return {name: float(f"{v:.6g}") if np.isfinite(v) else None for name, v in values.items()}


def named(design: Design, point: Point | None) -> dict[str, float]:
    """A point's values by the name of their variable. Empty for None."""
    values = design.values(point) if point else {}
    return {each.name: values[each.keys[0]] for each in design.variables if values}


def summary(search: Search, before: Trial, winner: Trial | None) -> dict[str, Any]:
    """What optimum.json holds. `before` is the case as it stands."""
    design, tried = search.design, search.trials.tried
    is_found = winner is not None and search.meets_limits(winner)
    front = search.front() if design.aims[1:] else []
    keys = Cases(design).keys(winner.point) if winner else {}
    return {
        "format": FORMAT,
        "title": design.file.title or design.case.title,
        "version": metadata.version("gearfea"),
        "found": is_found,
        "reason": "" if is_found else _reason(search, winner),
        "aims": [each.column for each in design.aims],
        "limits": list(_limits(search, winner)),
        "torques": list(design.torques),
        "percentile": design.file.percentile if design.scatters else None,
        "values": named(design, winner.point if winner else None),
        "keys": keys,
        "before": row(search, before.confirmed),
        "after": row(search, winner.confirmed if winner else None),
        "front": [
            {"values": named(design, each.point), "confirmed": each.confirmed is not None}
            | {"figures": row(search, search.trials.expected(each))}
            for each in front
        ],
        "sensitivity": list(_sensitivity(search, winner)) if winner else [],
        "designs": len(tried),
        "invalid": sum(each.quantities is None for each in tried.values()),
        "confirmed": len(search.trials.confirmed),
        "cycles": search.trials.workers.cycles,
        "warnings": list(_warnings(search, before, winner)) if winner else [],
    }


def _limits(search: Search, winner: Trial | None) -> Iterator[dict[str, Any]]:
    for limit in search.limits if winner else ():
        assert winner and winner.confirmed is not None
        value = limit.sign * search.scores.judged(winner.confirmed, limit)
        yield {
            "column": limit.column,
            "kind": "max" if limit.sign > 0 else "min",
            "bound": limit.bound,
            "value": float(f"{value:.6g}") if np.isfinite(value) else None,
            "met": search.scores.excess(winner.confirmed, limit) <= 0,
        }


def _reason(search: Search, nearest: Trial | None) -> str:
    """Why no design was found, and what to change."""
    trials = search.trials.tried.values()
    if nearest is None:
        faults = Counter(each.fault[:25] for each in trials if each.fault)
        usual = next(t.fault for t in trials if t.fault.startswith(faults.most_common(1)[0][0]))
        return f"No design within the bounds is valid. Change [vary]. For example: {usual}"
    assert nearest.confirmed is not None
    known = [f for each in trials if (f := search.trials.expected(each)) is not None]
    sentences = []
    for limit in search.limits:
        if search.scores.excess(nearest.confirmed, limit) > 0:
            own = limit.sign * search.scores.judged(nearest.confirmed, limit)
            is_alone = min(search.scores.excess(each, limit) for each in known) > 0
            is_zone = limit.column in search.design.columns and (
                limit.sign * (own - search.scores.plain(nearest.confirmed, limit)) > 0
            )
            sentences.append(
                f"The limit on {limit.column} cannot be met"
                f"{'' if is_alone else ' together with the other limits'}: the nearest design has "
                f"{own:.4g}{', counting its edge zones' * is_zone}, and the limit is "
                f"{'at most' if limit.sign > 0 else 'at least'} {limit.bound:.4g}. "
                + _REMEDIES.get(limit.column, "Ease that limit, or widen [vary].")
            )
    return " ".join(["No design meets the limits.", *sentences])


def _sensitivity(search: Search, winner: Trial) -> Iterator[dict[str, Any]]:
    """The change of each aim with each tolerance alone at either end of its middle 95 %."""
    design, jobs = search.design, list[Job]()
    for place, scatter in enumerate(design.scatters):
        ends = scatter.at(_TAILS).tolist()
        own = [tuple(end * (i == place) for i in range(len(design.scatters))) for end in ends]
        jobs.append(Job(winner.point, (design.nominal, *own), design.torques))
    for scatter, answer in zip(design.scatters, search.trials.workers.answers(jobs), strict=True):
        if (quantities := quantities_of(answer)) is not None:
            values = [
                [search.scores.plain(f[None], aim) for f in quantities] for aim in design.aims
            ]
            yield {
                "keys": ", ".join(scatter.keys),
                "offsets": scatter.at(_TAILS).tolist(),
                "changes": {
                    aim.column: [float(f"{each - own[0]:.4g}") for each in own[1:]]
                    for aim, own in zip(design.aims, values, strict=True)
                },
            }


def _other_modifications(design: Design) -> list[str]:
    """The amounts that the case gives, and the search does not vary."""
    varied = {key for each in design.variables for key in each.keys}
    given = {
        f"{name}.modifications.{key}": value
        for name in ("pinion", "gear")
        for key, value in getattr(design.case, name).modifications
    }
    amounts = "_relief", "_crowning", "_slope", "twist", "deviations", "_trace"
    return [
        key for key, value in given.items() if value and key.endswith(amounts) and key not in varied
    ]


def _warnings(search: Search, before: Trial, winner: Trial) -> Iterator[str]:
    design, case = search.design, search.design.case
    assert winner.point and winner.confirmed is not None
    for check in winner.failed:
        kind, name = check.split()
        remedy = "Use its results with care." if kind == "solution" else "Run it to see where."
        if name.startswith("edge_") and all(each.column != name for each in search.limits):
            remedy = "Give clean_edges = true to rule that out."
        yield f"The design fails the {kind} check {name}, at one torque or more. {remedy}"
    for each, value in zip(design.variables, winner.point, strict=True):
        share = (value - each.low) / (each.high - each.low)
        if (share > 0.99 or (share < 0.01 and each.low != 0)) and each.name in design.file.vary:
            yield f"{each.name} = {value:g} lies on its bound. A wider range may do better."
    aim = design.aims[0]
    if before.confirmed is not None and search.meets_limits(before):
        theirs, ours = (search.scores.judged(f, aim) for f in (before.confirmed, winner.confirmed))
        if theirs < ours:
            yield f"The case as it stands has the better {aim.column}. Keep it, or widen [vary]."
    elif before.confirmed is not None:
        over = (e.column for e in search.limits if search.scores.excess(before.confirmed, e) > 0)
        yield f"The case as it stands does not meet the limits on {', '.join(over)}."
    if not (design.file.vary or design.file.fillet) and (kept := _other_modifications(design)):
        yield f"The case's {', '.join(kept)} stay in every design. Remove them to start afresh."
    if before.fault:
        yield f"The case as it stands could not be solved for comparison. {before.fault}"
    has_more = case.pinion.pitch_errors or case.gear.pitch_errors or case.analysis.friction
    if has_more and design.by_lines:
        yield "The search leaves out friction and pitch errors. The confirming runs include them."
    if len(design.torques) > 1 and any(m.shaft and m.shaft.loads for m in (case.pinion, case.gear)):
        yield "The shafts' other loads grow and change sign with the torque."
