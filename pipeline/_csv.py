"""Tables as spreadsheets and measuring machines save them."""

import csv
import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from ..surfaces import InputError
from ._text import read_text
from ._units import LENGTH, unit_size

_MOST_TITLES = 1000
# A spreadsheet's error, such as #DIV/0! or #N/A, is no comment. Nor is a column headed "#".
_COMMENT = re.compile(r"\s*#(?![;,\t]\S|N/?[ADV]\b|[A-Z/0¡¿]+[!?])")
_KEY = re.compile(
    r'(^|[;,\t|])\s*"?(pair|pinion|gear|load|analysis|agma|iso|root|planet|ccx)\.\w', re.I
)


def read_rows(
    path: Path, key: str, columns: tuple[str, ...] = ()
) -> tuple[list[tuple[int, list[str]]], list[tuple[int, list[str]]]]:
    """The cells of each line of a CSV file that has any, with the line's number, and the same of
    its comments. Without `columns`, its header is one of dotted keys."""
    text, keyed = read_text(path, key), not columns
    if columns:  # numpy writes its header as a comment
        titles, *rest = re.split(r"(?m)^(?=[ \t]*[-+.\d])", text, maxsplit=1)
        text = re.sub(rf"(?im)^# *(?=({'|'.join(columns)})\b)", "", titles) + "".join(rest)
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t;,|"') and not _COMMENT.match(line)
    ]
    # Excel's way to name the delimiter.
    said = re.fullmatch(r'"?sep=(.)"?', lines[0][1], re.I) if lines else None
    delimiter = said[1] if said else _delimiter([line for _, line in lines], keyed)
    rows = list(_split(lines[bool(said) :], delimiter, f"{key}: {path}"))
    usual = ("," if delimiter == ";" else ".") if keyed else ".,"
    _refuse_thousands(rows, usual, f"{key}: {path}")
    comments = [
        (number, [cell.strip() for cell in next(csv.reader([line[:10_000]], delimiter=delimiter))])
        for number, line in enumerate(text.split("\n"), 1)
        if keyed and _COMMENT.match(line)
    ]
    return rows, comments


def _split(
    lines: list[tuple[int, str]], delimiter: str, where: str
) -> Iterator[tuple[int, list[str]]]:
    """A quoted cell may run over several lines."""
    texts = [line.strip(" ") + "\n" for _, line in lines]
    reader, start = csv.reader(texts, delimiter=delimiter, skipinitialspace=True), 0
    try:
        for row in reader:
            if (
                any("\n" in cell for cell in row)
                and "".join(texts[start : reader.line_num]).count('"') % 2
            ):
                raise csv.Error("a quote is never closed")
            cells = [unicodedata.normalize("NFKC", cell).strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            yield lines[start][0], cells
            start = reader.line_num
    except csv.Error as error:
        raise InputError(f"{where}, line {lines[start][0]}: {error}. Correct it.") from error


def _delimiter(lines: list[str], keyed: bool) -> str:
    """A header of dotted keys shows it best: a row may lack cells or hold decimal commas."""
    headers = [line for line in lines if keyed and _KEY.search(line[:10_000])]
    numbers = [line for line in lines[-20:] if re.match(r'[ "]*[-+−.]?\d', line)][-1:]
    # Under a lone key, neither a comma nor a space splits a cell.
    telling, otherwise = (headers[0], ";") if headers else ("".join(numbers or lines[-1:]), " ")
    return next((each for each in ";\t|," if each in telling.strip()), otherwise)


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


def name_and_unit(heading: str) -> tuple[str, str]:
    """Of "x (mm)", "x [mm]", "x / mm" or "x in mm"."""
    match = re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]]|/(.*)| in (.*))", heading[:200])
    return (match[1], match[match.lastindex or 0].strip()) if match else (heading, "")


def read_numbers(path: Path, key: str, columns: tuple[str, ...]) -> list[list[float]]:
    """Rows of lengths, in mm. Titles may precede them. A header that names the columns picks them
    from any others, and it or the line below may give their units."""
    lines, rows = read_rows(path, key, columns)[0], list[list[float]]()
    order, sizes, width = list(range(len(columns))), [1.0] * len(columns), len(columns)
    named = False
    for place, (number, cells) in enumerate(lines[:_MOST_TITLES]):
        if all(as_number(cell) is not None for cell in cells) and len(cells) >= len(columns):
            break
        where = f"{key}: {path}, line {number}"
        found = _named_columns(cells, columns, where)
        data = (row for _, row in lines[place + 1 :] if any(map(as_number, row)))
        if found and max(found[0]) < len(next(data, cells)):  # else it is a sentence
            order, sizes = found[0], [_size(unit, where) for unit in found[1]]
            lines, width, named = lines[place + 1 :], len(cells), True
            break
    for number, cells in lines:
        where = f"{key}: {path}, line {number}"
        picked = [cells[index] if index < len(cells) else "" for index in order]
        values = [as_number(cell) for cell in picked]
        if not rows and _is_title(picked):
            units = [name_and_unit(cell)[1] or cell.strip("()[] ") for cell in picked]
            if all(unit_size(unit, LENGTH) for unit in units):
                sizes = [_size(unit, where) for unit in units]
        elif None in values or len(cells) > width:
            raise InputError(
                f"{where}: {', '.join(cells)[:60]!r} is not {len(columns)} numbers "
                f"({', '.join(columns)}). Correct it, start the line with #"
                + ("." if named else ", or name these columns in a header.")
            )
        else:
            rows.append([(value or 0.0) * size for value, size in zip(values, sizes, strict=True)])
    if not rows:
        raise InputError(f"{key}: {path} holds no numbers. Give rows of {', '.join(columns)}.")
    return rows


def _is_title(cells: list[str]) -> bool:
    """A first row that cannot be read must not be dropped as one."""
    numbers = any(as_number(cell) is not None for cell in cells[:2])
    return not numbers and not all(re.match(r"#|[-+−']?\.?\d", cell) for cell in cells)


def _named_columns(
    cells: list[str], columns: tuple[str, ...], where: str
) -> tuple[list[int], list[str]] | None:
    """Each column's place and unit, if the cells are a header."""
    headings: list[tuple[str, str]] = []
    for name, unit in map(name_and_unit, cells):
        if headings and re.fullmatch(r"[(\[].*[)\]]", name):  # spaces split "x (mm)"
            headings[-1] = headings[-1][0], name[1:-1]
            continue
        first, *rest = re.split(r"[^a-zµμ]+", name.lower().strip(), maxsplit=1)
        ending = "".join(rest)
        headings.append((first, unit or (ending if unit_size(ending, LENGTH) else "")))
    names = [name for name, _ in headings]
    if not set(columns) <= set(names):
        return None
    for name in columns:
        if names.count(name) > 1:
            raise InputError(f"{where}: more than one column is named {name}. Rename the others.")
    order = [names.index(name) for name in columns]
    return order, [headings[index][1] for index in order]


def _size(unit: str, where: str) -> float:
    size = unit_size(unit.strip("-") or "mm", LENGTH)
    if size is None:
        raise InputError(f"{where}: {unit!r} is not a unit of length. Use {LENGTH.examples}.")
    return size


def as_number(cell: str) -> float | None:
    try:
        value = float(cell.replace("_", " ").replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
