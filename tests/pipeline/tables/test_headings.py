"""The words and units of headings and notes, and the numbers in cells."""

import pytest

from gearfea.pipeline._tables._duty import CYCLES, FACTOR, HOURS, SHARE, SPEED, TORQUE
from gearfea.pipeline._tables._headings import Role, foreign_unit, parts
from gearfea.pipeline._tables._measured import X
from gearfea.pipeline._tables._numbers import is_numeric
from gearfea.surfaces import Unit


@pytest.mark.parametrize(
    ("heading", "role", "words", "unit"),
    [
        ("MeanTorque_kNm", TORQUE, ["mean", "torque"], "kNm"),
        ("M Nm", TORQUE, ["m"], "Nm"),
        ("M N m", TORQUE, ["m"], "N m"),
        ("Torque in lb ft", TORQUE, ["torque"], "lb ft"),
        ("Torque lb in", TORQUE, ["torque"], "lb in"),
        ("Torque Nm [kNm]", TORQUE, ["torque", "nm"], "kNm"),
        ("Time hours [h]", HOURS, ["time"], "hours"),
        ("n [/min]", SPEED, ["n"], "/min"),
        ("n [1/min]", SPEED, ["n"], "1/min"),
        ("n rev per min", SPEED, ["n"], "rev per min"),
        ("n 1 min^-1", SPEED, ["n"], "1 min^-1"),
        ("x in mm", X, ["x"], "mm"),
        ("x in", X, ["x"], "in"),
        ("x in in", X, ["x"], "in"),
        ("x m", X, ["x"], "m"),
        (" in s", HOURS, ["in"], "s"),
        ("Cycles x 10^6", CYCLES, ["cycles"], "million"),
    ],
)
def test_a_heading_is_parted_into_words_and_a_unit(heading, role, words, unit):
    assert parts.__wrapped__(heading, role) == (words, unit)


@pytest.mark.parametrize(
    ("role", "heading", "is_named", "is_mentioned"),
    [
        (TORQUE, "Mean torque", True, True),
        (TORQUE, "M [Nm]", True, True),
        (TORQUE, "M", False, False),
        (TORQUE, "Brake torque", False, True),
        (TORQUE, "Brake [Nm]", False, True),
        (SPEED, "n", True, False),
        (FACTOR, "Rel torque", True, True),
        (FACTOR, "Relative", False, True),
        (SHARE, "Time [%]", True, False),
        (X, "[mm]", False, False),  # a length may be any coordinate
        (Role("number", None, ("no|nr",)), "Part no", False, False),
    ],
)
def test_a_heading_names_a_role_only_if_it_says_nothing_else(role, heading, is_named, is_mentioned):
    assert (role.is_named(heading), role.is_mentioned(heading)) == (is_named, is_mentioned)


@pytest.mark.parametrize(
    ("heading", "is_scaled"),
    [("M ab", False), ("M [kNm]", False), ("M [foo]", True), ("M (pu)", True), ("M x 1000", True)],
)
def test_an_unknown_unit_or_factor_is_noticed(heading, is_scaled):
    assert TORQUE.is_scaled(heading) is is_scaled


def test_per_cent_and_millions_have_their_sizes():
    sizes = FACTOR.size_of("%"), SHARE.size_of("Percent"), CYCLES.size_of("Mio")
    assert sizes == (0.01, 1, 1e6)
    assert (TORQUE.size_of("kNm"), TORQUE.size_of("%"), TORQUE.size_of("-")) == (1000, None, 1)


@pytest.mark.parametrize(
    ("note", "kind", "unit"),
    [
        ("Deviations in µm", Unit.LENGTH, "μm"),
        ("Deviations in mm", Unit.LENGTH, ""),
        ("Deviations/cm", Unit.LENGTH, "cm"),
        ("cm-wide probe", Unit.LENGTH, ""),
        ("Probe 500 µm", Unit.LENGTH, ""),
        ("Rated 5 kNm", Unit.TORQUE, "kNm"),
        ("The second run", Unit.HOURS, ""),
    ],
)
def test_a_unit_in_a_note_is_found_unless_it_is_the_usual_one_or_a_word(note, kind, unit):
    assert foreign_unit(note, kind) == unit


def test_a_cell_is_numeric_with_a_known_unit_or_as_a_time_of_day():
    assert all(map(is_numeric, ["−1,5", "1 200.5", "3 kNm", "25 %", "2024-03-01 10:30:00"]))
    assert not any(map(is_numeric, ["", "2nd", "3 apples", "1.2.3", "2024-03-01"]))
