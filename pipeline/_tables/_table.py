"""Columns of numbers, chosen by what their headings say."""

import math
import re
from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...surfaces import Array
from ._header import find_header, given_names
from ._headings import Role, parts
from ._numbers import number_in
from ._rows import Rows
from ._sheet import Sheet, SheetRow, Source

# By decimal mark: translations after which float() accepts only the unambiguous cells.
_PLAIN = {None: str.maketrans(".,_", "xxx"), ".": str.maketrans(",_", "xx")}
_PLAIN[","] = str.maketrans(",._", ".xx")
_ALL = "units?|values|dimensions|lengths|coordinates|einheit(?:en)?|werte|maße"
_FOR_ALL = rf"(?i)(?:alle? )?(?:{_ALL})\W+(?:are )?(?:in )?\W*(\w+)\W*"


class Column(NamedTuple):
    """A column that was matched to a role. `size` converts its unit to the role's own."""

    role: Role
    place: int
    unit: str  # empty where none is stated
    size: float = 1.0


class Table:
    """A file whose headings are matched to `roles`, and whose columns can then be read.

    `own` is a pattern of further words that a heading may hold, and `usual` is as for `Numbers`.
    """

    def __init__(self, source: Source, roles: Sequence[Role], own: str, usual: str = "") -> None:
        def points(heading: str) -> int:
            return max(2 if r.is_named(heading, own) else r.is_mentioned(heading) for r in roles)

        sheet, self.source, self.roles = Sheet(source), source, roles
        self.header = header = find_header(sheet, points)
        self.rows, self.used, self.lines = Rows(sheet, header, usual), list[Column](), array("q")
        marks = [each.endswith("%") * " [%]" for each in header.rows[0].cells] + [""] * 500
        self.headings = [
            h + m * ("%" not in h) for h, m in zip(header.headings, marks, strict=False)
        ]
        names = given_names(header, source)
        self.given = [self._given(at, name) for at, name in names.items()]
        free = [(r, at) for at in range(len(self.headings)) for r in roles if at not in names]
        free = [(r, at) for r, at in free if source.columns.get(r.name) is not False]
        self.named = [self._column(r, at) for r, at in free if r.is_named(self.headings[at], own)]

    def _column(self, role: Role, at: int, unit: str = "") -> Column:
        stated = (re.fullmatch(_FOR_ALL, " ".join(line.cells)) for line in self.header.titles)
        of_all = (match[1] for match in stated if match and role.size_of(match[1]))
        unit = unit or parts(self.headings[at], role)[1] or next(of_all, "")
        return Column(role, at, unit, role.size_of(unit) or 1.0)

    def _given(self, at: int, name: str) -> Column:
        """A column that the user has named. Its heading's words are ignored, but not its unit."""
        own, _, unit = (each.strip() for each in name.rstrip("])").replace("(", "[").partition("["))
        role = next((r for r in self.roles if r.name == own.lower()), None)
        heading = self.headings[at]
        if role is None or (unit and not role.size_of(unit)):
            fault = f"{name!r} is none of {', '.join(r.name for r in self.roles)}, with any [unit]."
            raise self.source.error(0, f"{fault} Correct {self.source.key}.columns.")
        if not unit and role.is_scaled(heading):
            fault = f"{heading!r} has a unit or a factor that is not known for the {name}."
            raise self.source.error(self.header.number, fault, f'"{name} [its unit]" = "{heading}"')
        return self._column(role, at, unit)

    def in_order(self, *order: Role) -> None:
        """Take the columns as these roles, if there are as many and no heading is over one
        letter."""
        words = (
            parts(heading, role)[0] for heading, role in zip(self.headings, order, strict=False)
        )
        is_bare = not (self.named or self.given) and all(len("".join(each)) < 2 for each in words)
        # A line like "torque,1000,2000" heads a matrix, whose columns are no such ones.
        above = [
            e.cells for e in self.header.titles[-1:] if not (e.is_comment or self.header.lines)
        ]
        is_bare &= self.header.delimiter == " " or all(len(e) < max(len(order), 2) for e in above)
        if is_bare and len(order) == len(self.headings):
            self.named = [self._column(role, at) for at, role in enumerate(order)]

    def has(self, *roles: Role) -> list[Column]:
        """The columns of the first of these roles that has any. Those given by name go first."""
        each = ([c for c in cs if c.role is r] for cs in (self.given, self.named) for r in roles)
        return next(filter(None, each), [])

    def require(self, *roles: Role) -> list[Column]:
        """The columns that `has` finds. Raises InputError if there are none."""
        if found := self.has(*roles):
            return found
        name, unknown = roles[0].name, self.unknown().values()
        for each in (h for h in unknown if any(role.is_mentioned(h) for role in roles)):
            fault = f"not every word of {each!r} is understood, so it may not be the {name}."
            raise self.source.error(self.header.number, fault, f'{name} = "{each}"')
        fault = f"no heading names the {' or '.join(dict.fromkeys(r.name for r in roles))}."
        raise self.source.error(self.header.number, fault, f'{name} = "its heading"')

    def unknown(self) -> dict[int, str]:
        """The headings that name nothing, by their place."""
        known = {each.place for each in self.given + self.named}
        return {at: each for at, each in enumerate(self.headings) if at not in known}

    def read(
        self,
        columns: list[Column],
        lines: Iterable[SheetRow] | None = None,
        other: Callable[[Column, SheetRow], float | None] = lambda *_: None,
    ) -> dict[str, Array]:
        """An array (row,) for each role's name, in that role's own unit.

        `lines` default to all rows. `other` may give the value of a cell that is no number.
        """
        self.used, numbers, values, later = columns, self.rows.numbers, array("d"), {}
        for line in self.rows.below([each.place for each in columns]) if lines is None else lines:
            self.lines.append(line.number)
            for column in columns:
                try:
                    value = float(line.cells[column.place].translate(_PLAIN[numbers.decimal]))
                except (ValueError, IndexError):
                    value = math.nan
                if math.isfinite(value):
                    value *= column.size
                elif match := number_in(line.cell(column.place)):
                    numbers.note(match, line.number)
                    if match["open"] and not numbers.decimal:
                        later[len(values)] = match, column, line.number
                    else:
                        value = self._value(match, column, line.number)
                elif (found := other(column, line)) is not None:
                    value = found
                else:
                    raise self.no_number(column, line.cell(column.place), line.number)
                values.append(value)
        for index, cell in later.items():
            values[index] = self._value(*cell)
        table, by_role = np.frombuffer(values).reshape(-1, len(columns)), dict[str, Array]()
        if not self.source.columns:
            self.rows.check_factors()
        for (role, _, unit, _), own in zip(columns, table.T, strict=True):
            if not unit:
                self.rows.check_units(
                    role.name, role.kind, [c.size for c in columns if c.role.kind is role.kind]
                )
            if not np.allclose(own, by_role.setdefault(role.name, own), 0.02, 0, True):
                fault = f"more than one column gives the {role.name}, and they differ."
                raise self.source.error(self.header.number, fault, f'{role.name} = "its heading"')
        return by_role

    def _value(self, match: re.Match[str], column: Column, line: int) -> float:
        """A cell's number in the role's own unit. A unit in the cell overrides the column's."""
        size = column.role.size_of(match["unit"]) if match["unit"] else column.size
        value = float(self.rows.numbers.text(match, line)) * (size or math.nan)
        if not math.isfinite(value):
            raise self.no_number(column, match[0], line)
        return value

    def no_number(self, column: Column, cell: str, line: int) -> Exception:
        fault = f"{column.role.name} = {cell[:40]!r} is not a number in a known unit."
        return self.source.error(line, f"{fault} Correct it, or delete the line.")

    def say(self, count: int, more: str = "") -> None:
        """Log how many rows were read, from which columns and in which units."""
        told = {}
        for role, at, unit, size in self.used:
            unit = role.kind.symbol if role.kind and size == 1 else unit
            name = role.name.replace("hours", "time")
            told[at] = f"{name}{f' in {unit}' * bool(unit)} from column {at + 1}"
        self.rows.say(count, told, more)
