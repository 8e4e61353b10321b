"""The fast solver's guess shortens CalculiX's way, and does not change where it ends."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.solvers import SolverError, silent
from gearfea.solvers.calculix import CalculiX, _guess, _solver
from gearfea.solvers.influence import Influence
from gears import TINY, setup
from positions import summarise

pytestmark = pytest.mark.ccx


class Wrong(Influence):
    """A quarter of the torque, on one half of the face, and a patch's width from its place."""

    def solve(self, problem, *rest):
        light = replace(problem, gear_torque=problem.gear_torque / 4)
        for index, position in super().solve(light, *rest):
            loads = tuple(
                replace(
                    each,
                    pressure=each.pressure * (each.z > 0)[:, None],
                    roll=each.roll + np.ptp(each.roll, axis=1, keepdims=True) / 2,
                )
                for each in position.loads
            )
            yield index, replace(position, loads=loads)


class Failing(Influence):
    def solve(self, *_):
        raise SolverError("no guess")


def solved(folder):
    problem, solver = setup("chen-tsay", analysis__mesh=TINY).problem, CalculiX()
    (state,) = summarise(
        problem, solver, dict(solver.solve(problem, [0], folder, silent))
    ).positions
    roots = [stress for m in state.members for stress in (m.root_tension, m.root_compression)]
    return [state.max_pressure, state.transmission_error, *roots], state.model.iterations


def test_a_patch_is_guessed_to_its_rims_and_past_an_edge():
    roll = np.tile(np.linspace(-1.2, 1.2, 13), (2, 1))
    hertz = np.sqrt(np.maximum(1 - roll[0] ** 2 / 0.9**2, 0))
    pressure = np.array([hertz, np.where(roll[0] < 0, 1, hertz)])
    low, high = _guess._rims(SimpleNamespace(z=[0, 1], roll=roll, pressure=pressure))
    assert [-low[0], high[0], high[1]] == approx([0.93] * 3, abs=0.03)
    assert low[1] < -3


@pytest.mark.slow
def test_a_wrong_guess_or_none_costs_only_iterations(tmp_path, monkeypatch):
    monkeypatch.setattr(_solver, "_WORTH_A_GUESS", 0)

    def guided_by(guide, folder):
        monkeypatch.setattr(_solver, "Influence", guide)
        return solved(tmp_path / folder)

    (right, few), (wrong, many) = guided_by(Influence, "right"), guided_by(Wrong, "wrong")
    unguided, _ = guided_by(Failing, "none")
    assert wrong == approx(right, rel=1e-4)
    assert unguided == approx(right, rel=1e-4)
    assert few < many
    assert "INITIAL CONDITIONS" not in next((tmp_path / "none").rglob("job.inp")).read_text()
