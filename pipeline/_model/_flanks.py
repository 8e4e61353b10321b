"""The modifications of one flank: the member's table, with that flank's own keys in its place."""

from ...surfaces import LEFT, RIGHT, InputError
from .._case._schema import FlankTable, ModificationsTable

FLANKS = "left", "right"
SIDES = {"left": (LEFT,), "right": (RIGHT,)}
LARGEST_MODIFICATION = 0.15  # modules; anything larger was meant as micrometres


def check_size(key: str, value: float, modules: float, module: float) -> None:
    """Refuse a length of more than that many `modules`, as one in the wrong unit."""
    if abs(value) > modules * module:
        raise InputError(
            f"{key} = {value:g} mm is more than {modules:g} modules. Give it in millimetres, "
            f"up to {modules * module:.4g}."
        )


def flank_table(table: ModificationsTable, flank: str) -> ModificationsTable:
    """The modifications of the "left" or "right" flank, as a table without tables for each
    flank."""
    shared = table if table.flanks in ("both", flank) else ModificationsTable()
    own = own_keys(table, flank)
    own |= {name: None for name, value in own.items() if value == []}
    for end in "tip", "root":  # a flank's own start of a relief holds, however the other is given
        both = f"{end}_relief_length", f"{end}_relief_diameter"
        own = dict.fromkeys(both if own.keys() & both else ()) | own
    return shared.model_copy(update=own | {"flanks": "both", "left": None, "right": None})


def own_keys(table: ModificationsTable, flank: str) -> dict[str, object]:
    """The keys and values that the flank's own table gives."""
    own: FlankTable | None = getattr(table, flank)
    return {name: value for name, value in own or () if value is not None}


def flank_key(member: str, table: ModificationsTable, flank: str, name: str) -> str:
    """The dotted key from which that flank takes a value."""
    is_own = getattr(getattr(table, flank), name, None) is not None
    return f"{member}.modifications.{f'{flank}.' * is_own}{name}"
