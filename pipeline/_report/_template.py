"""Filling the HTML templates. All text is escaped, and all images are embedded."""

import base64
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .._headlines import number


def rendered(template: str, **values: Any) -> str:
    from jinja2 import Environment, FileSystemLoader

    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"number": number, "png": _embedded, "flat": _flat}
    return environment.get_template(template).render(**values)


def _embedded(image: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(image).decode()


def _flat(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif isinstance(value, list) and len(value) > 12:
            yield prefix + key, f"{len(value)} entries, in result.json"
        else:
            yield prefix + key, number(value, 6)
