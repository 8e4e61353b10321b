"""AGMA 2101 stress numbers and safety factors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ...surfaces import Gear, Pair
from .._common import OutOfRange, asymmetry_note, small_and_large
from .._results import Agma, AgmaMember
from ..iso._credits import lead_credit
from ._factors import (
    REVERSED,
    bending_life_factor,
    dynamic_factor,
    load_distribution,
    pitting_life_factor,
    reliability_factor,
    rim_factor,
)
from ._geometry import bending_factor, path_notes, pitting_factor


@dataclass(frozen=True)
class Strength:
    """One member's material and duty, and any of its own factors that the user gives."""

    contact: float | None = None
    bending: float | None = None
    treatment: str = "carburized"
    given: Mapping[str, float] = field(default_factory=dict)
    meshes: int = 1  # load cycles of a flank in one turn
    cycles: float | None = None  # over the life, where they do not follow from the speed
    idler: bool = False


@dataclass(frozen=True)
class Service:
    """How a pair runs, as AGMA 2101 asks. A factor that is neither given nor computable from these
    is 1."""

    speed: float | None = None  # of the pinion, per minute
    life: float | None = None  # hours
    accuracy: int | None = None
    gearing: str | None = None
    crowned: bool | None = None  # None: if the lead earns that credit
    pinion_offset_ratio: float = 0.0
    adjusted: bool = False
    reliability: float = 0.99  # that of the standard's allowable stresses, where Y_Z is 1
    critical: bool = False
    K_gamma: float = 1.0
    given: Mapping[str, float] = field(default_factory=dict)
    strengths: tuple[Strength, Strength] = (Strength(), Strength())


def rate_agma(pair: Pair, pinion_torque: float, service: Service) -> Agma:
    """Both members' stress numbers and safety factors under a torque in N mm.

    The values are gathered by their symbols, since a given factor replaces the one of its name. A
    note explains each that is None.
    """
    notes: list[str] = []
    radius = pair.working_radius(pair.pinion)
    modulus = pair.contact_modulus
    values: dict[str, Any] = {
        "F_t": pinion_torque / radius,
        "d_w1": 2 * pair.working_radius(small_and_large(pair)[0]),
        # In m/s: 30e3 is 60 s a minute times 1000 mm a metre, over the 2 of 2π.
        "v_t": None if service.speed is None else service.speed * radius * math.pi / 30e3,
        "Z_E": math.sqrt(modulus / math.pi),
        "Z_I": None,
        **dict.fromkeys(["K_o", "K_v", "K_H", "Z_R", "Y_theta"], 1.0),
        "K_gamma": service.K_gamma,
        "Y_Z": reliability_factor(service.reliability),
    }

    def dynamic() -> dict[str, float]:
        if service.accuracy is None:
            return {}
        Kv, limit = dynamic_factor(service.accuracy, values["v_t"] or 0.0)
        if (values["v_t"] or 0.0) > limit:
            notes.append(
                f"⟨AGMA dynamic factor⟩ = {Kv:.2f} is extrapolated: the curve for accuracy grade "
                f"{service.accuracy} ends at {limit:.1f} m/s, and the pitch line runs at "
                f"{values['v_t']:.1f} m/s. Use a finer grade, or give ⟨AGMA dynamic factor⟩."
            )
        return {"K_v": float(Kv)}

    def distribution() -> dict[str, float]:
        if service.gearing is None:
            return {}
        given = service.crowned
        crowned = float(lead_credit(pair).earned(pinion_torque) if given is None else given)
        details = service.gearing, crowned, service.pinion_offset_ratio, service.adjusted
        return load_distribution(pair.common_width, values["d_w1"], *details)

    for name, compute in (
        ("Z_I", lambda: pitting_factor(pair)),
        ("K_v", dynamic),
        ("K_H", distribution),
    ):
        if name not in service.given:
            try:
                values |= compute()
            except OutOfRange as reason:
                values[name] = None
                notes.append(
                    f"AGMA gives no {name} (agma.{name}), nor the stresses that need it: {reason}."
                )
    if pair.gear.is_rack and "rho_2" in values:
        values["rho_2"] = None
    values |= service.given
    pinion, gear = (
        _member(pair, each, values, service, strength, notes)
        for each, strength in zip(pair.members, service.strengths, strict=True)
    )
    first, second = pinion.contact_stress, gear.contact_stress
    higher = None if first is None or second is None else max(first, second)
    if "rho_1" in values or pinion.s_F or gear.s_F:
        notes += path_notes(pair)  # on factors that were computed, and not given
    if pair.pinion.is_asymmetric and (pinion.s_F or gear.s_F):
        notes.append(asymmetry_note("AGMA 908", "Lewis points"))
    if any(None in (strength.contact, strength.bending) for strength in service.strengths):
        notes.append(
            "Some of AGMA's safety factors lack an allowable stress. Give ⟨contact strength⟩ and "
            "⟨bending strength⟩ for both gears."
        )
    return Agma(**values, pinion=pinion, gear=gear, contact_stress=higher, notes=tuple(notes))


def _member(
    pair: Pair,
    gear: Gear,
    shared: Mapping[str, Any],
    service: Service,
    strength: Strength,
    notes: list[str],
) -> AgmaMember:
    """One gear's stress numbers by AGMA 2101. `shared` holds the pair's values, by their symbols in
    `Agma`. Remarks are added to `notes`.

    With the load w = F_t K_o K_γ K_v K_s K_H / b:
    σ_H = Z_E √(w Z_R / (d_w1 Z_I)), against σ_HP Z_N Z_W / (Y_θ Y_Z);
    σ_F = w K_B / (m_t Y_J), against σ_FP Y_N Y_M / (Y_θ Y_Z).
    """
    own: dict[str, Any] = {"Y_J": None, **dict.fromkeys(["K_s", "K_B", "Z_N", "Y_N", "Z_W"], 1.0)}
    if "Y_J" not in strength.given:
        try:
            own |= bending_factor(pair, gear)
        except OutOfRange as reason:
            key = f"agma.{gear.role}.Y_J"
            notes.append(f"AGMA gives no bending stress for the {gear.name} ({key}): {reason}.")
    if gear.rim is not None:
        own["K_B"] = rim_factor(gear.rim / abs(gear.tip_radius - gear.root_radius))
    own["Y_M"], cycles = REVERSED if strength.idler else 1.0, strength.cycles
    if cycles is None and service.speed is not None and service.life is not None:
        teeth = pair.pinion.teeth if gear.is_rack else gear.teeth  # a rack's stroke is not known
        cycles = 60 * service.life * service.speed * pair.pinion.teeth / teeth * strength.meshes
    if cycles is not None:
        own["cycles"] = cycles
        own["Z_N"] = pitting_life_factor(cycles, strength.treatment, service.critical)
        own["Y_N"] = bending_life_factor(cycles, strength.treatment, service.critical)
    own |= strength.given

    contact = bending = None
    if shared["K_v"] is not None and shared["K_H"] is not None:
        load = math.prod(shared[name] for name in ("F_t", "K_o", "K_gamma", "K_v"))
        load = load * own["K_s"] * shared["K_H"] / pair.common_width
        if shared["Z_I"] is not None:
            contact = shared["Z_E"] * math.sqrt(
                load * shared["Z_R"] / (shared["d_w1"] * shared["Z_I"])
            )
        if own["Y_J"] is not None:
            bending = load * own["K_B"] / (gear.transverse_module * own["Y_J"])
    derating = shared["Y_theta"] * shared["Y_Z"]
    for kind, safety, stress, number, life in (
        ("contact", "S_H", contact, strength.contact, own["Z_N"] * own["Z_W"]),
        ("bending", "S_F", bending, strength.bending, own["Y_N"] * own["Y_M"]),
    ):
        allowed = None if number is None else number * life / derating
        own[f"{kind}_stress"], own[f"allowable_{kind}_stress"] = stress, allowed
        own[safety] = None if allowed is None or stress is None else allowed / stress
    return AgmaMember(**own)
