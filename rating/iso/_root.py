"""The critical section and form factors of ISO 6336-3, method B.

Lengths are in modules. A ring's tooth count and diameters are negative here, as in the standard.
Names are its symbols, with a for α and e for ε: `an` is α_n, and `ean` is ε_αn.
"""

import math
from math import acos, cos, pi, sin, sqrt, tan
from typing import NamedTuple

from ...surfaces import Blank, Gear, Pair, inverse_involute, involute
from .._common import OutOfRange, RootTool, asymmetry_note, first_root, root_tool
from .._results import IsoFormSteps, RootSection

# In modules. The editions before 2019 rate the nominal tooth, unless it is thinned by more.
# The limit is second-hand, from KISSsoft's help.
_NEGLECTED_THINNING = 0.05


class _Section(NamedTuple):
    sFn: float  # thickness
    height: float  # of the section, from the virtual gear's centre
    rhoF: float  # the fillet's radius of curvature
    theta: float | None = None  # the auxiliary angle of a rack-cut fillet


def virtual_teeth(gear: Blank) -> float:
    """z_n, of the spur gear that stands for a helical one in its normal section."""
    return gear.teeth / (cos(gear.base_helix_angle) ** 2 * cos(gear.helix_angle))


def virtual_contact_ratio(pair: Pair) -> float:
    """ε_αn, the contact ratio of the two virtual spur gears."""
    return pair.transverse_contact_ratio / cos(pair.pinion.base_helix_angle) ** 2


def _counts_thinning(gear: Gear, edition: int) -> bool:
    """Whether the root is rated with its thinning. A thickened tooth always is, since it is a tooth
    of a larger shift and has no allowance to neglect."""
    is_allowance = -1e-9 <= gear.thinning / gear.module <= _NEGLECTED_THINNING + 1e-9
    return edition == 2019 or not is_allowance


def form_notes(pair: Pair, gear: Gear, edition: int) -> list[str]:
    """What a reader of this gear's `form_factors` should know."""
    notes = [asymmetry_note("ISO 6336", "critical tangents")] * gear.is_asymmetric
    if edition != 2019 and gear.thinning > 0 and _counts_thinning(gear, edition):
        notes.append(
            f"The {gear.name} is thinned by {gear.thinning / gear.module:.3g} modules, more than "
            f"the {_NEGLECTED_THINNING:g} that ISO 6336:{edition} neglects, so its root is rated "
            f"as cut, with the generating shift {gear.generating_shift:.4f}."
        )
    ean, limit = virtual_contact_ratio(pair), 2.0 if edition == 1996 else 2.5
    if ean > limit:
        notes.append(
            f"The virtual contact ratio {ean:.2f} is above {limit:g}, so ISO's root stresses are "
            "extrapolated, with the whole load at the inner point of two-pair contact."
        )
    return notes


def form_factors(
    pair: Pair, gear: Gear, edition: int, load_radius: float | None = None
) -> tuple[RootSection, IsoFormSteps]:
    """Y_F and Y_S with their section in millimetres, and the steps that lead to them.

    The load acts at the outer point of single contact, unless a radius is given. Y_S is None
    outside 1 <= q_s < 8. Raises OutOfRange where the method does not cover the gear.
    """
    an, ean, s = gear.pressure_angle, virtual_contact_ratio(pair), gear.sign
    if load_radius is None and pair.transverse_contact_ratio > 2.5:
        raise OutOfRange(
            f"the transverse contact ratio {pair.transverse_contact_ratio:.2f} is above 2.5"
        )
    if load_radius is None and not 1 <= ean < 3:
        raise OutOfRange(f"the virtual contact ratio {ean:.2f} is outside 1 to 3")
    tools = {side: root_tool(gear, side) for side in (pair.side, -pair.side)}
    x = gear.generating_shift if _counts_thinning(gear, edition) else gear.profile_shift
    zn = s * virtual_teeth(gear)
    dbn = zn * cos(an)
    tip = float(gear.radius(pair.active_rolls(gear)[1]))
    dan = zn + 2 * s * (tip - gear.reference_radius) / gear.module
    if abs(dan) <= abs(dbn):
        raise OutOfRange("the virtual spur gear's tip lies inside its base circle")
    # The outer point of single contact lies ε_αn - 1 base pitches down from the tip.
    den = 2 * s * math.hypot(sqrt(dan**2 - dbn**2) / 2 - s * pi * cos(an) * (ean - 1), dbn / 2)
    if load_radius is not None:
        den = s * max(abs(dbn), abs(zn) + 2 * (load_radius - gear.reference_radius) / gear.module)
    # There: the pressure angle, half the tooth's angle, and the load's direction.
    aen = acos(dbn / den)
    ge = (pi / 2 + 2 * x * tan(an)) / zn + involute(an) - involute(aen)
    aFen = aen - ge
    load_height = (cos(ge) - sin(ge) * tan(aFen)) * den / 2  # where it crosses the centre line

    def section_of(side: int) -> tuple[_Section, float]:
        """The critical section of a symmetric tooth with this side's flank and fillet, and the
        load's height."""
        flank, tool = gear.flank(side), tools[side]
        if gear.internal and edition == 1996:
            return _trapezoid(pair, gear, flank, tool, (den - zn) / 2)
        cut = _shaper_cut if tool.teeth is not None and edition == 2019 else _rack_cut
        return cut(flank, tool, x, s * virtual_teeth(flank)), load_height

    if gear.internal and edition == 1996:
        aFen = an
    section, height = section_of(pair.side)
    sFn, hFe, rhoF = section.sFn, height - section.height, section.rhoF
    if gear.is_asymmetric:
        # The arm reaches to where the load crosses the middle of the section, off the centre line.
        sFn = (sFn + section_of(-pair.side)[0].sFn) / 2
        hFe += (section.sFn - sFn) / 2 * tan(aFen)
    if min(sFn, hFe, rhoF) <= 0:
        raise OutOfRange("the critical section has no size or no fillet radius")
    f_eps = _load_sharing(ean, pair.overlap_ratio) if edition == 2019 else 1.0
    YF = 6 * hFe * cos(aFen) / (sFn**2 * cos(an)) * f_eps  # a beam's bending stress, 6 M / s²
    module = gear.module
    sizes = sFn * module, hFe * module, rhoF * module
    return RootSection(*sizes, YF, stress_correction(sFn, hFe, rhoF)), IsoFormSteps(
        d_en=None if gear.is_rack else abs(den) * module,
        alpha_Fen=math.degrees(aFen),
        theta=None if section.theta is None else math.degrees(section.theta),
        q_s=sFn / (2 * rhoF),
        f_eps=f_eps,
    )


def stress_correction(sFn: float, hFe: float, rhoF: float) -> float | None:
    """Y_S from a section's thickness, bending arm and fillet radius, in any one unit.

    The constants are the empirical fit of ISO 6336-3, which holds for a notch parameter q_s from
    1 to 8. Outside that the answer is None.
    """
    L, qs = sFn / hFe, sFn / (2 * rhoF)
    return (1.2 + 0.13 * L) * qs ** (1 / (1.21 + 2.3 / L)) if 1 <= qs < 8 else None


def _load_sharing(ean: float, eb: float) -> float:
    """f_ε of ISO 6336-3:2019, from the virtual contact ratio and the overlap ratio."""
    if eb >= 1:
        return ean**-0.5
    if eb == 0:
        return 1.0 if ean < 2 else 0.7  # from 2 on, at least two pairs always share the load
    return sqrt((1 - eb) / (1 if ean < 2 else 2) + eb / ean)


def _rack_cut(gear: Blank, tool: RootTool, x: float, zn: float) -> _Section:
    """The critical section of a fillet cut by a rack, at the shift `x` on `zn` virtual teeth.

    It lies at the 30° tangent; on a ring, at the 60° tangent of the 2006 edition's substitute
    rack. E, G and H are the standard's auxiliary values, and T is 90° less the tangent's angle.
    """
    an, T, rv = gear.pressure_angle, pi / 3, tool.radius
    if tool.teeth is not None and gear.internal:
        T = pi / 6
        # ISO 6336-3:2006's empirical corner radius of the rack that stands for a shaper.
        rv += max(tool.shift + tool.addendum - rv, 0.0) ** 1.95 / (3.156 * 1.036**tool.teeth)
    E = pi / 4 - tool.addendum * tan(an) + (tool.undercut - (1 - sin(an)) * rv) / cos(an)
    G, H = rv - tool.addendum + x, 2 / zn * (pi / 2 - E) - T
    # θ = 2 G / z_n tan θ - H. The search ends at 1.5, short of the tangent's pole.
    theta = first_root(lambda t: 2 * G / zn * tan(t) - H - t, 0.0, 1.5, "critical tangent")
    B = G / cos(theta) - rv
    return _Section(
        zn * sin(T - theta) + 2 * sin(T) * B,
        (zn * cos(T - theta) + 2 * cos(T) * B) / 2,
        rv + 2 * G**2 / (cos(theta) * (zn * cos(theta) ** 2 - 2 * G)),
        theta,
    )


def _shaper_cut(gear: Blank, tool: RootTool, x: float, zn: float) -> _Section:
    """The critical section of ISO 6336-3:2019 on the true fillet of a shaper cutter: at the 30°
    tangent, or the 60° tangent on a ring. `x` is the shift, on `zn` virtual teeth."""
    assert tool.teeth is not None
    an, th = gear.pressure_angle, pi / 3 if gear.internal else pi / 6
    z0 = tool.teeth * abs(zn) / gear.teeth
    generating = involute(an) + 2 * (tool.shift + x) * tan(an) / (z0 + zn)
    if generating <= 0:
        raise OutOfRange("the virtual cutter cannot mesh with the virtual gear")
    # The gear and the cutter roll on rw and rw0. The corner's centre lies on the radius rM, at
    # the angle dA from the cutter tooth's centre line.
    rw = zn * cos(an) / (2 * cos(inverse_involute(generating)))
    rw0, rb0 = rw * z0 / zn, z0 * cos(an) / 2
    rM = z0 / 2 + tool.addendum + tool.shift - tool.radius
    dA = (pi / 2 + 2 * tool.shift * tan(an)) / z0 - (tool.radius - tool.undercut) / rb0
    dA += involute(an) - involute(acos(rb0 / rM))

    def mismatch(p: float) -> float:
        """Zero if the normal at the angle p to the pitch line cuts at the wanted tangent."""
        return p - acos(rw0 * cos(p) / rM) + dA + (p - pi / zn - th) * zn / z0

    p = first_root(mismatch, pi / 2, 0.02, "critical tangent")
    # From the pitch point to the corner's centre. The fillet's radius follows by Euler-Savary.
    K = (rM * cos(acos(rw0 * cos(p) / rM) - p) - rw0) / sin(p)
    return _Section(
        2 * (rw * sin(p - th) - (K + tool.radius) * cos(th)),
        rw * cos(p - th) - (K + tool.radius) * sin(th),
        tool.radius + K**2 / (K + sin(p) * rw0 * rw / (rw0 + rw)),
    )


def _trapezoid(
    pair: Pair, gear: Gear, flank: Blank, tool: RootTool, load: float
) -> tuple[_Section, float]:
    """The 1996 edition's rack tooth for a ring (Kawalec and Wiktor 2004, Eqs. 5 to 7 and 10).

    `load` is the load point's height over the reference circle. Heights returned start at the root.
    """
    an = flank.pressure_angle
    hfP = (gear.root_radius - gear.reference_radius) / gear.module
    clearance = gear.root_radius - float(gear.radius(pair.active_rolls(gear)[0]))
    rho = clearance / gear.module / (1 - sin(an))
    thinning = flank.thinning / gear.module if _counts_thinning(gear, 1996) else 0.0
    at_reference = pi / 4 - thinning / 2  # half the tooth's thickness
    half = (
        at_reference + (hfP - rho) * tan(an) + (rho - tool.undercut) / cos(an) - rho * cos(pi / 6)
    )
    load_height = hfP + load - (at_reference - load * tan(an)) * tan(an)
    return _Section(2 * half, rho * (1 - sin(pi / 6)), rho), load_height
