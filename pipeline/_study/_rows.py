"""A study's variants from a CSV file."""

import logging
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...surfaces import InputError
from .._csv import as_number, name_and_unit, read_rows
from .._keys import dotted_keys, known_key
from .._load import parse_override
from .._schema import Case
from .._units import kind_of, quantity, unit_size

# Any other heading may be a mistyped key, so it is refused.
_REMARKS = {"#", "id", "no", "nr", "variant", "name", "label", "comment", "note", "remark"}
_NAMING = "name", "label", "id", "variant", "no", "nr", "#"  # the first that a row has names it
_SUMMARY = re.compile(
    r"(grand |sub-?)?totals?|sum|(gesamt|zwischen)?summe|gesamt|average|avg|mean|mittel(wert)?",
    re.I,
)


@dataclass(frozen=True)
class Row:
    """One variant: its keys' values, its name and line in the file, and any doubt about it."""

    values: dict[str, Any]
    name: str = ""
    line: int | None = None
    warning: str = ""


def csv_rows(path: Path) -> tuple[list[str], list[dict[str, Any]]]:
    keys, rows = read_variants(path)
    return keys, [row.values for row in rows]


def read_variants(path: Path) -> tuple[list[str], list[Row]]:
    """The keys and the rows. The header is the first line with a dotted key in it, and an empty
    cell keeps the case's value."""
    lines, comments = read_rows(path, "rows")
    dotted = {key for key in dotted_keys(Case) if "." in key}
    headers = (i for i, (_, cells) in enumerate(lines) if dotted & {_column(c)[0] for c in cells})
    start = next(headers, 0)
    columns = [_column(cell) for cell in lines[start][1]] if lines else []
    for key, unit in columns:
        if unit and key in dotted and unit_size(unit, kind_of(key)) is None:
            raise InputError(
                f"rows: {path}, line {lines[start][0]}: {unit!r} is not a unit of {key}. "
                "Correct it, or leave it out."
            )
    rows: list[Row] = []
    named = [
        (number, cells)
        for number, cells in comments
        if columns
        and number > lines[start][0]
        and _is_row(cells, columns, f"{path}, line {number}")
    ]
    for number, cells in sorted(lines[start + 1 :] + named):
        where = f"rows: {path}, line {number}"
        if len(cells) > len(columns):
            raise InputError(
                f"{where} has {len(cells)} cells under {len(columns)} keys. "
                "Quote any cell that holds a comma."
            )
        if [_column(cell) for cell in cells] == columns:
            continue
        if not rows and (with_units := _units_below(columns, cells)):
            columns = with_units
            continue
        given = [(*column, text) for column, text in zip(columns, cells, strict=False) if text]
        values = {key: _cell(text, key, unit) for key, unit, text in given if _varies(key)}
        remarks = {key.lower().rstrip("s."): text for key, _, text in given if not _varies(key)}
        name = next((remarks[each] for each in (*_NAMING, "") if each in remarks), "")
        warning = ""
        if _SUMMARY.fullmatch(name.rstrip(":. ")):
            warning = (
                f"{where}: {name!r} looks like a summary of other rows, but is taken as a variant. "
                "Delete the row if it is none."
            )
        rows.append(Row(values, name, number, warning))
    if not rows:
        raise InputError(
            f"rows: {path} has no variants. Give a header of case keys, then a line for each."
        )
    return [key for key, _ in columns if _varies(key)], rows


def _is_row(cells: list[str], columns: list[tuple[str, str]], where: str) -> bool:
    """Whether a line that starts with # is a row whose name does, such as "#2 spare"."""
    values = [cell for (key, _), cell in zip(columns, cells, strict=False) if _varies(key)]
    if _varies(columns[0][0]) or not any(as_number(cell) is not None for cell in values):
        return False
    numbered = bool(re.match(r"#\d", cells[0]))
    logging.getLogger("gearfea").warning(
        f"rows: {where} may be a comment or a row named {cells[0]!r}. It is taken as "
        + ("a row; to skip it, put a space after the #." if numbered else "a comment.")
    )
    return numbered


def _column(heading: str) -> tuple[str, str]:
    name, unit = name_and_unit(heading)
    return known_key(name, Case), "" if unit == "-" else unit


def _units_below(columns: list[tuple[str, str]], cells: list[str]) -> list[tuple[str, str]]:
    """The columns with their units, if the cells are a line of units."""
    found = []
    for (key, unit), cell in zip(columns, cells + [""] * len(columns), strict=False):
        below = cell.strip("()[]-– ") if _varies(key) else ""
        if below and unit_size(below, kind_of(key)) is None:
            return []
        found.append((key, below or unit))
    return found if found != columns or "-" in cells else []


def _varies(key: str) -> bool:
    return bool(key) and key.lower().rstrip("s.") not in _REMARKS


def _cell(text: str, key: str, unit: str) -> Any:
    value = parse_override(f"key={text.lower() if text.lower() in ('true', 'false') else text}")[1]
    number = as_number(text) if isinstance(value, str) else None
    value = value if number is None else number
    if unit and isinstance(value, list):
        return [_cell(str(each), key, unit) for each in value]
    return quantity(f"{value} {unit}", key) if unit and type(value) in (int, float) else value
