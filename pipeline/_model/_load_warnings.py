"""Warnings of a load that is probably a mistake: far too high, or far shorter than the life."""

import math

from ...rating import Overload, overload
from ...surfaces import Gear
from .._case._spectrum import bins_of
from ._setup import Setup


def torque_warnings(setup: Setup) -> list[str]:
    """A warning if the case's torque would break any gear of this size at once."""
    pair, load = setup.pair, setup.case.load
    force = setup.problem.pinion_torque / pair.pinion.reference_radius
    found = overload(pair.members, force / pair.common_width)
    if found is None:
        return []
    if load.force:
        given, remedy = f"load.force = {load.force:.10g} N", "Give it in newtons"
    elif load.power is None:
        given = f"load.torque = {load.torque:.10g} N·m"
        remedy = f'If it is in N·mm, write "{load.torque:.10g} N·mm"'
    else:
        given = f"load.power = {load.power:.10g} kW at load.speed = {load.speed:g} rpm"
        remedy = f'If the power is in watts, write "{load.power:.10g} W"'
    return [f"{given} {_too_much(found)} {remedy}; if not, check the module and the face widths."]


def duration_warnings(setup: Setup) -> list[str]:
    """A warning if a spectrum covers much less than the life, as a short log does."""
    load = setup.case.load
    if not (load.spectrum and load.life):
        return []
    _, speed, turns = bins_of(setup.case)
    if (hours := float((turns / (60 * speed)).sum())) > load.life / 2:
        return []
    return [
        f"load.spectrum lasts {hours:.4g} h, and its safety factors hold only for that time, not "
        f"for load.life = {load.life:g} h. To rate the life, give the bins as shares or, for a "
        f"log, give load.spectrum.repeat = {load.life / hours:.4g}."
    ]


def force_warnings(table: str, force: float | None, gear: Gear, width: float) -> list[str]:
    """A warning if a table's `normal_force`, in N over `width`, would break the gear at once."""
    found = force and overload((gear,), force * math.cos(gear.pressure_angle) / width)
    if not found:
        return []
    return [f"{table}.normal_force = {force:.10g} N {_too_much(found)} Give it in newtons."]


def _too_much(found: Overload) -> str:
    return (
        f"would break the teeth: it puts roughly {found.stress:.0f} MPa into the {found.member}'s "
        f"root, and no material of that modulus bears {found.limit:.0f} MPa."
    )
