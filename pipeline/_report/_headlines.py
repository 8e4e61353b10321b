"""The result quantities that the terminal and the report lead with."""

import math
from collections.abc import Iterator
from dataclasses import is_dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...post import Check, Cycle, Kind, PlanetStress, Result, RootStress, SolidStress, Solution
from ...surfaces import MEMBERS, Unit, declared
from .._files._quantities import declared_values
from .._files._units import Units

Row = tuple[Any, ...]  # a name, then values


class Table(NamedTuple):
    headings: list[str]
    rows: list[Row]


class Verdict(NamedTuple):
    """The outcome of all checks of one kind, in words."""

    kind: Kind
    text: str
    is_well: bool

    @property
    def sentence(self) -> str:
        return f"{self.kind.title()}: {self.text}."


def units_of(result: Result) -> Units:
    """The units to show: those that the case asks for, or else inches if it has a diametral
    pitch."""
    default = "inch" if "diametral_pitch" in result.case["pair"] else "mm"
    return Units(result.case["report"].get("units", default) == "inch")


def measured(result: Result, value: Any, unit: Unit | None, digits: int = 4) -> str:
    """A value as text in the reader's units, with the unit's name."""
    units = units_of(result)
    text = number(units.scaled(value, unit), digits)
    return text if value is None else f"{text} {units.name(unit)}".rstrip()


def shown(result: Result, holder: Any, name: str, digits: int = 4) -> str:
    """A dataclass's declared quantity as text in the reader's units."""
    unit = declared(type(holder))[name].quantity.unit
    return measured(result, getattr(holder, name), unit, digits)


def with_bar(result: Result, holder: Any, bars: Any, name: str, digits: int = 4) -> str:
    """A declared quantity as "1440 ± 15 MPa", if `bars` has its uncertainty.

    The bar is rounded up to two digits, or to the value's last, and the value has no digit beyond
    the bar's.
    """
    units, unit = units_of(result), declared(type(holder))[name].quantity.unit
    value, bar = units.scaled([getattr(holder, name), bars and getattr(bars, name)], unit)
    if not (value and bar):
        return shown(result, holder, name, digits)
    last = max(math.floor(math.log10(bar)) - 1, math.floor(math.log10(abs(value))) + 1 - digits)
    step, places = 10.0**last, max(-last, 0)
    value, bar = step * round(value / step) + 0.0, step * math.ceil(round(bar / step, 6))
    return f"{value:.{places}f} ± {bar:.{places}f} {units.name(unit)}"


def number(value: Any, digits: int = 4) -> str:
    """A value as text. A float has `digits` significant digits, or all before its point."""
    if value is None:
        return "n/a"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(number(each, digits) for each in value)
    if isinstance(value, float | np.floating):
        value = float(value)
        return f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e9 else f"{value:.{digits}g}"
    return str(value)


def stress_table(result: Result) -> Table:
    """The table of stresses by method, without the columns that hold nothing."""
    rows = stress_rows(result)
    headings = f"Stress in {units_of(result).name(Unit.STRESS)}", "Contact"
    headings_of = [*headings, "Pinion root", "Gear root"]
    kept = [place for place in range(4) if any(row[place] is not None for row in rows)]
    return Table([headings_of[i] for i in kept], [tuple(row[i] for i in kept) for row in rows])


def stress_rows(result: Result) -> list[Row]:
    """Method, contact stress, and the pinion's and gear's root stress, in the reader's units."""
    rows: list[Row] = [
        (
            f"{each.solver.title}, highest of {counted(len(each.positions), 'position')}",
            each.cycle.max_pressure,
            *(member.root_tension for member in each.cycle.members),
        )
        for each in result.solutions.values()
    ]
    hertz, agma, iso = result.hertz, result.agma, result.iso
    if result.root:
        rows += _on_member(result.root.member, _root_methods(result.root))
    elif result.planet:
        rows += _on_member(result.planet.member, _planet_stresses(result.planet))
    elif hertz and agma and iso:
        nominal = iso.sigma_H0, iso.pinion.sigma_F0, iso.gear.sigma_F0
        rows += [
            (f"Hertz {hertz.contact} contact at 0°", hertz.max_pressure, None, None),
            ("AGMA 2101", agma.contact_stress, *(each.bending_stress for each in agma.members)),
            (f"ISO 6336:{iso.edition}, nominal", *nominal),
        ]
    return [tuple(units_of(result).scaled(list(row), Unit.STRESS)) for row in rows]


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"


def _on_member(member: str, stresses: Iterator[tuple[str, Any]]) -> list[Row]:
    return [
        (name, None, *((value, None) if member == "pinion" else (None, value)))
        for name, value in stresses
    ]


def _root_methods(root: RootStress) -> Iterator[tuple[str, Any]]:
    labels = declared(RootStress)
    for name, found in ("fem", root.fem), ("bem", root.bem), ("scanning", root.scanning):
        yield f"{labels[name].quantity.label}, at {found.tangent_angle:.0f}°", found.stress
    for name, variant in root.iso.items():
        yield f"ISO 1996, {name}", variant and variant.stress
    if root.local:
        yield "Local method, under the torque", root.local.worst.tension
        yield "3D solution, under the torque", root.local.worst.solid_tension


def _planet_stresses(planet: PlanetStress) -> Iterator[tuple[str, Any]]:
    for name in "solid", "whole_rim", "solved", "formulas":
        part, source = getattr(planet, name), declared(PlanetStress)[name].quantity.label
        # Of three places' swing, the extremes only repeat two of the places.
        repeated = () if name in ("solid", "whole_rim") else ("tension", "compression")
        for each, value in declared_values(part) if part else ():
            if each.quantity.unit is Unit.STRESS and each.name not in repeated:
                yield f"{source}: {each.quantity.label.lower()}", value


def _solid_facts(result: Result, solid: SolidStress) -> Iterator[tuple[str, str]]:
    def place(z: float) -> str:
        return f"z = {measured(result, round(z, 2) + 0.0, Unit.LENGTH, 3)}"

    pin, at = solid.pin, solid.tension_at
    arcs = (f"{arc.start:.0f}° to {arc.end:.0f}° about {place(arc.z)}" for arc in pin.arcs)
    yield "On the pin, in 3D", ", ".join(arcs)
    yield "Bore", f"{shown(result, pin, 'ovalisation', 3)} out of round, tilted {pin.tilt:.3f}°"
    ratio = f"{solid.tension_ratio:.2f} times the plane model's"
    yield "3D tension", f"at {at.angle:.0f}° and {place(at.z)}, {ratio}"


def facts(result: Result) -> Iterator[tuple[str, str]]:
    """The label and text of each leading fact: the load, the geometry, and each solver's cycle."""
    if root := result.root:
        kind = "height" if root.load_radius is None else "radius"
        force, place = (shown(result, root, name, 6) for name in ("normal_force", f"load_{kind}"))
        yield "Plane methods' load", f"{force} at {kind} {place}"
    if result.planet:
        arcs = (f"{arc.start:.0f}° to {arc.end:.0f}°" for arc in result.planet.contact_arcs)
        yield "On the pin", ", ".join(arcs)
        if solid := result.planet.solid:
            yield from _solid_facts(result, solid)
    if geometry := result.geometry:
        load = result.case["load"]
        if "force" in load:
            yield "Force on the rack", measured(result, load["force"], Unit.FORCE, 5)
        else:
            yield f"Torque on the {load['on']}", measured(result, load["torque"], Unit.TORQUE, 5)
    yield from _declared_facts(result, result)
    if geometry:
        angles, flank = result.case["pair"]["pressure_angle"], result.demands.flank
        if flank != result.case["load"]["flank"]:
            yield "Loaded flanks", f"{flank}, since that torque is negative"
        if isinstance(angles, list):
            loaded, other = angles if flank == "left" else angles[::-1]
            text = f"{loaded:g}° on the loaded {flank} flanks, {other:g}° on the others"
            yield "Pressure angle", text
        ratios = geometry.transverse_contact_ratio, geometry.overlap_ratio
        yield "Contact ratio", "{:.3f} transverse, {:.3f} overlap".format(*ratios)
        # To a micrometre, so that the rounding of a centre distance does not show.
        backlash = round(geometry.normal_backlash, 3) + 0.0
        yield "Normal backlash", measured(result, backlash, Unit.LENGTH, 3)
    for name, solution in result.solutions.items():
        cycle = solution.cycle
        yield f"Transmission error ({name})", _transmission_error(result, solution)
        teeth, whole = cycle.tooth_stiffness_mean, cycle.mesh_stiffness_mean
        if teeth and whole and teeth > 1.01 * whole:
            both = (measured(result, each, Unit.STIFFNESS, 3) for each in (teeth, whole))
            yield (
                f"Stiffness ({name})",
                "{} for the teeth alone, {} with their supports".format(*both),
            )
        if cycle.revolution:
            yield from ((f"{a} ({name})", b) for a, b in _revolution_facts(result, cycle))
        if result.mismatch:
            scope = "" if cycle.covers_pitch else " at the positions solved"
            yield f"Face load factor ({name})", f"{cycle.face_load_factor:.2f}{scope}"
        if halves := cycle.halves:
            plus = 100 * halves.plus_share
            shares = f"{plus:.1f} % at +z, {100 - plus:.1f} % at -z"
            rest = f"net thrust {measured(result, round(halves.thrust, 1) + 0.0, Unit.FORCE, 3)}"
            if moved := round(halves.axial_shift, 2):
                rest += f", after floating {measured(result, moved, Unit.ERROR, 3)}"
            yield f"Load share of the halves ({name})", f"{shares}; {rest}"
        if cycle.edges:
            means = (
                f"{shown(result, each, 'mean_pressure', 3)} at a {each.kind}"
                for each in cycle.edges
            )
            yield f"Mean pressure ({name})", ", ".join(means)
        yield from ((f"{label} ({name})", text) for label, text in _declared_facts(result, cycle))


def _transmission_error(result: Result, solution: Solution) -> str:
    cycle, bars = solution.cycle, solution.cycle.uncertainty
    if cycle.covers_pitch:
        mean = with_bar(result, cycle, bars, "transmission_error_mean")
        ripple = with_bar(result, cycle, bars, "transmission_error_peak_to_peak", 3)
        return f"{mean} mean, {ripple} peak to peak" + " over all pairings" * bool(cycle.revolution)
    highest = max(solution.positions, key=lambda each: each.transmission_error)
    where = "at most, at the positions" if solution.positions[1:] else "at the position"
    return f"{with_bar(result, highest, bars, 'transmission_error')} {where} solved"


def _revolution_facts(result: Result, cycle: Cycle) -> Iterator[tuple[str, str]]:
    turn, harmonics = cycle.revolution, cycle.transmission_error_harmonics
    assert turn is not None and harmonics is not None
    worst = turn.worst_pairing
    teeth = f"pinion tooth {worst.pinion_tooth} on gear tooth {worst.gear_tooth}"
    yield "Worst pairing", f"{teeth}, of {counted(turn.pairings, 'pairing')}"
    roots = turn.pinion.worst_tooth, turn.gear.worst_tooth
    yield "Worst roots", "pinion tooth {}, gear tooth {}".format(*roots)
    names = "peak_to_peak", "tooth_to_tooth", "peak_to_peak_without_errors"
    ripples = (shown(result, turn, each, 3) for each in names)
    text = "{} in the worst turn, {} tooth to tooth, {} without pitch errors".format(*ripples)
    yield "Peak to peak", text
    lines = [f"{measured(result, harmonics[0], Unit.ERROR, 3)} at the tooth frequency"]
    for member, own in zip(MEMBERS, (turn.pinion, turn.gear), strict=True):
        if own.spectrum:
            lines.append(f"{shown(result, own, 'once_a_turn', 3)} once per {member} turn")
    yield "Amplitudes", ", ".join(lines)


def peak_facts(result: Result) -> Iterator[tuple[str, str]]:
    """The stresses that have error bars, and what friction takes."""
    for name, solution in result.solutions.items():
        cycle, bars = solution.cycle, solution.cycle.uncertainty
        if cycle.torque_loss is not None:
            yield f"Torque loss ({name})", f"{100 * cycle.torque_loss:.2f} % over the cycle"
        if bars is None:
            continue
        yield f"Contact pressure ({name})", with_bar(result, cycle, bars, "max_pressure")
        for member, *both in zip(MEMBERS, cycle.members, bars.members, strict=True):
            tension, compression = (
                with_bar(result, both[0], both[1], key)
                for key in ("root_tension", "root_compression")
            )
            yield f"{member.title()} root ({name})", f"{tension} tension, {compression} compression"


def _declared_facts(result: Result, holder: Any, whose: str = "") -> Iterator[tuple[str, str]]:
    """The `headline` quantities of a dataclass and of the single dataclasses within it."""
    for each, value in declared_values(holder):
        quantity = each.quantity
        if is_dataclass(value):
            yield from _declared_facts(result, value, each.key if each.key in MEMBERS else whose)
        elif quantity.headline:
            label = f"{quantity.label}, {whose}" if whose else quantity.label
            yield label, measured(result, value, quantity.unit, quantity.digits)


def shown_checks(result: Result) -> Iterator[tuple[Check, str]]:
    """Each check in the reader's units, with its outcome in words."""
    units = units_of(result)
    for check in result.checks:
        value, reference = units.scaled([check.value, check.reference], check.unit)
        note = check.note
        if check.unit:
            note = note.replace(f" in {check.unit.symbol}", f" in {units.name(check.unit)}")
        outcome = {True: "passed", False: "FAILED", None: "does not apply"}[check.passed]
        yield replace(check, value=value, reference=reference, note=note), outcome


def shown_warnings(result: Result) -> list[str]:
    """The warnings in the reader's units, without those that only repeat a check."""
    own = (text for text in result.warnings if not text.startswith("The check "))
    return list(map(units_of(result).annotated, own))


def verdicts(result: Result) -> list[Verdict]:
    """Whether the numbers can be trusted, then whether the gear is sound."""
    solution, design = (_by_checks(result, kind) for kind in ("solution", "design"))
    if (safety := result.safety) and safety.lowest < 1:
        fault = "a stress is above its allowable" if safety.member else f"expect {safety.mode}"
        weak = f"{fault}: the lowest factor is {safety.lowest:.2f}"
        design = Verdict("design", weak if design.is_well else f"{weak}; {design.text}", False)
    return [solution, design]


def _by_checks(result: Result, kind: Kind) -> Verdict:
    checks = [check for check in result.checks if check.kind == kind]
    if failed := sorted({check.name for check in checks if check.failed}):
        care = "use with care; " * (kind == "solution")
        return Verdict(kind, f"{care}{', '.join(failed)} failed", False)
    passed = sum(bool(check.passed) for check in checks)
    if not passed:
        # Unchecked numbers call for care. A command that judges no design is no cause for it.
        return Verdict(kind, "no check applies", kind == "design")
    those = "the one check that applies" if passed == 1 else f"all {passed} checks that apply"
    skipped = len(checks) - passed
    rest = f"; {skipped} do{'es' * (skipped == 1)} not apply" if skipped else ""
    return Verdict(kind, f"{those} passed{rest}", True)
