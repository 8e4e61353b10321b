"""A double helical pair's keys: the gap between its halves, and the member that floats."""

from dataclasses import replace

from ...surfaces import Assumption, Diagnosis, Gear, InputError, Shaft, Support
from .._case._schema import Case, MemberTable
from ._assumed_body import rim_warnings, with_assumed_body, with_assumed_material
from ._support import with_support


def toothed_width(case: Case, role: str) -> float:
    """A member's face width, or that of one half if the pair is double helical."""
    width, gap, pair = getattr(case, role).face_width, case.pair.double_helical_gap, case.pair
    if gap is None:
        return float(width)
    given = f"pair.double_helical_gap = {gap:g} mm"
    if gap > width - 2 * pair.normal_module:
        raise InputError(
            f"{given} leaves no teeth on {role}.face_width = {width:g} mm, which includes the gap. "
            f"Make the face at least {gap + 2 * pair.normal_module:g} mm wide, or the gap narrower."
        )
    if not pair.helix_angle:
        raise InputError(f"{given} needs a helix. Give pair.helix_angle, or remove the gap.")
    if pair.axial_offset:
        raise InputError(
            f"pair.axial_offset = {pair.axial_offset:g} mm cannot go with {given}: the two apexes "
            "must line up, or only one half meshes. Remove the offset."
        )
    return float(width - gap) / 2


def floating_member(case: Case) -> str | None:
    """The role of the member that is free to move axially, if any.

    Unless the case names one, it is the first external gear that has no axial bearing.
    """
    given = case.pair.floating
    if case.pair.double_helical_gap is None:
        if given in ("pinion", "gear"):
            raise InputError(
                f'pair.floating = "{given}" needs a double helical pair: the thrust of a single '
                "helix never cancels. Give pair.double_helical_gap, or remove the key."
            )
        return None
    free = [name for name in ("pinion", "gear") if not _is_located(getattr(case, name))]
    if given is None:
        return next((name for name in free if not (name == "gear" and case.gear.internal)), None)
    if given != "none" and given not in free:
        raise InputError(
            f'pair.floating = "{given}" contradicts {given}.shaft.bearings, of which one is axial. '
            "Remove `axial` there, or let the other member float."
        )
    return None if given == "none" else given


def whole_gear(
    teeth: Gear, table: MemberTable, gap: float | None, floating: str | None, frees_rim: bool
) -> tuple[Gear, Shaft | None, list[Diagnosis], list[Assumption]]:
    """The member with its body, and its shaft, warnings and assumptions.

    `teeth` is the generated gear, or one half of it if there is a `gap`.
    """
    whole = teeth if gap is None else replace(teeth, face_width=table.face_width, groove=gap)
    whole, shaft, found = with_support(whole, table, bool(teeth.helix_angle) and floating is None)
    whole, assumed = with_assumed_body(whole, shaft, table, frees_rim)
    if shaft:
        shaft, of_shaft = with_assumed_material(shaft, whole, table)
        assumed += of_shaft
    found += rim_warnings(whole, table)
    if gap is None:
        return whole, shaft, found, assumed
    if gap < teeth.module / 2 and teeth.is_pinion:
        text = (
            f"with pair.double_helical_gap = {gap:g} mm the two halves' teeth are still taken to "
            "end at the middle. Teeth that are cut in one piece there are stiffer at their apex."
        )
        found.append(Diagnosis("narrow gap", text))
    # The rim under the gap joins the halves, so it is a support even where it is held.
    whole = replace(whole, support=whole.support or Support(whole.bore_radius))
    return whole, shaft, found, assumed


def _is_located(table: MemberTable) -> bool:
    return bool(table.shaft and any(b.axial or b.axial_stiffness for b in table.shaft.bearings))
