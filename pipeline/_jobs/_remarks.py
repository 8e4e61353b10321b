"""What a reader should know of a solution, and which key would change it."""

from collections.abc import Iterator

from ...mesh import has_tight_fillet
from ...post import Solution
from ...rating import has_thin_rim
from ...solvers import Problem
from ...surfaces import Gear, flank_form


def solution_remarks(problem: Problem, solution: Solution) -> Iterator[str]:
    states, cycle, solver = solution.positions, solution.cycle, solution.solver
    if cycle.edge_pressure is not None:
        yield (
            "Contact reaches a tip corner or face edge. Pressure there can be singular, growing as "
            "the mesh is refined, so it is reported as edge_pressure, apart from max_pressure."
        )
    if len(states) < len(problem.angles):
        yield f"{solver.title} solved only the critical positions, so its cycle is not a whole one."
    elif cycle.transmission_error_harmonics is None:
        yield (
            ("" if cycle.covers_pitch else "The positions solved may miss the worst one. ")
            + "The transmission error's harmonics need a whole cycle: give analysis.positions a "
            'count such as 24, with tooth_pairs = "auto".'
        )
    if any(state.max_pressure is None for state in states):
        yield "max_pressure is null where all of the contact lies at an edge."
    pairs = [each for state in states for each in state.pairs if each.max_pressure]
    highest = max(pairs, key=lambda each: each.max_pressure or 0.0, default=None)
    if highest and highest.hertz_pressure is None and flank_form(problem.pair).unevenness:
        yield (
            f"The highest pressure, {highest.max_pressure:.0f} MPa, has no Hertz value to check "
            "it by: the flanks have no single curvature there. At the start of a linear relief it "
            "grows as the mesh is refined. A parabolic relief has no such kink."
        )
    if problem.friction and not solver.has_friction:
        yield (
            f"The {solver.title.lower()} is frictionless: it ignores analysis.friction = "
            f"{problem.friction:g}. Use --solver ccx for friction."
        )
    elif problem.friction:
        yield (
            "Friction acts against the slip of loading the standing pair, not against the sliding "
            "of a running one."
        )
    for gear in filter(has_thin_rim, problem.pair.members):
        yield (
            f"The {gear.name}'s rim is held rigidly {gear.rim:g} mm below the root. A rim that "
            "thin which is free to bend has higher root stresses and a softer mesh."
        )


def tight_fillet_remarks(*gears: Gear) -> list[str]:
    return [
        f"The {gear.name}'s fillet is tighter than this mesh resolves, so its root stress may be "
        "off by several per cent, and by more at a near corner. `gearfea root` resolves it."
        for gear in gears
        if has_tight_fillet(gear)
    ]
