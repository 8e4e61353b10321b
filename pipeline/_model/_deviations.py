"""A flank's measured deviations, as a grid or as traces, summed on one grid."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ...surfaces import LEFT, RIGHT, Array, DeviationGrid, Diagnosis, Gear, InputError
from .._case._schema import ModificationsTable
from ._flanks import LARGEST_MODIFICATION, check_size

_BEYOND = 0.05  # of the face width: how far past an end a measurement may run
_ENOUGH = 0.75  # of the flank, in each direction
Key = Callable[[str], str]  # gives the dotted key of a name in the flank's table


class _Part(NamedTuple):
    """Deviations (radius, z) over rising radii and face positions. A trace lacks one of the two."""

    key: str
    radii: Array | None
    z: Array | None
    values: Array
    is_origin_assumed: bool = False


def deviation_grid(
    gear: Gear, side: int, table: ModificationsTable, key: Key
) -> DeviationGrid | None:
    """The sum of the flank's `deviations`, `profile_trace` and `lead_trace`, if it has any."""
    if not (parts := list(_parts(gear, side, table, key))):
        return None
    reach = np.array([gear.root_radius, gear.tip_radius]).clip(gear.flank(side).base_radius)
    radii = _union([each.radii for each in parts], reach)
    z = _union([each.z for each in parts], np.array([-0.5, 0.5]) * gear.face_width)
    # On an asymmetric tooth it may reach down to the other flank's base circle.
    is_below = radii[0] < gear.flank(side).base_radius
    counted_on = min(LEFT, RIGHT, key=lambda s: gear.flank(s).base_radius) if is_below else None
    roll = gear.flank(counted_on or side).roll
    places, values = np.meshgrid(roll(radii), z, indexing="ij"), np.zeros((len(radii), len(z)))
    for part in parts:
        own = (
            (radii[[0, -1]] if part.radii is None else part.radii),
            (z[[0, -1]] if part.z is None else part.z),
        )
        grid = DeviationGrid(roll(own[0]), own[1], np.broadcast_to(part.values, [*map(len, own)]))
        values += part.values if part.values.shape == values.shape else grid.at(*places)
    return DeviationGrid(roll(radii), z, values, counted_on)


def measurement_warnings(
    gear: Gear, side: int, table: ModificationsTable, key: Key
) -> Iterator[Diagnosis]:
    """Warnings of a measurement that covers too little of the flank, or whose z = 0 is assumed."""
    roll = gear.flank(side).roll
    low, high = sorted(roll(np.array([gear.form_radius(side), gear.flank_end(side)])).tolist())
    for part in _parts(gear, side, table, key):
        across = (
            1.0 if part.radii is None else np.ptp(roll(part.radii).clip(low, high)) / (high - low)
        )
        along = 1.0 if part.z is None else np.ptp(part.z) / gear.face_width
        if (covered := min(across, along)) <= _ENOUGH:
            text = f"{part.key} covers only {covered:.0%} of the flank in one direction."
            yield Diagnosis("partial measurement", f"{text} Its edge values are used beyond it.")
        if part.is_origin_assumed:
            text = f"{part.key} starts at an end of the face, and is taken to rise toward +z."
            remedy = f'Give {key("measured_from")} = "-z" or "+z", the end where its z is 0.'
            yield Diagnosis("face origin", f"{text} {remedy}")


def _union(each: list[Array | None], otherwise: Array) -> Array:
    found = np.unique(np.concatenate([e for e in each if e is not None] or [otherwise]))
    return np.asarray(found[np.diff(found, prepend=-np.inf) > 1e-9])


def _parts(gear: Gear, side: int, table: ModificationsTable, key: Key) -> Iterator[_Part]:
    for name, width in ("deviations", 3), ("profile_trace", 2), ("lead_trace", 2):
        if (given := getattr(table, name)) is None:
            continue
        rows, own = np.array(given).reshape(-1, width), key(name)
        if len(rows) < 2:
            raise InputError(f"{own} has {len(rows)} rows. Give at least 2, or remove the key.")
        check_size(own, float(np.abs(rows[:, -1]).max()), LARGEST_MODIFICATION, gear.module)
        is_assumed = False
        if name != "lead_trace":
            rows[:, 0] = _radii(gear, side, rows[:, 0], own)
        if name != "profile_trace":
            rows[:, -2], is_assumed = _from_mid_face(gear, rows[:, -2], table, own, key)
        if name == "deviations":
            yield from (each._replace(is_origin_assumed=is_assumed) for each in _grid(rows, own))
        else:
            yield _trace(rows, own, name == "lead_trace")._replace(is_origin_assumed=is_assumed)


def _radii(gear: Gear, side: int, places: Array, key: str) -> Array:
    """The radii of places that are given as diameters or as roll lengths.

    The two cannot be confused: even at a pressure angle of 45° a roll length is only half of the
    base diameter.
    """
    base = min(gear.flank(each).base_radius for each in (LEFT, RIGHT))
    flank, reach = gear.flank(side), gear.reference_radius + 6 * gear.module
    ends = flank.roll(np.array([gear.form_radius(side), gear.tip_radius]))
    low, high = places.min(), places.max()
    if 2 * base <= low and high <= 2 * reach:
        return places / 2
    if 0 <= low < ends.max() and ends.min() < high < ends.max() + np.ptp(ends) / 2:
        return flank.radius(places)
    raise InputError(
        f"{key} spans {low:g} to {high:g}, which is not on the flank. Give millimetres: diameters "
        f"from the base diameter {2 * base:.4f} up, or roll lengths, which run from "
        f"{ends.min():.4g} to {ends.max():.4g}."
    )


def _from_mid_face(
    gear: Gear, z: Array, table: ModificationsTable, own: str, key: Key
) -> tuple[Array, bool]:
    """The positions from mid-face, and whether the end that they start from is assumed."""
    width, origin = gear.face_width, table.measured_from
    spans = f"{own} spans z = {z.min():g} to {z.max():g}"
    remedy = (
        f'Give millimetres, and {key("measured_from")} = "middle", "-z" or "+z" for where z is 0.'
    )
    is_one_sided = z.min() >= -_BEYOND * width or z.max() <= _BEYOND * width
    if origin is None and is_one_sided and np.abs(z).max() <= (0.5 + _BEYOND) * width:
        if own.endswith("trace"):
            raise InputError(f"{spans}, which may be from mid-face or from an end. {remedy}")
        is_one_sided = False  # a grid that fits the face from its middle is from there
    if origin is None and is_one_sided:  # z rises toward +z, as everywhere
        origin = "-z" if z.max() > -z.min() else "+z"
    if origin in ("-z", "+z"):
        inward = z if z.max() > -z.min() else -z
        z = (inward - width / 2) * (1 if origin == "-z" else -1)
    if np.abs(z).max() > (0.5 + _BEYOND) * width:
        raise InputError(f"{spans}, beyond the face of {width:g} mm. {remedy}")
    return z, table.measured_from is None and is_one_sided


def _trace(rows: Array, key: str, is_lead: bool) -> _Part:
    """A lead or profile trace, from rows (point, 2) of place and deviation."""
    places, values = rows[rows[:, 0].argsort()].T
    if (np.diff(places) < 1e-9).any():
        raise InputError(
            f"{key} has two deviations at one place. Give one trace of one flank, or a profile and "
            "a lead trace together as deviations."
        )
    return (
        _Part(key, None, places, values[None])
        if is_lead
        else _Part(key, places, None, values[:, None])
    )


def _grid(rows: Array, key: str) -> Iterator[_Part]:
    """A full grid, one trace, or two traces that cross, from rows (point, 3) of radius, z and
    deviation."""
    (radii, row, on_radius), (z, column, on_z) = (
        np.unique(each, return_inverse=True, return_counts=True) for each in rows[:, :2].T
    )
    # Counted first: the grid through n scattered points has n² nodes.
    shape, nodes = (len(radii), len(z)), len(np.unique(row * len(z) + column))
    in_profile, in_lead = column == on_z.argmax(), row == on_radius.argmax()
    if min(shape) > 1 and shape[0] * shape[1] == nodes == len(rows):
        values = np.empty(shape)
        values[row, column] = rows[:, 2]
        yield _Part(key, radii, z, values)
    elif min(shape) == 1:
        yield _trace(rows[:, [int(shape[0] == 1), 2]], key, shape[0] == 1)
    elif (in_profile | in_lead).all() and min(shape) > 2:
        # Two readings where they cross need not agree: each trace may have a zero of its own.
        if np.count_nonzero(crossing := in_profile & in_lead) > 1:
            own = np.flatnonzero(crossing)[
                [0, -1]
                if (in_profile & ~in_lead).argmax() < (in_lead & ~in_profile).argmax()
                else [-1, 0]
            ]
            in_lead[own[0]] = in_profile[own[1]] = False
        profile = _trace(rows[in_profile][:, ::2], key, False)
        lead = _trace(rows[in_lead, 1:], key, True)
        assert lead.z is not None
        # Both have the point where they cross, which must count once.
        shared = np.interp(z[on_z.argmax()], lead.z, lead.values[0])
        yield from (profile, lead._replace(values=lead.values - shared))
    else:
        raise InputError(
            f"{key} has {len(rows)} rows on {len(radii)} diameters and {len(z)} face positions. "
            "Give each combination once, or one profile trace and one lead trace."
        )
