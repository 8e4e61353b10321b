"""A position's expected memory and time. The factors are fits to SPOOLES, and enter no result."""

import math
from collections.abc import Sequence

from ...mesh import estimated_support_nodes
from .._machine import require_memory
from .._problem import Problem
from .._protocol import Cost

USUAL_TRIAL = 0.3  # seconds for the trial block, on a machine that has not been tried
_SUPPORT_BYTES = 6e4  # for each node of a web, a shaft or the far teeth


def expected_memory(
    nodes: float,
    tooth_pairs: int,
    mixed: bool,
    symmetric: bool = False,
    support: int = 0,
    halves: int = 1,
) -> float:
    """Bytes that CalculiX needs. Plain meshes were measured from 15,000 to 82,000 nodes, and mixed
    ones from 8,000 to 38,000. The `support`'s nodes come on top of those. Two `halves` meet only in
    their support, so their factors hardly fill in between them."""
    if mixed:
        size = 1e8 + 3.45e4 * nodes * (nodes / halves / 1e4) ** 0.28
    else:
        size = 1e8 + 4.4e4 * nodes * (nodes / (tooth_pairs + halves) / 1e4) ** 0.35
    size += _SUPPORT_BYTES * support
    return float(size / 2 if symmetric else size)


def expected_trials(
    nodes: float, tooth_pairs: int, mixed: bool, friction: bool, support: int = 0, halves: int = 1
) -> float:
    """The time on one thread, over that of the trial block. The size of the factors sets both an
    iteration's memory and its time. Symmetric contact halves them but doubles the iterations, and
    friction takes about four times as many."""
    size = expected_memory(nodes, tooth_pairs, mixed, False, support, halves) / halves / 1e9
    # A large mixed model also has more lines that end on an edge, and so more iterations.
    start, scale, power = (25, 135, 1.7) if mixed else (15, 170, 1.3)
    return float(start + scale * halves * size**power * (4 if friction else 1))


def forecast(seconds: Sequence[float], memory: Sequence[float], at_once: int, own: float) -> str:
    """The progress line that gives the expected time and memory of positions which run `at_once`
    side by side, beside this process's `own` bytes."""
    total = max(sum(seconds) / at_once, *seconds)
    time = f"{total / 60:.0f} min" if total > 180 else f"{5 * math.ceil(total / 5)} s"
    count = f"{len(seconds)} position" + "s" * (len(seconds) > 1)
    size = own + sum(sorted(memory)[-at_once:])
    return f"CalculiX: {count}, about {time} and {size / 1e9:.1f} GB"


def rough_cost(problem: Problem, mixed: bool) -> Cost:
    """The cost of a position, from an empirical count of nodes that needs no contact search. Its
    time is ten times the likely one."""
    pair, density, pairs = problem.pair, problem.density, problem.most_pairs
    tooth = 2 * (density.fillet + density.across_contact) * (density.depth + 1)
    tooth += 10 * (density.across_contact + 2 * density.depth)
    slenderness = max(pair.pinion.half.face_width / pair.pinion.module / 10, 1)
    sections = density.along_face * slenderness + 2 * density.along_contact
    nodes = 2 * sections * tooth * (pairs + 1.2 * problem.neighbor_teeth) * (0.5 if mixed else 1)
    teeth, halves = range(pairs), len(pair.halves)
    support = sum(estimated_support_nodes(pair, g, teeth, teeth, density) for g in pair.members)
    size = halves * nodes, halves * pairs, mixed
    trials = expected_trials(*size, bool(problem.friction), support, halves)
    return Cost(expected_memory(*size, False, support, halves), 10 * USUAL_TRIAL * trials)


def require_room(size: float) -> None:
    """Raise TooLittleMemory if CalculiX cannot have `size` bytes here."""
    require_memory(size, "CalculiX", "or export the decks and solve them on a larger machine")
