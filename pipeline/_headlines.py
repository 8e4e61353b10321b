"""The figures that the terminal and the report lead with."""

from collections.abc import Iterator
from typing import Any

from ._rate import Result


def number(value: Any, digits: int = 4) -> str:
    if value is None:
        return "n/a"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(number(each, digits) for each in value)
    if isinstance(value, float):
        return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value:.{digits}g}"
    return str(value)


def stress_table(result: Result) -> list[tuple[str, str, str, str]]:
    """Method, contact stress, and the pinion's and gear's root stress, in MPa."""
    members = "pinion", "gear"
    rows: list[tuple[Any, ...]] = [
        (
            f"{'CalculiX' if name == 'ccx' else 'Influence solver'}, highest of "
            f"{len(solution['positions'])} "
            f"position{'s' * (len(solution['positions']) > 1)}",
            solution["cycle"]["max_pressure"],
            *(solution["cycle"][member]["root_tension"] for member in members),
        )
        for name, solution in result["solutions"].items()
    ]
    if "root" in result:
        rows += _on_member(result["root"]["member"], _root_methods(result["root"]))
    elif "planet" in result:
        rows += _on_member(result["planet"]["member"], _planet_stresses(result["planet"]))
    else:
        hertz, agma, iso = result["hertz"], result["agma"], result["iso"]
        rows += [
            (f"Hertz {hertz['contact']} contact at 0°", hertz["max_pressure"], None, None),
            ("AGMA 2101", agma["contact_stress"], *(agma[m]["bending_stress"] for m in members)),
            (
                f"ISO 6336:{iso['edition']}, nominal",
                iso["sigma_H0"],
                *(iso[m]["sigma_F0"] for m in members),
            ),
        ]
    return [
        (name, number(contact), number(pinion), number(gear))
        for name, contact, pinion, gear in rows
    ]


def _on_member(member: str, stresses: Iterator[tuple[str, Any]]) -> list[tuple[Any, ...]]:
    return [
        (name, None, *((value, None) if member == "pinion" else (None, value)))
        for name, value in stresses
    ]


def _root_methods(root: Result) -> Iterator[tuple[str, Any]]:
    for key, name in (
        ("fem", "Finite elements"),
        ("bem", "Boundary elements"),
        ("scanning", "Beam sections, no notch"),
    ):
        yield f"{name}, at {root[key]['tangent_angle']:.0f}°", root[key]["stress"]
    for name, found in root["iso"].items():
        yield f"ISO 1996, {name}", found and found["stress"]
    if root["local"]:
        yield "Local method, under the torque", root["local"]["tension"]
        yield "3D solution, under the torque", root["local"]["solid_tension"]


def _planet_stresses(planet: Result) -> Iterator[tuple[str, Any]]:
    for source, label in (planet, "Contact solution"), (planet["formulas"], "Quick formulas"):
        for key in "reaction_tension", "loaded_tension", "loaded_compression", "mean", "amplitude":
            yield f"{label}: {key.replace('_', ' ')}", source and source[key]


def facts(result: Result) -> Iterator[tuple[str, str]]:
    if "root" in result:
        yield (
            "Plane methods' load",
            "{normal_force:.6g} N at radius {load_radius:.3f} mm".format(**result["root"]),
        )
    if "planet" in result:
        arcs = [
            "{from:.0f}° to {to:.0f}°".format(**arc) for arc in result["planet"]["contact_arcs"]
        ]
        yield "On the pin", ", ".join(arcs)
    geometry = result["geometry"]
    if geometry is None:
        return
    yield "Centre distance", f"{geometry['center_distance']:.3f} mm"
    ratios = geometry["transverse_contact_ratio"], geometry["overlap_ratio"]
    yield "Contact ratio", "{:.3f} transverse, {:.3f} overlap".format(*ratios)
    yield "Normal backlash", f"{geometry['normal_backlash']:.3f} mm"
    for member in "pinion", "gear":
        safety = result["agma"][member]["S_H"], result["agma"][member]["S_F"]
        if any(safety):
            yield (
                f"AGMA safety, {member}",
                "{} pitting, {} bending".format(*(number(s, 3) for s in safety)),
            )
    for name, solution in result["solutions"].items():
        cycle = solution["cycle"]
        text = f"{cycle['transmission_error_mean']:.2f} µm"
        if len(solution["positions"]) > 1:
            text += f" mean, {cycle['transmission_error_peak_to_peak']:.2f} µm peak to peak"
        yield f"Transmission error ({name})", text
        if cycle["edge_pressure"] is not None:
            yield (
                f"Pressure at an edge ({name})",
                f"{cycle['edge_pressure']:.0f} MPa, depends on the mesh",
            )


def verdict(result: Result) -> str:
    checks = result["checks"]
    failed = sorted({check["name"] for check in checks if check["passed"] is False})
    if failed:
        return f"Use with care: {', '.join(failed)} failed."
    passed = sum(check["passed"] is True for check in checks)
    return f"All {passed} checks that apply passed; {len(checks) - passed} do not apply."
