"""The tolerances of an accuracy class, by ISO 1328-1:2013."""

import math

COARSEST_CLASS = 11


def pitch_tolerances(accuracy: int, module: float, diameter: float) -> tuple[float, float]:
    """The single and the total cumulative pitch tolerance, f_pT and F_pT, in mm."""
    single = 0.001 * diameter + 0.4 * module + 5
    total = 0.002 * diameter + 0.55 * math.sqrt(diameter) + 0.7 * module + 12
    return _in_class(accuracy, single), _in_class(accuracy, total)


def flank_tolerances(
    accuracy: int, module: float, diameter: float, width: float
) -> tuple[float, float]:
    """The profile form and the helix slope tolerance, f_fαT and f_HβT, in mm."""
    form = 0.55 * module + 5
    slope = 0.05 * math.sqrt(diameter) + 0.35 * math.sqrt(width) + 4
    return _in_class(accuracy, form), _in_class(accuracy, slope)


def _in_class(accuracy: int, in_class_5: float) -> float:
    """A class's tolerance in mm, rounded as the standard says, from that of class 5 in µm."""
    microns = math.sqrt(2) ** (accuracy - 5) * in_class_5
    step = 0.1 if microns < 5 else 0.5 if microns <= 10 else 1.0
    return 1e-3 * (step * math.floor(microns / step + 0.5))
