"""Studies on this machine."""

import os
import random
import resource
import signal
import subprocess
import time

import pytest

from gearfea.pipeline import InputError, rate, root, run, status, study
from gearfea.pipeline._case._load import bundled
from gearfea.pipeline._files._quantities import part_of
from gearfea.pipeline._study._columns import _SECTIONS, _declared_columns, columns
from gearfea.pipeline._study._spec import load_study
from gearfea.post import Cycle, Result
from gearfea.surfaces import declared
from gears import case
from studies import (
    PROGRAM,
    SMALL_CCX,
    stamps,
    started,
    table,
    torques,
    until,
    variants,
    working_in,
    written,
)


def test_rows_are_single_runs_and_a_bad_variant_stops_nothing(tmp_path):
    sweep = {"load.torque": [100, -1, 800], "gear.tool.tip_radius_factor": [0.3, 0.9]}
    done = started("study", written(tmp_path, command="rate", sweep=sweep), "-o", tmp_path / "out")
    assert "4 of the variants failed" in done.communicate()[1]
    assert done.returncode == 1
    rows = table(tmp_path / "out")
    assert [row["status"] for row in rows] == [
        "done",
        "failed",
        "failed",
        "failed",
        "done",
        "failed",
    ]
    assert "tip_radius_factor" in rows[1]["reason"]
    assert "load.torque = -1" in rows[2]["reason"]
    alone = rate(case("chen-tsay", load__torque=100, gear__tool__tip_radius_factor=0.3))
    pressure = alone["hertz"]["max_pressure"]
    assert [float(rows[i]["hertz_pressure"]) for i in (0, 4)] == pytest.approx(
        [pressure, 2 * pressure]
    )


@pytest.mark.slow
def test_a_shared_compliance_changes_no_result_and_strict_sees_checks(tmp_path):
    fixed = {"analysis.positions": [0.0], "analysis.mesh": "draft"}
    sweep = {"pinion.modifications.lead_crowning": [0.0, 0.02]}
    file = written(tmp_path, "chen-tsay-involute", set=fixed, sweep=sweep)
    study(file, tmp_path / "out", jobs=1, report=False)
    plain, crowned = table(tmp_path / "out")
    alone = run(case("chen-tsay-involute", **fixed, pinion__modifications__lead_crowning=0.02))
    cycle = alone["solutions"]["influence"]["cycle"]
    assert float(crowned["max_pressure"]) == pytest.approx(cycle["max_pressure"], rel=1e-6)
    assert float(crowned["pinion_root_tension"]) == pytest.approx(
        cycle["pinion"]["root_tension"], rel=1e-6
    )
    assert (plain["check_edge_contact"], plain["check_hertz_pressure"]) == ("failed", "passed")
    assert started("status", tmp_path / "out", "--strict", "--no-report").wait() == 3


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("load.torque,pinion.face_width\n100.5,30\n200,\n", "utf-8"),
        ("My variants\r\nLoad.Torque;pinion.face_width\r\n100,5;30\r\n\r\n200;\r\n", "utf-8-sig"),
        ("load.torque\tpinion.face_width\n100.5\t30\n200\t\n", "utf-16"),
        ("load.torque,pinion.face_width\n100.5,30\n200\n", "utf-8"),
    ],
)
def test_csv_rows_as_spreadsheets_save_them(text, encoding, tmp_path):
    (tmp_path / "rows.csv").write_bytes(text.encode(encoding))
    assert variants(written(tmp_path, rows="rows.csv")) == [
        {"load.torque": 100.5, "pinion.face_width": 30},
        {"load.torque": 200},
    ]


@pytest.mark.parametrize(
    ("lines", "torque"),
    [
        ('100.5,30\n"1,200",30', 1200),
        ("100,5;30\n1.200;30", 1200),
        ("100;30\n1.200;30", None),
        ("100;30\n1,200;30", None),
        ("100,30\n1.200,30", 1.2),
        ("100.5;30\n1.200;30", 1.2),
        ("100,30\n#DIV/0!,30\n# a comment", "#DIV/0!"),
    ],
)
def test_no_cell_is_silently_misread(lines, torque, tmp_path):
    header = "load.torque" + (";" if ";" in lines else ",") + "pinion.face_width\n"
    (tmp_path / "rows.csv").write_text(header + lines)
    file = written(tmp_path, rows="rows.csv")
    if torque is None:
        with pytest.raises(InputError, match=r"line 3: 1.200 may be 1200"):
            load_study(file, {})
    else:
        assert load_study(file, {}).rows[-1].values["load.torque"] == torque


def test_a_sample_is_seeded_and_a_larger_one_keeps_its_draws(tmp_path):
    keys = {"pair.skew": {"mean": 0.01, "sigma": 0.002}, "load.torque": {"min": 100, "max": 200}}

    def drawn(count, seed):
        sample = {"count": count, "seed": seed, "keys": keys}
        return variants(written(tmp_path, sample=sample))

    many = drawn(2000, 1)
    assert many[:5] == drawn(5, 1) != drawn(5, 2)
    assert sum(abs(each["pair.skew"] - 0.01) < 0.002 for each in many) / 2000 == pytest.approx(
        0.683, abs=0.03
    )
    assert sum(100 <= each["load.torque"] < 125 for each in many) / 2000 == pytest.approx(
        0.25, abs=0.03
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sweep": {"load.torqe": [1]}}, "Did you mean load.torque"),
        ({"sweep": {"load.torque": []}}, "sweep.load.torque"),
        ({"sweep": {"load.torque": 5}}, "sweep.load.torque = 5"),
        ({"command": "solve"}, 'command = "solve"'),
        ({"rows": 3}, "rows = 3"),
        ({"rows": "gone.csv"}, "cannot read"),
        ({"rows": [{"load.torque": 1}], "sweep": torques(2)}, "varied twice"),
        ({"sample": {"count": 2, "keys": {"pair.skew": {"min": 1}}}}, "min and a larger max"),
        ({"slurm": {"partition": "a\nrm x"}}, "slurm.partition"),
        (
            {"sweep": torques(1000) | {"pair.skew": [0] * 1000, "gear.teeth": [36] * 1000}},
            "1,000,000,000 variants",
        ),
    ],
)
def test_a_bad_study_is_refused_before_any_folder_is_made(keys, words, tmp_path):
    with pytest.raises(InputError, match=words):
        study(written(tmp_path, **keys), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", bundled("study"))
def test_bundled_study_has_valid_keys(name):
    spec = load_study(name, {})
    assert (
        len({case(spec.base, **each).model_dump_json() for each, _ in spec.variants()})
        == spec.count
        > 1
    )


def test_a_study_and_a_single_run_share_a_folder(tmp_path):
    out = tmp_path / "out"
    root(case("chen-tsay", root__local=False), out, report=False)
    result = (out / "result.json").read_bytes()
    assert study(written(tmp_path, command="rate"), out, report=False)["done"] == 1
    assert (out / "result.json").read_bytes() == result


def test_a_users_files_are_kept_and_a_second_run_adds_no_backup(tmp_path):
    out, file = tmp_path / "out", written(tmp_path, command="rate", sweep=torques(2))
    study(file, tmp_path / "plain", prepare=True, report=False)
    first, second = (row["folder"] for row in table(tmp_path / "plain"))
    names = ["results.csv", "report.html", "study.jsonl", "commands.txt", "slurm", second]
    names += [f"{first}/{name}" for name in ("case.json", "result.json", "failed.txt")]
    for name in names:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (out / name).write_text(f"my {name}")
    for _ in range(2):
        study(file, out, prepare=True, report=False)
        assert study(file, out)["done"] == 2
        backups = {path.read_text() for path in out.rglob("*.bak*")}
        assert backups == {f"my {name}" for name in names if name != "slurm"}
    assert (out / "slurm").read_text() == "my slurm"


def test_rows_named_as_the_table_in_its_own_folder(tmp_path):
    rows = "load.torque\n100\n200\n"
    (tmp_path / "results.csv").write_text(rows)
    file = written(tmp_path, command="rate", rows="results.csv")
    for _ in range(3):
        assert study(file, tmp_path, report=False)["done"] == 2
        assert [row["load.torque"] for row in table(tmp_path)] == ["100", "200"]
        assert [path.read_text() for path in tmp_path.glob("*.bak*")] == [rows]


def test_text_stays_text(tmp_path):
    titles = ["=1+1", "<script>x</script>", 'a,"b"\n$(touch c)', r"$\frac$"]
    file = written(tmp_path, command="rate", title="<b>T</b>", sweep={"title": titles})
    out = tmp_path / "a b; $(c)"
    assert study(file, out)["done"] == 4
    assert [row["title"] for row in table(out)] == [
        "'=1+1",
        titles[1],
        'a,"b" $(touch c)',
        titles[3],
    ]
    page = (out / "report.html").read_text("utf-8")
    assert "&lt;script&gt;" in page
    assert "<script>x" not in page
    assert "<b>T" not in page


def test_only_what_is_changed_or_cut_short_runs_again(tmp_path):
    out = tmp_path / "out"
    study(written(tmp_path, command="rate", sweep=torques(3)), out, report=False)
    rows, before = table(out), stamps(out)
    cut = next(iter(before))
    cut.write_bytes(cut.read_bytes()[:500])
    assert status(out, report=False)["pending"] == 1
    assert (
        study(written(tmp_path, command="rate", sweep=torques(4)), out, report=False)["done"] == 4
    )
    assert table(out)[:3] == rows
    assert [path for path in before if stamps(out)[path] != before[path]] == [cut]


@pytest.mark.slow
def test_a_failed_write_is_made_good(tmp_path):
    out, file = tmp_path / "out", written(tmp_path, command="rate", sweep=torques(2))
    study(file, out, report=False)
    before = stamps(out)
    file = written(tmp_path, command="rate", sweep=torques(4))
    # Room for a case but not for a result, as on a disk that fills up.
    full = subprocess.run(
        [PROGRAM, "study", file, "-o", out, "--no-report"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000)),
        capture_output=True,
        text=True,
    )
    assert (full.returncode, "Traceback" in full.stderr) == (1, False)
    assert ["too large" in row["reason"] for row in table(out)] == [False, False, True, True]
    assert stamps(out) == before
    assert study(file, out, report=False)["done"] == 4
    assert before.items() < stamps(out).items()


@pytest.mark.slow
def test_two_runs_on_one_folder(tmp_path):
    file = written(tmp_path, command="rate", sweep=torques(8))
    runs = [started("study", file, "-o", tmp_path / "out", "--no-report") for _ in range(2)]
    assert sorted("tasks to go" in each.communicate()[1] for each in runs) == [False, True]
    assert [each.returncode for each in runs] == [0, 0]
    study(file, tmp_path / "alone", report=False)
    assert table(tmp_path / "out") == table(tmp_path / "alone")


@pytest.mark.slow
def test_kill_at_random_moments(tmp_path):
    out, file = tmp_path / "out", written(tmp_path, command="rate", sweep=torques(40))
    moments, kept = random.Random(1), {}
    for finished in 0, 1, *sorted(moments.sample(range(2, 30), 3)):
        process = started("study", file, "-o", out, "--no-report")
        until(lambda finished=finished: out.exists() and len(stamps(out)) >= finished)
        time.sleep(moments.uniform(0, 0.1))
        process.kill()
        process.communicate()
        assert kept.items() <= stamps(out).items()
        kept = stamps(out)
    assert 0 < len(kept) < study(file, out, report=False)["done"] == 40
    assert kept.items() <= stamps(out).items()
    pressures = [
        float(row["hertz_pressure"]) / float(row["load.torque"]) ** (1 / 3) for row in table(out)
    ]
    assert pressures == pytest.approx([pressures[0]] * 40)


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT], ids=["kill -9", "Ctrl-C"])
def test_stopping_leaves_no_calculix_and_keeps_solved_positions(how, tmp_path):
    out, file = tmp_path / "out", written(tmp_path, set=SMALL_CCX)
    process = started("study", file, "-o", out, "--jobs", 1, "--no-report")
    until(lambda: stamps(out, "ccx/*/job.frd") and working_in(out))
    process.send_signal(how)
    assert "Traceback" not in process.communicate()[1]
    until(lambda: not working_in(out), 2)
    solved = stamps(out, "ccx/*/job.frd")
    assert len(solved) == 1
    assert study(file, out, report=False)["done"] == 1
    assert solved.items() < stamps(out, "ccx/*/job.frd").items()
    assert table(out)[0]["check_torque_balance"] == "passed"


@pytest.mark.slow
@pytest.mark.ccx
@pytest.mark.parametrize(
    "keys",
    [{"command": "rate", "sweep": torques(2)}, {"set": SMALL_CCX | {"analysis.positions": [0.0]}}],
    ids=["rate", "ccx"],
)
def test_prepared_folders_run_elsewhere(keys, tmp_path):
    file = written(tmp_path, **keys)
    assert study(file, tmp_path / "out", prepare=True, report=False)["done"] == 0
    moved = (tmp_path / "out").rename(tmp_path / "moved")
    path = f"{PROGRAM.parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(
        ["sh", "-e", "commands.txt"], cwd=moved, env=os.environ | {"PATH": path}, check=True
    )
    assert status(moved, report=False)["pending"] == 0
    before = stamps(moved)
    study(file, moved, report=False)
    assert stamps(moved) == before
    study(file, tmp_path / "here", report=False)
    assert table(moved) == table(tmp_path / "here")


@pytest.mark.parametrize("section", sorted({each for own in _SECTIONS.values() for each in own}))
def test_no_two_quantities_share_a_heading(section):
    holder = Cycle if section == "cycle" else part_of(declared(Result)[section])[0]
    headings = [heading for _, heading, _ in _declared_columns(holder, (section,))]
    assert sorted(headings) == sorted(set(headings)) != []


@pytest.mark.parametrize("member", ["pinion", "gear"])
def test_each_members_shaft_has_its_columns(member):
    found = columns("run")
    assert found[f"{member}_shaft_deflection"].path == ("cycle", member, "shaft", "deflection")
    assert found[f"{member}_wind_up"].path == ("cycle", member, "shaft", "wind_up")
