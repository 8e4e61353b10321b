"""The study file, and the variants that it asks for."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, ValidationError

from ...surfaces import InputError
from .._load import case_data, parse_override, read_document, read_files
from .._messages import dotted_keys, explain, nearest_key
from .._schema import Case, Table, Whole
from .._text import as_number, read_rows

MOST_VARIANTS = 100_000
Name = Annotated[str, Field(pattern=r"^[\w.,:@+-]+$")]


class Tolerance(Table):
    min: float | None = None
    max: float | None = None
    mean: float | None = None
    sigma: float | None = Field(None, ge=0)


class Sample(Table):
    count: Whole = Field(ge=1)
    seed: Whole = Field(0, ge=0)
    keys: dict[str, Tolerance]


class Slurm(Table):
    partition: Name | None = None
    account: Name | None = None
    time: Annotated[Whole, Field(ge=1)] | None = None
    memory: float | None = Field(None, gt=0)
    setup: list[str] = Field(default_factory=list)
    max_running: Whole = Field(256, ge=1)


class StudyFile(Table):
    format: Literal[1] = 1
    title: str = ""
    case: str
    command: Literal["run", "rate", "root", "planet"] = "run"
    set: dict[str, Any] = Field(default_factory=dict)
    sweep: dict[str, Annotated[list[Any], Field(min_length=1)]] = Field(default_factory=dict)
    rows: Any = None  # a CSV file's name, or a list of tables
    sample: Sample | None = None
    slurm: Slurm = Field(default_factory=Slurm)


@dataclass(frozen=True)
class Spec:
    file: StudyFile
    folder: Path  # where the files that it names are found
    base: dict[str, Any]
    rows: list[dict[str, Any]]
    keys: list[str]  # those that vary

    @property
    def count(self) -> int:
        drawn = self.file.sample.count if self.file.sample else 1
        return math.prod(map(len, self.file.sweep.values())) * len(self.rows) * drawn

    def variants(self) -> Iterator[dict[str, Any]]:
        """Every combination of the sweep, the rows and the sample."""
        sweep = self.file.sweep
        for values, row in product(product(*sweep.values()), self.rows):
            for drawn in _drawn(self.file.sample):
                yield dict(zip(sweep, values, strict=True)) | row | drawn


def load_study(source: str | os.PathLike[str], overrides: Mapping[str, Any]) -> Spec:
    """`overrides` are keys of the case, for all variants."""
    data, folder = read_document(source, "study")
    for name in "set", "sweep":
        if isinstance(data.get(name), dict):
            data[name] = dict(_dotted(data[name]))
    try:
        file = StudyFile.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error, StudyFile)) from None
    file = file.model_copy(update={"set": file.set | dict(overrides)})
    is_beside = os.path.isfile(folder / file.case)  # noqa: PTH113 - never raises
    base, beside = case_data(folder / file.case if is_beside else file.case)
    read_files(base, beside, skip=file.set)
    columns, rows = _rows(file.rows, folder)
    keys = [*file.sweep, *columns, *(file.sample.keys if file.sample else ())]
    known = list(dotted_keys(Case))
    for key in [*keys, *file.set]:
        if key not in known:
            raise InputError(f"{key} is not a key of a case. {nearest_key(key, known)}")
        if keys.count(key) > 1:
            raise InputError(f"{key} is varied twice. Keep it in one of sweep, rows and sample.")
    for key, each in (file.sample.keys if file.sample else {}).items():
        given = each.model_dump(exclude_none=True)
        if set(given) not in ({"min", "max"}, {"mean", "sigma"}) or given.get("min", 0) > given.get(
            "max", 0
        ):
            raise InputError(
                f"sample.keys.{key} = {given} is not valid. Give min and a larger max, or "
                "mean and sigma."
            )
    spec = Spec(file, folder, base, rows, keys)
    if spec.count > MOST_VARIANTS:
        raise InputError(
            f"The study has {spec.count:,} variants, and the limit is {MOST_VARIANTS:,}. "
            "Sweep fewer values, or draw a sample."
        )
    return spec


def _dotted(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """A dotted key written without quotes is read as nested tables."""
    for key, value in table.items():
        if isinstance(value, dict) and value:
            yield from _dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _rows(given: Any, folder: Path) -> tuple[list[str], list[dict[str, Any]]]:
    if given is None:
        return [], [{}]
    if isinstance(given, str):
        return _csv_rows(folder / given)
    if not (isinstance(given, list) and given and all(isinstance(row, dict) for row in given)):
        raise InputError(
            f"rows = {str(given)[:60]} is not valid. Give a CSV file's name, or a list of tables."
        )
    rows = [dict(_dotted(row)) for row in given]
    return list(dict.fromkeys(key for row in rows for key in row)), rows


def _csv_rows(path: Path) -> tuple[list[str], list[dict[str, Any]]]:
    """The header is the first line with a dotted key in it. An empty cell keeps the case's
    value."""
    lines, known = (
        read_rows(path, "rows", keyed=True),
        {key.lower(): key for key in dotted_keys(Case)},
    )
    start = next(
        (
            i
            for i, (_, cells) in enumerate(lines)
            if any("." in c and c.lower() in known for c in cells)
        ),
        0,
    )
    columns = [known.get(cell.lower(), cell) for cell in lines[start][1]] if lines else []
    rows = []
    for number, cells in lines[start + 1 :]:
        if len(cells) > len(columns):
            raise InputError(
                f"rows: {path}, line {number} has {len(cells)} cells under {len(columns)} keys. "
                "Quote any cell that holds a comma."
            )
        rows.append({key: _cell(text) for key, text in zip(columns, cells, strict=False) if text})
    if not rows:
        raise InputError(
            f"rows: {path} has no variants. Give a header of case keys, then a line for each."
        )
    return columns, rows


def _cell(text: str) -> Any:
    value = parse_override(f"key={text.lower() if text.lower() in ('true', 'false') else text}")[1]
    number = as_number(text) if isinstance(value, str) else None
    return value if number is None else number


def _drawn(sample: Sample | None) -> Iterator[dict[str, float]]:
    """Each key has its own stream, so a larger count or another key keeps the earlier draws."""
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
