"""Defaults for a gear's body: its rim, its web, its bore and its shaft's material.

A rigidly held rim shows less root stress the thinner it is, and a real one shows more. So every rim
that is thinner than a solid gear's is left free to bend, on a web of ordinary proportions.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...surfaces import Assumption, Diagnosis, Gear, InputError, Material, Shaft, Support, Web
from .._case._schema import Case, MemberTable

_WEB = 0.25  # of the face width
_THINNEST_WEB = 0.5  # modules
_HUB, _RING_HUB = 0.5, 1.5  # over the diameter of the rim's far side
_HUB_OVER_BORE = 1.5
_SHORTEST_WEB = 0.2  # modules
_STEELS = 1.9e5, 2.2e5  # MPa


def with_assumed_body(
    gear: Gear, shaft: Shaft | None, table: MemberTable, frees_rim: bool
) -> tuple[Gear, list[Assumption]]:
    """The gear with defaults for what its `table` leaves out of its body, and those assumptions.

    A thin rim gets a web only with `frees_rim`.
    """
    name = gear.name
    if table.rim_support and (gear.web or shaft):
        part = "web" if gear.web else "shaft"
        raise InputError(
            f'{name}.rim_support = "{table.rim_support}" contradicts [{name}.{part}], which '
            "carries the rim. Remove one of the two."
        )
    if table.bore_diameter and table.shaft:
        return gear, []
    if gear.web:
        return _with_seat(gear)
    if gear.rim is None and not shaft:
        reason = (
            f"The {name} is taken as solid, and is held rigidly this far below its root. Its real "
            "body or shaft would lower the stiffness."
        )
        return gear, [Assumption(f"{name}.rim_thickness", round(gear.rim_thickness, 4), reason)]
    rim = table.rim_thickness if shaft else gear.rim
    is_thin = rim is not None and rim < 0.999 * replace(gear, rim=None).rim_thickness
    if rim is None or not is_thin or table.rim_support or not frees_rim:
        return gear, []
    if gear.is_rack:
        solid = replace(gear, rim=None)
        reason = (
            "A thin rack is taken as bolted to a bed of its own material, and held this far below "
            'its root. Give gear.rim_support = "rigid" to hold its own back instead.'
        )
        return solid, [Assumption("gear.rim_thickness", round(solid.rim_thickness, 4), reason)]
    return _on_web(gear, shaft, rim, table.rim_thickness is None)


def on_assumed_webs(assumed: Iterable[Assumption]) -> list[str]:
    """The names of the members whose web is among the assumptions."""
    return [each.key.removesuffix(".web") for each in assumed if each.key.endswith(".web")]


def without_thin_rims(case: Case, names: Iterable[str]) -> Case:
    """The case with the named members as solid gears."""
    tables = {name: getattr(case, name) for name in names}
    keys = "rim_thickness", "bore_diameter", "outer_diameter"
    solid = {
        name: table.model_copy(update={key: None for key in keys if hasattr(table, key)})
        for name, table in tables.items()
    }
    return case.model_copy(update=solid)


def rim_warnings(gear: Gear, table: MemberTable) -> Iterator[Diagnosis]:
    """A warning if the gear, with its assumed body, does not use its given rim_thickness."""
    if table.rim_thickness is not None and table.shaft and not gear.web:
        yield Diagnosis(
            "unused rim",
            f"{gear.name}.rim_thickness = {table.rim_thickness:g} is not used: that rim is thick "
            "or reaches the shaft, so the gear is taken as solid and as one piece with its shaft.",
        )


def _on_web(
    gear: Gear, shaft: Shaft | None, rim: float, ends_at_seat: bool
) -> tuple[Gear, list[Assumption]]:
    """The gear with that rim on a web, unless its shaft leaves no room for one."""
    far, width = gear.root_radius - gear.sign * rim, gear.face_width
    hub = far * (_RING_HUB if gear.internal else _HUB)
    seat = hub if gear.internal else hub / _HUB_OVER_BORE
    if shaft:
        under = [each.radius for each in shaft.between(-0.499 * width, 0.499 * width)]
        seat, thickest = min(under), max(under)
        bore = max(each.bore_radius for each in shaft.between(-width / 2, width / 2))
        if min(far - thickest, seat - bore) < _SHORTEST_WEB * gear.module:
            return gear, []
        hub = min(_HUB_OVER_BORE * thickest, (thickest + far) / 2)
    web = Web(min(max(_WEB * width, _THINNEST_WEB * gear.module), width), 0.0, hub)
    value = {"thickness": round(web.thickness, 4), "offset": 0.0, "hub_diameter": round(2 * hub, 4)}
    reason = f"A rim of {rim:.4g} mm is thin, so it is free to bend on a central web"
    if ends_at_seat:
        reason += ", which stands for an elastic seat"
    if not shaft:
        reason += f'. Give {gear.name}.rim_support = "rigid" to hold it instead'
    found = replace(gear, rim=rim, support=Support(seat, web))
    return found, [Assumption(f"{gear.name}.web", value, f"{reason}.")]


def with_assumed_material(
    shaft: Shaft, gear: Gear, table: MemberTable
) -> tuple[Shaft, list[Assumption]]:
    """The shaft as one of steel, if its gear has a bore and is not of steel, and no modulus is
    given."""
    is_steel = _STEELS[0] <= gear.material.youngs_modulus <= _STEELS[1]
    if is_steel or not table.bore_diameter or (table.shaft and table.shaft.youngs_modulus):
        return shaft, []
    steel = Material().youngs_modulus
    found = replace(shaft, material=replace(gear.material, youngs_modulus=steel))
    reason = f"The {gear.name} has a bore, so its shaft is taken as a separate steel part."
    return found, [Assumption(f"{gear.name}.shaft.youngs_modulus", steel, reason)]


def _with_seat(gear: Gear) -> tuple[Gear, list[Assumption]]:
    """A gear on a web, held at an ordinary place if nothing says where."""
    assert gear.support is not None and gear.web is not None
    if gear.support.seat_radius is not None:
        return gear, []
    key, seat = "outer_diameter", gear.web.hub_radius
    reason = "The ring's web is held rigidly where it meets the housing."
    if not gear.internal:
        key, seat = "bore_diameter", seat / _HUB_OVER_BORE
        reason = f"The {gear.name}'s hub is held rigidly at a bore of ordinary size."
    found = replace(gear, support=replace(gear.support, seat_radius=seat))
    return found, [Assumption(f"{gear.name}.{key}", round(2 * seat, 4), reason)]
