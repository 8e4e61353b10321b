"""The tolerances of an accuracy class, by ISO 1328-1:2013."""

import math

COARSEST_CLASS = 11


def pitch_tolerances(accuracy: int, module: float, diameter: float) -> tuple[float, float]:
    """The single and the total cumulative one, f_pT and F_pT, in mm."""
    single = 0.001 * diameter + 0.4 * module + 5
    total = 0.002 * diameter + 0.55 * math.sqrt(diameter) + 0.7 * module + 12
    factor = math.sqrt(2) ** (accuracy - 5)
    return 1e-3 * _rounded(factor * single), 1e-3 * _rounded(factor * total)


def flank_tolerances(
    accuracy: int, module: float, diameter: float, width: float
) -> tuple[float, float]:
    """Those of the profile's form and of the helix's slope, f_fαT and f_HβT, in mm."""
    form = 0.55 * module + 5
    slope = 0.05 * math.sqrt(diameter) + 0.35 * math.sqrt(width) + 4
    factor = math.sqrt(2) ** (accuracy - 5)
    return 1e-3 * _rounded(factor * form), 1e-3 * _rounded(factor * slope)


def _rounded(microns: float) -> float:
    step = 0.1 if microns < 5 else 0.5 if microns <= 10 else 1.0
    return step * math.floor(microns / step + 0.5)
