"""TOML and JSON text as nested values."""

import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...surfaces import InputError

DEEPEST = 32  # a case needs 5 levels, and a REXS model 12
_HINTS = {
    r"[“”„‘’]": 'Use straight quotes, ".',
    r"=\s*[-+]?\d+,\d": "Use a decimal point, and no thousands separator.",
    r"=\s*[-+]?(\.\d|\d+\.(\s|$))": "Put a digit on both sides of the point.",
    r"=\s*[-+]?[\d.]+\s*[^\d\s.#eE]": 'Put a quantity with a unit in quotes, as in "1.5 in".',
    r'=\s*"[^"]*\\': "Write a path with /, or in 'single quotes'.",
    r"=\s*[A-Za-z]": "Put a word in quotes.",
}
# Strings and comments are matched only to be passed over.
_CAPITAL_TRUTH = re.compile(
    r'''"""(?s:.*?)"""|"(?:[^"\\\n]|\\.)*+"?|'''
    r"""'''(?s:.*?)'''|'[^'\n]*'|#.*|"""
    r"\b(True|TRUE|False|FALSE)\b"
)


def parsed(text: str, language: str, path: Path) -> Any:
    """The values in a "TOML" or "JSON" text.

    Raises InputError, with a hint at the usual mistakes.
    """
    # tomllib's time and memory grow with the square of a dotted key's length.
    if language == "TOML" and any(map(_is_long_key, text.split("\n"))):
        raise too_deep(path)
    if re.search("True|TRUE|False|FALSE", text):
        text = _CAPITAL_TRUTH.sub(lambda match: match[1].lower() if match[1] else match[0], text)
    try:
        if language == "JSON":
            data = json.loads(text, object_pairs_hook=_without_twins)
        else:
            data = tomllib.loads(text)
    except RecursionError:
        raise too_deep(path) from None
    except ValueError as error:
        remedy = _remedy(text, str(error))
        raise InputError(f"{path} is not valid {language}: {error}.{remedy}") from error
    check_nesting(data, path)
    return data


def check_nesting(data: Any, where: object) -> None:
    """Raise InputError if tables and lists are nested too deeply, or hold themselves."""
    level = [data]
    for _ in range(DEEPEST):
        parts = (each.values() if isinstance(each, Mapping) else each for each in level)
        nested = (
            each
            for part in parts
            if not isinstance(part, str | int | float | None)
            for each in part
        )
        level = list({id(e): e for e in nested if isinstance(e, dict | list | tuple)}.values())
    if level:
        raise too_deep(where)


def too_deep(where: object) -> InputError:
    return InputError(
        f"{where} is nested more than {DEEPEST} levels deep. Check that it is the right file."
    )


def _is_long_key(line: str) -> bool:
    if line.count(".") <= DEEPEST or line.lstrip().startswith("#"):
        return False
    bare = re.sub(r""""[^"]*"|'[^']*'""", "", line).partition("#")[0]
    return any(part.count(".") > DEEPEST for part in re.split("[,=]", bare))


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if table.setdefault(key, value) is not value:
            raise ValueError(f"the key {key!r} is given twice")
    return table


def _remedy(text: str, error: str) -> str:
    place = re.search(r"line (\d+)", error)
    if place is None:
        return " Correct it."
    line = text.split("\n")[int(place[1]) - 1].strip()[:200]
    hint = next(
        (hint for sign, hint in _HINTS.items() if re.search(sign, line)), "Correct that line."
    )
    return f"\n    {''.join(filter(str.isprintable, line[:80]))}\n{hint}"
