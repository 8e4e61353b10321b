"""Root stress in one tooth's normal section, by the plane methods."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Annotated

import numpy as np

from ...rating import (
    OutOfRange,
    RootSection,
    form_factors,
    modified_iso,
    scan_sections,
    stress_correction,
)
from ...surfaces import (
    HEIGHT,
    Array,
    Column,
    Gear,
    Material,
    NormalSection,
    Pair,
    Quantity,
    Unit,
    diameter_at,
    height_at,
)

if TYPE_CHECKING:
    from ...solvers.plane import FilletCurve, LoadResponses

MM, MPA = Unit.LENGTH, Unit.STRESS
_TANGENTS = Quantity("Tangent angles", Unit.ANGLE, "To the tooth's centre line")
_PRINCIPAL = Quantity("Principal stress", MPA, "The larger in magnitude")
_VON_MISES = Quantity("Von Mises stress", MPA)


@dataclass(frozen=True)
class RootProblem:
    """One tooth of `gear`, with the whole force spread evenly along its face at one radius."""

    pair: Pair
    gear: Gear
    load_radius: float
    normal_force: float
    plane_strain: bool
    teeth: int  # in the modelled segment
    fineness: int
    depths: Array  # below the fillet, at which stress is read too
    tangent_angles: tuple[float, ...]  # degrees; of the sections for ISO's formulas
    is_lone: bool = False  # whether the contact solver holds one tooth beside its root

    @cached_property
    def section(self) -> NormalSection:
        return NormalSection.of(self.gear)

    @property
    def line_load(self) -> float:
        """The force on each millimetre of the tooth's length, which is b / cos β."""
        return self.normal_force * math.cos(self.gear.helix_angle) / self.pair.common_width

    @property
    def constraint(self) -> float:
        """σ_zz / (σ_xx + σ_yy): Poisson's ratio in plane strain, and 0 in plane stress."""
        return self.gear.material.poisson_ratio if self.plane_strain else 0.0

    @property
    def material(self) -> Material:
        """The material that behaves in plane stress as the gear's does in the problem's plane."""
        real, nu = self.gear.material, self.constraint
        return Material(real.youngs_modulus / (1 - nu**2), real.poisson_ratio / (1 - nu))


@dataclass(frozen=True)
class BelowFillet:
    depth: Annotated[float, Quantity("Depth", MM)]
    principal: Annotated[Array, _PRINCIPAL]
    von_mises: Annotated[Array, _VON_MISES]


@dataclass(frozen=True)
class AlongFillet:
    tangent_angle: Annotated[Array, _TANGENTS]
    principal: Annotated[Array, _PRINCIPAL]
    von_mises: Annotated[Array, _VON_MISES]
    below: Annotated[list[BelowFillet], Quantity("Below the surface")]


@dataclass(frozen=True)
class PlaneStress:
    stress: Annotated[
        float,
        Quantity(
            "Peak stress",
            MPA,
            "Along the loaded fillet",
            (Column("fem_stress", 1, "fem"), Column("bem_stress", 7, "bem")),
        ),
    ]
    von_mises: Annotated[float, Quantity("Von Mises stress", MPA, "At the peak")]
    tangent_angle: Annotated[
        float,
        Quantity("Tangent angle", Unit.ANGLE, "At the peak", Column("fem_tangent_angle", 2, "fem")),
    ]
    diameter: Annotated[float | None, Quantity("Diameter", MM, "At the peak")]
    height: Annotated[float | None, HEIGHT] = field(default=None, kw_only=True)
    compression: Annotated[float, Quantity("Compression", MPA, "The other fillet's extreme")]
    loaded_side: Annotated[AlongFillet, Quantity("Loaded fillet")]
    other_side: Annotated[AlongFillet, Quantity("Other fillet")]


@dataclass(frozen=True)
class IsoStress:
    section: Annotated[RootSection, Quantity("Critical section", inline=True)]
    stress: Annotated[float | None, Quantity("Nominal stress", MPA, "F_t Y_F Y_S / (b m_n)")]
    tangent_angle: float  # degrees


@dataclass(frozen=True)
class BeamCurve:
    tangent_angle: Annotated[Array, _TANGENTS]
    stress: Annotated[Array, Quantity("Beam stress", MPA)]


@dataclass(frozen=True)
class Scanning:
    stress: Annotated[
        float,
        Quantity(
            "Beam stress", MPA, "The highest, without notch effect", Column("scanning_stress", 3)
        ),
    ]
    tangent_angle: Annotated[float, Quantity("Tangent angle", Unit.ANGLE, "Of that section")]
    curve: Annotated[BeamCurve, Quantity("Along the fillet")]


def single_contact_radius(pair: Pair, gear: Gear) -> float:
    """The highest point of single tooth contact: one base pitch from the start of the flank's
    contact, or its end if that comes first."""
    start, end = pair.active_rolls(gear)
    return float(gear.radius(start + gear.sign * min(gear.base_pitch, abs(end - start))))


def by_finite_elements(problem: RootProblem) -> PlaneStress:
    """The fillet stresses of the plane section, by finite elements."""
    from ...solvers import plane

    model = problem.section, problem.material, problem.teeth, problem.fineness, problem.pair.side
    return _read(problem, plane.by_finite_elements(*model, problem.load_radius, problem.depths))


def by_boundary_elements(problem: RootProblem) -> tuple[PlaneStress, "LoadResponses"]:
    """The fillet stresses by boundary elements, and the responses to a load anywhere on the flanks,
    which the local method needs."""
    from ...solvers import plane

    section, side = problem.section, problem.pair.side
    responses = plane.by_boundary_elements(
        section, problem.material, problem.teeth, problem.fineness, side, problem.depths
    )
    point = section.load_point(side, problem.load_radius)[0]
    (mix,) = responses.weights(0, np.linalg.norm(point, axis=0, keepdims=True))
    # σ = Σ_l mix_l σ_l over the unit loads l: mix is (load,), and each σ_l leads with that axis.
    curves = {
        each: plane.FilletCurve(
            curve.points,
            curve.tangent_angle,
            mix @ curve.surface,
            np.tensordot(mix, curve.below, 1),
        )
        for each, curve in responses.curves.items()
    }
    return _read(problem, curves), responses


def by_scanning(problem: RootProblem) -> Scanning:
    """The beam stress in every section through the fillet, without the notch effect."""
    angles, beam = scan_sections(
        problem.section, problem.pair.side, problem.load_radius, problem.line_load
    )
    shown = np.linspace(0, len(beam) - 1, 60).astype(int)
    return Scanning(beam.max(), angles[beam.argmax()], BeamCurve(angles[shown], beam[shown]))


def real_fillet_key(tangent_angle: float) -> str:
    """The name, in `RootStress.iso`, of the variant at a tangent angle in degrees."""
    return f"real fillet, {tangent_angle:g}°"


def by_iso(problem: RootProblem) -> Iterator[tuple[str, IsoStress | None, str | None]]:
    """Y_F · Y_S on the real fillet at each tangent, and on the 1996 edition's own tooth. Each
    variant comes with its name, and with the reason if it has no stress."""
    pair, gear, radius = problem.pair, problem.gear, problem.load_radius
    nominal = problem.line_load * math.cos(gear.pressure_angle) / gear.module  # F_t / (b m_n)

    def standard(share: float) -> RootSection:
        found, _ = form_factors(pair, gear, 1996, radius)
        sizes = found.s_Fn, found.h_Fe, share * found.rho_F
        return RootSection(*sizes, found.Y_F, stress_correction(*sizes))

    variants = [(real_fillet_key(angle), angle, None) for angle in problem.tangent_angles]
    # The draft of the 1996 edition halved a ring's fillet radius.
    substitutes = [("standard", 30.0, 1.0)] + [("draft", 30.0, 0.5)] * gear.internal
    for name, angle, share in [*variants, *substitutes]:
        try:
            if share is None:
                found = modified_iso(problem.section, pair.side, radius, angle)
            else:
                found = standard(share)
        except OutOfRange as reason:
            yield name, None, f'ISO gives no root stress "{name}": {reason}.'
            continue
        if found.Y_S is None:
            fault = f'ISO gives no root stress "{name}": its notch parameter is outside 1 to 8.'
            yield name, IsoStress(found, None, angle), fault
        else:
            yield name, IsoStress(found, nominal * found.Y_F * found.Y_S, angle), None


def _read(problem: RootProblem, curves: Mapping[int, "FilletCurve"]) -> PlaneStress:
    """The stresses under the problem's load, from each fillet's `curves` under a unit line load."""
    side, line_load, nu = problem.pair.side, problem.line_load, problem.constraint

    def described(xx: Array, yy: Array, xy: Array) -> tuple[Array, Array]:
        """The principal stress of the larger size and von Mises's, from Mohr's circle."""
        mean, radius = line_load * (xx + yy) / 2, line_load * np.hypot((xx - yy) / 2, xy)
        return mean + np.copysign(radius, mean), np.sqrt(((1 - 2 * nu) * mean) ** 2 + 3 * radius**2)

    def along(curve: "FilletCurve") -> AlongFillet:
        below = [
            BelowFillet(depth, *described(*curve.below[:, index].T))
            for index, depth in enumerate(problem.depths)
        ]
        return AlongFillet(curve.tangent_angle, *described(curve.surface, *np.zeros((2, 1))), below)

    loaded = curves[side]
    stress, place = _peak(loaded.surface)
    samples, radii = np.arange(len(loaded.surface)), np.linalg.norm(loaded.points, axis=1)
    # A helical gear's normal section is that of a larger spur gear.
    shift = problem.section.reference_radius - problem.gear.reference_radius
    radius = float(np.interp(place, samples, radii)) - shift
    return PlaneStress(
        stress=line_load * stress,
        von_mises=line_load * stress * math.sqrt(1 - nu + nu**2),
        tangent_angle=float(np.interp(place, samples, loaded.tangent_angle)),
        diameter=diameter_at(problem.gear, radius),
        height=height_at(problem.gear, radius),
        compression=-line_load * _peak(-curves[-side].surface)[0],
        loaded_side=along(loaded),
        other_side=along(curves[-side]),
    )


def _peak(values: Array) -> tuple[float, float]:
    """The top of the parabola through the five highest samples, and its place in samples."""
    index = int(values.argmax())
    if not 2 <= index < len(values) - 2:
        return float(values[index]), index
    parabola = np.polyfit(np.arange(-2, 3), values[index - 2 : index + 3], 2)
    offset = float(np.clip(-parabola[1] / (2 * parabola[0]), -1, 1))
    return max(float(np.polyval(parabola, offset)), float(values[index])), index + offset
