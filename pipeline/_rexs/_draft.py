"""A case in the making, and its text."""

import re
import textwrap
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import Any

from ...surfaces import InputError
from .._case._keys import dotted_keys, unit_of
from .._case._load import load_case
from .._case._schema import Case
from .._files._toml import toml_value
from .._model._setup import Setup, set_up


@dataclass
class Draft:
    """A case's values by dotted key, and the notes that will head its file."""

    values: dict[str, Any] = field(default_factory=dict)  # by dotted key
    remarks: dict[str, str] = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    to_do: list[str] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # of the rows of a key's list
    duty: dict[str, Any] = field(default_factory=dict)  # the life and spectrum, until they are put
    load_case: int = 0  # the spectrum's row that the load is from

    def put(self, key: str, value: Any, remark: str = "") -> None:
        """Set a key, with a remark for its line. None leaves the key at its default."""
        if value is not None:
            self.values[key] = float(f"{value:.10g}") + 0.0 if isinstance(value, float) else value
            self.remarks[key] = remark

    def put_rows(self, key: str, rows: list[tuple[dict[str, Any], str]]) -> None:
        """Set a key to a list of tables, each with its label."""
        self.put(key, [row for row, _ in rows] or None)
        self.labels[key] = [label for _, label in rows]

    def trial(self) -> "Draft":
        """A copy with no notes, for what may yet be dropped."""
        return Draft(dict(self.values), dict(self.remarks), load_case=self.load_case)

    def adopt(self, trial: "Draft") -> None:
        """Take over the values and notes of a `trial`."""
        self.values, self.remarks = trial.values, trial.remarks
        self.labels |= trial.labels
        self.assumed += trial.assumed
        self.to_do += trial.to_do

    def assume(self, key: str, value: Any, reason: str) -> None:
        """Set a key to a guess, and note the reason."""
        self.put(key, value, "assumed")
        self.assumed.append(f"{key} = {toml_value(self.values[key])}: {reason}.")

    def set_up(self, must_run: bool = True) -> Setup:
        """The draft's geometry, under a unit torque if it has none yet."""
        return set_up(load_case({}, {"load.torque": 1.0} | self.values), must_run)

    def offer(self, values: dict[str, Any], remark: str = "") -> bool:
        """Set those values together, and return whether the draft has changed. Values that the case
        would refuse become a to-do instead."""
        trial = self.trial()
        for key, value in values.items():
            trial.put(key, value, remark)
        if trial.values == self.values:
            return False
        if (fault := trial._fault()) and fault != self._fault():
            keys = ", ".join(key for key, value in values.items() if value is not None)
            self.to_do.append(f"Fill in {keys}. What the model gives is refused: {fault}")
            return False
        self.adopt(trial)
        return True

    def _fault(self) -> str:
        try:
            self.set_up(must_run=False)
        except InputError as error:
            return str(error)
        return ""

    def files(self, stem: str, heading: str) -> dict[str, str]:
        """The texts of the case and of its grids, by file name."""
        found, shown = {}, replace(self, values=dict(self.values))
        for key, rows in self.values.items():
            if key.endswith(".deviations"):
                member, _, *flank, _ = key.split(".")
                shown.values[key] = name = "-".join([stem, member, *flank]) + ".csv"
                lines = (",".join(map(str, row)) for row in rows)
                found[name] = "\n".join(["diameter,z,deviation", *lines, ""])
        return found | {f"{stem}.toml": shown._text(heading)}

    def _text(self, heading: str) -> str:
        lines = _comment(heading)
        for title, notes in (
            ("To do", self.to_do),
            ("Assumed", self.assumed),
            ("Ignored", self.ignored),
        ):
            lines += ["#", f"# {title}:"] * bool(notes)
            lines += [line for note in notes for line in _comment(note, "- ")]
        lines.append("")
        tables: dict[str, list[str]] = {}
        for key in dotted_keys(Case):
            table, _, name = key.rpartition(".")
            value = self.values.get(key)
            if isinstance(value, list) and isinstance(value[0], list | dict):
                tables.setdefault(table, []).extend(self._listed(key, name))
            elif key in self.values:
                kind = unit_of(key) if isinstance(self.values[key], float) else None
                remark = "; ".join(filter(None, [kind.symbol if kind else "", self.remarks[key]]))
                line = f"{name} = {toml_value(self.values[key])}"
                tables.setdefault(table, []).append(f"{line:36}  # {remark}" if remark else line)
            elif key == "load.torque":
                tables.setdefault(table, []).append(f"{'# torque = ...':36}  # N·m; fill this in")
        for table, keys in tables.items():
            lines += [f"[{table}]"] * bool(table) + [*keys, ""]
        for note in self.assumed:
            row = (f"{name} = {toml_value(value)}" for name, value in self._row(note).items())
            lines += ["[[assumed]]", *row, ""]
        return "\n".join(lines)

    def _row(self, note: str) -> dict[str, Any]:
        """A guess as a row of the case, which every result repeats. Its key is the first that it
        names, or else the table that it speaks of."""
        known = set(dotted_keys(Case))
        words = [each for each in re.findall(r"\w+(?:\.\w+)*", note) if each in known]
        key = next((each for each in words if "." in each), next(iter(words), "import"))
        value = self.values.get(key)
        given = {"value": value} if isinstance(value, float | int | str) else {}
        return {"key": key, **given, "reason": textwrap.shorten(note, 2000)}

    def _listed(self, key: str, name: str) -> list[str]:
        rows = [f"    {toml_value(row)}," for row in self.values[key]]
        lines = zip_longest(
            [f"{name} = [", *rows, "]"], [self.remarks[key], *self.labels.get(key, ())]
        )
        return [f"{line:36}  # {remark}" if remark else line for line, remark in lines]


def _comment(text: str, bullet: str = "") -> list[str]:
    return textwrap.wrap(
        text,
        100,
        initial_indent=f"# {bullet}",
        subsequent_indent="# " + " " * len(bullet),
        break_long_words=False,
    )
