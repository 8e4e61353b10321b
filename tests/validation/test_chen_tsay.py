"""The four examples of Chen and Tsay (2002), printed beside computed: docs/papers.md."""

import pytest

from gearfea.pipeline import rate, run
from gears import case
from tables import by_plain_ccx, off, positions, publish, show

pytestmark = pytest.mark.validation


def test_example_1():
    result = by_plain_ccx("chen-tsay")
    (row,), hertz = positions(result), result["hertz"]["max_pressure"]
    moved = rate(case("chen-tsay", gear__tool__guide_center="gap"))["hertz"]["max_pressure"]
    table = [
        ("Hertz peak", "1024.34", f"{hertz:.1f}"),
        ('Hertz peak with `guide_center = "gap"`', "", f"{moved:.1f}"),
        ("Finite element contact stress", "1059.4", f"{row['max_pressure']:.1f}"),
        ("The same over Hertz", off(1059.4, 1024.34), off(row["max_pressure"], hertz)),
    ]
    assert hertz == pytest.approx(1440.5, rel=0.002)
    publish("chen-tsay-contact", ("MPa", "Printed", "Computed"), table)


def test_example_2():
    table, peaks = [], {}
    for guide, arc in (100, 1000), (200, 1000), (400, 1000), (800, 1000), (200, 500), (200, 2000):
        result = by_plain_ccx(
            "chen-tsay", gear__tool={"guide_radius": guide, "profile_radius": arc}
        )
        (row,) = positions(result)
        peaks[guide, arc] = row["gear"]["subsurface"]["max_von_mises"]
        values = result["hertz"]["max_pressure"], row["max_pressure"], peaks[guide, arc]
        table.append((guide, arc, *(f"{value:.0f}" for value in values)))
    assert peaks[100, 1000] > peaks[200, 1000] > peaks[400, 1000] > peaks[800, 1000]
    assert peaks[200, 500] == pytest.approx(peaks[200, 2000], rel=0.02)
    below = "Half-space von Mises below the peak, MPa"
    show(("R_l, mm", "R_G, mm", "Hertz, MPa", "CalculiX, MPa", below), table)


def test_example_3():
    angles = [-5, 0, 5, 9]
    printed = zip([59.65, 50.64, 50.37, 56.73], [35.99, 41.8, 49.1, 62.11], strict=True)
    surface = positions(by_plain_ccx("chen-tsay", analysis__positions=angles))
    like_paper = {"preset": "draft", "sections": 34, "fillet": 8}
    coarse = positions(
        by_plain_ccx("chen-tsay", analysis__positions=angles, analysis__mesh=like_paper)
    )
    table = [
        (
            f"{angle}°",
            "{} / {}".format(*paper),
            "{root_element_tension_side:.1f} / {root_element_compression_side:.1f}".format(
                **mean["pinion"]
            ),
            "{root_tension:.1f} / {root_compression:.1f}".format(**peak["pinion"]),
            mean["model"]["elements"] // 2,
        )
        for angle, paper, mean, peak in zip(angles, printed, coarse, surface, strict=True)
    ]
    header = (
        "Pinion angle",
        "Printed element mean",
        "Computed element mean",
        "Surface principal stress",
        "Elements a tooth",
    )
    compression = [row["pinion"]["root_element_compression_side"] for row in coarse]
    assert compression == sorted(compression)
    publish("chen-tsay-fillet", header, table)


def test_example_4():
    one = positions(
        by_plain_ccx("chen-tsay-involute", analysis__tooth_pairs=1, analysis__neighbor_teeth=0)
    )[0]
    result = by_plain_ccx("chen-tsay-involute", analysis__positions=4)
    agma, cycle = result["agma"], result["solutions"]["ccx"]["cycle"]
    at_zero = positions(result)[2]
    middle = next(each for each in at_zero["pairs"] if each["tooth"] == 0)
    fast = run(case("chen-tsay-involute", analysis__positions=24))["solutions"]["influence"][
        "cycle"
    ]
    table = [
        ("Z_I", "0.177", f"{agma['Z_I']:.4f}"),
        (
            "Y_J, pinion and gear",
            "0.46, 0.51",
            f"{agma['pinion']['Y_J']:.3f}, {agma['gear']['Y_J']:.3f}",
        ),
        ("AGMA contact stress, MPa", "394.99", f"{agma['contact_stress']:.1f}"),
        ("AGMA bending stress, MPa", "28.34", f"{agma['pinion']['bending_stress']:.2f}"),
        ("Contact, one pair at 0°", "342", f"{one['max_pressure']:.0f}"),
        (
            "Contact, all pairs at 0°: the middle pair's peak",
            "342",
            f"{middle['max_pressure']:.0f}",
        ),
        (
            "Contact, all pairs: highest over the cycle",
            "",
            f"{cycle['max_pressure']:.0f} (influence {fast['max_pressure']:.0f})",
        ),
        (
            "Pinion fillet, von Mises, one pair at 0°",
            "28.93",
            f"{one['pinion']['root_von_mises']:.1f}",
        ),
        (
            "Pinion fillet tension, all pairs at 0°",
            "28.93",
            f"{at_zero['pinion']['root_tension']:.1f}",
        ),
        (
            "Pinion fillet tension, all pairs: highest over the cycle",
            "",
            f"{cycle['pinion']['root_tension']:.1f} (influence {fast['pinion']['root_tension']:.1f})",
        ),
    ]
    assert cycle["pinion"]["root_tension"] == pytest.approx(
        agma["pinion"]["bending_stress"], rel=0.3
    )
    publish("chen-tsay-involute", ("Quantity", "Printed", "Computed"), table)
