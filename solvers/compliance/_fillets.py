"""Fillet stress under forces on the flanks."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...surfaces import Array, Pair
from .._solution import FilletStress
from .._surface_stress import cell_tangents, fillet_stress, plane_stress
from ._body import Body
from ._supported_lines import SupportedLines


def fillets_under(
    pair: Pair,
    body: Body,
    by_line: dict[tuple[int, int], Array],
    by_slice: Array,
    supported: SupportedLines | None,
) -> Iterator[FilletStress]:
    """The stress in one gear's fillets, on the teeth in contact and beside them.

    `by_line` has the forces in the body's load basis, by half and tooth pair. `by_slice` has the
    same forces as (normal or tangential, slice), for the gear's web and shaft.
    """
    member = pair.member(body.gear.role)
    sense, touching = pair.tooth_direction(member), [tooth for _, tooth in by_line]
    beside = min(body.reach, 1)
    teeth = list(range(min(touching) - beside, max(touching) + beside + 1))
    support = supported.supports.get(member.role) if supported else None
    if supported and support:
        teeth, added = supported.fillet_stresses(member, by_slice, teeth)
    for number, half in enumerate(pair.halves):
        loads = {sense * t: load for (sign, t), load in by_line.items() if sign == half.sign}
        for side, moved in body.fillet_displacements(loads, [sense * t for t in teeth]).items():
            grid = body.fillets[side]
            stress = plane_stress(cell_tangents(grid), cell_tangents(moved), member.material)
            if support:
                stress += support.onto(grid, side, added[:, number])
            # Every position keeps these, so they are kept small.
            for each in fillet_stress(member, teeth, side, grid, 0.0, stress.astype(np.float32)):
                yield replace(each, half=half.sign)
