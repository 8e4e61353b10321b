"""The site's gallery: each bundled case, with the results and a chart of a real run.

A run is kept in build/gallery until the source changes, so the site and its tests share it.
"""

import hashlib
import json
import re
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from gearfea import pipeline

MARK = "<!-- scripts/site_gallery.py writes the rest of this page -->"
RUNS = Path(__file__).parents[1] / "build" / "gallery"
_SOURCE = "surfaces", "rating", "mesh", "solvers", "post", "pipeline", "cases"

# For each case, in the gallery's order: its command, and what it shows.
CASES = {
    "misaligned-crowned": (
        "run",
        "Skewed shafts move the load toward one end of the face. Crowning eases that end.",
    ),
    "fzg-c": ("run", "Unmodified spur gears, whose sharp tips meet their mate under load."),
    "ring": (
        "run",
        "An [internal gear](kinds.md#rings) has hollow flanks, which lower the pressure.",
    ),
    "rack": ("run", "A [rack](kinds.md#racks) as the mate, loaded by a force."),
    "double-helical": (
        "run",
        "A [double helical pair](kinds.md#double-helical-gears). The pinion moves along its axis "
        "until both halves carry the same thrust.",
    ),
    "asymmetric": (
        "run",
        "Teeth with [a pressure angle for each flank](kinds.md#asymmetric-teeth).",
    ),
    "overhung-pinion": (
        "run",
        "A [shaft, its bearings and a web](shafts.md) yield, and load the face unevenly.",
    ),
    "chen-tsay": (
        "run",
        "The point contact of [Chen and Tsay](papers.md#chen-and-tsay), on one pair of teeth.",
    ),
    "chen-tsay-involute": (
        "run",
        "The line contact that [Chen and Tsay](papers.md#chen-and-tsay) compare with AGMA.",
    ),
    "kawalec-ring": (
        "root",
        "[A ring's root stress](papers.md#kawalec-and-wiktor) by finite elements and by ISO.",
    ),
    "strojny-pinion": (
        "root",
        "[An undercut fillet](papers.md#strojny-and-jakubowski), cut by a sharp rack.",
    ),
    "paucker-helical": (
        "root",
        "The plane methods below put the whole force on one tooth. The report adds [the local "
        "method](root-stress.md#the-local-method), which spreads it over the contact lines.",
    ),
    "thin-rim-planet": (
        "planet",
        "[A planet's rim](thin-rim-planet.md) bends around its pin, and stresses every fillet.",
    ),
}
# For each command: the label of each headline result, and its key in result.json.
_CYCLE = "solutions.influence.cycle"
HEADLINES = {
    "run": {
        "Contact pressure, MPa": f"{_CYCLE}.max_pressure",
        "Pinion's root tension, MPa": f"{_CYCLE}.pinion.root_tension",
        "Gear's root tension, MPa": f"{_CYCLE}.gear.root_tension",
        "Face load factor": f"{_CYCLE}.face_load_factor",
    },
    "root": {
        "Finite elements, MPa": "root.fem.stress",
        "Boundary elements, MPa": "root.bem.stress",
        "Tangent angle at the peak, °": "root.fem.tangent_angle",
    },
    "planet": {
        "Tension in 3D, MPa": "planet.solid.tension",
        "Compression in 3D, MPa": "planet.solid.compression",
        "Amplitude in 3D, MPa": "planet.solid.amplitude",
    },
}


def names() -> list[str]:
    """The bundled cases, in the gallery's order."""
    if unmatched := set(pipeline.cases()) ^ set(CASES):
        raise LookupError(f"CASES must list exactly the bundled cases. See: {sorted(unmatched)}")
    return list(CASES)


def solved(name: str) -> Path:
    """The folder with a case's result and report. The case is run unless they are up to date."""
    folder = RUNS / name
    stamp = folder / "source.sha256"
    if not stamp.exists() or stamp.read_text() != _source_digest():
        getattr(pipeline, CASES[name][0])(name, folder)
        stamp.write_text(_source_digest())
    return folder


def result(name: str) -> dict[str, Any]:
    """The content of a case's result.json."""
    return json.loads((solved(name) / "result.json").read_text("utf-8"))


def headlines(name: str) -> dict[str, float]:
    """The results that the gallery shows for a case, by label."""
    whole, values = result(name), {}
    for label, key in HEADLINES[CASES[name][0]].items():
        value: Any = whole
        for part in key.split("."):
            value = value[part]
        values[label] = value
    return values


def entries() -> str:
    """The gallery as Markdown: a section for each case, then the studies and designs."""
    parts = [part for name in names() for part in _entry(name)]
    parts += ["## Studies and designs", "| Command | Subject |\n| --- | --- |"]
    rows = [*_rows("studies", "study"), *_rows("designs", "optimize")]
    return "\n\n".join(parts) + "".join(f"\n{row}" for row in rows) + "\n"


def _entry(name: str) -> Iterator[str]:
    (command, shows), text, values = CASES[name], pipeline.cases()[name], headlines(name)
    yield f"## {name}"
    yield f"**{tomllib.loads(text)['title']}.** {shows}"
    yield f"```sh\ngearfea {command} {name}\n```"
    lines = values, ["---"] * len(values), [f"{each:.4g}" for each in values.values()]
    yield "\n".join(f"| {' | '.join(line)} |" for line in lines)
    yield f'<div class="chart" data-search-exclude>{_chart(name)}</div>'
    yield f"{_verdict(name)} [Open the report](reports/{name}.html)."
    yield '<details markdown="1"><summary>The case file</summary>'
    yield f"```toml\n{text}```"
    yield "</details>"


def _chart(name: str) -> str:
    """The first chart of the report: the contact pattern, or the stress in the fillets."""
    report = (solved(name) / "report.html").read_text("utf-8")
    return re.findall(r"<figure><svg.*?</figure>", report, re.S)[0].replace("\n", " ")


def _verdict(name: str) -> str:
    checks = [each for each in result(name)["checks"] if each["passed"] is not None]
    failed = sorted({f"`{each['name']}`" for each in checks if not each["passed"]})
    passed = f"[Checks](checks.md) passed: {sum(each['passed'] for each in checks)}."
    return f"{passed} Failed: {', '.join(failed) or 'none'}."


def _rows(folder: str, command: str) -> Iterator[str]:
    for path in sorted(Path(str(files(f"gearfea.cases.{folder}"))).glob("*.toml")):
        title = tomllib.loads(path.read_text("utf-8"))["title"]
        yield f"| `gearfea {command} {path.stem}` | {title} |"


@cache
def _source_digest() -> str:
    """A checksum of the installed source and bundled cases."""
    digest = hashlib.sha256()
    for package in _SOURCE:
        for path in sorted(Path(str(files(f"gearfea.{package}"))).rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()
