"""A mesh's nominal geometry: the pair, the profile shifts and the tips."""

import heapq
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...surfaces import LEFT, RIGHT, Blank, InputError, Unit, shift_sum
from ._draft import Draft
from ._model import Component, Model, is_ring

_ROUNDED = 0.02  # modules of overlap that rounded shifts may explain


def renamed(side: str, datum: int) -> str:
    """A flank's name in the other convention: REXS sees flanks from the datum face, and gearfea
    from +z."""
    return "left" if (side == "left") == (datum > 0) else "right"


def opposite(side: str) -> str:
    return "right" if side == "left" else "left"


@dataclass(frozen=True)
class Member:
    """One gear of a stage, in the role that it has in the case."""

    name: str  # "pinion" or "gear"
    gear: Component
    flanks: dict[str, Component]  # by gearfea's side
    datum: int  # the sign of z at the datum face
    # Of a half of a double helical gear: the other half, z of its own middle, and the width that
    # it loses at its inner end to a gap that is wider than its own.
    twin: Component | None = None
    middle: float = 0.0
    inset: float = 0.0
    origin: float = 0.0  # how far from the datum face its modifications' coordinates start

    @property
    def model_width(self) -> float:
        return _required(self.gear, "face_width", Unit.LENGTH)

    @property
    def datum_end(self) -> int:
        """The sign of z at the datum face, once a half is mirrored to +z, where a case states its
        modifications."""
        return -self.datum if self.middle < 0 else self.datum

    def z_of(self, coordinate: Any) -> Any:
        """A distance from the datum face as z, from the middle of the case's face or +z half."""
        return self.datum_end * (self.model_width / 2 - coordinate) - self.inset / 2

    def face_place(self, part: Component, name: str) -> float | None:
        """A coordinate of a modification, as a distance from the datum face."""
        found = part.length(name)
        return None if found is None else found + self.origin

    def on_flanks(self, side: str, *names: str, kind: Unit | None = None) -> float | None:
        """The loaded flank's value, or else the other's or the gear's."""
        places = [*sorted(self.flanks.items(), key=lambda each: each[0] != side), ("", self.gear)]
        found = [place.number(*names, kind=kind) for _, place in places]
        return next((value for value in found if value is not None), None)

    def usable_face(self, side: str) -> tuple[float, float]:
        """Where the usable face starts and ends, from the datum face."""
        start, end = (
            self.on_flanks(side, f"facewidth_usable_{each}", kind=Unit.LENGTH)
            for each in ("start", "end")
        )
        if start is not None and end is not None and start < 0:  # from mid-face
            return start + self.model_width / 2, end + self.model_width / 2
        return start or 0.0, end or self.model_width

    def blank(self, side: str = "left") -> Blank:
        """The gear's unshifted blank, with `side` as its loaded flank."""
        gear = self.gear
        angle, other = (
            math.radians(self.on_flanks(each, "normal_pressure_angle", kind=Unit.ANGLE) or 20.0)
            for each in (side, opposite(side))
        )
        alike = math.isclose(angle, other, rel_tol=1e-6)
        teeth = abs(_required(gear, "number_of_teeth"))
        if abs(teeth - max(round(teeth), 1)) > 1e-6:
            raise InputError(
                f"{gear}: number_of_teeth = {teeth:g} is not whole. Correct the model."
            )
        blank = Blank(
            self.name,
            round(teeth),
            _required(gear, "normal_module", Unit.LENGTH),
            angle,
            math.radians(gear.number("helix_angle_reference_diameter", kind=Unit.ANGLE) or 0.0),
            _required(gear, "face_width", Unit.LENGTH),
            internal=is_ring(gear),
            other_pressure_angle=None if alike else other,
            loaded_side=LEFT if alike or side == "left" else RIGHT,
        )
        angles = all(0 < each < 1.5 for each in blank.pressure_angles)
        if not (blank.module > 1e-6 and angles and abs(blank.helix_angle) < 1.5):
            raise InputError(
                f"{gear}: its module, pressure angle or helix angle is out of range. "
                "Correct the model."
            )
        return blank


@dataclass(frozen=True)
class Mesh:
    """A cylindrical stage and its two gears. z is the pinion's u axis."""

    model: Model
    stage: Component
    members: tuple[Member, Member]
    twin: Component | None = None  # the stage that is the other half of a double helical pair
    gap: float = 0.0  # between the two

    @classmethod
    def of(cls, model: Model, roles: dict[str, Component]) -> "Mesh":
        gears = sorted(
            (roles["gear_1"], roles["gear_2"]),
            key=lambda gear: (is_ring(gear), abs(_required(gear, "number_of_teeth"))),
        )
        if is_ring(gears[0]):
            raise InputError(f"{roles['stage']} joins two rings. Correct the model.")
        members = []
        for name, gear in zip(("pinion", "gear"), gears, strict=True):
            datum = model.sense(gear, gears[0]) * (
                1 if gear.word("datum_face_orientation") == "positive" else -1
            )
            flanks = next(model.links("flank", gear=gear), {})
            sides = {renamed(its, datum): flanks[its] for its in ("left", "right") if its in flanks}
            members.append(Member(name, gear, dict(sorted(sides.items())), datum))
        return cls(model, roles["stage"], (members[0], members[1]))

    @property
    def apart(self) -> tuple[float, float] | None:
        """The distance between the gears' axes, and z of the gear's middle, if both are placed."""
        first, second = (self.model.place(member.gear) for member in self.members)
        if first is None or second is None:
            return None
        along, *across = first[1] @ (second[0] - first[0])
        return (float(np.hypot(*across)), float(along)) if np.hypot(*across) > 1e-6 else None

    @property
    def center_distance(self) -> float | None:
        given = self.stage.length("center_distance")
        return abs(given) if given else self.apart and self.apart[0]

    def shift_sum(self) -> float:
        """The sum of profile shifts that leaves no backlash at the centre distance."""
        pinion, gear = map(Member.blank, self.members)
        if self.center_distance is None:
            return self.stage.number("sum_of_addendum_modification_coefficients") or 0.0
        return shift_sum(pinion, gear, self.center_distance)


def _required(gear: Component, name: str, kind: Unit | None = None) -> float:
    value = gear.number(name, kind=kind)
    if not value:
        raise InputError(f"{gear} has no {name}. Export the model with its gear data.")
    return value


def profile_shifts(meshes: list[Mesh]) -> dict[Component, tuple[float, str]]:
    """Each gear's shift, and the reason if it is assumed. A gear may be in several meshes."""
    shifts = {}
    for mesh in meshes:
        for member in mesh.members:
            shift = member.on_flanks("left", "addendum_modification_coefficient")
            length = member.on_flanks("left", "addendum_modification", kind=Unit.LENGTH)
            if shift is not None or length is not None:
                shifts[member.gear] = (
                    (length or 0.0) / member.blank().module if shift is None else shift,
                    "",
                )
    meshes_of: dict[Component, list[int]] = {}
    for number, mesh in enumerate(meshes):
        for member in mesh.members:
            meshes_of.setdefault(member.gear, []).append(number)
    # Meshes that lack one shift go before those that lack both.
    queue = sorted(
        (sum(member.gear not in shifts for member in mesh.members), number)
        for number, mesh in enumerate(meshes)
    )
    while queue:
        mesh = meshes[heapq.heappop(queue)[1]]
        unknown = [member.gear for member in mesh.members if member.gear not in shifts]
        if not unknown:
            continue
        for gear in unknown:
            for number in meshes_of[gear]:
                heapq.heappush(queue, (1, number))
        left = mesh.shift_sum() - sum(shifts[m.gear][0] for m in mesh.members if m.gear in shifts)
        reason = (
            f"the model has none, and {'this' if len(unknown) == 1 else 'an equal share'} "
            f"fits {mesh.stage}"
        )
        shifts |= {gear: (round(left / len(unknown), 6), reason) for gear in unknown}
    return shifts


def put_pair(
    draft: Draft, mesh: Mesh, side: str, shifts: dict[Component, tuple[float, str]]
) -> None:
    """Write the pair's module, angles and centre distance, and each gear's teeth, face and
    shift."""
    pinion, gear = (member.blank(side) for member in mesh.members)
    for name in "module", "pressure_angles", "helix_angle":
        first, second = (np.abs(getattr(each, name)) for each in (pinion, gear))
        if not np.allclose(first, second, rtol=1e-4, atol=1e-6):
            draft.to_do.append(
                f"Check the {name.replace('_', ' ').rstrip('s')}: the two gears differ in it, "
                "and the case has the pinion's."
            )
    draft.put("pair.normal_module", pinion.module)
    hand = -1 if mesh.members[0].middle < 0 else 1
    draft.put("pair.helix_angle", hand * math.degrees(pinion.helix_angle))
    draft.put("pair.pressure_angle", math.degrees(pinion.pressure_angle))
    if pinion.is_asymmetric:
        angles = [round(math.degrees(pinion.flank(s).pressure_angle), 8) for s in (LEFT, RIGHT)]
        draft.put("pair.pressure_angle", angles, "degrees; left and right, seen from +z")
        draft.to_do.append(
            f"Check load.flank: the teeth are asymmetric, and the case loads the flanks of "
            f"{math.degrees(pinion.pressure_angle):g}°. The model's left and right are taken as "
            "seen from the datum face."
        )
    if mesh.members[0].on_flanks(side, "normal_pressure_angle") is None:
        draft.assume("pair.pressure_angle", 20.0, "the model has none")
    draft.put("pair.center_distance", mesh.center_distance)
    if mesh.center_distance is None:
        draft.assumed.append("The model has no centre distance, so the pair has no backlash.")
    _put_offset(draft, mesh, pinion.face_width, gear.face_width)
    for member, blank in zip(mesh.members, (pinion, gear), strict=True):
        draft.put(f"{member.name}.teeth", blank.teeth, str(member.gear))
        draft.put(f"{member.name}.face_width", blank.face_width + 2 * abs(member.middle))
        if member.inset > 1e-3:
            draft.assumed.append(
                f"A case has one gap, so each half of the {member.name} loses the "
                f"{member.inset:g} mm by which it overhangs its mate's inner end."
            )
        shift, reason = shifts[member.gear]
        draft.put(f"{member.name}.profile_shift", shift)
        if reason:
            draft.assume(f"{member.name}.profile_shift", shift, reason)
        _check_flanks(draft, member, side, blank.face_width)
        _check_angles(draft, member, side, blank)
    draft.put("gear.internal", gear.internal or None)
    _fit_shifts(draft, mesh, pinion)


def _check_flanks(draft: Draft, member: Member, side: str, width: float) -> None:
    flanks = [flank.attributes for flank in member.flanks.values()]
    for name in sorted(flanks[0].keys() & flanks[-1].keys()) if flanks else ():
        if (
            flanks[0][name] != flanks[-1][name]
            and not _same_number(member, name)
            and not ("pressure_angle" in name and member.blank().is_asymmetric)
        ):
            draft.to_do.append(
                f"The {member.name}'s flanks differ in {name}. The case has one value for both, "
                "so its root stress is not this gear's."
            )
    start, end = member.usable_face(side)
    if start > 1e-6 or abs(end - width) > 1e-6:
        draft.to_do.append(
            f"The case loads the {member.name}'s whole face, but facewidth_usable_start and "
            f"facewidth_usable_end leave {start:g} to {end:g} mm. Narrow {member.name}.face_width, "
            "or give it an end relief."
        )


def _check_angles(draft: Draft, member: Member, side: str, blank: Blank) -> None:
    """Compare the angles with those that the model derives from them. A difference shows that the
    normal or the reference angle is missing."""
    for key, names, own in (
        (
            "pressure_angle",
            ["pressure_angle_in_the_transverse_section"],
            blank.transverse_pressure_angle,
        ),
        (
            "helix_angle",
            ["helix_angle_base_diameter", "helix_angle_base_circle"],
            blank.base_helix_angle,
        ),
    ):
        stated = member.on_flanks(side, *names, kind=Unit.ANGLE)
        if stated and abs(abs(stated) - abs(math.degrees(own))) > 0.06:
            draft.to_do.append(
                f"Check pair.{key}: it does not give the {member.name}'s {names[0]} of {stated:g}°."
            )
    if member.gear.number("helix_angle_reference_diameter", kind=Unit.ANGLE) is None:
        draft.assumed.append(f"The {member.name} has no helix angle, so it is a spur gear.")


def _same_number(member: Member, name: str) -> bool:
    try:
        return len({float(flank.attributes[name][0]) for flank in member.flanks.values()}) == 1
    except (TypeError, ValueError, OverflowError):
        return False


def _put_offset(draft: Draft, mesh: Mesh, *widths: float) -> None:
    common, apart = mesh.stage.length("common_face_width"), mesh.apart
    first, second = (mesh.model.place(member.gear) for member in mesh.members)
    if first and second and (tilt := np.linalg.norm(np.cross(first[1][0], second[1][0]))) > 1e-6:
        draft.to_do.append(
            f"The gears' axes are {np.degrees(np.arcsin(tilt.clip(max=1))):.3g}° from parallel, "
            "and the case's are parallel. Set pair.skew and pair.inclination."
        )
    placed = apart and math.isclose(apart[0], mesh.center_distance or 0, rel_tol=0.02)
    if mesh.twin:
        draft.put("pair.double_helical_gap", round(mesh.gap, 6))
        off = apart[1] + mesh.members[0].middle - mesh.members[1].middle if apart and placed else 0
        if abs(off) > 1e-3:
            draft.to_do.append(
                f"The model's two apexes are {abs(off):g} mm apart, and the case lines them up."
            )
    elif apart and placed:
        draft.put("pair.axial_offset", round(apart[1], 6) or None, "of the gear's mid-face")
        overlap = min(*widths, sum(widths) / 2 - abs(apart[1]))
        if common and abs(common - overlap) > 0.01 * overlap:
            draft.to_do.append(
                f"Check pair.axial_offset: the gears' positions leave {overlap:g} mm of face in "
                f"common, and common_face_width is {common:g}."
            )
    elif common and common < min(widths) - 1e-6:
        draft.assume(
            "pair.axial_offset",
            sum(widths) / 2 - common,
            "it gives the common face width; its sign is unknown",
        )
    elif not common:
        draft.assumed.append("The model does not place the gears, so their faces are centred.")


def _fit_shifts(draft: Draft, mesh: Mesh, pinion: Blank) -> None:
    """Fit the shifts to the model's centre distance, where rounding or a ring's other sign keeps
    them from it."""
    mesh.stage.supersede("^sum_of_addendum")
    if mesh.center_distance is None:
        return
    first, second = (draft.values[f"{member.name}.profile_shift"] for member in mesh.members)
    excess = first + second - mesh.shift_sum()
    if "gear.internal" in draft.values and abs(excess) > 2 * _ROUNDED > 2 * abs(
        excess - 2 * second
    ):
        draft.assume(
            "gear.profile_shift",
            -second,
            "only the opposite of the model's sign fits the centre distance",
        )
        excess -= 2 * second
    thinning = excess * pinion.thickness_per_shift / 2
    if 5e-4 < excess < _ROUNDED:
        for member in mesh.members:
            draft.assume(
                f"{member.name}.tooth_thinning",
                round(thinning, 6),
                "the shifts overlap that much at the centre distance",
            )
    elif excess < -0.3:
        draft.to_do.append(
            f"Check the shifts: their sum is {-excess:.2f} short of what the centre distance needs."
        )


def given_tip(draft: Draft, mesh: Mesh, member: Member, side: str) -> float | None:
    """The tip diameter that the model states or implies, or None."""
    blank, shift = member.blank(), draft.values[f"{member.name}.profile_shift"]
    tip = member.gear.length("tip_diameter")
    if tip and abs(abs(tip) - 2 * blank.radius_at(1 + shift)) < 2 * blank.module:
        for part in member.gear, *member.flanks.values():
            part.supersede(r"^addendum_.*basic_profile|mum_tip_diameter|tip_height|tip_thickness")
        return abs(tip)
    if tip:
        draft.to_do.append(
            f"Check {member.name}.tip_diameter: the model's tip_diameter of {tip:g} mm is nowhere "
            "near the teeth, and is not used."
        )
    if height := member.gear.length("tooth_tip_height"):
        return 2 * blank.radius_at(height / blank.module)
    factor = member.on_flanks(side, "addendum_coefficient_basic_profile")
    factor = factor or (member.gear.length("addendum_basic_profile") or 0.0) / blank.module
    if factor:
        return 2 * blank.radius_at(factor + shift + tip_alteration(draft, mesh))
    form = abs(member.gear.length("tip_form_diameter") or 0.0)
    if form and abs(form - 2 * blank.radius_at(1 + shift)) < 2 * blank.module:
        draft.assumed.append(f"The {member.name}'s tip follows from its tip form diameter.")
        return form + 2 * blank.sign * (
            member.on_flanks(side, "tooth_tip_chamfer", kind=Unit.LENGTH) or 0
        )
    return None


def put_chamfer(draft: Draft, member: Member, side: str) -> None:
    """Write the tip chamfer. The flank ends at the tip form diameter, if the model has one."""
    key, blank = f"{member.name}.tip_chamfer", member.blank()
    chamfer = member.on_flanks(side, "tooth_tip_chamfer", kind=Unit.LENGTH)
    draft.put(key, chamfer or None)
    form = abs(member.gear.length("tip_form_diameter") or 0.0)
    if not form:
        return
    height = blank.sign * (draft.values.get(f"{member.name}.tip_diameter", 0.0) - form) / 2
    fits = -1e-3 < height <= 0.5 * blank.module
    if fits and (chamfer or height > 1e-6):
        draft.put(key, max(round(height, 6), 0.0), "down to the tip form diameter")
    if not fits or (chamfer and abs(chamfer - height) > 0.01 * blank.module):
        draft.to_do.append(
            f"Check {key}: the tip_form_diameter of {form:g} mm does not fit the tip diameter "
            "and its chamfer."
        )


def tip_alteration(draft: Draft, mesh: Mesh) -> float:
    """ISO 21771's k, which keeps the tip clearance of an external pair."""
    pinion, gear = map(Member.blank, mesh.members)
    if gear.internal or mesh.center_distance is None:
        return 0.0
    moved = (mesh.center_distance - pinion.reference_radius - gear.reference_radius) / gear.module
    return min(moved - sum(draft.values[f"{m.name}.profile_shift"] for m in mesh.members), 0.0)
