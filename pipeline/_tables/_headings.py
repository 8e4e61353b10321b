"""What a heading says. It names a column only if each of its words is understood."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ...surfaces import Unit
from .._files._units import unit_size

_WORD = re.compile(r'[^\W\d_]+|\d+|[%⌀"#]')
# Words in quotes. The quotes are dropped, since one would pass for the inch sign.
_QUOTED = re.compile(r'(?<![^\s(\[])["„“](\w[^"]*)"?')
_JOINT = re.compile(
    r"(?<=[a-z]{3})(?=[A-Z])|(?<=\b[xyz])(?=[A-Z])|(?i:(?<=antriebs)|(?<=abtriebs)|(?<=betriebs)"
    r"|(?<=ritzel)|(?<=motor)|(?<=zeit)|(?<=lauf)|(?<=last))(?=[a-zäö]{4})"
)
_SYMBOLS = {
    r"(?i)\b([TM]) ?/ ?\1 ?(n|nom|nenn|rated)\b": "torque factor",
    r"(?i)(x ?|× ?)?\b(1e6|10\^?6)\b": " million",
    r"\bF ?p[ik]?\b": "cumulative error",  # ISO 1328-1 tells the two apart by the letter's case
    r"\bf ?p[it]?\b": "single error",
}
_FILLERS = "of|the|at|on|de|values?|wert|measured"
# These change a column's numbers, even where the user has said which column it is.
_SCALING = r"%|000|\d e \d|\b(10|hz|years?|weeks?|months?|jahre?|thousands?|k)\b"


class Role(NamedTuple):
    """A quantity that a column may hold, with lower-case patterns for the words of its heading."""

    name: str
    kind: Unit | None
    needs: tuple[str, ...]  # a heading has a word of each. A unit may stand for the first
    may: str = ""  # the other words that change nothing
    symbols: str | None = None  # those that name it beside a unit; None if a unit says too little
    scale: tuple[str, float] = "-", 1.0  # words that multiply its numbers, and by how much

    def size_of(self, unit: str) -> float | None:
        """The factor from that unit to the role's own, or None if it is not a unit of this role."""
        is_scale = re.fullmatch(self.scale[0], unit.lower())
        return self.scale[1] if is_scale else unit_size(unit, self.kind)

    def is_mentioned(self, heading: str) -> bool:
        """Whether a heading has this role's main word or unit, whatever else it says."""
        words, unit = parts(heading, self)
        named = any(len(each) > 2 for each in re.findall(self.needs[0], " ".join(words)))
        return named or (bool(unit) and self.symbols is not None)

    def is_named(self, heading: str, own: str = "") -> bool:
        """Whether a heading names this role and says nothing else. `own` is a pattern of further
        words to allow, such as the gear's name."""
        words, unit = parts(heading, self)
        is_shown = bool(unit) and self.symbols is not None
        known = "|".join([*self.needs, self.may, own, _FILLERS, self.symbols or ""])
        found = [*words, *(each.lower() for each in unit.split()[:1])]
        needed = (any(re.fullmatch(each, w) for w in found) for each in self.needs[is_shown:])
        return all(re.fullmatch(known, each) for each in words) and all(needed)

    def is_scaled(self, heading: str) -> bool:
        """Whether a heading has a unit or a factor that is not understood."""
        words, unit = parts(heading, self)
        is_bracketed = not unit and re.search(r"\[\s*\w|\(\S{1,5}\)", heading)
        return bool(is_bracketed or re.search(_SCALING, " ".join(words)))


@lru_cache(maxsize=4096)
def parts(heading: str, role: Role) -> tuple[list[str], str]:
    """A heading's words in small letters, and apart from them any unit of that role's. A second
    unit of another size stays among the words."""
    text = _QUOTED.sub(r"\1", heading[:200]).replace("″", '"')
    text = unicodedata.normalize("NFKC", text).replace("_", " ")
    text = _JOINT.sub(" ", text)
    for symbol, meaning in _SYMBOLS.items():
        text = re.sub(symbol, meaning, text)
    left, words, unit = list(_WORD.finditer(text)), list[str](), ""
    while left:
        end = left[-1].end()
        # A unit is up to four words. The M of "M Nm" is a symbol, and no prefix.
        starts = [w.start() for w in left[-4:] if w[0][1:] or w[0] in "1NUur" or w is left[-1]]
        starts = [at - per for at in starts for per in range(1 + (text[at - 1 : at] == "/"))]
        sized = ((at, role.size_of(text[at:end])) for at in starts)
        fits = (at for at, size in sized if size and role.size_of(unit) in (None, size))
        start = next(fits, None)
        if start is None:
            words.insert(0, left.pop()[0].lower())
            continue
        unit, left = text[start:end], [each for each in left if each.start() < start]
        if left[1:] and re.search(r"(?i)[\s(\[]in [\s(\[]*$", text[:start]):  # the preposition
            left.pop()
    return words, unit


def foreign_unit(text: str, kind: Unit | None) -> str:
    """The first unit in free text that is of that kind, and not the kind's own."""
    # Some units are ordinary words too, unless they end a phrase.
    text = re.sub(r"(?i)(?<!\S)(in|second|\w) (?=\w)", "", unicodedata.normalize("NFKC", text))
    if kind is not Unit.TORQUE:  # "probe 500 µm" is no column's; a rated torque's unit may well be
        text = re.sub(r"\d[\s,]*[^\d\s,.]+", "", text)
    found = re.findall(r"[^\W\d_]+(?:[*·⋅/-][^\W\d_]+)?", text[:1000])
    units = (part for each in found for part in (each, *re.split("[/-]", each)[1:]))
    return next((each for each in units if unit_size(each, kind) not in (None, 1)), "")
