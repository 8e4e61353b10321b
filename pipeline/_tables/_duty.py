"""The columns of a duty, be it a table of bins or a log: the load, the speed and the time."""

import numpy as np

from ...surfaces import Array, Unit
from .._files._units import torque_of
from ._headings import Role
from ._numbers import is_numeric
from ._table import Column, Table

_PLAIN = "mean|avg|average|mittel|mittlere[rs]?|bin|level|step|shaft|actual|operating|betriebs"
_TORQUE, _TIME = "torques?|(?:dreh)?momente?|couple", "duration|time|dauer|zeit|durée|temps"
_CYCLES = "cycles|revolutions|revs|turns|spiele|spielzahl|wechsel|zyklen|umdrehungen"
_LOAD = "load|last"
_PERCENT, _MILLION = "%|percent|percentage|pct|prozent", ("millions?|mio", 1e6)
_SHARE = f"share|frequency|fraction|proportion|anteil|häufigkeit|{_PERCENT}"
_FACTOR = f"fa[ck]tor|relative|rel|multiple|multiplier|{_PERCENT}", f"{_TORQUE}|{_LOAD}|fa[ck]tor"
TORQUE = Role("torque", Unit.TORQUE, (_TORQUE,), f"{_PLAIN}|{_LOAD}|applied", "t|m|md|mt|tq")
POWER = Role("power", Unit.POWER, ("power|leistung|puissance",), f"{_PLAIN}|{_LOAD}", "p")
FACTOR = Role("factor", None, _FACTOR, f"{_PLAIN}|nominal|nom|rated", None, (_PERCENT, 0.01))
SPEED = Role("speed", Unit.SPEED, ("speed|drehzahl|vitesse|n",), f"{_PLAIN}|rotation(al)?", "ω")
HOURS = Role("hours", Unit.HOURS, (_TIME,), f"{_PLAIN}|run|running|lauf|service|life", "t|dt|δt")
CYCLES = Role("cycles", None, (_CYCLES,), f"number|no|n|count|anzahl|{_LOAD}", None, _MILLION)
SHARE = Role("share", None, (_SHARE,), f"{_TIME}|{_PLAIN}|duty|cycle|life", None, (_PERCENT, 1.0))
_ENDS = {"max": "max|maximum|upper|to|bis", "min": "min|minimum|lower|from|von"}
_EDGES = {
    r: [r._replace(name=f"{r.name}_{end}", needs=(*r.needs, words)) for end, words in _ENDS.items()]
    for r in (TORQUE, FACTOR, SPEED)
}
ROLES = TORQUE, POWER, FACTOR, SPEED, HOURS, CYCLES, SHARE, *(e for b in _EDGES.values() for e in b)
_NAMING = "bin|no|nr|#|id|index|case|step|stufe|class|level|mode|gear|gang|temp|temperature"
_LABEL = Role("label", Unit.TEMPERATURE, (_NAMING,), f"number|oil|{_LOAD}")
# A heading may name the member of load.on. The other one's torque and speed are not the case's.
OWN = {"pinion": "pinion|ritzel|input|motor|antriebs|1", "gear": "gear|wheel|rad|output|abtriebs|2"}


def load_columns(table: Table) -> list[Column]:
    """The columns of the load and of any speed. A bin's limits are preferred to its middle."""

    def edges(role: Role) -> list[Column]:
        upper, lower = map(table.has, _EDGES[role])
        return upper + lower if upper and role not in (c.role for c in table.given) else []

    load = edges(TORQUE) or edges(FACTOR) or table.require(TORQUE, POWER, FACTOR)
    speed, source = edges(SPEED) or table.has(SPEED), table.source
    # Without a column of speeds load.speed holds, so an unknown heading must not hide one.
    for at, heading in (
        table.unknown().items() if not speed and "speed" not in source.columns else ()
    ):
        is_open = is_numeric(table.header.rows[0].cell(at)) and not _LABEL.is_named(heading)
        if SPEED.is_mentioned(heading) or (heading and is_open and not source.columns):
            fault = f"{heading!r} is not understood, and no other column gives the speed."
            both = f'speed = "{heading}" }}, or for load.speed with {{ speed = false'
            raise source.error(table.header.number, fault, both)
    return load + (speed or table.require(SPEED) if load[0].role is POWER else speed)


def loads(table: Table, found: dict[str, Array]) -> dict[str, Array]:
    """The columns that were read, with a bin's larger limit for its value, and torque for power."""
    for role, (upper, lower) in _EDGES.items():
        if (high := found.pop(upper.name, None)) is not None:
            low = found.pop(lower.name, high)
            found[role.name] = np.where(np.abs(low) > np.abs(high), low, high)
    speed = found.get("speed", np.zeros(2))
    if np.array_equal(speed, np.arange(len(speed)) + 1) and "speed" not in table.source.columns:
        fault = "its speeds look like the rows' numbers."
        raise table.source.error(table.header.number, fault, 'speed = "its heading"')
    if (power := found.pop("power", None)) is not None:
        for row in np.flatnonzero((speed == 0) & (power != 0))[:1]:
            raise table.source.error(
                table.lines[row], "a power at speed 0 has no torque. Give one."
            )
        found["torque"] = torque_of(power, np.where(speed == 0, 1.0, speed))
    return found
