"""The names and units in a table's headings and titles."""

import re
import unicodedata
from collections.abc import Iterable

from ...surfaces import Unit
from ._units import unit_size

_BRACKETS = re.compile(r"[(\[{<]([^(\[{<]*?)[)\]}>]")
_SCALE = re.compile(r"(?<![\d.])(10{2,}|0[.,]0*1|1[eE][-+]?\d|10\^?[-−⁻])(?![1-9]\d)")


def name_and_unit(heading: str) -> tuple[str, str]:
    """Of "x (mm)", "x [mm]", "x / mm" or "x in mm"."""
    match = re.fullmatch(r"(.+?)\s*(?:[(\[](.*)[)\]]|/(.*)| in (.*))", heading[:200])
    return (match[1], match[match.lastindex or 0].strip()) if match else (heading, "")


def words(text: str) -> list[str]:
    """In small letters. "devInch", "dev_inch" and "devinch" are two each."""
    text = unicodedata.normalize("NFKC", text.replace("″", '"'))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])", " ", text).lower()
    text = re.sub(
        r"\b(dev(?:iation)?|dia(?:meter)?|[xyz])(?=([cuµμ]m|in(ch)?|mils?)\b)", r"\1 ", text
    )
    return re.findall(r'[^\W\d_]+|[⌀"]', text)


def length_unit(heading: str) -> str:
    """What a column's heading gives as its unit, wherever in it. That may be no unit of length, as
    in "x (px)" or "x 0.001 in", for the caller to refuse."""
    heading = heading[:200]
    stated = [each.strip() for each in _BRACKETS.findall(heading)] or [name_and_unit(heading)[1]]
    stated = [re.sub(r"^in (?=\S)", "", each) for each in stated if each.strip("-–")]
    others = words(_BRACKETS.sub(" ", heading))[1:]
    known = [each for each in stated + others if unit_size(each, Unit.LENGTH)]
    if "in" in others and others[-1] != "in" and (len(known) > 1 or stated):  # the preposition
        known.remove("in")
    if _SCALE.search(heading) or len({unit_size(each, Unit.LENGTH) for each in known}) > 1:
        return heading
    return next(iter(known + stated), "")


def foreign_unit(text: str, kinds: Iterable[Unit]) -> str:
    """The first unit in free text that is of one of the kinds, and not that kind's own."""
    text = unicodedata.normalize("NFKC", text[:1000]).strip(" .")
    for match in re.finditer(r"[^\W\d_]+(?:[*·⋅/-][^\W\d_]+)?", text):
        unit, rest = match[0], text[match.end() :]
        # "in" and single letters are ordinary words too, unless they end a phrase.
        if (unit.lower() == "in" or len(unit) == 1) and not re.match(r"\s*($|[)\],;])", rest):
            continue
        parts = [unit, *re.split("[/-]", unit)[1:]]
        for part in parts:
            if any(unit_size(part, kind) not in (None, 1) for kind in kinds):
                return part
    return ""
