r"""The solved contact as a field over the flank, whatever the spacing of the positions.

Every tooth pair of every position is one moment of a tooth's passage through the mesh. The moments
are read on common sections, and the steps between them are filled in:

        z
        |  \   \  \\\   \   \      each line is a moment; the field lies on a fine grid of
        |   \   \  \\\   \   \     (moment, section)
        +----------------------- roll

Only the line load is interpolated across a zone's boundary, so no singular pressure leaks out.
Within a zone the field is Hertz's contact of the involutes under the line load's mean over a short
window. That converges, and leaves out what the edge or the kink itself adds.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...rating import Contact, involute_contact, line_contact
from ...solvers import Position, Problem
from ...surfaces import Array, ContactLines, Half, Mask, Pair, clearances
from ._edges import step_means, window_length
from ._phases import covers_pitch
from ._pressure import ON_EDGE, Reading, cell_edges

Moment = tuple[float, int]  # a position's angle, and one of its tooth pairs

_MOMENTS = 200  # to a pitch; a zone's boundary is then found within 0.015 modules of roll
_SECTIONS, _LONE_SECTIONS = 49, 241  # over a cycle; and for lone lines, which slant across them


@dataclass(frozen=True)
class FlankContact:
    """The contact on one half's flank. The arrays are (moment, section), with the moments from root
    to tip."""

    half: Half
    z: Array  # by section, in the half's own frame
    roll: Array  # of the ideal contact line, which may lie beyond the path
    contact: Contact
    regular: Mask  # loaded, and clear of the zones
    is_cycle: bool  # if not, the moments are only those solved
    widest_step: float  # between two solved moments, in pitches

    def zone_at(self, moment: int, section: int) -> str:
        """The kind of singular place that a point of the field lies nearest to."""
        pair, own = self.half.pair, Contact(*(each[moment, [section]] for each in self.contact))
        width = line_contact(own.line_load, own.curvature, pair.contact_modulus)[1]
        line = _line(pair, own.roll, pair.mate_roll(pair.pinion, own.roll))
        tip, face, kink = (float(e[0]) for e in clearances(pair, line, self.z[[section]], width))
        if max(tip, face) < 1:
            return "corner"
        return min((tip, "tip"), (face, "face end"), (kink, "kink"))[1]


class _Moments(NamedTuple):
    """The solved moments, as (moment, section). All but the load hold only where a place is
    regular."""

    line_load: Array
    regular: Array  # 1 or 0
    pressure: Array  # over Hertz's for the involutes under that load
    curvature: Array  # over the involutes'
    pinion_shift: Array  # of the contact's roll length on each gear, from the ideal line's
    gear_shift: Array


def flank_contacts(
    problem: Problem,
    positions: Sequence[Position],
    readings: Sequence[Sequence[Reading]],
    followed: Collection[Moment] | None = None,
) -> list[FlankContact]:
    """The field of each half that carries load. With pitch errors only the `followed` moments make
    up a passage. Unless there is a whole one, nothing is filled in between the positions."""
    angles = [each.angle for each in positions]
    is_cycle = followed is not None or covers_pitch(problem, angles)
    if followed is not None:
        readings = [
            [each for each in own if (angle, each.load.tooth) in followed]
            for angle, own in zip(angles, readings, strict=True)
        ]
    found = (_of_half(half, angles, readings, is_cycle) for half in problem.pair.halves)
    return [each for each in found if each]


def _of_half(
    half: Half, angles: Sequence[float], readings: Sequence[Sequence[Reading]], is_cycle: bool
) -> FlankContact | None:
    pair = half.pair
    passage = sorted(
        (
            (angle + each.load.tooth * pair.pinion.pitch_angle, each)
            for angle, own in zip(angles, readings, strict=True)
            for each in own
            if each.load.half == half.sign
        ),
        key=lambda moment: moment[0],
    )
    if not any(each.patch for _, each in passage):
        return None
    z = _sections(pair, [each for _, each in passage], _SECTIONS if is_cycle else _LONE_SECTIONS)
    turns = np.array([turn for turn, _ in passage])
    known = _Moments(*np.swapaxes([_on_sections(pair, *each, z) for each in passage], 0, 1))
    places = np.arange(len(turns), dtype=float)  # among the moments
    if is_cycle:
        even = np.arange(turns[0], turns[-1], pair.pinion.pitch_angle / _MOMENTS)
        places = np.union1d(places, np.interp(even, turns, places))
    step = float(np.diff(turns).max(initial=0) / pair.pinion.pitch_angle)
    return FlankContact(half, z, *_filled(pair, z, turns, known, places), is_cycle, step)


def _sections(pair: Pair, readings: Sequence[Reading], count: int) -> Array:
    """The z of even sections over the loaded stretch of the face, and of the boundaries of the face
    ends' zones."""
    patches = [each.patch for each in readings if each.patch]
    loaded = min(each.z_min for each in patches), max(each.z_max for each in patches)
    inside = 1.0001 * window_length(pair)
    ends = *pair.face, pair.face[0] + inside, pair.face[1] - inside
    return np.union1d(np.linspace(*loaded, count).clip(*pair.face), ends)


def _on_sections(pair: Pair, turn: float, reading: Reading, z: Array) -> Array:
    """A row of each of the `_Moments`, for a tooth pair that stands at the pinion angle `turn`."""
    own, rows = reading.sections, np.zeros((len(_Moments._fields), len(z)))
    if not reading.patch:
        return rows
    # For each millimetre of the contact line.
    load = np.maximum(reading.load.line_load, 0) * math.cos(pair.pinion.base_helix_angle)
    edges, length = cell_edges(own.z).clip(*pair.face), window_length(pair)
    starts = np.clip(z - length / 2, pair.face[0], pair.face[1] - length)
    rows[0] = step_means(edges, load, starts, length)
    clearance = own.zones.least
    clear = (clearance >= 1) & (own.peaks > 0) & (load > 0)
    if reading.regular is None or not clear.any():
        return rows

    off_edge = own.zones.edge > ON_EDGE  # a section on the edge itself holds a singular load
    regular = (np.interp(z, own.z, np.minimum(clearance, 1e9)) >= 1) & (rows[0] > 0)
    regular &= (edges[0] <= z) & (z <= edges[-1])
    rows[0] = np.where(regular, np.interp(z, own.z[off_edge], load[off_edge]), rows[0])
    rows[1] = regular & (rows[0] > 0)
    ideal = pair.ideal_roll(turn, own.z[clear])
    hertz = involute_contact(pair, ideal.clip(*pair.path), load[clear])
    on_gear = pair.gear.roll(own.line.gear_radius[clear])
    departures = (
        own.peaks[clear] / hertz.pressure,
        own.curvature[clear] / hertz.curvature,
        own.line.roll[clear] - ideal,
        on_gear - pair.mate_roll(pair.pinion, ideal),
    )
    rows[2:] = [np.interp(z, own.z[clear], each) for each in departures]
    # Between sections of unlike curvature, that product could pass any pressure that was solved.
    plain = involute_contact(pair, pair.ideal_roll(turn, z).clip(*pair.path), rows[0]).pressure
    rows[2] = np.minimum(rows[2], reading.regular.pressure / np.maximum(plain, 1e-9))
    return rows


def _filled(
    pair: Pair, z: Array, turns: Array, known: _Moments, places: Array
) -> tuple[Array, Contact, Mask]:
    """The field at `places` among the moments, which need not be whole numbers."""
    before, after = np.floor(places).astype(int), np.ceil(places).astype(int)
    way = (places - before)[:, None]

    def between(values: Array) -> Array:
        return np.asarray(values[before] + way * (values[after] - values[before]))

    first, second = known.regular[before] > 0, known.regular[after] > 0
    both, one = first & second, first != second

    def continued(values: Array) -> Array:
        """From the regular moment on either side."""
        return np.where(both, between(values), np.where(first, values[before], values[after]))

    rolls = pair.ideal_roll(turns[:, None], z)
    roll, load = between(rolls), between(known.line_load)
    plain = involute_contact(pair, roll.clip(*pair.path), load)
    solved = (
        known.pressure * involute_contact(pair, rolls.clip(*pair.path), known.line_load).pressure
    )
    pressure = np.where(both, between(solved), continued(known.pressure) * plain.pressure)
    curvature = continued(known.curvature) * plain.curvature

    # Where only one side is regular, its contact is moved on until it meets the zone.
    regular = both.copy()
    on_pinion = (roll + continued(known.pinion_shift))[one]
    on_gear = (pair.mate_roll(pair.pinion, roll) + continued(known.gear_shift))[one]
    line = _line(pair, on_pinion, on_gear)
    width = line_contact(load[one], curvature[one], pair.contact_modulus)[1]
    regular[one] = clearances(pair, line, np.broadcast_to(z, roll.shape)[one], width).least >= 1
    regular &= load > 0
    contact = plain._replace(
        pressure=np.where(regular, pressure, plain.pressure),
        curvature=np.where(regular, curvature, plain.curvature),
    )
    return roll, contact, regular


def _line(pair: Pair, on_pinion: Array, on_gear: Array) -> ContactLines:
    """The contact line through the points of these roll lengths on the two gears."""
    far = np.full(len(on_pinion), 1e3 * pair.pinion.tip_radius)  # so that no point is "at an edge"
    return ContactLines(on_pinion, 0 * far, pair.gear.radius(on_gear), -far, far)
