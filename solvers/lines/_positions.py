"""One solved variant as the positions that every solver gives."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...surfaces import Array, facing
from .._contact_search import slice_stiffness
from .._problem import Problem
from .._solution import FilletStress, FlankLoad, ModelSize, Position
from ..compliance import fillets_under, surface_fields
from ._line_loads import LineLoads
from ._slices import ContactLine


def positions_of(problem: Problem, solved: LineLoads) -> Iterator[Position]:
    """The positions of the first variant, which is the problem's own. Raises that variant's
    fault."""
    if fault := solved.faults[0]:
        raise fault
    pair, prepared, slices = problem.pair, solved.prepared, solved.slices
    forces, pressures = solved.forces[0], solved.pressures(0)
    cells = np.outer(pressures.mean, pressures.ellipse)
    cells[pressures.uneven] = pressures.cells
    rolls = pressures.rolls(slice(None))
    aside = forces * (solved.patch.centroid[0] - slices.x)

    def flank_load(line: ContactLine) -> FlankLoad:
        own, z = line.own, slices.z[line.own]
        points = facing(pair.half(line.half).pair, slices.angle[own.start], rolls[own], z[:, None])
        return FlankLoad(
            line.tooth,
            z,
            rolls[own],
            points.points,
            cells[own],
            forces[own] / slices.width[own],
            float(forces[own].sum()),
            float(forces[own] @ solved.lever[0, own]) * pair.gear.lever,
            half=line.half,
            assumed=solved.contact(0, pressures, own),
        )

    for index, (own, near) in enumerate(zip(slices.positions, _near(solved), strict=True)):
        angle, supported = prepared.angles[index], prepared.compliances.supported[index]
        by_slice = np.array([forces[own], 0 * forces[own]])
        loads, fillets = tuple(map(flank_load, near)), list[FilletStress]()
        if supported:
            loads = tuple(supported.with_yielding(each, by_slice) for each in loads)
        for body, (basis, sloped) in zip(prepared.bodies, prepared.compliances.bases, strict=True):
            by_line = {
                (each.half, each.tooth): forces[each.own] @ basis[each.own]
                + aside[each.own] @ sloped[each.own]
                for each in near
            }
            fillets += fillets_under(pair, body, by_line, by_slice, supported)
        position = Position(
            angle,
            float(solved.loaded_te[0, index]),
            loads,
            tuple(fillets),
            surface_fields(pair, angle, prepared.bodies, loads, fillets)
            if problem.with_fields
            else (),
            size=ModelSize(slices=own.stop - own.start),
            assumptions={name: float(each[0, index]) for name, each in solved.assumptions.items()},
        )
        if supported and (pair.is_double or pair.shafts):
            position = replace(
                position,
                shafts=dict(supported.shaft_states(by_slice)),
                wrench=supported.wrench(by_slice),
                floated=None if solved.floated is None else float(solved.floated[0, index]),
            )
        yield position


def _near(solved: LineLoads) -> Iterator[list[ContactLine]]:
    """Each position's lines that are open by less than the loaded teeth's deflection, and at least
    the closest one of each half."""
    prepared, slices = solved.prepared, solved.slices
    turning = solved.forces[0] * solved.lever[0]
    opened: Array = solved.gap[0] + prepared.deflections(turning, prepared.compliances.whole)
    for index, lines in enumerate(slices.by_position):
        margin = solved.load[0, slices.positions[index]].max() / slice_stiffness(prepared.whole)
        gaps = [float(opened[line.own].min()) for line in lines]
        closest = {
            half.sign: min(g for g, line in zip(gaps, lines, strict=True) if line.half == half.sign)
            for half in prepared.whole.halves
        }
        yield [
            line
            for line, gap in zip(lines, gaps, strict=True)
            if solved.load[0, line.own].any() or gap <= closest[line.half] + margin
        ]
