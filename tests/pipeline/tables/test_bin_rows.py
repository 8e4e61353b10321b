"""Which rows of a table are bins, and which are sums, means or the samples of a log."""

import math
from itertools import accumulate

import pytest
from pytest import approx

from gearfea.pipeline import InputError
from gearfea.pipeline._tables._bins import read_bins

TWO = "Name,Torque,Hours\na,30,400\nb,50,600\n"
THREE = "Torque,Hours\n30,4\n50,6\n10,7\n"


def bins(source, speed=math.nan):
    return read_bins(source, "pinion", speed, True)


@pytest.mark.parametrize(
    ("text", "torques", "skipped"),
    [
        (TWO + "Total,7,1001.9", [30, 50], "line 4 (sums)"),
        (TWO + ",,1000\nc,1,2\nd,5,9", [30, 50, 1, 5], "line 4 (sums)"),
        (TWO + "Total of all,80,1000\nc,1,2\nd,5,9", [30, 50, 1, 5], "line 4 (sums)"),
        (TWO + "Sum,,1000\nc,9,100\nSum,,100.19\nSum,,1100", [30, 50, 9], "line 4, 6, 7 (sums)"),
        (TWO + "Mean,40.07,500", [30, 50], "line 4 (means)"),
        ("Name,Torque,Speed,Hours\na,30,9,4\nTotal,,9,", [30], "line 3 (sums)"),
        (TWO + "Mean,40.09,500", [30, 50, 40.09], ""),
        (TWO + "c,40,500", [30, 50, 40], ""),
        ("Name,Torque,Hours\na,30,4\nMean,30,4", [30, 30], ""),
        (TWO + "Total weight,80,1002.1", [30, 50, 80], ""),
        (TWO + "c,80,1000", [30, 50, 80], ""),  # four numbers may add up by chance
        (THREE + "91,17", [30, 50, 10, 91], ""),
        (THREE + "90,17\n1,1\n2,3", [30, 50, 10, 90, 1, 2], ""),  # too far up for a sum
        ("Torque,Speed,Hours\n3,7,4\n5,2,6\n1,4,7\n2,13,17", [3, 5, 1, 2], ""),
    ],
)
def test_sums_and_means_are_skipped_where_they_fit_to_two_per_mille(
    file, caplog, text, torques, skipped
):
    assert [each["torque"] for each in bins(file(text))] == torques
    assert f"Skipped: {skipped}" in caplog.text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TWO + "Total,80,1002.1", "line 4: it may be a bin, .* which last 1000"),
        (TWO + "Total,,7", "line 4: it may be a bin"),
        (TWO + "Total,80,", "line 4: it may be a bin"),
        (TWO + "Sum,,1000\nc,9,100\nSum,,100.21", "line 6: it may be a bin"),
        (TWO + "Total weight,7,1000", "line 4: it may be a bin"),
        (THREE + "90,17", "line 5: it may be a bin"),
        (THREE + "90,17\n1,1", "line 5: it may be a bin"),
        (TWO + ",,1003", "line 4: torque = '' is not a number"),
        (TWO + "c,7,-0.01\nd,7,-5", "line 4: hours = -0.01 is negative"),
    ],
)
def test_a_row_that_is_neither_a_sure_sum_nor_a_sure_bin_is_refused(file, text, words):
    with pytest.raises(InputError, match=words):
        bins(file(text))


@pytest.mark.parametrize("row", ["Torque,Hours,Cycles\n9,2,", "Torque,n,Hours,Cycles\n9,-50,2,"])
def test_cycles_may_exceed_time_and_speed_by_five_per_cent_and_one(file, row):
    """Two hours at 50 rpm are 6000 turns."""
    speed = 7 if ",n," in row else 50
    assert bins(file(row + "6300.9"), speed)[0].keys() - {"speed"} == {"torque", "hours"}
    with pytest.raises(InputError, match="line 2: it has more cycles"):
        bins(file(row + "6301.1"), speed)
    assert bins(file(row + "9e9", columns={"hours": "Hours"}), speed)[0]["hours"] == 2


def test_only_columns_taken_by_their_order_are_warned_of(file, caplog):
    right = [{"torque": 30, "speed": 90, "hours": 0.5}]
    assert bins(file("Torque,Speed,Hours\n30,90,0.5")) == right
    assert bins(file("0.5,90,30", columns={"hours": 1, "speed": 2, "torque": 3})) == right
    assert "no header" not in caplog.text
    assert bins(file("30,90,0.5")) == right
    assert "a.csv: it has no header" in caplog.text


def test_the_shares_are_added_up_for_the_reader(file, caplog):
    bins(file("Torque,Share\n30,0.25\n50,0.5"))
    assert "; the shares of load.life add up to 0.75." in caplog.text


def uneven(count, falls):
    return [-1] * falls + [3 + 2 * n for n in range(count - falls)]


@pytest.mark.parametrize(
    ("heading", "start", "steps", "is_clock"),
    [
        ("Time", 0, [1, 4], True),
        ("Time", 0, [5], False),
        ("Time", 0, [5, 0], False),
        ("Time", 0, [1, 0, 4], True),
        # A duration is taken for a clock only if it rises evenly from zero.
        ("Duration", 0, [10, 10, 10], True),
        ("Duration", 0, [10, 10], False),
        ("Duration", 7, [10, 10, 10], False),
        ("Duration", 0, [100, 104.9, 95.1], True),
        ("Duration", 0, [100, 105.1, 94.9], False),
        ("Duration", 0, [10, 10, 30], True),
        ("Duration", 0, [10, 10, 10, 30, 50], False),
        # A clock may restart: in 30 % of even steps, or in 15 % of more than twelve others.
        ("Time", 7, [10, 10, 10], True),
        ("Time", 7, [10] * 7 + [-3] * 3, True),
        ("Time", 7, [10, 10, -3], False),
        ("Time", 7, uneven(13, 1), True),
        ("Time", 7, uneven(12, 1), False),
        ("Time", 7, uneven(20, 3), True),
        ("Time", 7, uneven(13, 2), False),
        # A few times that rise may do so by chance, but hardly by equal seconds.
        ("Time", 7, uneven(5, 0), True),
        ("Time", 7, uneven(4, 0), False),
        ("Time [s]", 7, [100, 100], True),
        ("Time [s]", 7, [100, 200], False),
        ("Time [h]", 7, [100, 100], False),
        ("ms", 0, [1, 4], True),
        ("h", 0, [1, 4], False),
        ("Duration [s]", 0, [1, 4], False),
        ("Cycles", 0, [10, 10, 10], False),
        ("Share", 0, [10, 10, 10], False),
    ],
)
def test_times_that_rise_like_a_clock_are_not_added_up(file, heading, start, steps, is_clock):
    """The table shows where the line is drawn, and not that it is the right place."""
    times = accumulate(steps, initial=start)
    source = file(f"Torque,{heading}\n" + "".join(f"9,{each / 100}\n" for each in times))
    if is_clock:
        with pytest.raises(InputError, match=r"line 1: .* a log's clock does\. Give duty\.log"):
            bins(source)
    else:
        assert len(bins(source)) == len(steps) + 1


@pytest.mark.parametrize(
    ("load", "columns"), [("Torque max", {}), ("Torque", {"hours": "Time [s]"})]
)
def test_a_bins_limit_or_a_named_duration_rules_out_a_log(file, load, columns):
    assert len(bins(file(f"{load},Time [s]\n9,0\n8,1\n7,2\n6,4", columns=columns))) == 4


def test_a_bin_counts_at_its_larger_limit_unless_its_middle_is_named(file):
    text = "Torque from,Torque,Torque to,Hours\n-50,-40,-30,2\n10,15,20,7"
    assert [each["torque"] for each in bins(file(text))] == [-50, 20]
    assert [each["torque"] for each in bins(file(text, columns={"torque": 2}))] == [-40, 15]


def test_a_power_needs_a_speed_unless_it_is_zero(file):
    """π kW at 1 rpm are 30 kN·m."""
    found = bins(file(f"Power,Speed,Hours\n0,0,5\n{math.pi},1,2"))
    assert [each["torque"] for each in found] == approx([0, 30_000])
    with pytest.raises(InputError, match="line 3: a power at speed 0"):
        bins(file("Power,Speed,Hours\n4,9,5\n1,0,2"))
    with pytest.raises(InputError, match="no heading names the speed"):
        bins(file("Power,Hours\n4,5"))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Torque,Hours,Who\n9,2,me\n7,5,3", {}),
        ("Torque,Hours,Oil temperature\n9,2,80", {}),
        ("Torque,,Hours\n9,4,2", {}),
        ("Torque,Hours,omega\n9,2,80", {"torque": 1}),
    ],
)
def test_a_column_that_cannot_be_the_speed_is_skipped(file, text, columns):
    assert bins(file(text, columns=columns))[0] == {"torque": 9, "hours": 2}


def test_speeds_that_count_the_rows_are_taken_once_they_are_named(file):
    found = bins(file("n,Torque,Hours\n1,9,9\n2,8,8", columns={"speed": "n"}))
    assert [each["speed"] for each in found] == [1, 2]
