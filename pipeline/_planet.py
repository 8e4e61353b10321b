"""A thin-rim planet on its pin."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..rating import OutOfRange, planet_formulas, planet_numbers
from ..surfaces import LEFT, RIGHT, Array, InputError, NormalSection
from ._checks import Check, not_applicable, within
from ._finish import deliver, tight_fillet_warnings
from ._folder import PathLike
from ._load import CaseSource, load_case
from ._load_doubts import force_doubts
from ._rate import Result, rating_result
from ._setup import Setup, set_up
from ._solvable import require_compressible

if TYPE_CHECKING:
    from ..solvers.plane import PlanetState

_MOST_TEETH = 200


def planet(case: CaseSource, output: PathLike | None = None, *, report: bool = True) -> Result:
    """Solve the gear that the case's [planet] table names as a planet on a rigid pin.

    Without `output` no files are kept. Raises InputError or SolverError.
    """
    setup = set_up(load_case(case), must_run=False)
    require_compressible(setup.case, "the planet solver", (setup.case.planet.member,))
    return deliver(
        setup, None if output is None else Path(output), report, lambda stage: _solve(setup)
    )


def _solve(setup: Setup) -> tuple[Result, list[Check]]:
    from ..solvers.plane import Planet

    table = setup.case.planet
    gear = setup.pair.member(table.member)
    if gear.internal or gear.helix_angle or gear.teeth > _MOST_TEETH:
        raise InputError(
            f'planet.member = "{gear.name}" must be an external spur gear of at most '
            f"{_MOST_TEETH} teeth. Name the other member, or set pair.helix_angle = 0."
        )
    clearance = table.radial_clearance
    if clearance is None or clearance > 0.2 * gear.bore_radius:
        raise InputError(
            "planet.radial_clearance "
            f"{'is missing' if clearance is None else f'= {clearance:g} mm is too large'}. "
            f"Give the bore's radius, here {gear.bore_radius:.3f} mm, less the pin's, "
            "under [planet]."
        )
    force = table.normal_force or setup.normal_force
    line_load = force / gear.face_width
    state = Planet(NormalSection.of(gear)).solve(line_load, clearance)
    result, stresses = rating_result(setup), governing_stresses(state)
    result["warnings"] += force_doubts("planet", table.normal_force, gear, gear.face_width)
    result["warnings"] += tight_fillet_warnings(gear)
    numbers = planet_numbers(gear, line_load, clearance)
    quick: Result | None
    try:
        formulas, notes = planet_formulas(gear, line_load, clearance)
        quick = _alternating(formulas)
        result["warnings"] += notes
    except OutOfRange as reason:
        quick, notes = None, [f"planet.formulas is null: {reason}."]
        result["warnings"] += notes
    result["planet"] = {
        "member": gear.name,
        "normal_force": force,
        **numbers,
        **_alternating(stresses),
        "contact_arcs": contact_arcs(state, 360 / gear.teeth),
        "formulas": quick,
        "around_rim": {
            "angle": np.arange(gear.teeth) * 360 / gear.teeth,
            "largest": np.max([each.max(axis=1) for each in state.stress.values()], axis=0),
            "smallest": np.min([each.min(axis=1) for each in state.stress.values()], axis=0),
        },
    }
    result["planet"]["whole_rim"] = _whole_rim(result["planet"]["around_rim"])
    result["warnings"] += _higher_elsewhere(result["planet"])
    if quick is None or notes:
        return result, [
            not_applicable("planet_formulas", "this planet is outside the formulas' fitted range.")
        ]
    pairs = [(quick[key], result["planet"][key]) for key in ("tension", "compression", "amplitude")]
    return result, [
        within(
            "planet_formulas",
            pairs,
            0.1,
            "The quick formulas, against the contact solution, in MPa.",
        )
    ]


def _whole_rim(rim: Result) -> Result:
    """Every fillet passes every place on the rim, so it sees both of these extremes."""
    angle = rim["angle"][rim["largest"].argmax()]
    return _swing(rim["largest"].max(), rim["smallest"].min()) | {"angle": angle}


def _higher_elsewhere(found: Result) -> list[str]:
    """Eq. 16 leaves out the free side of the rim, opposite the pin, where a thin one bends most."""
    rim = found["whole_rim"]
    if rim["amplitude"] <= 1.01 * found["amplitude"]:
        return []
    return [
        "planet.amplitude is too low, since it counts only three places. The fillets swing between "
        f"{rim['compression']:.0f} MPa and {rim['tension']:.0f} MPa, the latter at "
        f"{rim['angle']:.0f}°. Size the planet by planet.whole_rim."
    ]


def governing_stresses(state: "PlanetState") -> dict[str, float]:
    """The paper's σ_0t near the pin's reaction, and σ_at and σ_ac on the loaded teeth."""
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


def _alternating(stresses: dict[str, float]) -> dict[str, float]:
    """The paper's Eq. 16."""
    tension = max(stresses["reaction_tension"], stresses["loaded_tension"])
    return stresses | _swing(tension, stresses["loaded_compression"])


def _swing(tension: float, compression: float) -> dict[str, float]:
    mean, amplitude = (tension + compression) / 2, (tension - compression) / 2
    return {"tension": tension, "compression": compression, "mean": mean, "amplitude": amplitude}


def contact_arcs(state: "PlanetState", pitch: float) -> list[dict[str, float]]:
    """Stretches of the bore that bear on the pin. The rim is stiffer under each tooth, so gaps
    shorter than a pitch and a half do not end an arc."""
    closed = state.forces > 1e-9 * state.forces.max()
    angles: Array = (state.angles[closed] + 90) % 360 - 90
    order = np.argsort(angles)
    angles, forces = angles[order], state.forces[closed][order]
    breaks = np.flatnonzero(np.diff(angles) > 1.5 * pitch) + 1
    return [
        {"from": float(arc[0]), "to": float(arc[-1]), "line_load": math.fsum(carried)}
        for arc, carried in zip(np.split(angles, breaks), np.split(forces, breaks), strict=True)
    ]
