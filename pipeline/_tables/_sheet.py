"""A table's file, split into lines of cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from ...surfaces import InputError
from .._files._text import LARGEST, WORKBOOK, opened, read_bytes, too_long

MOST_TITLES = 1000
# A spreadsheet's error, such as #DIV/0!, is no comment. Nor is a column headed #.
_COMMENT = re.compile(r"\s*#(?![;,\t]\S|N/?[ADV]\b|[A-Z/0¡¿]+[!?])")
_AS_MARKS = bytes(b"x\n"[each in b"\r\n"] for each in range(256))
_MARK, _END = "\1", "\2"  # put before a comment, and after the last line


class Source(NamedTuple):
    """A file that a key names, and what the user says of it."""

    path: Path
    key: str
    most: int  # rows
    columns: Mapping[str, str | int | bool] = {}
    decimal: str | None = None
    sheet: str | None = None
    largest: int = LARGEST  # bytes

    def error(self, line: int, fault: str, columns: str = "") -> InputError:
        """An error at a line of the file, or at none for 0. `columns` is the text to suggest for
        the key of that name."""
        remedy = f" Name the column with {self.key}.columns = {{ {columns} }}." * bool(columns)
        return InputError(
            f"{self.key}: {self.path}{f', line {line}' * bool(line)}: {fault}{remedy}"
        )


class SheetRow(NamedTuple):
    number: int
    cells: list[str]  # without trailing empty cells, and without a comment's #
    is_comment: bool = False

    def cell(self, place: int) -> str:
        return self.cells[place] if place < len(self.cells) else ""


class Sheet:
    """The text of a CSV file or a workbook's sheet, which can be split at any delimiter."""

    def __init__(self, source: Source) -> None:
        self.source, content = source, read_bytes(source.path, source.key, source.largest)
        if content.startswith(WORKBOOK):
            from ._workbook import as_text

            content = as_text(content, source)
        self._filled = 0  # lines, counted on the bytes since reading a million rows takes seconds
        if max(map(content.count, b"\n\r")) >= source.most:
            marks = content.translate(_AS_MARKS, b' \t;,|"\0')
            self._filled = marks.count(b"x\n") + marks.endswith(b"x")
        self.check_count(MOST_TITLES)
        self._text = opened(content)
        self._head = self._text.read(100_000).split("\n")[:MOST_TITLES]
        said = re.fullmatch(r'"?sep=(.)"?\s*', self._head[0], re.I)  # as Excel names it
        self.delimiters = said[1] if said else ";\t|, "

    def check_count(self, titles: int) -> None:
        """Refuse a file that has too many rows, not counting that many lines of `titles`."""
        if self._filled - titles > self.source.most:
            raise too_long(f"{self.source.key}: {self.source.path}", self.source.most)

    def head(self, delimiter: str) -> list[SheetRow]:
        """The first lines, for finding the header. Here no quote runs over a line's end."""
        each = (self._split([text], delimiter, n) for n, text in enumerate(self._head, 1))
        return list(chain.from_iterable(each))

    def lines(self, delimiter: str, first: int) -> Iterator[SheetRow]:
        """The lines that are not empty, from line number `first` on."""
        self._text.seek(0)
        texts = chain(islice(self._text, first - 1, None), [_END])
        for line in self._split(texts, delimiter, first):
            if _END not in line.cells[-1]:
                yield line
            elif line.cells != [_END]:
                raise self.source.error(line.number, "a quote is never closed. Correct it.")

    def _split(self, texts: Iterable[str], delimiter: str, first: int) -> Iterator[SheetRow]:
        def marked(text: str) -> str:
            if "#" in text and _COMMENT.match(text):
                text = text.replace('"', "") if text.count('"') % 2 else text
                text = text.lstrip()[1:].lstrip(" ")
                return f'"{_MARK}{text[1:]}' if text.startswith('"') else _MARK + text
            return "" if text.startswith(("```", "sep=", "\x1a")) else text

        reader = csv.reader(map(marked, texts), delimiter=delimiter, skipinitialspace=True)
        number = first
        try:
            for row in reader:
                cells = [cell.lstrip(_MARK).strip() for cell in row]
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield SheetRow(number, cells, row[0].startswith(_MARK))
                number = first + reader.line_num
        except csv.Error as error:
            raise self.source.error(number, f"{error}. Correct it.") from error
