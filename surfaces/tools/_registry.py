"""The cutters by name."""

from ._rack import Rack
from ._shaper import Shaper
from ._tool import Cutter

CUTTERS: dict[str, type[Cutter]] = {
    Rack.name: Rack,
    Shaper.name: Shaper,
}


def cutter_kind(name: str | None, teeth: int | None, for_ring: bool) -> type[Cutter]:
    """The cutter of that name. Without one it is a rack, unless it has teeth or cuts a ring."""
    if name is not None:
        return CUTTERS[name]
    return Shaper if teeth or for_ring else Rack
