"""What study files and design files share: their source, their checks, and the case they name."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from ...surfaces import InputError
from .._case._keys import known_key, tidied
from .._case._limits import MOST_VARIANTS
from .._case._load import case_data, read_document
from .._case._messages import explain
from .._case._named_files import anchor_files, located
from .._case._schema import LONGEST, Case, Table
from .._files._document import check_nesting
from .._files._text import beside, too_long

FileOrMapping = Mapping[str, Any] | str | os.PathLike[str]
Model = TypeVar("Model", bound=Table)
_LONGEST = max(MOST_VARIANTS, *LONGEST.values())


def read_source(source: FileOrMapping, kind: str) -> tuple[dict[str, Any], Path]:
    """A private copy of the keys of a "study" or "design", and the folder of the files it names."""
    if not isinstance(source, Mapping):
        return read_document(source, kind)
    check_nesting(source, f"The {kind}")
    return {str(key): _copied(each, str(key)) for key, each in source.items()}, Path()


def tidied_but_case(data: dict[str, Any], model: type[Table]) -> dict[str, Any]:
    """The keys as `model` spells them. The case's own loader reads the keys and units of `case`."""
    named = [key for key in data if key.lower() == "case"]
    rest = tidied({key: each for key, each in data.items() if key not in named}, model)
    return rest | ({"case": data[named[0]]} if named else {})


def validated(data: dict[str, Any], model: type[Model]) -> Model:
    """The checked file. Raises InputError, which names the key at fault."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error, model)) from None


def base_case(
    case: Any, folder: Path, overrides: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The unchecked keys of a file's `case`, and the overrides, both with absolute file names.

    `case` is the path of a file from `folder`, a bundled case's name, or the case itself.
    """
    if isinstance(case, Mapping | Case):
        base, home = case_data(case)[0], folder
    elif isinstance(case, str):
        path = beside(folder, case)
        base, home = case_data(path if os.path.isfile(path) else case)  # noqa: PTH113 - never raises
    else:
        raise InputError(
            f"case = {str(case)[:60]} is not valid. Give the name of a case file or a bundled "
            "case in quotes, or the case as a table."
        )
    anchor_files(base, home.absolute())
    return base, {known_key(k, Case): each for k, each in located(overrides, folder, home).items()}


def _copied(value: Any, key: str) -> Any:
    """A copy in TOML's own types, so that tuples, ranges, paths and numpy values work too.

    None stays: under `set` it restores a key's default, as it does in an override.
    """
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {str(name): _copied(each, f"{key}.{name}") for name, each in value.items()}
    if isinstance(value, list | tuple | range):
        if value[_LONGEST:]:
            raise too_long(key, _LONGEST)
        return [_copied(each, key) for each in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value
