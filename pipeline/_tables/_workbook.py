"""A sheet of an xlsx workbook, as the text that the reader of tables takes."""

import csv
import io
import warnings
import zipfile
from datetime import time, timedelta
from itertools import islice
from typing import Any

from ...surfaces import InputError
from .._files._text import too_long
from ._sheet import MOST_TITLES, Source

_UNPACKED = 20  # times the limit on the file's size; XML is that much longer than the same text


def as_text(content: bytes, source: Source) -> bytes:
    """The chosen sheet as tab-separated UTF-8, with a line for every row so that rows keep their
    numbers."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            if sum(each.file_size for each in archive.infolist()) > _UNPACKED * source.largest:
                raise source.error(0, "it is too large once unpacked. Save the sheet as CSV.")
            warnings.simplefilter("ignore")  # of styles and extensions that it does not know
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return _text(_chosen(book, source), source).encode("utf-8-sig", "replace")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can raise anything
        raise source.error(
            0, f"it is not an xlsx workbook ({error}). Save it as one, or as CSV."
        ) from error


def _chosen(book: Any, source: Source) -> Any:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    sheets = [each for each in book.worksheets if each.title == source.sheet]
    if source.sheet is None:
        shown = (each for each in book.worksheets if each.sheet_state == "visible")
        sheets = [each for each in shown if any(map(any, islice(each.values, MOST_TITLES)))]
        sheets = [each for each in sheets if _has_numbers(each)] or sheets
    if len(sheets) != 1:
        names = ", ".join(repr(each.title) for each in book.worksheets)
        fault = (
            f"has no sheet {source.sheet!r}" if source.sheet else f"has {len(sheets)} filled sheets"
        )
        raise source.error(0, f"it {fault}. Name one of {names} in {source.key}.sheet.")
    return sheets[0]


def _has_numbers(sheet: Any) -> bool:
    return any(
        type(each) in (int, float) for row in islice(sheet.values, MOST_TITLES) for each in row
    )


def _text(sheet: Any, source: Source) -> str:
    with io.StringIO() as text:
        writer, filled = csv.writer(text, delimiter="\t", lineterminator="\n"), 0
        for row in sheet.iter_rows():
            cells = [_cell(each, source.decimal or ".") for each in row]
            writer.writerow(cells)
            if (filled := filled + any(cells)) > source.most + MOST_TITLES:
                raise too_long(f"{source.key}: {source.path}", source.most)
        return text.getvalue()


def _cell(cell: Any, decimal: str) -> str:
    """A cell's text as the spreadsheet shows it, but with all of a number's digits."""
    value, unit = cell.value, ""
    if isinstance(value, time):
        value = timedelta(0, value.second, value.microsecond, 0, value.minute, value.hour)
    if isinstance(value, timedelta):
        value, unit = value.total_seconds(), " s"
    elif type(value) in (int, float) and "%" in cell.number_format:
        value, unit = float(f"{100 * value:.15g}"), " %"
    if isinstance(value, float):
        # 1.125 could be taken for a number with a thousands separator, and 1.1250 cannot.
        return (repr(value) + "0" * ("e" not in repr(value))).replace(".", decimal) + unit
    return "" if value is None else " ".join(str(value).split())
