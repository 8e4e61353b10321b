"""Choosing the shaper of a ring whose cutter is not given."""

from dataclasses import replace

from .._errors import InputError
from ..gear._gear import Gear
from ..tools._blank import Blank
from ._diagnoses import diagnose_gear


def with_default_cutter(ring: Gear, pinion: Blank) -> Gear:
    """The ring with the shaper whose tooth count is nearest the pinion's and which cuts it without
    interference, or failing that at all. Raises InputError if none does."""
    counts = sorted(
        range(5, min(ring.teeth, pinion.teeth + 40)), key=lambda n: abs(n - pinion.teeth)
    )
    usable, errors = [], []
    for count in counts[:60]:
        candidate = replace(ring, tool=replace(ring.tool, teeth=count))
        try:
            # Rounding the tips must not change the cutter, and with it the fillet.
            found = diagnose_gear(
                replace(candidate, tip_rounding=0.0) if ring.tip_rounding else candidate
            )
        except InputError as error:
            errors.append(error)
            continue
        if not any("interference" in diagnosis.name for diagnosis in found):
            return candidate
        usable.append(candidate)
    if usable:
        return usable[0]
    raise errors[0] if errors else InputError(f"⟨gear teeth⟩ = {ring.teeth} is too few for a ring.")
