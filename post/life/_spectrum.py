"""A load spectrum by the standards' own stresses: ISO 6336-6, AGMA 2101 and the oil's limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ...rating import (
    Agma,
    AgmaLife,
    equivalent_torque,
    rate_micropitting,
    rate_scuffing,
    relief_of,
    torque_slope,
)
from ...surfaces import MEMBERS, Array
from .._factor import AGMA_ROW, Demands, Factor, Standard
from ._miner import Sums, fillets, flanks, weakest
from ._sense import Sense, Senses
from ._spectrum_results import SpectrumLife, SpectrumMember

_ROW = "Spectrum, ISO"
FATIGUE = {"pitting": True, "bending": False}  # by way to fail: whether it is the flank's


def standard_sums(
    duties: Sequence[Senses], member: int, is_flank: bool, limits: Standard, reversals: float | None
) -> Sums:
    """A member's flanks or fillets under that standard's stresses."""

    def stress(sense: Sense) -> Array | None:
        if limits == "AGMA":
            return sense.agma.stress(member, is_flank, sense.bins.torque, sense.bins.speed)
        return (sense.loaded.sigma_H if is_flank else sense.loaded.sigma_F)[member]

    if is_flank:
        return flanks(duties, member, limits, stress)
    return fillets(duties, member, limits, stress, None, reversals)


def spectrum_of(duties: Sequence[Senses], reversals: float | None) -> SpectrumLife:
    """A spectrum's damage and safety by ISO's stresses. `duties` are the same bins under each
    reading of the shafts' loads, of which the worse counts."""
    senses, members, factors = duties[0], [], list[Factor]()
    for member in 0, 1:
        found = {
            mode: weakest(standard_sums(duties, member, is_flank, "ISO", reversals))
            for mode, is_flank in FATIGUE.items()
        }
        factors += (each.factor(_ROW, member, mode) for mode, each in found.items() if each)
        pit, crack = found.values()
        members.append(
            SpectrumMember(
                pitting_damage=pit.damage if pit else None,
                bending_damage=crack.damage if crack else None,
                S_H=pit.safety if pit else None,
                S_F=crack.safety if crack else None,
                pitting_torque=_equivalent(senses, member, True),
                bending_torque=_equivalent(senses, member, False),
            )
        )
    oil = lowest_by_mode([found for own in duties for s in own for _, found in oil_by_bin(s)])
    return SpectrumLife(
        bins=sum(len(each.bins.torque) for each in senses),
        hours=math.fsum(float((s.bins.turns / (60 * s.bins.speed)).sum()) for s in senses),
        pinion=members[0],
        gear=members[1],
        S_B=oil["scuffing"].value if "scuffing" in oil else None,
        S_lambda=oil["micropitting"].value if "micropitting" in oil else None,
        factors=[*factors, *oil.values()],
        notes=_notes(senses, reversals),
    )


def oil_by_bin(sense: Sense) -> Iterator[tuple[int, Factor]]:
    """The standard's S_B and S_λ, each with its place among the sense's bins."""
    stiffness = sense.life.mesh_stiffness(sense.bins.torque)
    relief = None
    for place, mesh in sense.oiled.items():
        relief, given = relief_of(mesh, stiffness[place], relief), mesh.lubrication
        values = {"scuffing": rate_scuffing(mesh, relief).S_B} if given.fzg_stage else {}
        if given.permissible_lambda and given.oil.has_pressure_viscosity:
            values["micropitting"] = rate_micropitting(mesh, relief).S_lambda
        where = sense.flank, int(sense.bins.number[place])
        for mode, value in values.items():
            if value is not None:
                yield place, Factor(_ROW, None, mode, value, *where, reading=sense.reading)


def lowest_by_mode(factors: Sequence[Factor]) -> dict[str, Factor]:
    """The lowest factor of each failure mode, with that mode's lowest clear of the edges."""
    found = {}
    for mode in dict.fromkeys(each.mode for each in factors):
        own = [each for each in factors if each.mode == mode]
        clear = (each.clear_of_edges for each in own if each.clear_of_edges is not None)
        worst = min(own, key=lambda each: each.value)
        found[mode] = replace(worst, clear_of_edges=min(clear, default=None))
    return found


def agma_over(
    life: AgmaLife, duties: Sequence[Senses], reversals: float | None, demands: Demands
) -> tuple[Agma, list[Factor]]:
    """AGMA's rating with the safety factors of the spectrum's Miner sums. The stresses stay those
    of the case's own torque, which must meet the static limit. Z_N and Y_N become the life factors
    that give those safety factors at that torque."""
    members, factors = list(life.rating.members), []
    for member, name in enumerate(MEMBERS):
        cycles = max(float(each.cycles(member).sum()) for each in duties[0])
        changes: dict[str, Any] = {"cycles": cycles}
        for mode, is_flank in FATIGUE.items():
            kind, safety, factor = (
                ("contact", "S_H", "Z_N") if is_flank else ("bending", "S_F", "Y_N")
            )
            stress, curve = getattr(members[member], f"{kind}_stress"), life.curve(member, is_flank)
            found = weakest(standard_sums(duties, member, is_flank, "AGMA", reversals))
            changes |= {safety: None}
            if not (found and stress and curve):
                continue
            own = found.factor(AGMA_ROW, member, mode, "AGMA")
            if (static := float(curve.static) / stress) < own.value * (1 - 1e-9):
                own = Factor(
                    AGMA_ROW, name, mode, static, demands.flank, demands.bin, limits="AGMA"
                )
            allowed = own.value * stress
            changes |= {safety: own.value, f"allowable_{kind}_stress": allowed}
            changes[factor] = allowed / (life.allowable(member, is_flank) or 1.0)
            factors.append(own)
        members[member] = replace(members[member], **changes)
    return replace(life.rating, pinion=members[0], gear=members[1]), factors


def _equivalent(senses: Senses, member: int, is_flank: bool) -> float | None:
    duty = senses[0].life.duty
    if (family := duty.members[member].grade.family) is None:
        return None
    slope = torque_slope(family, is_flank, duty.limited_pitting)
    torques = (equivalent_torque(s.bins.torque, s.cycles(member), *slope) for s in senses)
    return abs(senses[0].unit) * max(torques)


def _notes(senses: Senses, reversals: float | None) -> list[str]:
    life, notes = senses[0].life, []
    if missing := life.missing(senses[0].bins.speed):
        notes.append(f"Not all of the spectrum's damage is rated. Give {', '.join(missing)}.")
    if life.factors.K_A != 1:
        notes.append(
            f"The spectrum replaces K_A = {life.factors.K_A:g}, so its bins are rated without K_A."
        )
    if len(senses) > 1 and reversals is None:
        notes.append(
            "The spectrum's roots are rated as if its positive and negative torques alternated "
            "from turn to turn, which is the worst order. If they reverse less often, give "
            "⟨reversals⟩."
        )
    for each in senses:
        found = each.loaded.factors
        if found.N is not None and found.N_S is not None:
            near = each.bins.speed[(0.9 * found.N_S < found.N) & (found.N < 1.5)]
            if near.size:
                notes.append(
                    f"The spectrum's bins at pinion speeds from {near.min():.0f} to "
                    f"{near.max():.0f} rpm run near the main resonance, where ISO's K_v may be "
                    "off by 40 %."
                )
    return notes
