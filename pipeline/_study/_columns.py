"""The columns of a study's table, from the result quantities that declare one."""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from ...post import Cycle, Result, real_fillet_key
from ...surfaces import Column, Unit, declared
from .._case._schema import RootTable
from .._files._quantities import keys_of, part_of

_RATINGS = "hertz", "agma", "iso"
# By command, the most telling first. "cycle" is the first solver's.
_SECTIONS = {
    "rate": (*_RATINGS, "geometry", "safety", "spectrum"),
    "run": ("cycle", "geometry", *_RATINGS, "safety", "spectrum"),
    "root": ("root", "geometry", *_RATINGS),
    "planet": ("planet",),
}


class Source(NamedTuple):
    """Where a column's value is in a stored result, and its unit."""

    path: tuple[str, ...]  # of keys, from a stored result down
    unit: Unit | None


@cache
def columns(command: str) -> dict[str, Source]:
    """The columns that every study of the command has, by heading."""
    found: dict[str, Source] = {}
    for section in _SECTIONS[command]:
        found |= _section(section)
        if section == "root":
            found |= _iso_variants(RootTable().tangent_angles)
            found["standard_stress"] = Source(("root", "iso", "standard", "stress"), Unit.STRESS)
    return found


def column_unit(heading: str) -> Unit | None:
    """The unit of the column with this heading, under whichever command has it."""
    known = (columns(command) for command in _SECTIONS)
    return next((each[heading].unit for each in known if heading in each), None)


def cells(result: dict[str, Any], command: str) -> dict[str, Any]:
    """A stored result's quantities by heading. One that its release did not have is None."""
    cycles = {name: solution["cycle"] for name, solution in result["solutions"].items()}
    sources = columns(command)
    if command == "root":
        sources = sources | _iso_variants(result["case"]["root"]["tangent_angles"])
    first = result | {"cycle": next(iter(cycles.values()), None)}
    row = {heading: _at(first, source.path) for heading, source in sources.items()}
    for name, cycle in list(cycles.items())[1:]:
        for heading, source in _section("cycle").items():
            row[f"{name}_{heading}"] = _at(cycle, source.path[1:])
    return row


@cache
def _section(section: str) -> dict[str, Source]:
    holder = Cycle if section == "cycle" else part_of(declared(Result)[section])[0]
    assert holder is not None
    ranked = sorted(_declared_columns(holder, (section,)), key=lambda each: each[0])
    return {heading: source for _, heading, source in ranked}


def _declared_columns(holder: type, path: tuple[str, ...]) -> Iterator[tuple[int, str, Source]]:
    """The rank, heading and source of each column in a dataclass and its single parts."""
    for each in keys_of(holder):
        given, (part, how) = each.quantity.column, part_of(each)
        for column in [given] if isinstance(given, Column) else given:
            if heading := column.heading_under(path):
                source = Source((*path, each.key), each.quantity.unit)
                yield column.rank, heading, source
        if part and not how:
            yield from _declared_columns(part, (*path, each.key))


def _iso_variants(tangent_angles: list[float]) -> dict[str, Source]:
    return {
        f"iso_{angle:g}_stress": Source(
            ("root", "iso", real_fillet_key(angle), "stress"), Unit.STRESS
        )
        for angle in tangent_angles
    }


def _at(value: Any, path: tuple[str, ...]) -> Any:
    for key in path:
        value = value and value.get(key)
    return float(f"{value:.7g}") if isinstance(value, float) else value
