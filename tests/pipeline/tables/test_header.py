"""Finding the delimiter and the header, and counting the rows below it."""

import pytest

from gearfea.pipeline import InputError
from gearfea.pipeline._tables._header import find_header, given_names
from gearfea.pipeline._tables._sheet import Sheet


def header(source, of_words=False):
    return find_header(Sheet(source), lambda h: {"x": 2, "y": 2, "mm": 1}.get(h, 0), of_words)


def numbers(lines):
    return [each.number for each in lines]


@pytest.mark.parametrize(
    ("text", "lines", "rows"),
    [
        # Headings that name nothing must stand right above the numbers, one for each.
        ("a,b\n1,2", [1], [2]),
        ("a,b\ncm,cm\n1,2", [1, 2], [3]),
        ("a,b\n\n1,2", [], [3]),
        ("a,b,c\n1,2\n3,4,5", [], [2, 3]),
        ("# a,b\n1,2", [], [2]),
        ("a,b\n# cm,cm\n1,2", [], [3]),
        ("x,5\n1,2", [], [2]),
        # The best header wins, then the one with most rows, then the nearest.
        ("x,y\n\n1,2", [1], [3]),
        ("x,b\n1,2\nx,y\n3,4", [3], [4]),
        ("x,y\n1,2\nx,y\n3,4", [1], [2, 4]),
        ("x,y\nx,y\n1,2", [2], [3]),
        ("a,y\nx,b\nme,1", [1], [3]),
        ("x,y\na,y\n,2\n3,4", [1], [3, 4]),
        # Units head the columns only if no headings stand above them.
        ("mm,mm\n1,2", [1], [2]),
        ("Scan\nmm,mm\n1,2", [2], [3]),
        ("a,7\nmm,mm\n1,2", [2], [3]),
        ("a,b\nmm,mm\n1,2", [1, 2], [3]),
        ("7\na,b\nmm,mm\n1,2", [2, 3], [4]),
        ("x,y\ncm\n1,2", [1], [3]),
        ("x,y\n#a,2\n#1a,2\n3,4", [1], [3, 4]),
        ("#1,2\n3,4", [], [2]),
        ("1,2\n" * 7, [], [1, 2, 3, 4, 5]),
        ("x,y\n" + "1,2\n" * 7, [1], [2, 3, 4, 5, 6]),
    ],
)
def test_the_header_and_its_first_rows_are_found(file, text, lines, rows):
    found = header(file(text))
    assert (found.delimiter, numbers(found.lines), numbers(found.rows)) == (",", lines, rows)
    assert found.number == (lines + rows)[0]


@pytest.mark.parametrize(
    ("text", "decimal", "delimiter", "headings"),
    [
        ("1\n2", None, ";", [""]),
        ("1,5\n2,5", None, ",", ["", ""]),
        ("1,5\n2,5", ",", ";", [""]),
        ("1 2\n3", ",", " ", ["", ""]),
        ("x\n1,5\n2,5", None, ";", ["x"]),
        ("a\n(cm)\n1", None, ";", ["a [cm]"]),
        ("a;b;c\n-;[cm];millions\n1;2;3", None, ";", ["a", "b [cm]", "c [millions]"]),
        ("a (cm) b in cm\n1 2", None, " ", ["a (cm)", "b in cm"]),
        ("x y, scanned\n1 2 3", None, " ", ["", "", ""]),
        ("sep=:\nx:y\n1:2", None, ":", ["x", "y"]),
    ],
)
def test_the_delimiter_is_the_one_that_gives_most_columns(file, text, decimal, delimiter, headings):
    found = header(file(text, decimal=decimal))
    assert (found.delimiter, found.headings) == (delimiter, headings)


@pytest.mark.parametrize(
    ("text", "line"), [("a,b\nmm,c\n1,2", 1), ("a,b\nx,c\n1,2", 2), ("x,c\na,b\n1,2", 2)]
)
def test_a_heading_that_the_user_gives_counts_as_one_that_is_understood(file, text, line):
    assert header(file(text, columns={"y": "B", "z": "other"})).number == line


@pytest.mark.parametrize(("text", "line"), [("a,b\nc,d\ne,f", 1), ("a,b\nx,d\ne,f", 2)])
def test_a_table_of_words_has_its_best_or_else_its_first_line_for_a_header(file, text, line):
    assert header(file(text), of_words=True).number == line


@pytest.mark.parametrize(("text", "of_words"), [("x,y\na,b", False), ("1,2\n3,4", True)])
def test_a_file_without_a_header_or_without_rows_is_refused(file, text, of_words):
    with pytest.raises(InputError, match=r"a\.csv: it has no header with rows"):
        header(file(text), of_words)


def test_a_column_is_given_by_its_number_or_its_heading_with_or_without_the_unit(file):
    def names(**columns):
        source = file("a,Big  One [cm],c,c\n1,2,3,4", columns=columns)
        return given_names(header(source), source)

    assert names(x="big one", y=4, z=False) == {1: "x", 3: "y"}
    assert names(x="Big One [cm]", y=1) == {1: "x", 0: "y"}
    for columns in {"x": "c"}, {"x": 5}, {"x": 1, "y": "a"}:
        with pytest.raises(InputError, match="must name exactly one unused column"):
            names(**columns)


@pytest.mark.parametrize("end", ["", "\n", "\n,\n\n"])
def test_titles_and_empty_lines_do_not_count_towards_the_most_rows(file, end):
    text = "Scan\nx,y\ncm,cm\n1,2\n\n3,4\n5,6" + end
    assert len(header(file(text, most=3)).rows) == 3
    with pytest.raises(InputError, match="at most 2"):
        header(file(text, most=2))


def test_the_header_is_looked_for_in_the_first_thousand_lines(file):
    sheet = Sheet(file("\n" * 999 + "1\n2"))
    assert numbers(sheet.head(",")) == [1000]


def test_lines_keep_their_numbers_past_a_cell_of_several_lines(file):
    sheet = Sheet(file('skipped\n"a\nb", 1 ,,\n\n# 5" wide,2\n#3,"c,d"\n#N/A,4'))
    assert list(sheet.lines(",", 2)) == [
        (2, ["a\nb", "1"], False),
        (5, ["5 wide", "2"], True),
        (6, ["3", "c,d"], True),
        (7, ["#N/A", "4"], False),
    ]


def test_a_quote_that_is_never_closed_is_refused_at_its_line(file):
    with pytest.raises(InputError, match="line 2: a quote is never closed"):
        list(Sheet(file('1,2\n3,4,"a\n5,6')).lines(",", 1))
