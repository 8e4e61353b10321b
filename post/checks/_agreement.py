"""One solver's results against another's. docs/checks.md gives the reason for each tolerance."""

from collections.abc import Iterator

from ...solvers import Problem
from ...surfaces import Unit
from .._check import Check, not_applicable, within
from ..cycle._solution import Solution
from ..reading._position import PositionState
from ..reading._pressure import at_peak_of

_TOLERANCE = 0.05


def check_agreement(problem: Problem, first: Solution, second: Solution) -> Iterator[Check]:
    """Compare two solutions at the second one's positions, all of which the first has too."""
    solvers = first.solver, second.solver
    with_friction = [solver.title for solver in solvers if solver.feels_friction(problem)]
    if len(with_friction) == 1:
        yield not_applicable("solvers_agree", f"only {with_friction[0]} has friction.")
        return
    by_index = dict(zip(first.indices, first.positions, strict=True))
    both = [(by_index[i], b) for i, b in zip(second.indices, second.positions, strict=True)]
    note = f"The {first.solver.title.lower()}'s {{}}, against {second.solver.title}'s."

    readings = dict(zip(first.indices, first.readings, strict=True))
    peaks = []
    for (a, b), index, own in zip(both, second.indices, second.readings, strict=True):
        # A peak that the second solver has just within a zone counts as its own.
        theirs = max(b.max_pressure or 0, at_peak_of(problem.pair, readings[index], own) or 0)
        if a.max_pressure and theirs:
            peaks.append((a.max_pressure, theirs))
    if peaks:
        yield within(
            "solvers_pressure",
            peaks,
            0.04,
            note.format("peak pressure clear of the edges in MPa"),
            Unit.STRESS,
        )
    else:
        yield not_applicable("solvers_pressure", "all of the contact lies at an edge.")

    roots = [each for a, b in both for each in zip(_roots(a), _roots(b), strict=True)]
    yield within(
        "solvers_root_stress", roots, _TOLERANCE, note.format("root stress in MPa"), Unit.STRESS
    )

    loaded_tes = [(_deflection(a), _deflection(b)) for a, b in both]
    text = note.format("deflection under load in µm")
    yield within("solvers_transmission_error", loaded_tes, _TOLERANCE, text, Unit.ERROR)

    if problem.pair.is_supported and len(first.indices) == len(second.indices):
        factors = [(first.cycle.face_load_factor, second.cycle.face_load_factor)]
        yield within("solvers_face_load", factors, _TOLERANCE, note.format("face load factor"))

    shares = []
    for one, other in ((_shares(a), _shares(b)) for a, b in both):
        shares += [(one.get(tooth, 0.0), other.get(tooth, 0.0)) for tooth in one | other]
    if len(shares) == len(both):
        reason = "one tooth pair carries all the load in both."
        yield not_applicable("solvers_load_share", reason, routine=True)
        return
    value, reference = max(shares, key=lambda each: abs(each[0] - each[1]))
    passed = abs(value - reference) <= 0.03
    yield Check("solvers_load_share", value, reference, 0.03, passed, note.format("load share"))


def _roots(state: PositionState) -> list[float]:
    return [s for each in state.members for s in (each.root_tension, each.root_compression)]


def _deflection(state: PositionState) -> float:
    """The deflection under load in µm. The transmission error itself is no measure to compare by,
    since a modified flank can bring it to zero."""
    return state.normal_force / state.mesh_stiffness


def _shares(state: PositionState) -> dict[tuple[str | None, int], float]:
    return {
        (each.half, each.tooth): share
        for each, share in zip(state.pairs, state.load_share, strict=True)
    }
