"""Known spectra in random ordinary dress are read exactly, or refused by name."""

import csv
import io
import math
import random

import numpy as np
import pytest

from gearfea.pipeline import InputError, load_case
from gearfea.pipeline._case._spectrum import bins_of
from gears import SPUR

LIFE, NOMINAL = 20_000.0, 250.0
# By column: its names, and its units with their sizes. No unit at all means the case's own.
NAMES = {
    "torque": ["Torque", "torque", "TORQUE", "Drehmoment", "Moment", "Mean torque", "Pinion torque", "Input torque", "Couple", "T", "M"],
    "factor": ["Torque factor", "Load factor", "T/Tn", "Relative torque"],
    "speed": ["Speed", "speed", "Drehzahl", "Antriebsdrehzahl", "Shaft speed", "Rotational speed", "n"],
    "hours": ["Duration", "duration", "Time", "Dauer", "Laufzeit", "Operating time", "Hours", "t"],
    "cycles": ["Cycles", "Load cycles", "Revolutions", "Number of cycles", "Lastspiele"],
    "share": ["Share", "Time share", "Zeitanteil", "Fraction of time", "Frequency"],
}  # fmt: skip
UNITS = {
    "torque": {"": 1, "Nm": 1, "N·m": 1, "N*m": 1, "N m": 1, "kNm": 1e3, "lbf ft": 1.3558179483314, "lb-in": 0.11298482902762},
    "factor": {"": 1, "%": 0.01},
    "speed": {"": 1, "rpm": 1, "1/min": 1, "min-1": 1, "U/min": 1, "revs/min": 1, "rad/s": 30 / math.pi},
    "hours": {"": 1, "h": 1, "hrs": 1, "min": 1 / 60, "s": 1 / 3600, "days": 24},
    "cycles": {"": 1, "million": 1e6},
    "share": {"": 1, "%": 0.01},
}  # fmt: skip
FORMS = "{} [{}]", "{} ({})", "{} in {}", "{}_{}", "{} {}", "{} / {}"
LABELS = "Cruise", "Stall at total weight", "Total weight climb", "#{}", "{}", "Bin {}", "Summer", "2nd gear", "Start, cold", "stop; hot", "Max", "1.{}"  # fmt: skip
TITLES = [["Load spectrum"], ["Duty cycle of stage 1, rev. 3"], ["Torque and speed over time"], ["Date", "2024-03-01"], ["Ratio", "3"], ["# exported by the rig"], []]  # fmt: skip
# The delimiter, the decimal mark, and the marks between thousands that go with them.
LOCALES = (",", ".", ","), (";", ",", ". \xa0"), (";", ".", "'"), ("\t", ".", ","), ("\t", ",", "."), ("|", ".", ",")  # fmt: skip


def typed(rng, role, count):
    """A column's unit and its numbers as they are typed, with at most as many places."""
    unit, size = rng.choice(list(UNITS[role].items()))
    if role == "share":
        cuts = [0, *sorted(rng.sample(range(1, 1000), count - 1)), 1000]
        return unit, np.diff(cuts) / 1000 / size, 3 if size == 1 else 1
    low, high = {"torque": (20, 3000), "factor": (0.1, 2), "speed": (50, 9000), "hours": (1, 20_000), "cycles": (1e4, 1e9)}[role]  # fmt: skip
    values = np.exp([rng.uniform(math.log(low), math.log(high)) for _ in range(count)]) / size
    places = rng.choice([0, 0, 1, 2] if values.min() > 10 else [2, 3])
    signs = [-1 if role == "torque" and rng.random() < 0.1 else 1 for _ in values]
    return unit, signs * values.round(places), places


def dressed(rng):
    """The bytes of a file, and its bins' torques, speeds and turns."""
    count, (delimiter, decimal, groups) = rng.randint(1, 12), rng.choice(LOCALES)
    group = rng.choice(groups) if rng.random() < 0.4 else ""
    roles = [rng.choice(["torque"] * 4 + ["factor"]), "speed", rng.choice(["hours"] * 3 + ["cycles", "share"])]  # fmt: skip
    has_units_row, form = rng.random() < 0.15, rng.choice(FORMS)
    has_sums, sums_all = rng.random() < 0.3, rng.random() < 0.5

    def text(value, places):
        return f"{value:,.{places}f}".translate({44: group, 46: decimal})

    columns, true = [], {}
    for role in roles:
        unit, values, places = typed(rng, role, count)
        name, true[role] = rng.choice(NAMES[role]), values * UNITS[role][unit]
        if name == "Hours" and UNITS[role][unit] != 1:
            name = "Time"
        heading = form.format(name, unit) if unit and not has_units_row else name
        total = text(values.sum(), places) if sums_all or role is roles[2] else ""
        columns.append([heading, unit or "-", *(text(each, places) for each in values), total])
    rng.shuffle(columns)
    label = rng.choice(["Total", "Totals", "Sum", "Summe", "TOTAL:"])
    if rng.random() < 0.6:
        names = (rng.choice(LABELS).format(index + 1) for index in range(count))
        columns.insert(0, [rng.choice(["Name", "Bin", "Load case", "Mode"]), "", *names, label])
    elif not columns[0][-1]:
        columns[0][-1] = label
    elif sums_all:
        has_sums = False  # nothing would tell it from a bin
    if rng.random() < 0.25:
        remarks = ["", "cold; 20 h in total", "see sheet 2", "approx."]
        columns.append(["Comment", "", *(rng.choice(remarks) for _ in range(count)), ""])
    header, units, *rows = map(list, zip(*columns, strict=True))
    lines = [*rng.sample(TITLES, rng.randint(0, 3)), header, *[units] * has_units_row]
    lines += rows[: count + has_sums] + rng.choice([[], [], [[], ["Source: rig 4"]], [[""] * 3]])
    file = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL] * 5 + [csv.QUOTE_ALL])
    csv.writer(file, delimiter=delimiter, quoting=quoting, lineterminator=rng.choice(["\n", "\r\n"])).writerows(lines)  # fmt: skip
    hours = true["hours"] if "hours" in true else LIFE * true.get("share", 0)
    torque = true["torque"] if "torque" in true else NOMINAL * true["factor"]
    bins = torque, true["speed"], true.get("cycles", 60 * true["speed"] * hours)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "cp1252", "utf-16"])), bins


def outcomes(seed, count, path):
    """Each file, with its refusal, "misread" or None."""
    rng = random.Random(seed)
    for _ in range(count):
        content, right = dressed(rng)
        path.write_bytes(content)
        keys = {"load.spectrum": path, "load.life": LIFE, "load.torque": NOMINAL}
        try:
            found = np.array(bins_of(load_case(SPUR, keys)))
        except InputError as error:
            yield content, str(error)
        else:
            is_exact = found.shape == np.shape(right) and np.allclose(found, right, 1e-9, 0)
            yield content, None if is_exact else "misread"


@pytest.mark.parametrize("seed", [261, 262])
def test_a_spectrum_is_read_exactly_or_refused_by_name(tmp_path, seed):
    found = list(outcomes(seed, 400, tmp_path / "duty.csv"))
    assert [content for content, outcome in found if outcome == "misread"] == []
    refusals = [outcome for _, outcome in found if outcome]
    assert len(refusals) <= len(found) / 10
    assert [each for each in refusals if ", line " not in each or not each.startswith("load.spectrum")] == []  # fmt: skip
