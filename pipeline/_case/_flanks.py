"""The modifications of one flank: the member's table, with that flank's own keys in its place."""

from ._schema import FlankTable, ModificationsTable

FLANKS = "left", "right"


def flank_table(table: ModificationsTable, flank: str) -> ModificationsTable:
    """A plain table that gives the "left" or "right" flank what `table` gives it."""
    shared = table if table.flanks in ("both", flank) else ModificationsTable()
    own = own_keys(table, flank)
    if own.get("deviations") == []:
        own["deviations"] = None
    return shared.model_copy(update=own | {"flanks": "both", "left": None, "right": None})


def own_keys(table: ModificationsTable, flank: str) -> dict[str, object]:
    """Those that the flank's own table gives, with their values."""
    own: FlankTable | None = getattr(table, flank)
    return {name: value for name, value in own or () if value is not None}


def flank_key(member: str, table: ModificationsTable, flank: str, name: str) -> str:
    """The dotted key from which that flank takes a value."""
    is_own = getattr(getattr(table, flank), name, None) is not None
    return f"{member}.modifications.{f'{flank}.' * is_own}{name}"
