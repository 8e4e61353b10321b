"""A case's lubricant as the ratings' objects."""

from ...rating import SUPPLIES, Lubrication, Oil
from ...surfaces import InputError
from ._accuracy import accuracy_classes
from ._schema import Case, MemberTable

_NITRIDED = 1.5  # X_W of ISO/TS 6336-20; through-hardened and carburized steels have 1


def oil_of(case: Case) -> Oil | None:
    if (table := case.lubricant) is None:
        return None
    return Oil(
        table.viscosity_40, table.viscosity_100, table.type, table.density, table.pressure_viscosity
    )


def missing_keys(case: Case) -> list[str]:
    """The keys that every friction law needs and the case does not give."""
    table, oil = case.lubricant, oil_of(case)
    known = {
        "lubricant.viscosity_40": table,
        "lubricant.viscosity_100": table and table.viscosity_100,
        "lubricant.density": oil is None or oil.has_density,
        "lubricant.temperature": table and table.temperature is not None,
        "load.speed": case.load.speed,
        "pinion.surface.flank_Ra": _roughness(case.pinion),
        "gear.surface.flank_Ra": _roughness(case.gear),
    }
    return [key for key, value in known.items() if not value]


def pinion_speed(case: Case, ratio: float) -> float | None:
    """The pinion's speed in rpm, or None without load.speed. `ratio` is z₂ / z₁."""
    return case.load.speed and case.load.speed * (ratio if case.load.on == "gear" else 1)


def lubrication_of(case: Case, ratio: float) -> Lubrication | None:
    """The oil and its operating conditions, or None if the case has `missing_keys`."""
    if missing_keys(case):
        return None
    table, oil, speed = case.lubricant, oil_of(case), pinion_speed(case, ratio)
    assert table and oil and speed and table.temperature is not None
    members = case.pinion, case.gear
    is_nitrided = all(each.material.group in ("NT", "NV") for each in members)
    return Lubrication(
        oil=oil,
        temperature=table.temperature,
        speed=speed,
        roughness=sum(map(_roughness, members)) / 2,
        X_S=SUPPLIES[table.supply],
        X_W=table.welding_factor or (_NITRIDED if is_nitrided else 1.0),
        bulk_temperature=table.bulk_temperature,
        friction=table.friction,
        run_in=table.run_in,
        fzg_stage=table.fzg_stage,
        permissible_lambda=table.permissible_lambda,
        effusivities=(case.pinion.material.effusivity, case.gear.material.effusivity),
        accuracy=max(each or 0 for each in accuracy_classes(case)) or None,
        mates=max(each.meshes or 1 for each in members),
        pinion_drives=case.load.driver != "gear",
    )


def _roughness(member: MemberTable) -> float:
    """The flank's Ra, which ISO 6336-2 takes as a sixth of Rz; or 0 if neither is given."""
    surface = member.surface
    return (surface.flank_Ra or (surface.flank_Rz or 0.0) / 6) if surface else 0.0


def check_lubricant(case: Case) -> None:
    """Refuse an oil whose viscosity does not fall from 40 °C to 100 °C."""
    if (table := case.lubricant) is None:
        return
    if table.viscosity_100 is not None and table.viscosity_100 >= table.viscosity_40:
        raise InputError(
            f"lubricant.viscosity_100 = {table.viscosity_100:g} is not below "
            f"lubricant.viscosity_40 = {table.viscosity_40:g}, but an oil thins as it warms. "
            + ("Swap the two." if table.viscosity_100 > table.viscosity_40 else "Correct one.")
        )
