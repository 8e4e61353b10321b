"""Closed forms: Hertz, AGMA and ISO. Internal: use `gearfea.pipeline`."""

from ._agma import Service, Strength, rate_agma
from ._common import Rating
from ._hertz import contact_modulus, line_contact, point_contact
from ._iso import IsoFactors, rate_iso
from ._nominal import rate_hertz

__all__ = [
    "IsoFactors",
    "Rating",
    "Service",
    "Strength",
    "contact_modulus",
    "line_contact",
    "point_contact",
    "rate_agma",
    "rate_hertz",
    "rate_iso",
]
