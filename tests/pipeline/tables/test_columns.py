"""Reading a table's columns and measurements, and the line that tells how they were read."""

import pytest
from pytest import approx

from gearfea.pipeline import InputError
from gearfea.pipeline._tables._header import find_header
from gearfea.pipeline._tables._measured import read_pitch_errors, read_points
from gearfea.pipeline._tables._rows import Rows
from gearfea.pipeline._tables._sheet import Sheet

FILLET, TRACE = "gear.fillet_points", "gear.modifications.lead_trace"


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("Units: cm\nx,y [mm]\n2,3", [20, 3]),
        ("Units: cm\nx,y\n2,3 m", [20, 3000]),
        ("Units: metric\nx,y\n2,3", [2, 3]),
        ("Widths in cm\nx [cm],y\n2,3", [20, 3]),  # that unit has its column
        ("x,y,Remark\n2,3,cm\n2,3,a\n2,3,b", [2, 3]),
        ("x;y\n1,200;-3", [1.2, -3]),
        ("x;y\n1,200;1'000.5", [1200, 1000.5]),
        ("x;y\n1.200;1.000.000", [1200, 1e6]),
        ("x [cm];y\n1.200;1.000,5", [12000, 1000.5]),
        ("a,b\n2,3", [2, 3]),
        ("Scan\n2,3", [2, 3]),
        ("a,b\nScan\n2,3", [2, 3]),
        ("# a,b\n2,3", [2, 3]),
        ("a,b\nc,d\n2,3", [2, 3]),
        ("Scan of tooth one\n2 3", [2, 3]),
        ("7,7,7\nx,y\n2,3", [2, 3]),
        ("Teeth,20\nx,y\n2,3", [2, 3]),
        ("# 7,7\nx,y\n2,3", [2, 3]),
        ("x,x,y\n100,101.9,3", [100, 3]),
        ("No,x,y\n#1,2,3", [2, 3]),
        ("x,y\n# 7,7\n2,3", [2, 3]),
        ("No,x,y\n#1,7,a\n1,2,3", [2, 3]),
        ("x,y\n2,3\n---,:---\nx,y\nEnd", [2, 3]),
    ],
)
def test_the_first_point_is_read_in_millimetres(file, text, point):
    assert read_points(file(text, FILLET))[0] == approx(point)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,x,y\n100,102.1,3", "more than one column gives the x"),
        ("x,x,y\n0.1,0.2,3", "more than one column gives the x"),
        ("x,y,Unit\n2,3,cm\n2,3,a", "line 2: 'cm' stands outside the headings"),
        ("Scan\nx,y\n2,3\nall in cm", "line 4: 'cm' stands outside the headings"),
        ("x,y\n2,3 kN", "line 2: y = '3 kN' is not a number"),
        ("x;y\n2.5;3\n2;1,5", "line 3: '1,5' and '2.5' in line 2 do not have the same"),
        ("x,y\n2,3\n4,---", "line 3: y = '---' is not a number"),
        ("x,y\n2,3\n,4", "line 3: x = '' is not a number"),
        ("ab,c\n2,3", "no heading names the x"),
        ("x,b\n2,3", "no heading names the y"),
        ("2,3,4", "no heading names the x"),
        ("z,5\n2,3", "no heading names the x"),
        ("Scan\nz,5\n2,3", "no heading names the x"),  # the head of a matrix
        ("7,7\nx,y\n2,3", "line 1: this row stands above the header"),
        ("No,x,y\n1,2,3\n#a,7,7", "line 3: it may be a comment or a row"),
    ],
)
def test_doubtful_points_are_refused(file, text, words):
    with pytest.raises(InputError, match=words):
        read_points(file(text, FILLET))


def test_a_given_unit_goes_before_the_headings(file):
    text = "a [px],b [cm]\n2,3"
    assert read_points(file(text, FILLET, columns={"X (m)": 1, "y": 2})) == [[2000, 30]]
    with pytest.raises(InputError, match=r"a\.csv: 'x \[kN\]' is none of x, y"):
        read_points(file(text, FILLET, columns={"x [kN]": 1, "y": 2}))


def test_a_line_that_names_the_columns_goes_before_one_that_mentions_them(file):
    text = "z,deviation\nface scan,deviation\n2,3"
    with pytest.raises(InputError, match="line 2: z = 'face scan'"):
        read_points(file(text, TRACE))


def test_points_without_a_deviation_are_left_out(file, caplog):
    grid = "diameter,z,deviation\n70,1,n/a\n70,2,0.5\n70,3,\n70,4,--"
    assert read_points(file(grid, "gear.modifications.deviations")) == [[70, 2, 0.5]]
    assert "line 2, 4, 5 (no deviation)" in caplog.text
    with pytest.raises(InputError, match=r"a\.csv: none of its rows has a deviation"):
        read_points(file("z,deviation\n1,nan", TRACE))
    with pytest.raises(InputError, match="line 3: z = 'nan'"):
        read_points(file("z,deviation\n1,2\nnan,2", TRACE))


def test_a_flanks_own_table_takes_that_flanks_column(file):
    source = file("z,deviation left,deviation right\n1,2,3", "gear.modifications.right.lead_trace")
    assert read_points(source) == [[1, 3]]


@pytest.mark.parametrize(
    "text",
    [
        "0;4;-2",
        "0;0\n1;4\n2;-2",
        "1;0\n2;4\n3;-2",
        "0\n# the probe was changed\n4\n-2",
        "Scan\n\n0\n4\n-2",
        "Single\n0\n4\n-6",
    ],
)
def test_pitch_errors_stand_in_a_row_or_a_column(file, caplog, text):
    assert read_pitch_errors(file(text), "left") == [0, 4, -2]
    assert ("summed tooth by tooth" in caplog.text) == ("Single" in text)


@pytest.mark.parametrize("text", ["1;4", "4", "tooth;Fp;Remark\n1;4;7"])
def test_one_tooth_is_no_row_of_errors(file, text):
    assert read_pitch_errors(file(text), "left") == [4]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tooth;Fp\n2;0\n3;4", r"line 2: it is not the next tooth's. List every tooth in turn\.$"),
        ("0\n4\n\n2", r"line 4: it is not the next tooth's. List every tooth in turn\.$"),
        ("1;2;3\n4;5;6", "no heading names"),
    ],
)
def test_a_tooth_that_is_left_out_is_refused(file, text, words):
    with pytest.raises(InputError, match=words):
        read_pitch_errors(file(text), "left")


def test_among_words_a_line_behind_a_hash_is_a_row_only_if_it_is_numbered(file, caplog):
    sheet = Sheet(file("name,a,b\n#1a,left,2\n#spare,left,\n#2,two words,2\n#remark\nlast,,"))
    rows = Rows(sheet, find_header(sheet, lambda heading: heading == "name", True))
    assert [each.cells for each in rows.below([1, 2], True)] == [["#1a", "left", "2"], ["last"]]
    assert rows.skipped["comment"] == [3, 4, 5]
    (warning,) = caplog.messages
    assert "line 3: it may be a comment or a row" in warning


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("x,y [cm]\n2,3", "1 row of a.csv: x in mm from column 1, y in cm from column 2. Skipped: nothing."),
        ("x;y\n2,5;3\n2;3", "2 rows of a.csv, with decimal commas: x in mm"),
        ("x,y\n2,3" + "\n# a" * 5, "Skipped: line 3, 4, 5, 6, 7 (comment)."),
        ("x,y\n2,3" + "\n# a" * 6, "Skipped: line 3, 4, 5, 6, 7 of 6 (comment)."),
        (f"x,,y,{'q' * 50}\n2,7,3", f"Skipped: column '{'q' * 40}'."),
        ("x,y" + ",q" * 27 + ",last,beyond\n2,3", "column 'q', column 'last'."),
    ],
)  # fmt: skip
def test_one_line_tells_what_was_read_and_what_was_skipped(file, caplog, text, told):
    read_points(file(text, FILLET))
    (message,) = caplog.messages
    assert told in message
