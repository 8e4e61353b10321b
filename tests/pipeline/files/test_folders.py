"""No byte of a user's is lost, whatever is written into their folder."""

import errno
import fcntl
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from gearfea.pipeline import (
    InputError,
    SolverError,
    export,
    import_rexs,
    optimize,
    planet,
    post,
    root,
    run,
    study,
)
from gearfea.pipeline._files._folder import STUDY, files_in, scratch, write_file
from gearfea.pipeline._files._lock import locked
from gearfea.pipeline._files._manifest import MANIFEST
from gearfea.pipeline._jobs import _export as exporting
from gearfea.pipeline._optimize._workers import KEPT
from gearfea.solvers.calculix import find_ccx
from gears import TINY, case
from rexs_models import Rexs

SMALL = case("chen-tsay", analysis__mesh=TINY, ccx__elements="C3D8")


def content(folder):
    return {name: (folder / name).read_bytes() for name in files_in(folder)}


def backups(folder):
    return sorted(path.name for path in folder.rglob("*.bak*"))


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    """What CalculiX makes of SMALL's deck, by suffix."""
    (deck,) = export(SMALL, tmp_path_factory.mktemp("solved") / "pair.inp", format="ccx")
    subprocess.run([find_ccx(), deck.stem], cwd=deck.parent, check=True, capture_output=True)
    return {suffix: deck.with_suffix(suffix).read_bytes() for suffix in (".frd", ".dat", ".cvg")}


def solve(deck, solved):
    for suffix, data in solved.items():
        deck.with_suffix(suffix).write_bytes(data)


@pytest.mark.ccx
def test_a_run_after_post_leaves_the_case_the_spreadsheet_and_the_solved_deck(tmp_path, solved):
    (tmp_path / "pair.toml").write_text("the case")
    (tmp_path / "pair.xlsx").write_text("the spreadsheet")
    solve(*export(SMALL, tmp_path / "pair.inp", format="ccx"), solved)
    before = {name: data for name, data in content(tmp_path).items() if name != MANIFEST}
    assert "pair.toml" not in post(tmp_path, report=False)["files"]
    run(SMALL, tmp_path, report=False)
    assert before.items() <= content(tmp_path).items()
    assert backups(tmp_path) == []
    assert not (tmp_path / "fields" / "ccx.pvd").exists()


def test_a_result_of_version_0_2_cannot_have_the_files_that_it_lists_deleted(tmp_path):
    (tmp_path / "pair.toml").write_text("the case")
    (tmp_path / "result.json").write_text(json.dumps({"files": ["pair.toml", "result.json"]}))
    run(SMALL, tmp_path, report=False)
    assert (tmp_path / "pair.toml").read_text() == "the case"


def test_what_is_in_the_way_moves_to_a_backup_with_a_line(tmp_path, caplog):
    (tmp_path / "fields").write_text("a file where a folder goes")
    (tmp_path / "result.json").mkdir()
    (tmp_path / "result.json" / "notes").write_text("a folder where a file goes")
    (tmp_path / "result.json.bak").write_text("an older backup")
    result = run(SMALL, tmp_path, report=False)
    assert (tmp_path / "fields.bak").read_text() == "a file where a folder goes"
    assert (tmp_path / "result.json.bak2" / "notes").read_text() == "a folder where a file goes"
    assert (tmp_path / "result.json.bak").read_text() == "an older backup"
    assert json.loads((tmp_path / "result.json").read_text("utf-8")) == result
    assert len(caplog.messages) == 2
    assert "result.json.bak2" in caplog.messages[1]


def test_an_edit_of_the_same_size_and_date_is_kept(tmp_path):
    write_file(tmp_path, "table.csv", "1,2", "study")
    stamp = (tmp_path / "table.csv").stat().st_mtime_ns
    (tmp_path / "table.csv").write_text("1,3")
    os.utime(tmp_path / "table.csv", ns=(stamp, stamp))
    write_file(tmp_path, "table.csv", "1,4", "study")
    assert (tmp_path / "table.csv.bak").read_text() == "1,3"


def test_a_file_that_excel_holds_open_gets_the_new_one_beside_it(tmp_path, monkeypatch, caplog):
    """Windows refuses to rename or replace it."""

    def held(source, target, move=os.rename):
        if str(tmp_path / "table.csv") in map(str, (source, target)):
            raise PermissionError(errno.EACCES, "It is being used by another process")
        move(source, target)

    write_file(tmp_path, "table.csv", "old", "study")
    for name in "rename", "replace":
        monkeypatch.setattr(os, name, held)
    write_file(tmp_path, "table.csv", "new", "study")
    assert [(tmp_path / n).read_text() for n in ("table.csv", "table-new.csv")] == ["old", "new"]
    assert "open in another program" in caplog.text


def test_a_ledger_of_format_1_is_still_read(tmp_path):
    sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # of "abc"
    (tmp_path / "results.csv").write_text("abc")
    (tmp_path / ".gearfea-files.json").write_text(
        json.dumps(
            {"gearfea_files": 1, "files": {"results.csv": {"job": "study", "sha256": sha256}}}
        )
    )
    write_file(tmp_path, "results.csv", "new", "study")
    assert backups(tmp_path) == []


def test_a_link_is_not_written_through(tmp_path):
    (tmp_path / "mine").write_text("keep")
    (tmp_path / "a.vtu").symlink_to("mine")
    export(SMALL, tmp_path / "a.vtu", format="vtu")
    assert (tmp_path / "mine").read_text() == (tmp_path / "a.vtu.bak").read_text() == "keep"


def test_a_copy_of_a_folder_is_still_gearfeas_own(tmp_path):
    run(case(SMALL, analysis__positions=2), tmp_path / "a", report=False)
    shutil.copytree(tmp_path / "a", tmp_path / "b", copy_function=shutil.copyfile)
    result = run(SMALL, tmp_path / "b", report=False)
    assert files_in(tmp_path / "b") == result["files"]


@pytest.mark.parametrize(("format", "target"), [("ccx", "."), ("abaqus", "a.inp"), ("msh", ".")])
def test_an_export_is_whole_or_absent(tmp_path, monkeypatch, format, target):
    def fills_the_disk(setup, format, index, file):
        write(setup, format, index, file)
        if index == 1:
            raise OSError(errno.ENOSPC, "No space left on device")

    export(case(SMALL, analysis__positions=[0, 1, 2]), tmp_path / target, format=format)
    files = export(case(SMALL, analysis__positions=[3, 4]), tmp_path / target, format=format)
    before, write = content(tmp_path), exporting._write
    assert len(before) == len(files) * (1 + (format == "ccx")) + 1  # no tail, and no backup
    monkeypatch.setattr(exporting, "_write", fills_the_disk)
    for folder in tmp_path, tmp_path / "new" / "deeper":
        with pytest.raises(InputError, match="No space left"):
            export(case(SMALL, analysis__positions=[5, 6]), folder / target, format=format)
    assert content(tmp_path) == before
    assert not (tmp_path / "new").exists()


@pytest.mark.ccx
def test_a_new_deck_never_stands_beside_an_old_decks_results(tmp_path, solved):
    (deck,) = export(SMALL, tmp_path, format="ccx")
    solve(deck, solved)
    export(SMALL, tmp_path, format="ccx")
    assert backups(tmp_path) == []
    old = deck.read_bytes()
    export(case(SMALL, load__torque=151), tmp_path, format="ccx")
    assert deck.with_suffix(".frd.bak").read_bytes() == solved[".frd"]
    assert deck.with_suffix(".inp.bak").read_bytes() == old
    with pytest.raises(InputError, match="Run `ccx"):
        post(tmp_path)


def test_two_runs_in_one_folder_leave_one_whole_result(tmp_path):
    def job(positions):
        return run(case(SMALL, analysis__positions=positions), tmp_path, report=False)

    with ThreadPoolExecutor(2) as pool, locked(tmp_path):
        both = [pool.submit(job, positions) for positions in ([0, 1, 2], [3])]
        while len(list(tmp_path.glob(".running-*/fields/*.pvd"))) < 2:
            assert not any(each.done() for each in both)
            time.sleep(0.05)
        time.sleep(0.3)
        assert not (tmp_path / "result.json").exists()
    kept = json.loads((tmp_path / "result.json").read_text("utf-8"))
    assert kept in [each.result() for each in both]
    assert files_in(tmp_path) == kept["files"]


COUNTING = """
import sys, time
from pathlib import Path
from gearfea.pipeline._files._lock import locked
counter = Path(sys.argv[1])
print(flush=True)
input()
for _ in range(40):
    with locked(counter.parent):
        value = int(counter.read_text())
        time.sleep(0.001)
        counter.write_text(str(value + 1))
"""


def test_the_lock_keeps_processes_apart(tmp_path):
    (tmp_path / "counter").write_text("0")
    command = [sys.executable, "-c", COUNTING]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    rivals = [subprocess.Popen([*command, tmp_path / "counter"], **pipes) for _ in range(3)]
    for rival in rivals:
        rival.stdout.readline()
    for rival in rivals:
        rival.stdin.write(b"\n")
        rival.stdin.flush()
    assert [rival.communicate() and rival.returncode for rival in rivals] == [0, 0, 0]
    assert content(tmp_path) == {"counter": b"120"}


def test_a_file_system_without_flock(tmp_path, monkeypatch):
    def unsupported(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    for name in "flock", "lockf":
        monkeypatch.setattr(fcntl, name, unsupported)
    (tmp_path / "s.toml").write_text('case = "fzg-c"\ncommand = "rate"\n')
    assert study(tmp_path / "s.toml", tmp_path, report=False, jobs=1)["done"] == 1


def test_a_killed_runs_folder_and_lock_go_and_a_live_ones_stay(tmp_path):
    script = (
        "import sys; from pathlib import Path\n"
        "from gearfea.pipeline._files._folder import scratch; from gearfea.pipeline._files._lock import locked\n"
        "with scratch(Path(sys.argv[1])) as stage, locked(stage.parent):\n"
        "    (stage / 'work').touch(); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], **pipes) as other:
        other.stdout.readline()
        for path in tmp_path.iterdir():  # as after a long suspension
            os.utime(path, (0, 0))
        with scratch(tmp_path):
            assert len(list(tmp_path.glob(".running-*/work"))) == 1
        other.send_signal(signal.SIGKILL)
    write_file(tmp_path, "a", "", "study")
    assert sorted(path.name for path in tmp_path.iterdir()) == [MANIFEST, "a"]


def test_another_machines_lock_holds_until_it_falls_silent(tmp_path):
    (theirs := tmp_path / ".lock-files-0badc0de-1-1-0badc0de").mkdir()
    writer = threading.Thread(target=write_file, args=[tmp_path, "a", "", "study"], daemon=True)
    writer.start()
    writer.join(0.5)
    assert not (tmp_path / "a").exists()
    os.utime(theirs, (0, 0))
    writer.join()
    assert (tmp_path / "a").exists()
    assert not theirs.exists()


@pytest.fixture(scope="module")
def jobs(tmp_path_factory, solved):
    """Every command that writes, each as a function of the folder."""
    inputs, model = tmp_path_factory.mktemp("inputs"), Rexs()
    model.stage(model.gear(21, model.shaft(100.0)), model.gear(41, model.shaft(output=True)), 93.0)
    model.write(inputs / "box.rexs")
    (inputs / "s.toml").write_text('case = "fzg-c"\ncommand = "rate"\n')
    plane = case("fzg-c", root={"local": False, "fineness": 1, "teeth": 3})
    thin = case("thin-rim-planet", pinion__teeth=17, root__fineness=1, planet__in_3d=False)
    vary = {"pinion.modifications.tip_relief": [0.005, 0.02]}
    design = {"case": case(analysis__mesh="draft"), "designs": 20, "positions": 8, "vary": vary}

    def post_here(folder):
        (deck,) = export(SMALL, folder / "pair.inp", format="ccx")
        # CalculiX itself would overwrite a user's files.
        solve(
            deck, {end: data for end, data in solved.items() if not deck.with_suffix(end).exists()}
        )
        post(folder, report=False)

    return {
        "run": lambda folder: run(SMALL, folder, report=False),
        "longer run": lambda folder: run(case(SMALL, analysis__positions=2), folder, report=False),
        "root": lambda folder: root(plane, folder),
        "planet": lambda folder: planet(thin, folder, report=False),
        "study": lambda folder: study(inputs / "s.toml", folder, jobs=1),
        "prepare": lambda folder: study(inputs / "s.toml", folder, prepare=True, report=False),
        "optimize": lambda folder: optimize(design, folder, jobs=1, report=False),
        "import": lambda folder: import_rexs(inputs / "box.rexs", folder),
        "post": post_here,
        "abaqus": lambda folder: export(SMALL, folder / "pair.inp", format="abaqus"),
        "mesh": lambda folder: export(SMALL, folder, format="vtu"),
    }


@pytest.fixture(scope="module")
def names(tmp_path_factory, jobs):
    """Every name that the jobs use, found by running each twice: that must leave no backup."""
    found = {".lock", ".running-a1b2c3d4/job.inp", "slurm/jobs.json", "pair.toml", "pair.xlsx"}
    for job in jobs.values():
        folder = tmp_path_factory.mktemp("own")
        job(folder)
        job(folder)
        assert backups(folder) == []
        assert [path for path in folder.rglob(".*") if path.name not in (MANIFEST, KEPT)] == []
        found |= {name for name in files_in(folder) if not name.startswith(KEPT)}
    assert {
        "result.json",
        "report.html",
        "results.csv",
        "commands.txt",
        "best.toml",
        MANIFEST,
    } <= found
    return sorted(found)


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize(("seed", "others"), [(1, {"optimize"}), (2, {"study", "prepare", STUDY})])
def test_no_sequence_of_commands_loses_a_byte(tmp_path, jobs, names, seed, others):
    """A search refuses a study's folder, so each sequence has one of the two."""
    rng, theirs = random.Random(seed), {}
    jobs = {name: job for name, job in jobs.items() if name not in others}
    names = [name for name in names if name not in others]

    def user_writes(name):
        path = tmp_path / name
        if path.is_dir() or any(each.is_file() for each in path.parents):
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("ab") as file:  # an edit, if it is gearfea's
            old = path.read_bytes()
            file.write(b"\n%d\n" % rng.getrandbits(64))
        theirs.pop(old, None)
        theirs[path.read_bytes()] = name

    for name in names:
        # Now and then a file has a folder's name, or a folder a file's.
        user_writes(rng.choices([name, name.split("/")[0], f"{name}/x"], [8, 1, 1])[0])
    for name in rng.sample(list(jobs), len(jobs)) + rng.choices(list(jobs), k=6):
        try:
            jobs[name](tmp_path)
        except (InputError, SolverError):
            assert name == "post"  # the user has spoilt what it reads
        kept = set(content(tmp_path).values())
        assert [file for data, file in theirs.items() if data not in kept] == [], name
        for each in rng.sample(names, 4):
            user_writes(each)
