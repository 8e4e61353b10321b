"""The empirical factors of AGMA 2101, in millimetres and metres a second.

Every constant is that standard's own, from its section on the factor that is named.
"""

import math
from typing import Any

import numpy as np

from ...surfaces import Values
from .._common import OutOfRange

# The mesh alignment factor K_Hma = A + B b + C b² for the face width b, by the kind of gearing.
ALIGNMENT = {
    "open": (0.247, 0.657e-3, -1.186e-7),
    "commercial": (0.127, 0.622e-3, -1.69e-7),
    "precision": (0.0675, 0.504e-3, -1.44e-7),
    "extra precision": (0.0380, 0.402e-3, -1.27e-7),
}
# The bending life factor Y_N = factor * cycles ** exponent from 1e3 to 3e6 cycles, by treatment.
SHORT_LIFE = {
    "carburized": (6.1514, -0.1192),
    "nitrided": (3.517, -0.0817),
    "160 HB": (2.3194, -0.0538),
    "250 HB": (4.9404, -0.1045),
    "400 HB": (9.4518, -0.148),
}
REVERSED = 0.7  # of the allowable bending stress, for teeth that are loaded on both flanks in turn


def dynamic_factor(accuracy: int, velocity: Values) -> tuple[Values, float]:
    """K_v, and the highest pitch line velocity that the standard recommends for the grade."""
    B = 0.25 * (accuracy - 5) ** 0.667
    C = 50 + 56 * (1 - B)
    # The curves are drawn in feet a minute, of which 196.85 make a metre a second.
    return ((C + (196.85 * velocity) ** 0.5) / C) ** B, (C + 14 - accuracy) ** 2 / 196.85


def load_distribution(
    width: float, diameter: float, gearing: str, crowned: float, offset: float, adjusted: bool
) -> dict[str, float]:
    """K_H and its parts. `offset` is the pinion's distance from mid-span, over the span. `crowned`
    is the share of that credit, from 0 to 1."""
    if width > 2 * diameter or width > 1020:
        raise OutOfRange(
            "the empirical K_H ends at a face of 1020 mm or twice the pinion's diameter; "
            "give ⟨AGMA load distribution⟩"
        )
    # The pinion proportion factor K_Hpf, in three ranges of the face: to 1, 17 and 40 inches.
    q = max(width / (10 * diameter), 0.05)
    if width <= 25:
        KHpf = q - 0.025
    elif width <= 432:
        KHpf = q - 0.0375 + 0.000492 * width
    else:
        KHpf = q - 0.1109 + 0.000815 * width - 3.53e-7 * width**2
    A, B, C = ALIGNMENT[gearing]
    KHma = A + B * width + C * width**2
    KHmc, KHpm, KHe = (
        lead_correction_factor(crowned),  # leads that are crowned or corrected
        1.1 if offset >= 0.175 else 1.0,  # a pinion well off the middle between its bearings
        0.8 if adjusted else 1.0,  # adjusted at assembly, or lapped
    )
    KH = 1 + KHmc * (KHpf * KHpm + KHma * KHe)
    return {"K_H": KH, "K_Hmc": KHmc, "K_Hpf": KHpf, "K_Hpm": KHpm, "K_Hma": KHma, "K_He": KHe}


def lead_correction_factor(crowned: Values) -> Any:
    """K_Hmc, for a share of the credit."""
    return 0.8 * crowned + (1 - crowned)


def rim_factor(backup_ratio: float) -> float:
    """K_B, for the rim's thickness over the whole depth of the tooth."""
    return 1.6 * math.log(2.242 / backup_ratio) if backup_ratio < 1.2 else 1.0


def pitting_life_factor(cycles: float, treatment: str, critical: bool) -> float:
    """Z_N, which is 1 at 1e7 cycles and level below 1e4. Beyond 1e7 the standard gives a band, and
    critical service takes its lower edge."""
    if cycles > 1e7:
        return 2.466 * cycles**-0.056 if critical else 1.4488 * cycles**-0.023
    cycles = max(cycles, 1e4)
    return 1.249 * cycles**-0.0138 if treatment == "nitrided" else 2.466 * cycles**-0.056


def bending_life_factor(cycles: float, treatment: str, critical: bool) -> float:
    """Y_N, which is 1 at 1e7 cycles and level below 1e3. Beyond 3e6 the standard gives one band
    for all treatments, and critical service takes its lower edge."""
    if cycles > 3e6:
        return 1.6831 * cycles**-0.0323 if critical else 1.3558 * cycles**-0.0178
    factor, exponent = SHORT_LIFE[treatment]
    return factor * max(cycles, 1e3) ** exponent


def reliability_factor(reliability: float) -> float:
    """Y_Z. Between the standard's five rows it is interpolated on the log of the failure rate."""
    rates = np.log([1e-4, 1e-3, 1e-2, 0.1, 0.5])
    return float(np.interp(math.log(1 - reliability), rates, [1.5, 1.25, 1.0, 0.85, 0.7]))
