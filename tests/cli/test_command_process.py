"""What only a real process shows: imports, pipes, signals and terminals."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def command(*arguments):
    return [sys.executable, "-m", "yardplan", *map(str, arguments)]


def modules_loaded_by(*arguments):
    words = command(*arguments)
    words[1:1] = ["-X", "importtime"]
    trace = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    return {line.rpartition("|")[2].strip() for line in trace.splitlines()}


def test_help_does_not_load_numpy():
    assert modules_loaded_by("--help") & {"click", "numpy"} == {"click"}


@posix_only
@pytest.mark.parametrize("module", ["click", "numpy"])
def test_ctrl_c_while_modules_load_is_quiet(module):
    script = f"""if True:
        import signal, sys
        from yardplan.__main__ import run
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def press(event, details):
            if event == "import" and details[0] == {module!r}:
                signal.raise_signal(signal.SIGINT)
        sys.addaudithook(press)
        run()"""
    result = subprocess.run([sys.executable, "-c", script, "solve"], capture_output=True)
    assert (result.returncode, result.stderr) == (-signal.SIGINT, b"")


def test_a_small_solve_loads_nothing_heavy(morning):
    loaded = modules_loaded_by("solve", *morning, "--spotters", 2)
    assert "yardplan.cli" in loaded
    heavy = {"rich", "jinja2", "matplotlib", "openpyxl", "distributed", "yardplan.study"}
    assert not heavy & loaded


def test_ids_outside_the_terminals_encoding(write):
    jobs = write("jobs.csv", "id,start,end", "门1,0,10", "门2,20,30")
    words = command("solve", jobs, "--travel", 1, "--spotters", 1)
    legacy = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert b"\\u95e81" in subprocess.run(words, capture_output=True, check=True, env=legacy).stdout


@posix_only
def test_closed_pipe_ends_quietly_and_the_plan_is_saved(morning):
    reader, writer = os.pipe()
    os.close(reader)
    words = command("solve", *morning, "--spotters", 2, "--out", "plan.csv")
    result = subprocess.run(words, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert result.returncode == 1
    assert result.stderr.endswith("Wrote plan.csv\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("wants_help", [False, True])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_full_standard_output_gets_one_line(morning, wants_help, unbuffered, monkeypatch):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    words = command("--help") if wants_help else command("solve", *morning, "--spotters", 2)
    with Path("/dev/full").open("w") as full:
        result = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 1
    assert result.stderr.endswith("Error: No space left on device\n")


@posix_only
def test_long_work_draws_a_bar_on_a_terminal_and_ctrl_c_ends_it(run, write):
    run("generate", "--doors", 200, "--lines", 5, "--mean-interarrival", 77, "--out", "day")
    day = ("day/jobs.csv", "--travel", "day/yard.toml", "--spotters", 200)
    screen, terminal = os.openpty()
    with subprocess.Popen(
        command("pareto", *day, "--out", write("table.csv", "old")),
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell may ignore it
    ) as process:
        os.close(terminal)
        shown = b""
        while shown.count(b"%") < 2:  # the bar is first drawn while it is being set up
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # how Linux says that the other side has closed
            while piece := os.read(screen, 4096):
                shown += piece
        assert process.stdout.read() == b""
    os.close(screen)
    assert process.returncode == 130
    assert b"Solving" in shown
    assert shown.endswith(b"Interrupted.\r\n")
    assert Path("table.csv").read_text() == "old\n"
