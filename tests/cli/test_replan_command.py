"""`yardplan replan` on a live day."""

import csv
import re
from pathlib import Path

import pytest

from clock_times import at

CASES = Path(__file__).parent / "cases"
MINUTE = ("--travel", "60s")


def clock(seconds):
    return f"{seconds // 3600:02.0f}:{seconds // 60 % 60:02.0f}"


def spotter_of(result):
    routes = zip(result["spotters"], result["routes"], strict=True)
    return {job: name for name, route in routes for job in route}


def case(name, now, flag, file):
    return "replan", CASES / name / "plan.csv", *MINUTE, "--now", now, flag, CASES / name / file


def test_a_move_that_is_wanted_now_starts_a_minute_late(run, run_json):
    urgent = case("urgent-now", "09:00", "--jobs", "jobs.csv")
    for flags in ((), ("--leave-out",), ("--objective", "least-late")):
        result = run_json(*urgent, *flags)
        assert (result["starts"]["HOT"], result["left_out"]) == (at("09:01"), [])
        assert (result["objective"], result["optimal"]) == ("least-late", True)
        assert (result["ahead"]["jobs"], result["ahead"]["seconds_late"]) == (2, 60)
    refusal = run(*urgent, "--objective", "balanced", status=3).stderr
    assert "nobody on shift can reach it before 09:01" in refusal


def test_an_overrun_moves_one_job_and_the_orders_come_first(run, run_json):
    overrun = case("stability-swaps-tails", "08:06", "--jobs", "jobs.csv")
    change = {"job": "a2", "kind": "moved", "before": "T1", "after": "T2"}
    assert run_json(*overrun)["changes"] == [change]
    text = run(*overrun, "--report", "plan.html").stdout
    assert re.search(r"(?s)differently.*T1 +Give up +a2.*T2 +Take on +a2 at 08:20.*Jobs +7 ", text)
    page = Path("plan.html").read_text(encoding="utf-8")
    assert page.index("must now do differently") < page.index("Least buffer")
    assert "Give up: a2" in page


@pytest.mark.parametrize("out", ["new.csv", "new.xlsx", "new.json"])
def test_a_tractor_that_returns_keeps_its_finished_work(run_json, out):
    result = run_json(*case("tractor-returns", "11:00", "--spotters", "back.csv"), "--out", out)
    assert (result["routes"], result["changes"]) == ([["a", "c"], ["b", "d"]], [])
    assert result["ahead"]["least_buffer"] == at("00:59")
    checked = run_json("check", out, *MINUTE)
    assert (checked["impossible"], checked["late_jobs"]) == ([], 0)


def test_an_edited_window_beats_the_plans_own_columns(run):
    folder = CASES / "edited-plan-ignored"
    yard, edited = ("--travel", folder / "yard.toml"), folder / "edited.csv"
    result = run("replan", folder / "plan.csv", *yard, "--now", "08:00", "--jobs", edited)
    assert "follow your own columns 'Start', 'End'" in result.stderr
    assert re.search(r"TR1 from Door \d+ at 14:00 \(was 11:00\)", result.stdout)
    assert "follow your own columns" in run("check", edited, *yard).stderr


def test_a_change_of_the_clocks_two_days_later_is_no_obstacle(run):
    plan, zone = CASES / "clock-changes/two-days-before.csv", ("--timezone", "Europe/Berlin")
    text = run("replan", plan, *MINUTE, *zone, "--now", "02:30").stdout
    assert text.startswith("Revised at 2025-03-28 02:30.")


@pytest.fixture
def plan(write):
    rows = "a,08:00,08:10,T1", "b,08:00,08:10,T2", "c,08:30,08:40,T1", "d,08:30,08:40,T2"
    return write("plan.csv", "id,start,end,spotter", *rows), *MINUTE


@pytest.fixture
def update(write):
    """The flag for the plan's jobs, with more columns and these cells in them."""

    def update(headers, **cells):
        times = {"a": "08:00,08:10", "b": "08:00,08:10", "c": "08:30,08:40", "d": "08:30,08:40"}
        blank = "," * headers.count(",")
        rows = [f"{job},{own},{cells.get(job, blank)}" for job, own in times.items()]
        return "--jobs", write("now.csv", f"id,start,end,{headers}", *rows)

    return update


def test_a_forced_link_that_cannot_be_kept_is_named(run, plan, write):
    forced = ("--force", write("links.csv", "before,after", "a,c"), "--out-of-service", "T1")
    refusal = run("replan", *plan, "--now", "08:05", *forced, status=2).stderr
    assert "the forced link 'a' -> 'c' can no longer be kept" in refusal


def test_a_job_without_a_status_is_still_to_do(run_json, plan, update):
    result = run_json("replan", *plan, "--now", "08:20", *update("status", a="Done"))
    assert (result["starts"]["a"], result["starts"]["b"]) == (at("08:00"), at("08:20"))
    assert result["ahead"]["jobs"] == 3


def test_a_job_in_hand_lasts_until_now(run_json, plan, update):
    jobs = update("status", a="In progress", b="Done", d="In progress")
    assert run_json("replan", *plan, "--now", "08:35", *jobs)["starts"]["c"] == at("08:36")


def test_real_times_that_overlap_are_noted(run, plan, update):
    jobs = update("actual start,actual end,driver", a="08:00,08:12,T1", b="08:05,08:15,t1")
    assert "'a' with 'b'" in run("replan", *plan, "--now", "08:20", *jobs, "--out", "n.csv").stderr
    run("check", "n.csv", *MINUTE)


def test_a_job_begun_by_a_stranger_is_refused(run, plan, update):
    jobs = update("actual start,driver", a="08:00,T9")
    refusal = run(
        "replan", *plan, "--now", "08:20", *jobs, "--column", "spotter=driver", status=2
    ).stderr
    assert re.search(r"now\.csv.*row 2.*'T9'", refusal)


@pytest.mark.parametrize(
    ("now", "headers", "cells"),
    [("08:29:30", "actual start,actual end", "08:00,08:10"), ("08:35", "actual end", "08:10")],
)
def test_a_driver_who_is_on_the_way_is_not_turned_round(
    run_json, plan, update, now, headers, cells
):
    revise = ("replan", *plan, "--now", now, *update(headers, a=cells, b=cells))
    result = run_json(*revise)
    assert (result["starts"]["c"], result["starts"]["d"]) == (at("08:30"), at("08:30"))
    assert spotter_of(run_json(*revise, "--out-of-service", "T1"))["c"] == "T2"


def test_real_times_may_be_typed_into_the_plan_itself(run, run_json, plan, update):
    jobs = update("actual start,actual end", a="08:00,08:10", b="08:02,")
    run("replan", *plan, "--now", "08:11", *jobs, "--out", "live.csv")
    revise = ("replan", "live.csv", *MINUTE, "--now")
    assert run_json(*revise, "08:45")["ahead"]["jobs"] == 0

    file = Path("live.csv")
    text = file.read_text("utf-8").replace(",08:02,,", ",08:02,08:34,")
    file.write_text(text.replace("c,08:30,08:40,,", "c,08:30,08:40,08:32,"), "utf-8")
    result = run_json(*revise, "08:36")
    assert [result["starts"][job] for job in "bcd"] == [at("08:02"), at("08:32"), at("08:37")]


def test_a_time_of_day_follows_the_last_revision(run, run_json, write):
    rows = "a,2026-03-10 06:00,5min,T1", "b,2026-03-11 06:00,5min,T1"
    own = write("own.csv", "id,start,duration,spotter", *rows)
    run("replan", own, *MINUTE, "--now", "23:00", "--out", "plan.csv")
    plan = "plan.csv", *MINUTE
    assert run_json("replan", *plan, "--now", "06:30")["ahead"]["jobs"] == 0
    assert "before the plan's last revision" in run("replan", *plan, "--now", "22:00").stderr


def test_a_plan_at_fixed_times_keeps_its_objective(run, run_json, morning):
    run("solve", *morning, "--spotters", 2, "--objective", "max-sum", "--out", "plan.json")
    for now in ("08:01", "08:02"):
        result = run_json("replan", "plan.json", *morning[1:], "--now", now, "--out", "plan.json")
        assert (result["objective"], result["changes"]) == ("max-sum", [])


def test_a_csv_plan_keeps_its_breaks_if_the_roster_is_given_again(run, run_json, write):
    jobs = write("jobs.csv", "id,start,end", "a,08:00,08:10", "b,09:00,09:10", "c,09:20,09:30")
    header = "driver,shift start,shift end,break from,break to,break length"
    crew = "--spotters", write("crew.csv", header, "Ann,07:00,12:00,08:10,10:00,30 min")
    late = ("--objective", "least-late")
    planned = run_json("solve", jobs, *MINUTE, *crew, *late, "--out", "plan.csv")
    result = run_json("replan", "plan.csv", *MINUTE, *crew, "--now", "09:05")
    assert (result["breaks"], result["starts"]) == (planned["breaks"], planned["starts"])


class Dispatcher:
    """Keeps the yard's export up to date, as its drivers follow the latest plan."""

    def __init__(self, run_json, plan_file):
        self._run, self._plan = run_json, (plan_file, *MINUTE)
        hours = range(at("06:00"), at("18:00"), 1800)
        self.jobs = {
            f"{clock(due)}{lane}": {"due": due, "length": 600, "priority": "normal"}
            for due in hours
            for lane in "abc"
        }
        self.result = {"starts": {}}
        first = (self._export(0), *MINUTE, "--spotters", "crew.csv", "--objective", "least-late")
        self.result = run_json("solve", *first, "--out", plan_file)

    def revise(self, time, *flags):
        """Re-plans, checks the plan, and returns the changes."""
        now, old = at(time), self.result
        update = ("--now", time, "--jobs", self._export(now), "--out", self._plan[0])
        self.result = new = self._run("replan", *self._plan, *update, *flags)
        checked = self._run("check", *self._plan)
        assert (checked["violations"], checked["impossible"], checked["left_out"]) == ([], [], [])
        assert (checked["routes"], checked["starts"]) == (new["routes"], new["starts"])
        was, is_now = spotter_of(old), spotter_of(new)
        for job, start in new["starts"].items():
            if old["starts"].get(job, now) < now:
                assert (is_now[job], start) == (was[job], old["starts"][job])
            else:
                assert start >= now
        return new["changes"]

    def starts_of(self, name):
        starts = self.result["starts"]
        return [starts[job] for job, own in spotter_of(self.result).items() if own == name]

    def _export(self, now):
        with Path("jobs.csv").open("w", newline="", encoding="utf-8") as file:
            rows = csv.writer(file)
            rows.writerow(["id", "start", "end", "priority", "actual start", "actual end"])
            for name, job in self.jobs.items():
                start = self.result["starts"].get(name, now)
                real = [clock(t) if t < now else "" for t in (start, start + job["length"])]
                booked = clock(job["due"]), clock(job["due"] + job["length"])
                rows.writerow([name, *booked, job["priority"], *real])
        return "jobs.csv"


@pytest.mark.parametrize("plan_file", ["plan.xlsx", "plan.json"])
def test_a_whole_day_by_the_command_alone(run_json, write, plan_file):
    header = "driver,shift start,shift end,break from,break to,break length"
    early = [f"{name},05:30,12:30,08:30,10:00,20 min" for name in ("Ann", "Bob", "Cat")]
    write("crew.csv", header, *early, "Dan,12:00,19:00,15:00,16:00,20 min", "Eve,12:00,19:00,,,")
    day = Dispatcher(run_json, plan_file)
    planned = day.result["starts"]

    assert day.revise("06:35") == []
    assert day.result["starts"] == planned

    day.jobs["07:00a"]["due"] = at("07:45")  # a late truck
    assert len(day.revise("06:50")) <= 2
    assert day.result["starts"]["07:00a"] == at("07:45")

    slow = spotter_of(day.result)["07:30b"]  # an overrun
    day.jobs["07:30b"]["length"] = 2400
    assert len(day.revise("07:35")) <= 3
    assert not [start for start in day.starts_of(slow) if at("07:30") < start < at("08:11")]

    day.jobs["hot"] = {"due": at("10:50"), "length": 300, "priority": "hot"}
    assert [change["job"] for change in day.revise("10:50")] == ["hot"]
    assert day.result["starts"]["hot"] == at("10:51")

    assert day.revise("10:58", "--out-of-service", "bob")
    assert day.revise("11:15") == []
    assert max(day.starts_of("Bob")) < at("10:58")

    assert day.revise("11:25", "--back-in-service", "Bob")
    assert at("11:30") in day.starts_of("Bob")

    assert day.revise("12:35") == []  # the early shift has gone home
    assert max(map(max, map(day.starts_of, ("Ann", "Bob", "Cat")))) <= at("12:20")
    relief = write("relief.csv", header, "Dan,12:00,19:00,15:00,16:00,20 min", "Fay,14:00,19:00,,,")
    assert day.revise("13:55", "--spotters", relief)
    assert max(day.starts_of("Eve")) < at("13:55") < min(day.starts_of("Fay"))

    assert day.revise("19:00") == []
    assert day.result["ahead"]["jobs"] == 0
    assert len(day.result["starts"]) == 73
