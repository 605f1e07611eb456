"""The commands with shifts, breaks, skills and pins."""

import csv
import re
from pathlib import Path

import pytest

import yardplan as yp

LEAST_LATE = ("--objective", "least-late")
CREW = "driver,shift start,shift end,break from,break to,break length,skills"
ANN, BOB = "Ann,07:30,12:00,09:15,09:30,15 min,cold", "Bob,07:30,13:00,,,,"


@pytest.fixture
def jobs(write):
    """Only Ann can do B, C is pinned to Bob, and D ends after Ann's shift."""
    rows = ("A,08:00,08:10,,", "B,08:05,08:15,cold,", "C,09:00,09:40,,bob", "D,11:55,12:10,,")
    return write("jobs.csv", "id,start,end,needs,pinned", *rows), "--travel", "1min"


@pytest.fixture
def crew(write):
    return "--spotters", write("crew.csv", CREW, ANN, BOB)


@pytest.fixture
def wrong_plan(write):
    return "--plan", write("mine.csv", "id,driver", "A,Ann", "B,Bob", "C,Ann", "D,Ann")


@pytest.fixture
def booked_day(examples):
    folder = examples / "booked-day"
    return folder / "appointments.xlsx", "--travel", folder / "yard.toml"


def test_solve_keeps_the_rules_and_shows_each_drivers_share(run, run_json, jobs, crew):
    plan = run_json("solve", *jobs, *crew)
    assert plan["routes"] == [["B"], ["A", "C", "D"]]
    assert plan["workload"][0] == {
        "spotter": "Ann",
        "jobs": 1,
        "late_jobs": 0,
        "work_seconds": 600,
        "share_of_work": pytest.approx(10 / 77),
        "share_of_shift": pytest.approx(10 / 255),
    }
    text = run("solve", *jobs, *crew).stdout
    assert re.search(r"Ann +07:30 to 12:00 +09:15 +1 +10 min +13% +4%\n", text)
    assert re.search(r"Bob +07:30 to 13:00 +3 +1 h 07 min +87% +20%\n", text)


def test_check_lists_each_broken_rule_by_job_and_spotter(run, run_json, jobs, crew, wrong_plan):
    found = run_json("check", *jobs, *crew, *wrong_plan, status=3)["violations"]
    assert {(each["rule"], each["job"], each["spotter"]) for each in found} == {
        ("skill", "B", "Bob"),
        ("pin", "C", "Ann"),
        ("break", "C", "Ann"),
        ("shift-end", "D", "Ann"),
    }
    result = run("check", *jobs, *crew, *wrong_plan, "--report", "mine.html", status=3)
    assert result.stdout.startswith("Your plan cannot be driven")
    assert re.search(r"Ann +D +11:55 +job 'D' ends 10 min after the shift", result.stdout)
    assert "4 broken rules" in result.stderr
    assert "4 broken rules" in Path("mine.html").read_text(encoding="utf-8")


def test_check_without_a_roster_blames_nobody_for_skills(run, run_json, jobs, write):
    plan = ("--plan", write("mine.csv", "id,driver", "A,Bob", "B,Ann", "C,Bob", "D,Bob"))
    assert run_json("check", *jobs, *plan)["violations"] == []
    assert "Skills are not checked" in run("check", *jobs, *plan).stderr


def test_a_job_that_nobody_may_do_is_named_or_set_aside(run, run_json, jobs, write):
    day = (*jobs, "--spotters", write("crew.csv", CREW, BOB), *LEAST_LATE)
    message = run("solve", *day, status=3).stderr
    assert "No feasible plan:\n  job 'B' needs 'cold', and no spotter has the skills" in message
    assert run_json("solve", *day, "--leave-out")["left_out"] == ["B"]


def test_no_plan_is_said_only_with_a_proof(run, jobs, crew, monkeypatch):
    def find_none(*_, **__):
        raise yp.InfeasibleError("none found", jobs=(1,), proven=False)

    monkeypatch.setattr("yardplan.cli.commands.solve.solve", find_none)
    message = run("solve", *jobs, *crew, *LEAST_LATE, status=3).stderr
    assert "No feasible plan" not in message
    assert re.search(r"though one may exist.\n.* 1 job:\n  B\nTry more --effort", message)


def test_a_shortage_says_by_how_many_the_roster_is_short(run, morning, write):
    crew = ("--spotters", write("crew.csv", CREW, BOB))
    assert (
        "at least 2. That is the roster and 1 more."
        in run("solve", *morning, *crew, status=3).stderr
    )


def test_too_few_hours_are_told_with_the_commands_own_flags(run, morning, write):
    crew = ("--spotters", write("crew.csv", "driver,shift start,shift end", "Ann,08:00,08:36"))
    message = run("solve", *morning, *crew, *LEAST_LATE, status=3).stderr
    assert re.search("No feasible plan: the jobs take .* or --leave-out\n", message)


def test_pareto_refuses_rules_that_it_cannot_keep(run, jobs, morning, crew):
    assert "pins" in run("pareto", *jobs, *crew, status=2).stderr
    assert "shifts" in run("pareto", *morning, *crew, status=2).stderr


def test_fleet_says_when_a_roster_is_short_and_what_a_driver_changes(run, run_json, write):
    rows = ("A,08:00,08:10", "B,08:00,08:10", "C,10:00,10:10", "D,15:00,15:10", "E,15:00,15:10")
    crew = ("driver,shift start,shift end", "Ann,07:00,12:00", "Bob,14:00,18:00", "Cy,14:00,18:00")
    jobs = write("jobs.csv", "id,start,end", *rows)
    day = ("fleet", jobs, "--travel", "1min", "--spotters", write("crew.csv", *crew))

    result = run_json(*day, "--out", "table.csv", "--plot", "hours.png")
    (hour,) = result["short_hours"]
    assert (hour["hour"], hour["drivers"], hour["at_once"]) == ("08:00", 1, 2)
    assert result["roster"]["seconds_late"] == hour["seconds_late"] == 660
    changes = [
        (s["shift"], s["change"], s["seconds_late"], s["left_out"]) for s in result["shifts"]
    ]
    assert changes[0] == ("07:00 to 12:00", 1, 0, 0)
    assert changes[1][2] > 15 * 3600  # A, B and C wait for the afternoon
    assert changes[2:] == [("14:00 to 18:00", 1, 660, 0), ("14:00 to 18:00", -1, 1320, 0)]
    with Path("table.csv").open() as file:
        assert [row["change"] for row in csv.DictReader(file)] == ["0", "1", "-1", "1", "-1"]
    assert Path("hours.png").read_bytes().startswith(b"\x89PNG")

    text = run(*day).stdout
    assert text.startswith(
        "The roster is short in 1 of the 3 hours with jobs: 08:00 to 09:00.\n"
        "One more driver helps most on the shift 07:00 to 12:00.\n"
    )
    assert re.search(r"14:00 to 18:00 +2 +11 min \(the same\) +22 min \(\+11 min\)", text)
    assert "--up-to is for comparing" in run(*day, "--up-to", 3, status=2).stderr


def test_fleet_without_its_only_driver_leaves_everything_out(run_json, morning, write):
    _, fewer = run_json("fleet", *morning, "--spotters", write("crew.csv", CREW, BOB))["shifts"]
    assert (fewer["spotters"], fewer["left_out"]) == (0, 4)


def test_time_between_shifts_is_neither_a_break_nor_on_duty(run, run_json, write):
    rows = ["A,2026-03-10 08:00,2026-03-10 09:00", "B,2026-03-11 08:00,2026-03-11 09:00"]
    crew = write("crew.csv", "driver,shift start,shift end", "Ann,07:00,12:00")
    day = (write("jobs.csv", "id,start,end", *rows), "--travel", 0, "--spotters", crew)
    text = run("solve", *day, "--report", "plan.html").stdout
    assert re.search(r"Ann +Tue 07:00 to 12:00 and 1 more +2 +2 h +100% +20%", text)
    page = Path("plan.html").read_text(encoding="utf-8")
    assert "Off duty Tue 12:00 to Wed 07:00" in page
    assert (page.count('<i class="shift" '), page.count('<i class="break"')) == (2, 0)


def test_the_booked_day_with_five_spotters(run, run_json, booked_day):
    assert "at least 14" in run("solve", *booked_day, "--spotters", 5, status=3).stderr
    plan = run_json("solve", *booked_day, "--spotters", 5, *LEAST_LATE, "--effort", 0.2)
    assert sum(map(len, plan["routes"])) == 356
    waits = plan["door_wait_seconds"] + plan["truck_wait_seconds"]
    assert waits == pytest.approx(sum(plan["lateness"].values()))
    assert plan["late"][0]["seconds"] == max(plan["lateness"].values()) < 1800


def test_the_booked_day_with_its_crew(run, run_json, examples, booked_day):
    crew = ("--spotters", examples / "booked-day/crew.csv")
    outputs = ("--out", "plan.xlsx", "--report", "plan.html")
    plan = run_json("solve", *booked_day, *crew, *LEAST_LATE, "--effort", 0.2, *outputs)
    assert sum(share["jobs"] for share in plan["workload"]) == 356
    assert len(re.findall(r">Break \d\d:\d\d to", Path("plan.html").read_text("utf-8"))) == 10
    checked = run_json("check", "plan.xlsx", *booked_day[1:], *crew)
    assert (checked["violations"], checked["late"]) == ([], plan["late"])
