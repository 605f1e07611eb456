"""A Python script that uses only public names gets what the commands get."""

import csv
import pickle
from pathlib import Path

import pytest

import yardplan as yp


def routes_by_id(plan):
    return [[plan.problem.ids[job] for job in route] for route in plan.routes]


@pytest.fixture
def rostered(write):
    """The arguments for a morning with a pin, a skill, shifts and a break."""
    jobs = write(
        "jobs.csv",
        "id,start,end,needs,pinned",
        "a,08:00,08:10,,BOB",
        "b,08:05,08:15,,",
        "c,08:20,08:30,cold,",
        "d,08:25,08:35,,",
        "e,09:40,09:50,,Bob",
    )
    crew = write(
        "crew.csv",
        "Driver,Shift,Break,Skills,Phone",
        "Ann,07:00-12:00,09:00-09:15,Cold,555",
        "Bob,07:30-10:00,,,556",
    )
    return jobs, "--travel", "1min", "--spotters", crew


def test_the_example_yard_has_the_commands_awl(run_json, yard):
    arguments = (*yard, "--spotters", 12, "--objective", "balanced")
    (record,) = run_json("simulate", *arguments)["plans"]
    day = yp.read_day(yard[0], travel=yard[2])
    awl = yp.simulate(day, yp.solve(day.problem, 12, "balanced")).awl
    assert awl == pytest.approx(record["awl"], rel=1e-12)
    assert round(awl, 1) == 18.1


@pytest.mark.parametrize("objective", ["max-min", "least-late"])
def test_a_rostered_day_gives_the_same_files(run, rostered, objective):
    run("solve", *rostered, "--objective", objective, "--out", "cli.csv", "--report", "cli.html")
    day = yp.read_day("jobs.csv", travel="1min")
    crew = yp.read_spotters("crew.csv", day)
    plan = yp.solve(day.problem, crew, objective, pinned=day.pinned)
    yp.write_plan("script.csv", plan, day)
    yp.write_report("script.html", plan, day)
    assert routes_by_id(plan) == [["b", "c"], ["a", "d", "e"]]
    assert Path("script.csv").read_bytes() == Path("cli.csv").read_bytes()
    assert "Ann" in Path("script.html").read_text(encoding="utf-8")
    assert yp.read_plan("cli.csv", day, crew).routes == plan.routes


def test_a_plan_never_replaces_its_roster(rostered):
    day = yp.read_day("jobs.csv", travel="1min")
    plan = yp.solve(day.problem, yp.read_spotters("crew.csv", day))
    with pytest.raises(yp.InputError, match=r"crew\.csv"):
        yp.write_plan("crew.csv", plan, day)
    assert Path("crew.csv").read_text(encoding="utf-8").startswith("Driver")


def test_a_history_of_delays_gives_the_same_plan_and_awl(run_json, write, morning):
    history = write("history.csv", "id,Mon (min),Tue (min)", "A,12,0", "B,0,7")
    arguments = (*morning, "--spotters", 2, "--objective", "expected-delay", "--delays", history)
    day = yp.read_day(morning[0], travel="1min")
    delays = yp.read_delays(history, day)
    plan = yp.solve(day.problem, 2, "expected-delay", delays=delays)
    assert routes_by_id(plan) == run_json("solve", *arguments)["routes"]
    (record,) = run_json("simulate", *arguments)["plans"]
    assert yp.simulate(day, plan, delays).awl == pytest.approx(record["awl"])
    assert record["awl"] > 0


def test_notes_reach_a_python_caller_and_name_no_flag(run, rostered):
    assert "crew.csv: 'Phone' is not used" in run("solve", *rostered).stderr
    of_day, of_call = [], []
    day = yp.read_day("jobs.csv", travel="1min", on_note=of_day.append)
    yp.read_spotters("crew.csv", day)
    yp.read_spotters("crew.csv", pickle.loads(pickle.dumps(day)), on_note=of_call.append)
    assert of_call == of_day[-1:]
    assert "'Phone' is not used" in of_call[0]
    yp.read_delays({"id": ["a"], "delay": ["1 min"]}, day)
    assert "on time where no delay is given" in of_day[-1]
    assert not any("--" in note for note in of_day)


@pytest.mark.parametrize("reader", [yp.read_spotters, yp.read_delays])
def test_a_problem_is_no_day(reader):
    with pytest.raises(yp.InputError, match="a Day that read_day returned, not Problem"):
        reader([{"id": "a"}], yp.Problem([0], [1], 0))


def test_the_booked_day_is_planned_inside_its_shifts_with_every_break(run_json, examples):
    """The rules are taken from the roster's own text, and not from its reader."""
    folder = examples / "booked-day"
    files = (folder / "appointments.xlsx", "--travel", folder / "yard.toml")
    crew = ("--spotters", folder / "crew.csv", "--objective", "least-late", "--effort", 0.1)
    run_json("solve", *files, *crew, "--out", "plan.json")
    day = yp.read_day(files[0], travel=files[2])
    plan = yp.read_plan("plan.json", day, yp.read_spotters(crew[1], day))
    ends = plan.starts + day.problem.end - day.problem.start
    assert sorted(job for route in plan.routes for job in route) == list(range(356))

    with crew[1].open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    for row, route, ((pause, _),) in zip(rows, plan.routes, plan.breaks, strict=True):
        headers = ("Shift Start", "Shift End", "Break From", "Break To")
        times = [int(row[header][:2]) * 3600 + int(row[header][3:]) * 60 for header in headers]
        start, end, opens, closes = (time + 86_400 * (time < times[0]) for time in times)
        assert start <= plan.starts[route[0]]
        assert ends[route[-1]] <= end
        assert opens <= pause <= closes - 1800
        assert all(ends[job] <= pause or plan.starts[job] >= pause + 1800 for job in route)


@pytest.mark.parametrize("out_of_service", [[], ["Bob"]])
def test_a_revision_from_real_times_gives_the_same_file(run, write, rostered, out_of_service):
    run("solve", *rostered, "--objective", "least-late", "--out", "plan.json")
    export = write(
        "export.csv",
        "id,start,end,Actual Start,Actual End,Status",
        "a,08:00,08:10,08:06,08:19,done",
        "b,08:05,08:15,,,in progress",
        "c,08:20,08:30,,,",
        "d,08:25,08:35,,,",
        "e,09:40,09:50,,,cancelled",
        "hot,08:15,08:20,,,",
    )
    flags = [word for name in out_of_service for word in ("--out-of-service", name)]
    update = ("--now", "08:21", "--jobs", export, *flags)
    run("replan", "plan.json", "--travel", "1min", *update, "--out", "cli.csv")

    day = yp.read_day("plan.json", travel="1min")
    plan, now = yp.read_plan(None, day), 8 * 3600 + 21 * 60
    updated = yp.read_day(export, earlier=day)
    so_far = updated.so_far(plan, now, out_of_service=out_of_service)
    settings = {"objective": "least-late", "begun": so_far.begun, "out_of_service": out_of_service}
    result = so_far.as_booked(yp.replan(plan, now, so_far.problem, **settings))
    yp.write_plan("script.csv", result.plan, updated)
    assert so_far.begun == {"a": "Bob", "b": "Ann"}
    assert result.plan.lateness[0] == 360
    assert Path("script.csv").read_bytes() == Path("cli.csv").read_bytes()


def test_the_drivers_of_road_trucks_are_not_taken_for_spotters(write, morning):
    day = yp.read_day(morning[0], travel="1min")
    plan = yp.evaluate(day.problem, [[0, 2], [1, 3]], names=["Ann", "Bob"])
    export = write("new.csv", "id,start,end,Driver,Status", "A,08:00,08:10,J. Smith,done")
    assert yp.read_day(export, earlier=day).so_far(plan, 9 * 3600).begun == {"A": "Ann"}
