"""A solution against AGMA and ISO, where their assumptions hold. See docs/checks.md."""

import math
from collections.abc import Iterator

import numpy as np

from ...rating import (
    IsoFactors,
    Service,
    agma_plane_stress,
    line_contact,
    rate_agma,
    rate_iso,
    rating_curvature,
    reaches_past_base_circle,
)
from ...solvers import Problem
from ...surfaces import Array, Gear, Mask, Pair, Unit, Values, flank_form
from .._check import Check, not_applicable, within
from ..cycle._solution import Solution
from ._main_contacts import main_contacts
from ._plate_teeth import plate_teeth

_ALONE = 0.99  # the share of the load from which a tooth pair counts as the only one
_NEARLY_ALONE = 0.85  # and that from which AGMA's whole load is near enough to compare with
# Beyond this ratio of the two moduli, the load crowds toward the softer gear's root.
_MOST_UNLIKE = 3
# In degrees. AGMA's helical factor credits a slanted line with more than the solved teeth gain, by
# a quarter at 30°. ISO's Y_β stops following the helix at 30°.
_STEEPEST_AGMA, _STEEPEST_PARTIAL, _STEEPEST_ISO = 25, 20, 30
_NARROWEST = 4  # modules of face, of which one at each end is left out


def against_agma(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check the contact and root stresses against AGMA's, with every load factor at 1."""
    pair, readings = problem.pair, main_contacts(solution)
    agma = rate_agma(pair, problem.pinion_torque, Service())
    reason = _why_not("AGMA", problem)
    if not reason and agma.Z_I is None:
        reason = "AGMA 908 does not cover this pair."
    # Load lengthens the path by up to 0.2 pitches, which can leave no stretch of single contact.
    shared = pair.overlap_ratio <= 1 and pair.transverse_contact_ratio > 1.8
    # In a close ring, or between soft teeth, it lengthens the path by much more.
    most = max(max(state.load_share) for state in solution.positions)
    shared |= not pair.overlap_ratio and solution.cycle.covers_pitch and most < _NEARLY_ALONE
    if not reason and shared and not has_single_contact(pair, solution):
        reason = "AGMA rates this pair in single contact, and no position solved is in it."
    whole = solution.cycle.covers_pitch or pair.overlap_ratio > 1
    partial = _partial("AGMA")

    if reason or not readings or not (whole or has_single_contact(pair, solution)):
        yield not_applicable("agma_contact", reason or partial)
    else:
        assert agma.contact_stress
        curvature = rating_curvature(pair) * math.cos(pair.pinion.base_helix_angle)
        line_load = max(reading.max_regular_line_load for reading in readings)
        pressure = float(line_contact(line_load, curvature, pair.contact_modulus)[0])
        note = "The solved line load's pressure at AGMA's point, against AGMA's at K = 1, in MPa."
        yield within("agma_contact", [(pressure, agma.contact_stress)], 0.2, note, Unit.STRESS)

    if not reason and reaches_past_base_circle(pair):
        reason = "AGMA 908's load point assumes contact inside a base circle, where there is none."
    if not reason and _helix(pair) > _STEEPEST_AGMA:
        reason = f"AGMA understates the bending stress above a {_STEEPEST_AGMA}° helix."
    reason = reason or (None if whole else partial)
    if not reason and 0 < pair.overlap_ratio < 1 and _helix(pair) > _STEEPEST_PARTIAL:
        reason = f"AGMA overrates a helix above {_STEEPEST_PARTIAL}° that lacks full overlap."
    if not reason and pair.overlap_ratio and pair.common_width < _NARROWEST * pair.pinion.module:
        reason = "AGMA ignores the face ends, which affect the whole of this narrow helical face."
    if reason:
        yield not_applicable("agma_bending", reason)
        return
    stresses = []
    for gear, teeth, rated in zip(pair.members, plate_teeth(pair), agma.members, strict=True):
        if rated.bending_stress is not None:
            # K_f is a fit to photoelastic teeth of 14.5° and 20°, and falls ever further below the
            # elastic notch stress as the pressure angle rises. The solvers hold the rim, so the
            # rim factor is left out.
            radius, by_formula = agma_plane_stress(gear, rated)
            notch = teeth.plane_tension(radius) / by_formula
            reference = rated.bending_stress * notch / rated.K_B
            stresses.append((_inner_tension(solution, gear), reference))
    if not stresses:
        yield not_applicable("agma_bending", "AGMA gives no geometry factor Y_J for this pair.")
        return
    note = (
        "Root tension clear of the face ends, against AGMA's bending stress number with every "
        "K = 1 and the fillet's elastic notch factor in place of K_f, in MPa."
    )
    yield within("agma_bending", stresses, 0.3, note, Unit.STRESS)


def against_iso(problem: Problem, solution: Solution) -> Iterator[Check]:
    """Check the stresses against the nominal ones of ISO's 2019 edition, whichever the case rates
    by."""
    pair, cycle = problem.pair, solution.cycle
    iso = rate_iso(pair, problem.pinion_torque, IsoFactors(edition=2019, Y_B=1.0))
    reason = _why_not("ISO", problem)
    if not reason and pair.overlap_ratio < 1 and not has_single_contact(pair, solution):
        reason = (
            "ISO assumes a spur pair in single contact or a helical pair with full overlap, and "
            "no position solved is either."
        )

    pressure = 0.0 if reason else _pitch_pressure(pair, solution)
    if iso.sigma_H0 is None or not pressure:
        reason_here = reason or "ISO gives no σ_H0 here, or the middle of the path has no load."
        yield not_applicable("iso_contact", reason_here, routine=True)
    else:
        note = "The solved pressure at the pitch point's curvature, against ISO's σ_H0, in MPa."
        yield within("iso_contact", [(pressure, iso.sigma_H0)], 0.25, note, Unit.STRESS)

    if not reason and _helix(pair) > _STEEPEST_ISO:
        reason = f"ISO's helix factor Y_β does not hold for a helix above {_STEEPEST_ISO}°."
    if not reason and pair.overlap_ratio < 1 and not cycle.covers_pitch:
        reason = _partial("ISO")
    # A ring's own root is left out: ISO rates it up to half again as high as a held rim gives.
    stresses = [
        (_inner_tension(solution, gear), rated.sigma_F0)
        for gear, rated in zip(pair.members, (iso.pinion, iso.gear), strict=True)
        if not reason and rated.sigma_F0 is not None and not gear.internal
    ]
    if stresses:
        note = "Root tension clear of the face ends, against ISO's nominal σ_F0, in MPa."
        yield within("iso_root", stresses, 0.3, note, Unit.STRESS)
    else:
        yield not_applicable("iso_root", reason or "ISO gives no σ_F0 here.", routine=True)


def _why_not(standard: str, problem: Problem) -> str | None:
    pair = problem.pair
    if pair.pitch_gaps:
        return f"{standard}'s nominal load sharing does not describe teeth with pitch errors."
    if pair.is_supported:
        return f"{standard}'s uniform line load does not describe teeth on webs or shafts."
    if flank_form(pair).unevenness > 0 or pair.inclination or pair.skew:
        return (
            f"{standard}'s uniform line load does not describe crowned, modified or misaligned "
            "flanks."
        )
    if problem.tooth_pairs is not None and pair.overlap_ratio > 0:
        return f"{standard} shares the load among all pairs in mesh, and ⟨tooth pairs⟩ limits them."
    if problem.running and problem.friction > 0.1:
        return f"{standard} leaves out friction, and above 0.1 that moves the stresses too far."
    softer, stiffer = sorted(gear.material.youngs_modulus for gear in pair.members)
    if stiffer > _MOST_UNLIKE * softer and pair.overlap_ratio > 0:
        return (
            f"{standard}'s uniform line load does not describe helical teeth of unlike stiffness."
        )
    return None


def _helix(pair: Pair) -> float:
    return round(abs(math.degrees(pair.pinion.helix_angle)), 6)


def _partial(standard: str) -> str:
    return (
        f"{standard} rates the worst position; solve at least 4 positions over a pitch, with all "
        "pairs."
    )


def has_single_contact(pair: Pair, solution: Solution) -> bool:
    """Whether one spur tooth pair carries all the load at some position."""
    shares = (max(state.load_share) for state in solution.positions)
    return pair.overlap_ratio == 0 and max(shares) > _ALONE


def _clear_of_ends(z: Array, face: tuple[float, float], module: float) -> Mask:
    """Which z are clear of the face ends, at which a slanted contact line piles up its load. The
    standards' face has no ends."""
    margin = min(module, (face[1] - face[0]) / 4)
    return (face[0] + margin <= z) & (z <= face[1] - margin)


def _inner_tension(solution: Solution, gear: Gear) -> float:
    face = -gear.face_width / 2, gear.face_width / 2
    return max(
        float(fillet.regular(1)[_clear_of_ends(fillet.z, face, gear.module)].max(initial=0))
        for position in solution.solved
        for fillet in position.fillets
        if fillet.member == gear.role
    )


def _pitch_pressure(pair: Pair, solution: Solution) -> float:
    """The highest pressure within a quarter pitch of the path's middle, where single contact lies,
    as it would be with the pitch point's curvature: Hertz's goes as 1 / √(ρ_1 ρ_2)."""

    def radii(roll: Values) -> Array:
        return np.abs(roll * pair.mate_roll(pair.pinion, roll))

    highest = 0.0
    for load in (load for position in solution.solved for load in position.loads):
        roll = load.roll[np.arange(len(load.z)), load.pressure.argmax(axis=1)]
        near = np.abs(roll - sum(pair.path) / 2) < pair.pinion.base_pitch / 4
        near &= _clear_of_ends(load.z, pair.face, pair.pinion.module)
        taken = load.pressure.max(axis=1) * np.sqrt(radii(roll) / radii(pair.pitch_roll))
        highest = max(highest, float(taken[near].max(initial=0)))
    return highest
