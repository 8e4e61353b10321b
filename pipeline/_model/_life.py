"""A case as the inputs of ISO's load factors and safety factors."""

from collections.abc import Iterator

from ...rating import LOAD_FACTORS, Duty, Grade, IsoLife, MemberDuty, variants_of
from ...surfaces import Assumption, InputError
from .._case._accuracy import accuracy_classes
from .._case._lubricant import pinion_speed
from .._case._schema import Case, MemberTable, SurfaceTable
from ._setup import Setup
from ._standards import iso_factors

_BY_MEMBER = "Z_NT Z_L Z_v Z_R Z_W Z_X Y_NT Y_deltarelT Y_RrelT Y_X Y_M".split()  # noqa: SIM905
_HARDEST_ROCKWELL = 80  # no gear metal is this soft in HBW or HV


def iso_life(setup: Setup) -> IsoLife:
    """The pair and its duty as ISO 6336 rates them. Raises InputError for contradictory keys."""
    case, iso = setup.case, setup.case.iso
    small = setup.pair.pinion if setup.pair.ratio >= 1 else setup.pair.gear
    if iso.K_prime is not None and not setup.pair.shaft_of(small):
        raise InputError(
            f"iso.K_prime = {iso.K_prime:g} needs the span, offset and diameter of "
            f"{small.name}.shaft. Add that table, or remove the key."
        )
    duty = Duty(
        members=(_member(case, "pinion", 0), _member(case, "gear", 1)),
        speed=pinion_speed(case, setup.pair.ratio),
        hours=case.load.life,
        has_spectrum=bool(case.load.spectrum),
        viscosity_40=case.lubricant.viscosity_40 if case.lubricant else None,
        K_gamma=iso.K_gamma or 1.0,
        factors=_given_factors(case),
        f_sh=iso.f_sh,
        f_ma=iso.f_ma,
        K_prime=iso.K_prime,
        limited_pitting=bool(iso.limited_pitting),
        computes_f_ZCa=iso.f_ZCa is None,
        long_life_factor=iso.long_life_factor or Duty.long_life_factor,
    )
    return IsoLife(setup.pair, setup.problem.pinion_torque, iso_factors(setup), duty)


def _given_factors(case: Case) -> dict[str, float]:
    """The load factors that the user has set.

    A stored case without accuracy classes lists them all, and its factors of 1 are only defaults.
    """
    given = case.iso.model_dump(include={*LOAD_FACTORS}, exclude_unset=True)
    if _lists_all(case) and not any(accuracy_classes(case)):
        return {name: value for name, value in given.items() if value != 1}
    return given


def _lists_all(case: Case) -> bool:
    return {"edition", "K_A", *LOAD_FACTORS} <= case.iso.model_fields_set


def _member(case: Case, name: str, index: int) -> MemberDuty:
    table: MemberTable = getattr(case, name)
    surface = table.surface or SurfaceTable()
    for place in "flank", "root":
        Ra, Rz = getattr(surface, f"{place}_Ra"), getattr(surface, f"{place}_Rz")
        if Ra and Rz and Rz <= Ra:
            raise InputError(
                f"{name}.surface.{place}_Rz = {Rz:g} µm is not above {place}_Ra = {Ra:g} µm. Rz "
                "is about 6 Ra: swap them, or give only one."
            )
    given = case.iso.model_dump(include={*_BY_MEMBER}, exclude_none=True)
    return MemberDuty(
        grade=_grade(table, f"{name}.material"),
        accuracy=accuracy_classes(case)[index],
        flank_Rz=surface.depth("flank"),
        root_Rz=surface.depth("root"),
        meshes=table.meshes or 1,
        cycles=table.load_cycles,
        idler=bool(table.idler),
        factors={key: v[index] if isinstance(v, list) else v for key, v in given.items()},
    )


def _grade(table: MemberTable, key: str) -> Grade:
    own = table.material
    grade = Grade(**own.model_dump(include={*vars(Grade())}, exclude_none=True))
    if own.variant and own.variant not in (known := variants_of(own.group or "")):
        choices = " or ".join(f'"{each}"' for each in known)
        raise InputError(
            f'{key}.variant = "{own.variant}" is not one of '
            + (f'the group "{own.group}". ' if own.group else f"any {key}.group given. ")
            + (f"Use {choices}, or remove it." if known else "Remove it, or change the group.")
        )
    if own.hardness and own.hardness < _HARDEST_ROCKWELL:
        raise InputError(
            f"{key}.hardness = {own.hardness:g} looks like a Rockwell number. Give it in "
            f"{grade.scale}; 30 HRC is about 300 HV, and 60 HRC about 700 HV."
        )
    flank, root = grade.limits
    if flank and root and root >= flank:
        raise InputError(
            f"{key}.sigma_Flim is {root:g} MPa and {key}.sigma_Hlim {flank:g} MPa, but no gear "
            "material has a root limit as high as its flank's. Check for a swap, and give "
            "sigma_Flim and not sigma_FE, which is twice as high."
        )
    return grade


def life_assumptions(case: Case) -> Iterator[Assumption]:
    """The factors that are taken as 1 because the case gives nothing to compute them from."""
    has_speed = case.load.speed or case.load.spectrum
    if case.rates_life and not has_speed and "K_v" not in _given_factors(case):
        yield Assumption("iso.K_v", 1.0, "Without load.speed, no dynamic load is added.")
    has_paths = any((each.meshes or 1) > 1 for each in (case.pinion, case.gear))
    if has_paths and case.iso.K_gamma is None and (case.rates_life or case.rates_agma):
        yield Assumption("iso.K_gamma", 1.0, "No other mesh carries more than this one's torque.")


def life_warnings(setup: Setup) -> Iterator[str]:
    """Warnings on keys that do not do what they may seem to."""
    case = setup.case
    has_accuracy = any(accuracy_classes(case))
    ones = [name for name in LOAD_FACTORS if getattr(case.iso, name) == 1]
    if has_accuracy and _lists_all(case) and ones:
        yield (
            f"[iso] gives {', '.join(ones)} as 1, as a stored case does. Remove them to have them "
            "computed from the accuracy class."
        )
    unused = [f"iso.{key}" for key in ("f_sh", "f_ma", "K_prime") if getattr(case.iso, key)]
    if unused and not has_accuracy:
        yield f"Without pinion.accuracy, K_Hbeta is not computed from {' and '.join(unused)}."
    if not case.rates_life:
        for name, table in ("pinion", case.pinion), ("gear", case.gear):
            if table.material.hardness or table.material.quality:
                yield f"ISO's safety factors need {name}.material.group beside its hardness."
