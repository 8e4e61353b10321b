"""The gaps that two beams open across the face, under a load at the pitch point."""

import numpy as np

from ...surfaces import Array, Pair, pitch_points, unit
from ._beam import Beam


def pitch_normal(pair: Pair) -> Array:
    """The direction of the force on the pinion, in the housing."""
    return unit(pitch_points(*pair.members, pair.center_distance)[0].wrench(-pair.side)[:3])


def shaft_gaps(pair: Pair, force: float, samples: int) -> dict[str, dict[str, Array]]:
    """The gaps that the shafts open along the normal, under a normal force that is spread evenly.
    They are by the role of each member with a shaft and by cause, as (half, sample), at even
    samples over each half's common face."""
    z = np.array([each.z(np.linspace(*each.pair.face, samples)) for each in pair.halves])
    shares = np.convolve(np.ones(samples - 1), [0.5, 0.5]) / (samples - 1) / len(z)
    normals = np.array([pitch_normal(pair) * [1, 1, each.sign] for each in pair.halves])
    found: dict[str, dict[str, Array]] = {}
    for gear, center, sense in (pair.pinion, np.zeros(3), 1), (pair.gear, pair.gear_center, -1):
        if shaft := pair.shaft_of(gear):
            arm = [pair.working_radius(pair.pinion) - center[0], 0, 0]
            # A unit load's force and moment, (half, 1, 6). Its product with a motion opens the gap.
            wrench = sense * np.hstack([normals, np.cross(arm, normals)])[:, None]
            beam = Beam.of(shaft, (z - center[2]).ravel(), gear)
            nodes, loads = beam.z.searchsorted(z - center[2]), np.zeros((len(beam.z), 6))
            np.add.at(loads, nodes, force * shares[:, None] * wrench)
            motions = beam.motions(loads).items()
            found[gear.role] = {name: (each[nodes] * wrench).sum(axis=2) for name, each in motions}
    return found
