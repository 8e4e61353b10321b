"""What a drawing's table gives: the tooth thickness by span or over balls, and the accuracy."""

from dataclasses import dataclass, replace
from typing import Any

from ...surfaces import Blank, thinning_for_balls, thinning_for_span
from ._draft import Draft
from ._teeth import Member

_NOMINAL = 0.002  # mm of thinning that the rounding of a nominal size may make
_MOST = 0.35  # modules of thinning; more is a size of some other gear
# Those that ISO 6336-1's load factors rest on.
_OWN_CLASSES = "single_pitch", "profile_form", "total_profile", "helix_slope", "total_helix"


@dataclass(frozen=True)
class Size:
    """An inspection size as a case gives it, and the thinning that it amounts to."""

    key: str
    table: dict[str, Any]
    thinning: float
    note: str


def stated_size(member: Member, blank: Blank, shift: float) -> Size | None:
    """The span, or else the size over balls. A nominal one gets the middle of its allowances."""
    gear, blank = member.gear, replace(blank, profile_shift=shift)
    count, ball = "number_of_teeth_for_span_measurement", "diameter_of_measuring_ball_or_pin"
    # Across an odd helical gear, two pins do not lie where two balls do.
    overs = ["size_over_balls", "diametral_measurement"]
    overs += ["size_over_pins"] * (not blank.helix_angle or blank.teeth % 2 == 0)
    ends = "upper", "lower"
    table: dict[str, Any]
    if (
        count in gear.attributes
        and not blank.is_asymmetric
        and (length := gear.length("span_measurement"))
        and (teeth := round(abs(gear.number(count) or 0)))
    ):
        key, table = "span", {"teeth": teeth}
        limits = [gear.microns(f"{end}_backlash_allowance_referenced_to_span") for end in ends]
        allowances = [each / 1e3 for each in limits if each is not None]
    elif (
        ball in gear.attributes and (length := gear.length(*overs)) and (size := gear.length(ball))
    ):
        key, table = "over_balls", {"diameter": abs(size)}
        limits = [gear.length(f"{end}_backlash_allowance_balls_or_pins") for end in ends]
        allowances = [each for each in limits if each is not None]
    else:
        return None

    def thinning(length: float) -> float:
        if key == "span":
            return thinning_for_span(blank, table["teeth"], length)
        found = thinning_for_balls(blank, table["diameter"], length)
        return blank.module if found is None else found

    length, note = abs(length), "is taken as that of the finished teeth"
    if abs(thinning(length)) <= _NOMINAL and any(allowances):
        mean = sum(allowances) / len(allowances)
        # Thinner teeth make a ring's sizes larger, whichever sign the model gives its diameters.
        length += abs(mean) if blank.internal else mean
        note = "is nominal in the model, so it has the middle of its allowances"
    return Size(key, table | {"length": round(length, 6)}, thinning(length), note)


def put_thinning(draft: Draft, member: Member, blank: Blank) -> float:
    """Write and return the thinning that a stated size amounts to, or return 0."""
    name = member.name
    size = stated_size(member, blank, draft.values[f"{name}.profile_shift"])
    if size is None or abs(size.thinning) <= _NOMINAL:
        return 0.0
    if not 0 < size.thinning < _MOST * blank.module:
        draft.to_do.append(
            f"Check {name}.profile_shift: the model's {size.key.replace('_', ' ')} of "
            f"{size.table['length']:g} mm does not fit it, and is not used."
        )
        return 0.0
    draft.put(f"{name}.tooth_thinning", round(size.thinning, 6), f"from its {size.key}")
    draft.assumed = [each for each in draft.assumed if f"{name}.tooth_thinning" not in each]
    draft.assumed.append(f"{name}.{size.key} {size.note}.")
    return size.thinning


def put_size(draft: Draft, member: Member) -> None:
    """Replace a thinning by the size that it came from, now that the gear can be cut."""
    name, key = member.name, f"{member.name}.tooth_thinning"
    if not draft.remarks.get(key, "").startswith("from its "):
        return
    if size := stated_size(member, member.blank(), draft.values[f"{name}.profile_shift"]):
        thinning = draft.values.pop(key)
        if not draft.offer({f"{name}.{size.key}": size.table}):
            draft.values[key] = thinning


def put_accuracy(draft: Draft, member: Member) -> None:
    """Write a gear's accuracy class and its single pitch deviation."""
    gear, name = member.gear, member.name
    overall = gear.number("global_tolerance_class_iso_1328_2013")
    classes = [overall, *(gear.number(f"{n}_tolerance_class_iso_1328_2013") for n in _OWN_CLASSES)]
    given = [round(each) for each in classes if each is not None]
    if given and draft.offer({f"{name}.accuracy": max(given)}, "ISO 1328-1:2013"):
        gear.supersede("_tolerance_class_iso_1328_2013$")
        if len(set(given)) > 1:
            draft.assumed.append(f"{name}.accuracy is the coarsest of the model's classes.")
    sources = "_iso_1328_2013", "_din_3962_1978", ""
    single = abs(gear.microns(*(f"single_pitch_deviation{each}" for each in sources)) or 0.0)
    # An early flank stands proud on the pinion, and a late one on the gear.
    proud = round(single / 1e3, 9) * (-1 if name == "pinion" else 1)
    if single and draft.offer({f"{name}.pitch_errors": [proud]}, "mm; assumed"):
        draft.assumed.append(
            f"The model gives the {name} a single pitch deviation of {single:g} µm, and no error "
            "for each tooth. So one flank stands proud by that, and the rest are exact."
        )
