"""One position: cells on every pair that can touch, their forces, and the stresses that follow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from ...surfaces import Array, Mask, Pair
from .._contact_search import ContactSearch
from .._resolution import Resolution
from .._running import Running
from .._solution import ModelSize, Position, SolverError
from ..compliance import Body, SupportCompliance, SupportedLines, surface_fields
from ._block import Block, block_of, flank_load, on_slices, refined_load
from ._cells import Cells, Strip, first_strips, lay_cells, refitted
from ._complementarity import Compliance, solve_contact, with_supports
from ._fillets import fillets_of
from ._refinement import needs_refinement

# After the first passes a strip may only grow, so that it cannot swing for ever. Both are
# empirical limits.
_SHRINKING_PASSES, _PASSES = 6, 20


def solve_position(
    pair: Pair,
    bodies: tuple[Body, Body],
    searches: Sequence[ContactSearch],
    force: float,
    resolution: Resolution,
    with_fields: bool,
    running: Running | None = None,
    supports: Sequence[SupportCompliance] = (),
) -> Position:
    """Solve the contact under a normal force, from the contact search of each of the pair's halves.
    The solve is repeated until every strip fits its patch."""

    def laid(sign: int, strip: Strip) -> Block:
        own = pair.half(sign).pair
        return block_of(own, bodies, lay_cells(own, strip, resolution), running, sign)

    angle, blocks, guesses = searches[0].angle, list[Block](), list[Mask]()
    for half, search in zip(pair.halves, searches, strict=True):
        for strip in first_strips(half.pair, search):
            blocks.append(laid(half.sign, strip))
            guesses.append(_first_guess(blocks[-1].cells, search))
    for attempt in range(_PASSES):
        lines = [block.line for block in blocks]
        supported = SupportedLines(pair, supports, angle, lines) if supports else None
        forces, loaded_te, deflections, shift = _cell_forces(
            pair, bodies, blocks, guesses, force, supported
        )
        settled = True
        for index, (block, found) in enumerate(zip(blocks, forces, strict=True)):
            guesses[index], half = found > 0, pair.half(block.line.half)
            strip = refitted(half.pair, block.cells, found, attempt < _SHRINKING_PASSES)
            if strip is not block.cells.strip:
                blocks[index], settled = laid(half.sign, strip), False
                guesses[index] = _carried_over(block.cells, found, blocks[index].cells)
        if settled:
            break
    else:
        raise SolverError(
            "The influence solver's contact patch did not converge at a pinion angle of "
            f"{math.degrees(angle):g}°. Use ⟨full solver⟩."
        )
    loads = tuple(flank_load(block, found) for block, found in zip(blocks, forces, strict=True))
    if needs_refinement(pair.half().pair):
        loads = tuple(
            refined_load(pair.half(load.half).pair, bodies, block, load, deflection)
            for block, load, deflection in zip(blocks, loads, deflections, strict=True)
        )
    if supported:
        summed = on_slices(blocks, forces)
        loads = tuple(supported.with_yielding(each, summed) for each in loads)
    fillets = tuple(
        each for i in (0, 1) for each in fillets_of(pair, bodies, i, blocks, forces, supported)
    )
    size = ModelSize(cells=sum(found.size for found in forces), passes=attempt + 1)
    fields = surface_fields(pair, angle, bodies, loads, fillets) if with_fields else ()
    position = Position(angle, loaded_te, loads, fillets, fields, size=size)
    if supported and (pair.is_double or pair.shafts):
        shafts, wrench = dict(supported.shaft_states(summed)), supported.wrench(summed)
        return replace(
            position, shafts=shafts, wrench=wrench, floated=shift if pair.floating else None
        )
    return position


def _cell_forces(
    pair: Pair,
    bodies: tuple[Body, Body],
    blocks: list[Block],
    guesses: list[Mask],
    force: float,
    supported: SupportedLines | None = None,
) -> tuple[list[Array], float, list[Array], float]:
    """Each pair's cell forces, the loaded transmission error, the cells' deflections, and a
    floating member's shift. The lists hold grids of (slice, across), and so does `guesses`, which
    marks the closed cells."""

    def between(first: Block, second: Block) -> Array:
        """Both gears' R_(i - j) on a diagonal: how pair j, `second`, moves pair i, `first`."""
        apart = first.cells.strip.tooth - second.cells.strip.tooth
        parts, rubbed = list[Array](), list[Array]()
        for member, body, (rows, at), (columns, load) in zip(
            pair.members, bodies, first.basis, second.basis, strict=True
        ):
            tooth, none = (
                apart * pair.tooth_direction(member),
                np.zeros((at.shape[1], load.shape[1])),
            )
            for found, by_tooth in (parts, body.remainders), (rubbed, body.rubbed):
                found.append(by_tooth[tooth][rows, columns] if tooth in by_tooth else none)
        if not first.friction:
            return block_diag(*parts)
        # The rows of friction's functions stay empty: no gap closes along the flank.
        normal = np.hstack([block_diag(*parts), block_diag(*rubbed)])
        return np.vstack([normal, np.zeros(normal.shape)])

    def basis_of(block: Block) -> Array:
        """B of both gears, and then that of the friction which each cell's force brings."""
        both = np.hstack([values for _, values in block.basis])
        if not block.friction:
            return both
        return np.hstack([both, block.friction.traction[:, None] * both])

    reach = max(body.reach for body in bodies)
    compliance = Compliance(
        [block.own for block in blocks],
        list(map(basis_of, blocks)),
        [
            {
                index: between(block, other)
                for index, other in enumerate(blocks)
                if 0 < abs(block.cells.strip.tooth - other.cells.strip.tooth) <= reach
                and block.line.half == other.line.half
            }
            for block in blocks
        ],
    )

    def joined(grids: Iterator[np.ndarray]) -> np.ndarray:
        return np.concatenate([grid.ravel() for grid in grids])

    usable = joined(block.cells.usable for block in blocks)
    gap = joined(block.cells.opposite.gap + pair.pitch_gap(block.line.tooth) for block in blocks)
    # A cell that is off either flank gets a gap that no load closes.
    gap = np.where(usable, gap, gap[usable].max() + pair.pinion.module)
    closed = joined(iter(guesses)) & usable
    signs = joined(np.full(len(block.lever), block.line.half) for block in blocks)
    for half in pair.halves:
        closed[np.where(signs == half.sign, gap, np.inf).argmin()] = True
    lever = joined(block.lever for block in blocks) / pair.gear.lever
    arm = lever
    if frictions := [block.friction for block in blocks if block.friction]:
        arm = lever + joined(each.on_given for each in frictions) / pair.gear.lever
    if supported:
        traction = joined(each.traction for each in frictions) if frictions else 0 * lever
        even = closed * force / (arm @ closed)
        compliance, opened, by_force = with_supports(
            supported, compliance, traction, even, lever, arm
        )
        gap = gap + opened
    thrust = supported.thrust(blocks[0].cells.roll.shape[1]) if supported else None
    forces, loaded_te, shift = solve_contact(compliance, gap, lever, force, closed, arm, thrust)
    if supported:
        loaded_te += float(by_force @ forces)

    def by_pair(values: Array) -> list[Array]:
        return [
            values[part].reshape(-1, blocks[0].cells.roll.shape[1]) for part in compliance.blocks
        ]

    return by_pair(forces), loaded_te, by_pair(compliance.deflection(forces)), shift


def _first_guess(cells: Cells, search: ContactSearch) -> Mask:
    """The cells nearest to closing, in each slice that the contact search loads well."""
    gap = np.where(cells.usable, cells.opposite.gap, np.inf)
    gap += np.interp(cells.z, search.z, search.bent)[:, None]
    gap += search.pitch[search.teeth == cells.strip.tooth]
    # The 0.7 and 0.6 are empirical. A poorer guess costs pivoting steps, and gives the same forces.
    nearest = np.argsort(np.argsort(gap, axis=1), axis=1) < 0.7 * gap.shape[1]
    return nearest & (gap.min(axis=1, keepdims=True) < search.first_gap + 0.6 * search.approach)


def _carried_over(old: Cells, forces: Array, new: Cells) -> Mask:
    """The new cells that lie within the old patch."""
    closed = forces > 0
    half = np.interp(new.z, old.z, closed.sum(axis=1) * old.width / 2)
    gap = np.where(new.usable, new.opposite.gap, np.inf)
    return np.argsort(np.argsort(gap, axis=1), axis=1) < np.round(2 * half / new.width)[:, None]
