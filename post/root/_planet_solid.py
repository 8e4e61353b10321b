"""A planet's results from its 3D solution: the fillets' extremes, and how it sits on its pin."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from ...surfaces import Array, Column, Gear, Quantity, Unit
from .._check import Check, not_applicable, within

if TYPE_CHECKING:
    from ...solvers.influence import SolidState

MPA, DEGREES, MM = Unit.STRESS, Unit.ANGLE, Unit.LENGTH
_EDGE = 4.0  # times the mean line load: a face end that carries more bears as an edge
_MESH_STIFFNESS = 20.0  # N/(mm µm), a usual value. It only decides on a warning


@dataclass(frozen=True)
class Place:
    angle: Annotated[float, Quantity("Angle", DEGREES, "Of the tooth there, from the first mesh")]
    z: Annotated[float, Quantity("Face position", MM, "From mid-face")]


@dataclass(frozen=True)
class AroundRim:
    angle: Annotated[Array, Quantity("Angle", DEGREES, "Of each tooth; in 3D, to half a pitch")]
    largest: Annotated[Array, Quantity("Largest stress", MPA, "In that tooth's fillets")]
    smallest: Annotated[Array, Quantity("Smallest stress", MPA, "In that tooth's fillets")]


@dataclass(frozen=True)
class AlongFace:
    z: Annotated[Array, Quantity("Face position", MM)]
    largest: Annotated[Array, Quantity("Largest stress", MPA, "In any fillet of that section")]
    smallest: Annotated[Array, Quantity("Smallest stress", MPA, "In any fillet of that section")]


@dataclass(frozen=True)
class PinArc:
    start: Annotated[float, Quantity("From", DEGREES, "From the first mesh", key="from")]
    end: Annotated[float, Quantity("To", DEGREES, key="to")]
    force: Annotated[float, Quantity("Force", Unit.FORCE, "The sum of the pressure on the arc")]
    z: Annotated[float, Quantity("Face position", MM, "Of that force's centre")]


@dataclass(frozen=True)
class OnPin:
    """How the planet sits on its pin. Each quantity is the largest of the positions solved."""

    force: Annotated[float, Quantity("Force", Unit.FORCE, "The resultant on the pin")]
    moment: Annotated[float, Quantity("Tilting moment", Unit.TORQUE, "About mid-face")]
    pressure: Annotated[
        float | None,
        Quantity(
            "Pressure",
            MPA,
            "The highest mean over a tooth's pitch and a quarter of the face. `null` where the "
            "bore bears on its edge",
        ),
    ]
    tilt: Annotated[
        float,
        Quantity("Tilt", DEGREES, "Of the bore's axis to the pin's", Column("solid_tilt", 15)),
    ]
    ovalisation: Annotated[
        float,
        Quantity("Ovalisation", Unit.ERROR, "The bore's largest diameter less its smallest"),
    ]
    arcs: Annotated[
        list[PinArc], Quantity("On the pin", meaning="At the position of the highest tension")
    ]


@dataclass(frozen=True, kw_only=True)
class SolidStress:
    tension: Annotated[
        float,
        Quantity("Tension", MPA, "The largest principal stress", Column("solid_tension", 13)),
    ]
    compression: Annotated[
        float, Quantity("Compression", MPA, "The smallest", Column("solid_compression", 14))
    ]
    mean: Annotated[float, Quantity("Mean", MPA, "Of those two", Column("solid_mean", 12))]
    amplitude: Annotated[
        float, Quantity("Amplitude", MPA, "Half their difference", Column("solid_amplitude", 11))
    ]
    tension_at: Annotated[Place, Quantity("Place of the tension")]
    compression_at: Annotated[Place, Quantity("Place of the compression")]
    tension_ratio: Annotated[float, Quantity("Tension ratio", meaning="Over that of `whole_rim`")]
    amplitude_ratio: Annotated[
        float, Quantity("Amplitude ratio", meaning="Over that of `whole_rim`")
    ]
    positions: Annotated[int, Quantity("Positions", meaning="How many were solved")]
    pin: Annotated[OnPin, Quantity("Pin")]
    around_rim: Annotated[AroundRim, Quantity("Around the rim")]
    along_face: Annotated[AlongFace, Quantity("Along the face")]


def solid_stress(
    gear: Gear, states: list["SolidState"], plane_tension: float, plane_amplitude: float
) -> SolidStress:
    """The extremes over all `states`."""
    # (position, tooth, z)
    largest = np.array([each.largest.max(axis=(1, 2)) for each in states])
    smallest = np.array([each.smallest.min(axis=(1, 2)) for each in states])
    angles, z = np.degrees([each.tooth_angles for each in states]), states[0].z
    high, low = (np.unravel_index(at, angles.shape) for at in (largest.argmax(), smallest.argmin()))
    tension, compression = float(largest[high]), float(smallest[low])
    amplitude, pitch = (tension - compression) / 2, 360 / gear.teeth
    pressures = [_patch_pressure(each, gear.teeth) for each in states]
    return SolidStress(
        tension=tension,
        compression=compression,
        mean=(tension + compression) / 2,
        amplitude=amplitude,
        tension_at=Place(_from_first_mesh(angles[high]), float(z[high[2]])),
        compression_at=Place(_from_first_mesh(angles[low]), float(z[low[2]])),
        tension_ratio=tension / plane_tension,
        amplitude_ratio=amplitude / plane_amplitude,
        positions=len(states),
        pin=OnPin(
            max(abs(_pushes(each).sum()) for each in states),
            max(abs((_pushes(each) * each.bore_z).sum()) for each in states) / 1e3,
            None if any(map(_bears_on_edge, states)) else max(pressures),
            math.degrees(max(abs(_tilt(each)) for each in states)),
            1e3 * max(map(_ovalisation, states)),
            _arcs(states[high[0]], pitch),
        ),
        around_rim=AroundRim(
            np.arange(gear.teeth) * pitch, largest.max(axis=(0, 2)), smallest.min(axis=(0, 2))
        ),
        along_face=AlongFace(z, largest.max(axis=(0, 1)), smallest.min(axis=(0, 1))),
    )


def solid_check(gear: Gear, solid: SolidStress) -> Check:
    """Check a spur planet's 3D stresses against the plane ones."""
    if gear.twist:
        reason = "the plane model has neither a helical planet's slanted loads nor its tilt."
        return not_applicable("planet_solid", reason, routine=True)
    pairs = [
        (solid.tension, solid.tension / solid.tension_ratio),
        (solid.amplitude, solid.amplitude / solid.amplitude_ratio),
    ]
    note = "The 3D tension and amplitude, against the plane ones of the whole rim, in MPa."
    return within("planet_solid", pairs, 0.1, note, MPA)


def solid_notes(
    gear: Gear, force: float, states: list["SolidState"], solid: SolidStress
) -> list[str]:
    """Warnings of what the 3D model leaves out for this planet."""
    notes = []
    if solid.pin.pressure is None:
        notes.append(
            "The pressure on the pin is not given, because the bore bears on its edge. It "
            "depends there on a chamfer or crowning that the model lacks."
        )
    # A tilt moves the two ends of a mesh apart along its line of action, in µm.
    angle = gear.transverse_pressure_angle
    tilts = np.array([_tilt(each) for each in states])
    across = np.abs(tilts.real) * math.sin(angle) + np.abs(tilts.imag) * math.cos(angle)
    mismatch = 1e3 * gear.face_width * float(across.max())
    deflection = force / gear.face_width / _MESH_STIFFNESS
    if mismatch > 0.5 * deflection:
        notes.append(
            f"The planet tilts by {solid.pin.tilt:.2g}° on its pin, which opens a mesh by "
            f"{mismatch:.0f} µm across the face, while its teeth deflect by about {deflection:.0f} "
            "µm. The 3D model keeps the load even along the face, so the real stress at one end "
            "may be much higher. A smaller clearance tilts less."
        )
    if gear.varies_along_face:
        notes.append("The 3D model uses the tooth form at mid-face for the whole face.")
    return notes


def _from_first_mesh(degrees: float) -> float:
    return float((degrees + 90) % 360 - 90)


def _pushes(state: "SolidState") -> np.ndarray:
    """The pin's forces as x + iy."""
    return np.asarray(state.forces * np.exp(1j * state.bore_angles))


def _tilt(state: "SolidState") -> complex:
    """The slope along z of the bore's centre x + iy, by least squares over the face."""
    centers = 2 * (state.outward * np.exp(1j * state.bore_angles)).mean(axis=0)
    return complex(np.polyfit(state.bore_z, centers, 1, w=np.sqrt(state.areas))[0])


def _ovalisation(state: "SolidState") -> float:
    """The bore's largest diameter less its smallest, in the section where that is largest."""
    count = len(state.outward)
    opposite = sum(np.roll(state.outward, each, axis=0) for each in (count // 2, (count + 1) // 2))
    return float(np.ptp(state.outward + opposite / 2, axis=0).max())


def _bears_on_edge(state: "SolidState") -> bool:
    by_section = state.forces.sum(axis=0) / state.areas
    return bool(by_section[[0, -1]].max() > _EDGE * state.forces.sum() / state.areas.sum())


def _patch_pressure(state: "SolidState", teeth: int) -> float:
    """The highest mean pressure over a pitch and a quarter of the face. Unlike a single point's, it
    does not depend on the grid."""
    count = len(state.forces) // teeth
    by_pitch = np.sum([np.roll(state.forces, each, axis=0) for each in range(count)], axis=0)
    ends = np.append(0, state.areas.cumsum()) / state.areas.sum()
    starts = np.linspace(0, 0.75, 13)[:, None]
    # inside[patch, z]: the share of each point's area that lies in the patch
    inside = np.diff(ends.clip(starts, starts + 0.25)) / np.diff(ends)
    return float((by_pitch @ inside.T).max() / (count * state.areas.sum() / 4))


def _arcs(state: "SolidState", pitch: float) -> list[PinArc]:
    """The stretches of the bore that bear on the pin. A gap shorter than one and a half of the
    `pitch` ends no arc."""
    closed = state.forces > 1e-6 * state.forces.max()
    angles = (np.degrees(state.bore_angles[closed]) + 90) % 360 - 90
    z = np.broadcast_to(state.bore_z, closed.shape)[closed]
    points = np.column_stack([angles, state.forces[closed], z])[np.argsort(angles)]
    breaks = np.flatnonzero(np.diff(points[:, 0]) > 1.5 * pitch) + 1
    return [
        PinArc(float(at[0]), float(at[-1]), float(forces.sum()), float(forces @ z / forces.sum()))
        for at, forces, z in (each.T for each in np.split(points, breaks))
    ]
