"""The papers' parameter studies. Each leaves its plots in build/validation/studies."""

import numpy as np
import pytest

from gearfea.pipeline import study
from studies import table
from tables import SOLVED, off, publish, show

pytestmark = pytest.mark.validation


def rows_of(name):
    counts = study(name, SOLVED / "studies" / name)
    assert counts["failed"] == counts["failed_checks"] == 0
    return table(SOLVED / "studies" / name)


def column(rows, name):
    return np.array([float(row[name] or "nan") for row in rows])


def shown(row, *names, digits=1):
    return [
        f"{float(row[name]):.{digits}f}".replace("-", "−") if row[name] else "" for name in names
    ]


def test_rings():
    lines, stress = [], {}
    methods = "fem_stress", "iso_30_stress", "iso_40_stress", "iso_60_stress", "standard_stress"
    for name, label in {
        "teeth": "Ring's teeth",
        "shift": "Ring's shift",
        "tool-radius": "Tool's tip radius",
        "regrinding": "Regrinding, mm",
        "cutter-teeth": "Cutter's teeth",
    }.items():
        rows = rows_of(f"kawalec-{name}")
        stress[name] = column(rows, "fem_stress")
        for row in rows:
            value = list(row.values())[1].replace("-", "−")
            lines.append(
                [
                    label * (row is rows[0]),
                    value,
                    *shown(row, "fem_tangent_angle", digits=0),
                    *shown(row, *methods),
                ]
            )
    header = (
        "Varied",
        "Value",
        "Peak's tangent, °",
        "Plane FE",
        "ISO at 30°",
        "at 40°",
        "at 60°",
        "Standard",
    )
    assert max(np.ptp(stress[name]) / stress[name].min() for name in ("teeth", "shift")) < 0.03
    assert (np.diff(stress["tool-radius"]) < 0).all()
    assert (np.diff(stress["regrinding"]) < 0).all()
    assert (np.diff(stress["cutter-teeth"]) > 0).all()
    show(header, lines)


def test_contact_ratio_and_shift():
    rows = rows_of("paucker-contact-ratio")
    local, iso = column(rows, "local_tension"), column(rows, "iso_pinion_sigma_F0")
    lines = [
        [
            *shown(row, "pinion.profile_shift"),
            *shown(row, "transverse_contact_ratio", digits=2),
            *shown(row, "local_tension", "solid_tension"),
            *shown(row, "local_tangent_angle", digits=0),
            f"{ratio:.2f}",
        ]
        for row, ratio in zip(rows, iso / local, strict=True)
    ]
    header = (
        "Pinion's shift",
        "Contact ratio",
        "Local, MPa",
        "3D, MPa",
        "Peak's tangent, °",
        "ISO over local",
    )
    assert local == pytest.approx(column(rows, "solid_tension"), rel=0.08)
    assert (np.diff(local.reshape(4, 3)) < 0).all()
    show(header, lines)


def test_rack_against_shaper():
    rows = rows_of("strojny-cutters")
    beam, plane = (column(rows, name).reshape(3, 3) for name in ("scanning_stress", "fem_stress"))
    # Strojny and Jakubowski's Tables 6 and 5.
    printed = {6: (4.13, 20.43), 9: (4.18, 18.72), 14: (3.83, 14.91)}
    lines = [
        [
            teeth,
            cutter,
            f"{beam[i, 0]:.1f}",
            f"{plane[i, 0]:.1f}",
            f"−{fall:.1f} %",
            off(beam[i, j], beam[i, 0]),
            off(plane[i, j], plane[i, 0]),
        ]
        for i, (teeth, falls) in enumerate(printed.items())
        for j, cutter, fall in zip((1, 2), (54, 6), falls, strict=True)
    ]
    header = (
        "Teeth",
        "Cutter's teeth",
        "Rack: scanning, MPa",
        "Rack: plane FE, MPa",
        "Cutter: printed",
        "scanning",
        "plane FE",
    )
    assert (np.diff(beam) < 0).all()
    assert (np.diff(plane) < 0).all()
    publish("cutters", header, lines)


def test_rim_and_clearance():
    rows = rows_of("planet-rim-clearance")
    stresses = "reaction_tension", "loaded_tension", "loaded_compression", "mean", "amplitude"
    lines = [
        [
            row["pinion.rim_thickness"],
            row["planet.radial_clearance"],
            *shown(row, *stresses, digits=0),
        ]
        for row in rows
    ]
    header = "Rim, mm", "Clearance, mm", "σ_0t", "σ_at", "σ_ac", "Mean", "Amplitude"
    assert (np.diff(column(rows, "reaction_tension").reshape(3, 5)) > 0).all()
    assert (np.diff(column(rows, "amplitude").reshape(3, 5)) > 0).all()
    show(header, lines)
