"""Keys and values as people type them, made into those that a schema knows."""

import re
import typing
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any, Literal

from pydantic import BaseModel

from ...surfaces import InputError, Unit
from .._files._units import per_radian, quantity
from ._paths import bare, joined, steps
from ._schema import Case, Mark

# As Python and spreadsheets write them.
_TRUTHS = dict.fromkeys(["true", "yes", "wahr", "vrai", "1"], True)
_TRUTHS |= dict.fromkeys(["false", "no", "falsch", "faux", "0"], False)


def tidied(data: dict[str, Any], model: type[BaseModel], prefix: str = "") -> dict[str, Any]:
    """A copy of `data` with keys and words spelt as in the model, and quantities as numbers.

    Whatever the model does not know stays, for its validation to name.
    """
    gathered, given = dict[str, Any](), dict[str, str]()
    for key, value in data.items():
        name = known_key(key, model)
        if name not in model.model_fields and _folded(name) in _names(model):  # dotted, in quotes
            name, rest = name.split(".", 1)
            value = {rest: value}
        if name in gathered:
            value = _merged(
                gathered[name], value, prefix + name, f", as {given[name]} and as {key}"
            )
        gathered[name], given[name] = value, key
    return {
        name: _value(_listed(value, _parts(model, name)), _parts(model, name), prefix + name)
        if name in model.model_fields
        else value
        for name, value in gathered.items()
    }


def _listed(value: Any, parts: tuple[Any, ...]) -> Any:
    """The value, wrapped in a list if it is a lone table or row where several are expected."""
    if Mark.ROWS not in parts:
        return value
    if _tables(parts):
        return [value] if isinstance(value, dict) and not _is_file(value) else value
    is_row = isinstance(value, list) and value and not isinstance(value[0], list | dict)
    return [value] if is_row else value


def _is_file(table: dict[str, Any]) -> bool:
    """Whether a table names a file and how to read it, in place of giving the rows."""
    return any(_folded(key) in ("file", "columns", "decimal", "log") for key in table)


def _merged(first: Any, second: Any, key: str, spellings: str = "") -> dict[str, Any]:
    """Join two spellings of one table, as in Pinion.Teeth and pinion.face_width."""
    if not (isinstance(first, dict) and isinstance(second, dict)):
        raise InputError(f"{key} is given twice{spellings}. Remove one.")
    return first | {
        name: _merged(first[name], value, f"{key}.{name}") if name in first else value
        for name, value in second.items()
    }


def dotted_keys(model: type[BaseModel], prefix: str = "") -> Iterator[str]:
    """Every key and table of the model, such as pinion.tool and pinion.tool.teeth."""
    for name in model.model_fields:
        yield prefix + name
        for table in _tables(_parts(model, name)):
            yield from dotted_keys(table, f"{prefix}{name}.")


def known_key(key: str, model: type[BaseModel]) -> str:
    """A dotted key as the model spells it, or unchanged if the model lacks it."""
    known = _names(model).get(_folded(bare(str(key))))
    if known is None or bare(key) == key:
        return known or key
    names = iter(known.split("."))
    return joined(each if isinstance(each, int) else next(names, each) for each in steps(key))


def unit_of(key: str) -> Unit | None:
    """The unit of a case's dotted key, or None for a pure number or anything but a number."""
    return _unit(_parts_of(bare(key)))


def number_kind(key: str) -> type | None:
    """The type of number that a dotted key takes, if any. A list's entry needs its index."""
    parts = _parts_of(bare(key))
    is_list = any(typing.get_origin(each) is list for each in parts)
    is_only_list = is_list and not key.endswith(("]", "pressure_angle", "tip_radius_factor"))
    if _tables(parts) or is_only_list:
        return None
    return float if float in parts else int if int in parts else None


def unit_suffix(key: str) -> str:
    """The text that follows the symbol of a key's unit: "/rad", or nothing."""
    return "/rad" * (Mark.PER_RADIAN in _parts_of(bare(key)))


@cache
def _parts_of(key: str) -> tuple[Any, ...]:
    *tables, name = key.split(".")
    model: type[BaseModel] = Case
    for table in tables:
        inner = _tables(_parts(model, table)) if table in model.model_fields else []
        if not inner:
            return ()
        model = inner[0]
    return _parts(model, name) if name in model.model_fields else ()


def _unit(parts: tuple[Any, ...]) -> Unit | None:
    return next((part for part in parts if isinstance(part, Unit)), None)


def _value(value: Any, parts: tuple[Any, ...], key: str) -> Any:
    if isinstance(value, dict):
        tables = (
            [] if str in parts or (Mark.ROWS in parts and _is_file(value)) else _tables(parts)
        )  # a table whose keys the user chooses is left alone
        return tidied(value, tables[0], f"{key}.") if tables else value
    if isinstance(value, list):
        # A long spectrum's rows are tidy already.
        names = {name for table in _tables(parts) for name in table.model_fields}
        return [
            each if _is_tidy(each, names) else _value(each, parts, f"{key}[{index}]")
            for index, each in enumerate(value)
        ]
    if bool in parts and type(value) in (str, int):
        return _TRUTHS.get(_folded(value), value)
    if not isinstance(value, str) or str in parts:
        return value
    if Mark.PER_RADIAN in parts:
        return per_radian(value, key, _unit(parts))
    words = (word for word in parts if isinstance(word, str) and _folded(word) == _folded(value))
    is_number = float in parts or any(part is int or type(part) is int for part in parts)
    return next(words, None) or (quantity(value, key, _unit(parts)) if is_number else value)


def _is_tidy(row: Any, names: set[str]) -> bool:
    return type(row) is dict and row.keys() <= names and {*map(type, row.values())} == {float}


def _folded(text: Any) -> str:
    return _folded_text(str(text))


@lru_cache(maxsize=4096)  # a study spells the same keys for every variant
def _folded_text(text: str) -> str:
    parts = unicodedata.normalize("NFKC", text).lower().split(".")
    return re.sub(r"[\s-]+", "_", ".".join(part.strip() for part in parts))


@cache
def _names(model: type[BaseModel]) -> dict[str, str]:
    return {_folded(key): key for key in dotted_keys(model)}


@cache
def _parts(model: type[BaseModel], name: str) -> tuple[Any, ...]:
    """The types, literal values and marks that a field's annotation is made of."""

    def flat(annotation: Any) -> Iterator[Any]:
        yield annotation
        for argument in typing.get_args(annotation):
            yield from [argument] if typing.get_origin(annotation) is Literal else flat(argument)

    field = model.model_fields[name]
    return (*flat(field.annotation), *field.metadata)


def _tables(parts: tuple[Any, ...]) -> list[type[BaseModel]]:
    return [part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)]
