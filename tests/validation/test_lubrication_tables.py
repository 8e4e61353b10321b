"""Solved loss, flash temperature and film on ordinary pairs: docs/evidence.md."""

import math

import numpy as np
import pytest
from oiled import oiled, over_the_standard, solved

from gearfea.pipeline import InputError
from gears import ordinary_cases
from tables import publish, show

pytestmark = pytest.mark.validation
VELOCITY = 8.0  # m/s


def running(data, **keys):
    diameter = data["pair"]["normal_module"] * data["pinion"]["teeth"]
    keys = {
        "load__speed": 6e4 * VELOCITY / (math.pi * diameter),
        "analysis__positions": "auto",
    } | keys
    return oiled(data, **keys)


def percent(value):
    return f"{100 * value:+.1f} %".replace("-", "−")


def test_unmodified_spur_pairs_against_the_standards():
    found, plain = [], {"pinion__modifications": None, "gear__modifications": None}
    for data in ordinary_cases(1701, 20):
        made = running(data, **plain, pair__helix_angle=0.0, pair__skew=0.0)
        try:
            found.append(over_the_standard(made, *solved(made)))
        except InputError:  # it was sound only with its helix
            continue
        print(data, found[-1], flush=True)
        if len(found) == 10:
            break
    rows = {
        "Loss factor": ["loss"],
        "Film at the pitch point, if one pair carries there": ["film C"],
        "Film at the ends of loaded single contact": ["film first", "film last"],
        "Flash temperature there": ["flash first", "flash last"],
        "Film at the unloaded pair's B and D": ["film B", "film D"],
        "Flash temperature at B and D": ["flash B", "flash D"],
    }
    table = []
    for label, names in rows.items():
        values = [each[name] for each in found for name in names if name in each]
        within = f"{sum(abs(each) <= 0.05 for each in values)} of {len(values)}"
        table.append((label, *map(percent, np.percentile(values, [0, 50, 100])), within))
        if "B and D" not in label:
            assert abs(np.median(values)) < (0.1 if label == "Loss factor" else 0.05), table
    header = "Solved over standard", "Lowest", "Median", "Highest", "Within 5 %"
    publish("lubrication", header, table)


def test_spacing_and_mesh():
    def figures(data, **keys):
        cycle = solved(running(data, **keys))[1].cycle
        found, edge = cycle.lubrication, cycle.lubrication.edge_lubrication
        zones = (edge.flash_temperature, edge.min_film_thickness) if edge else (np.nan, np.nan)
        regular = found.flash_temperature, found.min_film_thickness, found.S_B_clear_of_edges
        return np.array([cycle.loss_factor, *regular, *zones, found.S_B])

    errors = []
    for data in ordinary_cases(1702, 8):
        dense, default = figures(data, analysis__positions=61), figures(data)
        even, few = (figures(data, analysis__positions=count) for count in (16, 8))
        fine = figures(data, analysis__positions=8, analysis__mesh="fine")
        errors.append([default / dense, even / dense, few / dense, few / fine])
        print(data["pair"], np.round(errors[-1], 3), flush=True)
    worst = np.nanmax(np.abs(np.array(errors) - 1), axis=0)
    assert worst[0, :4].max() < 0.05, worst
    assert worst[3, [3, 6]].max() < 0.05, worst
    names = "Default positions", "16 even positions", "8 even positions", "Standard mesh"
    table = [
        (name, *(f"{100 * each:.1f} %" for each in row))
        for name, row in zip(names, worst, strict=True)
    ]
    clear = "Loss", "Flash", "Film", "S_B clear of the edges"
    header = "Worst error", *clear, "Flash in a zone", "Film in a zone", "S_B"
    show(header, table)
