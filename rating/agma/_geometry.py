"""The geometry factors Z_I and Y_J by the method of AGMA 908-B89. Lengths are in modules.

The path of contact runs from tip to tip: the standard takes no note of undercut. Names are
its symbols: `mp` and `mF` are the transverse and the axial contact ratio, `phi` is a pressure angle
and `psi` a helix angle.
"""

import math
from math import acos, atan, cos, pi, sin, sqrt, tan

from ...surfaces import Gear, Pair, inverse_involute, involute
from .._common import OutOfRange, first_root, root_tool, small_and_large
from .._results import AgmaMember

_HOB_TEETH = 10_000  # the standard's stand-in for a rack


def reaches_past_base_circle(pair: Pair) -> bool:
    """Whether the standard's path of contact runs on where the mate has no involute."""
    return min(pair.tip_rolls(gear)[0] for gear in pair.members) < 0


def path_notes(pair: Pair) -> list[str]:
    """A caution where the flanks carry over less than the standard's path of contact."""
    nominal, real = pair.tip_contact_ratio, pair.transverse_contact_ratio
    past = reaches_past_base_circle(pair)
    if nominal - real < 0.005 and not past:  # the note's two decimals would not show it
        return []
    cause = "A tip reaches past its mate's base circle. " if past else ""
    return [
        f"{cause}AGMA 908 counts the nominal transverse contact ratio {nominal:.2f}, from tip to "
        f"tip. Undercut or a tip in the fillet leaves {real:.2f}, so its stresses may be too low."
    ]


def _require_contact_ratio(pair: Pair) -> None:
    """Raise OutOfRange unless the pair has full overlap, or a stretch of single contact."""
    nominal, real = pair.tip_contact_ratio, pair.transverse_contact_ratio
    if pair.overlap_ratio > 1 or 1 <= nominal <= 2:
        return
    side = "above 2" if nominal > 2 else "below 1"
    if nominal - real < 0.0005:
        raise OutOfRange(f"the transverse contact ratio {nominal:.2f} is {side}")
    raise OutOfRange(
        f"the nominal transverse contact ratio {nominal:.2f} is {side}. AGMA counts it from tip to "
        f"tip, before undercut or a tip in the fillet is discounted, which leaves {real:.3f}"
    )


def _rating_radii(pair: Pair) -> list[tuple[float, float]]:
    """Both flanks' radii of curvature in modules, a ring's negative: at the pinion's mean radius,
    and at its lowest point of single contact."""
    small, large = small_and_large(pair)
    reach = large.sign * (pair.center_distance - large.flank_end_radius)
    mean = float(small.roll((small.flank_end_radius + reach) / 2))
    return [
        (roll / small.module, large.sign * float(pair.mate_roll(small, roll)) / small.module)
        for roll in (mean, pair.tip_rolls(small)[1] - small.base_pitch)
    ]


def rating_curvature(pair: Pair) -> float:
    """The relative transverse curvature that AGMA's contact stress stands for, in 1/mm.

    With an overlap below 1, C_psi moves the relative radius from the lowest point of single contact
    toward the mean radius, in proportion to the overlap.
    """
    mean, lowest_single = (r1 * r2 / (r1 + r2) for r1, r2 in _rating_radii(pair))
    share = min(pair.overlap_ratio, 1)
    return 1 / (pair.pinion.module * (share * mean + (1 - share) * lowest_single))


def pitting_factor(pair: Pair) -> dict[str, float]:
    """Z_I, with the load sharing ratio m_N and the helical overlap factor C_psi."""
    small, large = small_and_large(pair)
    module, mp, mF = small.module, pair.tip_contact_ratio, pair.overlap_ratio
    _require_contact_ratio(pair)
    mean, lowest_single = _rating_radii(pair)
    r1, r2 = mean if mF > 1 else lowest_single
    if min(r1, large.sign * r2) <= 0:
        raise OutOfRange("the rated point of contact lies inside the base circle")
    Cpsi = 1.0
    if 0 < mF <= 1:
        Z, pN = mp * small.base_pitch / module, pi * cos(small.pressure_angle)
        Cpsi = sqrt(1 - mF * (1 - mean[0] * mean[1] * Z / (r1 * r2 * pN)))
    mN = pair.common_width / minimum_contact_length(pair) if mF > 1 else 1.0
    d = 2 * pair.working_radius(small) / module
    ZI = cos(pair.working_pressure_angle) * Cpsi**2 / ((1 / r1 + 1 / r2) * d * mN)
    return {"Z_I": ZI, "rho_1": r1 * module, "rho_2": r2 * module, "m_N": mN, "C_psi": Cpsi}


def minimum_contact_length(pair: Pair) -> float:
    """The least total length of the contact lines of a helical pair, in millimetres."""
    mp, mF = pair.tip_contact_ratio, pair.overlap_ratio
    nr, na = mp % 1, mF % 1  # if either is 0, the total length never changes
    lost = na * nr if na <= 1 - nr else (1 - na) * (1 - nr)
    return pair.common_width * (mp - lost / mF) / cos(pair.pinion.base_helix_angle)


def bending_factor(pair: Pair, gear: Gear) -> dict[str, float]:
    """Y_J, with the Lewis section in millimetres and the factors that lead to it."""
    if gear.internal:
        raise OutOfRange("AGMA 908 has no bending factor for internal gears")
    _require_contact_ratio(pair)
    mate = pair.mate_of(gear)
    mF, phin = pair.overlap_ratio, gear.pressure_angle
    rnb, tip_roll = _virtual(gear)
    if mF > 1:
        mN = pair.common_width / minimum_contact_length(pair)
        return _bending(pair, gear, tip_roll / rnb, mN, 1.0, helical=True)
    if mF == 0:
        highest_single = (pair.tip_rolls(gear)[0] + gear.base_pitch) / gear.module
        return _bending(pair, gear, highest_single / rnb, 1.0, 1.0, helical=False)
    rnb2, tip_roll2 = _virtual(mate)
    line = (rnb + mate.sign * rnb2) * tan(_working_normal_angle(pair))
    load = (line - mate.sign * tip_roll2 + pi * cos(phin)) / rnb
    low_overlap = _bending(pair, gear, load, 1.0, pitting_factor(pair)["C_psi"], helical=False)
    # It may not be rated above the same gear made just wide enough for full overlap.
    mN = cos(gear.base_helix_angle) / pair.tip_contact_ratio
    conventional = _bending(pair, gear, tip_roll / rnb, mN, 1.0, helical=True)
    return min(low_overlap, conventional, key=lambda factors: factors["Y_J"])


def agma_plane_stress(gear: Gear, rated: AgmaMember) -> tuple[float, float]:
    """The radius at which Y_J loads the tooth, and the fillet stress that its Lewis section and
    K_f give for a normal line load of 1 N/mm there."""
    assert rated.load_angle is not None and rated.K_f and rated.s_F and rated.h_F
    phiL, phin, sF = math.radians(rated.load_angle), gear.pressure_angle, rated.s_F
    rnb = _virtual(gear)[0]
    rn = rnb / cos(phin)
    tan_phiW = phiL + involute(phin) + (pi / 2 + 2 * gear.generating_shift * tan(phin)) / (2 * rn)
    stress = rated.K_f * cos(phiL) * (6 * rated.h_F / sF**2 - tan(phiL) / sF)
    return gear.radius_at(rnb * math.hypot(1, tan_phiW) - rn), stress


def _virtual(gear: Gear) -> tuple[float, float]:
    """Base radius and tip roll length of the virtual spur gear."""
    rn = gear.teeth / cos(gear.helix_angle) ** 3 / 2
    rnb = rn * cos(gear.pressure_angle)
    rna = rn + (gear.flank_end_radius - gear.reference_radius) / gear.module
    if rna <= rnb:
        raise OutOfRange("the virtual spur gear's tip lies inside its base circle")
    return rnb, sqrt(rna**2 - rnb**2)


def _working_normal_angle(pair: Pair) -> float:
    return math.asin(cos(pair.pinion.base_helix_angle) * sin(pair.working_pressure_angle))


def _bending(
    pair: Pair, gear: Gear, tan_phiW: float, mN: float, Cpsi: float, helical: bool
) -> dict[str, float]:
    """Y_J = Y C_psi / (K_f m_N) on the virtual spur gear, for a load at the pressure angle phi_W.

    The critical section lies where the Lewis parabola touches the fillet. The parabola's apex is
    where the load's line crosses the tooth's centre line, at the radius rL. `helical` is for a
    gear with full overlap.
    """
    if tan_phiW <= 0:
        raise OutOfRange("the load acts inside the base circle")
    phin, psi, xg = gear.pressure_angle, abs(gear.helix_angle), gear.generating_shift
    n = gear.teeth / cos(psi) ** 3
    rnb = n * cos(phin) / 2
    phiL = tan_phiW - involute(phin) - (pi / 2 + 2 * xg * tan(phin)) / n
    rL = rnb / cos(phiL)
    sF, hF, rhoF = _lewis_section(gear, pair.side, rL)
    if gear.is_asymmetric:
        # The arm reaches to where the load crosses the middle of the section, off the centre line.
        own, sF = sF, (sF + _lewis_section(gear, -pair.side, rL)[0]) / 2
        hF += (own - sF) / 2 * tan(phiL)
    if min(sF, hF, rhoF) < 1e-3:
        raise OutOfRange("the critical section has no size or no fillet radius")
    Ch = Kpsi = 1.0
    if helical:
        # The standard's fit of C_h to the contact line's inclination, in hundreds of degrees.
        w = math.degrees(atan(tan(psi) * sin(phin))) / 100
        Ch = 1 / (1 - sqrt(w * (1 - w)))
        working_helix = atan(tan(abs(gear.base_helix_angle)) / cos(pair.working_pressure_angle))
        Kpsi = cos(working_helix) * cos(psi)
    # K_f = H + (s_F / rho_F)^L (s_F / h_F)^M. H, L and M are the standard's empirical lines in
    # the pressure angle, in radians.
    Kf = 0.331 - 0.436 * phin
    Kf += (sF / rhoF) ** (0.324 - 0.492 * phin) * (sF / hF) ** (0.261 + 0.545 * phin)
    stress = 6 * hF / (sF**2 * Ch) - tan(phiL) / sF  # bending, less the radial compression
    if stress <= 0:
        raise OutOfRange("the load leaves no tension at the critical section")
    Y = Kpsi * cos(_working_normal_angle(pair)) / (cos(phiL) * stress)
    return {
        "Y_J": Y * Cpsi / (Kf * mN),
        "Y": Y,
        "K_f": Kf,
        "C_h": Ch,
        "K_psi": Kpsi,
        "s_F": sF * gear.module,
        "h_F": hF * gear.module,
        "rho_F": rhoF * gear.module,
        "load_angle": math.degrees(phiL),
    }


def _lewis_section(gear: Gear, side: int, rL: float) -> tuple[float, float, float]:
    """s_F, h_F and rho_F of a symmetric tooth with this side's fillet, for an apex at rL."""
    tool, phin, xg = root_tool(gear, side), gear.flank(side).pressure_angle, gear.generating_shift
    n, n0 = (teeth / cos(gear.helix_angle) ** 3 for teeth in (gear.teeth, tool.teeth or _HOB_TEETH))
    rnb, rb0 = n * cos(phin) / 2, n0 * cos(phin) / 2

    # The centre of the tool's corner: its radius, and its angle from the tool tooth's centre line.
    rs = n0 / 2 + tool.addendum + tool.shift - tool.radius
    lam = (
        involute(phin)
        + (pi / 2 + 2 * tool.shift * tan(phin)) / n0
        - involute(acos(rb0 / rs))
        + (tool.undercut - tool.radius) / rb0
    )
    generating = involute(phin) + 2 * (xg + tool.shift) * tan(phin) / (n + n0)
    if generating <= 0:
        raise OutOfRange("the virtual cutter cannot mesh with the virtual gear")
    phig = inverse_involute(generating)
    r, r0 = rnb / cos(phig), rb0 / cos(phig)  # the generating pitch radii

    def section(al: float) -> tuple[float, float, float]:
        """Half-thickness, depth below the apex and tangent angle of the fillet's point that is cut
        when the corner's normal makes the angle `al` with the pitch line."""
        mu = acos(r0 * cos(al) / rs) - al
        K = r0 * sin(al) - rs * sin(al + mu) - tool.radius
        th = n0 / n * (mu - lam + pi / n0)
        be = al - th
        return r * sin(th) + K * cos(be), rL - r * cos(th) - K * sin(be), be

    def off_parabola(al: float) -> float:
        """A parabola's tangent meets its axis as far above the apex as the point lies below."""
        xi, hF, be = section(al)
        return 2 * hF * sin(be) - xi * cos(be)

    xi, hF, _ = section(first_root(off_parabola, pi / 2, 0.02, "tangent to the Lewis parabola"))
    # The fillet's least radius, which it has at the root circle.
    rhoF = tool.radius + (r0 - rs) ** 2 / (r * r0 / (r + r0) - (r0 - rs))
    return 2 * xi, hF, rhoF
