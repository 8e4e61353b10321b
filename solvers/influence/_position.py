"""One position: cells on every pair that can touch, their forces, and the stresses that follow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import block_diag

from ...surfaces import Array, Mask, Pair, facing, unit
from .._solution import FilletStress, FlankLoad, ModelSize, Position, SolverError
from .._surface_stress import cell_tangents, fillet_stress, plane_stress
from .._survey import Survey
from ._body import Body
from ._cells import Cells, first_strips, lay_cells, refitted
from ._complementarity import Compliance, press
from ._fields import surface_fields
from ._half_space import image_kernel, strip_kernel
from ._resolution import Resolution
from ._zoom import needs_zoom, zoomed

# After the first passes a strip may only grow, so that it cannot swing for ever. Both are
# empirical limits.
_SHRINKING_PASSES, _PASSES = 6, 20


@dataclass(frozen=True)
class _Block:
    """One tooth pair's cells, and what they do to that pair."""

    cells: Cells
    lengths: Array  # of the slices, along the contact line
    lever: Array  # of each cell's normal about the gear's axis
    basis: Sequence[tuple[slice, Array]]  # B: the cells in each body's load basis, by `at`
    own: Array  # the compliance, as (cell, cell)


def solve_position(
    pair: Pair,
    bodies: tuple[Body, Body],
    survey: Survey,
    force: float,
    resolution: Resolution,
    with_fields: bool,
) -> Position:
    """The contact under a normal force. It is solved again until every strip fits its patch."""
    blocks = [
        _block(pair, bodies, lay_cells(pair, strip, resolution))
        for strip in first_strips(pair, survey)
    ]
    guesses = [_first_guess(block.cells, survey) for block in blocks]
    for attempt in range(_PASSES):
        forces, lag, deflections = _press(pair, bodies, blocks, guesses, force)
        settled = True
        for index, (block, found) in enumerate(zip(blocks, forces, strict=True)):
            guesses[index] = found > 0
            strip = refitted(pair, block.cells, found, attempt < _SHRINKING_PASSES)
            if strip is not block.cells.strip:
                blocks[index], settled = (
                    _block(pair, bodies, lay_cells(pair, strip, resolution)),
                    False,
                )
                guesses[index] = _carried_over(block.cells, found, blocks[index].cells)
        if settled:
            break
    else:
        raise SolverError(
            "The influence solver's cells did not settle on the contact at "
            f"{math.degrees(survey.angle):g}°. Use ⟨full solver⟩."
        )
    loads = tuple(_flank_load(block, found) for block, found in zip(blocks, forces, strict=True))
    if needs_zoom(pair):
        loads = tuple(
            _zoomed_load(pair, bodies, *each)
            for each in zip(blocks, loads, deflections, strict=True)
        )
    fillets = tuple(
        each for index in (0, 1) for each in _fillets(pair, bodies, index, blocks, forces)
    )
    size = ModelSize(cells=sum(found.size for found in forces), passes=attempt + 1)
    fields = surface_fields(pair, survey.angle, bodies, loads, fillets) if with_fields else ()
    return Position(survey.angle, lag, loads, fillets, fields, size=size)


def _block(pair: Pair, bodies: tuple[Body, Body], cells: Cells) -> _Block:
    """One pair's own compliance: C = Σ (k H + B R_0 Bᵀ), summed over the two gears."""
    pinion, across = pair.pinion, cells.roll.shape[1]
    lengths = np.linalg.norm(np.diff(cells.line.points, axis=0), axis=1)
    local = strip_kernel(np.append(0.0, np.cumsum(lengths)), cells.width, across)
    local *= bodies[0].softness + bodies[1].softness
    lines = (
        (pinion.radius(cells.line_roll), cells.edges),
        (cells.line.gear_radius, cells.line.gear_z),
    )
    # images[slice, slice]. They take the patch to fill 0.8 of its strip, near `refitted`'s aim.
    images = sum(
        body.softness * image_kernel(body.gear, pair.side, *line, 0.4 * across * cells.width)
        for body, line in zip(bodies, lines, strict=True)
    )
    local.reshape(len(lengths), across, len(lengths), across)[...] += np.asarray(images)[
        :, None, :, None
    ]
    basis = (
        bodies[0].basis.at(pinion.radius(cells.roll).ravel(), np.repeat(cells.z, across)),
        bodies[1].basis.at(cells.opposite.gear_radius.ravel(), cells.opposite.gear_z.ravel()),
    )
    for body, (reached, values) in zip(bodies, basis, strict=True):
        _add_remainder(local, values, body.remainders[0][reached, reached], 4 * across)
    # The flanks share the pinion's normal, except at the pinion's tip, where only the gear has one.
    points = cells.opposite.points
    normal = unit(np.cross(np.diff(cells.line.points, axis=0), points[:, -1] - points[:, 0]))
    middle = points[:, across // 2] - pair.gear_center
    on_tip = cells.bounded[:, 1] | pinion.on_rounding(pinion.radius(cells.roll[:, -1]))
    lever = np.where(on_tip, pair.gear.lever, np.abs(np.cross(middle, normal)[:, 2]))
    return _Block(cells, lengths, np.repeat(lever, across), basis, local)


def _add_remainder(compliance: Array, basis: Array, remainder: Array, step: int) -> None:
    """compliance += B R Bᵀ, for B as (cell, function) and R as (function, function).

    Neighbouring cells reach few functions, so B is taken `step` cells at a time without its zeros.
    """
    pieces = []
    for start in range(0, len(basis), step):
        cells = slice(start, start + step)
        first, last = np.flatnonzero(basis[cells].any(axis=0))[[0, -1]]
        pieces.append((cells, slice(first, last + 1)))
    # moved[cell, function] = Σ_g B[cell, g] R[function, g]
    moved = np.vstack([basis[cells, own] @ remainder[:, own].T for cells, own in pieces])
    for cells, own in pieces:
        compliance[cells] += basis[cells, own] @ moved[:, own].T


def _press(
    pair: Pair, bodies: tuple[Body, Body], blocks: list[_Block], guesses: list[Mask], force: float
) -> tuple[list[Array], float, list[Array]]:
    """Each pair's cell forces, the lag, and the cells' deflections. Those lists hold grids of
    (slice, across), and so does `guesses`, which marks the closed cells."""

    def between(first: _Block, second: _Block) -> Array:
        """Both gears' R_(i - j) on a diagonal: how pair j, `second`, moves pair i, `first`."""
        apart = first.cells.strip.tooth - second.cells.strip.tooth
        parts = []
        for member, body, (rows, at), (columns, load) in zip(
            pair.members, bodies, first.basis, second.basis, strict=True
        ):
            remainder = body.remainders.get(apart * pair.tooth_direction(member))
            parts.append(
                np.zeros((at.shape[1], load.shape[1]))
                if remainder is None
                else remainder[rows, columns]
            )
        return block_diag(*parts)

    reach = max(body.reach for body in bodies)
    compliance = Compliance(
        [block.own for block in blocks],
        [np.hstack([values for _, values in block.basis]) for block in blocks],
        [
            {
                index: between(block, other)
                for index, other in enumerate(blocks)
                if 0 < abs(block.cells.strip.tooth - other.cells.strip.tooth) <= reach
            }
            for block in blocks
        ],
    )

    def joined(grids: Iterator[np.ndarray]) -> np.ndarray:
        return np.concatenate([grid.ravel() for grid in grids])

    usable = joined(block.cells.usable for block in blocks)
    gap = joined(block.cells.opposite.gap for block in blocks)
    # A cell that is off either flank gets a gap that no load closes.
    gap = np.where(usable, gap, gap[usable].max() + pair.pinion.module)
    closed = joined(iter(guesses)) & usable
    closed[gap.argmin()] = True
    forces, lag = press(
        compliance, gap, joined(block.lever for block in blocks) / pair.gear.lever, force, closed
    )

    def by_pair(values: Array) -> list[Array]:
        return [
            values[part].reshape(-1, blocks[0].cells.roll.shape[1]) for part in compliance.blocks
        ]

    return by_pair(forces), lag, by_pair(compliance.deflection(forces))


def _first_guess(cells: Cells, survey: Survey) -> Mask:
    """The cells nearest to closing in each slice that the survey loads well."""
    gap = np.where(cells.usable, cells.opposite.gap, np.inf)
    # The 0.7 and 0.6 are empirical. A poorer guess costs pivoting steps, and gives the same forces.
    nearest = np.argsort(np.argsort(gap, axis=1), axis=1) < 0.7 * gap.shape[1]
    return nearest & (gap.min(axis=1, keepdims=True) < survey.first_gap + 0.6 * survey.approach)


def _carried_over(old: Cells, forces: Array, new: Cells) -> Mask:
    """The new cells that lie within the old patch."""
    closed = forces > 0
    half = np.interp(new.z, old.z, closed.sum(axis=1) * old.width / 2)
    gap = np.where(new.usable, new.opposite.gap, np.inf)
    return np.argsort(np.argsort(gap, axis=1), axis=1) < np.round(2 * half / new.width)[:, None]


def _flank_load(block: _Block, forces: Array) -> FlankLoad:
    cells = block.cells
    return FlankLoad(
        cells.strip.tooth,
        cells.z,
        cells.roll,
        cells.opposite.points,
        forces / (cells.width * block.lengths)[:, None],
        forces.sum(axis=1) / np.diff(cells.edges),
        float(forces.sum()),
        float(forces.ravel() @ block.lever),
    )


def _zoomed_load(
    pair: Pair, bodies: tuple[Body, Body], block: _Block, load: FlankLoad, deflection: Array
) -> FlankLoad:
    cells, softness = block.cells, bodies[0].softness + bodies[1].softness
    lever = block.lever[:: deflection.shape[1]] / pair.gear.lever
    roll, pressure = zoomed(pair, cells, load.pressure, deflection, lever, softness)
    points = facing(pair, cells.strip.angle, roll, cells.z[:, None]).points
    return replace(load, roll=roll, points=points, pressure=pressure)


def _fillets(
    pair: Pair, bodies: tuple[Body, Body], index: int, blocks: list[_Block], forces: list[Array]
) -> Iterator[FilletStress]:
    """Fillet stress of the pinion (`index` 0) or the gear, on the teeth in contact and beside."""
    body, member = bodies[index], pair.members[index]
    sense, touching = pair.tooth_direction(member), [block.cells.strip.tooth for block in blocks]
    loads = {sense * tooth: np.zeros(body.basis.size) for tooth in touching}
    for load, block, found in zip(loads.values(), blocks, forces, strict=True):
        reached, values = block.basis[index]
        # Bᵀ f: load[function] = Σ_cell found[cell] values[cell, function]
        load[reached] = found.ravel() @ values
    beside = min(body.reach, 1)
    teeth = list(range(min(touching) - beside, max(touching) + beside + 1))
    for side, moved in body.fillet_displacements(loads, [sense * tooth for tooth in teeth]).items():
        grid = body.fillets[side]
        stress = plane_stress(cell_tangents(grid), cell_tangents(moved), member.material)
        # Every position keeps these, so they are kept small.
        yield from fillet_stress(member, teeth, side, grid, 0.0, stress.astype(np.float32))
