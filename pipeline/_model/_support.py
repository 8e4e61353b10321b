"""A member's bore, web and shaft as a support, with the checks that span their keys."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise, product

from ...surfaces import (
    Bearing,
    Diagnosis,
    Gear,
    InputError,
    Pair,
    Seat,
    Shaft,
    ShaftLoad,
    ShaftSection,
    Support,
    Web,
    on_shaft,
)
from .._case._schema import BearingTable, MemberTable, ShaftTable

_THINNEST = 0.2  # modules, of any wall
_SAME = 1e-3  # modules; two places that differ by less were meant as one
_UNSTATED = 1e12  # N/mm: a bearing's stiffness, until its load gives it an ordinary one


def with_support(
    gear: Gear, table: MemberTable, thrust: bool
) -> tuple[Gear, Shaft | None, list[Diagnosis]]:
    """The gear with its rim and web, the shaft that carries it, and warnings on that shaft.

    `thrust` says whether a bearing must take the teeth's axial force.
    """
    seat, key = _seat(gear, table), _seat_key(gear)
    if table.web is None and seat is not None:
        if table.rim_thickness is not None:
            raise InputError(
                f"{key} = {2 * seat:g} and {gear.name}.rim_thickness = {table.rim_thickness:g} "
                f"both say where the body ends. Remove one, or add [{gear.name}.web] between them."
            )
        gear = replace(gear, rim=abs(gear.root_radius - seat))
    web = _web(gear, table, seat) if table.web else None
    if table.shaft is None:
        return replace(gear, support=Support(seat, web) if web else None), None, []
    shaft = _shaft(gear, table.shaft, seat)
    _check_held(gear, shaft, thrust)
    if seat is None and web:  # one piece, so any radius between hub and shaft serves as the seat
        hub = f"{gear.name}.web.hub_diameter = {2 * web.hub_radius:g}"
        _check_within(gear, shaft, web.hub_radius, hub)
        seat = min(min(each.radius for each in _under(gear, shaft)), web.hub_radius)
        _check_wall(gear, shaft, seat, f"the shaft's diameter of {2 * seat:g} mm")
    elif seat is None:
        _check_within(gear, shaft, gear.tip_radius, f"the tip diameter {2 * gear.tip_radius:.6g}")
        bore = max(each.bore_radius for each in _under(gear, shaft))
        room = gear.root_radius - gear.module / 2
        _check_wall(gear, shaft, room, f"the root diameter {2 * gear.root_radius:.6g}")
        gear = replace(gear, rim=gear.root_radius - bore if bore else None)
    gear = on_shaft(gear, shaft) if seat is None else replace(gear, support=Support(seat, web))
    return gear, shaft, list(_shaft_warnings(gear, shaft))


def _seat_key(gear: Gear) -> str:
    return f"{gear.name}.{'outer' if gear.internal else 'bore'}_diameter"


def _seat(gear: Gear, table: MemberTable) -> float | None:
    """The radius of the bore, or of a ring's outside."""
    given = {"bore": table.bore_diameter, "outer": getattr(table, "outer_diameter", None)}
    right, wrong = ("outer", "bore") if gear.internal else ("bore", "outer")
    if given[wrong] is not None:
        raise InputError(
            f"{gear.name}.{wrong}_diameter = {given[wrong]:g} does not apply to "
            f"{'a ring' if gear.internal else 'an external gear'}. Give {_seat_key(gear)}."
        )
    if (diameter := given[right]) is None:
        return None
    limit = 2 * (gear.root_radius - gear.sign * 2 * _THINNEST * gear.module)
    if gear.sign * (limit - diameter) < 0:
        raise InputError(
            f"{_seat_key(gear)} = {diameter:g} mm runs through the roots, or nearly: the root "
            f"diameter is {2 * gear.root_radius:.6g} mm. Use at "
            f"{'least' if gear.internal else 'most'} {limit + 0.005 * -gear.sign:.2f} mm"
            f"{'' if gear.internal else ', or remove it for a gear that is cut on its shaft'}."
        )
    if diameter < 0.2 * gear.root_radius and table.web is None and table.shaft is None:
        raise InputError(
            f"{_seat_key(gear)} = {diameter:g} mm is too small to hold the gear by. Use at least "
            f"{0.2 * gear.root_radius + 0.005:.2f} mm, or add [{gear.name}.shaft]."
        )
    return float(diameter / 2)


def _web(gear: Gear, table: MemberTable, seat: float | None) -> Web:
    assert table.web is not None
    given, key, half = table.web, f"{gear.name}.web", gear.face_width / 2
    if table.rim_thickness is None:
        raise InputError(
            f"{gear.name}.rim_thickness is missing. [{key}] needs it: give the rim's thickness "
            "from the root to where the web starts."
        )
    if given.thickness > gear.face_width + _SAME * gear.module:
        raise InputError(
            f"{key}.thickness = {given.thickness:g} mm is wider than its rim, whose face_width is "
            f"{gear.face_width:g} mm. Make it thinner, or remove the web for a solid gear."
        )
    if given.thickness < _THINNEST * gear.module:
        raise InputError(
            f"{key}.thickness = {given.thickness:g} mm is under {_THINNEST:g} modules. Give it in "
            f"millimetres, at least {_THINNEST * gear.module:g}."
        )
    room = max(half - given.thickness / 2, 0.0)
    if abs(given.offset) > room + _SAME * gear.module:
        raise InputError(
            f"{key}.offset = {given.offset:g} mm puts the web beyond the end of its rim. Use "
            f"from {-room:g} to {room:g} mm: it is the web's middle, from mid-face."
        )
    hub, rim = given.hub_diameter / 2, gear.bore_radius
    far = (math.inf if gear.internal else 0.0) if seat is None else seat
    hub = far if seat and abs(hub - far) < 10 * _SAME * gear.module else hub  # or a sliver is left
    if gear.sign * (rim - hub) <= 10 * _SAME * gear.module or gear.sign * (hub - far) < 0:
        end = "the housing" if gear.internal else "the axis"
        raise InputError(
            f"{key}.hub_diameter = {given.hub_diameter:g} mm does not lie between the rim, which "
            f"ends at diameter {2 * rim:.6g} mm, and "
            f"{f'{_seat_key(gear)} = {2 * seat:g}' if seat else end}. "
            f"Change it, or {gear.name}.rim_thickness."
        )
    return Web(min(given.thickness, gear.face_width), max(-room, min(given.offset, room)), hub)


def _shaft(gear: Gear, table: ShaftTable, seat: float | None) -> Shaft:
    key = f"{gear.name}.shaft"
    if gear.internal:
        raise InputError(
            f"[{key}] cannot carry a ring, which is held at gear.outer_diameter. Remove the table."
        )
    sections = _sections(gear, table)
    low, high = sections[0].start, sections[-1].end
    places = [0.0, -gear.face_width / 2, gear.face_width / 2, low]
    places += [each.end for each in sections]

    def placed(name: str, z: float) -> float:
        """The position z, moved onto an earlier one if it is that close to it."""
        near = min(places, key=lambda other: abs(other - z))
        z = near if abs(near - z) < 10 * _SAME * gear.module else z
        if not low <= z <= high:
            raise InputError(
                f"{key}.{name} = {z:g} is off the shaft, which runs from z = {low:g} to {high:g}. "
                f"Measure z from the {gear.name}'s mid-face, or lengthen {key}.sections."
            )
        places.append(z)
        return z

    shaft = Shaft(
        sections,
        tuple(
            _bearing(each, placed(f"bearings[{index}].z", each.z), f"{key}.bearings[{index}]")
            for index, each in enumerate(table.bearings)
        ),
        placed("torque_at", table.torque_at),
        tuple(
            ShaftLoad(
                placed(f"loads[{index}].z", each.z),
                (each.force[0], each.force[1], each.force[2]),
                (1e3 * each.moment[0], 1e3 * each.moment[1], 1e3 * each.moment[2]),
                each.at_torque is not None,
            )
            for index, each in enumerate(table.loads)
        ),
        replace(gear.material, youngs_modulus=table.youngs_modulus or gear.material.youngs_modulus),
        (Seat(gear.name, 0.0),),
    )
    if seat is None:
        return shaft
    for each in _under(gear, shaft):
        if abs(each.radius / seat - 1) > 0.01:
            raise InputError(
                f"{gear.name}.bore_diameter = {2 * seat:g} mm does not fit {key}.sections, whose "
                f"diameter is {2 * each.radius:g} mm from z = {each.start:g} to {each.end:g}, "
                "under the gear. Make the two equal over the whole face."
            )
    _check_wall(gear, shaft, seat, f"{gear.name}.bore_diameter = {2 * seat:g}")
    # A fit's few hundredths would leave slivers in the mesh.
    fitted = (replace(s, radius=seat) if abs(s.radius / seat - 1) <= 0.01 else s for s in sections)
    return replace(shaft, sections=tuple(fitted))


def _sections(gear: Gear, table: ShaftTable) -> tuple[ShaftSection, ...]:
    key, half, same = f"{gear.name}.shaft.sections", gear.face_width / 2, _SAME * gear.module
    rows = sorted(enumerate(table.sections), key=lambda each: each[1][0])
    found: list[ShaftSection] = []
    for index, row in rows:
        (start, end, diameter), bore = row[:3], (*row, 0.0)[3]
        given = f"{key}[{index}] = [{', '.join(f'{each:g}' for each in row)}]"
        if end - start < 20 * same:
            raise InputError(f"{given} has no length. Write from, to, diameter, with from < to.")
        if not 0 <= bore < diameter - 100 * same:
            raise InputError(
                f"{given} has no material. Give a diameter above 0, and a bore smaller than it."
            )
        if found and abs(start - found[-1].end) > same:
            fault = "leaves a gap after" if start > found[-1].end else "overlaps"
            raise InputError(
                f"{given} {fault} the section that ends at z = {found[-1].end:g}. Start it there."
            )
        # A step that was meant to lie at a face end would otherwise leave a sliver.
        start, end = (
            math.copysign(half, z) if abs(abs(z) - half) < 5 * same else z for z in (start, end)
        )
        found.append(ShaftSection(found[-1].end if found else start, end, diameter / 2, bore / 2))
    for (index, _), (a, b) in zip(rows[1:], pairwise(found), strict=True):
        if min(a.radius, b.radius) - max(a.bore_radius, b.bore_radius) < 50 * same:
            raise InputError(
                f"{key}[{index}] does not touch the section before it at z = {b.start:g}: one "
                "fits in the other's bore. Add a section between them that joins both."
            )
    if found[0].start > -half or found[-1].end < half:
        raise InputError(
            f"{key} run from z = {found[0].start:g} to {found[-1].end:g}, and the face from "
            f"{-half:g} to {half:g}. Extend the shaft through the gear; z is from its mid-face."
        )
    return tuple(found)


def _bearing(table: BearingTable, z: float, key: str) -> Bearing:
    if table.axial_stiffness is not None and table.axial == (table.axial_stiffness == 0):
        raise InputError(
            f"{key}.axial_stiffness = {table.axial_stiffness!r} contradicts axial = "
            f"{str(table.axial).lower()}. Remove one."
        )
    radial, axial = (
        math.inf if isinstance(each, str) else each
        for each in (table.radial_stiffness, table.axial_stiffness)
    )
    return Bearing(
        z,
        _UNSTATED if radial is None else radial,
        axial or (_UNSTATED if table.axial else 0.0),
        1e3 * (table.tilt_stiffness or 0.0),
    )


def _check_held(gear: Gear, shaft: Shaft, thrust: bool) -> None:
    key = f"{gear.name}.shaft.bearings"
    radial = [each.z for each in shaft.bearings if each.radial_stiffness]
    if len(set(radial)) < 2 and not (radial and any(b.tilt_stiffness for b in shaft.bearings)):
        where = f"only at z = {radial[0]:g}" if radial else "nowhere"
        raise InputError(
            f"{key} hold the shaft {where}, so it is free to move. Give two bearings at "
            "different z."
        )
    for (first, a), (second, b) in combinations(enumerate(shaft.bearings), 2):
        rigid = (
            min(a.radial_stiffness, b.radial_stiffness),
            min(a.axial_stiffness, b.axial_stiffness),
        )
        if a.z == b.z and math.inf in rigid:
            raise InputError(
                f"{key}[{first}] and [{second}] are both rigid at z = {a.z:g}, so nothing says how "
                "they share the load. Move or remove one, or give them stiffnesses."
            )
    pushed = thrust or any(each.force[2] for each in shaft.loads)
    if pushed and not any(each.axial_stiffness for each in shaft.bearings):
        raise InputError(
            f"{key} have none that is axial, so the shaft is free to move under its thrust. Add "
            "`axial = true` to the one that locates it."
        )


def _under(gear: Gear, shaft: Shaft) -> list[ShaftSection]:
    inside = gear.face_width / 2 - _SAME * gear.module
    return shaft.between(-inside, inside)


def _check_within(gear: Gear, shaft: Shaft, radius: float, what: str) -> None:
    thickest = max(each.radius for each in _under(gear, shaft))
    if thickest > 1.01 * radius:
        raise InputError(
            f"{gear.name}.shaft.sections have a diameter of {2 * thickest:g} mm under the gear, "
            f"which is more than {what} mm. Make the shaft thinner from z = "
            f"{-gear.face_width / 2:g} to {gear.face_width / 2:g}."
        )


def _check_wall(gear: Gear, shaft: Shaft, radius: float, what: str) -> None:
    bore = max(
        each.bore_radius for each in shaft.between(-gear.face_width / 2, gear.face_width / 2)
    )
    if bore > radius - _THINNEST * gear.module:
        raise InputError(
            f"{gear.name}.shaft.sections have a bore of {2 * bore:g} mm at the gear, which runs "
            f"through {what}, or nearly. Use at most "
            f"{2 * (radius - _THINNEST * gear.module) - 0.005:.2f} mm."
        )


def _shaft_warnings(gear: Gear, shaft: Shaft) -> Iterator[Diagnosis]:
    key = f"{gear.name}.shaft"
    for index, each in enumerate(shaft.bearings):
        # A rolling bearing has about 1e4 N/mm for each millimetre of the shaft's diameter.
        for name in "radial_stiffness", "axial_stiffness":
            if 0 < getattr(each, name) < 100 * shaft.annulus(each.z)[1]:
                yield Diagnosis(
                    "soft bearing",
                    f"{key}.bearings[{index}].{name} = {getattr(each, name):g} N/mm is far "
                    "softer than a bearing. If it is in N/µm, multiply it by 1000.",
                )
        if abs(each.z) < gear.face_width / 2:
            yield Diagnosis(
                "bearing under the gear",
                f"{key}.bearings[{index}].z = {each.z:g} lies within the face, so it holds the "
                f"shaft inside the gear. Measure z in mm from the {gear.name}'s mid-face.",
            )


def shaft_clashes(pair: Pair) -> Iterator[Diagnosis]:
    """Warnings of a shaft that runs into the other member or its shaft, as a mistyped one does."""
    for gear, mate, shift in (
        (pair.pinion, pair.gear, pair.axial_offset),
        (pair.gear, pair.pinion, -pair.axial_offset),
    ):
        half, others = gear.face_width / 2, []
        ends = shift - mate.face_width / 2, shift + mate.face_width / 2
        others.append((*ends, mate.sign * (pair.center_distance - mate.tip_radius), "teeth"))
        if gear.is_pinion:  # once for the two
            others += [
                (each.start + shift, each.end + shift, pair.center_distance - each.radius, "shaft")
                for each in _sections_of(pair, mate)
            ]
        for each, (start, end, room, part) in product(_sections_of(pair, gear), others):
            low, high = max(each.start, start), min(each.end, end)
            if low < high and (low < -half or high > half) and each.radius > room:
                yield Diagnosis(
                    "shaft in the way",
                    f"{gear.name}.shaft.sections have a diameter of {2 * each.radius:g} mm from "
                    f"z = {each.start:g} to {each.end:g}, which runs into the {mate.name}'s {part}."
                    f" There is room for {2 * room:.4g} mm. The solvers ignore that contact.",
                )
                break


def _sections_of(pair: Pair, gear: Gear) -> tuple[ShaftSection, ...]:
    return shaft.sections if (shaft := pair.shaft_of(gear)) else ()
