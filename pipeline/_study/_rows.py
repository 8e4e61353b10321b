"""A study's variants from a table."""

import math
import re
from typing import Any, NamedTuple

from ...surfaces import InputError
from .._case._keys import dotted_keys, known_key, unit_of
from .._case._load import parse_override
from .._case._named_files import FILE_KEYS
from .._case._paths import bare
from .._case._schema import Case
from .._files._units import quantity, unit_size
from .._tables._header import find_header, given_names
from .._tables._numbers import number_in
from .._tables._rows import MEAN, SUM, Rows
from .._tables._sheet import Sheet, SheetRow, Source

_NAMING = "name", "label", "id", "variant", "no", "nr", "#", ""  # the first that a row has names it
# Any other heading may be a mistyped key, so it is refused.
_NOTES = "comment", "note", "remark"
_REMARKS = {*_NAMING, *_NOTES}
_UNITLESS = re.compile(r"[-+−]?[\d.][-+\d./ eE¼-¾⅐-⅞]*")


class Row(NamedTuple):
    """One variant: its keys' values, its name and line in the file, and any warning about it."""

    values: dict[str, Any]
    name: str = ""
    line: int | None = None
    warning: str = ""


class _Column(NamedTuple):
    key: str  # of a case, or one of _REMARKS
    unit: str = ""

    @property
    def varies(self) -> bool:
        return self.key not in _REMARKS


def read_variants(source: Source) -> tuple[list[str], list[Row]]:
    """Read a table's keys and rows. The headings are keys; an empty cell keeps the case's value."""
    sheet, keys = Sheet(source), set(dotted_keys(Case))
    header = find_header(sheet, lambda each: 2 * (bare(_column(each).key) in keys), of_words=True)
    columns = [_column(each) for each in header.headings]
    for at, name in given_names(header, source).items():
        columns[at] = _Column(_column(name).key, _column(name).unit or columns[at].unit)
    places = [at for at, each in enumerate(columns) if each.varies]
    table = Rows(sheet, header)
    lines = list(table.below(places, of_words=True))
    for each in (columns[at] for at in places if bare(columns[at].key) in keys):
        if not each.unit:
            table.check_units(each.key, unit_of(each.key))
        elif each.key in FILE_KEYS or unit_size(each.unit, unit_of(each.key)) is None:
            fault = (
                "cannot apply to the files under" if each.key in FILE_KEYS else "is not a unit of"
            )
            raise source.error(
                header.number, f"{each.unit!r} {fault} {each.key}. Leave it out, or correct it."
            )
    places = [at for at in places if columns[at].key != "title"]
    numbers = [(line, at, m) for line in lines for at in places if (m := number_in(line.cell(at)))]
    numbers = [
        (line, at, m)
        for line, at, m in numbers
        if not m["unit"] or unit_size(m["unit"], unit_of(columns[at].key))
    ]
    for line, _, match in numbers:
        table.numbers.note(match, line.number)
    for line, at, match in numbers:
        line.cells[at] = f"{table.numbers.text(match, line.number)} {match['unit'] or ''}".strip()
    rows = [_row(line, columns, source) for line in lines]
    told = {at: c.key + f" in {c.unit}" * bool(c.unit) for at, c in enumerate(columns)}
    table.say(len(rows), {at: each for at, each in told.items() if each not in _NOTES and each})
    return [column.key for column in columns if column.varies], rows


def _row(line: SheetRow, columns: list[_Column], source: Source) -> Row:
    given = [(column, text) for column, text in zip(columns, line.cells, strict=False) if text]
    try:
        values = {column.key: _cell(text, column) for column, text in given if column.varies}
    except InputError as error:
        raise source.error(line.number, str(error)) from None
    remarks = {column.key: text for column, text in given if not column.varies}
    names = [remarks[each] for each in _NAMING if each in remarks]
    # Without a name, a spreadsheet's label stands in any cell.
    label = next(
        (each for each in names or line.cells if SUM.match(each) or MEAN.fullmatch(each)), ""
    )
    why = "looks like a summary of other rows, but is run as a variant. Delete any such row."
    warning = str(source.error(line.number, f"{label!r} {why}")) if label else ""
    return Row(values, next(iter(names), ""), line.number, warning)


def _column(heading: str) -> _Column:
    """The key and any unit in a heading such as "load.torque [Nm]" or "load.torque_Nm"."""
    if "." in heading:  # a key's indices are no units
        heading = re.sub(r"(?<=[\w\]])\[(\d+)\]", r".\1", heading[:200])
    match = re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]]|/(.*)| in (.*))", heading[:200])
    name, unit = (match[1], match[match.lastindex or 0].strip()) if match else (heading, "")
    key = known_key(name, Case)
    if (remark := key.lower().rstrip("s.:")) in _REMARKS:
        return _Column(remark)
    if match := re.fullmatch(r"(\S+?)(?:,? (.+)|_([^\W_]+))", heading[:200]):
        first, rest = known_key(match[1], Case), match[2] or match[3]
        if unit_size(rest, unit_of(first)):
            return _Column(first, rest)
    return _Column(key, unit.strip("-–"))


def _cell(text: str, column: _Column) -> Any:
    value: Any
    if column.key != "title" and (match := number_in(text)) and not match["unit"]:
        value = int(text) if re.fullmatch(r"[-+]?\d{1,15}", text) else float(text)
    else:
        value = parse_override(f"{column.key}={text}")[1]
    return _converted(value, column) if column.unit else value


def _converted(value: Any, column: _Column) -> Any:
    """A cell's value in the case's units. The cell's own unit goes before its column's."""
    if isinstance(value, list):
        return [_converted(each, column) for each in value]
    alone = isinstance(value, str) and _UNITLESS.fullmatch(value.strip())
    if alone or type(value) is int or (type(value) is float and math.isfinite(value)):
        converted = quantity(f"{value} {column.unit}", column.key, unit_of(column.key))
        return value if isinstance(converted, str) and alone else converted
    return value
