"""How long a list may be, checked before it is parsed, copied or validated."""

import re
from collections.abc import Mapping, Sized
from typing import Any

from .._files._text import too_long
from ._keys import dotted_keys, known_key
from ._schema import LONGEST, Case

MOST_VARIANTS = 100_000
_KEYS = frozenset(dotted_keys(Case))
# A list of numbers holds no = or :, so it lies within one such stretch. A short one parses fast.
_LONG_LIST = re.compile(r"[=:]\s*(\[[^=:]{4000,})")


def check_lengths(data: Mapping[Any, Any], prefix: str = "") -> None:
    """Refuse any list that is longer than its key allows. The keys may be nested or dotted."""
    for name, value in data.items():
        key = known_key(f"{prefix}{name}", Case)
        most = LONGEST.get(key.rpartition(".")[2])
        if key not in _KEYS or isinstance(value, str):
            continue
        if isinstance(value, Mapping):
            check_lengths(value, f"{key}.")
        elif most and isinstance(value, Sized) and getattr(value, "ndim", 1) and len(value) > most:
            raise too_long(key, most)


def check_text(text: str, where: object, study: bool) -> None:
    """Refuse TOML or JSON text that holds too long a list, before it is parsed.

    Parsing 20 MB takes half a minute, so this counts commas and brackets. The count may fall short,
    and `check_lengths` then decides.
    """
    text = re.sub(r"#.*", "", text)
    for match in _LONG_LIST.finditer(text):
        before = text[max(0, match.start() - 100) : match.start()]
        name = ["", *re.findall(r"[\w.-]+", before)][-1]
        most = LONGEST.get(name.lower().replace("-", "_").rpartition(".")[2], MOST_VARIANTS)
        most = max(most, MOST_VARIANTS) if study else most  # any key may be swept
        if _entries(match[1]) > most:
            line = text.count("\n", 0, match.start()) + 1
            raise too_long(f"{where}, line {line}: {name}", most)
    # Tables in a list, written in either of TOML's ways.
    for pattern, first in (r"\}\s*,\s*\{", 1), (r"(?i)\[\[\s*rows\s*\]\]", 0):
        if first + re.subn(pattern, "", text, count=MOST_VARIANTS + 1)[1] > MOST_VARIANTS:
            raise too_long(f"{where}: {'rows' if study else 'a list of tables'}", MOST_VARIANTS)


def _entries(text: str) -> int:
    """The length of the list that the text starts with, or of its first row if that is longer."""
    first = text.partition("]")[0]
    cells = first.rstrip().rstrip(",").count(",") + 1
    if first.count("[") < 2:
        return cells
    end = re.search(r"\][\s,]*+\]", text)
    return max(cells, text.count("]", 0, end.start() + 1 if end else None))
