"""Rewrite the tables of docs/results.md from the figures' declarations."""

from collections.abc import Iterator
from pathlib import Path

from gearfea.pipeline._files._figures import keys_of, part_of
from gearfea.post import Result
from gearfea.surfaces import Column

PAGE = Path(__file__).parents[1] / "docs" / "results.md"
MARK = "<!-- scripts/results_page.py writes the rest of this page -->\n"
# The parts that get a table of their own. Any other's figures stand in its holder's table.
_HEADINGS = {
    "geometry": "Geometry",
    "unloaded": "Unloaded contact",
    "hertz": "Hertz",
    "agma": "AGMA 2101",
    "iso": "ISO 6336",
    "solutions.NAME": "A solution",
    "solutions.NAME.positions[]": "Each position",
    "solutions.NAME.cycle": "The cycle",
    "checks[]": "Each check",
    "root": "Root stress",
    "planet": "Planet",
}


def page() -> str:
    return PAGE.read_text("utf-8").partition(MARK)[0] + MARK + "".join(_tables(Result, ""))


def _tables(holder: type, path: str) -> Iterator[str]:
    own: list[tuple[type, str]] = []
    rows = list(_rows(holder, path, "", own, {}))
    yield f"\n## {_HEADINGS[path]}\n\nUnder `{path}`.\n" if path else "\n## The top level\n"
    yield "\n| Key | Unit | Meaning | Study column |\n| --- | --- | --- | --- |\n"
    yield from (f"| {' | '.join(row)} |\n" for row in rows)
    for part, where in own:
        yield from _tables(part, where)


def _rows(
    holder: type, path: str, prefix: str, own: list[tuple[type, str]], seen: dict[type, str]
) -> Iterator[list[str]]:
    for each in keys_of(holder):
        figure, (part, how) = each.figure, part_of(each)
        key, meaning = prefix + each.key + how, [figure.label, figure.meaning]
        where = f"{path}.{key}".lstrip(".")
        if where in _HEADINGS:
            meaning.append(f"[Below](#{_HEADINGS[where].lower().replace(' ', '-')})")
        elif part in seen:
            meaning.append(f"As `{seen[part]}`")
        columns = [figure.column] if isinstance(figure.column, Column) else figure.column
        headings = ", ".join(f"`{column.heading.format('MEMBER')}`" for column in columns)
        unit = figure.unit.symbol if figure.unit else ""
        yield [f"`{key}`", unit, ". ".join(filter(None, meaning)), headings]
        if part and where in _HEADINGS:
            own.append((part, where))
        elif part and part not in seen:
            seen[part] = key
            yield from _rows(part, path, f"{key}.", own, seen)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
