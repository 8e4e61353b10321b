"""Tables as spreadsheets and measuring machines save them, split into cells."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..surfaces import InputError
from ._limits import too_long
from ._text import read_text

MOST_TITLES = 1000
_MOST_CELLS = 20_000  # in a row; a spreadsheet has 16,384 columns
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment. Nor is a column headed "#".
_COMMENT = re.compile(r"\s*#(?![;,\t]\S|N/?[ADV]\b|[A-Z/0¡¿]+[!?])")
_KEY = re.compile(
    r'(^|[;,\t|])\s*"?(pair|pinion|gear|load|analysis|agma|iso|root|planet|ccx)\.\w', re.I
)
# Normalising these would turn 10³ into 103, and 1½ into 11/2.
_PLAIN = re.compile(r"[^²³¹⁰-⁻¼-¾⅐-⅞º˚″´]+")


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

    def refuse_thousands(self, rows: Iterable[Line], usual: str) -> None:
        """1,200 is 1.2 only if the file's other numbers, or else its `usual` marks, say so."""
        doubtful, decimal = dict[str, tuple[int, str]](), set()
        kinds = re.compile(r"[-+−]?(?:[1-9]\d{0,2}([.,])\d{3}|\d*([.,])\d+(?:[eE][-+]?\d+)?)")
        for number, cells in rows:
            for cell in cells:
                if (match := kinds.fullmatch(cell)) and match[1]:
                    doubtful.setdefault(match[1], (number, cell))
                elif match:
                    decimal.add(match[2])
        for mark, (number, cell) in doubtful.items():
            if mark not in (decimal or usual):
                raise InputError(
                    f"{self.at(number)}: {cell} may be {cell.replace(mark, '')} or a decimal. "
                    "Save the file without thousands separators, or add a decimal place."
                )


def read_sheet(path: Path, key: str, most: int, keyed: bool = False) -> Sheet:
    """Refused unread if it has far more than `most` rows. A `keyed` one has a header of dotted
    keys."""
    lines, comments = list[tuple[int, str]](), list[tuple[int, str]]()
    for number, line in enumerate(io.StringIO(read_text(path, key)), 1):
        if line.strip(' \t;,|"\n'):
            kept = comments if "#" in line and _COMMENT.match(line) else lines
            kept.append((number, line.rstrip("\n")))
            if len(kept) > most + MOST_TITLES:
                raise too_long(f"{key}: {path}", most)
    # Excel's way to name the delimiter.
    said = re.fullmatch(r'"?sep=(.)"?', lines[0][1], re.I) if lines else None
    lines = lines[bool(said) :]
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
    cells = [(cell if cell.isascii() else _PLAIN.sub(_normal, cell)).strip() for cell in row]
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
