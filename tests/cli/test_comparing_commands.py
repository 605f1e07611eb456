"""simulate, pareto and fleet."""

import csv
import re
from itertools import pairwise
from pathlib import Path

import pytest

import yardplan as yp


def test_simulate_replays_a_history(run, run_json, morning, write):
    history = ("--delays", write("delays.csv", "scenario,id,seconds", "1,B,600", "2,B,0"))
    one = write("one.csv", "id,spotter", "A,1", "B,2", "C,2", "D,1")
    two = write("two.csv", "id,spotter", "A,1", "B,2", "C,1", "D,2")
    result = run_json("simulate", *morning, *history, "--plan", one, "--plan", two)
    # In one scenario of two, C (weight 1) waits 6 min or D (weight 3) 1 min; there are four jobs.
    assert {p["plan"]: p["awl"] for p in result["plans"]} == pytest.approx({one: 6 / 8, two: 3 / 8})
    assert result["delays"] == {"source": "file", "runs": 2}
    assert "flatters" in run("simulate", *morning, *history, "--spotters", 2).stderr


def test_simulate_says_when_jobs_are_delayed_independently(run, run_json, morning):
    text = run("simulate", *morning, "--spotters", 2).stdout
    assert "each job is delayed independently" in text
    assert "TRL" not in text
    assert run_json("simulate", *morning, "--spotters", 2)["delays"]["source"] == "independent"


def test_simulate_of_generated_files_is_that_of_the_generated_day(run, run_json):
    run("generate", "--doors", 10, "--lines", 3, "--seed", 4, "--out", "day")
    flags = (
        "--runs",
        50,
        "--seed",
        9,
        "--late-arrival",
        "10%",
        "30min",
        "--slow-handling",
        0.3,
        900,
    )
    files = ("day/jobs.csv", "--travel", "day/travel.csv")
    result = run_json("simulate", *files, "--spotters", 12, "--objective", "max-sum", *flags)

    day = yp.generate(10, 3, seed=4)
    delays = day.sample_delays(50, 9, late_arrival=(0.1, 1800), slow_handling=(0.3, 900))
    expected = yp.simulate(day, yp.solve(day.problem, 12, "max-sum"), delays)
    assert expected.awl > 0
    for measure in ("awl", "awl_margin", "trl", "drl"):
        assert result["plans"][0][measure] == pytest.approx(getattr(expected, measure))


def test_expected_delay_is_not_judged_on_its_own_scenarios(run, run_json, yard):
    """With one scenario to learn from, a plan that had seen it would hardly be late at all."""
    sampling = ("--objective", "expected-delay", "--spotters", 30, "--runs", 1)
    run("solve", *yard, *sampling, "--out", "plan.csv")
    saved, fresh = run_json("simulate", *yard, *sampling, "--plan", "plan.csv")["plans"]
    assert saved["awl"] == pytest.approx(fresh["awl"])
    assert fresh["awl"] > 1


def test_simulate_needs_something_to_compare(run, morning):
    assert "--spotters" in run("simulate", *morning, status=2).stderr


def test_pareto_of_the_worked_example(run_json, paper):
    plans = run_json("pareto", *paper, "--spotters", 2)["plans"]
    points = [(plan["buffer_min"], plan["buffer_sum"]) for plan in plans]
    assert points == [(0, 36), (pytest.approx(2 / 3), 22)]
    assert plans[1]["routes"] == [["1", "3"], ["2", "4"]]


def test_pareto_by_steps_picks_among_the_efficient_points(run_json, yard):
    def points(*flags):
        plans = run_json("pareto", *yard, "--spotters", 12, *flags)["plans"]
        return [(plan["buffer_min"], plan["buffer_sum"]) for plan in plans]

    every, stepped = points(), points("--step", "20s", "--simulate", "--runs", 5)
    assert 1 < len(stepped) < len(every)
    assert {total for _, total in stepped} < {total for _, total in every}
    assert all(a[0] < b[0] and a[1] > b[1] for a, b in pairwise(every))


def test_fleet_of_the_morning(run, run_json, morning):
    result = run_json("fleet", *morning, "--floor", "5min")
    assert (result["min_fleet"], result["fleet_for_floor"]) == (2, 3)
    sizes = [(plan["spotters"], plan["buffer_min"]) for plan in result["plans"]]
    assert sizes == [(2, 240), (3, 540), (4, None)]
    assert result["plans"][0]["awl"] > result["plans"][1]["awl"] > result["plans"][2]["awl"] == 0
    text = run("fleet", *morning, "--floor", "5min").stdout
    assert re.search(r"at least 2 spotters.\nA floor of 5 min .* needs 3\.", text)


def test_fleet_sizes_can_be_chosen(run, run_json, yard):
    least = yp.min_fleet(yp.read_problem(yard[0], yard[2]))
    result = run_json("fleet", *yard, "--up-to", least + 11, "--step", 5, "--runs", 5)
    assert [plan["spotters"] for plan in result["plans"]] == [least, least + 5, least + 10]
    assert [plan["spotters"] for plan in result["below_minimum"]] == [least - 5]
    assert f"need {least} spotters" in run("fleet", *yard, "--up-to", 0, status=3).stderr


def test_fleet_of_no_jobs(run_json, write):
    assert run_json("fleet", write("jobs.csv", "id,start,end"), "--travel", 1)["min_fleet"] == 0


@pytest.mark.parametrize(
    ("command", "image", "signature"),
    [(("fleet",), "chart.png", b"\x89PNG"), (("pareto", "--spotters", 2), "chart.PDF", b"%PDF")],
)
def test_table_and_plot_files(run_json, morning, command, image, signature):
    result = run_json(*command, *morning, "--out", "table.csv", "--plot", image)
    printed = result.get("below_minimum", []) + result["plans"]
    with Path("table.csv").open() as file:
        sums = [float(row["buffer_sum"]) for row in csv.DictReader(file)]
    assert sums == [plan["buffer_sum"] for plan in printed]
    assert Path(image).read_bytes().startswith(signature)
