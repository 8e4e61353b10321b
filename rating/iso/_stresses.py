"""ISO 6336 contact and root stresses by method B, and the tooth stiffness."""

import math
from dataclasses import dataclass, replace
from math import cos, sin, sqrt
from typing import NamedTuple

import numpy as np

from ...surfaces import Array, Gear, Pair, Values
from .._common import OutOfRange, root_tool, small_and_large
from .._results import Iso, IsoMember
from ._root import form_factors, form_notes, virtual_contact_ratio, virtual_teeth


@dataclass(frozen=True)
class IsoFactors:
    """The edition and the given factors that the nominal stresses and the stiffness rest on."""

    edition: int = 2019
    K_A: float = 1.0
    C_R: float | None = None  # None: from the members' webs
    f_ZCa: float = 1.2  # for unmodified flanks (ISO 6336-2:2019, Table 3)
    Y_B: float | None = None  # None: from each member's rim


class _Stiffness(NamedTuple):
    """ISO 6336-1's stiffnesses in N/(mm µm), and its basic rack factor C_B."""

    c_th: float
    C_B: float
    c_prime: float
    c_gamma_alpha: float
    c_gamma_beta: float


def rate_iso(pair: Pair, pinion_torque: float, factors: IsoFactors) -> Iso:
    """Both members' nominal stresses under a torque in N mm. A note explains each that is None.

    `IsoLife` adds the load factors, and with them σ_H and σ_F.
    """
    notes: list[str] = []
    if factors.C_R is None:
        factors = replace(factors, C_R=_blank_factor(pair))
    elif factors.C_R == 1 != _blank_factor(pair):  # as in a case that a result stored without a web
        notes.append(
            "ISO's C_R is given as 1, which is for solid gears. Leave it out to have this gear "
            f"blank factor computed from the web, as {_blank_factor(pair):.3f}."
        )
    small, large = small_and_large(pair)
    ea, eb = pair.transverse_contact_ratio, min(pair.overlap_ratio, 1.0)
    awt, at = pair.working_pressure_angle, small.transverse_pressure_angle
    beta = abs(small.helix_angle)
    Ft, u = pinion_torque / pair.pinion.reference_radius, large.sign * large.teeth / small.teeth

    # ISO 6336-2: σ_H0 = Z_H Z_E Z_ε Z_β √(F_t (u + 1) / (d_1 b u)), with u negative for a ring.
    ZH = sqrt(2 * cos(small.base_helix_angle) * cos(awt) / (cos(at) ** 2 * sin(awt)))
    ZE = sqrt(pair.contact_modulus / math.pi)
    Zbeta = cos(beta) ** (0.5 if factors.edition == 1996 else -0.5)  # inverted from 2006 on
    Zeps = sigma_H0 = None
    if 1 <= ea <= 2.5:
        Zeps = sqrt((4 - ea) * (1 - eb) / 3 + eb / ea)
        load = Ft * (u + 1) / (2 * small.reference_radius * pair.common_width * u)
        sigma_H0 = ZH * ZE * Zeps * Zbeta * sqrt(load)
    else:
        notes.append(
            f"ISO 6336 gives no contact stress (iso.sigma_H0): the transverse contact ratio "
            f"{ea:.2f} is outside 1 to 2.5."
        )
    # ISO 6336-3: Y_β = 1 - ε_β β / 120°, with β at most 30°. 2019 divides it by cos³ β.
    capped = min(beta, math.radians(30))
    Ybeta = 1 - eb * math.degrees(capped) / 120
    Ybeta /= cos(capped) ** 3 if factors.edition == 2019 else 1

    pinion, gear = (
        _member(pair, each, sigma_H0, Ft * Ybeta, factors, notes) for each in pair.members
    )
    return Iso(
        **{name: value for name, value in vars(factors).items() if name != "Y_B"},
        F_t=Ft,
        eps_alphan=virtual_contact_ratio(pair),
        Z_H=ZH,
        Z_E=ZE,
        Z_eps=Zeps,
        Z_beta=Zbeta,
        Y_beta=Ybeta,
        sigma_H0=sigma_H0,
        pinion=pinion,
        gear=gear,
        **_stiffness(pair, Ft, factors)._asdict(),
        notes=tuple(dict.fromkeys(notes)),
    )


def _member(
    pair: Pair,
    gear: Gear,
    sigma_H0: float | None,
    force: float,
    factors: IsoFactors,
    notes: list[str],
) -> IsoMember:
    """One gear's Z_BD and its nominal root stress, σ_F0 = F_t Y_β Y_F Y_S Y_B / (b m_n) by
    ISO 6336-3. `force` is F_t Y_β. Remarks are added to `notes`."""
    ZBD = None if sigma_H0 is None else _single_pair_factor(pair, gear, factors, notes)
    width = _bending_width(pair, gear)
    section = steps = YB = sigma_F0 = None
    try:
        section, steps = form_factors(pair, gear, factors.edition)
        if section.Y_S is None:
            raise OutOfRange(f"the notch parameter q_s = {steps.q_s:.2f} is outside 1 to 8")
        YB = factors.Y_B or (1.0 if factors.edition == 1996 else _rim_factor(gear))
        sigma_F0 = force / (width * gear.module) * section.Y_F * section.Y_S * YB
        notes += form_notes(pair, gear, factors.edition)
    except OutOfRange as reason:
        key = f"iso.{gear.role}.sigma_F0"
        notes.append(f"ISO 6336 gives no root stress for the {gear.name} ({key}): {reason}.")
    return IsoMember(
        Z_BD=ZBD,
        **(vars(section) if section else {}),
        sigma_F0=sigma_F0,
        z_n=None if gear.is_rack else virtual_teeth(gear),
        b_eff=width,
        Y_B=YB,
        steps=steps,
    )


def _single_pair_factor(pair: Pair, gear: Gear, factors: IsoFactors, notes: list[str]) -> float:
    """Z_B or Z_D: from the pitch point to this gear's lowest point of single contact.

    Above a contact ratio of 2 it is the lowest point of two-pair contact (ISO 6336-2:2019, 6.4).
    """
    eb = min(pair.overlap_ratio, 1.0)
    fewest_pairs = 2 if pair.transverse_contact_ratio > 2 else 1
    if fewest_pairs == 2 and eb < 1:
        notes.append(
            f"The transverse contact ratio {pair.transverse_contact_ratio:.2f} is above 2, so "
            "ISO's sigma_H is taken at the inner point of two-pair contact. That holds only for "
            "gears accurate enough to share the load."
        )

    def product(roll: float) -> float:
        """ρ_1 ρ_2. Their sum is constant, so Hertz's pressure goes as 1 / √(ρ_1 ρ_2)."""
        return roll * float(pair.mate_roll(gear, roll))

    single = 1.0
    if eb < 1 and not gear.internal:
        pitch = float(gear.roll(pair.working_radius(gear)))
        inner = pair.active_rolls(gear)[1] - fewest_pairs * gear.base_pitch
        single = max(1.0, sqrt(product(pitch) / product(inner)))
    helical = sqrt(factors.f_ZCa) if factors.edition == 2019 else 1.0
    return single + eb * (helical - single)  # linear from a spur gear to full overlap


def _bending_width(pair: Pair, gear: Gear) -> float:
    """The common face, and up to one module of each end that overhangs the mate (ISO 6336-3)."""
    middle = pair.middle_of(gear)
    overhangs = (
        pair.face[0] - middle + gear.face_width / 2,
        middle + gear.face_width / 2 - pair.face[1],
    )
    return pair.common_width + sum(min(overhang, gear.module) for overhang in overhangs)


def _rim_factor(gear: Gear) -> float:
    """Y_B of ISO 6336-3, for a rim of thickness s_R under teeth of depth h_t.

    External: 1.6 ln(2.242 h_t / s_R), for s_R / h_t from 0.5 to 1.2.
    Internal: 1.15 ln(8.324 m_n / s_R), for s_R / m_n from 1.75 to 3.5.
    A thicker rim has 1, and a thinner one is out of range.
    """
    if gear.rim is None:
        return 1.0
    if gear.internal:
        ratio, least, enough, scale, constant = gear.rim / gear.module, 1.75, 3.5, 1.15, 8.324
    else:
        ratio = gear.rim / (gear.tip_radius - gear.root_radius)
        least, enough, scale, constant = 0.5, 1.2, 1.6, 2.242
    if ratio <= least:
        raise OutOfRange(f"a rim of {gear.rim:g} mm is thinner than the rim factor Y_B allows")
    return scale * math.log(constant / ratio) if ratio < enough else 1.0


def _blank_factor(pair: Pair) -> float:
    """C_R of ISO 6336-1, as the mean of the two gears'. A solid one has 1.

    On a web of thickness b_s it is 1 + ln(b_s / b) / (5 exp(s_R / (5 m_n))), where b_s / b is
    kept from 0.2 to 1.2, and s_R / m_n from 1 up.
    """

    def own(gear: Gear) -> float:
        if not (gear.support and gear.support.web):
            return 1.0
        width = min(max(gear.support.web.thickness / gear.face_width, 0.2), 1.2)
        return 1 + math.log(width) / (5 * math.exp(max(gear.rim_thickness / gear.module, 1) / 5))

    return sum(map(own, pair.members)) / 2


def mesh_deflection(pair: Pair, pinion_torque: Values) -> Array:
    """F_t / (b c_gamma_alpha): the mean deflection of the teeth in mm, for torques in N mm.
    Under 100 N/mm the standard's stiffness falls as the fourth root of the load."""
    line_load = np.maximum(pinion_torque / pair.pinion.reference_radius / pair.common_width, 1e-9)
    full = _stiffness(pair, 100 * pair.common_width, IsoFactors()).c_gamma_alpha
    return np.asarray(1e-3 * line_load / (full * np.minimum(line_load / 100, 1) ** 0.25))


def _stiffness(pair: Pair, Ft: float, factors: IsoFactors) -> _Stiffness:
    """The stiffness of one tooth pair and of the mesh by ISO 6336-1, under a force in N."""
    small, large = small_and_large(pair)
    x1, x2 = (max(each.profile_shift, each.generating_shift) for each in (small, large))
    per_z1, per_z2 = 1 / virtual_teeth(small), 0.0 if large.internal else 1 / virtual_teeth(large)
    # 1 / c_th: the standard's series for solid steel spur gears. A ring counts as a rack.
    flexibility = (
        0.04723
        + (0.15551 - 0.11654 * x1) * per_z1
        + (0.25791 - 0.24188 * x2) * per_z2
        - 0.00635 * x1
        - 0.00193 * x2
        + 0.00529 * x1**2
        + 0.00182 * x2**2
    )
    dedendum = sum(_dedendum(gear, pair.side) for gear in pair.members) / 2
    # C_B corrects for a basic rack other than the series' own, of dedendum 1.2 and 20°.
    angle = math.degrees(sum(small.pressure_angles) / 2)
    CB = (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - angle))
    E1, E2 = (gear.material.youngs_modulus for gear in pair.members)
    # 0.8 is the standard's correction from theory to measurement.
    single = 0.8 / flexibility * (factors.C_R or _blank_factor(pair)) * CB * cos(small.helix_angle)
    single *= 2 * E1 * E2 / (E1 + E2) / 206000  # from steel to these materials
    single *= min(1.0, Ft * factors.K_A / pair.common_width / 100) ** 0.25  # under 100 N/mm
    # The mean over the cycle, c_γα, and for the face load c_γβ = 0.85 c_γα.
    mesh = single * (0.75 * pair.transverse_contact_ratio + 0.25)
    return _Stiffness(1 / flexibility, CB, single, mesh, 0.85 * mesh)


def _dedendum(gear: Gear, side: int) -> float:
    """h_fP in modules: the tool's addendum, or else that of a rack that would cut this root."""
    if gear.fillet_points is None and gear.cutters[0].standard:
        return root_tool(gear, side).addendum
    return (
        gear.sign * (gear.reference_radius - gear.root_radius) / gear.module + gear.generating_shift
    )
