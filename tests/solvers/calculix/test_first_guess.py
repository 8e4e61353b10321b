"""The displacements with which the gear's flank starts, so that a guessed patch overlaps."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers.calculix._guess import _rims, starting_displacements
from gears import TINY, contact_model, setup
from positions import BASE, PITCH_ROLL


@pytest.mark.parametrize(
    ("squares", "low", "high", "wider"),
    [
        ([0, 0, 1, 5, 9, 4, 1, 0], 1.75, 6 + 1 / 3, (0.015, 0.015)),
        ([0, 0, 0, 0, 0.5, 0, 0, 0], 3, 5, (0.015, 0.015)),
        ([2, 6, 8.1, 3, 1, 0, 0, 0], -0.5, 4.5, (0.015, 0.015)),
        ([2, 6, 7.9, 3, 1, 0, 0, 0], -0.5, 4.5, (2, 0.015)),
        ([0, 0, 0, 1, 3, 7.9, 6, 2], 2.5, 7.5, (0.015, 2)),
    ],
)
def test_a_rim_is_where_the_pressures_square_runs_out(squares, low, high, wider):
    """A patch with half of its peak pressure on an edge goes on for twice its width."""
    load = SimpleNamespace(z=[0], roll=np.arange(8.0)[None] + 3, pressure=np.sqrt([squares]))
    expected = np.array([low, high]) + (high - low) * np.array(wider) * [-1, 1]
    assert np.ravel(_rims(load)) == approx(expected + 3)


@pytest.mark.parametrize(("flank", "pushed"), [("left", 0), ("right", 0.12)])
def test_the_starting_gap_is_a_wedge_through_the_guessed_rims(flank, pushed):
    """The patch is 0.4 mm of roll wide. Its load is full, just enough, faint and nil along z.
    A gear that is `pushed` into the pinion overlaps its longer facets too."""
    model = contact_model(setup(analysis__mesh=TINY | {"along_face": 8}, load__flank=flank), 0.0)
    pair, mesh, middle = model.pair, model.mesh, PITCH_ROLL + 0.05
    mesh = replace(mesh, gear=mesh.gear.moved(mesh.gear.points + np.array([0, pushed, 0])))
    z, cells = np.linspace(-8, 8, 1601), np.linspace(-0.25, 0.25, 11)
    line_load = np.select([z < -4.3, z < 0.3, z < 4.3], [100, 3.1, 2.9], 0)
    pressure = np.outer(line_load > 0, np.sqrt((0.2 - abs(cells)).round(9).clip(0)))
    roll = np.tile(middle + cells, (len(z), 1))
    load = SimpleNamespace(tooth=0, half=1, z=z, roll=roll, pressure=pressure, line_load=line_load)
    nodes, moves = starting_displacements(pair, mesh, [load])
    assert moves / 2e-6 == approx(np.round(moves / 2e-6)) and moves.any(axis=1).all()
    points = mesh.gear.points.copy()
    points[nodes] += moves

    def placed(points):
        """By section: each gear node's gap along the pinion's facets' normal, and its roll."""
        own = points[mesh.gear.flanks[0, pair.side][:, 1:]] @ [1, 1j, 0]
        slave = mesh.pinion.points[mesh.pinion.flanks[0, pair.side][0]] @ [1, 1j, 0]
        fine = np.interp(np.arange(0, len(slave) - 1, 0.002), np.arange(len(slave)), slave)
        foot = abs(own[..., None] - fine[:-1]).argmin(axis=-1)
        gap = pair.side * ((own - fine[foot]) * np.exp(-1j * np.angle(np.diff(fine)[foot]))).imag
        return gap, np.sqrt(np.maximum(abs(fine[foot]) ** 2 - BASE**2, 0))

    (before, roll), (after, _) = placed(mesh.gear.points), placed(points)
    touches = mesh.gear.points[mesh.gear.flanks[0, pair.side][:, :1], 2] < 0.3
    half_width = np.where(touches, 1.03 * 0.2 * middle / BASE, 0.02)
    outside = np.where(touches, abs(roll - middle) * middle / BASE - half_width, 0.02)
    expected = np.where(outside < half_width, 0.02 * outside, np.maximum(before, 0.02 * half_width))
    near = abs(roll - middle) < 1.5
    assert (expected[near] < 0).sum() > 5 and (after - before)[~touches[:, 0]].max() > 1e-3
    assert after[near] == approx(expected[near], abs=1e-5)
