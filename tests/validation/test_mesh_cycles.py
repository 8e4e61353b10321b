"""The bundled cases through a mesh cycle in CalculiX."""

import pytest

from specimens import CYCLES
from tables import by_ccx, by_plain_ccx, check, off, positions, show

pytestmark = pytest.mark.validation


def test_bundled_cases():
    table, worst = [], 0.0
    for name, (base, keys) in CYCLES.items():
        result = by_ccx(base, **keys)
        cycle = result["solutions"]["ccx"]["cycle"]
        balance = check(result, "torque_balance")
        miss = abs(balance["value"] / balance["reference"] - 1)
        worst = max(worst, miss)
        table.append(
            (
                f"`{name}`",
                len(positions(result)),
                f"{100 * miss:.2f} %",
                f"{cycle['max_pressure']:.0f}",
                f"{cycle['pinion']['root_tension']:.1f} / {cycle['gear']['root_tension']:.1f}",
                f"{cycle['transmission_error_peak_to_peak']:.2f}",
                f"{cycle['face_load_factor']:.2f}",
                ", ".join(each["name"] for each in result["checks"] if each["passed"] is False)
                or "none",
            )
        )
    header = (
        "Case",
        "Positions",
        "Torque off by",
        "Regular peak, MPa",
        "Root tension, MPa",
        "Error ripple, µm",
        "Face load factor",
        "Failed checks",
    )
    assert worst < 0.005
    show(header, table)


def test_fzg_at_the_pitch_point():
    result = by_plain_ccx("fzg-c", analysis__positions=[0], analysis__mesh="fine")
    (row,), hertz = positions(result), result["hertz"]["max_pressure"]
    line_load = result["solutions"]["ccx"]["cycle"]["face_load"]["line_load"]
    even = result["hertz"]["normal_force"] / 14
    table = [
        ("Hertz, with an even load", f"{even:.1f}", f"{hertz:.1f}", ""),
        (
            "CalculiX, regular peak",
            f"{max(line_load):.1f}",
            f"{row['max_pressure']:.1f}",
            off(row["max_pressure"], hertz),
        ),
        ("CalculiX, outermost 0.18 mm of the face", f"{line_load[0]:.1f}", "", ""),
    ]
    assert hertz == pytest.approx(1347, abs=0.5)
    assert row["max_pressure"] == pytest.approx(hertz, rel=0.02)
    assert line_load[0] < 0.95 * even
    show(("", "Line load, N/mm", "Pressure, MPa", "From Hertz"), table)
