"""A load spectrum from a table with a bin in each row."""

import math

import numpy as np

from ...surfaces import Array
from ._duty import CYCLES, HOURS, OWN, ROLES, SHARE, SPEED, TORQUE, load_columns, loads
from ._headings import parts
from ._rows import MEAN, SUM, log
from ._sheet import SheetRow, Source
from ._table import Table


def read_bins(source: Source, on: str, speed: float, may_be_log: bool) -> list[dict[str, float]]:
    """A file's bins in the case's units, for the member `on`. `speed` is load.speed, or NaN."""
    table = Table(source, ROLES, OWN[on])
    if not table.header.lines:
        table.in_order(TORQUE, SPEED, HOURS)
    if table.named and not table.header.lines:
        log.warning(
            source.error(0, "it has no header. Its columns are taken as torque, speed and hours.")
        )
    load, time = load_columns(table), table.require(HOURS, CYCLES, SHARE)
    lines, name = list(table.rows.below([c.place for c in load + time])), time[0].role.name
    # Only a row of sums may lack a number, and that shows later.
    counts = table.has(CYCLES) if name == "hours" and time[0] not in table.given else []
    found = table.read(load + time + counts, lines, lambda *_: math.nan)
    is_bin = _without_sums(table, lines, found, name)
    for column in load + time:
        for row in np.flatnonzero(np.isnan(found[column.role.name]) & is_bin)[:1]:
            raise table.no_number(column, lines[row].cell(column.place), lines[row].number)
    for row in np.flatnonzero(found[name] < 0)[:1]:
        raise source.error(
            lines[row].number, f"{name} = {found[name][row]:g} is negative. Correct it."
        )
    found = loads(table, {key: np.where(is_bin, each, math.nan) for key, each in found.items()})
    if counts:
        turns = 60 * found["hours"] * np.abs(found.get("speed", speed))
        for row in np.flatnonzero(found.pop("cycles") > 1.05 * turns + 1)[:1]:
            fault = "it has more cycles than its time and speed give."
            raise source.error(
                lines[row].number, fault, 'cycles = "its heading" }, or { hours = ...'
            )
    found = {key: each[is_bin] for key, each in found.items()}
    # No log has edges, counts or shares.
    is_binned = (
        table.has(CYCLES, SHARE) or load[0].role.name.endswith("max") or time[0] in table.given
    )
    if may_be_log and not is_binned:
        _refuse_clock(table, table.headings[time[0].place], found[name])
    total = f"{found[name].sum():.8g}"
    shares = f"; the shares of load.life add up to {total}"
    table.say(int(is_bin.sum()), shares if name == "share" else f"; in all {total} {name}")
    return [
        dict(zip(found, row, strict=True)) for row in np.column_stack([*found.values()]).tolist()
    ]


def _without_sums(table: Table, lines: list[SheetRow], found: dict[str, Array], time: str) -> Array:
    """A mask (row,) of the rows that are bins, and not sums or means.

    A row of sums shows by its name or its lack of a load. It must add up the times above it: all of
    them, or those since the last such row.
    """
    values, at = np.column_stack([*found.values()]), [*found].index(time)  # (row, column)
    is_bin, totals, since = np.ones(len(lines), bool), *np.zeros((2, len(found)))
    for index, (line, row) in enumerate(zip(lines, values, strict=True)):
        is_named, is_blank = any(map(SUM.match, line.cells)), math.isnan(row[0])
        if is_named or is_blank or index >= len(lines) - 2:
            fits = np.isclose(row, totals, 2e-3) | np.isclose(row, since, 2e-3)
            is_sum = any(SUM.fullmatch(cell.rstrip(" :.")) for cell in line.cells)
            adds_up = fits[at] or (is_sum and is_blank and math.isnan(row[at]))
            count = is_bin[:index].sum()
            is_mean = any(map(MEAN.fullmatch, line.cells)) and np.allclose(
                row * count, totals, 2e-3
            )
            if (adds_up and (is_sum or is_blank or (is_named and fits[0]))) or (
                is_mean and count > 1
            ):
                is_bin[index], since = False, np.zeros(len(found))
                table.rows.skip(line, "means" if is_mean else "sums")
                continue
            if is_sum or (adds_up and (is_named or (fits[0] and count * fits.sum() > 5))):
                fault = f"it may be a bin, or the sum of those above, which last {totals[at]:.6g}."
                raise table.source.error(line.number, f"{fault} Delete a sum, or rename a bin.")
        totals, since = totals + row, since + row
    return is_bin


def _refuse_clock(table: Table, heading: str, hours: Array) -> None:
    """Refuse times that look like a log's clock, which must not be added up as durations."""
    steps, (words, unit) = np.diff(hours), parts(heading, HOURS)
    if (steps > 0).sum() > 1:
        is_even = len(steps) > 2 and np.isclose(steps, np.median(steps), 0.05, 0).mean() > 0.6
        rises = (steps >= 0).mean() >= (0.7 if is_even else 0.85 if len(steps) > 12 else 1)
        is_vague = {"time", "zeit", "temps", "t"} & set(words) or (
            not words and unit in ("s", "ms")
        )
        is_regular = (
            is_even
            or not hours[0]
            or len(steps) > 4
            or np.ptp(steps) < 1e-6 * (unit in ("s", "ms"))
        )
        if rises and ((is_vague and is_regular) or (is_even and not hours[0])):
            fault = (
                f"{heading!r} rises from row to row, as a log's clock does. Give {table.source.key}"
            )
            remedy = ".log = true if the rows are samples in time, or false if they are bins."
            raise table.source.error(table.header.number, fault + remedy)
