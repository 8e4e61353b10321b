"""Beam formulas on sections read from the real fillet."""

import math

import numpy as np

from ...surfaces import Array, NormalSection, arc_length
from .._common import OutOfRange
from .._results import RootSection
from ._root import stress_correction


def _sections(section: NormalSection, side: int) -> tuple[Array, Array, Array]:
    """The loaded fillet's points, and the height and thickness of the tooth at each."""
    fillets = section.fillets(0.0)
    own, other = (section.in_plane(each, fillets[each]) for each in (side, -side))
    radius = np.linspace(section.form_radius(-side), section.tip_radius, 50)
    flank = section.in_plane(
        -side, np.column_stack([radius, section.half_angle(-side, radius, 0.0)])
    )
    other, height = np.vstack([other, flank]), section.sign * own[:, 0]
    # A ring's root curves back down toward the tooth, so its first stretch is no section.
    other = other[(section.sign * other[:, 0]).argmin() :]
    opposite = np.interp(height, np.maximum.accumulate(section.sign * other[:, 0]), other[:, 1])
    return own, height, np.abs(own[:, 1] - opposite)


def modified_iso(
    section: NormalSection, side: int, radius: float, tangent_angle: float
) -> RootSection:
    """ISO 6336-3's Y_F and Y_S, with the section where the real fillet has the given tangent
    (Kawalec and Wiktor 2004, section 3). The load acts at `radius` of the real flank."""
    points, height, thickness = _sections(section, side)
    length = arc_length(points)
    middles, angles = (
        (length[1:] + length[:-1]) / 2,
        section.tangent_angles(side, np.diff(points, axis=0)),
    )
    crossings = np.flatnonzero((angles[:-1] >= tangent_angle) & (angles[1:] < tangent_angle))
    if not crossings.size:
        raise OutOfRange(f"the fillet has no {tangent_angle:g}° tangent")

    def section_at(index: int) -> tuple[float, float]:
        """Place along the fillet, and radius of curvature."""
        before, after = angles[index : index + 2]
        step = middles[index + 1] - middles[index]
        return middles[index] + step * (before - tangent_angle) / (
            before - after
        ), step / math.radians(before - after)

    # A notch crosses the angle a second time, and is then the sharper of the two.
    at, rhoF = min(map(section_at, crossings.tolist()), key=lambda found: found[1])
    point, direction = section.load_point(side, radius)
    sFn, middle = float(np.interp(at, length, thickness)), 0.0
    if section.is_asymmetric:  # the section bends about its own middle, off the centre line
        middle = float(np.interp(at, length, points[:, 1])) - side * section.sign * sFn / 2
    crossing = section.sign * (point[0] - (point[1] - middle) * direction[0] / direction[1])
    hFe = crossing - float(np.interp(at, length, height))
    if hFe <= 0:
        raise OutOfRange(f"the load acts below the {tangent_angle:g}° section")
    YF = 6 * hFe * section.module * abs(direction[1]) / (sFn**2 * math.cos(section.pressure_angle))
    return RootSection(sFn, hFe, rhoF, YF, stress_correction(sFn, hFe, rhoF))


def scan_sections(
    section: NormalSection, side: int, radius: float, line_load: float
) -> tuple[Array, Array]:
    """Tangent angles along the fillet, and the plain beam stress there, with no notch effect.

    As in Strojny and Jakubowski (2026), Eq. 13, the force is the normal load's tangential part at
    the reference circle, and its lever reaches to the load's radius on the centre line.
    """
    points, height, thickness = _sections(section, side)
    lever = (
        section.sign * (radius + section.reference_radius - section.source.reference_radius)
        - height
    )
    stress = 6 * line_load * math.cos(section.pressure_angle) * lever / thickness**2
    return section.tangent_angles(side, np.gradient(points, axis=0)), stress
