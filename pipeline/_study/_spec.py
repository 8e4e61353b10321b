"""The study file, and the variants that it asks for."""

import logging
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from ...surfaces import InputError, Unit
from .._case._keys import dotted_keys, known_key, unit_of, unit_suffix
from .._case._limits import MOST_VARIANTS
from .._case._messages import nearest_key
from .._case._named_files import file_key_of, file_table, read_files
from .._case._paths import bare, is_within
from .._case._schema import Case, Table, Whole
from .._files._folder import original_of
from .._files._units import per_radian, quantity
from ._overrides import as_sweep, layered, replacing
from ._rows import Row, read_variants
from ._source import FileOrMapping, base_case, read_source, tidied_but_case, validated

Name = Annotated[str, Field(pattern=r"^[\w.,:@+-]+$")]
_log = logging.getLogger("gearfea")


class Tolerance(Table):
    """How a key scatters: evenly from `min` to `max`, or normally by `mean` and `sigma`."""

    min: float | None = None
    max: float | None = None
    mean: float | None = None
    sigma: float | None = Field(None, ge=0)


class Sample(Table):
    """The [sample] table: how many variants to draw, and each key's distribution."""

    count: Whole = Field(ge=1)
    seed: Whole = Field(0, ge=0)
    keys: dict[str, Tolerance]


class Slurm(Table):
    """The [slurm] table of a study or a design. `time` is in minutes and `memory` in GB."""

    partition: Name | None = None
    account: Name | None = None
    qos: Name | None = None
    constraint: Annotated[str, Field(pattern=r"^[\w.,:@+&|*()\[\]-]+$")] | None = None
    time: Annotated[Whole, Field(ge=1)] | None = None
    memory: float | None = Field(None, gt=0)
    setup: list[str] = Field(default_factory=list)
    options: list[str] = Field(default_factory=list)
    max_running: Whole = Field(256, ge=1)
    max_jobs: Annotated[Whole, Field(ge=1)] | None = None


class StudyFile(Table):
    """The keys of a study file."""

    format: Literal[1] = 1
    title: str = ""
    case: Any  # a file's or a bundled case's name, or the case as a table
    command: Literal["run", "rate", "root", "planet"] = "run"
    set: dict[str, Any] = Field(default_factory=dict)
    sweep: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    rows: Any = None  # a file, or a list of tables
    sample: Sample | None = None
    slurm: Slurm = Field(default_factory=Slurm)


@dataclass(frozen=True)
class Spec:
    """A checked study: its file, the unchecked keys of its `base` case, and its rows."""

    file: StudyFile
    folder: Path  # where the files that it names are found
    base: dict[str, Any]
    rows: list[Row]
    keys: list[str]  # those that vary

    @property
    def rows_file(self) -> str:
        return file_table("rows", self.file.rows).file

    @property
    def count(self) -> int:
        drawn = self.file.sample.count if self.file.sample else 1
        return math.prod(map(len, self.file.sweep.values())) * len(self.rows) * drawn

    def variants(self) -> Iterator[tuple[dict[str, Any], Row]]:
        """The values of every combination of the sweep, the rows and the sample, with its row."""
        sweep = self.file.sweep
        for values, row in product(product(*sweep.values()), self.rows):
            for drawn in _drawn(self.file.sample):
                yield dict(zip(sweep, values, strict=True)) | row.values | drawn, row


def load_study(source: FileOrMapping, overrides: Mapping[str, Any]) -> Spec:
    """Read and check a study.

    `overrides` are keys of the case for all variants, and replace what the study varies. Raises
    InputError.
    """
    data, folder = read_source(source, "study")
    data = tidied_but_case(data, StudyFile)
    for name in "set", "sweep":
        if isinstance(data.get(name), dict):
            data[name] = _case_keys(data[name])
    if isinstance(data.get("sample"), dict) and isinstance(data["sample"].get("keys"), dict):
        data["sample"]["keys"] = _tolerances(data["sample"]["keys"])
    file = validated(data, StudyFile)
    base, overrides = base_case(file.case, folder, overrides)
    columns, rows = _rows(file.rows, folder)
    keys = [*file.sweep, *columns, *(file.sample.keys if file.sample else ())]
    known = list(dotted_keys(Case))
    for key in [*keys, *file.set, *overrides]:
        if bare(key) not in known and not file_key_of(key):
            raise InputError(f"{key} is not a key of a case. {nearest_key(key, known)}")
        if keys.count(key) > 1:
            raise InputError(f"{key} is varied twice. Keep it in one of sweep, rows and sample.")
    for key, each in (file.sample.keys if file.sample else {}).items():
        given = each.model_dump(exclude_none=True)
        is_complete = set(given) in ({"min", "max"}, {"mean", "sigma"})
        if not is_complete or given.get("min", 0) > given.get("max", 0):
            raise InputError(
                f"sample.keys.{key} = {given} is not valid. Give min and a larger max, or "
                "mean and sigma."
            )
    for key in file.set:
        # In a row, it fills the empty cells.
        if key in keys and key not in columns and key not in overrides:
            _log.warning(f"{key} under [set] has no effect, as the study varies it.")
    for row in rows:
        if row.warning:
            _log.warning(row.warning)
    # The rest is read once, and not for every variant. A row with an empty cell keeps the case's.
    read_files(base, folder, later=[*keys, *file.set, *overrides])
    spec = _overridden(Spec(file, folder, base, rows, keys), overrides)
    if spec.count > MOST_VARIANTS:
        raise InputError(
            f"The study has {spec.count:,} variants, and the limit is {MOST_VARIANTS:,}. "
            "Sweep fewer values, or draw a sample."
        )
    return spec


def _overridden(spec: Spec, overrides: dict[str, Any]) -> Spec:
    """The study with the overrides applied.

    One of a varied key becomes that key's sweep, so that the table keeps its column.
    """
    file, sweep, keys, gone = spec.file, dict[str, list[Any]](), list[str](), set[str]()
    for key in spec.keys:
        values = file.sweep.get(key) or [row.values[key] for row in spec.rows if key in row.values]
        if found := replacing(key, values, overrides):
            _log.warning(f"--set {found[0]} replaces the study's own values of {key}.")
            gone.add(key)
            keys.append(found[0])
            sweep[found[0]] = as_sweep(*found)
        else:
            keys.append(key)
            sweep |= {key: values} if key in file.sweep else {}
    sample = file.sample
    if sample and gone & sample.keys.keys():
        left = {key: each for key, each in sample.keys.items() if key not in gone}
        sample = sample.model_copy(update={"keys": left}) if left else None
    rows = [
        row._replace(values={key: each for key, each in row.values.items() if key not in gone})
        for row in (spec.rows if gone else ())
    ]
    # An override of a table replaces all of it, as in a single case.
    fixed = {
        key: value
        for key, value in file.set.items()
        if not any(is_within(key, other) for other in overrides)
    }
    update = {"set": layered(fixed, overrides), "sweep": sweep, "sample": sample}
    return replace(
        spec,
        file=file.model_copy(update=update),
        rows=rows or spec.rows,
        keys=list(dict.fromkeys(keys)),
    )


def _case_keys(table: dict[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in dotted(table):
        if known_key(key, Case) in found:
            raise InputError(f"{key} is given twice in one table of the study. Remove one.")
        found[known_key(key, Case)] = value
    return found


def _tolerances(table: dict[str, Any]) -> dict[str, Any]:
    """The sample's distributions by key, with each parameter in that key's own unit."""
    found: dict[str, dict[str, Any]] = {}
    for name, value in _case_keys(table).items():
        key, _, bound = name.rpartition(".")
        key = known_key(key, Case)
        read = per_radian if unit_suffix(key) else quantity
        kind = unit_of(key)
        if kind is Unit.TEMPERATURE and bound.lower() == "sigma":  # a spread has no zero to move
            kind = Unit.WARMING
        value = read(value, key, kind) if isinstance(value, str) else value
        found.setdefault(key, {})[bound.lower()] = value
    return found


def dotted(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The leaves of nested tables by dotted key. TOML nests a dotted key that has no quotes."""
    for key, value in table.items():
        if isinstance(value, dict) and value:
            yield from dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _rows(given: Any, folder: Path) -> tuple[list[str], list[Row]]:
    if given is None:
        return [], [Row({})]
    if isinstance(given, str | dict):
        source = file_table("rows", given).source(folder, "rows", MOST_VARIANTS)
        named, path = source.path, original_of(source.path)
        if path != named:
            _log.warning(f"rows: {named} is gearfea's own output, so the rows are from {path}.")
        return read_variants(source._replace(path=path))
    if not (isinstance(given, list) and given and all(isinstance(row, dict) for row in given)):
        raise InputError(
            f"rows = {str(given)[:60]} is not valid. Give a CSV file's name, or a list of tables."
        )
    rows = []
    for table in given:
        names = [key for key in table if key.strip().lower() == "name"]
        values = _case_keys({key: each for key, each in table.items() if key not in names[:1]})
        rows.append(Row(values, str(table[names[0]]) if names else ""))
    return list(dict.fromkeys(key for row in rows for key in row.values)), rows


def _drawn(sample: Sample | None) -> Iterator[dict[str, float]]:
    """The values of each draw.

    Each key has its own random stream, so a larger count or another key keeps the earlier draws.
    """
    if sample is None:
        yield {}
        return
    streams = {key: np.random.default_rng([sample.seed, *key.encode()]) for key in sample.keys}
    for _ in range(sample.count):
        drawn = {}
        for key, each in sample.keys.items():
            if each.sigma is None:
                drawn[key] = streams[key].uniform(each.min or 0.0, each.max or 0.0)
            else:
                drawn[key] = streams[key].normal(each.mean or 0.0, each.sigma)
        yield {key: float(f"{value:.9g}") for key, value in drawn.items()}
