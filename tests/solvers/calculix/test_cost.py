"""What a solve is expected to cost, and the threads that suit it."""

import os
import re
import subprocess
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from gearfea.mesh import affordable, estimated_mixed_nodes, estimated_supports
from gearfea.pipeline import InputError, run
from gearfea.solvers import Lasting, _machine, compliance
from gearfea.solvers.calculix import CalculiX, _build, _solver, find_ccx
from gearfea.solvers.calculix._build import Build, named_solver, threads_each, tried
from gearfea.solvers.calculix._cost import expected_memory, expected_trials, forecast, rough_cost
from gearfea.solvers.calculix._process import Job
from gearfea.solvers.calculix._sizing import planned
from gears import TINY, case, ordinary_cases, setup
from kinds import kind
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


def test_the_fits_of_memory_and_time():
    """They are empirical: the table, in gigabytes and trials, shows change and not rightness."""
    found = [
        [expected_memory(31000, 3, mixed, *rest) / 1e9, expected_trials(31000, 3, mixed, *rest)]
        for mixed in (True, False)
        for rest in ((False,), (True,), (False, 7000, 2))
    ]
    table = [
        [1.56812, 315.054],
        [0.784061, 1185.22],
        [1.72913, 235.824],
        [1.34758, 265.537],
        [0.673792, 1017.15],
        [1.67386, 284.757],
    ]
    assert np.array(found) == approx(np.array(table), rel=1e-5)


def test_the_rough_cost_of_narrow_wide_and_double_helical_pairs():
    """It is empirical: the table, in gigabytes and seconds, shows change and not rightness."""
    wide = {"pinion__face_width": 50, "gear__face_width": 50, "analysis__neighbor_teeth": 2}
    made = setup(), setup(**wide, analysis__friction=0.1), setup(kind("double helical"))
    costs = [rough_cost(each.problem, mixed) for each in made for mixed in (True, False)]
    table = [
        [1.85479, 1232.59],
        [4.3451, 3488.26],
        [4.5325, 21224],
        [11.3803, 48198.6],
        [5.49147, 4585.29],
        [11.6028, 10072.6],
    ]
    assert np.array([[each.memory / 1e9, each.seconds] for each in costs]) == approx(
        np.array(table), rel=1e-5
    )


@pytest.mark.parametrize(
    ("seconds", "words"),
    [([180], "180 s"), ([181], "3 min"), ([6000], "100 min"), ([100, 10, 10], "100 s")],
)
def test_a_forecast_is_no_less_than_the_longest_job_and_in_minutes_above_three(seconds, words):
    assert f"about {words} and" in forecast(seconds, [1e9] * len(seconds), 2, 0)


@pytest.mark.parametrize(("limit", "threads"), [({}, 8), ({"OMP_NUM_THREADS": "20"}, 8)])
def test_no_process_gets_more_than_eight_threads(monkeypatch, limit, threads):
    monkeypatch.setattr(_build, "core_count", lambda: 64)
    monkeypatch.setattr(os, "environ", limit)
    assert threads_each(2) == threads


def test_the_trial_block_is_a_cube_of_unit_bricks():
    nodes, cells = (
        np.array([row.split(", ") for row in rows.splitlines()], int)
        for rows in re.findall(r"\*(?:NODE|ELEMENT).*\n([^*]*)", _build._block())
    )
    assert nodes[:, 0].tolist() == list(range(1, 13**3 + 1))
    assert cells[:, 0].tolist() == list(range(1, 12**3 + 1))
    corners = nodes[cells[:, 1:] - 1, 1:]
    square = [[0, 0], [1, 0], [1, 1], [0, 1]]
    assert (corners - corners[:, :1] == [[*xy, z] for z in (0, 1) for xy in square]).all()


def test_a_trial_is_timed_twice_by_default(monkeypatch, tmp_path):
    clock, done = iter([10, 10.5, 20, 20.25]), SimpleNamespace(stdout=b"pardiso\nJob finished")
    monkeypatch.setattr(_build, "time", SimpleNamespace(perf_counter=lambda: next(clock)))
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: done)
    assert tried(tmp_path) == Build("PARDISO", 0.25)


@pytest.mark.parametrize(
    ("sizes", "trials", "workers", "timed", "threads", "repeats", "line"),
    [
        ([], 0, 4, None, 12, [], None),
        ([3e8, 1e8], 100, 4, None, 6, [], None),
        ([1e8] * 4, 100, 3, None, 4, [], None),
        ([3.1e8, 1e8], 100, 4, 0.5, 6, [2], "2 positions, about 50 s and 0.6 GB"),
        ([9e8, 1e8, 8e8], 67, 4, None, 6, [6], "3 positions, about 35 s and 1.9 GB"),
        ([3e9], 201, 4, 2.0, 12, [6], "1 position, about 7 min and 3.2 GB"),
    ],
)
def test_long_jobs_are_announced_for_as_many_as_fit_at_once(
    monkeypatch, tmp_path, sizes, trials, workers, timed, threads, repeats, line
):
    """Of 12 cores and 2 GB. This process holds 0.2 GB."""
    asked, said = [], []
    monkeypatch.setattr(compliance, "forget_bodies", int)
    monkeypatch.setattr(_solver, "release_memory", int)
    monkeypatch.setattr(_solver, "usable_memory", lambda: 2e9)
    monkeypatch.setattr(_solver, "own_memory", lambda: 2e8)
    monkeypatch.setattr(_solver, "threads_each", lambda processes: 12 // processes)
    monkeypatch.setattr(_solver, "tried", lambda _, n: asked.append(n) or Build(None, timed))
    jobs = [Job(tmp_path, size, trials) for size in sizes]
    found = _solver._prepared(tmp_path, jobs, workers, said.append)
    assert (found["OMP_NUM_THREADS"], asked) == (str(threads), repeats)
    assert said == [f"CalculiX: {line}"] * bool(line)


@pytest.mark.parametrize(
    ("contact", "friction", "share"), [("mortar", 0, 1), ("node", 0, 0.5), ("node", 0.1, 1)]
)
def test_only_frictionless_penalty_contact_is_checked_for_half_the_memory(
    monkeypatch, contact, friction, share
):
    web = {"gear__rim_thickness": 8.0, "gear__web": {"thickness": 4, "hub_diameter": 40}}
    problem, asked = setup(analysis__friction=friction, **web).problem, []
    monkeypatch.setattr(_solver, "find_ccx", str)
    monkeypatch.setattr(_solver, "require_room", asked.append)
    CalculiX(contact=contact, elements="C3D8").check(problem)
    _, expected, cells = planned(problem, 0.0)
    support = estimated_supports(problem.pair, expected.patches, problem.density, 1)
    assert asked == [share * expected_memory(cells, len(expected.patches), False, False, support)]


@pytest.mark.parametrize(("nodes", "guessed"), [(4500, False), (4501, True)])
def test_a_job_counts_its_support_apart_and_only_a_large_one_gets_a_guess(
    monkeypatch, tmp_path, nodes, guessed
):
    problem, pinion = setup().problem, SimpleNamespace(is_mixed=True)
    mesh = SimpleNamespace(node_count=nodes, support_node_count=900, contacts=[0, 1], pinion=pinion)
    model = _solver.ContactModel(problem.pair, mesh, 1.0, 1.0)
    monkeypatch.setattr(CalculiX, "model", lambda *_: model)
    monkeypatch.setattr(CalculiX, "_guess", lambda *_: ("a load",))
    monkeypatch.setattr(_solver, "deck_text", lambda model: str(model.guess))
    monkeypatch.setattr(_solver, "save_archive", lambda *_: None)
    job, size = (
        CalculiX()._job(problem, 0, tmp_path / "job.inp"),
        (nodes - 900, 2, True, False, 900),
    )
    assert (job.memory, job.trials) == (expected_memory(*size), expected_trials(*size))
    assert ("a load" in job.deck.read_text()) == guessed
