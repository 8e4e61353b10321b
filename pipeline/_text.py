"""The one place that reads users' text files."""

import codecs
import csv
import math
import re
from pathlib import Path

from ..surfaces import InputError

_LARGEST = 20_000_000  # bytes; a dense deviation grid is a hundredth of this
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment.
_COMMENT = re.compile(r"\s*#(?!N/?[ADV]\b|[A-Z/0¡¿]+[!?])")
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_text(path: Path, what: str) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST + 1)
    except OSError as error:
        raise InputError(
            f"{what}: cannot read {path}: {error.strerror}. Check the path."
        ) from error
    if len(content) > _LARGEST:
        raise InputError(f"{what}: {path} is larger than {_LARGEST // 10**6} MB. Check the path.")
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError(
                f"{what}: {path} is not valid {encoding}. Save it as UTF-8."
            ) from error
        # Keys and numbers are ASCII, so a wrong code page can only garble a title or a comment.
        text = content.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_rows(path: Path, key: str, keyed: bool = False) -> list[tuple[int, list[str]]]:
    """The cells of each line of a CSV file that has any, with the line's number. `keyed`
    files have a header of dotted keys."""
    lines = [
        (number, line)
        for number, line in enumerate(read_text(path, key).split("\n"), 1)
        if line.strip(' \t;,"') and not _COMMENT.match(line)
    ]
    delimiter = _delimiter([line for _, line in lines], keyed)
    rows = []
    for number, line in lines:
        reader = csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True)
        try:
            cells = [cell.strip() for cell in next(reader)]
        except csv.Error as error:
            raise InputError(f"{key}: {path}, line {number}: {error}. Save it as CSV.") from error
        while cells and not cells[-1]:
            cells.pop()
        rows.append((number, cells))
    usual = ("," if delimiter == ";" else ".") if keyed else ".,"
    _refuse_thousands(rows, usual, f"{key}: {path}")
    return rows


def _delimiter(lines: list[str], keyed: bool) -> str:
    """A header of dotted keys shows it best: a row may lack cells or hold decimal commas."""
    headers = [line for line in lines if keyed and re.match(r'\s*"?[A-Za-z_]+\.[a-zA-Z]', line)]
    # Under a lone key, neither a comma nor a space splits a cell.
    telling, otherwise = (headers[0], ";") if headers else ("".join(lines[-1:]), " ")
    return next((each for each in ";\t," if each in telling.strip()), otherwise)


def _refuse_thousands(rows: list[tuple[int, list[str]]], usual: str, where: str) -> None:
    """1,200 is 1.2 only if the file's other numbers, or else its `usual` marks, say so."""
    doubtful, decimal = [], set()
    for number, cells in rows:
        for cell in cells:
            if match := re.fullmatch(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}", cell):
                doubtful.append((number, cell, match[1]))
            elif match := re.fullmatch(r"[-+−]?\d*([.,])\d+([eE][-+]?\d+)?", cell):
                decimal.add(match[1])
    for number, cell, mark in doubtful:
        if mark not in (decimal or usual):
            raise InputError(
                f"{where}, line {number}: {cell} may be {cell.replace(mark, '')} or a decimal. "
                "Save the file without thousands separators, or add a decimal place."
            )


def read_numbers(path: Path, key: str, columns: tuple[str, ...]) -> list[list[float]]:
    """The rows of a CSV file. Titles may precede them; a header that names the columns orders
    them."""
    rows: list[list[float]] = []
    order = list(range(len(columns)))
    for number, cells in read_rows(path, key):
        values = [as_number(cell) for cell in cells]
        if not rows and all(value is None for value in values[:2]):
            names = [re.split(r"[^a-z]", cell.lower())[0] for cell in cells]
            if sorted(names) == sorted(columns):
                order = [names.index(name) for name in columns]
            continue
        if len(values) != len(columns) or None in values:
            raise InputError(
                f"{key}: {path}, line {number}: {', '.join(cells)[:60]!r} is not "
                f"{len(columns)} numbers "
                f"({', '.join(columns)}). Correct it, or start the line with #."
            )
        rows.append([float(values[index] or 0.0) for index in order])
    if not rows:
        raise InputError(f"{key}: {path} holds no numbers. Give rows of {', '.join(columns)}.")
    return rows


def as_number(cell: str) -> float | None:
    try:
        value = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
