"""The accuracy classes that the safety factors rest on."""

from collections.abc import Iterator

from ...surfaces import Assumption
from ._schema import Case

ORDINARY_CLASS = 8  # of ISO 1328-1: hobbed or shaped, and not ground


def accuracy_classes(case: Case) -> tuple[int | None, int | None]:
    """The pinion's and the gear's. One that is left out is the ordinary class, or its mate's if
    that is coarser. Both are None only where none is given and no factor of ISO's is asked for."""
    given = case.pinion.accuracy, case.gear.accuracy
    if not (any(given) or case.rates_life or case.rates_oil):
        return None, None
    missing = max(ORDINARY_CLASS, *(each or 0 for each in given))
    return given[0] or missing, given[1] or missing


def assumed_classes(case: Case) -> Iterator[Assumption]:
    for name, accuracy in zip(("pinion", "gear"), accuracy_classes(case), strict=True):
        if accuracy and getattr(case, name).accuracy is None:
            whose = "Its mate's class" if accuracy > ORDINARY_CLASS else "An unground gear's class"
            reason = f"{whose} sets the load factors and the pitch error in the safety factors."
            yield Assumption(f"{name}.accuracy", accuracy, reason)
