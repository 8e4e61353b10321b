"""How a shaft's other loads follow the torque: not at all, in proportion, or unstated."""

from collections.abc import Callable, Iterator
from typing import Any

from ...surfaces import InputError
from ._schema import Case, ShaftLoadTable


def with_acting_loads(case: Case) -> Case:
    """The case with each shaft load scaled to the case's own torque, if it has `at_torque`."""

    def scaled(each: ShaftLoadTable) -> dict[str, Any]:
        if not each.at_torque:
            return {}
        share = case.load.torque / each.at_torque
        sizes = {key: [share * v for v in getattr(each, key)] for key in ("force", "moment")}
        return sizes | {"at_torque": case.load.torque}

    return with_each_load(case, scaled)


def unsaid_loads(case: Case) -> list[str]:
    """The keys of the shaft loads that give neither `constant = true` nor `at_torque`."""
    return [key for key, each in _loads(case) if _is_unsaid(each)]


def has_unlike_loads(case: Case) -> bool:
    """Whether some shaft loads follow the torque and others do not. A gear's other meshes
    follow."""
    follows = {bool(each.at_torque) for _, each in _loads(case)}
    for table in case.pinion, case.gear:
        if table.shaft and not table.shaft.loads and (table.idler or (table.meshes or 1) > 1):
            follows.add(True)
    return len(follows) > 1


def readings(case: Case) -> list[Case]:
    """The case once for each way in which its `unsaid_loads` may behave as the torque changes.

    In the first they are constant. In the second they are proportional to the torque, and as typed
    at the case's own. A case without such loads is its only reading.
    """
    if not unsaid_loads(case):
        return [case]

    def read_as(keys: dict[str, Any]) -> Case:
        return with_each_load(case, lambda each: keys if _is_unsaid(each) else {})

    return [read_as({"constant": True}), read_as({"at_torque": abs(case.load.torque)})]


def with_each_load(case: Case, change: Callable[[ShaftLoadTable], dict[str, Any]]) -> Case:
    """The case with each load of both shafts updated by the keys that `change` gives for it."""
    members = {}
    for name, table in ("pinion", case.pinion), ("gear", case.gear):
        if table.shaft and table.shaft.loads:
            loads = [each.model_copy(update=change(each)) for each in table.shaft.loads]
            shaft = table.shaft.model_copy(update={"loads": loads})
            members[name] = table.model_copy(update={"shaft": shaft})
    return case.model_copy(update=members)


def check_shaft_loads(case: Case) -> None:
    """Refuse a shaft load whose `constant` and `at_torque` are at odds."""
    for key, each in _loads(case):
        if each.at_torque == 0:
            raise InputError(
                f"{key}.at_torque = 0 cannot scale the load. Give the load.torque at which the "
                "load has the size given, or constant = true."
            )
        if each.constant and each.at_torque:
            raise InputError(
                f"{key} gives both constant = true and at_torque = {each.at_torque:g}. Keep "
                "constant for a belt or a weight, and at_torque for another gear's force."
            )
        if each.constant is False and each.at_torque is None:
            raise InputError(
                f"{key}.constant = false needs at_torque. Give the load.torque at which the load "
                "has the size given."
            )


def _is_unsaid(load: ShaftLoadTable) -> bool:
    return not (load.constant or load.at_torque) and any([*load.force, *load.moment])


def _loads(case: Case) -> Iterator[tuple[str, ShaftLoadTable]]:
    for name, table in ("pinion", case.pinion), ("gear", case.gear):
        for index, each in enumerate(table.shaft.loads if table.shaft else ()):
            yield f"{name}.shaft.loads[{index}]", each
