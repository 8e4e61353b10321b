"""What a solve is expected to cost, and the threads that suit it."""

import os
import re
import subprocess
from dataclasses import replace

import pytest
from pytest import approx

from gearfea.mesh import affordable, estimated_mixed_nodes
from gearfea.pipeline import InputError, run
from gearfea.solvers import Lasting, _machine
from gearfea.solvers.calculix import CalculiX, _build, _solver, find_ccx
from gearfea.solvers.calculix._build import Build, named_solver, threads_each, tried
from gearfea.solvers.calculix._cost import expected_memory, forecast
from gearfea.solvers.calculix._sizing import planned
from gears import TINY, case, ordinary_cases, setup
from tables import ROOT, headline, positions

WIDE_HELICAL = ROOT / "tests/fixtures/faults/ordinary-helical.toml"


@pytest.mark.parametrize("data", list(ordinary_cases(1421, 4)))
def test_the_nodes_are_known_before_meshing_and_the_rough_cost_is_generous(data):
    problem = setup(data).problem
    mesh, patches = CalculiX().model(problem, 0).mesh, planned(problem, 0.0)[1].patches
    density = affordable(problem.pair, patches, problem.density, 1)
    assert estimated_mixed_nodes(problem.pair, patches, density, 1) == approx(
        mesh.node_count, rel=0.2
    )
    memory = expected_memory(mesh.node_count, len(mesh.teeth), mixed=True)
    assert 0.9 < CalculiX().cost(problem).memory / memory < 4


def test_wide_ordinary_pairs_are_coarsened_until_they_fit_two_gigabytes():
    steps = set()
    for data in ordinary_cases(1424, 16):
        problem = setup(data).problem
        plan = problem.pair, planned(problem, 0.0)[1].patches
        density = affordable(*plan, problem.density, 1)
        steps.add(density.coarsening)
        assert expected_memory(estimated_mixed_nodes(*plan, density, 1), 0, mixed=True) < 2e9
        assert affordable(*plan, replace(problem.density, rim=3), 1).coarsening == 0
    assert min(steps) == 0 and max(steps) >= 3


def test_plain_memory_grows_faster_than_the_nodes_unless_they_lie_on_more_teeth():
    small, large, spread = (
        expected_memory(*each, False) - expected_memory(0, 1, False)
        for each in ((2e4, 1), (4e4, 1), (4e4, 3))
    )
    assert 2.4 < large / small < 2**1.5
    assert spread == approx(2 * small)


@pytest.mark.ccx
def test_a_model_that_will_not_fit_is_refused_before_it_is_meshed(monkeypatch):
    monkeypatch.setattr(_machine, "usable_memory", lambda: 6e8)
    monkeypatch.setattr(CalculiX, "model", None)
    with pytest.raises(InputError, match=r"analysis\.mesh: CalculiX would need about [12]\.\d GB"):
        run(WIDE_HELICAL, solver="ccx")


def test_the_forecast_shares_the_time_and_adds_the_memory():
    assert forecast([41.0], [4.4e8], 1, 1e8) == "CalculiX: 1 position, about 45 s and 0.5 GB"
    assert forecast([200, 100, 180], [1e9, 2e9, 1.5e9], 2, 0).endswith("s, about 4 min and 3.5 GB")


@pytest.mark.parametrize(
    ("limit", "processes", "threads"),
    [(None, 1, 6), (None, 2, 3), (None, 4, 1), (None, 9, 1), ("1", 1, 1), ("4,2", 1, 4), ("", 1, 6)],
)  # fmt: skip
def test_spare_cores_become_threads_within_the_users_limit(monkeypatch, limit, processes, threads):
    monkeypatch.setattr(_build, "core_count", lambda: 6)
    monkeypatch.setattr(os, "environ", {} if limit is None else {"OMP_NUM_THREADS": limit})
    assert threads_each(processes) == threads


@pytest.mark.parametrize(
    ("log", "threads"),
    [
        ("Factoring the system of equations using the unsymmetric spooles solver", "1"),
        ("Factoring the system of equations using the unsymmetric pardiso solver", "4"),
        ("+ PaStiX : Parallel Sparse matriX package +", "4"),
        ("", "1"),
    ],
)
def test_spooles_never_gets_threads(log, threads):
    found = Build(named_solver(log)).environment(4)
    assert (found["CCX_NPROC_EQUATION_SOLVER"], found["CCX_NPROC_STIFFNESS"]) == (threads, "4")
    assert found["PASTIX_MIXED_PRECISION"] == "0"


@pytest.mark.ccx
def test_the_trial_names_the_equation_solver_and_a_failed_one_tells_nothing(tmp_path):
    assert tried(find_ccx()).equation_solver in ("SPOOLES", "PARDISO", "PaStiX")
    assert tried(tmp_path / "missing") == Build()


def test_the_quickest_trial_counts(monkeypatch, tmp_path):
    trials = iter(Build("SPOOLES", seconds) for seconds in (0.6, 0.5, None, 0.3, 0.4, 0.1))
    monkeypatch.setattr(_build, "_tried_once", lambda program: next(trials))
    assert tried(tmp_path, 5).trial_seconds == 0.3


@pytest.mark.slow
@pytest.mark.ccx
def test_a_long_solve_is_announced_and_threads_change_no_result(monkeypatch, tmp_path):
    tiny, said = case("chen-tsay", analysis__mesh=TINY, analysis__solver="ccx"), []
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    (single,) = positions(run(tiny, progress=said.append))
    assert not any(isinstance(each, Lasting) for each in said)
    monkeypatch.delenv("OMP_NUM_THREADS")
    monkeypatch.setattr(_build, "core_count", lambda: 2)
    monkeypatch.setattr(_solver, "_LONG", 0)
    (threaded,) = positions(run(tiny, tmp_path, report=False, progress=said.append))
    (line,) = [each for each in said if isinstance(each, Lasting)]
    assert re.fullmatch(r"CalculiX: 1 position, about \d+ s and \d\.\d GB", line)
    assert headline(threaded) == approx(headline(single), rel=1e-6)
    if int(subprocess.getoutput("getconf _NPROCESSORS_ONLN")) > 1:
        assert "2 cpu(s) for the symmetric stiff" in next(tmp_path.rglob("job.log")).read_text()
