"""Values and keys as TOML, for a case that people read or paste into."""

import json
from collections.abc import Mapping
from typing import Any


def toml_value(value: Any) -> str:
    """A value as one line of TOML. A table is inline, and leaves out its keys that are None."""
    if isinstance(value, Mapping):
        given = [f"{key} = {toml_value(each)}" for key, each in value.items() if each is not None]
        return f"{{ {', '.join(given)} }}" if given else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    # TOML's strings are JSON's, but for this control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")


def toml_tables(values: Mapping[str, Any]) -> str:
    """Dotted keys as TOML, each under the heading of its table."""
    tables: dict[str, list[str]] = {"": []}
    for key, value in values.items():
        table, _, name = key.rpartition(".")
        tables.setdefault(table, [f"[{table}]"]).append(f"{name} = {toml_value(value)}")
    return "\n\n".join("\n".join(lines) for lines in tables.values() if lines)
