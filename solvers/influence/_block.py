"""One tooth pair's cells: their own compliance, and the load that their forces make."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...surfaces import Array, Pair, facing, unit
from .._running import Running
from .._solution import FlankLoad
from ..compliance import Body, LoadedLine, gear_normals, image_kernel, strip_kernel
from ._cells import Cells
from ._friction import Friction, friction_on
from ._refinement import refined


@dataclass(frozen=True)
class Block:
    """One tooth pair's pressure cells, with their compliance and their levers."""

    cells: Cells
    lengths: Array  # of the slices, along the contact line
    lever: Array  # of each cell's normal about the gear's axis
    basis: Sequence[tuple[slice, Array]]  # B: the cells in each body's load basis, by `at`
    own: Array  # the compliance, as (cell, cell)
    line: LoadedLine
    friction: Friction | None = None


def on_slices(blocks: list[Block], forces: list[Array]) -> Array:
    """The cells' forces summed by slice, as (normal or tangential, slice)."""
    normal = np.vstack(forces)
    traction = [b.friction.traction if b.friction else np.zeros(len(b.lever)) for b in blocks]
    return np.array([normal, normal * np.concatenate(traction).reshape(normal.shape)]).sum(axis=2)


def block_of(
    pair: Pair,
    bodies: tuple[Body, Body],
    cells: Cells,
    running: Running | None = None,
    half: int = 1,
) -> Block:
    """One pair's own compliance: C = Σ (k H + B R_0 Bᵀ), summed over the two gears. Friction adds
    Σ B T_0 Bᵀ τ, for a body's `rubbed` T and the cells' traction τ on a diagonal."""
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
    friction = friction_on(pair, cells, running) if running else None
    if friction:
        by_friction = np.zeros(local.shape)
        for body, (reached, values) in zip(bodies, basis, strict=True):
            _add_remainder(by_friction, values, body.rubbed[0][reached, reached], 4 * across)
        local += by_friction * friction.traction
    on_gear = gear_normals(pair, points[:, across // 2])
    normal *= np.sign((normal * on_gear).sum(axis=1, keepdims=True))
    normal[on_tip] = on_gear[on_tip]
    line = LoadedLine(cells.strip.tooth, points[:, across // 2], normal, half)
    return Block(cells, lengths, np.repeat(lever, across), basis, local, line, friction)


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


def flank_load(block: Block, forces: Array) -> FlankLoad:
    """The load on a tooth pair, from its cells' forces (slice, across)."""
    cells, friction = block.cells, block.friction
    return FlankLoad(
        cells.strip.tooth,
        cells.z,
        cells.roll,
        cells.opposite.points,
        forces / (cells.width * block.lengths)[:, None],
        forces.sum(axis=1) / np.diff(cells.edges),
        float(forces.sum()),
        float(forces.ravel() @ (block.lever + (friction.on_gear if friction else 0))),
        float(forces.ravel() @ friction.lost) if friction else None,
        block.line.half,
    )


def refined_load(
    pair: Pair, bodies: tuple[Body, Body], block: Block, load: FlankLoad, deflection: Array
) -> FlankLoad:
    """The `load` with its pressure solved again on finer cells: see `_refinement.py`."""
    cells, softness = block.cells, bodies[0].softness + bodies[1].softness
    lever = block.lever[:: deflection.shape[1]] / pair.gear.lever
    roll, pressure = refined(pair, cells, load.pressure, deflection, lever, softness)
    points = facing(pair, cells.strip.angle, roll, cells.z[:, None]).points
    return replace(load, roll=roll, points=points, pressure=pressure)
