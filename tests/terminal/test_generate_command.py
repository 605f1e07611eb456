import json

import numpy as np
import pytest
from click.testing import CliRunner

from yardplan.cli import main
from yardplan.files import load_day
from yardplan.solving import solve
from yardplan.terminal import generate


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "new" / "day"
    options = ["--doors=6", "--lines=2", "--seed=3", "--mean-interarrival=200", "--trucks=20"]
    assert run("generate", *options, "--out", folder).exit_code == 0
    return folder


@pytest.fixture(scope="module")
def day():
    return generate(6, 2, seed=3, mean_interarrival=200, trucks=20)


def test_solve_reads_the_generated_files(folder, day):
    files = folder / "jobs.csv", "--travel", folder / "travel.csv"
    result = run("solve", *files, "--spotters", 8, "--objective", "max-sum", "--json")
    best = solve(day.problem, 8, "max-sum").buffer_sum
    assert json.loads(result.stdout)["buffer_sum"] == pytest.approx(best, rel=1e-12)


def test_the_files_are_delayed_exactly_like_the_generated_day(folder, day):
    read_back = load_day(folder / "jobs.csv", folder / "travel.csv").day
    assert read_back.trucks == day.trucks
    assert np.array_equal(read_back.sample_delays(10), day.sample_delays(10))


def test_bad_options_leave_nothing_behind(tmp_path):
    result = run("generate", "--doors", 0, "--out", tmp_path / "day")
    assert result.exit_code == 2
    assert "doors" in result.stderr
    assert not (tmp_path / "day").exists()
