"""How long a log's samples last, and the classes that they are sorted into."""

from itertools import accumulate

import numpy as np
import pytest
from pytest import approx

from gearfea.pipeline import InputError
from gearfea.pipeline._tables._log import _binned, read_log


def seconds(file, stamps, heading="Time [s]", **settings):
    """How long each sample lasts. Their torques fall, so each has a bin of its own."""
    rows = "".join(f"{stamp};{90 - n}\n" for n, stamp in enumerate(stamps))
    found, _ = read_log(file(f"{heading};Torque\n{rows}", **settings), "pinion")
    return [3600 * each["hours"] for each in found]


@pytest.mark.parametrize(
    ("stamps", "right"),
    [
        (["9:59:58,5", "10:00:00", "10:01:03.25"], [1.5, 63.25, 32.375]),
        (["2024-03-31T01:59:00+01:00", "2024-03-31T03:01:00+02:00", "2024-03-31T01:02:00"], [120, 60, 90]),
        (["10s", "1 min", "1.5 min"], [50, 30, 40]),
    ],
)  # fmt: skip
def test_a_clock_needs_no_unit_in_its_heading_if_its_cells_tell(file, stamps, right):
    assert seconds(file, stamps, "Time") == approx(right, abs=1e-5)


def test_a_bare_first_time_is_refused_and_a_torque_is_no_time_of_day(file):
    with pytest.raises(InputError, match="'Time' has no unit"):
        seconds(file, ["0.5", "2 s"], "Time")
    with pytest.raises(InputError, match="line 3: torque = '1:00:00' is not a number"):
        read_log(file("Time [s];Torque\n0;5\n1;1:00:00"), "pinion")


def test_the_clocks_column_may_be_named_as_the_hours(file):
    assert seconds(file, [0, 2], "Uhr", columns={"hours [min]": 1}) == approx([120, 120])


@pytest.mark.parametrize(
    ("stamps", "right"),
    [
        ([0, 1, 3, 10], [1, 2, 7, 2]),
        ([0, 0, 0, 6, 8, 8], [2, 2, 2, 2, 2, 2]),
        ([5, 6, 9, 0, 8], [1, 3, 3, 8, 3]),
        ([0, 3600, 10800], [3600, 7200, 5400]),
        ([4, 7, 0, 5], [3, 4, 5, 4]),  # half of the steps rise
        ([0, 2, 4, 203], [2, 2, 199, 2]),
    ],
)
def test_a_sample_lasts_until_the_next_and_a_runs_last_for_the_median_step(file, stamps, right):
    assert seconds(file, stamps) == approx(right)


def test_a_pause_of_over_a_hundred_steps_and_a_clock_that_mostly_falls_are_refused(file):
    with pytest.raises(InputError, match="line 6: the clock jumps by 201 s, and not 2 s"):
        seconds(file, accumulate([0, 0, 2, 2, 201, 2]))
    with pytest.raises(InputError, match="does not rise"):
        seconds(file, [4, 7, 0, 5, 1])


@pytest.mark.parametrize(
    ("torques", "reversals"), [([1, 0, 2], 0), ([1, 0, -1], 1), ([-3, 1, -2], 1), ([2, -1] * 3, 3)]
)
def test_a_reversal_is_two_changes_of_sign_or_a_last_odd_one(file, torques, reversals):
    rows = "".join(f"{n},{each}\n" for n, each in enumerate(torques))
    found, counted = read_log(file(f"Time [h],Load factor\n{rows}"), "pinion", 7)
    assert counted == 7 * reversals
    assert sum(each["factor"] * each["hours"] for each in found) == approx(7 * sum(torques))


@pytest.mark.parametrize(
    ("step", "repeat", "told"),
    [
        (0.5, 1, "1 h with 0 reversals, in 1 bins."),
        (0.25, 2, "1800 s with 0 reversals, in 1 bins, taken 2 times."),
    ],
)
def test_the_length_of_a_log_is_told(file, caplog, step, repeat, told):
    read_log(file(f"Time [h],Torque\n0,5\n{step},5"), "pinion", repeat)
    assert f"; a log of {told}" in caplog.text


@pytest.mark.parametrize("scale", [1e-4, 7])
def test_a_class_is_half_a_per_cent_wide_and_counts_at_its_highest_torque(scale):
    torque = scale * np.array([995.1, 1000, 994.9, 990.1, 0.1, 0, -0.1, -4.9, -5.1])
    found, hours = _binned(torque, None, 2.0 ** np.arange(9))
    assert found / scale == approx([1000, 994.9, 0.1, 0, -4.9, -5.1])
    assert hours.tolist() == [1 + 2, 4 + 8, 16, 32, 64 + 128, 256]


@pytest.mark.parametrize("scale", [1e-4, 3])
def test_speeds_are_classed_by_tenths_down_to_a_hundredth_and_rest_stands_apart(scale):
    """1000 / 1.1 is 909.09, and the class that holds 10 reaches up to 1000 / 1.1⁴⁸ = 10.31."""
    speed = scale * np.array([0, 1000, 999, -909.2, 909, 10.4, 10.2, 0.1])
    _, hours, found = _binned(np.full(8, 5.0), speed, np.array([9.0, 8, 1, 3, 7, 6, 2, 3]))
    assert hours.tolist() == [9, 8, 4, 7, 6, 5]
    assert found / scale == approx([0, 1000, 931.65, 909, 10.4, 4.14])


def test_no_speed_moves_a_sample_into_another_class_of_torque():
    speeds = np.append([0, 1], 1.1 ** -np.arange(0.5, 49))
    torque, speed = (each.ravel() for each in np.meshgrid([1000, 993, 988, 2, 0, -2], speeds))
    found, *_ = _binned(torque, speed, np.ones(torque.size))
    assert found.tolist() == sorted(torque, reverse=True)


def test_a_log_at_rest_is_one_bin():
    found = _binned(np.zeros(2), np.zeros(2), np.array([2.0, 3]))
    assert np.ravel(found).tolist() == [0, 5, 0]
