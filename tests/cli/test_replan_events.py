"""`yardplan replan` with a log of events, and with an export's statuses and real times."""

import json

import pytest

from clock_times import at

READING = ("--travel", "30s", "--move-time", "4min")
HEADER = "Appt #,Trailer,Door,Yard Slot,Appt Start,Appt End"
ROWS = ("A,TA,D1,S1,08:00,09:00", "B,TB,D1,S2,10:30,11:30")
DOCKED = {"kind": "done", "at": "08:00", "job": "A-in"}


@pytest.fixture
def plan(run, write):
    crew = write("crew.csv", "Driver,Shift Start,Break", "Ann,07:00,09:30-10:00", "Bob,12:00,")
    jobs = write("jobs.csv", HEADER, *ROWS)
    run("solve", jobs, *READING, "--spotters", crew, "--objective", "least-late", "--out", "p.json")
    return "p.json"


@pytest.fixture
def log(write):
    return lambda *events: ("--events", write("log.jsonl", *map(json.dumps, events)))


@pytest.fixture
def export(write):
    def export(columns, *cells):
        rows = (f"{row},{more}" for row, more in zip(ROWS, cells, strict=True))
        return "--jobs", write("update.csv", f"{HEADER},{columns}", *rows)

    return export


@pytest.mark.parametrize("out", ["new.json", "new.xlsx"])
def test_a_log_revises_the_plan_once(run, run_json, plan, log, out):
    events = log(
        DOCKED,
        {"kind": "expected", "at": "08:10", "job": "B-in", "when": "10:46"},
        {"kind": "added", "at": "08:20", "job": "hot", "origin": "S5", "destination": "S6"},
    )
    first = run_json("replan", plan, *READING, "--now", "08:20", *events, "--out", out)
    assert (first["starts"]["hot"], first["starts"]["B-in"]) == (at("08:20:30"), at("10:46"))
    assert first["lateness"]["B-in"] == at("00:20")
    assert [(change["job"], change["kind"]) for change in first["changes"]] == [("hot", "new")]

    again = run_json("replan", out, *READING, "--now", "08:20", *events)
    assert (again["changes"], again["notices"], again["starts"]) == ([], [], first["starts"])
    run("check", out, *READING)


def test_with_a_log_there_is_always_a_plan(run_json, plan, log):
    events = log(DOCKED, {"kind": "out", "at": "08:10", "door": "D1"})
    result = run_json("replan", plan, *READING, "--now", "08:20", *events)
    assert result["left_out"] == ["B-in", "B-out"]
    assert "'B-in'" in result["warnings"][0]


def test_best_effort_gives_a_plan_where_nobody_is_left(run, run_json, plan):
    nobody = ("--out-of-service", "Ann", "--out-of-service", "Bob")
    command = ("replan", plan, *READING, "--now", "08:20", *nobody)
    run(*command, status=3)
    assert run_json(*command, "--best-effort")["left_out"] == ["A-out", "B-in", "B-out"]


def test_events_after_now_count_with_a_note(run, plan, log):
    result = run("replan", plan, *READING, "--now", "07:00", *log(DOCKED))
    assert "The log goes on past --now, until 08:00" in result.stderr


def test_a_bad_event_is_named_by_its_line_and_nothing_is_written(run, plan, log, tmp_path):
    events = log(DOCKED, {"kind": "done", "at": "08:10", "job": "Z-in"})
    result = run("replan", plan, *READING, "--now", "08:20", *events, "--out", "new.csv", status=2)
    assert "log.jsonl, line 2: the 'done' event for job 'Z-in'" in result.stderr
    assert not (tmp_path / "new.csv").exists()


@pytest.mark.parametrize(
    ("word", "flags"), [("Unloaded", ()), ("Fertig", ("--status", "Fertig=ready to pull"))]
)
def test_an_unloaded_trailer_is_pulled_and_not_brought_again(
    run, run_json, plan, export, word, flags
):
    update = export("Status", word, "Checked In")
    result = run_json(
        "replan", plan, *READING, "--now", "08:30", *update, *flags, "--out", "n.json"
    )
    assert (result["starts"]["A-in"], result["starts"]["A-out"]) == (at("07:56"), at("08:30:30"))
    run("check", "n.json", *READING, *flags)


@pytest.mark.parametrize("now", ["09:55", "10:29"])
def test_a_trailer_that_has_left_its_door_frees_its_driver(run_json, plan, export, now):
    update = export("Actual Start,Actual End", "08:00,09:00", ",")
    result = run_json("replan", plan, *READING, "--now", now, *update)
    assert result["breaks"][0] == [[at("09:30"), at("10:00")]]
    assert (result["starts"]["B-in"], result["notices"]) == (at("10:26"), [])
