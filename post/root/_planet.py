"""A thin-rim planet's fillet stresses, as in the thin-rim planet paper (docs/bibliography.md)."""

import math
from dataclasses import asdict, dataclass, replace
from typing import TYPE_CHECKING, Annotated

import numpy as np

from ...rating import OutOfRange, planet_formulas, planet_numbers
from ...surfaces import (
    LEFT,
    RIGHT,
    Array,
    Column,
    Gear,
    Modifications,
    NormalSection,
    Quantity,
    Unit,
)
from .._check import Check, not_applicable, within
from ._planet_solid import AroundRim, SolidStress, solid_check, solid_notes, solid_stress

if TYPE_CHECKING:
    from ...solvers.plane import PlanetState

MPA, DEGREES = Unit.STRESS, Unit.ANGLE
_ONLY_A_SECTION = (
    "Size a helical planet by its 3D stresses (planet.solid). The other results treat its "
    "transverse section as a spur gear, without the slanted loads and the tilt."
)


@dataclass(frozen=True)
class Swing:
    """A stress that alternates between two extremes."""

    tension: Annotated[
        float, Quantity("Tension", MPA, column=Column("whole_rim_tension", 10, "whole_rim"))
    ]
    compression: Annotated[float, Quantity("Compression", MPA)]
    mean: Annotated[
        float,
        Quantity(
            "Mean",
            MPA,
            column=(Column("mean", 3, "planet"), Column("whole_rim_mean", 9, "whole_rim")),
        ),
    ]
    amplitude: Annotated[
        float,
        Quantity(
            "Amplitude",
            MPA,
            column=(
                Column("whole_rim_amplitude", 1, "whole_rim"),
                Column("amplitude", 2, "planet"),
            ),
        ),
    ]

    @classmethod
    def between(cls, tension: float, compression: float) -> "Swing":
        return cls(tension, compression, (tension + compression) / 2, (tension - compression) / 2)


@dataclass(frozen=True)
class ThreePlaces:
    """The stresses near the pin's reaction and on the loaded teeth, and their swing."""

    reaction_tension: Annotated[
        float,
        Quantity(
            "Reaction tension",
            MPA,
            "σ_0t: the highest near the pin's reaction",
            Column("reaction_tension", 4, "planet"),
        ),
    ]
    loaded_tension: Annotated[
        float,
        Quantity(
            "Loaded tension",
            MPA,
            "σ_at, on the loaded teeth",
            Column("loaded_tension", 5, "planet"),
        ),
    ]
    loaded_compression: Annotated[
        float,
        Quantity(
            "Loaded compression",
            MPA,
            "σ_ac, on the loaded teeth",
            Column("loaded_compression", 6, "planet"),
        ),
    ]
    swing: Annotated[Swing, Quantity("From those three places", inline=True)]

    @classmethod
    def of(
        cls, reaction_tension: float, loaded_tension: float, loaded_compression: float
    ) -> "ThreePlaces":
        """The three stresses, with the swing of the thin-rim planet paper's Eq. 16."""
        swing = Swing.between(max(reaction_tension, loaded_tension), loaded_compression)
        return cls(reaction_tension, loaded_tension, loaded_compression, swing)


@dataclass(frozen=True)
class WholeRim(Swing):
    angle: Annotated[
        float, Quantity("Angle", DEGREES, "Of that tension, from the first loaded tooth")
    ]


@dataclass(frozen=True)
class Arc:
    start: Annotated[float, Quantity("From", DEGREES, "From the first loaded tooth", key="from")]
    end: Annotated[float, Quantity("To", DEGREES, key="to")]
    line_load: Annotated[float, Quantity("Line load", Unit.LINE_LOAD, "That the arc carries")]


@dataclass(frozen=True, kw_only=True)
class PlanetStress:
    member: Annotated[str, Quantity("Member")]
    normal_force: Annotated[
        float, Quantity("Normal force", Unit.FORCE, "P, at each of the two meshes")
    ]
    unit_load: Annotated[float, Quantity("Unit load", MPA, "P/(mb)")]
    rim_number: Annotated[
        float, Quantity("Rim number", meaning="(m/h)(r/h)", column=Column("rim_number", 7))
    ]
    clearance_number: Annotated[
        float,
        Quantity(
            "Clearance number",
            meaning="(h/r)(Δr/r)/(P/mb), in 10⁻⁶ mm²/N",
            column=Column("clearance_number", 8),
        ),
    ]
    solved: Annotated[ThreePlaces, Quantity("Contact solution", inline=True)]
    contact_arcs: Annotated[list[Arc], Quantity("On the pin")]
    formulas: Annotated[
        ThreePlaces | None, Quantity("Quick formulas", meaning="The same stresses, by a fit")
    ]
    around_rim: Annotated[AroundRim, Quantity("Around the rim")]
    whole_rim: Annotated[
        WholeRim,
        Quantity("Whole rim", meaning="The extremes of every fillet, in the plane model"),
    ]
    solid: Annotated[
        SolidStress | None,
        Quantity("3D", meaning="The extremes of every fillet in 3D. **Size a planet by these**"),
    ]
    S_F: Annotated[
        float | None,
        Quantity(
            "Safety factor against root breakage",
            meaning="Of the solved swing, on ISO's root limit. It needs the life data",
            column=Column("S_F"),
        ),
    ] = None
    checks: list[Check]
    notes: list[str]


def planet_stress(gear: Gear, force: float, clearance: float, solid: bool = False) -> PlanetStress:
    """The fillet stresses of a gear on a rigid pin with radial `clearance`, under a normal `force`
    at two opposite meshes: in plane stress, and if `solid`, in 3D too."""
    plane = _plane_stress(gear, force, clearance)
    if not solid:
        return plane
    from ...solvers.influence import SolidPlanet

    states = SolidPlanet(gear).solve(force, clearance)
    found = solid_stress(gear, states, plane.whole_rim.tension, plane.whole_rim.amplitude)
    return replace(
        plane,
        solid=found,
        checks=[*plane.checks, solid_check(gear, found)],
        notes=plane.notes + solid_notes(gear, force, states, found),
    )


def _plane_stress(gear: Gear, force: float, clearance: float) -> PlanetStress:
    """The plane solution. A helical gear stands in as its transverse section, under that part of
    the force."""
    from ...solvers.plane import Planet

    line_load = force * math.cos(gear.base_helix_angle) / gear.face_width
    bare = replace(gear, modifications=Modifications())
    state = Planet(bare if gear.twist else NormalSection.of(gear)).solve(line_load, clearance)
    solved = ThreePlaces.of(**governing_stresses(state))
    try:
        if gear.twist:
            raise OutOfRange("they are fitted to spur planets")
        fitted, notes = planet_formulas(gear, line_load, clearance)
        quick = ThreePlaces.of(**fitted)
    except OutOfRange as reason:
        quick, notes = None, [f"The quick formulas give no stresses: {reason}."]
    rim = AroundRim(
        np.arange(gear.teeth) * 360 / gear.teeth,
        np.max([each.max(axis=1) for each in state.stress.values()], axis=0),
        np.min([each.min(axis=1) for each in state.stress.values()], axis=0),
    )
    # Every fillet passes every place on the rim, so it sees both of these extremes.
    swing = Swing.between(rim.largest.max(), rim.smallest.min())
    whole = WholeRim(**asdict(swing), angle=rim.angle[rim.largest.argmax()])
    return PlanetStress(
        member=gear.role,
        normal_force=force,
        **planet_numbers(gear, line_load, clearance),
        solved=solved,
        contact_arcs=contact_arcs(state, 360 / gear.teeth),
        formulas=quick,
        around_rim=rim,
        whole_rim=whole,
        solid=None,
        checks=[_check(None if notes else quick, solved)],
        notes=notes + ([_ONLY_A_SECTION] if gear.twist else _higher_elsewhere(whole, solved)),
    )


def governing_stresses(state: "PlanetState") -> dict[str, float]:
    """The highest tension near the pin's reaction, and the extremes on the two loaded teeth."""
    first, second = state.loaded_teeth
    # A gap's two fillets meet in the root, so the loaded teeth's neighbours do not count either.
    between = slice(first + 2, max(second - 1, first + 3))
    return {
        "reaction_tension": max(float(side[between].max()) for side in state.stress.values()),
        "loaded_tension": float(
            max(state.stress[LEFT][first].max(), state.stress[RIGHT][second].max())
        ),
        "loaded_compression": float(
            min(state.stress[RIGHT][first].min(), state.stress[LEFT][second].min())
        ),
    }


def contact_arcs(state: "PlanetState", pitch: float) -> list[Arc]:
    """Stretches of the bore that bear on the pin. The rim is stiffer under each tooth, so gaps
    shorter than one and a half of the angular `pitch` do not end an arc."""
    closed = state.forces > 1e-9 * state.forces.max()
    angles: Array = (state.angles[closed] + 90) % 360 - 90
    order = np.argsort(angles)
    angles, forces = angles[order], state.forces[closed][order]
    breaks = np.flatnonzero(np.diff(angles) > 1.5 * pitch) + 1
    return [
        Arc(float(arc[0]), float(arc[-1]), math.fsum(own))
        for arc, own in zip(np.split(angles, breaks), np.split(forces, breaks), strict=True)
    ]


def _check(quick: ThreePlaces | None, solved: ThreePlaces) -> Check:
    if quick is None:
        reason = "this planet is outside the formulas' fitted range."
        return not_applicable("planet_formulas", reason)
    a, b = quick.swing, solved.swing
    pairs = [(a.tension, b.tension), (a.compression, b.compression), (a.amplitude, b.amplitude)]
    note = "The quick formulas' fillet stresses, against those of the contact solution, in MPa."
    return within("planet_formulas", pairs, 0.1, note, MPA)


def _higher_elsewhere(whole: WholeRim, solved: ThreePlaces) -> list[str]:
    """A warning if the three places miss the highest swing. They leave out the rim's free side,
    opposite the pin, where a thin rim bends most."""
    if whole.amplitude <= 1.01 * solved.swing.amplitude:
        return []
    return [
        "The stress amplitude from three places (planet.amplitude) is too low. The fillets "
        f"swing between {whole.compression:.0f} MPa and {whole.tension:.0f} MPa, the latter "
        f"at {whole.angle:.0f}°. Size the planet by the whole rim's stresses "
        "(planet.whole_rim)."
    ]
