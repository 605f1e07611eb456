"""Help, exit statuses, and what a failed run leaves behind."""

import errno
import sys
from pathlib import Path

import pytest

import yardplan as yp
from yardplan.cli import COMMANDS


def test_help_and_version(run):
    overview = run("--help").stdout
    assert len(COMMANDS) == 10
    for name in COMMANDS:
        assert f"\n  {name} " in overview
        assert "Example" in run(name, "--help").stdout or name == "study"
    assert run("--version").stdout == f"yardplan {yp.__version__}\n"


def test_mistyped_command_gets_a_suggestion(run):
    assert "'solve'" in run("slove", status=2).stderr


def test_every_fault_of_a_file_is_listed(run, write):
    jobs = write("jobs.csv", "id,start,end,weight", "a,10,5,1", "b,0,5,0", "b,0,5,1")
    result = run("solve", jobs, "--travel", 1, "--spotters", 2, "--json", status=2)
    assert result.stdout == ""
    assert all(f"row {row}" in result.stderr for row in (2, 3, 4))


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (("solve", "--spotters", "-1"), "--spotters"),
        (("solve", "--spotters", "absent.csv"), "absent.csv"),
        (("solve", "--spotters", 2, "--floor", "soon"), "--floor"),
        (("solve", "--spotters", 2, "--objective", "least-cost"), "--objective"),
        (("solve", "--spotters", 2, "--seed", 1), "--seed is for --objective expected-delay"),
        (("solve", "--spotters", 2, "--out", "plan.doc"), ".xlsx"),
        (("solve", "--spotters", 2, "--report", "absent/plan.html"), "no folder absent"),
        (("pareto", "--spotters", 2, "--step", 0), "step"),
        (("pareto", "--spotters", 2, "--runs", 5), "--runs needs --simulate"),
        (("fleet", "--late-arrival", 20, "1h"), "--late-arrival"),
        (("fleet", "--late-arrival", "nan", "1h"), "--late-arrival"),
        (("fleet", "--slow-handling", 0.2, "-5"), "--slow-handling"),
        (("fleet", "--runs", 0), "--runs"),
        (("check",), "--plan"),
    ],
)
def test_bad_flags_are_named(run, morning, flags, named):
    assert named in run(*flags, *morning, status=2).stderr


def test_an_input_is_never_written_over(run, morning):
    before = Path(morning[0]).read_bytes()
    result = run("solve", *morning, "--spotters", 2, "--out", f"./{morning[0]}", status=2)
    assert "is an input" in result.stderr
    assert Path(morning[0]).read_bytes() == before


@pytest.mark.parametrize(
    ("place", "error", "status", "message"),
    [
        ("yardplan.cli.commands.solve.solve", yp.InfeasibleError("too few"), 3, "too few"),
        ("yardplan.cli.commands.solve.solve", KeyboardInterrupt(), 130, "Interrupted"),
        ("yardplan.cli.results.html_page", MemoryError(), 1, "Out of memory"),
        ("os.fsync", OSError(errno.ENOSPC, "No space left on device"), 1, "No space left"),
        ("os.fsync", OSError(errno.EACCES, "Permission denied"), 2, "plan.csv: Permission denied"),
    ],
)
def test_failed_run_leaves_files_as_they_were(
    run, morning, write, monkeypatch, place, error, status, message
):
    def fail(*_, **__):
        raise error

    outputs = ("--out", write("plan.csv", "old plan"), "--report", write("plan.html", "old page"))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    monkeypatch.setattr(place, fail)
    assert message in run("solve", *morning, "--spotters", 2, *outputs, status=status).stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_missing_extra_gets_one_line_before_any_work(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = run("fleet", "never-read.csv", "--travel", 1, "--plot", "fleet.png", status=2)
    (line,) = result.stderr.splitlines()
    assert 'pip install ".[plot]"' in line


def test_faults_name_flags_and_not_python_arguments(run, morning):
    assert "--scale goes" in run("solve", *morning, "--spotters", 2, "--scale", 60, status=2).stderr
    sizes = ("--doors", 0, "--lines", 1)
    assert "--doors must" in run("generate", *sizes, "--out", "day", status=2).stderr
