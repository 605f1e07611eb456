"""check and replan, and plans that go from one command to the next."""

import re
from pathlib import Path

import pytest


@pytest.mark.parametrize("name", ["plan.csv", "plan.tsv", "plan.xlsx", "plan.json"])
@pytest.mark.parametrize("jobs", ["yard/jobs.csv", "appointments.xlsx"])
def test_plans_read_back(run_json, examples, jobs, name):
    travel = ("--travel", examples / "yard.toml")
    if jobs.endswith(".csv"):
        travel = ("--travel", examples / "yard/travel.csv")
    solved = run_json("solve", examples / jobs, *travel, "--spotters", 12, "--out", name)
    fresh = ("--spotters", 12, "--objective", "max-min", "--runs", 20)
    (lateness,) = run_json("simulate", examples / jobs, *travel, *fresh)["plans"]

    for plan in ((name, *travel), (examples / jobs, *travel, "--plan", name)):
        checked = run_json("check", *plan)
        assert checked["routes"] == solved["routes"]
        assert checked["buffer_sum"] == pytest.approx(solved["buffer_sum"])
        assert checked["buffer_min"] == checked["best"]["max-min"]["buffer_min"]

        (simulated,) = run_json("simulate", *plan, "--runs", 20)["plans"]
        for measure in ("awl", "trl", "drl"):
            assert simulated[measure] == pytest.approx(lateness[measure])

        after_hours = run_json("replan", *plan, "--now", "14:00")
        assert (after_hours["routes"], after_hours["changes"]) == (solved["routes"], [])


def test_check_flags_the_19_links_of_capmetro(run, run_json, shared_data):
    folder = shared_data / "capmetro-austin"
    day = (folder / "jobs.csv", "--travel", folder / "travel.csv", "--plan", folder / "blocks.csv")
    result = run_json("check", *day, status=3)
    assert len(result["impossible"]) == 19
    assert result["min_fleet"] == 272
    assert result["best"]["max-min"]["buffer_min"] == 1237
    assert result["best"]["max-sum"]["buffer_sum"] == 19172969


def test_check_passes_emery_go_round(run_json, shared_data):
    folder = shared_data / "emery-go-round"
    day = (folder / "jobs.csv", "--travel", folder / "travel.csv", "--plan", folder / "blocks.csv")
    result = run_json("check", *day)
    assert (len(result["routes"]), result["buffer_min"], result["impossible"]) == (15, 55, [])


def test_check_prints_and_writes_everything_before_it_fails(run, run_json, morning, write):
    plan = write("mine.csv", "id,driver", "A,Red", "B,Red", "C,Red", "D,Blue")
    result = run("check", *morning, "--plan", plan, "--report", "mine.html", status=3)
    assert re.search(r"Red +A +08:10 +B +08:05 +1 min +360 s", result.stdout)
    assert re.search(r"max-min +2 +4 min +240 s", result.stdout)
    assert "1 impossible link" in result.stderr
    assert "1 impossible link" in Path("mine.html").read_text(encoding="utf-8")
    assert run_json("check", *morning, "--plan", plan, status=3)["impossible"] == [
        {"spotter": "Red", "before": "A", "after": "B", "seconds_missing": 360}
    ]


def test_check_of_a_fleet_that_is_too_small(run, run_json, morning, write):
    plan = ("--plan", write("mine.csv", "id,spotter", "A,1", "B,1", "C,1", "D,1"))
    assert "at least 2 spotters" in run("check", *morning, *plan, status=3).stdout
    assert run_json("check", *morning, *plan, status=3)["best"] == {}
    larger = run_json("check", *morning, *plan, "--spotters", 2, status=3)
    assert larger["best"]["max-min"]["buffer_min"] == 240


def test_check_of_a_link_with_no_route(run, run_json, write):
    jobs = write("jobs.csv", "id,start,end,from,to,spotter", "a,0,10,X,X,1", "b,99,109,Y,Y,1")
    day = (jobs, "--travel", write("t.csv", "from,to,seconds", "Y,X,5"), "--missing-no-route")
    assert "no route" in run("check", *day, "--report", "r.html", "--out", "p.csv", status=3).stdout
    (link,) = run_json("check", *day, status=3)["impossible"]
    assert (link["after"], link["seconds_missing"]) == ("b", None)


def test_check_names_unknown_and_repeated_jobs(run, morning, write):
    plan = write("mine.csv", "id,spotter", "A,1", "B,2", "C,1", "D,2", "C,2", "Z,1")
    message = run("check", *morning, "--plan", plan, status=2).stderr
    assert "'C'" in message
    assert "'Z'" in message


@pytest.fixture
def planned(run, morning):
    """The arguments for the morning's plan: spotter 1 does A and D, and spotter 2 B and C."""
    run("solve", *morning, "--spotters", 2, "--out", "plan.csv")
    return "plan.csv", *morning[1:]


def test_replan_lists_what_changed(run, run_json, planned, write):
    rows = ["A,08:00,08:10,1", "B,08:05,08:22,2", "C,08:20,08:30,1", "E,08:26,08:40,1"]
    update = ("--now", "08:07", "--jobs", write("update.csv", "id,start,end,weight", *rows))
    result = run_json("replan", *planned, *update)
    assert result["routes"] == [["A", "C"], ["B", "E"]]
    assert {tuple(change.values()) for change in result["changes"]} == {
        ("D", "cancelled", "1", None),
        ("C", "moved", "2", "1"),
        ("E", "new", None, "2"),
    }
    assert (result["ahead"]["jobs"], result["ahead"]["buffer_min"]) == (2, 180)

    text = run("replan", *planned, *update, "--out", "plan.csv", "--report", "plan.html").stdout
    assert re.search(r"C +08:20 +moved +2 +1", text)
    assert "Revised at 08:07" in Path("plan.html").read_text(encoding="utf-8")
    assert run_json("check", *planned)["routes"] == result["routes"]


def test_replan_with_a_spotter_out_of_service(run, run_json, planned):
    broken = ("replan", *planned, "--now", "08:07", "--out-of-service", 2)
    assert "from 08:20 to 08:35, among 2 jobs:\n  C, D" in run(*broken, status=3).stderr
    assert run_json(*broken, "--leave-out")["left_out"] == ["C"]
    with_spare = run_json(*broken, "--spotters", 3)
    assert with_spare["routes"][1] == ["B"]
    assert (with_spare["spotters"], with_spare["left_out"]) == (["1", "2", "3"], [])


def test_stability_keeps_more_of_the_old_plan(run, run_json, yard, examples):
    run("solve", *yard, "--spotters", 12, "--objective", "balanced", "--out", "plan.csv")
    update = ("replan", "plan.csv", *yard[1:], "--now", "08:00")
    update += ("--jobs", examples / "yard/jobs-updated.csv")
    free = run_json(*update, "--objective", "balanced")
    steady = run_json(*update, "--stability", "1h")
    assert len(run_json(*update)["changes"]) < len(steady["changes"]) < len(free["changes"])
    assert steady["ahead"]["buffer_min"] == free["ahead"]["buffer_min"]


def test_replan_reads_delays_and_links_against_the_updated_jobs(run_json, planned, write):
    rows = ["E,08:25,08:35,3", "C,08:20,08:30,1", "B,08:05,08:15,2", "A,08:00,08:10,1"]
    update = ("--now", "07:00", "--jobs", write("update.csv", "id,start,end,weight", *rows))
    history = write("delays.csv", "scenario,id,seconds", "1,B,540", "1,E,0")
    for flags in (
        ("--objective", "expected-delay", "--delays", history),
        ("--force", write("links.csv", "before,after", "B,E")),
    ):
        routes = run_json("replan", *planned, *update, *flags)["routes"]
        assert sorted(routes) == [["A", "C"], ["B", "E"]]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (("--now", "soon"), "--now"),
        (("--now", "08:07", "--out-of-service", "Green"), "--out-of-service: the plan has no"),
        (("--now", "08:07", "--spotters", 1), "uses 2 spotters"),
    ],
)
def test_replan_refuses(run, planned, flags, named):
    assert named in run("replan", *planned, *flags, status=2).stderr


def test_replan_after_an_evening_shift_with_a_name_in_any_case(run, write):
    plan = write("plan.csv", "id,start,end,jockey", "A,16:00,16:10,Ann", "B,23:20,23:30,Bob")
    result = run("replan", plan, "--travel", 60, "--now", "00:05", "--out-of-service", "BOB")
    assert "--now 00:05 is read as after the last job" in result.stderr
    assert "No job changes its spotter" in result.stdout
