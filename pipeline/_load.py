"""From a file, a bundled name or a mapping to a checked case."""

import copy
import difflib
import os
import tomllib
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..surfaces import InputError
from ._messages import explain
from ._schema import FORMAT, Case
from ._text import read_numbers, read_text

CaseSource = Case | Mapping[str, Any] | str | os.PathLike[str]


def bundled_cases() -> dict[str, str]:
    """The text of each bundled case, by name."""
    files = sorted(resources.files("gearfea.cases").iterdir(), key=lambda file: file.name)
    texts = {
        file.name.removesuffix(".toml"): file.read_text("utf-8")
        for file in files
        if file.name.endswith(".toml")
    }
    return dict(sorted(texts.items()))


def bundled_case(name: str, otherwise: str = "") -> str:
    cases = bundled_cases()
    if name not in cases:
        close = difflib.get_close_matches(name, cases, 1)
        raise InputError(
            f"{name!r} is not {otherwise}a bundled case. "
            + (f"Did you mean {close[0]}?" if close else f"Bundled: {', '.join(cases)}.")
        )
    return cases[name]


def load_case(source: CaseSource, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a TOML file, a bundled case or a nested mapping, and check every key.

    `overrides` maps dotted keys to values, as `--set` does; None restores a key's default.
    Raises InputError.
    """
    folder = Path()
    if isinstance(source, Case):
        data = source.model_dump(exclude_unset=True)
    elif isinstance(source, Mapping):
        data = _plain(source)
    else:
        path = Path(source)
        if os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 - never raise
            text, folder = read_text(path, "case"), path.parent
        else:
            text = bundled_case(os.fspath(source), "a case file or ")
        try:
            data = tomllib.loads(text)
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{path} is not valid TOML: {error}. Correct that line.") from error
    # A file named in the case is found beside the case; one named in an override, from here.
    _read_files(data, folder, skip=overrides or {})
    for key, value in (overrides or {}).items():
        _override(data, key, _plain(value))
    _read_files(data, Path(), skip={})
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"format = {version} is newer than this gearfea reads ({FORMAT}). Upgrade it."
        )
    try:
        return Case.model_validate({name: {} for name in ("pair", "pinion", "gear", "load")} | data)
    except ValidationError as error:
        raise InputError(explain(error, Case)) from None


def parse_override(text: str) -> tuple[str, Any]:
    """`key=value`, where the value is TOML or a bare word."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(
            f"--set {text} is not key=value. Write, for example, --set load.torque=200."
        )
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except (tomllib.TOMLDecodeError, RecursionError):
        return key.strip(), value.strip()


def _plain(value: Any) -> Any:
    """A private copy made of TOML's own types, so that tuples, paths and numpy values work too."""
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else copy.copy(value)


def _override(data: dict[str, Any], key: str, value: Any) -> None:
    *tables, name = key.split(".")
    for depth, table in enumerate(tables):
        if tables[: depth + 1] == ["analysis", "mesh"] and isinstance(data.get(table), str):
            data[table] = {"preset": data[table]}
        data = data.setdefault(table, {})
        if not isinstance(data, dict):
            raise InputError(
                f"{key} cannot be set: {'.'.join(tables[: depth + 1])} is not a table."
            )
    if value is None:
        data.pop(name, None)
    else:
        data[name] = value


def _read_files(data: dict[str, Any], folder: Path, skip: Mapping[str, Any]) -> None:
    """Replace the names of CSV files by their rows, so that a case stands alone."""
    for member in "pinion", "gear":
        for name, columns in (
            ("fillet_points", ("x", "y")),
            ("modifications.deviations", ("diameter", "z", "deviation")),
        ):
            key = f"{member}.{name}"
            *tables, last = key.split(".")
            table: Any = data
            for each in tables:
                table = table.get(each) if isinstance(table, dict) else None
            if key not in skip and isinstance(table, dict) and isinstance(table.get(last), str):
                table[last] = read_numbers(folder / table[last], key, columns)
