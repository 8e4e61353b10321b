"""Double helical pairs. REXS has none, so a model holds one as two stages of opposite hand."""

import math
from dataclasses import replace
from itertools import combinations
from typing import Any

from ...surfaces import Blank
from ._draft import Draft
from ._model import Component, Model
from ._shaft_line import ShaftLine, UndescribedError
from ._teeth import Member, Mesh, opposite
from ._train import Spectrum

# Modules. A cutter needs less to run out, and a case fills the gap up to the root circle.
_WIDEST_GAP = 15.0
_SAME = 1e-3  # mm


def with_halves(meshes: list[Mesh]) -> tuple[list[Mesh], dict[Component, str]]:
    """The pairs, with each half of a double helical pair linked to the other. It also returns, by
    stage, a to-do for those that look like halves and stay apart."""
    groups: dict[tuple[Component | None, ...], list[Mesh]] = {}
    for mesh in meshes:
        shafts = tuple(mesh.model.shaft_of(member.gear) for member in mesh.members)
        if all(shafts):
            groups.setdefault(shafts, []).append(mesh)
    joined: dict[Component, Mesh] = {}
    notes: dict[Component, str] = {}
    for group in groups.values():
        for first, second in combinations(group, 2):
            if first.stage in joined or second.stage in joined or not _opposed(first, second):
                continue
            both = (first, second), (second, first)
            try:
                joined |= {own.stage: _joined(own, other) for own, other in both}
            except UndescribedError as error:
                notes |= {
                    own.stage: f"Check load.torque: {other.stage} is this stage with the other "
                    f"hand, and the two are not one double helical case, since {error}. They share "
                    "the torque evenly only if a shaft floats."
                    for own, other in both
                }
    return [joined.get(mesh.stage, mesh) for mesh in meshes], notes


def _opposed(first: Mesh, second: Mesh) -> bool:
    def sizes(blank: Blank, hand: int) -> tuple[float, ...]:
        return blank.teeth * blank.sign, blank.module, hand * blank.helix_angle

    return bool(first.members[0].blank().helix_angle) and all(
        a.gear != b.gear and math.dist(sizes(a.blank(), 1), sizes(b.blank(), -1)) < 1e-5
        for a, b in zip(first.members, second.members, strict=True)
    )


def _joined(own: Mesh, other: Mesh) -> Mesh:
    model, pinion = own.model, own.members[0].gear
    pairs = list(zip(own.members, other.members, strict=True))
    middles = [_middle(model, a.gear, b.gear, pinion) for a, b in pairs]
    widths = [member.blank().face_width for member in own.members]
    if any(abs(a.blank().face_width - b.blank().face_width) > _SAME for a, b in pairs):
        raise UndescribedError("their face widths differ")
    gaps = [2 * abs(middle) - width for middle, width in zip(middles, widths, strict=True)]
    gap, module = max(*gaps, 0.0), own.members[0].blank().module
    narrowest = min(abs(m) + w / 2 for m, w in zip(middles, widths, strict=True)) - gap / 2
    if min(gaps) < -_SAME or middles[0] * middles[1] <= 0 or narrowest < module:
        raise UndescribedError("their gears' places do not fit together")
    if gap > max(_WIDEST_GAP * module, *widths):
        raise UndescribedError(f"they are {gap:g} mm apart")
    first, second = (
        replace(a, twin=b.gear, middle=middle, inset=(gap - its) / 2)
        for (a, b), middle, its in zip(pairs, middles, gaps, strict=True)
    )
    return replace(own, members=(first, second), twin=other.stage, gap=gap)


def _middle(model: Model, gear: Component, twin: Component, pinion: Component) -> float:
    """The z of a half's middle, from the point between the two halves."""
    shaft = model.shaft_of(gear) or gear
    own, other = model.along(gear, shaft), model.along(twin, shaft)
    if own is None or other is None:
        raise UndescribedError("the model does not place their gears")
    parts = [
        (part, model.along(part, shaft))
        for part in model.linked("assembly", "part", assembly=shaft)
        if part.type.endswith(("_gear", "_wheel")) and part not in (gear, twin)
    ]
    if not gear.type.startswith("ring"):
        parts += [
            (joint, model.along(joint, shaft, "inner"))
            for joint in model.linked("side", "assembly", inner_part=shaft)
            if "bearing" in joint.type and not any(model.links("planet_pin", shaft=shaft))
        ]
    for part, place in parts:
        if place is not None and min(own, other) < place < max(own, other):
            raise UndescribedError(f"{part} lies between them")
    return model.sense(shaft, pinion) * (own - other) / 2


def put_floating(draft: Draft, mesh: Mesh, spectrum: Spectrum) -> None:
    """Write which member of a double helical pair floats: the first that no bearing of the model
    locates."""
    if mesh.twin is None:
        return
    free = [each.name for each in mesh.members if not _is_located(draft, mesh, each, spectrum)]
    if not free:
        draft.put("pair.floating", "none", "bearings locate both")
        draft.to_do.append(
            "Check pair.floating: both members are located axially, so the halves' shares depend "
            "on where. The case lines up their apexes, and has no axial clearance. If one floats, "
            "remove its axial bearing and name it."
        )
    else:
        draft.assume("pair.floating", free[0], "no bearing in the model takes its thrust")


def _is_located(draft: Draft, mesh: Mesh, member: Member, spectrum: Spectrum) -> bool:
    if bearings := draft.values.get(f"{member.name}.shaft.bearings"):
        return any(each.get("axial") for each in bearings)
    if member.blank().internal:
        return True
    try:
        line = ShaftLine.of(mesh.model, spectrum.trains[draft.load_case], member.gear, member.gear)
        return any(line.takes(each, 0.0) for each in line.grounds)
    except UndescribedError:
        return False


def merge_half(draft: Draft, other: Draft) -> None:
    """Merge the other half's draft into `draft`. Each has made the whole pair's case by mirroring
    itself, so any difference becomes a to-do."""
    names = draft.values["title"], other.values["title"]
    differing = [
        key
        for key in dict.fromkeys([*draft.values, *other.values])
        # These turn with the pinion's u axis, which the two need not share.
        if not (key in ("title", "pair.helix_angle", "load.flank") or ".shaft." in key)
        and not any(_alike(draft.values.get(key), other.values.get(k)) for k in (key, _turned(key)))
    ]
    if differing:
        draft.to_do.append(
            f"Check {', '.join(differing)}: the case mirrors the half {names[0]}, and the model's "
            f"other half, {names[1]}, is not its mirror image in these."
        )
    draft.put("title", " and ".join(names))
    draft.assumed.insert(
        0,
        f"{names[0]} and {names[1]} are the halves of one double helical pair. Its gap is solid "
        "up to the root circle, and the halves' teeth are in line.",
    )
    draft.to_do += [each for each in other.to_do if not each.startswith("In ")]
    draft.ignored += other.ignored


def _turned(key: str) -> str:
    """A key with left and right exchanged."""
    return ".".join(
        opposite(each) if each in ("left", "right") else each for each in key.split(".")
    )


def _alike(first: Any, second: Any) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-5, abs_tol=1e-6)
    if isinstance(first, list) and isinstance(second, list):
        return first in (second, second[::-1])
    return bool(first == second)
