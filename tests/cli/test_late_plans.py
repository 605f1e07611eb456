"""The commands on days with too few spotters.

One spotter does the morning best as A, B, D, C. B is then 6 min late, and C 16 min.
"""

import re
from pathlib import Path

import pytest

from yardplan.solving import OBJECTIVES

LEAST_LATE = ("--objective", "least-late")


@pytest.fixture
def one_late(morning):
    return (*morning, "--spotters", 1, *LEAST_LATE)


@pytest.fixture
def two_trucks(write):
    """Two trucks with the same booking. One spotter brings the second 6 min late."""
    rows = ("T1,D1,P1,08:00,09:00", "T2,D2,P2,08:00,09:00")
    jobs = write("trucks.csv", "trailer,door,slot,start,end", *rows)
    return jobs, "--travel", "1min", "--move-time", "5min", "--spotters", 1, *LEAST_LATE


def test_solve_shows_what_is_late_worst_first(run, one_late):
    text = run("solve", *one_late).stdout
    assert re.search(r"Late jobs +2 +by up to 16 min, 22 min in all\n", text)
    assert re.search(r"16 min +08:20 +08:36 +C +1 +1\n +6 min +08:05 +08:11 +B +1 +2\n", text)
    assert "like --early 15min" in text


def test_json_has_what_is_late_worst_first(run_json, one_late):
    plan = run_json("solve", *one_late)
    assert plan["routes"] == [["A", "B", "D", "C"]]
    assert plan["late"] == [
        {"job": "C", "spotter": "1", "seconds": 960},
        {"job": "B", "spotter": "1", "seconds": 360},
    ]
    assert (plan["late_jobs"], plan["seconds_late"], plan["worst_seconds_late"]) == (2, 1320, 960)
    assert plan["planned_awl"] == 28 / 4
    assert plan["door_wait_seconds"] is plan["truck_wait_seconds"] is None


def test_the_summary_claims_only_what_is_proven(run, run_json, morning, one_late):
    on_time = run("solve", *morning, "--spotters", 2, *LEAST_LATE).stdout
    assert on_time.startswith("Optimal for the least weighted lateness")
    assert re.search("Late jobs +0 ", on_time)
    plan, text = run_json("solve", *one_late), run("solve", *one_late).stdout
    assert plan["bound"] <= 28 * 60
    assert text.startswith("Optimal") == plan["optimal"] == (plan["bound"] == 28 * 60)


def test_doors_and_trucks_wait(run, run_json, two_trucks):
    plan, text = run_json("solve", *two_trucks), run("solve", *two_trucks).stdout
    assert (plan["door_wait_seconds"], plan["truck_wait_seconds"]) == (360, 360)
    assert re.search("Doors wait +6 min +1 of 2 trailers come late, by up to 6 min", text)
    assert re.search("Trucks wait +6 min +1 of 2 trailers leave late", text)


def test_early_starts_are_counted(run, one_late):
    text = run("solve", *one_late, "--early", "15min").stdout
    assert re.search(r"Late jobs +0 .*\n +Early jobs +\d +by up to", text)
    assert "--early" not in text


def test_early_is_not_passed_over_in_silence(run, morning):
    day = (*morning, "--spotters", 2, "--early", "5min")
    assert "max-min keeps every job's time" in run("solve", *day).stderr
    assert "--early needs --simulate" in run("pareto", *day, status=2).stderr


@pytest.mark.parametrize(
    ("command", "how"), [("solve", ""), ("simulate", ""), ("pareto", "yardplan solve ")]
)
def test_a_shortage_says_what_least_late_would_give(run, morning, command, how):
    result = run(command, *morning, "--spotters", 1, "--json", status=3)
    assert result.stdout == ""
    assert "The jobs need at least 2." in result.stderr
    assert (
        f"With {how}--objective least-late, these spotters do every job:\n"
        "  2 of 4 jobs start late, by 11 min on average and 16 min at worst."
    ) in result.stderr


def test_least_driving_over_a_floor(run_json, yard):
    def solved(*flags):
        plan = run_json("solve", *yard, "--spotters", 12, *flags)
        return plan["buffer_min"], sum(share["work_seconds"] for share in plan["workload"])

    best_floor, work = solved()
    over_best = solved("--objective", "least-driving", "--floor", "best")
    over_some = solved("--objective", "least-driving", "--floor", "20s")
    assert over_best[0] == pytest.approx(best_floor)
    assert 20 <= over_some[0] < best_floor
    assert over_some[1] < over_best[1] < work


def test_fleet_shows_lateness_below_the_minimum(run, run_json, morning):
    (one,) = run_json("fleet", *morning)["below_minimum"]
    assert (one["spotters"], one["late_jobs"], one["seconds_late"]) == (1, 2, 1320)
    text = run("fleet", *morning).stdout
    assert text.startswith("To start on time, the jobs need at least 2 spotters.")
    assert re.search(r"In all .*\n +1 +2 +11 min +16 min +22 min ", text)


def test_fleet_says_how_few_are_enough_with_early_starts(run, run_json, morning):
    result = run_json("fleet", *morning, "--early", "15min")
    assert (result["min_fleet"], result["fleet_without_lateness"]) == (2, 1)
    assert "1 spotter can leave none late" in run("fleet", *morning, "--early", "15min").stdout


def test_check_passes_a_plan_that_is_late_on_purpose(run, run_json, morning, one_late):
    run("solve", *one_late, "--out", "plan.csv")
    result = run_json("check", "plan.csv", *morning[1:])
    assert (result["impossible"], result["violations"], result["seconds_late"]) == ([], [], 1320)
    assert result["least_late"]["seconds_late"] == 1320
    text = run("check", "plan.csv", *morning[1:]).stdout
    assert text.startswith("Every link of your plan is possible")
    assert re.search(r"yours +1 +2 +11 min +16 min +22 min +28 min\n +least-late +1 +2 ", text)


def test_check_says_how_late_an_impossible_plan_runs(run, morning, write):
    plan = write("mine.csv", "id,spotter", "A,1", "B,1", "C,1", "D,1")
    text = run("check", *morning, "--plan", plan, status=3).stdout
    assert "keeps to its order,\n3 of 4 jobs start late, by 5 min 20 s on average and 8 min" in text


def test_simulate_sets_a_late_plan_beside_one_for_the_delays(
    run, run_json, morning, one_late, write
):
    run("solve", *one_late, "--out", "plan.csv")
    history = write("delays.csv", "scenario,id,seconds", "1,D,3600")
    day = ("plan.csv", *morning[1:], "--spotters", 1, "--delays", history)
    # Behind D, C is 76 min late. Ahead of it, C is 2 min late. B, of weight 2, is 6 min late.
    awl = {plan["plan"]: plan["awl"] for plan in run_json("simulate", *day)["plans"]}
    assert awl == pytest.approx({"plan.csv": (12 + 76) / 4, "least-late": (12 + 2) / 4})
    assert re.search(
        r"\(plan.csv\)\n.*\n +1 h 16 min +08:20 +08:36 +C", run("simulate", *day).stdout
    )
    assert run_json("solve", *one_late, "--delays", history)["routes"] == [["A", "B", "C", "D"]]


@pytest.mark.parametrize(
    ("words", "refused"),
    [
        (("solve", "--spotters", 2, "--effort", 2), "--effort"),
        (("solve", "--spotters", 2, "--seed", 2), "--seed"),
        (("solve", "--spotters", 2, "--runs", 2), "--runs"),
        (("solve", "--spotters", 1, *LEAST_LATE, "--floor", "best"), "--floor"),
        (("solve", "--spotters", 1, *LEAST_LATE, "--scale", 60), "--scale"),
        (("solve", "--spotters", 1, *LEAST_LATE, "--effort", "-1"), "--effort"),
        (("simulate", "--spotters", 2, "--effort", 2), "--effort"),
        (("fleet", "--from", 2, "--effort", 2), "--effort"),
        (("fleet", "--from", 3, "--up-to", 2), "--from"),
        (("fleet", "--spotters", 2), "--spotters"),
        (("pareto", "--spotters", 2, "--seed", 2), "--seed"),
    ],
)
def test_a_flag_without_effect_is_refused(run, morning, words, refused):
    assert refused in run(*words, *morning, status=2).stderr


@pytest.mark.parametrize("name", [name for name, each in OBJECTIVES.items() if each.in_commands])
def test_every_objective_of_the_table_is_offered_and_reported(run, morning, name):
    assert name in run("solve", "--help").stdout
    run("simulate", *morning, "--spotters", 2, "--objective", name, "--runs", 5)
    result = run("solve", *morning, "--spotters", 2, "--objective", name, "--report", "plan.html")
    assert OBJECTIVES[name].aim in result.stdout
    assert OBJECTIVES[name].aim in Path("plan.html").read_text(encoding="utf-8")


def test_solve_and_check_draw_the_plan(run, morning, one_late):
    run("solve", *one_late, "--out", "plan.csv", "--plot", "solved.svg")
    run("check", "plan.csv", *morning[1:], "--plot", "checked.svg")
    for name in ("solved.svg", "checked.svg"):
        assert "1 spotter: 2 of 4 jobs start late" in Path(name).read_text(encoding="utf-8")
