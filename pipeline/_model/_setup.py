"""Building the pair and the contact problem that a case describes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ...mesh import PRESETS, Density
from ...solvers import Problem, Running
from ...surfaces import (
    LEFT,
    Assumption,
    Blank,
    Diagnosis,
    InputError,
    Pair,
    Role,
    diagnose_pair,
    normal_backlash,
    rack_teeth,
    thinning_for_backlash,
    tight_center_distance,
)
from .._case._schema import Case, MemberTable, MeshTable
from .._case._shaft_loads import with_acting_loads
from .._case._spectrum import mirrored
from ._assumed_shaft import with_assumed_shafts
from ._double_helical import floating_member, toothed_width, whole_gear
from ._flanks import SIDES
from ._gear import build_gear
from ._pitch_errors import with_pitch_errors
from ._rack import check_rack, given_distance, with_tip
from ._shifts import with_auto_shifts
from ._support import shaft_clashes
from ._terms import naming_keys
from ._thickness import check_backlash, naming_size, size_warnings, with_given_thickness


@dataclass(frozen=True)
class Setup:
    """A case with its generated pair, the warnings on that pair, and the values that were
    assumed."""

    case: Case  # as it is loaded: its torque is positive, on the flanks that it names
    pair: Pair
    diagnoses: tuple[Diagnosis, ...]
    runs: bool = True  # if not, the last diagnosis says why
    assumed: tuple[Assumption, ...] = ()
    typed: Case | None = None  # the case as given, if its torque is negative

    @property
    def given(self) -> Case:
        """The case as the user gave it, whose torques have the user's signs."""
        return self.typed or self.case

    @cached_property
    def problem(self) -> Problem:
        """The contact problem that the solvers take, with torques in N mm and angles in radians."""
        pair, load, analysis = self.pair, self.case.load, self.case.analysis
        count = None if isinstance(analysis.tooth_pairs, str) else analysis.tooth_pairs
        return Problem(
            pair=pair,
            gear_torque=1e3 * load.torque * (pair.ratio if load.on == "pinion" else 1),
            angles=_angles(analysis.positions, pair.pinion.pitch_angle),
            tooth_pairs=count,
            # Only a lone tooth pair on held rims may stand without neighbours.
            neighbor_teeth=max(analysis.neighbor_teeth, int(count != 1 or pair.is_supported)),
            density=_density(analysis.mesh),
            friction=analysis.friction,
            running=Running(analysis.friction, load.driver, "gear" if load.force else load.on)
            if analysis.friction and load.driver
            else None,
            # A count of tooth pairs follows the reference tooth, and makes no cycle.
            is_open=analysis.positions == "auto" and count is None,
            origin=self.given.model_dump(exclude_none=True),
        )


def _angles(positions: int | list[float] | str, pitch: float) -> tuple[float, ...]:
    """The pinion's angles in radians. A count is spread over one pitch around 0, which it
    includes."""
    if isinstance(positions, str):
        return (0.0,)  # a fast solver adds the rest
    if isinstance(positions, list):
        return tuple(map(math.radians, positions))
    return tuple((index - positions // 2) * (pitch / positions) for index in range(positions))


def _density(mesh: str | MeshTable) -> Density:
    if isinstance(mesh, str):
        return PRESETS[mesh]
    return replace(PRESETS[mesh.preset], **mesh.model_dump(exclude={"preset"}, exclude_none=True))


@naming_keys()
def set_up(case: Case, must_run: bool = True, frees_rims: bool = True) -> Setup:
    """Generate the pair. Raises InputError if it cannot be cut or, if it `must_run`, cannot run.

    A thin rim gets an assumed web only with `frees_rims`. A job that has a rim model of its own, or
    that draws the gear as it is given, turns that off.
    """
    if case.load.torque < 0:
        return replace(set_up(mirrored(case), must_run, frees_rims), typed=case)
    check_rack(case)
    table, internal = case.pair, case.gear.internal
    if internal and (case.gear.teeth or 0) <= case.pinion.teeth:
        raise InputError(
            f"the gears cannot mesh: gear.teeth = {case.gear.teeth} leaves no room inside the ring "
            f"for pinion.teeth = {case.pinion.teeth}. Give the ring more teeth."
        )
    helix, given = math.radians(table.helix_angle), table.pressure_angle
    side = SIDES[case.load.flank][0]
    loaded, other = (given if isinstance(given, list) else [given, given])[::side]

    def blank(role: Role, member: MemberTable, hand: int, ring: bool) -> Blank:
        return Blank(
            role,
            member.teeth or rack_teeth(case.pinion.teeth),
            table.normal_module,
            math.radians(loaded),
            hand * helix,
            toothed_width(case, role),
            0.0 if member.profile_shift == "auto" else member.profile_shift,
            member.tooth_thinning,
            ring,
            None if other == loaded else math.radians(other),
            LEFT if other == loaded else side,
            is_rack=member.teeth is None,
            role=role,
        )

    first = blank("pinion", case.pinion, 1, False)
    second = blank("gear", case.gear, 1 if internal else -1, internal)
    first, second, in_shifts = with_auto_shifts(case, first, second)
    shifts = first.profile_shift + second.profile_shift
    distance = given_distance(case, first, second) or tight_center_distance(first, second, shifts)
    if distance is None:
        raise InputError(
            f"the gears cannot mesh: pinion.profile_shift + gear.profile_shift = {shifts:g} has no "
            f"centre distance without backlash. {'Lower' if internal else 'Raise'} that sum."
        )
    first, second = with_given_thickness(first, case), with_given_thickness(second, case)
    if table.backlash is not None:
        thinning = _thinning_for(table.backlash, first, second, distance)
        first, second = replace(first, thinning=thinning), replace(second, thinning=thinning)
    with naming_size(first, case):
        pinion, on_pinion = build_gear(first, case.pinion, second)
    with naming_size(second, case):
        gear, on_gear = build_gear(second, with_tip(case, second), first)
    pinion, gear = pinion.loaded_on(side), gear.loaded_on(side)  # unlike flanks may end apart
    of_sizes = *size_warnings(pinion, case.pinion), *size_warnings(gear, case.gear)
    check_backlash(case, first, second, distance)
    floating, acting = floating_member(case), with_acting_loads(case)
    body = table.double_helical_gap, floating, frees_rims
    pinion, first_shaft, of_pinion, in_pinion = whole_gear(pinion, acting.pinion, *body)
    gear, second_shaft, of_gear, in_gear = whole_gear(gear, acting.gear, *body)
    pair = Pair(
        pinion,
        gear,
        distance,
        side,
        table.axial_offset,
        math.radians(table.inclination),
        math.radians(table.skew),
        floating=floating,
        shafts=tuple(filter(None, (first_shaft, second_shaft))),
    )
    pair, in_shafts = with_assumed_shafts(pair, case)
    assumed = *in_shifts, *in_pinion, *in_gear, *in_shafts
    pair, of_errors = with_pitch_errors(pair, case)
    found = (
        *of_errors,
        *_inch_warnings(case),
        *on_pinion,
        *of_pinion,
        *on_gear,
        *of_gear,
        *of_sizes,
        *shaft_clashes(pair),
    )
    try:
        return Setup(case, pair, (*found, *diagnose_pair(pair.half().pair)), assumed=assumed)
    except InputError as error:
        if must_run or pair.common_width <= 0:
            raise
        fault = Diagnosis("the pair does not run", f"{error} Only one gear's root is rated.")
        return Setup(case, pair, (*found, fault), runs=False, assumed=assumed)


def _inch_warnings(case: Case) -> Iterator[Diagnosis]:
    pitch, module = case.pair.diametral_pitch, case.pair.normal_module
    if pitch and case.pair.helix_angle:
        yield Diagnosis(
            "diametral pitch",
            f"pair.diametral_pitch = {pitch:g} is taken as the normal pitch. If it is the "
            f"transverse one, give {pitch / math.cos(math.radians(case.pair.helix_angle)):.6g}.",
        )
    width = min(case.pinion.face_width, case.gear.face_width)
    if pitch and width < 2 * module:
        yield Diagnosis(
            "narrow face",
            f"face_width = {width:g} mm is only {width / module:.2f} modules. A plain number is "
            f'in mm and N·m, whatever the pitch; for inches write "{width:g} in".',
        )


def _thinning_for(backlash: float, pinion: Blank, gear: Blank, distance: float) -> float:
    """The equal thinning of both members that gives a normal backlash."""
    if pinion.thinning or gear.thinning:
        raise InputError(
            f"pair.backlash = {backlash:g} and tooth_thinning both set the tooth thickness. "
            "Give only one of them."
        )
    present = normal_backlash(pinion, gear, distance)
    if not present - 1e-3 * pinion.module <= backlash <= present + pinion.module:
        raise InputError(
            f"pair.backlash = {backlash:g} mm cannot be made by thinning the teeth, which have "
            f"{present:.4g} mm at this centre distance. Change it, or pair.center_distance."
        )
    return thinning_for_backlash(pinion, backlash - present)
