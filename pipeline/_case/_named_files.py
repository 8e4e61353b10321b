"""The keys that may name a table's file: finding it, and putting its rows in its place."""

import filecmp
import logging
import math
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError

from ...surfaces import InputError
from .._files._document import check_nesting
from .._files._text import beside
from .._tables._bins import read_bins
from .._tables._log import read_log
from .._tables._measured import SHAPES, read_pitch_errors, read_points
from .._tables._sheet import Source
from ._keys import dotted_keys, known_key, tidied
from ._limits import check_lengths
from ._messages import explain
from ._paths import is_within
from ._schema import LONGEST, Case, Table

_SPECTRUM = "load.spectrum"
FILE_KEYS = [
    key
    for key in dotted_keys(Case)
    if key.rpartition(".")[2] in (*SHAPES, "pitch_errors", "spectrum")
]


class FileTable(Table):
    """A file's name, with the settings that say how to read it."""

    file: str
    columns: dict[str, str | int | bool] = Field(default_factory=dict)
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None

    def source(self, folder: Path, key: str, most: int) -> Source:
        """The file as the reader of tables takes it, with at most `most` rows."""
        path = beside(folder, self.file)
        return Source(path, key, most, self.columns, self.decimal, self.sheet)


class SpectrumFile(FileTable):
    """A file of bins or, with `log`, of samples in time that count `repeat` times."""

    log: bool | None = None
    repeat: Annotated[float, Field(gt=0, le=1e12)] | None = None


def file_table(key: str, value: str | dict[str, Any]) -> FileTable:
    """The checked settings of the file that a key names, by its name alone or by a table."""
    model = SpectrumFile if key == _SPECTRUM else FileTable
    given = {"file": value} if isinstance(value, str) else tidied(value, model, f"{key}.")
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise InputError(f"In {key}, {explain(error, model)}") from None


def file_key_of(key: str) -> str | None:
    """The file key that a setting belongs to, such as load.spectrum for load.spectrum.log."""
    for each in FILE_KEYS:
        rest = key.lower().removeprefix(f"{each.lower()}.")
        if rest != key.lower() and rest.partition(".")[0] in SpectrumFile.model_fields:
            return each
    return None


def make_room_for_settings(data: dict[str, Any], key: str) -> None:
    """Turn a file's name into a table, so that a key such as load.spectrum.log can be set."""
    for each, table, name in _places(data):
        if each == file_key_of(key) and isinstance(table[name], str):
            table[name] = {"file": table[name]}
        elif each == file_key_of(key) and isinstance(table[name], list):
            table[name] = {}  # rows that were given inline


def _names_file(key: str, value: Any) -> bool:
    """Whether a value names a file, and is neither a word such as "worst" nor a lone bin."""
    if key not in FILE_KEYS or not isinstance(value, str | os.PathLike | dict):
        return False
    if isinstance(value, dict):
        return any(str(each).lower() in SpectrumFile.model_fields for each in value)
    return not (key.endswith("pitch_errors") and os.fspath(value).strip().isalpha())


def _places(data: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each file key that `data` holds, with its table and its name in that table."""
    for key in FILE_KEYS:
        *tables, name = key.split(".")
        table: Any = data
        for each in tables:
            table = table.get(each) if isinstance(table, dict) else None
        if isinstance(table, dict) and name in table:
            yield key, table, name


def anchor_files(data: dict[str, Any], folder: Path) -> None:
    """Put `folder` before each file's name, so that the file is found from anywhere."""
    for key, table, name in _places(data):
        if _names_file(key, value := table[name]):
            own = {"file": value} if isinstance(value, str) else value
            paths = {
                k: v for k, v in own.items() if str(k).lower() == "file" and isinstance(v, str)
            }
            table[name] = own | {k: str(beside(folder, v)) for k, v in paths.items()}


def read_files(data: dict[str, Any], folder: Path, later: Iterable[str] = ()) -> None:
    """Replace the names of files by their rows, so that a case stands alone.

    A file stays unread if a dotted key that is set `later` would change it, or how it is read.
    """
    keys = [file_key_of(each) or known_key(each, Case) for each in later]
    load = data["load"] if isinstance(data.get("load"), dict) else {}
    for key, table, name in _places(data):
        is_left = any(
            each in (key, "load.on", "load.flank") or is_within(key, each) for each in keys
        )
        if is_left or not _names_file(key, table[name]):
            continue
        file = file_table(key, table[name])
        source = file.source(folder, key, LONGEST[name])
        if isinstance(file, SpectrumFile):
            load[name] = _spectrum(file, source, load)
        elif name == "pitch_errors":
            table[name] = read_pitch_errors(
                source, "right" if load.get("flank") == "right" else "left"
            )
        else:
            table[name] = read_points(source)


def _spectrum(file: SpectrumFile, source: Source, load: dict[str, Any]) -> list[dict[str, float]]:
    """Read a file's bins. A log also writes its count of reversals into `load`."""
    on = "gear" if load.get("on") == "gear" else "pinion"
    if not file.log:
        if file.repeat:
            raise InputError(
                f"{_SPECTRUM}.repeat = {file.repeat:g} is for a log. Give log = true too."
            )
        speed = load["speed"] if type(load.get("speed")) in (int, float) else math.nan
        return read_bins(source, on, speed, may_be_log=file.log is None)
    bins, reversals = read_log(source, on, file.repeat or 1.0)
    if reversals:
        load["logged_reversals"] = float(reversals)
    return bins


def located(overrides: Mapping[str, Any], *folders: Path) -> dict[str, Any]:
    """The overrides, with each relative file name as the text of an absolute path. The file is
    looked for in the working directory, then in each folder."""
    check_lengths(overrides)
    check_nesting(overrides, "An override")

    def resolved(key: str, value: Any) -> Any:
        if isinstance(value, Mapping):
            return {name: resolved(f"{key}.{name}", each) for name, each in value.items()}
        own = (key.lower().endswith(".file") and file_key_of(key)) or known_key(key, Case)
        return str(_find(own, os.fspath(value), folders)) if _names_file(own, value) else value

    return {key: resolved(key, value) for key, value in overrides.items()}


def _find(key: str, name: str, folders: tuple[Path, ...]) -> Path:
    if Path(name).is_absolute():
        return Path(name)
    places = list(dict.fromkeys(beside(each, name).absolute() for each in (Path(), *folders)))
    found = [place for place in places if os.path.isfile(place)]  # noqa: PTH113 - never raises
    if not found:
        raise InputError(
            f"{key}: cannot read {name!r}: there is no file {' or '.join(map(str, places))}. "
            "Check the path."
        )
    for other in found[1:]:
        if not _same_content(found[0], other):
            logging.getLogger("gearfea").warning(
                f"{key} = {name!r} could be {found[0]} or {other}, which differ. "
                f"Using {found[0]}; give a full path for the other."
            )
    return found[0]


def _same_content(first: Path, second: Path) -> bool:
    try:
        return filecmp.cmp(first, second, shallow=False)
    except OSError:
        return False
