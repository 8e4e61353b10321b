"""The leading facts of a result, in a line each, for the terminal and the report."""

from collections.abc import Iterator
from typing import Any

from ...post import Result
from ._headlines import facts, peak_facts, shown
from ._safety import rated_facts, spectrum_facts
from ._sizes import size_facts


def all_facts(result: Result, with_peaks: bool) -> list[tuple[str, str]]:
    """The label and text of every leading fact, with or without the solvers' peak stresses."""
    peaks = [peak_facts] if with_peaks else []
    groups = facts, size_facts, *peaks, rated_facts, spectrum_facts, _lubrication_facts
    return [fact for group in groups for fact in group(result)]


def _lubrication_facts(result: Result) -> Iterator[tuple[str, str]]:
    """The power loss, flash temperature and film by ISO and by each solver, where known."""
    if not (iso := result.iso):
        return
    solved = {name: each.cycle.lubrication for name, each in result.solutions.items()}

    def having(standard: Any, quantity: str) -> Iterator[tuple[str, Any]]:
        every = ({"ISO": standard} | solved).items()
        return ((name, each) for name, each in every if getattr(each, quantity, None) is not None)

    def scope(name: str) -> str:
        is_lone = name in solved and not solved[name].flanks[0].contact.is_cycle
        return " at the positions solved" * is_lone

    for name, each in having(iso.mesh_loss, "power_loss"):
        efficiency = f"{100 * each.efficiency:.2f} % efficient"
        yield f"Mesh loss ({name})", f"{shown(result, each, 'power_loss', 3)}, {efficiency}"
    for name, each in having(iso.scuffing, "flash_temperature"):
        rise = shown(result, each, "flash_temperature", 3)
        yield f"Flash temperature ({name})", f"a rise of {rise}{scope(name)}"
    for name, each in having(iso.micropitting, "min_film_thickness"):
        film = shown(result, each, "min_film_thickness", 3)
        yield f"Thinnest film ({name})", f"{film}, or {each.min_lambda:.3g} Ra{scope(name)}"
