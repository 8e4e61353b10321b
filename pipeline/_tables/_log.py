"""A log in time as a load spectrum: its samples are sorted into classes of torque and speed."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime

import numpy as np

from ...surfaces import Array
from ._duty import HOURS, OWN, ROLES, load_columns, loads
from ._numbers import is_numeric
from ._sheet import SheetRow, Source
from ._table import Column, Table

MOST_SAMPLES, LARGEST_LOG = 2_000_000, 200_000_000  # rows, and bytes
_TORQUE_CLASS = 0.005  # of the highest torque
_SPEED_RATIO, _SLOWEST = 1.1, 0.01  # from class to class, down to this share of the highest speed
_PAUSE = 100  # usual steps
_CLOCK = HOURS._replace(
    name="time", needs=(f"{HOURS.needs[0]}|timestamp|date",), may="elapsed|stamp"
)


def read_log(source: Source, on: str, repeat: float = 1.0) -> tuple[list[dict[str, float]], float]:
    """The bins of a log and its count of torque reversals, both for `repeat` runs of it."""
    columns = {name.replace("hours", "time", 1): each for name, each in source.columns.items()}
    source = source._replace(most=MOST_SAMPLES, largest=LARGEST_LOG, columns=columns)
    table = Table(source, [_CLOCK if each is HOURS else each for each in ROLES], OWN[on])
    clock = table.require(_CLOCK)[0]
    stamp = table.header.rows[0].cell(clock.place)
    if not clock.unit and is_numeric(stamp) and stamp[-1].isdigit() and ":" not in stamp:
        heading = table.headings[clock.place]
        raise source.error(
            table.header.number, f"{heading!r} has no unit.", f'"time [s]" = "{heading}"'
        )
    found = loads(table, table.read([*load_columns(table), clock], other=_time_of_day))
    hours, name = _durations(table, found["time"]), "torque" if "torque" in found else "factor"
    signs = np.sign(found[name][found[name] != 0])
    changes = np.count_nonzero(np.diff(signs))
    # An odd change is a whole reversal: the next log, or the return to rest, completes it.
    reversals, bins = math.ceil(changes / 2), _binned(found[name], found.get("speed"), hours)
    total = f"{hours.sum():.6g} h" if hours.sum() >= 1 else f"{3600 * hours.sum():.6g} s"
    again = f", taken {repeat:g} times" * (repeat != 1)
    table.say(
        len(hours), f"; a log of {total} with {reversals} reversals, in {len(bins[0])} bins{again}"
    )
    keys = name, "hours", "speed"
    rows = zip(*(each.tolist() for each in (bins[0], repeat * bins[1], *bins[2:])), strict=True)
    return [dict(zip(keys, row, strict=False)) for row in rows], repeat * reversals


def _time_of_day(column: Column, line: SheetRow) -> float | None:
    """The clock's cell in hours, if it is h:mm:ss or an ISO 8601 date and time."""
    if column.role is not _CLOCK:
        return None
    cell = line.cell(column.place)
    if match := re.fullmatch(r"(\d+):(\d\d):(\d\d(?:[.,]\d+)?)", cell):
        return int(match[1]) + int(match[2]) / 60 + float(match[3].replace(",", ".")) / 3600
    with suppress(ValueError):
        moment = datetime.fromisoformat(cell)
        return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() / 3600
    return None


def _durations(table: Table, clock: Array) -> Array:
    """The hours that each sample lasts: until the clock next moves.

    Samples with one time stamp share that step. The last before the clock goes back or the log ends
    lasts for the median step.
    """
    starts = np.flatnonzero(np.diff(clock, prepend=math.nan) != 0)
    steps, counts = np.diff(clock[starts], append=-math.inf), np.diff(starts, append=len(clock))
    if (steps > 0).mean() < 0.5:
        fault = f"its time does not rise as a log's does. Remove {table.source.key}.log."
        raise table.source.error(table.header.number, fault)
    usual = float(np.median(steps[steps > 0]))
    for index in np.flatnonzero(steps > _PAUSE * usual)[:1]:
        raise table.source.error(
            table.lines[starts[index + 1]],
            f"the clock jumps by {3600 * steps[index]:.6g} s, and not {3600 * usual:.3g} s, "
            "so the load in between is not known. Add rows for it, or restart the clock there.",
        )
    return np.repeat(np.where(steps > 0, steps, usual) / counts, counts)


def _binned(torque: Array, speed: Array | None, hours: Array) -> list[Array]:
    """Sort arrays (sample,) into classes, and return arrays (class,) of torque, hours and any
    speed.

    A class's torque is that of its highest sample. Its speed is the mean that keeps its
    revolutions: Σ |n| Δt / Σ Δt.
    """
    size = np.abs(torque)
    classes = np.sign(torque) * np.ceil(size / (_TORQUE_CLASS * size.max() or 1.0))
    if speed is not None:
        speed = np.abs(speed)
        shares = (speed / (speed.max() or 1.0)).clip(_SLOWEST)
        classes = (
            100 * classes
            + np.floor(np.log(shares) / math.log(_SPEED_RATIO)) * (speed > 0)
            + (speed == 0)
        )
    kept, own = np.unique(-classes, return_inverse=True)
    highest, sign = np.zeros(len(kept)), np.zeros(len(kept))
    np.maximum.at(highest, own, size)
    sign[own], time = np.sign(torque), np.bincount(own, hours)
    return [
        sign * highest,
        time,
        *([] if speed is None else [np.bincount(own, speed * hours) / time]),
    ]
