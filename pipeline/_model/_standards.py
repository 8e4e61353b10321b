"""A case as the inputs of AGMA and ISO, with the defaults that a safety factor rests on."""

from collections.abc import Iterator

from ...rating import (
    RELIEVED,
    Agma,
    AgmaLife,
    Iso,
    IsoFactors,
    Service,
    Strength,
    lead_credit,
    profile_credit,
)
from ...surfaces import Assumption, InputError, flank_form
from .._case._accuracy import ORDINARY_CLASS
from .._case._lubricant import pinion_speed
from .._case._schema import Case
from ._setup import Setup

_FINEST_GRADE = 6  # of AGMA's curves for K_v
_ORDINARY_GEARING = "commercial"


def agma_life(setup: Setup) -> AgmaLife:
    """The pair and its service as AGMA 2101 rates them. Raises InputError if a key lacks the speed
    that it needs."""
    case, table = setup.case, setup.case.agma
    for key, value in ("agma.accuracy", table.accuracy), ("load.life", case.load.life):
        if value is not None and not (case.load.speed or case.load.spectrum):
            raise InputError(f"{key} = {value:g} needs load.speed. Add the speed, or remove it.")
    given = table.model_dump(exclude_none=True)

    def strength(index: int) -> Strength:
        member = (case.pinion, case.gear)[index]
        own = {
            name: given[name][index] if isinstance(given[name], list) else given[name]
            for name in ("K_s", "K_B", "Y_J", "Z_N", "Y_N", *["Z_W"] * index)
            if name in given
        }
        material = member.material
        allowed = material.allowable_contact_stress, material.allowable_bending_stress
        meshes, is_idler = member.meshes or 1, bool(member.idler)
        return Strength(*allowed, material.treatment, own, meshes, member.load_cycles, is_idler)

    shared = "K_o", "K_v", "K_H", "Z_R", "Z_E", "Z_I", "Y_theta", "Y_Z"
    assumed = {each.key: each.value for each in agma_assumptions(case)}
    factors = {name: given[name] for name in shared if name in given}
    service = Service(
        speed=pinion_speed(case, setup.pair.ratio),
        life=case.load.life,
        accuracy=assumed.get("agma.accuracy", table.accuracy),
        gearing=assumed.get("agma.gearing", table.gearing),
        crowned=table.crowned,
        pinion_offset_ratio=table.pinion_offset_ratio,
        adjusted=table.adjusted,
        reliability=table.reliability,
        critical=table.critical,
        K_gamma=case.iso.K_gamma or 1.0,
        given=factors | ({"K_o": assumed["agma.K_o"]} if "agma.K_o" in assumed else {}),
        strengths=(strength(0), strength(1)),
    )
    return AgmaLife(setup.pair, setup.problem.pinion_torque, service)


def agma_assumptions(case: Case) -> Iterator[Assumption]:
    """The defaults that AGMA's safety factors rest on. A case without an allowable stress gets
    nominal stresses, which rest on none."""
    table, load = case.agma, case.load
    if not case.rates_agma:
        return
    if table.K_o is None and case.iso.K_A > 1 and not load.spectrum:
        yield Assumption("agma.K_o", case.iso.K_A, "AGMA's overload factor is taken from iso.K_A.")
    if table.accuracy is None and table.K_v is None:
        if load.speed or load.spectrum:
            classes = (each.accuracy or ORDINARY_CLASS for each in (case.pinion, case.gear))
            reason = "This sets AGMA's K_v. It is the coarser gear's class, or an unground gear's."
            yield Assumption("agma.accuracy", max(_FINEST_GRADE, *classes), reason)
        else:
            yield Assumption("agma.K_v", 1.0, "Without load.speed, no dynamic load is added.")
    if table.gearing is None and table.K_H is None:
        reason = "AGMA's load distribution factor K_H is that of an ordinary enclosed gearbox."
        yield Assumption("agma.gearing", _ORDINARY_GEARING, reason)
    for name, member in ("pinion", case.pinion), ("gear", case.gear):
        if not (load.life or load.spectrum or member.load_cycles or (table.Z_N and table.Y_N)):
            reason = "Without load.life, AGMA's allowable stresses are not adjusted for life."
            yield Assumption(f"{name}.load_cycles", 10_000_000, reason)


def iso_factors(setup: Setup) -> IsoFactors:
    """The factors of the case's [iso] table, without C_R if that follows from a given web."""
    given = setup.case.iso.model_dump(include={*vars(IsoFactors())}, exclude_none=True)
    has_own_web = setup.case.pinion.web or setup.case.gear.web
    if has_own_web and "C_R" not in setup.case.iso.model_fields_set:
        del given["C_R"]  # it follows from the webs; an assumed web must not lower it
    return IsoFactors(**given)


def withheld_credits(setup: Setup, agma: Agma, iso: Iso) -> Iterator[str]:
    """Warnings of flank modifications that are too small or too large for a standard's credit."""
    problem, case = setup.problem.of_half(), setup.case
    pair, torque = problem.pair, problem.pinion_torque
    if not flank_form(pair).unevenness:
        return
    matters = iso.edition == 2019 and pair.overlap_ratio
    if case.iso.f_ZCa is None and matters and iso.f_ZCa > RELIEVED:
        credit = profile_credit(pair)
        (least, most), (root, tip) = credit.needed(torque), credit.reliefs
        yield (
            f"iso.f_ZCa is {iso.f_ZCa:.4g}. It falls to {RELIEVED} with a profile relief of "
            f"{1e3 * least:.1f} to {1e3 * most:.1f} µm at both ends of the path of contact, which "
            f"have {1e3 * root:.1f} and {1e3 * tip:.1f} µm. To override it, give iso.f_ZCa."
        )
    credit = lead_credit(pair)
    if (agma.K_Hmc or 0) > 0.8 and case.agma.crowned is None and (relief := credit.reliefs[0]):
        least, most = credit.needed(torque)
        yield (
            f"AGMA's K_H gives no credit for a lead relief of {1e3 * relief:.1f} µm, since this "
            f"load needs {1e3 * least:.1f} to {1e3 * most:.1f} µm. To override it, give "
            "agma.crowned."
        )
