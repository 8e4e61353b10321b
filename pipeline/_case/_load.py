"""Loading and checking a case from a file, a bundled name or a mapping."""

import copy
import difflib
import os
from collections.abc import Mapping
from importlib import resources
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ...surfaces import InputError
from .._files._document import check_nesting, parsed
from .._files._text import read_text
from ._derived import derive, restore_sources, set_aside
from ._keys import known_key, tidied
from ._limits import check_lengths, check_text
from ._lubricant import check_lubricant
from ._messages import explain
from ._named_files import anchor_files, located, make_room_for_settings, read_files
from ._paths import bare, put
from ._schema import FORMAT, Case
from ._shaft_loads import check_shaft_loads
from ._spectrum import check_spectrum, derive_bins, derive_nominal, restore_bins

CaseSource = Case | Mapping[str, Any] | str | os.PathLike[str]


def bundled(kind: str) -> dict[str, str]:
    """The text of each bundled "case", "study" or "design", by name."""
    package = "gearfea.cases" + {"case": "", "study": ".studies", "design": ".designs"}[kind]
    texts = {
        file.name.removesuffix(".toml"): file.read_text("utf-8")
        for file in resources.files(package).iterdir()
        if file.name.endswith(".toml")
    }
    return dict(sorted(texts.items()))


def bundled_cases() -> dict[str, str]:
    """The text of each bundled case, by name."""
    return bundled("case")


def bundled_text(name: str, texts: dict[str, str], what: str) -> str:
    """The text of that name, or an InputError that says it is not `what` and suggests another."""
    if name not in texts:
        close = difflib.get_close_matches(name, texts, 1)
        raise InputError(
            f"{name!r} is not {what}. "
            + (f"Did you mean {close[0]}?" if close else f"Bundled: {', '.join(texts)}.")
        )
    return texts[name]


def load_case(source: CaseSource, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read a TOML or JSON file, a bundled case or a nested mapping, and check every key.

    `overrides` maps dotted keys to values, as `--set` does; None restores a key's default.
    Raises InputError.
    """
    data, folder = case_data(source)
    overrides = located(overrides or {}, folder)
    anchor_files(data, folder)
    return with_overrides(data, overrides, Path())


def case_data(source: CaseSource) -> tuple[dict[str, Any], Path]:
    """A case's keys as given, unchecked, and the folder of the files that they name."""
    if isinstance(source, Case):
        return source.model_dump(exclude_unset=True, exclude_none=True), Path()
    if isinstance(source, Mapping):
        check_lengths(source)
        check_nesting(source, "The case")
        return tidied(_plain(source), Case), Path()
    data, folder = read_document(source, "case")
    check_lengths(data)
    return tidied(data, Case), folder


def read_document(source: str | os.PathLike[str], kind: str) -> tuple[dict[str, Any], Path]:
    """The keys of a file or bundled "case", "study" or "design", and the folder that holds it."""
    path, folder = Path(source), Path()
    if os.path.exists(path) and not os.path.isdir(path):  # noqa: PTH110, PTH112 - never raise
        text, folder = read_text(path, kind), path.parent
    else:
        text = bundled_text(os.fspath(source), bundled(kind), f"a {kind} file or a bundled {kind}")
    check_text(text, path, study=kind == "study")
    data = parsed(text, "JSON" if path.suffix.lower() == ".json" else "TOML", path)
    if not isinstance(data, dict):
        raise InputError(f"{path} holds no keys. Give a {kind} file.")
    return _plain(data), folder


def with_overrides(base: dict[str, Any], overrides: Mapping[str, Any], folder: Path) -> Case:
    """The checked case that the `base` keys and the dotted `overrides` make together.

    Relative file names are looked for in `folder`. Raises InputError.
    """
    check_lengths(overrides)
    check_nesting(overrides, "An override")
    data, overrides = _plain(base), {known_key(key, Case): each for key, each in overrides.items()}
    restore_bins(data, overrides)
    restore_sources(data)
    set_aside(data, overrides)
    for key, value in overrides.items():
        if bare(key) != key:  # an earlier override may have brought the list, in any spelling
            data = tidied(data, Case)
        make_room_for_settings(data, key)
        put(data, key, _plain(value))
    data = tidied(data, Case)
    read_files(data, folder)
    version = data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"format = {version} is newer than this gearfea reads ({FORMAT}). Upgrade it."
        )
    derive_nominal(data)
    derive(data)
    derive_bins(data)
    try:
        case = Case.model_validate({name: {} for name in ("pair", "pinion", "gear", "load")} | data)
    except ValidationError as error:
        raise InputError(explain(error, Case)) from None
    check_lubricant(case)
    check_spectrum(case)
    check_shaft_loads(case)
    return case


def parse_override(text: str) -> tuple[str, Any]:
    """Split `key=value` into the key and its value, which is TOML or a bare word."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(
            f"--set {text} is not key=value. Write, for example, --set load.torque=200."
        )
    key, value = key.strip(), value.strip()
    try:
        typed = parsed(f"value = {value}", "TOML", Path())["value"]
    except InputError:
        return key, value
    return key, value if key.lower() == "title" and not isinstance(typed, str) else typed


def _plain(value: Any) -> Any:
    """A private copy made of TOML's own types, so that tuples, paths and numpy values work too."""
    if type(value) is float:  # most of a long table
        return value
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items() if each is not None}
    if isinstance(value, list | tuple | range):
        return [_plain(each) for each in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else copy.copy(value)
