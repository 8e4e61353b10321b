"""The body under a gear's toothed rim: a web and a hub. Every z is from the gear's mid-face."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Web:
    """The disc that joins a rim to its hub."""

    thickness: float
    offset: float  # of its middle
    hub_radius: float  # where it meets the hub, which is as wide as the face

    @property
    def faces(self) -> tuple[float, float]:
        return self.offset - self.thickness / 2, self.offset + self.thickness / 2


@dataclass(frozen=True)
class Support:
    """The body that carries a toothed rim. A gear with no seat is one piece with its shaft. Without
    a shaft, the seat is held rigidly."""

    seat_radius: float | None  # of the bore, or of a ring's outside
    web: Web | None = None
    # Of a gear that is one piece with its shaft: how far below the root its toothed rim ends.
    rim_depth: float | None = None
