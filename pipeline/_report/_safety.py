"""The safety factors, for the terminal and the report."""

from collections.abc import Iterator

from ...post import MODES, Result, safety_factors
from ...surfaces import MEMBERS
from .._case._keys import unit_of
from .._files._toml import toml_value
from ._headlines import Table, counted, measured, number, shown, units_of


def safety_table(result: Result) -> Table:
    """The safety factors by method, for each rated failure mode. It has no rows without limits."""
    rows: dict[str, dict[tuple[str | None, str], float]] = {}
    for each in safety_factors(result):
        rows.setdefault(each.method, {})[each.member, each.mode] = each.value
        if each.edge and each.clear_of_edges and each.limits == "ISO":
            own = rows.setdefault(f"{each.method}, clear of edges", {})
            own[each.member, each.mode] = each.clear_of_edges
    kept = [mode for mode in MODES if any(mode in row for row in rows.values())]
    headings = (f"{member.title()}\n{mode}" if member else mode.title() for member, mode in kept)
    order = [name.removesuffix(", clear of edges") for name in rows]
    names = sorted(rows, key=lambda name: order.index(name.removesuffix(", clear of edges")))
    return Table(
        ["Safety factor", *headings], [(name, *map(rows[name].get, kept)) for name in names]
    )


def safety_lines(result: Result) -> Iterator[str]:
    """The sentences under the table of safety factors."""
    if not (safety := result.safety):
        return
    line = f"The lowest safety factor is {safety.lowest:.2f}, {safety.factors[0].words}."
    if safety.factors[0].edge and safety.clear_of_edges:
        line += f" Clear of the edges, the lowest is {safety.clear_of_edges:.2f}."
    yield line
    yield safety.advice
    yield from safety.differences


def rated_facts(result: Result) -> Iterator[tuple[str, str]]:
    """The label and text of each standard's rated torque."""
    for name, rating in ("ISO", result.iso), ("AGMA", result.agma):
        if rating and rating.rated.rated_torque is not None:
            yield f"Rated torque ({name})", shown(result, rating.rated, "rated_torque")


def assumed_lines(result: Result) -> Iterator[tuple[str, str]]:
    """Each assumption as its key and value, and its reason."""
    for each in result.assumed:
        text = each.key
        if isinstance(each.value, float) and (unit := unit_of(each.key)):
            text += f" = {measured(result, each.value, unit, 5)}"
        elif each.value is not None:
            text += f" = {toml_value(each.value)}"
        yield text, units_of(result).annotated(each.reason)


def spectrum_facts(result: Result) -> Iterator[tuple[str, str]]:
    """The label and text of a spectrum's size, equivalent torques and damage sums."""
    if not (spectrum := result.spectrum):
        return
    yield "Spectrum", f"{counted(spectrum.bins, 'bin')} over {shown(result, spectrum, 'hours')}"
    if (own := spectrum.pinion).pitting_torque:
        torques = (shown(result, own, f"{each}_torque") for each in ("pitting", "bending"))
        yield "Equivalent torque", "{} for the pinion's flank, {} for its root".format(*torques)
    solved = spectrum.solved
    for name, sums in [("ISO", spectrum), *([(solved.solver, solved)] if solved else [])]:
        for member in MEMBERS:
            each = getattr(sums, member)
            if (both := (each.pitting_damage, each.bending_damage)) != (None, None):
                text = "{} pitting, {} bending".format(*(number(e, 3) for e in both))
                yield f"{member.title()} damage ({name})", text
