"""Closed forms: Hertz, AGMA and ISO. Internal: use `gearfea.pipeline`."""

from ._agma import Service, Strength, rate_agma
from ._common import Rating
from ._hertz import line_contact, point_contact
from ._iso import IsoFactors, rate_iso
from ._nominal import LONGEST_ELLIPSE, rate_hertz
from ._subsurface import subsurface_peaks

__all__ = [
    "LONGEST_ELLIPSE",
    "IsoFactors",
    "Rating",
    "Service",
    "Strength",
    "line_contact",
    "point_contact",
    "rate_agma",
    "rate_hertz",
    "rate_iso",
    "subsurface_peaks",
]
