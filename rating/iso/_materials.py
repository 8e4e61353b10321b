"""The material groups of ISO 6336-5: their endurance limits, and which curves each follows."""

from dataclasses import dataclass
from typing import NamedTuple


class _LimitLine(NamedTuple):
    """A limit in MPa is slope × surface hardness + base, between two hardnesses."""

    qualities: str
    slope: float
    base: float
    softest: float
    hardest: float


def _lines(*rows: tuple[str, float, float, float, float]) -> tuple[_LimitLine, ...]:
    return tuple(_LimitLine(*row) for row in rows)


# ISO 6336-5:2016, Table 1, for 1 % of failures: the lines of σ_Hlim, then those of σ_Flim.
# Hardness is HBW for St and the irons, and HV for the rest.
# fmt: off
_LIMITS: dict[tuple[str, str | None], tuple[tuple[_LimitLine, ...], tuple[_LimitLine, ...]]] = {
    ("St", None): (
        _lines(("ML MQ", 1.0, 190, 110, 210), ("ME", 1.52, 250, 110, 210)),
        _lines(("ML MQ", 0.455, 69, 110, 210), ("ME", 0.386, 147, 110, 210)),
    ),
    ("St", "cast"): (
        _lines(("ML MQ", 0.986, 131, 140, 210), ("ME", 1.143, 237, 140, 210)),
        _lines(("ML MQ", 0.313, 62, 140, 210), ("ME", 0.254, 137, 140, 210)),
    ),
    ("GTS", None): (
        _lines(("ML MQ", 1.371, 143, 135, 250), ("ME", 1.333, 267, 175, 250)),
        _lines(("ML MQ", 0.345, 77, 135, 250), ("ME", 0.403, 128, 175, 250)),
    ),
    ("GGG", None): (
        _lines(("ML MQ", 1.434, 211, 175, 300), ("ME", 1.5, 250, 200, 300)),
        _lines(("ML MQ", 0.35, 119, 175, 300), ("ME", 0.38, 134, 200, 300)),
    ),
    ("GG", None): (
        _lines(("ML MQ", 1.033, 132, 150, 240), ("ME", 1.465, 122, 175, 275)),
        _lines(("ML MQ", 0.256, 8, 150, 240), ("ME", 0.2, 53, 175, 275)),
    ),
    ("V", None): (
        _lines(("ML", 1.313, 188, 200, 360), ("MQ", 1.313, 373, 200, 360),
               ("ME", 2.213, 260, 200, 390)),
        _lines(("ML", 0.423, 104, 200, 360), ("MQ", 0.425, 187, 200, 360),
               ("ME", 0.358, 231, 200, 390)),
    ),
    ("V", "carbon"): (
        _lines(("ML", 0.963, 283, 135, 210), ("MQ", 0.925, 360, 135, 210),
               ("ME", 0.838, 432, 135, 210)),
        _lines(("ML", 0.25, 108, 115, 215), ("MQ", 0.24, 163, 115, 215),
               ("ME", 0.283, 202, 115, 215)),
    ),
    ("V", "cast carbon"): (
        _lines(("ML MQ", 0.831, 300, 130, 215), ("ME", 0.951, 345, 130, 215)),
        _lines(("ML MQ", 0.224, 117, 130, 215), ("ME", 0.286, 167, 130, 215)),
    ),
    ("V", "cast alloy"): (
        _lines(("ML MQ", 1.276, 298, 200, 360), ("ME", 1.35, 356, 200, 360)),
        _lines(("ML MQ", 0.364, 161, 200, 360), ("ME", 0.356, 186, 200, 360)),
    ),
    # MQ's root is the lowest of three rows. A harder core gives 461 or 500.
    ("Eh", None): (
        _lines(("ML", 0, 1300, 600, 800), ("MQ", 0, 1500, 660, 800), ("ME", 0, 1650, 660, 800)),
        _lines(("ML", 0, 312, 600, 800), ("MQ", 0, 425, 660, 800), ("ME", 0, 525, 660, 800)),
    ),
    ("IF", None): (
        _lines(("ML", 0.74, 602, 485, 615), ("MQ", 0.541, 882, 500, 615),
               ("ME", 0.505, 1013, 500, 615)),
        _lines(("ML", 0.305, 76, 485, 615), ("MQ", 0.138, 290, 500, 570), ("MQ", 0, 369, 570, 615),
               ("ME", 0.271, 237, 500, 615)),
    ),
    ("NT", None): (
        _lines(("ML", 0, 1125, 650, 900), ("MQ", 0, 1250, 650, 900), ("ME", 0, 1450, 650, 900)),
        _lines(("ML", 0, 270, 650, 900), ("MQ", 0, 420, 650, 900), ("ME", 0, 468, 650, 900)),
    ),
    ("NV", None): (
        _lines(("ML", 0, 788, 450, 650), ("MQ", 0, 998, 450, 650), ("ME", 0, 1217, 450, 650)),
        _lines(("ML", 0, 258, 450, 650), ("MQ", 0, 363, 450, 650), ("ME", 0, 432, 450, 650)),
    ),
    ("NV", "nitrocarburized"): (
        _lines(("ML", 0, 650, 300, 650), ("MQ ME", 1.167, 425, 300, 450),
               ("MQ ME", 0, 950, 450, 650)),
        _lines(("ML", 0, 224, 300, 650), ("MQ ME", 0.653, 94, 300, 450),
               ("MQ ME", 0, 388, 450, 650)),
    ),
}
# fmt: on
_LIMITS["V", "alloy"], _LIMITS["GGG", "ferritic"] = _LIMITS["V", None], _LIMITS["GGG", None]

SURFACE_HARDENED = "Eh", "IF", "NT", "NV"
_IN_BRINELL = "St", "GG", "GGG", "GTS"
_VICKERS_PER_BRINELL = 1.05  # of steel up to 470 HBW, as in the conversion tables of ISO 18265


def variants_of(group: str) -> list[str]:
    """The names of the variants that ISO 6336-5's table has for a material group."""
    return sorted(variant for own, variant in _LIMITS if own == group and variant)


@dataclass(frozen=True)
class Grade:
    """What is known of a gear's material. A limit in MPa that is None comes from the table."""

    group: str | None = None
    variant: str | None = None
    quality: str = "MQ"
    hardness: float | None = None
    sigma_Hlim: float | None = None
    sigma_Flim: float | None = None
    yield_strength: float | None = None  # of grey iron, the tensile strength

    @property
    def family(self) -> str | None:
        """The family whose S-N curves the material follows: St, V, Eh, GG, NT, or NC for a
        nitrocarburized steel."""
        by_variant = {"ferritic": "GG", "nitrocarburized": "NC"}.get(self.variant or "")
        by_group = {"IF": "Eh", "NV": "NT", "GGG": "V", "GTS": "V"}.get(self.group or "")
        return by_variant or by_group or self.group

    @property
    def scale(self) -> str:
        return "HBW" if self.group in _IN_BRINELL else "HV"

    @property
    def brinell(self) -> float | None:
        return self.hardness and self.hardness / (_VICKERS_PER_BRINELL if self.scale == "HV" else 1)

    @property
    def limits(self) -> tuple[float | None, float | None]:
        """σ_Hlim and σ_Flim. A hardness above the table's range counts as the top of it."""
        flank, root = (
            given or (None if line is None else self._on(line))
            for given, line in zip((self.sigma_Hlim, self.sigma_Flim), self._lines(), strict=True)
        )
        return flank, root

    def range_left(self) -> tuple[float, float] | None:
        """The table's range of hardness, if a limit is read from outside it."""
        for given, own in zip((self.sigma_Hlim, self.sigma_Flim), self._pieces(), strict=True):
            if own and self.hardness and not given and all(_beyond(e, self.hardness) for e in own):
                return own[0].softest, own[-1].hardest
        return None

    def _on(self, line: _LimitLine) -> float:
        return line.slope * min(self.hardness or 0.0, line.hardest) + line.base

    def _lines(self) -> list[_LimitLine | None]:
        """The table's lines for the flank and for the root. Without a hardness, only a line that
        does not depend on it is found."""
        found: list[_LimitLine | None] = []
        for own in self._pieces():
            if self.hardness is None and any(line.slope for line in own):
                own = []
            found.append(min(own, key=lambda line: _beyond(line, self.hardness or 0), default=None))
        return found

    def _pieces(self) -> list[list[_LimitLine]]:
        """The table's lines of this quality for the flank and for the root, the softest first."""
        both = _LIMITS[self.group, self.variant] if self.group else ((), ())
        return [[line for line in lines if self.quality in line.qualities] for lines in both]


def _beyond(line: _LimitLine, hardness: float) -> float:
    return max(line.softest - hardness, hardness - line.hardest, 0.0)
