"""What is wrong with a gear or a pair: a warning where it still works, an error where not."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._errors import Diagnosis, InputError
from .._numerics import rounded_down
from ..gear._gear import Gear
from ..gear._measured import JOIN_TOLERANCE
from ..gear._straight_rack import rack_height
from ..tools._blank import LEFT, RIGHT, SIDE_NAMES
from ..tools._ring_tips import ROUNDING, corners, ring_tip_overlap, trimming_overlap
from ._interference import fillet_interference
from ._pair import Pair

SIDES = LEFT, RIGHT
# In modules. A deeper collision than this, plus the backlash, jams the pair.
_GRAZE = 0.02
_LEAST_ROUNDING = 1e-3  # in modules; the search for contact cannot resolve a smaller arc


def diagnose_gear(gear: Gear) -> list[Diagnosis]:
    """The warnings about one gear's teeth. Raises InputError if it cannot be made."""
    _check_blank(gear)
    # The tooth is judged before its edges are rounded: a rounding does not make its tip thin.
    found = list(_tooth(replace(gear, tip_rounding=0.0) if gear.tip_rounding else gear))
    if gear.tip_rounding:
        _check_rounding(gear)
    return [*found, *gear.cutters[0].diagnose(gear)]


def diagnose_pair(pair: Pair) -> list[Diagnosis]:
    """The warnings about two gears in mesh. Raises InputError if they cannot run."""
    _check_mounting(pair)
    found = [*_ring(pair), *_fillets(pair)]
    if pair.pinion.is_asymmetric:  # its other flanks pass each other too, and may touch
        pinion, gear = (each.loaded_on(-pair.side) for each in pair.members)
        found += _fillets(replace(pair, pinion=pinion, gear=gear, side=-pair.side))
    return [*found, *_contact_ratio(pair)]


def _tip_term(gear: Gear) -> str:
    return "⟨gear addendum⟩" if gear.is_rack else f"⟨{gear.name} tip diameter⟩"


def _tip(gear: Gear) -> str:
    """The input that sets a tooth's tip, with its value."""
    size = rack_height(gear, gear.tip_radius) if gear.is_rack else 2 * gear.tip_radius
    return f"{_tip_term(gear)} = {size:.6g} mm"


def _place(gear: Gear, radius: float) -> str:
    """A place on a tooth, as a drawing gives it."""
    if gear.is_rack:
        return f"height {rack_height(gear, radius):.4g} mm"
    return f"diameter {2 * radius:.6g} mm"


def _or_shift(gear: Gear, verb: str) -> str:
    """A remedy's last clause. A rack has no profile shift."""
    return "" if gear.is_rack else f", or {verb} ⟨{gear.name} shift⟩"


def _distance(pair: Pair) -> str:
    """The centre distance as it is given: to a rack's reference line."""
    gear, distance = pair.gear, pair.center_distance
    return f"⟨centre distance⟩ = {rack_height(gear, distance) if gear.is_rack else distance:.6g} mm"


def _check_blank(gear: Gear) -> None:
    name, tip = gear.name, _tip(gear)
    if gear.cutters[0].root_radius < 0.25 * gear.module:
        raise InputError(
            f"⟨{name} teeth⟩ = {gear.teeth} with ⟨shift⟩ = {gear.profile_shift:g} leaves no "
            "material under the teeth. Use more teeth or more shift."
        )
    base_radius, side = max((gear.flank(side).base_radius, side) for side in SIDES)
    if gear.tip_radius <= base_radius:
        whose = f"{SIDE_NAMES[side]} flanks' " * gear.is_asymmetric
        raise InputError(
            f"{tip} lies inside the {whose}base circle, where no involute exists. "
            f"Make it larger than {2 * base_radius:.6g} mm."
        )
    if gear.sign * (gear.cutters[-1].root_radius - gear.cutters[0].root_radius) < -1e-9:
        assert gear.grinding is not None
        raise InputError(
            f"⟨{name} grinding addendum⟩ = {gear.grinding.addendum_factor} reaches below the "
            "root that the cutter leaves. Lower it, or deepen the cutter."
        )
    if gear.fillet_points is not None and gear.root_step() > JOIN_TOLERANCE * gear.module:
        raise InputError(
            f"⟨{name} measured fillet⟩ leaves a gap: its two sides reach the root "
            f"{gear.root_step():.3f} mm apart in height. Extend both to the middle of the gap."
        )
    height = gear.sign * (gear.tip_radius - gear.root_radius)
    if not 0.5 * gear.module < height < 4.5 * gear.module:
        raise InputError(
            f"{tip} gives a tooth {height / gear.module:.2f} modules high over the root "
            f"{_place(gear, gear.root_radius)}. Choose it for a tooth of about 2.25 modules."
        )
    if gear.bore_radius < 0.1 * gear.root_radius and not gear.support:
        raise InputError(
            f"⟨{name} rim⟩ = {gear.rim_thickness:g} mm leaves no bore to hold the gear "
            f"by. Use at most {0.9 * gear.root_radius:.4g} mm."
        )


def _tooth(gear: Gear) -> Iterator[Diagnosis]:
    name, module, sunk_by = gear.name, gear.module, gear.cutters[0].sunk_by
    for z in (0.0, -gear.face_width / 2, gear.face_width / 2):
        where = ""
        if z and sunk_by:
            where = f" At the face's end {sunk_by} sinks the tool deeper; raise it."
        _check_section(gear, z, where)
    thickness = _tip_land(gear)
    if thickness < 0.01 * module:
        causes = [f"⟨{name} shift⟩ ({gear.profile_shift:g})"] * (not gear.is_rack)
        causes += [f"⟨{name} thinning⟩"] * (gear.thinning > 0)
        causes += [f"⟨{name} chamfer⟩"] * (gear.tip_chamfer > 0)
        raise InputError(
            f"pointed tooth: the flanks meet before {_tip(gear)} (tip thickness "
            f"{thickness:.3f} mm). Shorten the tooth with {_tip_term(gear)}"
            + (f", or lower {' or '.join(causes)}" if causes else "")
            + (f", or raise {sunk_by}." if sunk_by else ".")
        )
    if thickness < 0.2 * module:
        yield Diagnosis(
            "pointed tip",
            f"the {name}'s tip is only {thickness:.3f} mm ({thickness / module:.2f} modules) "
            f"thick. Shorten the tooth with {_tip_term(gear)}{_or_shift(gear, 'lower')}.",
        )
    if any(gear.is_undercut(side) for side in SIDES):
        cut = [side for side in SIDES if gear.is_undercut(side) or not gear.is_asymmetric]
        which = f"{SIDE_NAMES[cut[0]]} " * (len(cut) == 1)
        yield Diagnosis(
            "undercut",
            f"the tool cuts away the {name}'s {which}flank below diameter "
            f"{2 * max(gear.form_radius(side) for side in cut):.3f} mm. "
            f"Raise ⟨{name} shift⟩ to avoid it.",
        )
    if gear.grinding is not None and gear.grinding.stock > gear.tool.protuberance:
        yield Diagnosis(
            "grinding notch",
            f"⟨{name} grinding stock⟩ = {gear.grinding.stock:g} mm exceeds the protuberance, so "
            "the wheel leaves a step in the fillet. The solved root stress includes that notch, "
            "but the AGMA and ISO form factors do not.",
        )


def _tip_land(gear: Gear) -> float:
    """The tip land's least width, square to the tooth."""
    ends = np.array([-0.5, 0.0, 0.5]) * gear.face_width
    land = sum(gear.tip_half_angle(side, ends) for side in SIDES) * gear.tip_radius
    return float(np.min(land)) * math.cos(math.atan(gear.twist * gear.tip_radius))


def _check_rounding(gear: Gear) -> None:
    name, module = gear.name, gear.module
    given = f"⟨{name} rounding⟩ = {gear.tip_rounding:g} mm"
    if gear.tip_chamfer:
        raise InputError(
            f"{given} cannot be combined with ⟨{name} chamfer⟩ = {gear.tip_chamfer:g} mm. "
            "Remove one."
        )
    if gear.tip_rounding < _LEAST_ROUNDING * module:
        raise InputError(
            f"{given} is too small to tell from a sharp edge. Remove it, or give at least "
            f"{_LEAST_ROUNDING * module:.4g} mm."
        )
    ends = -gear.face_width / 2, 0.0, gear.face_width / 2
    form = max(gear.sign * gear.form_radius(side, z) for side in SIDES for z in ends)

    def fault(rounded: Gear) -> str:
        if rounded.tip_rounding > 2 * module or _tip_land(rounded) < 0.01 * module:
            return "is more than the tip land can hold"
        end = min(gear.sign * rounded.flank_end(side) for side in SIDES)
        return "leaves no flank" * (end - form < 0.1 * module)

    if not fault(gear):
        return
    low, high = 0.0, min(gear.tip_rounding, 2 * module)
    for _ in range(14):
        middle = (low + high) / 2
        fits = not fault(replace(gear, tip_rounding=middle))
        low, high = (middle, high) if fits else (low, middle)
    remedy = "Remove it"
    if low > 2 * _LEAST_ROUNDING * module:
        remedy = f"Use at most {rounded_down(low):g} mm"
    raise InputError(f"{given} {fault(gear)}. {remedy}.")


def _check_section(gear: Gear, z: float, remark: str) -> None:
    name, sign = gear.name, gear.sign
    for fillet in gear.fillets(z).values():
        if (fillet[:, 0] * fillet[:, 1]).min() < 0.05 * gear.module:
            raise InputError(
                f"undercut: the tool cuts through the {name}'s teeth at ⟨{name} shift⟩ = "
                f"{gear.profile_shift:g}. Raise it, or use more teeth.{remark}"
            )
        if sign * (gear.flank_end_radius - fillet[-1, 0]) < 0.1 * gear.module:
            raise InputError(
                f"{_tip(gear)} leaves no flank beyond the form {_place(gear, fillet[-1, 0])}. "
                f"Make the tooth taller{_or_shift(gear, 'raise')}.{remark}"
            )
        if (sign * (fillet[:, 0] - gear.bore_radius)).min() < 0.2 * gear.module:
            raise InputError(
                f"⟨{name} rim⟩ = {gear.rim_thickness:g} mm leaves under 0.2 modules "
                f"below the root. Make it thicker.{remark}"
            )


def _check_mounting(pair: Pair) -> None:
    pinion, gear = pair.members
    distance = _distance(pair)
    further = "Lower" if gear.internal else "Raise"
    if pair.common_width < 0.1 * pinion.module:
        raise InputError(
            f"⟨axial offset⟩ = {pair.axial_offset:g} mm moves the faces past each other. "
            "Make it smaller than the face widths."
        )
    span = max(
        gear.flank(side).base_radius + gear.sign * pinion.flank(side).base_radius for side in SIDES
    )
    if pair.center_distance <= span * (1 + 1e-6):
        raise InputError(
            f"the gears cannot mesh: {distance} leaves no line of action between the base "
            f"circles. It must exceed {span:.6g} mm; leave it out for the distance "
            "without backlash."
        )
    if pair.normal_backlash < -ROUNDING * pinion.module:
        raise InputError(
            f"the gears cannot mesh: at {distance} the teeth overlap by "
            f"{-pair.normal_backlash:.4g} mm. {further} it, or thin the teeth with ⟨shift⟩ "
            "or ⟨thinning⟩."
        )
    for tip, root in (pinion, gear), (gear, pinion):
        reach = gear.sign * pair.center_distance
        clearance = reach - tip.sign * tip.tip_radius - root.sign * root.root_radius
        if clearance < -1e-9 * tip.module:
            raise InputError(
                f"the gears cannot mesh: {_tip(tip)} "
                f"runs {-clearance:.3f} mm into the {root.name}'s root at {distance}. "
                f"Shorten the tooth, or raise ⟨{root.name} tool addendum⟩."
            )


def _ring(pair: Pair) -> Iterator[Diagnosis]:
    pinion, gear = pair.members
    if not gear.internal:
        return
    parts = pinion, corners(pinion), gear, pair.center_distance
    if ring_tip_overlap(*parts) > ROUNDING * gear.module:
        raise InputError(
            f"tip interference: with ⟨pinion teeth⟩ = {pinion.teeth} and ⟨gear teeth⟩ = "
            f"{gear.teeth} the tips collide as they leave the mesh. Raise the difference in teeth, "
            "shorten the teeth with ⟨tip diameter⟩, or lower ⟨gear shift⟩."
        )
    if trimming_overlap(*parts) > ROUNDING * gear.module:
        yield Diagnosis(
            "trimming interference",
            "the pinion cannot be moved into mesh radially. Assemble it axially, or raise the "
            "difference in teeth.",
        )


def _fillets(pair: Pair) -> Iterator[Diagnosis]:
    for tip, root in pair.members, pair.members[::-1]:
        depth = fillet_interference(pair, tip, root)
        if depth <= 0:
            continue
        which = f"{SIDE_NAMES[pair.side]} " * root.is_asymmetric
        text = (
            f"{_tip(tip)} runs {1e3 * depth:.1f} µm into the {root.name}'s {which}fillet. Shorten "
            f"that tooth or lower ⟨{root.name} tool tip radius⟩{_or_shift(root, 'raise')}."
        )
        if depth > _GRAZE * tip.module + pair.normal_backlash:
            raise InputError(f"tip-to-fillet interference: {text}")
        yield Diagnosis("tip-to-fillet interference", f"{text} No solver models that collision.")


def _contact_ratio(pair: Pair) -> Iterator[Diagnosis]:
    transverse = pair.transverse_contact_ratio
    if transverse >= 1:
        return
    tips = " or ".join(map(_tip_term, pair.members))
    remedy = f"Make the teeth taller with {tips}, avoid undercut, or check {_distance(pair)}."
    if transverse <= 0.1 or pair.tip_contact_ratio + pair.overlap_ratio < 1:
        raise InputError(
            f"contact ratio below 1: the gears cannot mesh steadily (transverse "
            f"{max(transverse, 0):.3f}, overlap {pair.overlap_ratio:.3f}). {remedy}"
        )
    effect = "only the helix keeps the pair turning"
    if transverse + pair.overlap_ratio < 1:
        effect = "between teeth the pair runs unevenly, on the edges of its flanks"
    yield Diagnosis(
        "contact ratio below 1",
        f"the transverse contact ratio is {transverse:.3f}; {effect}. {remedy}",
    )
