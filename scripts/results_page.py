"""Rewrite the lists of docs/results.md from the result quantities' declarations."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from gearfea.pipeline._files._quantities import keys_of, part_of
from gearfea.post import Result
from gearfea.surfaces import Column, Declared

PAGE = Path(__file__).parents[1] / "docs" / "results.md"
MARK = "<!-- scripts/results_page.py writes the rest of this page -->\n"
# The parts that get a section of their own. Any other is listed under the key that holds it.
_HEADINGS = {
    "geometry": "Geometry",
    "unloaded": "Unloaded contact",
    "hertz": "Hertz",
    "agma": "AGMA 2101",
    "iso": "ISO 6336",
    "solutions.NAME.positions[]": "Each position",
    "solutions.NAME.cycle": "The cycle",
    "checks[]": "Each check",
    "root": "Root stress",
    "planet": "Planet",
}
# Words of a label that say nothing which its key does not.
_FILLERS = {"a", "an", "the", "of", "that", "for", "s", "stress"}
_SPELLINGS = {"centre": "center", "highest": "max", "place": "at"}
_SHORT = 4  # words, up to which a description is repeated and not referred to


@dataclass
class _Entry:
    """One key of the result, as the page describes it."""

    key: str
    unit: str
    text: str  # empty where the key says it all
    children: list["_Entry"] = field(default_factory=list)


@dataclass
class _Listed:
    """What the page has described so far, so that it describes nothing twice."""

    sections: list[tuple[type, str]]
    parts: dict[type, str] = field(default_factory=dict)
    keys: dict[tuple[str, str, str], str] = field(default_factory=dict)


def page() -> str:
    """The whole text of docs/results.md."""
    listed, lines = _Listed([(Result, "")]), []
    for holder, path in listed.sections:  # which grows as the sections are found
        lines += ["", f"## {_HEADINGS.get(path, 'The top level')}", ""]
        lines += [f"Under `{path}`:", ""] if path else []
        lines += _bullets([_entry(each, path, listed) for each in keys_of(holder)], "")
    return PAGE.read_text("utf-8").partition(MARK)[0] + MARK + "\n".join(lines) + "\n"


def _entry(declared: Declared, path: str, listed: _Listed) -> _Entry:
    quantity, (part, how) = declared.quantity, part_of(declared)
    key, children = declared.key + how, []
    where = f"{path}.{key}".lstrip(".")
    text = ["" if _restates(quantity.label, key) else quantity.label, quantity.meaning]
    first = listed.keys.setdefault((key, quantity.label, quantity.meaning), path)
    if not part and first != path and len(" ".join(text).split()) > _SHORT:
        text = [f"As in `{_name(first, path)}`"]
    columns = list(_columns(declared, path))
    if part and where in _HEADINGS:
        listed.sections.append((part, where))
        text.append(f"[Below](#{_HEADINGS[where].lower().replace(' ', '-')})")
    elif part in listed.parts:
        text.append(f"As `{_name(listed.parts[part], path)}`")
        if declared.key != "gear" and not how:
            columns += [name for each in keys_of(part) for name in _columns(each, where)]
    elif part:
        listed.parts[part] = where
        children = [_entry(each, where, listed) for each in keys_of(part)]
    if columns == [key]:
        key += "†"
    elif columns:
        text.append("Column " + ", ".join(f"`{name}`" for name in columns))
    unit = quantity.unit.symbol if quantity.unit else ""
    return _Entry(key, unit, ". ".join(filter(None, text)), children)


def _name(other: str, path: str) -> str:
    """The shortest name by which a key under `path` can refer to another place."""
    return other.removeprefix(f"{path}.").removeprefix("solutions.NAME.")


def _restates(label: str, key: str) -> bool:
    """Whether a label is only its key in words, as "Base diameter" is for `base_diameter`."""

    def words(text: str) -> set[str]:
        found = re.findall(r"[^\W_]+", text.lower().replace("face position", "z"))
        return {
            _SPELLINGS.get(word, word).removesuffix("s") for word in found if word not in _FILLERS
        }

    return bool(words(label)) and words(label) <= words(key)


def _columns(declared: Declared, path: str) -> Iterator[str]:
    """The headings under which a study's table has this key."""
    if "[]" in path:
        return
    given = declared.quantity.column
    for column in [given] if isinstance(given, Column) else given:
        if heading := column.heading_under(path.split(".")):
            yield heading.replace("pinion", "MEMBER") if "{}" in column.heading else heading


def _bullets(entries: list[_Entry], indent: str) -> Iterator[str]:
    """A nested list, in which neighbours with the same description share a line."""
    for (text, _), group in groupby(entries, lambda each: (each.text, each.children)):
        alike = list(group)
        names = [
            ", ".join(f"`{each.key}`".replace("†`", "`†") for each in keys)
            + (f" ({unit})" if unit else "")
            for unit, keys in groupby(alike, lambda each: each.unit)
        ]
        yield f"{indent}- {'; '.join(names)}" + (f": {text}" if text else "")
        yield from _bullets(alike[0].children, indent + "    ")


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
