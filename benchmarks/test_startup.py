"""The time from typing a command to its end. The target is 0.3 s."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

PAPER = Path(__file__).resolve().parents[1] / "examples" / "paper"
SOLVE = ["solve", PAPER / "jobs.csv", "--travel", PAPER / "travel.csv", "--spotters", "2"]


@pytest.mark.benchmark(group="start-up")
@pytest.mark.parametrize(
    ("arguments", "answer"), [(["--help"], "replan"), (SOLVE, "0.6667 s")], ids=["help", "solve"]
)
def test_command_starts(benchmark, tmp_path, arguments, answer):
    # An installed package has its bytecode; in a checkout, the first round makes it.
    cached = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(tmp_path)}

    def run():
        words = [sys.executable, "-m", "yardplan", *arguments]
        return subprocess.run(words, capture_output=True, text=True, check=True, env=cached)

    assert answer in benchmark.pedantic(run, rounds=10, warmup_rounds=1).stdout
