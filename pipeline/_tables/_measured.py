"""Measurements from a table: pitch errors, a fillet's contour, a grid of deviations, a trace."""

import math
import re

import numpy as np

from ...surfaces import Unit
from ._headings import Role
from ._sheet import SheetRow, Source
from ._table import Column, Table

_ERROR = "errors?|err|deviations?|dev|delta|(?:teilungs)?abweichung|abw"
_PITCH, _PLACE = f"{_ERROR}|pitch|transverse|flanks?|individual", "pos|position|coordinate|nominal"
_SUMMED = r"(?:ac)?[ck]umul\w+|index|(?:teilungs)?(?:summen|gesamt)\w*"
TOOTH = Role("tooth", None, ("tooth|teeth|zahn|no|nr|number|#",))
ERROR = Role("error", Unit.LENGTH, (_ERROR,), "pitch")
CUMULATIVE = Role("cumulative", Unit.LENGTH, (_SUMMED,), _PITCH)
SINGLE = Role("single", Unit.LENGTH, (r"single|adjacent|(?:teilungs)?einzel\w*",), _PITCH)
_INDIVIDUAL = SINGLE._replace(needs=("individual",))  # unless it is "individual cumulative"
X, Y = (Role(name, Unit.LENGTH, (name,), _PLACE) for name in "xy")
DIAMETER = Role("diameter", Unit.LENGTH, ("diameters?|diam?|d|ø|⌀|durchmesser",), _PLACE)
ROLL = Role("roll_length", Unit.LENGTH, ("roll|rolling|wälzweg|wälzlänge",), "length|path|distance")
Z = Role("z", Unit.LENGTH, ("z|face|axial|width|facewidth|(?:zahn)?breite|pos|position",), _PLACE)
DEVIATION = Role("deviation", Unit.LENGTH, (_ERROR,), "form|flank|profile?|lead|helix")
# By the key's last name, what each column may be.
SHAPES: dict[str, list[list[Role]]] = {
    "fillet_points": [[X], [Y]],
    "deviations": [[DIAMETER, ROLL], [Z], [DEVIATION]],
    "profile_trace": [[DIAMETER, ROLL], [DEVIATION]],
    "lead_trace": [[Z], [DEVIATION]],
}
_USUAL = ".,"  # 1,200 is 1.2 here: a length a thousand times off is refused against the gear


def read_pitch_errors(source: Source, flank: str) -> list[float]:
    """The cumulative pitch errors of the loaded `flank`, in mm. Single pitch errors are summed."""
    table = Table(source, (TOOTH, CUMULATIVE, SINGLE, _INDIVIDUAL, ERROR), flank, _USUAL)
    table.in_order(ERROR)
    table.in_order(TOOTH, ERROR)
    first, cells = table.header.rows[0], None
    if len(table.header.rows) == 1 and len(first.cells) > 2 and not table.header.lines:  # one row
        table.named = [Column(ERROR, 0, "")]
        cells = [SheetRow(first.number, [c]) for c in first.cells]
    errors, teeth = table.require(CUMULATIVE, SINGLE, _INDIVIDUAL, ERROR), table.has(TOOTH)
    found, lines = table.read([*teeth, *errors], cells), np.array(table.lines)
    if teeth:
        steps = np.diff(found["tooth"], prepend=-1 if found["tooth"][0] == 0 else 0) != 1
    else:  # a blank cell is an empty line here. Some files have one after every line
        steps = np.diff(lines - np.searchsorted(table.rows.skipped.get("comment", []), lines))
        steps = np.append(False, steps > min(steps, default=0))
    for line in lines[steps][:1]:
        mark = f', or give {source.key}.decimal = ","' * (not table.header.lines and bool(teeth))
        raise source.error(
            int(line), f"it is not the next tooth's. List every tooth in turn{mark}."
        )
    values, is_single = found[errors[0].role.name], errors[0].role.name == "single"
    table.say(len(values), "; summed tooth by tooth" * is_single)
    return list((values.cumsum() if is_single else values).tolist())


def read_points(source: Source) -> list[list[float]]:
    """Rows of lengths in mm. A point whose deviation was not measured is left out."""
    *_, flank, name = source.key.split(".")
    own = flank if flank in ("left", "right") else "left|right"
    table = Table(source, [role for roles in SHAPES[name] for role in roles], own, _USUAL)
    table.in_order(*(roles[0] for roles in SHAPES[name]))

    def missing(column: Column, line: SheetRow) -> float | None:
        cell = line.cell(column.place)
        if column.role is DEVIATION and re.fullmatch(r"(?i)[-–]*|nan|#?n/?a", cell):
            table.rows.skip(line, "no deviation")
            return math.nan
        return None

    columns = [column for roles in SHAPES[name] for column in table.require(*roles)]
    found = np.column_stack([*table.read(columns, other=missing).values()])
    found = found[~np.isnan(found[:, -1])]
    if not len(found):
        raise source.error(0, "none of its rows has a deviation. Check the file.")
    table.say(len(found))
    return list(found.tolist())
