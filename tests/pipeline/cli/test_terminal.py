"""What reaches the terminal: errors, notices, a file's own text, and Ctrl-C."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import sys
import unicodedata
from contextlib import nullcontext, suppress
from dataclasses import replace

import pytest

from gearfea import pipeline
from gearfea.pipeline._cli._terminal import Strictness, show, show_import, show_study
from gearfea.pipeline._jobs._rate import rate_job
from gearfea.pipeline._process._notices import lines, one_line
from gearfea.post import Check
from gears import SPUR
from studies import PROGRAM, torques, written
from tables import ROOT

# Retitle the window, clear the screen by C0 and by C1, return, rub out, and reverse the rest.
RAW = "a\x1b]0;x\x07\x1b[2J\x9b2J\r\x08\x7f\u202eb"
SPELLED = r"a\x1b]0;x\x07\x1b[2J\x9b2J\r\x08\x7f\u202eb"
MODULE = [sys.executable, "-m", "gearfea.pipeline"]


def controls(text):
    return {each for each in text if unicodedata.category(each) in ("Cc", "Cf")} - {"\n"}


@pytest.fixture
def gearfea(tmp_path):
    """`before` is Python that the process runs as it starts."""

    def call(*arguments, status=0, before="", program=(PROGRAM,), on_interrupt=signal.SIG_DFL):
        (tmp_path / "sitecustomize.py").write_text(before)
        done = subprocess.run(
            [*program, *arguments],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"},
            capture_output=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, on_interrupt),
        )
        out, err = done.stdout.decode(), done.stderr.decode()
        assert done.returncode == status, err
        assert "Traceback" not in err
        assert not controls(out + err)
        return out, err

    return call


def at(event, name, action):
    """Python that does `action` when a module is imported, or a file of that ending is opened."""
    return f"""
import logging, signal, sys, warnings
def hook(event, details):
    if event == {event!r} and str(details[0]).endswith({name!r}):
        {action}
sys.addaudithook(hook)
"""


def pair_file(folder, name="pair.json", **keys):
    (folder / name).write_text(json.dumps(SPUR | keys))
    return name


INTERRUPT = "signal.raise_signal(signal.SIGINT)"


@pytest.mark.parametrize(("program", "module"), [([PROGRAM], "numpy"), (MODULE, "typer")])
def test_ctrl_c_at_start_up_is_quiet(gearfea, program, module):
    hook = at("import", module, INTERRUPT)
    assert gearfea("cases", status=130, before=hook, program=program) == ("", "")


def test_ctrl_c_is_quiet_when_a_library_makes_another_error_of_it(gearfea, tmp_path):
    action = f"try: {INTERRUPT}\n        except KeyboardInterrupt: raise ImportError('not loaded')"
    hook = at("open", "pair.json", action)
    assert gearfea("rate", pair_file(tmp_path), status=130, before=hook) == ("", "")


def test_a_background_job_still_ignores_ctrl_c(gearfea):
    hook = at("import", "numpy", INTERRUPT)
    assert "chen-tsay" in gearfea("cases", before=hook, on_interrupt=signal.SIG_IGN)[0]


def test_the_library_leaves_signals_and_logging_alone(gearfea):
    script = """
import logging, signal
handlers = lambda: [signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM)]
before = handlers()
from gearfea.pipeline import *
rate("fzg-c")
print(handlers() == before, logging.getLogger("gearfea").handlers)
"""
    assert gearfea("-c", script, program=[sys.executable])[0] == "True []\n"


def test_every_public_name_is_there_and_no_other():
    assert set(pipeline.__all__) <= set(dir(pipeline))
    assert all(callable(getattr(pipeline, name)) for name in pipeline.__all__)
    assert not hasattr(pipeline, "solve")


@pytest.mark.parametrize(
    ("event", "name", "action"),
    [
        ("open", "pair.json", "bytearray(2**60)"),
        ("open", "pair.json", "sys.modules['numpy'].empty(2**57)"),
        ("import", "numpy", "bytearray(2**60)"),
        ("import", "numpy", "raise ImportError('a.so: failed to map segment from shared object')"),
    ],
)
def test_running_out_of_memory_says_so(gearfea, tmp_path, event, name, action):
    _, err = gearfea("rate", pair_file(tmp_path), status=1, before=at(event, name, action))
    assert re.fullmatch(r"error: the machine ran out of memory.*coarser mesh.*\n", err)


def test_only_controls_are_spelled_out():
    assert one_line(RAW) == SPELLED
    assert not controls(one_line("".join(map(chr, range(0xA0)))))
    ordinary = "Größe 15°30′ µm\u00a0歯車 C:\\new [b]"
    assert one_line(ordinary) == ordinary
    assert (one_line("a\r\nb\tc"), lines("a\r\nb\tc")) == ("a b c", "a\nb c")


def test_a_title_and_a_path_are_spelled_out_and_json_keeps_them(gearfea, tmp_path):
    name = pair_file(tmp_path, title=RAW, root={"local": False})
    assert gearfea("root", name, "-o", RAW, "--no-report")[0].count(SPELLED) == 2
    assert json.loads(gearfea("rate", name, "--json")[0])["title"] == RAW


def test_a_key_is_spelled_out_in_its_error(gearfea, tmp_path):
    assert SPELLED in gearfea("rate", pair_file(tmp_path, **{RAW: 1}), status=2)[1]


def test_names_from_a_rexs_model_are_spelled_out(capsys):
    notes = {key: [f"{key} {RAW}"] for key in ("to_do", "assumed", "ignored")}
    show_import([{"file": RAW, "title": RAW, **notes}], as_json=False)
    assert capsys.readouterr().out.count(SPELLED) == 5


def test_notices_are_single_lines_beside_json(gearfea, tmp_path):
    notice = f"logging.getLogger('gearfea').warning('%s\\nmoved', {RAW!r})"
    hook = at("open", "pair.json", f"{notice}; {notice}; warnings.warn({RAW!r})")
    out, err = gearfea("rate", pair_file(tmp_path), "--json", before=hook)
    assert json.loads(out)["format"] == 1
    assert err.splitlines().count(f"warning: {SPELLED} moved") == 1
    assert f"UserWarning: {SPELLED}" in err


def test_a_notice_stands_whole_above_the_live_progress_line():
    notice = "a [b]long[/b] notice " * 9 + "ends"
    script = f"""
import logging
from gearfea.pipeline._cli import _terminal
from gearfea.pipeline._process import _notices
_notices.show_notices()
with _terminal.progress_line() as progress:
    progress("Waiting for [/tmp]" + {RAW!r})
    logging.getLogger("gearfea").warning("This one also draws the progress line.")
    logging.getLogger("gearfea").warning({notice!r})
"""
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen(
        [sys.executable, "-c", script], stderr=terminal, env=environment
    ) as child:
        os.close(terminal)
        shown = b""
        with suppress(OSError), os.fdopen(screen, "rb", buffering=0) as stream:
            while part := stream.read(4096):
                shown += part
    assert child.returncode == 0, shown
    # The progress line is erased first.
    assert f"\x1b[2Kwarning: {notice}\r\n" in shown.decode()
    assert f"Waiting for [/tmp]{SPELLED}" in shown.decode()


def flags_in(err):
    return re.findall(r"^warning: (--[\w-]+)", err, re.MULTILINE)


def test_critical_warns_only_where_calculix_does_not_run(gearfea):
    quick = "run", "chen-tsay", "--critical", "--no-report", "--json"
    out, err = gearfea(*quick)
    assert list(json.loads(out)["solutions"]) == ["influence"]
    assert flags_in(err) == ["--critical"]
    _, err = gearfea(*quick, "--solver", "both", "--set", "ccx.executable=nowhere", status=2)
    assert flags_in(err) == []


@pytest.mark.slow
def test_flags_of_a_study_warn_where_they_do_nothing(gearfea, tmp_path):
    def warned(*arguments):
        return flags_in(gearfea(*arguments, "--no-report")[1])

    file = written(tmp_path, command="root", sweep=torques(1))
    everything = "--jobs", "1", "--wait", "--strict"
    assert warned("study", file, "-o", "a", "--prepare", *everything) == [
        "--jobs",
        "--wait",
        "--strict",
    ]
    assert warned("status", "a", "--wait", "--strict") == ["--wait", "--strict"]
    file = written(tmp_path, command="rate", sweep=torques(1))
    assert warned("study", file, "-o", "b", *everything) == ["--wait"]
    assert warned("status", "b", "--wait", "--cancel", "--strict-solution") == [
        "--cancel",
        "--strict-solution",
    ]


def test_studies_flag_warns_beside_the_name_of_a_case(gearfea):
    out, err = gearfea("cases", "ring", "--studies")
    assert "[pinion]" in out
    assert flags_in(err) == ["--studies"]


def test_strict_solution_passes_a_poor_design(gearfea, tmp_path):
    """At this angle a tip corner of the unmodified pair is loaded."""
    quick = "run", "fzg-c", "--no-report", "-o", "x", "--set", "analysis.positions=[-6.0]"
    out, _ = gearfea(*quick, "--strict-solution")
    assert re.search(r"^Solution: all \d checks that apply passed.*\nDesign: edge_contact failed", out, re.M)  # fmt: skip
    result = json.loads((tmp_path / "x" / "result.json").read_text("utf-8"))
    kinds = {check["name"]: check["kind"] for check in result["checks"]}
    assert (kinds["edge_contact"], kinds["hertz_pressure"]) == ("design", "solution")
    warned = {text.split()[2] for text in result["warnings"] if text.startswith("The check ")}
    assert warned == {"edge_contact", "agma_contact", "agma_bending"}


@pytest.mark.parametrize(
    ("kind", "flag", "exits"),
    [("design", "ALL", True), ("design", "SOLUTION", False), ("solution", "SOLUTION", True)],
)
def test_which_flag_stops_at_which_kind_of_check(kind, flag, exits, capsys):
    result = replace(rate_job("fzg-c"), checks=[Check("it", 1, 2, 0, False, "", kind=kind)])
    with pytest.raises(SystemExit, match="3") if exits else nullcontext():
        show(result, False, Strictness[flag])
    assert ("it failed" in capsys.readouterr().err) == exits


@pytest.mark.parametrize(
    ("stored", "counts"),
    [
        ({"name": "edge_contact"}, (1, 0)),
        ({"name": "hertz_pressure"}, (1, 1)),
        ({"name": "another", "kind": "design"}, (1, 0)),
        ({"name": "hertz_pressure", "passed": None}, (0, 0)),
    ],
)
def test_a_study_counts_failed_solution_checks_stored_without_a_kind_too(tmp_path, stored, counts):
    folder = shutil.copytree(ROOT / "tests/fixtures/format-1/study", tmp_path / "study")
    (file,) = folder.glob("variants/*/result.json")
    result = json.loads(file.read_text("utf-8")) | {"checks": [{"passed": False} | stored]}
    file.write_text(json.dumps(result), "utf-8")
    found = pipeline.status(folder, report=False) | {"failed": 0}
    assert (found["failed_checks"], found["failed_solution_checks"]) == counts
    for flag, exits in zip(Strictness, counts, strict=True):
        with pytest.raises(SystemExit, match="3") if exits else nullcontext():
            show_study(found, True, flag)
