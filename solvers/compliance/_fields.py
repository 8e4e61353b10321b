"""The fast solvers' results as surfaces, for ParaView and the report's picture."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, Gear, Pair, rotated
from .._solution import Field, FilletStress, FlankLoad
from .._surface_stress import cell_centers
from ._body import Body

Sheet = tuple[Array, dict[str, Array]]  # a grid of points, and values on it


def surface_fields(
    pair: Pair,
    angle: float,
    bodies: Sequence[Body],
    loads: Sequence[FlankLoad],
    fillets: Sequence[FilletStress],
) -> tuple[Field, ...]:
    """The contact and the loaded teeth as surfaces in the housing, with halves joined."""
    halves = [
        _half_fields(
            half.pair,
            angle,
            bodies,
            [each for each in loads if each.half == half.sign],
            [each for each in fillets if each.half == half.sign],
        )
        for half in pair.halves
    ]
    if not pair.is_double:
        return halves[0]
    return tuple(
        Field(
            first.name,
            np.vstack([pair.half(1).points(first.points), pair.half(-1).points(second.points)]),
            np.vstack([first.cells, second.cells[:, ::-1] + len(first.points)]),
            {key: np.concatenate([own, second.data[key]]) for key, own in first.data.items()},
        )
        for first, second in zip(*halves, strict=True)
    )


def _half_fields(
    pair: Pair,
    angle: float,
    bodies: Sequence[Body],
    loads: Sequence[FlankLoad],
    fillets: Sequence[FilletStress],
) -> tuple[Field, ...]:
    """The pressure cells, and each gear's loaded teeth. Away from the fillets stress is NaN."""
    contact = [(load.points, {"contact_pressure": load.pressure}) for load in loads]
    touching = {load.tooth for load in loads}
    fields = [_joined("contact", contact)]
    for member, body in zip(pair.members, bodies, strict=True):
        own = [each for each in fillets if each.member == member.role and each.tooth in touching]
        fields.append(_joined(member.role, list(_teeth(pair, angle, member, body, own))))
    return tuple(fields)


def _teeth(
    pair: Pair, angle: float, member: Gear, body: Body, fillets: list[FilletStress]
) -> Iterator[Sheet]:
    """Each fillet with its stress, and each tooth's flanks and tip without, in the housing."""
    grids = {side: cell_centers(grid) for side, grid in body.fillets.items()}
    # The flanks and the tip are only drawn, so the plain involute serves.
    ends = np.stack([grids[LEFT][:, -1], grids[RIGHT][:, -1]], axis=1)
    radius = np.linspace(body.basis.start, member.tip_radius, 5)[1:]
    left, right = (member.flank(s).involute_half_angle(radius) * member.sign for s in (LEFT, RIGHT))
    z = ends[:, :1, 2]
    radius, turn = np.append(radius, radius[::-1]), np.append(left, -right[::-1]) + member.twist * z
    top = np.stack(np.broadcast_arrays(radius * np.cos(turn), radius * np.sin(turn), z), axis=-1)
    top = np.concatenate([ends[:, :1], top, ends[:, 1:]], axis=1)
    for fillet in fillets:
        data = {
            "von_mises": fillet.von_mises,
            "max_principal": fillet.largest,
            "min_principal": fillet.smallest,
        }
        sheets = [(grids[fillet.side], data)]
        if fillet.side == LEFT:
            sheets.append((top, dict.fromkeys(data, np.full(top.shape[:2], np.nan))))
        offset = fillet.tooth * pair.tooth_direction(member) * member.pitch_angle
        yield from (
            (pair.place(member, rotated(grid, offset), angle), values) for grid, values in sheets
        )


def _joined(name: str, sheets: Sequence[Sheet]) -> Field:
    """The sheets as one mesh of quadrilaterals."""
    cells, first = [], 0
    for grid, _ in sheets:
        ids = first + np.arange(grid[..., 0].size).reshape(grid.shape[:2])
        cells.append(
            np.stack([ids[:-1, :-1], ids[1:, :-1], ids[1:, 1:], ids[:-1, 1:]], axis=-1).reshape(
                -1, 4
            )
        )
        first += ids.size
    data = {
        key: np.concatenate([values[key].ravel() for _, values in sheets]) for key in sheets[0][1]
    }
    return Field(
        name, np.vstack([grid.reshape(-1, 3) for grid, _ in sheets]), np.vstack(cells), data
    )
