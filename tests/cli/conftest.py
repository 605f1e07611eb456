import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from yardplan.cli import main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run():
    """Runs the command in this process, and checks its exit status."""

    def run(*arguments, status=0, stdin=None):
        words = list(map(str, arguments))
        result = CliRunner().invoke(main, words, input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def run_json(run):
    """Runs the command with --json. Standard output must be one object of strict JSON."""

    def run_json(*arguments, **options):
        result = json.loads(run(*arguments, "--json", **options).stdout, parse_constant=pytest.fail)
        assert result["format_version"] == 1 + ("breaks" in result) + ("live_loads" in result)
        return result

    return run_json


@pytest.fixture
def write():
    """Writes lines to a file in the scratch folder, and returns its name."""

    def write(name, *lines):
        Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return name

    return write


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def paper():
    """The arguments for the paper's worked example."""
    return EXAMPLES / "paper/jobs.csv", "--travel", EXAMPLES / "paper/travel.csv"


@pytest.fixture
def yard():
    """The arguments for the example yard."""
    return EXAMPLES / "yard/jobs.csv", "--travel", EXAMPLES / "yard/travel.csv"


@pytest.fixture
def morning(write):
    """The arguments for four jobs, two at a time, with a minute's drive between any two.

    The buffers are A-C 9 min, A-D 14 min, B-C 4 min and B-D 9 min.
    """
    jobs = write(
        "morning.csv",
        "id,start,end,weight",
        "A,08:00,08:10,1",
        "B,08:05,08:15,2",
        "C,08:20,08:30,1",
        "D,08:25,08:35,3",
    )
    return jobs, "--travel", "1min"
