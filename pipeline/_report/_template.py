"""Filling the HTML templates. All text is escaped."""

from pathlib import Path
from typing import Any

from ._headlines import number


def rendered(template: str, **values: Any) -> str:
    from jinja2 import Environment, FileSystemLoader

    loader = FileSystemLoader(Path(__file__).parent)
    environment = Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["number"] = number
    return environment.get_template(template).render(**values)
