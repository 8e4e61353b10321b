"""The accuracy classes that the safety factors rest on."""

from collections.abc import Iterator

from ...surfaces import Assumption
from ._schema import Case

ORDINARY_CLASS = 8  # of ISO 1328-1: hobbed or shaped, and not ground


def accuracy_classes(case: Case) -> tuple[int | None, int | None]:
    """The ISO 1328-1 classes of the pinion and the gear.

    One that is left out is the ordinary class, or its mate's if that is coarser. Both are None if
    neither is given and the case asks for no ISO safety factor.
    """
    given = case.pinion.accuracy, case.gear.accuracy
    if not (any(given) or case.rates_life or case.rates_oil):
        return None, None
    missing = max(ORDINARY_CLASS, *(each or 0 for each in given))
    return given[0] or missing, given[1] or missing


def assumed_classes(case: Case) -> Iterator[Assumption]:
    """An assumption for each accuracy class that is used but not given."""
    for name, accuracy in zip(("pinion", "gear"), accuracy_classes(case), strict=True):
        if accuracy and getattr(case, name).accuracy is None:
            whose = "its mate's" if accuracy > ORDINARY_CLASS else "an unground gear's"
            reason = f"This is {whose} class. It sets the load factors and the pitch error."
            yield Assumption(f"{name}.accuracy", accuracy, reason)
