"""The numbers of one table, which has one decimal mark."""

import re
import unicodedata

from .._files._units import is_unit
from ._sheet import Source

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?:(?P<open>[1-9]\d{0,2}(?P<either>[.,])\d{3})"
    r"|(?P<grouped>[1-9]\d{0,2}(?P<group>[., '’])\d{3}(?:(?P=group)\d{3})*)"
    r"(?P<places>(?!(?P=group))(?P<point>[.,])\d+)?"
    r"|(?P<plain>(?:\d+|(?=[.,]\d))(?:(?P<mark>[.,])\d*)?(?:[eE][-+]?\d+)?))"
    r"\s*(?P<unit>[^-+\d\s.,:/'’].*|(?<= )1/[a-z]+)?"
)
_OTHER = {".": ",", ",": "."}


def number_in(cell: str) -> re.Match[str] | None:
    """The parts of a cell that is a number, with or without a unit; otherwise None."""
    return _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell[:100]).replace("−", "-"))


def is_numeric(cell: str) -> bool:
    """Whether a cell is a number, with any known unit, or a time of day."""
    if match := number_in(cell):
        return not match["unit"] or is_unit(match["unit"])
    return bool(re.fullmatch(r"[\d-]*[ T]?\d+:\d\d[\d:.,Z+-]*", cell[:100]))


class Numbers:
    """Finds a table's decimal mark from its cells, and reads its numbers by that mark.

    1,200 is 1200 beside 2,400.5 or 0.5, and 1.2 beside 2,5. Without such a cell it is ambiguous
    (`open`) and refused, unless its mark is one of the `usual` decimal marks.
    """

    def __init__(self, source: Source, usual: str) -> None:
        self.source, self.decimal, self._usual = source, source.decimal, usual
        self._shown = f"{source.key}.decimal"

    def note(self, match: re.Match[str], line: int) -> None:
        """Learn the decimal mark from a number, and refuse one that contradicts an earlier one."""
        mark = match["mark"] or match["point"] or _OTHER.get(match["group"])
        if mark and self.decimal is None:
            self.decimal, self._shown = mark, f"{match[0]!r} in line {line}"
        elif mark and mark != self.decimal:
            fault = f"{match[0]!r} and {self._shown} do not have the same decimal mark."
            raise self.source.error(line, f"{fault} Use one throughout.")

    def text(self, match: re.Match[str], line: int) -> str:
        """A number as Python writes it, without its unit. An ambiguous one needs all others noted
        first."""
        digits, marks = match["plain"] or match["open"], self.decimal or self._usual
        if match["grouped"]:
            digits = match["grouped"].replace(match["group"], "") + (match["places"] or "")
        elif (mark := match["either"]) and mark not in marks:
            digits = digits.replace(mark, "")
            if not marks:
                fault = f"{match['open']} may be {digits} or a decimal. Give {self.source.key}."
                fault += f'decimal = "{_OTHER[mark]}" for the first, or "{mark}" for the second.'
                raise self.source.error(line, fault)
        return match["sign"] + digits.replace(",", ".")
