"""Tables as spreadsheets and measuring machines save them, split into cells."""

import csv
import math
import re
import unicodedata
from bisect import bisect_left
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import compress, repeat
from pathlib import Path
from typing import NamedTuple

from ...surfaces import InputError
from ._limits import too_long
from ._text import read_text

MOST_TITLES = 1000
_MOST_CELLS = 20_000  # in a row; a spreadsheet has 16,384 columns
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment. Nor is a column headed "#".
_COMMENT = re.compile(r"\s*#(?![;,\t]\S|N/?[ADV]\b|[A-Z/0¡¿]+[!?])")
_KEY = re.compile(
    r'(^|[;,\t|])\s*"?(pair|pinion|gear|load|analysis|agma|iso|root|planet|ccx)\.\w', re.I
)
_WIDE = re.compile(r"[\uff01-\uff5e\u2000-\u200a\u202f\u3000]+")  # East Asian forms, and spaces
_NUMBER = re.compile(
    r"[-+−]?(?:[1-9]\d{0,2}(?P<doubtful>[., '’])\d{3}"
    r"|\d*(?P<decimal>[.,])\d+(?:[eE][-+]?\d+)?"
    r"|[1-9]\d{0,2}(?P<group>[., '’])\d{3}(?:(?P=group)\d{3})*(?!(?P=group))(?P<point>[.,])\d+)"
)


class Line(NamedTuple):
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """A CSV file's lines with their numbers, which are split only when asked for."""

    where: str  # the key and the file, to start a message
    delimiter: str
    lines: list[tuple[int, str]]
    comments: list[tuple[int, str]]

    def at(self, number: int) -> str:
        return f"{self.where}, line {number}"

    def check_count(self, first: int, most: int) -> None:
        """Of the lines from number `first` on, without splitting them."""
        if len(self.lines) - bisect_left(self.lines, (first,)) > most:
            raise too_long(self.where, most)

    def rows(self) -> Iterator[Line]:
        """Without their empty last cells. A quoted cell may run over several lines."""
        texts = (line.strip(" ") + "\n" for _, line in self.lines)
        reader, start = csv.reader(texts, delimiter=self.delimiter, skipinitialspace=True), 0
        try:
            for row in reader:
                if len(row) > _MOST_CELLS:
                    raise csv.Error(f"it has more than {_MOST_CELLS} cells")
                spanned = (line for _, line in self.lines[start : reader.line_num])
                if "\n" in "".join(row) and "".join(spanned).count('"') % 2:
                    raise csv.Error("a quote is never closed")
                yield Line(self.lines[start][0], _tidy(row))
                start = reader.line_num
        except csv.Error as error:
            raise InputError(f"{self.at(self.lines[start][0])}: {error}. Correct it.") from error

    def cells(self, comment: str) -> list[str]:
        """Of a comment, whose quotes need not pair up."""
        text = comment[:100_000].strip(" ")
        return _tidy(next(csv.reader([text], delimiter=self.delimiter, skipinitialspace=True), []))

    def drop_thousands(self, rows: list[Line], places: Container[int], usual: str) -> None:
        """Take the separators out of the numbers at these places in the rows. 1,200 is 1200 beside
        2,400.5, and 1.2 beside 2,5 or if the comma is a `usual` mark. Otherwise it is refused."""
        found, decimal, grouping = [], set[str](), set[str]()
        for line in rows:
            for index, match in enumerate(map(_NUMBER.fullmatch, line.cells)):
                if match and not match["doubtful"]:
                    decimal.add(match["decimal"] or match["point"])
                    grouping.add(match["group"])
                if match and not match["decimal"] and index in places:
                    found.append((line, index, match))
        for line, index, match in found:
            mark = match["group"] or match["doubtful"]
            if match["group"] or mark in grouping - decimal:
                line.cells[index] = match[0].replace(mark, "")
            elif mark in ".," and (mark in grouping or mark not in (decimal or usual)):
                raise InputError(
                    f"{self.at(line.number)}: {match[0]} may be {match[0].replace(mark, '')} or a "
                    "decimal. Save the file without thousands separators, or add a decimal place."
                )


def read_sheet(path: Path, key: str, most: int, keyed: bool = False) -> Sheet:
    """Refused unread if it has far more than `most` rows. A `keyed` one has a header of dotted
    keys."""
    text, blank = read_text(path, key), ' \t;,|"\n'
    # A spreadsheet may end in a million empty rows, and some files have one after every line.
    end = text.find("\n", len(text.rstrip(blank)))
    text = text if end < 0 else text[:end]
    if text.count("\n") > 2 * (most + MOST_TITLES):
        raise too_long(f"{key}: {path}", most)
    every = text.split("\n")
    lines = list(compress(enumerate(every, 1), map(str.strip, every, repeat(blank))))
    comments = [line for line in lines if "#" in line[1] and _COMMENT.match(line[1])]
    if skipped := {number for number, _ in comments}:
        lines = [line for line in lines if line[0] not in skipped]
    # Excel's way to name the delimiter.
    said = re.fullmatch(r'"?sep=(.)"?', lines[0][1], re.I) if lines else None
    del lines[: bool(said)]
    headers = _keyed(lines) if keyed else []
    if keyed and not headers and lines:  # numpy writes its header as a comment
        above = [(number, text.lstrip("# ")) for number, text in comments if number < lines[0][0]]
        headers = _keyed(above)[-1:]
        lines = headers + lines
    return Sheet(f"{key}: {path}", said[1] if said else _delimiter(lines, headers), lines, comments)


def _keyed(lines: list[tuple[int, str]]) -> list[tuple[int, str]]:
    return [line for line in lines[:MOST_TITLES] if _KEY.search(line[1][:10_000])]


def _delimiter(lines: list[tuple[int, str]], headers: list[tuple[int, str]]) -> str:
    """A header of dotted keys shows it best: a row may lack cells or hold decimal commas."""
    last = [line for _, line in lines[-20:]]
    numbers = [line for line in last if re.match(r'[ "]*[-+−.]?\d', line)][-1:]
    # Under a lone key, neither a comma nor a space splits a cell.
    telling, otherwise = (headers[0][1], ";") if headers else ("".join(numbers or last[-1:]), " ")
    return next((each for each in ";\t|," if each in telling.strip()), otherwise)


def _tidy(row: list[str]) -> list[str]:
    cells = [(cell if cell.isascii() else _WIDE.sub(_normal, cell)).strip() for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _normal(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", match[0])


def as_number(cell: str) -> float | None:
    try:
        value = float(cell.replace("_", " ").replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
