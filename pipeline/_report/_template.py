"""Filling the HTML templates. All text is escaped, and all images are embedded."""

import base64
from pathlib import Path
from typing import Any

from ._headlines import number


def rendered(template: str, **values: Any) -> str:
    from jinja2 import Environment, FileSystemLoader

    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"number": number, "png": _embedded}
    return environment.get_template(template).render(**values)


def _embedded(image: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(image).decode()
