"""A flank's modifications. REXS gives their amounts in mm, as a case does."""

import math
import re
from dataclasses import replace
from functools import partial
from typing import Any

from ...surfaces import FlankModifications, Gear, Relief, rounded_down
from .._model._flanks import SIDES
from ._draft import Draft
from ._model import Component, Model
from ._teeth import Member, opposite, renamed
from ._topography import (
    Modification,
    deviations,
    end_patch,
    flank_rolls,
    table_patch,
    triangular_patch,
)

Values = dict[str, Any]
_ON_THE_FACE = re.compile(
    "helix_evaluation_(start|end)|helix_highest_point|coordinate_where_helix_crowning_.*"
    "|end_relief_evaluation_reference_.*|position_of_profile_twist_.*"
)


def modifications_of(model: Model, member: Member, side: str) -> list[Component]:
    flank = member.flanks.get(side)
    named = model.linked("reference", "referenced", origin=flank) if flank else []
    return [each for each in named if not each.type.endswith(("_tool", "material"))]


def put_modifications(draft: Draft, model: Model, member: Member, gear: Gear, side: str) -> None:
    """Write the modifications of both flanks. `gear` is the +z half of a double helical gear, and
    `side` is loaded."""
    other, table = opposite(side), f"{member.name}.modifications"
    parts, others = (modifications_of(model, member, each) for each in (side, other))
    member = replace(member, origin=_face_origin(parts + others, member.model_width))
    values = _read(draft, parts, member, gear, side)
    kinds = [sorted(part.type for part in each) for each in (parts, others)]
    # Read as if on the loaded flank, so that only what the model states can differ.
    differ = values != _read(Draft(), others, member, gear, side) or kinds[0] != kinds[1]
    is_slanted = gear.helix_angle and any("triangular" in kind for kind in kinds[0])
    flanks = {table: (parts, values)}
    if differ or ("deviations" in values and (gear.is_asymmetric or is_slanted)):
        turned = gear.loaded_on(SIDES[other][0])
        flanks = {
            f"{table}.{side}": (parts, values),
            f"{table}.{other}": (others, _read(draft, others, member, turned, other)),
        }
    if differ:
        draft.to_do.append(
            f"The {member.name}'s flanks are modified differently. {table}.{side} is the "
            f"{renamed(side, member.datum)} one of the model, taken as seen from the datum face: "
            "check that it is the loaded one."
        )
    for key, (own, found) in flanks.items():
        apart = [str(part) for part in own if part.flag("is_additive_modification") is False]
        if apart and len(own) > 1:
            draft.to_do.append(
                f"The case sums the {member.name}'s modifications, but is_additive_modification is "
                f"false for {', '.join(apart)}. Where they overlap it may remove too much: give "
                f"the flank as {key}.deviations."
            )
        grid = found.pop("deviations", None)
        for name, value in found.items():
            draft.put(f"{key}.{name}", value)
        draft.offer({f"{key}.deviations": grid}, "positive adds material")


def _face_origin(parts: list[Component], width: float) -> float:
    """How far from the datum face a gear's coordinates start: there, or at mid-face as
    FVA-Workbench has them. The second shows in one that is negative, or in an end relief that
    would be measured at mid-face."""
    for part in parts:
        places = {n: part.length(n) or 0.0 for n in part.attributes if _ON_THE_FACE.fullmatch(n)}
        grid = part.lengths("coordinates_of_topographical_modification")
        at_end = (0.3 < each / width < 0.55 for n, each in places.items() if "end_relief" in n)
        if min([0.0, *places.values(), *([] if grid is None else grid)]) < -0.1 * width or any(
            at_end
        ):
            return width / 2
    return 0.0


def _read(draft: Draft, parts: list[Component], member: Member, gear: Gear, side: str) -> Values:
    values: Values = {}
    patches: list[Modification] = []
    ends: list[tuple[int, Relief]] = []
    for part in parts:
        found: Values | Modification | None = None
        if part.type in ("tip_relief", "root_relief"):
            found = _profile_relief(draft, part, gear)
        elif part.type in ("helix_crowning", "profile_crowning"):
            found = _crowning(draft, part, member, gear)
        elif part.type in ("helix_slope", "profile_slope"):
            found = _slope(draft, part, member, gear, side)
        elif part.type == "profile_twist":
            found = _twist(draft, part, member, gear)
        elif part.type in ("triangular_tip_relief", "triangular_root_relief"):
            found = _triangular(draft, part, member, gear, side)
        elif part.type == "topographical_modification":
            found = table_patch(draft, part, member, gear)
        elif part.type.startswith("end_relief") and (end := _end_relief(draft, part, member)):
            ends += [end] * bool(end[1].amount)
            continue
        if isinstance(found, Modification):
            patches.append(found)
        elif found is None or any("relief" in key and key in values for key in found):
            draft.to_do.append(
                f"The case lacks the {member.name}'s {part.type} ({part}), which its keys cannot "
                f"express. Add it as {member.name}.modifications.deviations."
            )
        else:
            for key, value in found.items():
                values[key] = values[key] + value if key in values else value
    values |= _end_keys(ends, gear, patches)
    values["relief_blend"] = _blend(draft, parts, gear, values)
    values["deviations"] = patches and deviations(patches, gear)
    return {key: value for key, value in values.items() if value}


def _blend(draft: Draft, parts: list[Component], gear: Gear, values: Values) -> float | None:
    """The reliefs' tangential transitions. A case has one length for all, centred on each start."""
    form, tip = flank_rolls(gear)
    defaults = FlankModifications().relief_lengths(abs(tip - form), gear.face_width)
    linear = {
        name: values.get(f"{name}_relief_length") or default
        for name, default in defaults.items()
        if values.get(f"{name}_relief") and values[f"{name}_relief_shape"] == "linear"
    }
    found = []  # each linear relief's length, and its transition's ends if it has one
    for part in parts:
        name, wanted = part.type.split("_relief")[0], part.flag("specify_tangential_transition")
        ends = None
        if name in linear and wanted is not False:
            ends = _transition(part, gear, tip if name == "tip" else form)
        if name in linear:
            found.append((linear[name], ends))
        if wanted is False:
            part.supersede("tangential_transition")
        elif wanted and not ends and name in defaults:
            draft.to_do.append(
                f"The case lacks the tangential transition of {part}: check its start."
            )
    stated = [ends[1] - ends[0] for _, ends in found if ends]
    if not stated:
        return None
    blend = min(round(min(stated), 5), rounded_down(2 * min(linear.values())))
    if not all(
        ends and math.dist(ends, (length - blend / 2, length + blend / 2)) < 0.01 * gear.module
        for length, ends in found
    ):
        draft.to_do.append(
            f"Check {gear.name}.modifications.relief_blend: it gives every linear relief a "
            f"transition of {blend:g} mm, centred on its start, and the model's differ from that."
        )
    return blend


def _transition(part: Component, gear: Gear, flank_end: float) -> tuple[float, float] | None:
    """The distances of a transition's nearer and farther end from the relieved end of the flank or
    the face."""
    places = []
    for end in "start", "end":
        place = part.length(f"{part.type}_length_of_tangential_transition_{end}")
        if diameter := part.length(f"{part.type}_diameter_where_tangential_transition_{end}s"):
            place = abs(flank_end - float(gear.roll(abs(diameter) / 2)))
        if place is None:
            return None
        places.append(place)
    return (min(places), max(places)) if abs(places[0] - places[1]) > 1e-5 else None


def _profile_relief(draft: Draft, part: Component, gear: Gear) -> Values | None:
    name = part.type
    depth = part.length(f"{name}_depth")
    if not depth or depth < 0:
        return {} if depth == 0 else None
    form, tip = flank_rolls(gear)
    end, start = (tip, form) if name.endswith("tip_relief") else (form, tip)

    def from_end(attribute: str) -> float | None:
        diameter = part.length(f"{name}_{attribute}")
        return (
            math.copysign(1, end - start) * (end - float(gear.roll(abs(diameter) / 2)))
            if diameter
            else None
        )

    length, shape = from_end("datum_diameter"), _shape(draft, part)
    stated = part.length(f"{name}_datum_length")
    length = (stated or None) if length is None else length
    if (measured := from_end("evaluation_reference")) is not None:
        part.supersede("evaluation_reference_length")
    measured = measured or 0.0
    if name == "tip_relief" and abs(measured) > 1e-3 * gear.module:
        diameter = abs(part.length(f"{name}_evaluation_reference") or 0.0)
        assumed = draft.remarks.get(f"{gear.name}.tip_diameter") == "assumed"
        if assumed or gear.sign * (diameter / 2 - gear.tip_radius) > 1e-3 * gear.module:
            draft.to_do.append(
                f"Check {gear.name}.tip_diameter and its profile shift: the tip relief of "
                f"{depth:g} mm holds at a diameter of {diameter:g} mm, and the flank ends at "
                f"{2 * gear.flank_end_radius:.3f}. The case "
                + (
                    "has that amount at its end."
                    if measured < 0
                    else "extends the relief to there."
                )
            )
            measured = max(measured, 0.0)
    if length is None:
        draft.assumed.append(
            f"The {gear.name}'s {name} has no length, so it covers a quarter of the flank."
        )
    elif length > max(measured, 0):
        # A case gives the amount at the very end of the flank.
        depth *= (length / (length - measured)) ** (2 if shape == "parabolic" else 1)
    else:
        return None
    return {
        name: round(depth, 7),
        f"{name}_length": length and round(length, 5),
        f"{name}_shape": shape,
    }


def _triangular(
    draft: Draft, part: Component, member: Member, gear: Gear, side: str
) -> Values | Modification | None:
    """A triangular relief, whose amount and length at its corner are read as a tip or root
    relief's."""
    name, found = part.type, _profile_relief(draft, part, gear)
    if not found:
        return found
    relief = Relief(found[name], found[f"{name}_length"], found[f"{name}_shape"] == "parabolic")
    draft.assumed.append(
        f"The {member.name}'s {name} is in its deviations. The model gives it no width, so it "
        "follows the lines of contact, from the corner where contact starts or ends."
    )
    return triangular_patch(member, gear, side, relief, "tip" in name)


def _end_relief(draft: Draft, part: Component, member: Member) -> tuple[int, Relief] | None:
    """The sign of z at its end of the face, and the relief as it is at that end in the case."""
    face = part.type.removeprefix("end_relief_")
    depth, length = (part.length(f"end_relief_{name}_{face}") for name in ("depth", "length"))
    place = member.face_place(part, f"end_relief_evaluation_reference_{face}")
    end = member.datum_end * (1 if face == "datum_face" else -1)
    if not depth:
        return end, Relief()
    parabolic, width = _shape(draft, part) == "parabolic", member.model_width
    if not length:
        draft.assumed.append(f"{part} has no length, so it covers a tenth of the face.")
    length = length or width / 10
    measured = min(place, width - place) if place else 0.0  # from the nearer face
    if depth < 0 or length <= max(measured, 0):
        return None
    left = max(length - member.inset * (end < 0), 0.0)
    depth *= (left / (length - measured)) ** (2 if parabolic else 1)
    return end, Relief(round(depth, 7), round(left, 6), parabolic)


def _end_keys(ends: list[tuple[int, Relief]], gear: Gear, patches: list[Modification]) -> Values:
    """The keys of the deepest end relief, at one end or both. A case holds only one, so any other
    is added to `patches`."""
    if not ends:
        return {}
    (end, relief), *rest = sorted(ends, key=lambda each: (-each[1].amount, each[0]))
    both = (-end, relief) in rest and 2 * (relief.length or 0) <= gear.face_width
    if both:
        rest.remove((-end, relief))
    patches += [end_patch(gear, each, sign) for sign, each in rest]
    return {
        "end_relief": relief.amount,
        "end_relief_length": relief.length,
        "end_relief_shape": "parabolic" if relief.parabolic else "linear",
        "end_relief_at": None if both else "+z" if end > 0 else "-z",
    }


def _shape(draft: Draft, part: Component) -> str:
    shape = part.word("shape_of_relief")
    if not shape:
        draft.assumed.append(f"{part} is taken as linear.")
    elif shape not in ("linear", "parabolic", "circular"):  # so flat a circle is a parabola
        draft.to_do.append(f"Check the shape of {part}: it is taken as parabolic, not {shape}.")
    return "linear" if shape in (None, "", "linear") else "parabolic"


def _on_profile(gear: Gear, diameter: float | None, default: float, /) -> float:
    """A place in roll length, from -1 at the form circle to 1 at the end of the flank."""
    if not diameter:
        return default
    form, tip = flank_rolls(gear)
    return 2 * (float(gear.roll(abs(diameter) / 2)) - form) / (tip - form) - 1


def _on_face(member: Member, gear: Gear, coordinate: float | None, default: float, /) -> float:
    """A place from -1 at the case's datum face to 1 at the other. `default` is an end of the
    model's face, which may be wider."""
    coordinate = (default + 1) / 2 * member.model_width if coordinate is None else coordinate
    return float(-2 * member.datum_end * member.z_of(coordinate) / gear.face_width)


def _is_range(
    draft: Draft, part: Component, member: Member, gear: Gear, start: float, end: float
) -> bool:
    """Whether the places `start` and `end` span a part of the flank. It notes what the user must
    know of that range."""
    lead = part.type.startswith("helix")
    # A profile may be measured beyond the case's form circle or tip.
    low, high = (_on_face(member, gear, None, k) if lead else 2 * k for k in (-1.001, 1.001))
    if not (low <= start < end - 0.1 and end <= high):
        return False
    if start > -0.999 or end < 0.999:
        draft.assumed.append(
            f"The {gear.name}'s {part.type} holds over a part of the flank, and goes on beyond it."
        )
    if lead and abs(start + end - low - high) > 1e-3:
        draft.to_do.append(
            f"Check the {gear.name}'s {part.type}: its coordinates are taken to rise from the "
            "datum face."
        )
    return True


def _crowning(draft: Draft, part: Component, member: Member, gear: Gear) -> Values | None:
    """The parabola k (t - top)² with the two amounts at their two places t.

    Less a constant, that is a case's crowning of k and slope of -4 k top.
    """
    if part.word(f"shape_of_{part.type}") not in (None, "", "parabolic", "circular"):
        return None
    if part.type == "helix_crowning":
        name, sign, place = "lead", -member.datum_end, partial(_on_face, member)
        ends = "datum_face", "non_datum_face"
        amounts = [part.length(f"helix_crowning_amount_{end}") for end in ends]
        names = (f"coordinate_where_helix_crowning_is_specified_{end}" for end in ends)
        where, highest = [member.face_place(part, each) for each in names], "helix_highest_point"
        stated = member.face_place(part, highest)
    else:
        name, sign, place = "profile", 1, partial(_on_profile)
        ends = "root", "tip"
        amounts = [part.length(f"profile_crowning_at_{end}") for end in ends]
        where = [part.length(f"diameter_where_profile_crowning_{end}_is_specified") for end in ends]
        for each, diameter in zip(ends, where, strict=True):
            if diameter:
                part.supersede(f"^length_where_profile_crowning_{each}")
        highest = "profile_highest_point"
        stated = part.length(highest)
    given = [amount for amount in amounts if amount is not None]
    if given and not any(given):
        part.supersede("")
        return {}
    start, end = place(gear, where[0], -1.0), place(gear, where[1], 1.0)
    if not given or min(given) < 0 or not _is_range(draft, part, member, gear, start, end):
        return None
    if len(given) == 1:
        draft.assumed.append(f"{part} has an amount at one end only, which is taken for both.")
    low, high = math.sqrt(given[0]), math.sqrt(given[-1])
    steepness = (low + high) / (end - start)
    top = start + low / steepness
    if abs(place(gear, stated, top) - top) > 0.02:
        draft.to_do.append(
            f"The {gear.name}'s {part.type} is one parabola through its amounts, whose top is not "
            f"at the model's {highest}. Give it as {gear.name}.modifications.deviations."
        )
    return {
        f"{name}_crowning": round(steepness**2, 9),
        f"{name}_slope": round(-4 * sign * steepness**2 * top, 9),
    }


def _slope(draft: Draft, part: Component, member: Member, gear: Gear, side: str) -> Values | None:
    """The key of a profile or lead slope. The model's amount holds over its evaluation range, and a
    case's over the whole flank."""
    amount, lead = part.length(part.type), part.type == "helix_slope"
    if not amount:
        part.supersede("")
        return None if amount is None else {}
    if lead:
        limits = [member.face_place(part, f"helix_evaluation_{end}") for end in ("start", "end")]
        reference = part.word("helix_evaluation_reference")
        if reference == "facewidth_usable":
            limits = [*member.usable_face(side)]
        elif reference == "facewidth":
            limits = [None, None]
        elif reference and None in limits:
            return None
        start, end = _on_face(member, gear, limits[0], -1.0), _on_face(member, gear, limits[1], 1.0)
    else:
        first = part.length("profile_evaluation_start")
        last = part.length(
            "profile_evaluation_end", "diameter_where_profile_slope_amount_is_specified"
        )
        start, end = sorted((_on_profile(gear, first, -1.0), _on_profile(gear, last, 1.0)))
    if not _is_range(draft, part, member, gear, start, end):
        return None
    draft.to_do.append(
        f"Check the sign of the {member.name}'s {part.type} against its drawing: a positive one is "
        f"taken to remove material toward the {'non-datum face' if lead else 'tip'}."
    )
    whole = round(amount * 2 / (end - start), 9)
    return {"lead_slope": -member.datum_end * whole} if lead else {"profile_slope": whole}


def _twist(draft: Draft, part: Component, member: Member, gear: Gear) -> Values | None:
    """The keys of a twist, which removes -k (t - t0) (f - f0). Here t and f are the places on the
    profile and the face, and t0 and f0 the middles of the ranges over which the amount holds."""
    amount = part.length("profile_twist")
    if not amount:
        part.supersede("")
        return None if amount is None else {}
    first = part.length("profile_twist_evaluation_start")
    last = part.length(
        "profile_twist_evaluation_end", "diameter_where_profile_twist_amount_is_specified"
    )
    low, high = sorted((_on_profile(gear, first, -1.0), _on_profile(gear, last, 1.0)))
    near, far = (
        _on_face(
            member, gear, member.face_place(part, f"position_of_profile_twist_{face}_face"), end
        )
        for face, end in (("datum", -1.0), ("non_datum", 1.0))
    )
    if far - near < 0.5 or not _is_range(draft, part, member, gear, low, high):
        return None
    draft.to_do.append(
        f"Check the sign of the {member.name}'s profile_twist against its drawing: a positive one "
        "is taken to remove material at the datum face's tip and the other face's root."
    )
    k = amount / ((high - low) * (far - near))
    return {
        "twist": round(4 * k * member.datum_end, 9),
        "profile_slope": round(k * (near + far), 9),
        "lead_slope": round(-k * (low + high) * member.datum_end, 9),
    }
