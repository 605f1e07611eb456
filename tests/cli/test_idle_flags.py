"""A flag with nothing to apply to is refused or noted, and a site's settings name its travel."""

from pathlib import Path

import pytest

import yardplan as yp


@pytest.fixture
def booked(examples):
    folder = examples / "booked-day"
    return "inspect", folder / "appointments.xlsx", "--travel", folder / "yard.toml"


@pytest.mark.parametrize(
    "flag",
    [
        ("--decimal", ","),
        ("--encoding", "cp1250"),
        ("--duration-unit", "minutes"),
        ("--time-unit", "hours"),
        ("--both-ways",),
    ],
)
def test_a_flag_of_the_first_release_gets_a_note(run, booked, flag):
    assert f"{flag[0]} changes nothing" in run(*booked, *flag).stdout


def test_a_unit_for_travel_that_has_its_own_gets_a_note(run, morning):
    assert (
        "--travel-unit changes nothing" in run("inspect", *morning, "--travel-unit", "hours").stdout
    )


def test_a_flag_that_any_file_uses_gets_no_note(run, write, morning):
    solve = ("solve", *morning, "--decimal", ",", "--duration-unit", "minutes", "--spotters", 2)
    assert run(*solve).stderr.count("changes nothing") == 2
    delays = write("delays.csv", "id;delay", "A;1,5")
    solve += ("--objective", "expected-delay", "--delays", delays, "--encoding", "cp1250")
    assert "changes nothing" not in run(*solve, "--skip-untimed").stderr


@pytest.mark.parametrize(
    ("flag", "setting"),
    [
        (("--year", 2025), "year = 2025"),
        (("--by-zone",), "by_zone = true"),
        (("--repeated-pairs", "mean"), 'repeated_pairs = "mean"'),
    ],
)
def test_a_later_flag_is_refused_as_typed_and_noted_as_a_setting(
    run, write, morning, flag, setting
):
    solve, said = ("solve", *morning, "--spotters", 2), f"{flag[0]} changes nothing"
    assert said in run(*solve, *flag, status=2).stderr
    assert said in run(*solve, "--config", write("site.toml", setting), "--out", "plan.csv").stderr
    assert said in run("check", "plan.csv", *morning[1:], *flag).stderr


def test_the_settings_name_a_travel_file_beside_them(run, run_json, write):
    Path("site").mkdir()
    travel = write("site/travel.csv", "from,to,seconds", "A,B,100", "B,A,100")
    config = write("site/site.toml", 'travel = "travel.csv"')
    jobs = write("jobs.csv", "start,end,from,to", "08:00,08:05,A,B", "08:10,08:15,A,B")
    solve = ("solve", jobs, "--config", config, "--spotters", 1)
    assert run_json(*solve)["buffer_min"] == 200
    assert run_json(*solve, "--travel", "1min")["buffer_min"] == 240
    assert "is an input too" in run(*solve, "--out", travel, status=2).stderr
    problem = yp.read_problem(jobs, options=yp.ReadOptions.from_toml(config))
    assert yp.solve(problem, 1).buffer_min == 200
