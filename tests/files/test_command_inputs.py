"""The options that commands share reach the readers."""

from pathlib import Path

import click
import pytest
from click.testing import CliRunner
from samples import JOBS, TRAVEL

from yardplan.cli import inputs
from yardplan.model import InputError, Spotter

EXAMPLES = Path(__file__).parents[2] / "examples"


def received(*arguments, stdin=None):
    """What a command with every input decorator is called with, and its standard error."""
    values = {}

    @click.command()
    @inputs.jobs_input
    @inputs.spotters_input(required=False)
    @inputs.delays_input
    @inputs.links_input
    @click.option("--floor", type=inputs.DURATION)
    def command(**given):
        values.update(given)

    result = CliRunner().invoke(command, list(map(str, arguments)), stdin, catch_exceptions=False)
    assert result.stdout == ""
    return values, result.stderr


def test_every_file_is_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("travel").write_text(TRAVEL)
    Path("fleet").write_text("spotter,location\nS1,P1")
    Path("late").write_text("id,seconds\n008,5")
    Path("links").write_text("before,after\n007,009")
    flags = "--travel travel --spotters fleet --delays late --forbid links --floor 2min"
    values, _ = received("-", *flags.split(), stdin=JOBS)
    assert values.pop("loaded").problem.drive(0, 1) == 30
    assert values.pop("delays").tolist() == [[0, 5, 0]]
    spotters = (Spotter("S1", None, "P1"),)
    assert values == {"spotters": spotters, "forbidden": [(0, 2)], "forced": [], "floor": 120}


def test_flags_settle_a_file_and_notes_go_to_standard_error():
    jobs = "Yard 4\nid,Beginn,Dauer\na,03/04/2025 08:00,5"
    flags = "--column start=Beginn --column duration=Dauer --duration-unit minutes --date-order DMY"
    values, notes = received("-", "--travel", "90s", "--spotters", 3, *flags.split(), stdin=jobs)
    assert (values["loaded"].problem.end[0], values["spotters"]) == (8 * 3600 + 300, 3)
    assert "standard input: the horizon starts at midnight on 2025-04-03" in notes


@pytest.mark.parametrize("count", ["-1", "2.5", "9" * 30])
def test_a_bad_count_of_spotters(count):
    with pytest.raises(InputError, match="not a count of spotters"):
        received("-", "--travel", 60, "--spotters", count, stdin=JOBS)


@pytest.mark.parametrize(("flag", "value"), [("--column", "Beginn"), ("--floor", "soon")])
def test_a_malformed_flag_is_a_usage_error(flag, value):
    assert f"Invalid value for '{flag}': '{value}'" in received("-", flag, value)[1]


def test_the_example_workbook_is_a_day_in_the_example_yard():
    values, _ = received(EXAMPLES / "appointments.xlsx", "--travel", EXAMPLES / "yard.toml")
    day = values["loaded"].day
    assert (len(day.problem), len(day.trucks), day.yard.doors) == (116, 58, 24)
