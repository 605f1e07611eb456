"""A door holds one trailer at a time, from the jobs file through to a revised plan."""

import logging
from pathlib import Path

import pytest

import yardplan as yp

HEADER = "Appt #,Door,Slot,Appt Start,Appt End,Load Type,Status"
FIRST, SECOND = "A1,1,A-1,08:00,10:00,Drop,", "A2,1,A-2,10:00,12:00,Drop,"
LATE = ("--objective", "least-late")
HOUR = 3600


@pytest.fixture
def day(write):
    """The arguments for these rows. A move takes four minutes, and a drive within a door none."""
    yard = write("yard.toml", "doors = 2", "lines = 1", 'line_names = ["A"]')

    def day(*rows, name="jobs.csv"):
        return write(name, HEADER, *rows), "--travel", yard, "--move-time", "4min"

    return day


def test_one_driver_pulls_the_first_trailer_before_it_brings_the_second(run, run_json, day):
    plan = run_json("solve", *day(FIRST, SECOND), "--spotters", 1, *LATE)
    assert plan["routes"] == [["A1-in", "A1-out", "A2-in", "A2-out"]]
    assert "at least 2" in run("solve", *day(FIRST, SECOND), "--spotters", 1, status=3).stderr


def test_check_lists_a_trailer_that_is_docked_before_the_last_is_pulled(run, run_json, write, day):
    plan = write("plan.csv", "id,spotter", "A1-in,Ann", "A2-in,Ann", "A1-out,Ann", "A2-out,Ann")
    words = "check", *day(FIRST, SECOND), "--plan", plan
    (found,) = run_json(*words, status=3)["violations"]
    assert (found["rule"], found["job"], found["other"]) == ("door", "A2-in", "A1-out")
    assert "only then does spotter 'Ann' clear the door" in run(*words, status=3).stdout


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_gap_at_the_door_is_kept_and_remembered(run_json, day, suffix):
    jobs, plan = day(FIRST, SECOND), f"plan.{suffix}"
    solved = run_json("solve", *jobs, "--spotters", 2, *LATE, "--door-gap", "90s", "--out", plan)
    assert solved["lateness"] == {"A1-in": 0, "A1-out": 0, "A2-in": 90, "A2-out": 90}
    update = day(FIRST.replace("10:00", "09:59"), SECOND, name="new.csv")
    words = "replan", plan, *update[1:], "--jobs", update[0], "--now", "07:00"
    assert run_json(*words)["lateness"]["A2-in"] == 30


def test_a_gap_that_nothing_can_use_is_noted_and_a_bad_one_refused(run, morning, day):
    notes = run("solve", *morning, "--spotters", 2, "--door-gap", "1min").stderr
    assert "--door-gap changes nothing" in notes
    for bad in ("-1min", "soon"):
        error = run("solve", *day(FIRST), "--spotters", 1, "--door-gap", bad, status=2).stderr
        assert "--door-gap" in error


@pytest.mark.parametrize("objective", ["max-min", "least-late"])
def test_a_door_that_is_booked_twice_gets_the_last_word(run, day, objective):
    jobs = day(FIRST, SECOND.replace("10:00", "09:30"))
    notes = run("solve", *jobs, "--spotters", 2, "--objective", objective, "--out", "p.csv").stderr
    assert notes.splitlines()[-1].startswith("WARNING: jobs.csv: a door is booked twice")
    assert "row 3 (door '1', from 09:30 until 10:00)" in notes


def test_a_program_that_takes_no_notes_is_still_warned(day, caplog):
    with caplog.at_level(logging.WARNING, "yardplan"):
        yp.read_day(day(FIRST, SECOND)[0], 30)
        assert not caplog.messages
        yp.read_day(day(FIRST, SECOND.replace("10:00", "09:30"))[0], 30)
    assert ["booked twice" in message for message in caplog.messages] == [True]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_trailer_waits_for_a_live_load_and_its_plan_remembers_that(run, run_json, day, suffix):
    jobs, plan = day("L1,1,,09:00,10:20,Live,", SECOND), f"plan.{suffix}"
    solved = run_json("solve", *jobs, "--spotters", 1, *LATE, "--out", plan)
    assert solved["lateness"] == {"A2-in": 1200, "A2-out": 1200}
    revised = run_json("replan", plan, *jobs[1:3], "--now", "08:00", "--spotters", 2)
    assert revised["lateness"] == solved["lateness"]
    # At fixed times the booking stands, with a warning.
    assert "still taken by a live load" in run("solve", *jobs, "--spotters", 1).stderr


def test_a_late_trailer_holds_up_the_live_load_and_so_the_next_trailer(run_json, write, day):
    jobs = day(FIRST, "L1,1,,10:00,11:00,Live,", "A2,1,A-2,11:00,12:00,Drop,")
    crew = write("crew.csv", "name,available", "Ann,08:26", "Bob,08:26")
    assert run_json("solve", *jobs, "--spotters", crew, *LATE)["lateness"]["A2-in"] == 1800


@pytest.mark.parametrize(
    ("live", "docks"),
    [
        ("L1,1,,10:15,12:15,Live,At door", 12.25),
        ("L1,1,,11:45,12:30,Live,At door", 12.5),  # it came before its turn
        ("L1,1,,10:15,12:15,Live,Completed", 11.5),
        ("L1,1,,10:15,12:15,Live,Cancelled", 11.5),
        ("L1,2,,10:15,12:15,Live,At door", 11.5),
    ],
)
def test_a_revision_goes_by_the_live_load_as_it_now_stands(run, run_json, day, live, docks):
    later = "A2,1,A-2,11:30,12:30,Drop,"
    jobs = day(FIRST, "L1,1,,10:15,11:15,Live,", later)
    run("solve", *jobs, "--spotters", 2, *LATE, "--out", "plan.json")
    update = day(f"{FIRST}Completed", live, later, name="new.csv")
    revised = run_json("replan", "plan.json", *jobs[1:], "--jobs", update[0], "--now", "11:10")
    assert revised["starts"]["A2-in"] + 240 == docks * HOUR


def test_a_live_load_without_times_is_warned_of_and_the_others_still_count(run, run_json, day):
    jobs = day("L0,1,,soon,,Live,", "L1,1,,09:00,10:20,Live,", "L2,1,,07:00,7:99,Live,", SECOND)
    words = "solve", *jobs, "--spotters", 1, *LATE
    assert "live load in rows 2, 4 has no start and end" in run(*words).stderr
    assert run_json(*words)["lateness"]["A2-in"] == 1200


def test_the_record_of_live_loads_is_read_under_a_respelt_header(run, run_json, day):
    jobs = day("L1,1,,09:00,10:20,Live,", SECOND)
    run("solve", *jobs, "--spotters", 1, *LATE, "--out", "plan.csv")
    path = Path("plan.csv")
    path.write_text(path.read_text("utf-8").replace("live_loads_before", "Live Loads Before"))
    revised = run_json("replan", "plan.csv", *jobs[1:3], "--now", "08:00", "--spotters", 2)
    assert revised["lateness"]["A2-in"] == 1200


def test_a_spoilt_record_of_live_loads_is_named(run, day):
    jobs = day("L1,1,,09:00,10:20,Live,", SECOND)
    run("solve", *jobs, "--spotters", 1, *LATE, "--out", "plan.csv")
    path = Path("plan.csv")
    path.write_text(path.read_text("utf-8").replace("to 10:20", "to noonish"), "utf-8")
    error = run("check", "plan.csv", *jobs[1:3], status=2).stderr
    assert "row 2, column 'live_loads_before': '1 from 09:00 to noonish' is not a list" in error
