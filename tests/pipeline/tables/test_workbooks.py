"""A workbook's sheet as text."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from gearfea.pipeline import InputError
from gearfea.pipeline._tables._sheet import Source
from gearfea.pipeline._tables._workbook import as_text


def saved(hidden=(), formats=None, **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cell, format in (formats or {}).items():
            sheet[cell].number_format = format
    book.save(file)
    return file.getvalue()


def text(content, most=9, **settings):
    return as_text(content, Source(Path("a.xlsx"), "duty", most, **settings)).decode("utf-8-sig")


def test_cells_are_written_as_they_are_shown_with_all_their_digits():
    row = [1.125, 1e-7, 12, 0.07, "two\n lines", None, datetime.time(1, 2, 3, 500_000), "a %"]
    content = saved(formats={"D1": "0%", "H1": "0%"}, Duty=[row])
    shown = "1.1250\t1e-07\t12\t7.00 %\ttwo lines\t\t3723.50 s\ta %\n"
    assert (text(content), text(content, decimal=",")) == (shown, shown.replace(".", ","))


def test_the_one_visible_sheet_with_numbers_or_else_with_words_is_taken():
    assert text(saved(["Old"], Old=[[1]], Notes=[["a"]], Duty=[["b", 2]])) == "b\t2\n"
    content = saved(Notes=[[], [None, "a"]])
    assert text(content).split() == text(content, sheet="Notes").split() == ["a"]
    with pytest.raises(InputError, match=r"a\.xlsx: it has no sheet 'Duty'"):
        text(content, sheet="Duty")


def test_a_sheet_may_have_a_thousand_filled_rows_beyond_the_most():
    content = saved(Duty=[[None, 1]] * 1002 + [[], [" "]])
    assert text(content, most=2).count("1") == 1002
    with pytest.raises(InputError, match="at most 1"):
        text(content, most=1)


def test_a_workbook_may_unpack_to_twenty_times_the_largest_file():
    content = saved(Duty=[[1]])
    size = sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).infolist())
    assert text(content, largest=size // 20 + 1) == "1\n"
    with pytest.raises(InputError, match=r"a\.xlsx: it is too large once unpacked"):
        text(content, largest=size // 20 - 1)
    with pytest.raises(InputError, match=r"a\.xlsx: it is not an xlsx workbook"):
        text(content[:500])
