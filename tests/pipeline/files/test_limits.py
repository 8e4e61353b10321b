"""What is too large is refused before it is read, meshed or solved."""

import json
import resource
import subprocess
import tracemalloc

import numpy as np
import pytest

from gearfea.pipeline import InputError, export, load_case, run
from gearfea.pipeline._case._limits import MOST_VARIANTS, check_text
from gearfea.pipeline._model._setup import set_up
from gearfea.pipeline._study._rows import read_variants
from gearfea.pipeline._study._spec import load_study
from gearfea.pipeline._tables._sheet import Source
from gearfea.solvers.calculix._sizing import planned
from gearfea.solvers.influence import Influence
from gears import SPUR, case, contact_model, pair, setup
from studies import PROGRAM

HUGE = {"across_contact": 100, "along_contact": 100, "along_face": 200, "fillet": 100, "depth": 30}


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.toml", "#" * 20_000_001, "larger than 20 MB"),
        ("a.toml", "a = " + "[" * 40 + "]" * 40, "more than 32 levels"),
        ("a.toml", "a = " + "[" * 10**5 + "]" * 10**5, "more than 32 levels"),
        ("a.toml", "a." * 10**6 + "a = 1", "more than 32 levels"),
        ("a.toml", "[" + '"a".' * 10**5 + "a]", "more than 32 levels"),
        ("a.json", '{"a":' * 600 + "1" + "}" * 600, "more than 32 levels"),
        ("a.toml", "a = " + "9" * 10**5, "not valid TOML"),
        ("a.json", json.dumps(SPUR | {"analysis": {"positions": 2001}}), r"equal to 2000\."),
    ],
    ids=range(8),
)
def test_file(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=words):
        load_case(tmp_path / name)


@pytest.mark.parametrize(
    ("start", "entry", "most"),
    [
        ("positions = [", "0.5,", 2000),
        ("Analysis.Positions = [", "0.5, # a = [1], b\n", 2000),
        ('{"fillet_points": [', "[1, 2,],\n", 20_000),
        ("deviations = [", "[1,2,3],", 1_000_000),
    ],
)
def test_a_list_is_counted_before_it_is_parsed(tmp_path, start, entry, most):
    """The text is no valid TOML, so parsing first would give another message."""
    check_text(start + entry * most + "]\n[gear]\n?", "a", study=False)
    (tmp_path / "a.toml").write_text(start + entry * (most + 1) + "]\n[gear]\n?")
    with pytest.raises(InputError, match=f"line 1: .* at most {most}"):
        load_case(tmp_path / "a.toml")


@pytest.mark.parametrize(
    ("start", "entry"), [("rows = [", "{a = 1},"), ("", "[[rows]]\n"), ("sweep.a = [", "1,")]
)
def test_a_studys_lists_are_counted_before_they_are_parsed(tmp_path, start, entry):
    check_text(start + entry * 100_000, "a", study=True)
    (tmp_path / "a.toml").write_text(start + entry * 100_001 + "?")
    with pytest.raises(InputError, match="at most 100000"):
        load_study(tmp_path / "a.toml", {})


def test_rows_are_counted_before_their_cells_are_read(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Scan\nx,y\n" + "1,2\n" * 20_000 + ",\n" * 50_000)
    assert len(case(pinion__fillet_points=path).pinion.fillet_points) == 20_000
    path.write_text("Scan\nx,y\n" + "1,bad\n" * 20_001)
    with pytest.raises(InputError, match="at most 20000"):
        case(pinion__fillet_points=path)
    path.write_text("load.torque\n" + "1,too wide\n" * 100_001)
    with pytest.raises(InputError, match="at most 100000"):
        read_variants(Source(path, "rows", MOST_VARIANTS))


def test_nothing_large_is_made_of_what_will_be_refused():
    scattered = case(pinion__modifications__deviations=np.linspace([39, -8, 0], [43, 8, 0], 5000))
    tracemalloc.start()
    with pytest.raises(InputError, match="each combination once"):
        set_up(scattered)
    with pytest.raises(InputError, match="at most 2000"):
        case(analysis__positions=range(10**6))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6


def test_a_mapping_that_holds_itself():
    endless = {}
    endless["a"] = endless["b"] = endless
    with pytest.raises(InputError, match="more than 32 levels"):
        load_case(endless)


def test_a_dense_scan_is_read_and_a_denser_one_refused():
    cut = pair().pinion
    along = np.linspace(0, 1, len(cut.fillets(0.0)[1]))
    radius, angle = (
        np.interp(np.linspace(0, 1, 20_000), along, each) for each in cut.fillets(0.0)[1].T
    )
    points = np.column_stack([radius * np.sin(angle), radius * np.cos(angle)])
    assert pair(pinion__fillet_points=points).pinion.root_radius == pytest.approx(cut.root_radius)
    with pytest.raises(InputError, match="at most 20000"):
        case(pinion__fillet_points=np.vstack([points, points]))


def test_too_many_elements(tmp_path):
    with pytest.raises(InputError, match=r"about [\d,]+ elements .* limit is 5,000,000"):
        export(case(analysis__mesh=HUGE), tmp_path / "decks", format="ccx")
    assert not list(tmp_path.iterdir())


@pytest.mark.ccx
@pytest.mark.parametrize("solver", ["influence", "both"])
def test_the_memory_limit_of_a_job_counts(tmp_path, solver):
    def limited():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    mesh = "--set=analysis.mesh={fillet = 90, depth = 24}"
    command = PROGRAM, "run", "fzg-c", "--solver", solver, mesh, "-o", tmp_path / "out"
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limited)
    assert done.returncode == 2
    assert "would need about" in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["chen-tsay", "ring", "misaligned-crowned"])
def test_the_estimate_of_elements(name):
    made = sum(len(body.cells) for body in contact_model(setup(name), 0.0).mesh.bodies)
    assert 0.7 * made < planned(setup(name).problem, 0.0)[2] < 1.1 * made


def test_the_influence_solvers_estimate_covers_its_arrays():
    keys = {"analysis__mesh": {"along_contact": 40}, "pinion__teeth": 26}
    run(case())  # so that no import is counted
    tracemalloc.start()
    run(case(**keys))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < Influence().cost(setup(**keys).problem).memory < 5 * peak
