"""CalculiX on the main job, as the mesh and the penalty are refined: docs/evidence.md."""

import pytest

from gearfea.pipeline import SolverError, run
from gears import case
from specimens import CROWNED
from tables import by_ccx, by_plain_ccx, extrapolated, headline, off, positions, publish, show

pytestmark = pytest.mark.validation
HERTZ = 1440.5


def figures(row):
    pressure, tension, compression, *_ = headline(row)
    return [pressure, tension, compression, row["transmission_error"]]


def cells(values):
    pressure, tension, compression, loaded_te = values
    return (
        f"{pressure:.1f}",
        off(pressure, HERTZ),
        f"{tension:.1f}",
        f"{compression:.1f}",
        f"{loaded_te:.2f}",
    )


COLUMNS = "Peak, MPa", "From Hertz", "Tension, MPa", "Compression, MPa", "Transmission error, µm"


def test_mesh():
    rows = {
        mesh: positions(by_plain_ccx("chen-tsay", analysis__mesh=mesh))[0]
        for mesh in ("draft", "standard", "fine")
    }
    limit = extrapolated(rows["standard"], rows["fine"], figures)
    fast = {
        mesh: figures(positions(run(case("chen-tsay", analysis__mesh=mesh)), "influence")[0])
        for mesh in ("standard", "fine")
    }
    table = [
        (f"C3D8, {mesh}", row["model"]["elements"], *cells(figures(row)))
        for mesh, row in rows.items()
    ]
    table.append(("C3D8, extrapolated", "", *cells(limit)))
    table += [(f"Influence, {mesh}", "", *cells(values)) for mesh, values in fast.items()]
    assert rows["standard"]["max_pressure"] == pytest.approx(HERTZ, rel=0.03)
    assert rows["fine"]["max_pressure"] == pytest.approx(HERTZ, rel=0.015)
    for column in 1, 2, 3:
        errors = [abs(figures(row)[column] / fast["fine"][column] - 1) for row in rows.values()]
        assert errors[0] > 1.5 * errors[1] > 2.25 * errors[2]
    publish("plain-mesh", ("Model", "Elements", *COLUMNS), table)


def test_mixed_mesh():
    rows = {
        mesh: positions(by_ccx("chen-tsay", analysis__mesh=mesh))[0]
        for mesh in ("draft", "standard", "fine")
    }
    fast = figures(positions(run(case("chen-tsay", analysis__mesh="fine")), "influence")[0])
    assert figures(rows["standard"]) == pytest.approx(fast, rel=0.02)
    assert figures(rows["fine"]) == pytest.approx(fast, rel=0.01)
    table = [(mesh, row["model"]["nodes"], *cells(figures(row))) for mesh, row in rows.items()]
    publish("mixed-mesh", ("Mesh", "Nodes", *COLUMNS), table)


def test_contact_type_and_penalty():
    table, peaks = [], {}
    for contact, penalties in (
        ("mortar", (5e6, 5e7, None, 5e9)),
        ("node", (5e6, 1.5e7, 5e7)),
        ("surface", (5e6, 5e7)),
    ):
        for penalty in penalties:
            try:
                (row,) = positions(
                    by_ccx(
                        "chen-tsay", ccx__contact=contact, ccx__penalty=penalty, ccx__time_limit=120
                    )
                )
            except SolverError:
                table.append((contact, f"{penalty:.1e}", "no result", *[""] * len(COLUMNS)))
                continue
            peaks[contact, penalty] = row["max_pressure"]
            slope = f"{row['model']['penalty']:.1e}" + " (default)" * (penalty is None)
            table.append((contact, slope, row["model"]["iterations"], *cells(figures(row))))
    assert peaks["mortar", None] == pytest.approx(peaks["mortar", 5e9], rel=1e-3)
    show(("Contact", "Penalty, N/mm³", "Iterations", *COLUMNS), table)


def test_other_crowned_pairs_with_default_settings():
    table, misses = [], []
    for name, (base, keys) in CROWNED.items():
        result = by_ccx(base, **keys)
        hertz, (row,) = result["hertz"], positions(result)
        fast = positions(run(case(base, **keys)), "influence")[0]["max_pressure"]
        length = hertz["semi_major"] / result["case"]["pair"]["normal_module"]
        reference = hertz["max_pressure"]
        table.append(
            (
                name,
                f"{length:.1f}",
                f"{reference:.1f}",
                off(row["max_pressure"], reference),
                off(fast, reference),
            )
        )
        misses.append(abs(row["max_pressure"] / reference - 1))
    assert max(misses) < 0.04
    publish(
        "crowned",
        ("Pair", "Semi-major axis, modules", "Hertz, MPa", "CalculiX", "Influence"),
        table,
    )
