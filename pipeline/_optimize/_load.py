"""From a design file to a checked design."""

import difflib
import math
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...post import EDGE_ALLOWANCE
from ...surfaces import InputError
from .._case._keys import dotted_keys, known_key, number_kind, unit_of, unit_suffix
from .._case._load import bundled, with_overrides
from .._case._messages import nearest_key
from .._case._paths import bare
from .._case._schema import Case
from .._files._units import per_radian, quantity
from .._model._quick import changes_only_gaps
from .._model._setup import set_up
from .._model._solvers import FAST
from .._study._columns import column_unit, columns
from .._study._overrides import layered
from .._study._source import FileOrMapping, base_case, read_source, tidied_but_case, validated
from .._study._spec import Tolerance, dotted
from ._cases import value_of
from ._defaults import first_design, own_torques
from ._design import PRESSURE, RIPPLE, Design, Goal, Scatter, Variable
from ._file import DesignFile
from ._fillets import fillet_variables
from ._sources import QUICK, source_of

_MOST_VARIABLES = 20


def load_design(source: FileOrMapping, overrides: Mapping[str, Any]) -> Design:
    """Read and check a design. `overrides` are keys of its case. Raises InputError."""
    file, folder = _read(source)
    base, overrides = base_case(file.case, folder, overrides)
    own = {known_key(key, Case): each for key, each in dotted(file.set)}
    case = with_overrides(base, layered(own, overrides), folder)
    setup, fixed = set_up(case), dict[str, Any]()
    torques = _torques(file, case)
    variables = [_variable(*each) for each in dotted(file.vary)]
    is_first = not (variables or file.fillet)
    if is_first:
        variables, fixed = first_design(case, torques)
    if file.fillet:
        variables += fillet_variables(setup.pair, file.fillet, variables)
    _check_once("vary", [key for each in variables for key in each.keys])
    if len(variables) > _MOST_VARIABLES:
        raise InputError(
            f"[vary] has {len(variables)} entries, and the limit is {_MOST_VARIABLES}. Join those "
            "that move together with a comma, or fix some."
        )
    scatters = list(_scatters(file, case, variables))
    _check_once("tolerances", [key for each in scatters for key in each.keys])

    aims = [Goal(_column("minimize", name)) for name in file.minimize]
    aims += [Goal(_column("maximize", name), -1) for name in file.maximize]
    aims = aims or [Goal(f"{file.fillet.member}_root_tension" if file.fillet else RIPPLE)]
    _check_once("minimize and maximize", [each.column for each in aims])
    limits = [goal for each in file.limits.items() for goal in _limits(*each)]
    named = {each.column for each in (*aims, *limits)}
    if is_first and aims[0].column != PRESSURE:  # the search sets these
        limits += [Goal(n, 1, math.inf) for n in (PRESSURE, "face_load_factor") if n not in named]
    # Other solved columns leave the zones out too, and have no value for them.
    is_blind = any(source_of(name) in ("run", "spectrum") for name in named)
    if file.clean_edges or (file.clean_edges is None and (is_first or is_blind)):
        limits += [
            Goal(f"edge_{each}", 1, 1 + EDGE_ALLOWANCE) for each in ("contact", "root_stress")
        ]
    limits.append(Goal("line_contact", 1, 1.0))
    moved = [key for v in variables for key in v.keys] + [key for s in scatters for key in s.keys]
    is_quick = (
        file.solver != FAST and named <= QUICK and all(changes_only_gaps(case, k) for k in moved)
    )
    goals = tuple(dict.fromkeys(aims)), tuple(limits)
    return Design(
        file, case, tuple(variables), fixed, *goals, torques, tuple(scatters), not is_quick
    )


def _read(source: FileOrMapping) -> tuple[DesignFile, Path]:
    """The checked design file, and its folder. A case alone stands for a file that names it."""
    if isinstance(source, str | os.PathLike) and not os.path.isfile(source):  # noqa: PTH113
        source = {"case": source} if os.fspath(source) in bundled("case") else source
    data, folder = read_source(source, "design")
    names = {key.lower() for key in data}
    if "case" not in names and {"pair", "pinion"} & names:
        data = {"case": data}
    data = tidied_but_case(data, DesignFile)
    for key in "minimize", "maximize", "torques":
        if key in data and not isinstance(data[key], list):
            data[key] = [data[key]]
    return validated(data, DesignFile), folder


def _torques(file: DesignFile, case: Case) -> tuple[float, ...]:
    if file.torques is None:
        return own_torques(case)
    if not all(1e-3 <= abs(each / case.load.torque) <= 1e3 for each in file.torques):
        raise InputError(
            f"torques = {file.torques} has a torque that is zero, or over 1000 times larger or "
            f"smaller than the case's {case.load.torque:g}. Give them in N·m, on the "
            f"{case.load.on}."
        )
    return tuple(sorted(set(file.torques)))


def _keys(table: str, name: str) -> tuple[str, ...]:
    keys = tuple(known_key(each.strip(), Case) for each in name.split(","))
    known = list(dotted_keys(Case))
    for key in keys:
        if bare(key) not in known:
            raise InputError(f"[{table}]: {key} is not a key of a case. {nearest_key(key, known)}")
        if number_kind(key) is None:
            raise InputError(
                f"[{table}]: {key} is not a number. Give it one value under [set], or sweep it in "
                "a study."
            )
    if len({unit_of(key) for key in keys}) > 1:
        raise InputError(
            f'[{table}]: "{name}" joins keys of different units. Give each its own entry.'
        )
    return keys


def _number(value: Any, name: str, key: str) -> float:
    if isinstance(value, str):
        value = (per_radian if unit_suffix(key) else quantity)(value, name, unit_of(key))
    return _finite(value, name)


def _finite(value: Any, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e30:
        raise InputError(f"{name} = {value!r} is not valid. Give a number.")
    return float(value)


def _variable(name: str, bounds: Any) -> Variable:
    keys, where = _keys("vary", name), f'vary."{name}"'
    if not (isinstance(bounds, list) and len(bounds) == 2):
        raise InputError(f"{where} = {bounds!r} is not valid. Give [lowest, highest].")
    low, high = (_number(each, where, keys[0]) for each in bounds)
    if is_whole := number_kind(keys[0]) is int:
        low, high = math.ceil(low), math.floor(high)
    if not low < high:
        remedy = "Swap the two" if low > high else "Widen it, or give that one value under [set]"
        raise InputError(f"{where} = {bounds} does not rise from lowest to highest. {remedy}.")
    if {"load.torque", "load.power", "load.force"}.intersection(keys):
        raise InputError(f"{where} is the load, which a search cannot vary. List it as torques.")
    return Variable(keys, low, high, is_whole)


def _scatters(file: DesignFile, case: Case, variables: list[Variable]) -> Iterator[Scatter]:
    laws: dict[str, dict[str, Any]] = {}
    for name, value in dotted(file.tolerances):
        name, _, part = name.rpartition(".")
        if part.lower() not in Tolerance.model_fields:
            raise InputError(
                f"tolerances.{name}.{part} = {value!r} is not valid. Give "
                "{ mean = 0.0, sigma = ... } or { min = ..., max = ... }."
            )
        laws.setdefault(name, {})[part.lower()] = value
    varied = {key for each in variables for key in each.keys}
    for name, law in laws.items():
        keys, where = _keys("tolerances", name), f'tolerances."{name}"'
        law = {part: _number(value, f"{where}.{part}", keys[0]) for part, value in law.items()}
        is_normal = set(law) in ({"sigma"}, {"mean", "sigma"}) and law["sigma"] >= 0
        if not (is_normal or (set(law) == {"min", "max"} and law["min"] <= law["max"])):
            raise InputError(
                f"{where} = {law} is not valid. Give min and a larger max, or mean and a positive "
                "sigma."
            )
        for key in keys:
            if number_kind(key) is int:
                raise InputError(
                    f"[tolerances]: {key} is a count, and cannot have a tolerance. Remove it."
                )
            if key not in varied and value_of(case, key) is None:
                raise InputError(
                    f"{where} is added to {key}, which the case does not give. Give it a value."
                )
        yield Scatter(keys, Tolerance(**law))


def _check_once(table: str, keys: list[str]) -> None:
    for key in keys:
        if keys.count(key) > 1:
            raise InputError(f"{key} is given twice under {table}. Remove one.")


def _column(table: str, name: str) -> str:
    known = {
        each.lower(): each for command in ("run", "root", "planet") for each in columns(command)
    }
    found = known.get(name.strip().lower())
    if found is None or found in ("covers_pitch", "lowest_safety_mode"):
        close = [known[each] for each in difflib.get_close_matches(name.lower(), known, 3, 0.5)]
        close = [RIPPLE] if "ripple" in name.lower() else [e for e in close if e != found]
        raise InputError(
            f"{table}: {name} is not a numeric column of a study. "
            + (f"Did you mean {' or '.join(close)}?" if close else f"Give one such as {PRESSURE}.")
        )
    return found


def _limits(name: str, given: Any) -> Iterator[Goal]:
    column = _column("[limits]", name)
    bounds = given if isinstance(given, dict) else {"max": given}
    if not bounds or set(bounds) - {"min", "max"}:
        raise InputError(
            f"limits.{name} = {given!r} is not valid. Give the highest value, or {{ min = ... }}."
        )
    unit, values = column_unit(column), {}
    for part, value in bounds.items():
        where = f"limits.{name}"
        values[part] = _finite(
            quantity(value, where, unit) if isinstance(value, str) else value, where
        )
    if values.get("min", -math.inf) > values.get("max", math.inf):
        raise InputError(f"limits.{name} = {given} has its min above its max. Swap the two.")
    for part, value in values.items():
        yield Goal(column, 1 if part == "max" else -1, value)
