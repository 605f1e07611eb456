import csv
import re
from pathlib import Path

import pytest

import yardplan as yp


def test_worked_example(run_json, paper):
    greatest_sum = run_json("solve", *paper, "--spotters", 2, "--objective", "max-sum")
    assert greatest_sum["buffer_sum"] == 36
    assert greatest_sum["routes"] == [["1", "2", "3"], ["4"]]
    widest = run_json("solve", *paper, "--spotters", 2)
    assert widest["buffer_min"] == pytest.approx(2 / 3)
    assert widest["routes"] == [["1", "3"], ["2", "4"]]


def test_every_expected_value_of_the_public_instances(run, run_json, shared_data):
    with (shared_data / "expected.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 6
    for row in rows:
        folder = shared_data / row["instance"]
        day = ("solve", folder / "jobs.csv", "--travel", folder / "travel.csv", "--spotters")
        plan = run_json(*day, row["spotters"], "--objective", "max-sum")
        assert plan["buffer_sum"] == float(row["max_sum"])
        assert sum(map(len, plan["routes"])) == int(row["jobs"])
        assert run_json(*day, row["spotters"])["buffer_min"] == float(row["max_min"])
        if row["spotters"] == row["min_fleet"]:
            refusal = run(*day, int(row["min_fleet"]) - 1, status=3)
            assert f"at least {row['min_fleet']}." in refusal.stderr


@pytest.mark.parametrize("objective", ["max-min", "max-sum", "balanced", "feasible"])
def test_plan_is_that_of_the_library(run_json, yard, objective):
    problem = yp.read_problem(yard[0], yard[2])
    plan = yp.solve(problem, 12, objective, floor=20)
    printed = run_json("solve", *yard, "--spotters", 12, "--objective", objective, "--floor", "20s")
    assert printed["routes"] == [[problem.ids[job] for job in route] for route in plan.routes]
    assert printed["buffer_min"] >= 20


def test_summary_shows_durations_and_the_users_clock(run, morning):
    text = run("solve", *morning, "--spotters", 2).stdout
    assert re.search(r"Spotters +2 ", text)
    assert re.search(r"Least buffer +4 min +least weighted buffer \(F_min\): 240 s", text)
    assert re.search(r"2 +B +08:15 +C +08:20 +1 min +4 min +1 +240 s\n +1 +A +08:10 +D", text)


def test_summary_shows_plain_times_as_they_were_written(run, paper):
    assert re.search(r"Jobs +4 +3 to 15\n", run("solve", *paper, "--spotters", 2).stdout)


def test_expected_delay_protects_the_job_after_one_that_slips(run_json, morning, write):
    history = write("delays.csv", "scenario,id,seconds", "1,B,540", "2,B,500")
    arguments = ("--spotters", 2, "--objective", "expected-delay", "--delays", history)
    assert run_json("solve", *morning, *arguments)["routes"] == [["A", "C"], ["B", "D"]]


def test_expected_delay_says_what_it_assumes(run, morning):
    arguments = ("--objective", "expected-delay", "--late-arrival", "5%", "10min")
    result = run("solve", *morning, "--spotters", 2, *arguments)
    assert "late 5% of the time, by up to 10 min" in result.stderr
    assert "delayed independently" in result.stderr


@pytest.mark.parametrize(("flag", "link"), [("--forbid", "A,D"), ("--force", "A,C")])
def test_links_from_a_file(run_json, morning, write, flag, link):
    plan = run_json("solve", *morning, "--spotters", 2, flag, write("l.csv", "before,after", link))
    assert plan["routes"] == [["A", "C"], ["B", "D"]]


def test_forced_links_that_clash_are_named(run, morning, write):
    links = write("links.csv", "before,after", "A,C", "B,C")
    message = run("solve", *morning, "--spotters", 2, "--force", links, status=2).stderr
    assert all(f"'{job}'" in message for job in "ABC")


def test_named_spotters_keep_their_order_and_may_idle(run_json, morning, write):
    crew = write("crew.csv", "spotter,available", "Late,09:00", "Second,08:01", "First,07:00")
    plan = run_json("solve", *morning, "--spotters", crew)
    assert plan["spotters"] == ["Late", "Second", "First"]
    assert [route[:1] for route in plan["routes"]] == [[], ["B"], ["A"]]
    assert plan["buffer_min"] == 120  # Second's four minutes before B, of weight 2


def test_shortage_names_the_fleet_the_jobs_and_the_time(run, write):
    rows = ["early,06:00,06:10", "007,08:00,08:10", "008,08:05,08:15", "late,09:00,09:10"]
    jobs = write("jobs.csv", "id,start,end", *rows)
    result = run("solve", jobs, "--travel", "1min", "--spotters", 1, status=3)
    assert result.stdout == ""
    assert "at least 2." in result.stderr
    assert "from 08:00 to 08:15, among 2 jobs:\n  007, 008\n" in result.stderr
    assert "--leave-out" in result.stderr


def test_shortage_blames_the_floor(run, morning):
    result = run("solve", *morning, "--spotters", 2, "--floor", "1h", status=3)
    assert "A floor of 1 h needs at least 4." in result.stderr


def test_leave_out_drops_the_least_weight_and_lists_it(run, run_json, morning):
    arguments = ("solve", *morning, "--spotters", 1, "--leave-out")
    plan = run_json(*arguments)
    assert (plan["routes"], plan["left_out"]) == ([["B", "D"]], ["A", "C"])
    assert re.search(r"2 jobs left out\n.*\n.* A .*\n.* C ", run(*arguments).stdout)


def test_plan_cut_short_is_not_called_optimal(run, run_json, morning, monkeypatch):
    def stop_early(problem, *_, **__):
        raise yp.StoppedError("out of time", yp.evaluate(problem, [[0, 2], [1, 3]]))

    monkeypatch.setattr("yardplan.cli.commands.solve.solve", stop_early)
    arguments = ("solve", *morning, "--spotters", 2, "--time-limit", 5)
    assert run_json(*arguments)["optimal"] is False
    result = run(*arguments)
    assert "not proven optimal" in result.stderr
    assert "Optimal" not in result.stdout


def test_time_limit_without_a_plan(run, morning):
    result = run("solve", *morning, "--spotters", 2, "--time-limit", 0, status=1)
    assert "time limit" in result.stderr


@pytest.mark.parametrize("rows", [[], ["only,08:00,08:10"]])
@pytest.mark.parametrize("command", ["solve", "pareto", "simulate"])
def test_days_with_nothing_to_decide(run, run_json, write, command, rows):
    day = (write("jobs.csv", "id,start,end", *rows), "--travel", 60, "--spotters", 1_000_000)
    assert "no link" in run(command, *day).stdout
    result = run_json(command, *day)
    assert result.get("plans", [result])[0]["buffer_min"] is None


def test_jobs_from_standard_input(run_json, morning):
    jobs = Path(morning[0]).read_text()
    assert run_json("solve", "-", *morning[1:], "--spotters", 2, stdin=jobs)["buffer_min"] == 240


def test_appointments_become_a_printable_plan_in_one_command(run, examples):
    day = (examples / "appointments.xlsx", "--travel", examples / "yard.toml")
    run("solve", *day, "--spotters", 8, "--report", "plan.html")
    page = Path("plan.html").read_text(encoding="utf-8")
    assert page.count('<section class="list"') == 8
    assert "<h1>appointments.xlsx</h1>" in page


def test_ids_reach_the_terminal_as_text(run, write):
    jobs = write("jobs.csv", "id,start,end", "[bold]a[/],0,10", "b\x1b[2J,20,30")
    text = run("solve", jobs, "--travel", 1, "--spotters", 1).stdout
    assert "[bold]a[/]" in text
    assert "b\\x1b[2J" in text
