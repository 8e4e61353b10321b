"""Telling a table's rows from its comments and notes, and logging how it was read."""

import logging
import re
from collections.abc import Container, Iterator, Sequence

from ...surfaces import Unit
from .._files._units import unit_size
from ._header import Header
from ._headings import foreign_unit
from ._numbers import Numbers, is_numeric
from ._sheet import MOST_TITLES, Sheet, SheetRow

SUM = re.compile(
    r"(?i)(grand |sub-? ?|gesamt|zwischen)?(totals?|sums?|summe|somme|gesamt|Σ|合[计計])\b"
)
MEAN = re.compile(r"(?i)(average|avg|mean|median|mittel(wert)?|durchschnitt|moyenne)\W*")
_FACTOR = r"(?i)(?<!\d )\b[x×] ?10(00|\^)|in (millions|thousands)|(^|, )[ck]umul\w+(,|$)"
log = logging.getLogger("gearfea")


class Rows:
    """The rows below a header, with a record of the lines that were skipped."""

    def __init__(self, sheet: Sheet, header: Header, usual: str = "") -> None:
        self.sheet, self.source, self.header = sheet, sheet.source, header
        # A file that parts its cells by commas has a decimal point, unless a number says otherwise.
        self.numbers = Numbers(self.source, usual or "." * (header.delimiter == ","))
        self.skipped = {"title": [each.number for each in header.titles]}  # line numbers, by cause
        self._notes = list(header.titles)

    def below(self, places: Sequence[int], of_words: bool = False) -> Iterator[SheetRow]:
        """The rows that hold the columns at `places`. A row `of_words` need have no number."""
        header, width, error = self.header, len(self.header.headings), self.source.error
        for line in (each for each in header.titles if not (each.is_comment or of_words)):
            if len(line.cells) <= width and all(is_numeric(line.cell(at)) for at in places):
                raise error(line.number, "this row stands above the header. Move it, or delete it.")
        again = [each.cells for each in header.lines]
        for line in self.sheet.lines(header.delimiter, header.number + len(header.lines)):
            if line.is_comment:
                yield from self._behind_hash(line, places, of_words)
            elif line.cells in again or (line.cells[-1].endswith("---") and _is_rule(line)):
                self.skip(line, "header")
            elif len(line.cells) > width:
                fault = f"it has {len(line.cells)} cells under {width} columns. Quote any cell that"
                raise error(line.number, f"{fault} holds a comma, or give every column a heading.")
            elif of_words or (line.cell(places[0]) and line.cell(places[-1])):
                yield line
            elif any(re.match(r"(?i)[-+−.,']*(\d|#|nan$|n/a$)", cell) for cell in line.cells):
                yield line  # for its missing number to be named
            else:
                self.skip(line, "note")

    def _behind_hash(
        self, line: SheetRow, places: Sequence[int], of_words: bool
    ) -> Iterator[SheetRow]:
        """Yield a line that starts with # if it is a row named like #1, and skip it if it is a
        comment."""
        cells = [line.cell(at) for at in places]
        is_shaped = 0 not in places and all(
            is_numeric(c) or (of_words and " " not in c) for c in cells
        )
        fault = "it may be a comment or a row. Put its name in quotes, or delete it."
        if is_shaped and line.cells[0][:1].isdigit():
            yield SheetRow(line.number, [f"#{line.cells[0]}", *line.cells[1:]])
            return
        if is_shaped and not of_words:
            raise self.source.error(line.number, fault)
        if is_shaped and any(cells):
            log.warning(self.source.error(line.number, f"{fault} It is taken as a comment."))
        self.skip(line, "comment")

    def skip(self, line: SheetRow, why: str) -> None:
        """Record that a line is no row, and keep its text to search for units and factors."""
        self.skipped.setdefault(why, []).append(line.number)
        self._notes += [line] * (len(self._notes) < 2 * MOST_TITLES)

    def check_units(
        self, name: str, kind: Unit | None, stated: Container[float | None] = ()
    ) -> None:
        """Refuse a column without a unit if a title, a note or another column holds one of its
        kind.

        A unit whose size is among those `stated` in other headings is taken to belong to them.
        """
        rows, places = self.header.rows, range(len(self.header.headings))
        apart = [
            at
            for at in places
            if 2 * sum(bool(unit_size(e.cell(at), kind)) for e in rows) >= len(rows)
        ]
        for line in self._notes + [SheetRow(e.number, [e.cell(at)]) for e in rows for at in apart]:
            unit = foreign_unit(", ".join(line.cells), kind)
            if unit and unit_size(unit, kind) not in stated:
                fault = f"{unit!r} stands outside the headings, and the {name} column has no unit."
                raise self.source.error(line.number, fault, f'"{name} [its unit]" = "its heading"')

    def check_factors(self) -> None:
        """Refuse a title or note, such as "in thousands", that may change what a column's numbers
        mean."""
        for line in self._notes:
            if found := re.search(_FACTOR, ", ".join(line.cells)[:1000]):
                fault = f"{found[0].strip(', ')!r} may be meant for a column. Put it in that"
                remedy = f"heading, or name the columns in {self.source.key}.columns."
                raise self.source.error(line.number, f"{fault} {remedy}")

    def say(self, count: int, columns: dict[int, str], more: str = "") -> None:
        """Log one line on how the file was read. `columns` describes each column used, by its
        place."""
        skipped = [
            f"line {', '.join(map(str, each[:5]))}{f' of {len(each)}' * (len(each) > 5)} ({why})"
            for why, each in self.skipped.items()
            if each
        ]
        others = (h for at, h in enumerate(self.header.headings[:30]) if h and at not in columns)
        skipped += (f"column {each[:40]!r}" for each in others)
        mark = ", with decimal commas" * (self.numbers.decimal == ",")
        read = f"read {count} row{'s' * (count != 1)} of {self.source.path.name}{mark}"
        told = f"{', '.join(columns.values())}{more}. Skipped: {', '.join(skipped) or 'nothing'}"
        log.info(f"{self.source.key}: {read}: {told}.")


def _is_rule(line: SheetRow) -> bool:
    return not "".join(line.cells).strip("-:")
