"""Where on the flank a load spectrum does its damage."""

from collections.abc import Iterator

import numpy as np

from ...post import Result, cell_centres
from ._flank_map import FlankValues, flank_map
from ._headlines import units_of
from .drawing._chart import Plot


def damage_plots(result: Result) -> Iterator[Plot]:
    """A map of the pitting damage on each gear's weaker flank, unless that takes none."""
    if not (result.spectrum and (solved := result.spectrum.solved)):
        return
    for index, own in enumerate(solved.members):
        if (weakest := own.pitting_at) is None or not weakest.damage.any():
            continue
        loaded, (_, rows, columns) = weakest.pair, weakest.damage.shape
        halves = [
            FlankValues(
                half,
                cell_centres(half.pair.face, rows),
                cell_centres(half.pair.path, columns),
                np.transpose(damage),
            )
            for half, damage in zip(loaded.halves, weakest.damage, strict=True)
        ]
        scale, gear = (0.0, float(weakest.damage.max())), loaded.members[index]
        chart = flank_map(units_of(result), loaded, halves, scale, ("Miner's sum", None), gear)
        yield chart.done(
            f"Pitting damage on the {gear.name}'s {weakest.side} flank; a sum of 1 means failure"
        )
