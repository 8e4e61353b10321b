"""Every safety factor of a result, the one that governs, and their design checks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..rating import Agma, Iso
from ..surfaces import MEMBERS
from ._check import Check, as_design
from ._factor import AGMA_ROW, Demands, Factor, Standard
from ._quick import QuickCycle
from ._result import Result, Safety
from .cycle._cycle import Cycle
from .reading._edges import REMEDIES

_CHECKS: dict[tuple[Standard, str], str] = {
    ("ISO", "pitting"): "pitting_safety",
    ("ISO", "bending"): "bending_safety",
    ("ISO", "scuffing"): "scuffing_safety",
    ("ISO", "micropitting"): "micropitting_safety",
    ("AGMA", "pitting"): "agma_pitting_safety",
    ("AGMA", "bending"): "agma_bending_safety",
}
_ADVICE = {
    "pitting": "Even out the load across the face, or use larger gears or a harder flank.",
    "bending": "Even out the load across the face, or use a larger module or a fuller fillet.",
    "scuffing": "Relieve the tips, or use a cooler oil or one of a higher FZG stage.",
    "micropitting": "Relieve the tips, smooth the flanks, or use a thicker or cooler oil.",
}


def safety_factors(result: Result) -> list[Factor]:
    """All of a result's safety factors, in the order of the table's rows."""
    demands, spectrum = result.demands, result.spectrum
    cycles = {name: each.cycle for name, each in result.solutions.items()}
    of_duty, found = list(spectrum.factors if spectrum else ()), list[Factor]()
    if spectrum and spectrum.solved:
        of_duty += spectrum.solved.factors
    if iso := result.iso:
        found += _fatigue("ISO 6336", iso.members, demands)
        found += _oil("ISO 6336", iso.scuffing, iso.micropitting, demands)
        for name, cycle in cycles.items():
            found += _fatigue(f"Solved, {name}", cycle.members, demands)
            found += _oil(f"Solved, {name}", cycle.lubrication, cycle.lubrication, demands)
        # A bin of the spectrum meets the static limits in the spectrum's own rows.
        if spectrum and (demands.bin is None or iso.K_A > 1):
            found += _static("Static, ISO", iso, iso.members, demands)
            for name, cycle in cycles.items():
                found += _static(f"Static, {name}", iso, cycle.members, demands)
    found += [each for each in of_duty if each.limits == "ISO"]
    if (planet := result.planet) and planet.S_F:
        found.append(Factor("Solved, planet", planet.member, "bending", planet.S_F, demands.flank))
    if agma := result.agma:
        if not spectrum:
            found += (replace(e, limits="AGMA") for e in _fatigue(AGMA_ROW, agma.members, demands))
        found += [each for each in of_duty if each.limits == "AGMA"]
        for name, cycle in cycles.items():
            found += allowable_factors(agma, name, cycle, demands)
    return found


def _fatigue(method: str, members: Sequence[Any], demands: Demands) -> Iterator[Factor]:
    """The factors against pitting and bending, from a rating's or a cycle's `S_H` and `S_F`."""
    where = demands.flank, demands.bin
    for name, own in zip(MEMBERS, members, strict=True):
        if own.S_H is not None:
            edge, clear = getattr(own, "S_H_edge", None), getattr(own, "S_H_clear_of_edges", None)
            yield Factor(method, name, "pitting", own.S_H, *where, edge, clear, is_nominal=True)
        if own.S_F is not None:
            yield Factor(method, name, "bending", own.S_F, *where, is_nominal=True)


def _oil(method: str, scuffing: Any, film: Any, demands: Demands) -> Iterator[Factor]:
    for mode, rating, name in ("scuffing", scuffing, "S_B"), ("micropitting", film, "S_lambda"):
        if (value := getattr(rating, name, None)) is not None:
            edge, clear = (getattr(rating, f"{name}_{e}", None) for e in ("edge", "clear_of_edges"))
            yield Factor(method, None, mode, value, demands.flank, demands.bin, edge, clear)


def _static(method: str, iso: Iso, members: Sequence[Any], demands: Demands) -> Iterator[Factor]:
    """The case's own torque against ISO's limits for a few cycles."""
    where = demands.flank, demands.bin
    for name, rated, own in zip(MEMBERS, iso.members, members, strict=True):
        if (steps := rated.limit_steps) is None:
            continue
        if (limit := steps.static_sigma_HG) and own.sigma_H:
            edge, clear = (
                getattr(own, "S_H_edge", None),
                getattr(own, "sigma_H_clear_of_edges", None),
            )
            yield Factor(
                method, name, "pitting", limit / own.sigma_H, *where, edge, _over(limit, clear)
            )
        if (limit := steps.static_sigma_FG) and own.sigma_F:
            yield Factor(method, name, "bending", limit / own.sigma_F, *where)


def allowable_factors(
    agma: Agma, solver: str, cycle: Cycle | QuickCycle, demands: Demands
) -> Iterator[Factor]:
    """AGMA's allowable stresses over a solver's bare peaks, of which an edge's is its mean."""
    regular, at_edge = cycle.max_pressure or 0.0, cycle.edge_mean_pressure or 0.0
    edges = getattr(cycle, "edges", None)  # a study's brief cycle does not say which it is
    edge = (edges[0].kind if edges else "zone") if at_edge > regular else None
    method, where = f"Allowable / {solver} peak", (demands.flank, demands.bin)
    for name, rated, own in zip(MEMBERS, agma.members, (cycle.pinion, cycle.gear), strict=True):
        if allowed := rated.allowable_contact_stress:
            value, clear = allowed / max(regular, at_edge), _over(allowed, regular)
            yield Factor(method, name, "pitting", value, *where, edge, clear, "AGMA")
        if allowed := rated.allowable_bending_stress:
            yield Factor(method, name, "bending", allowed / own.root_tension, *where, limits="AGMA")


def _over(limit: float, stress: float | None) -> float | None:
    return limit / stress if stress else None


def with_governing(
    result: Result,
    differences: Sequence[str] = (),
    more: Iterable[Factor] = (),
    is_whole: bool = True,
) -> Result:
    """The result with its verdict and that verdict's checks, in place of any earlier ones. `more`
    are the factors of solutions that the result does not hold, and `is_whole` says whether those
    cover the mesh cycle."""
    found = [*safety_factors(result), *more]
    if result.spectrum:
        found = [each for each in found if not each.is_nominal]
    found.sort(key=lambda each: each.value)
    cycles = [each.cycle for each in result.solutions.values()]
    is_whole &= not cycles or any(each.covers_pitch for each in cycles)
    checks = [each for each in result.checks if each.name not in _CHECKS.values()]
    checks += as_design(_checks(found, result.demands), is_whole)
    return replace(result, safety=_safety(found, differences) if found else None, checks=checks)


def _safety(factors: Sequence[Factor], differences: Sequence[str]) -> Safety:
    worst = factors[0]
    clear = (each.clear_of_edges if each.edge else each.value for each in factors)
    advice = _ADVICE[worst.mode]
    if worst.edge:
        remedy = REMEDIES.get(worst.edge, REMEDIES["corner"])
        advice = f"{remedy} A factor at an edge marks first damage, not the end of life."
    return Safety(
        lowest=worst.value,
        mode=worst.mode,
        member=worst.member,
        method=worst.method,
        flank=worst.flank,
        bin=worst.bin,
        place=worst.place,
        clear_of_edges=min((each for each in clear if each is not None), default=None),
        advice=f"For the {worst.flank} flanks: {advice[0].lower()}{advice[1:]}",
        factors=factors,
        differences=differences,
    )


def _checks(factors: Sequence[Factor], demands: Demands) -> Iterator[Check]:
    """A check for each failure mode that has limits. `factors` have their lowest first. A limit
    that no method could rate fails too, or else leaving an input out would pass any gear."""
    for (limits, mode), name in _CHECKS.items():
        own = [each for each in factors if (each.limits, each.mode) == (limits, mode)]
        least, rated = demands.least.get((limits, mode), 1.0), {each.member for each in own}
        unrated = {
            member: lacking
            for (by, (member, way)), lacking in demands.asked.items()
            if (by, way) == (limits, mode) and member not in rated
        }
        if unrated and not (own and own[0].value < least):
            whose = " of the " + " and the ".join(filter(None, unrated)) if any(unrated) else ""
            keys = ", ".join(dict.fromkeys(key for each in unrated.values() for key in each))
            remedy = f"Give {keys}." if keys else "The standard gives no stress; use `gearfea run`."
            note = f"The case gives a limit, but {mode}{whose} is not rated. {remedy}"
            yield Check(name, None, least, 0, False, note)
        elif own:
            note = (
                "The lowest safety factor, against the required minimum. It is the factor "
                f"{own[0].words}."
            )
            yield Check(name, own[0].value, least, 0, bool(own[0].value >= least), note)
