"""ISO 6336 contact and root stresses by method B, and the tooth stiffness."""

import math
from dataclasses import dataclass, fields
from math import cos, sin, sqrt
from typing import Any

from ..surfaces import Gear, Pair
from ._common import OutOfRange, root_tool, small_and_large
from ._iso_root import form_factors, form_notes, virtual_contact_ratio, virtual_teeth
from ._results import Iso, IsoFormSteps, IsoMember


@dataclass(frozen=True)
class IsoFactors:
    edition: int = 2019
    K_A: float = 1.0
    K_v: float = 1.0
    K_Hbeta: float = 1.0
    K_Halpha: float = 1.0
    K_Fbeta: float = 1.0
    K_Falpha: float = 1.0
    C_R: float = 1.0
    f_ZCa: float = 1.2
    Y_B: float | None = None  # None: from each member's rim


def rate_iso(pair: Pair, pinion_torque: float, factors: IsoFactors) -> Iso:
    """The torque is in N mm."""
    notes: list[str] = []
    small, large = small_and_large(pair)
    ea, eb = pair.transverse_contact_ratio, min(pair.overlap_ratio, 1.0)
    awt, at = pair.working_pressure_angle, small.transverse_pressure_angle
    beta = abs(small.helix_angle)
    Ft, u = pinion_torque / pair.pinion.reference_radius, large.sign * large.teeth / small.teeth
    capped = min(beta, math.radians(30))
    values: dict[str, Any] = {
        **{name: value for name, value in vars(factors).items() if name != "Y_B"},
        "F_t": Ft,
        "eps_alphan": virtual_contact_ratio(pair),
        "Z_H": sqrt(2 * cos(small.base_helix_angle) * cos(awt) / (cos(at) ** 2 * sin(awt))),
        "Z_E": sqrt(pair.contact_modulus / math.pi),
        "Z_eps": None,
        "Z_beta": cos(beta) ** (0.5 if factors.edition == 1996 else -0.5),
        "Y_beta": (1 - eb * math.degrees(capped) / 120)
        / (cos(capped) ** 3 if factors.edition == 2019 else 1),
        "sigma_H0": None,
    }
    if 1 <= ea <= 2.5:
        values["Z_eps"] = sqrt((4 - ea) * (1 - eb) / 3 + eb / ea)
        load = Ft * (u + 1) / (2 * small.reference_radius * pair.common_width * u)
        values["sigma_H0"] = math.prod(values[z] for z in ("Z_H", "Z_E", "Z_eps", "Z_beta")) * sqrt(
            load
        )
    else:
        notes.append(
            f"iso.sigma_H0 is null: the transverse contact ratio {ea:.2f} is outside 1 to 2.5."
        )
    for gear in pair.members:
        own = _contact(pair, gear, values, factors, notes)
        own |= _root(pair, gear, values, factors, notes)
        steps = {each.name: own.pop(each.name) for each in fields(IsoFormSteps) if each.name in own}
        values[gear.name] = IsoMember(**own, steps=IsoFormSteps(**steps) if steps else None)
    values |= _stiffness(pair, Ft, factors)
    return Iso(**values, notes=tuple(dict.fromkeys(notes)))


def _contact(
    pair: Pair, gear: Gear, shared: dict[str, Any], factors: IsoFactors, notes: list[str]
) -> dict[str, Any]:
    """Z_B or Z_D: from the pitch point to this gear's lowest point of single contact.

    Above a contact ratio of 2 it is the lowest point of two-pair contact (ISO 6336-2:2019, 6.4).
    """
    eb = min(pair.overlap_ratio, 1.0)
    if shared["sigma_H0"] is None:
        return {"Z_BD": None, "sigma_H": None}
    fewest_pairs = 2 if pair.transverse_contact_ratio > 2 else 1
    if fewest_pairs == 2 and eb < 1:
        notes.append(
            f"The transverse contact ratio {pair.transverse_contact_ratio:.2f} is above 2, so "
            "ISO's sigma_H is taken at the inner point of two-pair contact. That holds only for "
            "gears accurate enough to share the load."
        )

    def product(roll: float) -> float:
        return roll * float(pair.mate_roll(gear, roll))

    single = 1.0
    if eb < 1 and not gear.internal:
        pitch = float(gear.roll(pair.working_radius(gear)))
        inner = pair.active_rolls(gear)[1] - fewest_pairs * gear.base_pitch
        single = max(1.0, sqrt(product(pitch) / product(inner)))
    helical = sqrt(factors.f_ZCa) if factors.edition == 2019 else 1.0
    ZBD = single + eb * (helical - single)
    K = factors.K_A * factors.K_v * factors.K_Hbeta * factors.K_Halpha
    return {"Z_BD": ZBD, "sigma_H": ZBD * shared["sigma_H0"] * sqrt(K)}


def _root(
    pair: Pair, gear: Gear, shared: dict[str, Any], factors: IsoFactors, notes: list[str]
) -> dict[str, Any]:
    own: dict[str, Any] = dict.fromkeys(
        ["s_Fn", "h_Fe", "rho_F", "Y_F", "Y_S", "sigma_F0", "sigma_F"]
    )
    # Each end that overhangs the mate counts up to one module.
    middle = 0.0 if gear is pair.pinion else pair.axial_offset
    overhangs = (
        pair.face[0] - middle + gear.face_width / 2,
        middle + gear.face_width / 2 - pair.face[1],
    )
    width = pair.common_width + sum(min(overhang, gear.module) for overhang in overhangs)
    own |= {"z_n": virtual_teeth(gear), "b_eff": width, "Y_B": None}
    try:
        own |= form_factors(pair, gear, factors.edition)
        if own["Y_S"] is None:
            raise OutOfRange(f"the notch parameter q_s = {own['q_s']:.2f} is outside 1 to 8")
        own["Y_B"] = factors.Y_B or (1.0 if factors.edition == 1996 else _rim_factor(gear))
    except OutOfRange as reason:
        notes.append(f"iso.{gear.name}.sigma_F0 is null: {reason}.")
        return own
    notes += form_notes(pair, gear, factors.edition)
    nominal = shared["F_t"] / (width * gear.module) * shared["Y_beta"]
    own["sigma_F0"] = nominal * own["Y_F"] * own["Y_S"] * own["Y_B"]
    own["sigma_F"] = (
        own["sigma_F0"] * factors.K_A * factors.K_v * factors.K_Fbeta * factors.K_Falpha
    )
    return own


def _rim_factor(gear: Gear) -> float:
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


def mesh_deflection(pair: Pair, pinion_torque: float) -> float:
    """F_t / (b c_gamma_alpha): the mean deflection of the teeth in mm, for a torque in N mm."""
    Ft = pinion_torque / pair.pinion.reference_radius
    return 1e-3 * Ft / pair.common_width / _stiffness(pair, Ft, IsoFactors())["c_gamma_alpha"]


def _stiffness(pair: Pair, Ft: float, factors: IsoFactors) -> dict[str, float]:
    """ISO 6336-1, in N/(mm µm)."""
    small, large = small_and_large(pair)
    x1, x2 = small.profile_shift, large.profile_shift
    per_z1, per_z2 = 1 / virtual_teeth(small), 0.0 if large.internal else 1 / virtual_teeth(large)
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
    CB = (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - math.degrees(small.pressure_angle)))
    E1, E2 = (gear.material.youngs_modulus for gear in pair.members)
    single = 0.8 / flexibility * factors.C_R * CB * cos(small.helix_angle)
    single *= 2 * E1 * E2 / (E1 + E2) / 206000
    single *= min(1.0, Ft * factors.K_A / pair.common_width / 100) ** 0.25  # light load
    mesh = single * (0.75 * pair.transverse_contact_ratio + 0.25)
    return {
        "c_th": 1 / flexibility,
        "C_B": CB,
        "c_prime": single,
        "c_gamma_alpha": mesh,
        "c_gamma_beta": 0.85 * mesh,
    }


def _dedendum(gear: Gear, side: int) -> float:
    if gear.fillet_points is None and gear.cutters[0].standard:
        return root_tool(gear, side).addendum
    return (
        gear.sign * (gear.reference_radius - gear.root_radius) / gear.module + gear.generating_shift
    )
