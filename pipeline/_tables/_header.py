"""Finding a table's header: the line that names most of the columns of numbers below it."""

import re
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from .._files._units import is_unit
from ._numbers import is_numeric
from ._sheet import Sheet, SheetRow, Source


class Header(NamedTuple):
    """A table's delimiter and headings, with the lines around them."""

    delimiter: str
    lines: list[SheetRow]  # its own and any row of units; none if the file has no header
    headings: list[str]  # each with what the row of units gives it
    titles: list[SheetRow]  # the lines above it
    rows: list[SheetRow]  # the first few

    @property
    def number(self) -> int:
        """The line number of the header, or of the first row if there is none."""
        return (self.lines or self.rows)[0].number


def find_header(sheet: Sheet, points: Callable[[str], int], of_words: bool = False) -> Header:
    """The delimiter and header line that name the most columns.

    `points` scores how well a heading names a column, whose cells must be numbers unless the table
    is `of_words`. If no heading scores, the header is any line of text right above the numbers.
    """
    ranked, given = [], list(sheet.source.columns.values())
    for order, delimiter in enumerate(sheet.delimiters):
        for each in _candidates(sheet.head(delimiter), delimiter, of_words):
            first, score = each.rows[0], 0
            for at, heading in enumerate(each.headings[:500]):
                if of_words or any(is_numeric(line.cell(at)) for line in each.rows):
                    score += 2 if any(_is_called(heading, g) for g in given) else points(heading)
            is_next = each.number + len(each.lines) == first.number
            is_next &= len(each.headings) == len(first.cells)
            if score or of_words or (is_next and not any(e.is_comment for e in each.lines)):
                width = min(sum(map(is_numeric, first.cells)), len(each.headings))
                width *= delimiter != sheet.source.decimal
                place = (
                    (-each.number,) if of_words else (-first.number, bool(each.lines), each.number)
                )
                ranked.append(((score, width, -order, *place), each))
    if not ranked:
        raise sheet.source.error(0, "it has no header with rows below it. Check the file.")
    found = max(ranked, key=lambda each: each[0])[1]
    sheet.check_count(len(found.titles) + len(found.lines))
    return found


def _candidates(head: list[SheetRow], delimiter: str, of_words: bool) -> Iterator[Header]:
    """Each line of text with a row below it, and the first row that has nothing but numbers."""
    numeric = [[*map(is_numeric, line.cells[:500])] for line in head]
    is_free = (not line.is_comment or line.cells[0][:1].isdigit() for line in head)  # as a bin #1
    rows = [
        index for index, each in enumerate(is_free) if each and (of_words or any(numeric[index]))
    ]
    for start in [
        index for index in rows if all(numeric[index]) and not (of_words or head[index].is_comment)
    ][:1]:
        yield Header(delimiter, [], [""] * len(head[start].cells), head[:start], head[start:][:5])
    for index, line in enumerate(head[:-1]):
        headings, above, units = line.cells, head[max(index - 1, 0)], head[index + 1]
        is_under = index and not any(numeric[index - 1]) and len(above.cells) >= len(headings)
        if any(numeric[index]) or (is_under and _is_units(line)):
            continue
        if delimiter == " " and re.search("[;\t|]|,(?!\\d)", " ".join(headings)):
            continue  # its words would pass for headings
        if delimiter == " ":  # which splits "x (mm)" and "x in mm" too
            headings = re.findall(
                r"[^\s(\[]+(?: in \S+| ?[(\[].*?[)\]])?", " ".join(headings)[:2000]
            )
        own = (
            [line, units] if _is_units(units) and (units.cells[1:] or not headings[1:]) else [line]
        )
        bare = [cell.strip("()[]-– ") for each in own[1:] for cell in each.cells]
        headings = [h + f" [{u}]" * bool(u) for h, u in zip_longest(headings, bare, fillvalue="")]
        if below := [head[each] for each in rows if each >= index + len(own)][:5]:
            yield Header(delimiter, own, headings, head[:index], below)


def given_names(header: Header, source: Source) -> dict[int, str]:
    """The names that `columns` gives, by the column's place."""
    names: dict[int, str] = {}
    for name, given in (each for each in source.columns.items() if each[1] is not False):
        fits = [i for i, h in enumerate(header.headings) if given == i + 1 or _is_called(h, given)]
        if len(fits) != 1 or fits[0] in names:
            fault = f"{source.key}.columns gives {name} = {given!r}, which must name exactly one"
            remedy = f"Give one of {header.headings[:30]}, or a column's number from 1."
            raise source.error(header.number, f"{fault} unused column. {remedy}")
        names[fits[0]] = name
    return names


def _is_units(line: SheetRow) -> bool:
    pattern = r"(?i)[-–]?|units?|einheit|millions?|mio\.?|[(\[].*[)\]]"
    return all(is_unit(each) or re.fullmatch(pattern, each) for each in line.cells)


def _is_called(heading: str, name: object) -> bool:
    """Whether the heading, with or without its unit, is that name."""
    spellings = [each.casefold().split() for each in (heading, re.split(r"[(\[]", heading)[0])]
    return isinstance(name, str) and name.casefold().split() in spellings
