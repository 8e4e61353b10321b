"""A fillet as a few numbers that a search can vary, and as keys of a case."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...surfaces import InputError, Pair, free_fillet, longer_tip_depth
from ._design import Variable
from ._file import FilletTable

PREFIX = "fillet."  # of the variables that are no keys of a case
_CLEARANCE = 0.05  # modules
_SHAPES = {
    "tool": (("roundness", 0.3, 1.0),),
    "free": (("height", 0.3, 1.0), ("along_root", 0.1, 1.0), ("along_flank", 0.1, 1.0)),
}


def fillet_variables(pair: Pair, table: FilletTable, others: Sequence[Variable]) -> list[Variable]:
    """The variables of a fillet: its shape, and its depth unless the `others` vary that."""
    gear = pair.member(table.member)
    where = f'[fillet] with member = "{gear.name}"'
    if gear.fillet_points is not None:
        raise InputError(f"{where} would replace {gear.name}.fillet_points. Remove one of the two.")
    if table.form == "free" and (gear.is_asymmetric or gear.is_rack):
        raise InputError(
            f"{where}: a rack or an asymmetric tooth cannot have a free-form fillet. "
            'Use form = "tool".'
        )
    found = [Variable((PREFIX + name,), low, high) for name, low, high in _SHAPES[table.form]]
    depth = f"{gear.name}.tool.addendum_factor"
    if all(depth not in each.keys for each in others):
        own = gear.tool.addendum_factor
        found.append(Variable((depth,), round(own - 0.1, 3), round(own + 0.2, 3)))
    return found


def fullest_tool(table: FilletTable) -> dict[str, Any]:
    """The keys of the gear that `fillet_keys` starts from."""
    return {f"{table.member}.tool.tip_radius_factor": "full"}


def fillet_keys(pair: Pair, table: FilletTable, values: Mapping[str, float]) -> dict[str, Any]:
    """The case's keys for the fillet of these `values`.

    The `pair` must be cut by `fullest_tool`.
    """
    pair = pair.half().pair
    gear, shape = pair.member(table.member), [values[PREFIX + n] for n, *_ in _SHAPES[table.form]]
    if table.form == "tool":
        radius = shape[0] * gear.cutters[0].tip.largest / gear.module
        return {f"{gear.name}.tool.tip_radius_factor": int(1e4 * radius) / 1e4}
    points = free_fillet(pair, gear, _clearance(pair, table), *shape)
    return {f"{gear.name}.fillet_points": points.round(9).tolist()}


def check_clearance(pair: Pair, table: FilletTable) -> None:
    """Raise InputError if the mate's tip, lengthened by the clearance, would touch the fillet."""
    pair = pair.half().pair
    clearance = _clearance(pair, table)
    if depth := longer_tip_depth(pair, pair.member(table.member), clearance):
        raise InputError(
            f"The fillet leaves less than fillet.clearance = {clearance:.3g} mm: if the mating "
            f"tooth were that much longer, its tip would run {1e3 * depth:.2g} µm into the fillet."
        )


def _clearance(pair: Pair, table: FilletTable) -> float:
    return _CLEARANCE * pair.pinion.module if table.clearance is None else table.clearance
