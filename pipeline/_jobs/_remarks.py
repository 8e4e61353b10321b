"""What a reader should know of a solution, and which key would change it."""

from collections.abc import Iterator

from ...mesh import has_tight_fillet
from ...post import Solution, is_poor
from ...rating import has_thin_rim
from ...solvers import Problem
from ...surfaces import Gear, flank_form

_FAR = 0.05  # modules; the contact ratio then falls by about 0.02


def solution_remarks(problem: Problem, solution: Solution) -> Iterator[str]:
    """Warnings on what a solution leaves out or cannot resolve, each with its remedy."""
    states, cycle, solver = solution.positions, solution.cycle, solution.solver
    if cycle.edges:
        kinds = ", ".join(each.kind for each in cycle.edges)
        yield (
            f"Contact reaches places where pressure has no finite peak: {kinds}. The maximum "
            "pressure (max_pressure) leaves them out, and their own peak (edge_pressure) depends "
            "on the mesh. See cycle.edges for each one's mean pressure and its remedy."
        )
    remedy = 'leave analysis.positions and tooth_pairs at "auto"'
    if len(states) < len(problem.angles):
        which = "angle 0" if solution.indices == [0] else "the critical positions"
        yield f"{solver.title} solved only {which}, and not the whole mesh cycle."
    elif problem.pair.pitch_gaps and not cycle.covers_pitch:
        yield (
            "With pitch errors every pairing of teeth differs, and these results hold only for the "
            f"teeth at the positions solved. For the worst pairing and the revolution, {remedy}"
            + ("." if solver.is_fast else ", and use --solver both --critical.")
        )
    elif not cycle.covers_pitch:
        if not solver.is_fast:
            remedy = "use --solver both --critical, or give analysis.positions a count such as 24"
        yield (
            "The positions solved may miss the worst one, and give no ripple and no means. For the "
            f"whole cycle, {remedy}."
        )
    if is_poor(solution):
        closer = 'positions = "auto"' if solver.is_fast else "more positions"
        yield f"An error bar is wide. Use a finer analysis.mesh, and {closer}."
    if cycle.max_pressure is None:
        yield (
            "No maximum pressure is given (max_pressure), since all of the contact lies at an edge "
            "or on a kink."
        )
    pairs = [each for state in states for each in state.pairs if each.max_pressure]
    highest = max(pairs, key=lambda each: each.max_pressure or 0.0, default=None)
    is_shaped = flank_form(problem.pair.half().pair).unevenness or any(
        g.tip_rounding for g in problem.pair.members
    )
    if highest and highest.hertz_pressure is None and is_shaped:
        yield (
            f"The highest pressure, {highest.max_pressure:.0f} MPa, has no Hertz value to check "
            "it by: the flanks have no single curvature there."
        )
    if problem.friction and not solver.feels_friction(problem):
        remedy = "Use --solver ccx for friction."
        if solver.has_running_friction:
            remedy = "Give load.driver for a running pair, or --solver ccx for a stationary one."
        yield (
            f"The {solver.title.lower()} is frictionless here: it ignores analysis.friction = "
            f"{problem.friction:g}. {remedy}"
        )
    elif problem.friction and not problem.running:
        yield (
            "Friction is solved for a stationary pair, where it opposes only the slip caused by "
            "loading. For the sliding of a running pair, give load.driver."
        )
    for gear in problem.pair.members:
        if has_thin_rim(gear) and not (gear.web or problem.pair.shaft_of(gear)):
            yield (
                f"The {gear.name}'s rim is held rigidly {gear.rim:g} mm below the root, which "
                "understates its root stress. A rim that thin which is free to bend has higher "
                f"root stresses and a softer mesh. Remove {gear.name}.rim_support to let it bend."
            )
    if problem.pair.has_webs_or_shafts and cycle.face_load_factor > 1.1:
        yield (
            f"{solver.title}: the face load factor is {cycle.face_load_factor:.2f}. The AGMA and "
            "ISO stresses do not use it; to set theirs, give agma.K_H, iso.K_Hbeta and iso.K_Fbeta."
        )
    for gear, solved in zip(problem.pair.members, cycle.members, strict=True):
        if solved.shaft and solved.shaft.deflection > 1e3 * _FAR * gear.module:
            yield (
                f"The {gear.name}'s shaft deflects by {solved.shaft.deflection:.0f} µm at "
                f"mid-face, over {_FAR:g} modules. The solvers use the undeflected path of "
                f"contact, and the real one may be shorter. Check {gear.name}.shaft."
            )


def tight_fillet_remarks(*gears: Gear) -> list[str]:
    """A warning for each gear whose fillet is too tight for the 3D mesh."""
    return [
        f"The {gear.name}'s fillet is tighter than this mesh resolves, so its root stress may be "
        "off by several per cent, or more if it is almost sharp. `gearfea root` resolves it."
        for gear in gears
        if has_tight_fillet(gear)
    ]
