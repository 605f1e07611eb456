"""--choose-doors, from the jobs file to a revised plan."""

import csv
import json
from pathlib import Path

import pytest

import yardplan as yp

HEADER = "Appt #,Door,Slot,Appt Start,Appt End,Load Type,Allowed Doors,Door Needs,Status"
FIRST, SECOND = "A1,1,A-1,08:00,10:00,Drop,,,", "A2,1,A-2,09:00,11:00,Drop,,,"
LIVE = "L1,,,08:30,12:00,Live,,reefer,"
DOORS = "Door,Reefer,Closed", "1,,", "2,,10:30-11:30", "3,yes,", "4,no,"
LATE = "--objective", "least-late"
YARD = "--travel", "yard.toml"
CHOOSE = *YARD, "--choose-doors", "--spotters", 2, *LATE
WITH_TABLE = *CHOOSE, "--doors", "doors.csv"
HOUR = 3600


@pytest.fixture(autouse=True)
def yard(write):
    write("yard.toml", "doors = 5", "lines = 1", 'line_names = ["A"]')
    write("doors.csv", *DOORS)


@pytest.fixture
def jobs(write):
    return lambda *rows, name="jobs.csv": write(name, HEADER, *rows)


def doors_of(record):
    return {job.removesuffix("-in"): door for job, door in record["doors"].items() if "-in" in job}


def edit(path, job, **cells):
    with Path(path).open(newline="", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    rows = [row | cells if row["move_id"] == job else row for row in rows]
    with Path(path).open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader(), writer.writerows(rows)


def test_each_trailer_gets_a_door_that_fits_and_is_open(run_json, jobs):
    plan = run_json("solve", jobs(FIRST.replace(",,,", ",1,,"), SECOND, LIVE), *WITH_TABLE)
    assert (plan["format_version"], doors_of(plan)) == (3, {"A1": "1", "A2": "4"})
    assert plan["doors_changed_from"] == {"A2-in": "1", "A2-out": "1"}
    assert [(load["name"], load["door"]) for load in plan["live_loads"]] == [("L1", "3")]
    assert not any(plan["lateness"].values())


def test_a_move_has_the_length_that_the_reader_gives_it_at_that_door(jobs):
    options = yp.ReadOptions(choose_doors=True)
    chosen = yp.read_day(jobs(FIRST.replace(",,,", ",5,,")), "yard.toml", options=options)
    plan = yp.solve(chosen.problem, 1, "least-late")
    booked = yp.read_problem(jobs(FIRST.replace("A1,1", "A1,5")), "yard.toml")
    for name in ("start", "end", "origin", "destination"):
        assert getattr(plan.problem, name).tolist() == getattr(booked, name).tolist()
    assert plan.problem.start[0] < chosen.problem.start[0]


@pytest.mark.parametrize("header", ["id,slot,start,end", "id,slot,start,end,door"])
def test_an_export_without_doors_is_planned_with_the_flag_and_names_it_without(run, write, header):
    blanks = [",", ",TBD"] if "door" in header else ["", ""]
    write("jobs.csv", header, f"A1,A-1,08:00,09:00{blanks[0]}", f"A2,A-5,08:00,09:00{blanks[1]}")
    run("solve", "jobs.csv", *CHOOSE, "--out", "plan.json")
    assert doors_of(json.loads(Path("plan.json").read_text())) == {"A1": "D1", "A2": "D5"}
    error = run("solve", "jobs.csv", *YARD, "--spotters", 2, *LATE, status=2).stderr
    assert "--choose-doors" in error


def test_without_a_yard_the_doors_are_those_of_the_jobs(run, run_json, jobs):
    words = "--travel", "30s", "--choose-doors", "--spotters", 2, *LATE
    day = jobs(FIRST, SECOND.replace(",1,", ",,"), "A3,North,A-3,15:00,16:00,Drop,,,")
    assert doors_of(run_json("solve", day, *words)) == {"A1": "1", "A2": "North", "A3": "North"}
    error = run("solve", jobs(SECOND.replace(",1,", ",,")), *words, status=2).stderr
    assert "names no door to choose from" in error
    assert "--doors" in error


@pytest.mark.parametrize("rows", [(), (LIVE,)])
def test_a_day_without_moves_has_an_empty_plan(run, jobs, rows):
    result = run("solve", jobs(*rows), *WITH_TABLE, "--door-change-cost", "1min")
    assert "nothing to do" in result.stdout
    assert ("no door is chosen" in result.stderr) == bool(rows)


def test_an_update_may_cancel_every_trailer(run_json, jobs):
    run_json("solve", jobs(FIRST, SECOND), *WITH_TABLE, "--out", "plan.json")
    update = jobs(f"{FIRST}Cancelled", f"{SECOND}Cancelled", name="new.csv")
    revised = run_json("replan", "plan.json", *YARD, "--jobs", update, "--now", "07:00")
    assert [change["kind"] for change in revised["changes"]] == ["cancelled"] * 4


def test_a_stated_earliest_time_holds_at_any_door(run_json, write):
    write(
        "jobs.csv", "id,door,slot,start,end,earliest,allowed_doors", "A,1,A-1,08:00,09:00,07:59,5"
    )
    assert run_json("solve", "jobs.csv", *CHOOSE)["starts"]["A-in"] == 8 * HOUR - 60


def test_the_cost_of_a_change_is_a_flag(run, run_json, jobs):
    day = jobs(FIRST, SECOND.replace("09:00", "09:58"))
    assert run_json("solve", day, *CHOOSE)["doors_changed_from"] == {}
    assert len(run_json("solve", day, *CHOOSE, "--door-change-cost", "1min")["doors_changed_from"])
    words = "solve", day, *YARD, "--spotters", 2, *LATE, "--door-change-cost", "1min"
    assert "is for --choose-doors" in run(*words, status=2).stderr


def test_every_output_shows_a_changed_door_beside_the_booked_one(run, jobs):
    day = jobs(FIRST.replace(",,,", ",1,,"), SECOND, LIVE)
    text = run("solve", day, *WITH_TABLE, "--out", "plan.csv", "--report", "plan.html").stdout
    assert "1 trailer at another door than booked" in text
    assert "Door 4  Door 1" in text
    with Path("plan.csv").open(newline="", encoding="utf-8") as stream:
        row = next(row for row in csv.DictReader(stream) if row["move_id"] == "A2-in")
    assert [row[key] for key in ("move_to", "chosen_door", "door_changed_from", "Door")] == [
        *"4411"
    ]
    page = Path("plan.html").read_text("utf-8")
    assert '<td class="to">Door 4 (booked 1)</td>' in page
    assert 'title="L1, 08:30 to 12:00"' in page
    assert 'title="Closed 10:30 to 11:30"' in page


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "json"])
@pytest.mark.parametrize("more", [(), ("--move-time", "4min", "--early", "10min")])
def test_a_plan_reads_back_alone_and_beside_its_jobs(run_json, jobs, suffix, more):
    day, plan = jobs(FIRST, SECOND, LIVE, "L2,3,,09:00,10:00,Live,3,,"), f"plan.{suffix}"
    solved = run_json("solve", day, *WITH_TABLE, *more, "--out", plan)
    Path("printed.json").write_text(json.dumps(solved))
    beside = day, *YARD, *more, "--choose-doors", "--doors", "doors.csv", "--plan"
    for words in ((plan, *YARD), (*beside, plan), (*beside, "printed.json")):
        again = run_json("check", *words)
        for key in ("doors", "doors_changed_from", "live_loads", "starts", "lateness"):
            assert again[key] == solved[key]


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_a_plan_remembers_the_doors_table_or_warns_that_it_cannot(run, jobs, suffix):
    run("solve", jobs(FIRST, SECOND), *WITH_TABLE, "--out", f"plan.{suffix}")
    notes = []
    doors = yp.read_day(f"plan.{suffix}", "yard.toml", on_note=notes.append).problem.doors
    is_kept = any((10.5 * HOUR, 11.5 * HOUR) in door.closed for door in doors)
    is_warned = any("made with the doors of 'doors.csv'" in note for note in notes)
    assert (is_kept, is_warned) == (suffix != "csv", suffix == "csv")


@pytest.mark.parametrize(("door", "rule"), [("1", "wait"), ("2", "closed"), ("3", "live-load")])
def test_a_door_can_be_edited_and_check_then_tests_it(run_json, jobs, door, rule):
    run_json(
        "solve", jobs(FIRST.replace(",,,", ",1,,"), SECOND, LIVE), *WITH_TABLE, "--out", "p.csv"
    )
    edit("p.csv", "A2-out", chosen_door=door)
    verdict = run_json("check", "p.csv", *YARD, "--doors", "doors.csv", status=3)
    assert verdict["doors"]["A2-in"] == door
    assert rule in {v["rule"] for v in verdict["violations"]}


def test_an_edit_of_the_booked_door_moves_no_trailer(run_json, jobs):
    solved = run_json("solve", jobs(FIRST), *CHOOSE, "--out", "plan.csv")
    for job in ("A1-in", "A1-out"):
        edit("plan.csv", job, Door="5")
    again = run_json("check", "plan.csv", *YARD)
    assert (again["doors"], again["doors_changed_from"]["A1-in"]) == (solved["doors"], "5")


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_revision_takes_a_free_door_and_says_so(run, run_json, jobs, suffix):
    later, plan = "A2,1,A-2,10:30,11:30,Drop,,,", f"plan.{suffix}"
    run("solve", jobs(FIRST, later), *CHOOSE, "--out", plan)
    update = jobs(FIRST.replace("10:00", "12:00") + "At door", later, name="new.csv")
    words = "replan", plan, *YARD, "--jobs", update, "--now", "09:00", "--spotters", 2
    text = run(*words, "--out", f"next.{suffix}").stdout
    assert "A2-in to Door 2 (was Door 1)" in text
    moved = [
        n["job"] for n in run_json(*words)["notices"] if (n["before"], n["after"]) == ("1", "2")
    ]
    assert moved == ["A2-in", "A2-out"]
    again = run_json("replan", f"next.{suffix}", *YARD, "--jobs", update, "--now", "09:30")
    assert (doors_of(again), again["notices"]) == ({"A1": "1", "A2": "2"}, [])


def test_a_docked_trailer_stays_where_the_plan_sent_it_unless_the_export_says_otherwise(
    run_json, jobs
):
    run_json("solve", jobs(FIRST.replace(",,,", ",1,,"), SECOND), *WITH_TABLE, "--out", "plan.json")
    for cell, door in (("1", "3"), ("4", "4")):
        update = jobs(
            f"{FIRST}At door", f"{SECOND}At door".replace(",1,", f",{cell},"), name="new.csv"
        )
        revised = run_json("replan", "plan.json", *YARD, "--jobs", update, "--now", "09:30")
        assert doors_of(revised) == {"A1": "1", "A2": door}


def test_a_door_that_closes_during_the_day_loses_its_trailers(run_json, jobs, write):
    day = jobs(FIRST, "L1,4,,08:30,09:30,Live,,,")
    run_json("solve", day, *WITH_TABLE, "--out", "plan.json")
    write(
        "doors.csv", "door,closed from,closed until", "1,09:00,09:10", "2,,", "3,,", "4,06:00,09:00"
    )
    revised = run_json("replan", "plan.json", *YARD, "--doors", "doors.csv", "--now", "07:00")
    places = [n for n in revised["notices"] if n["kind"] in ("destination", "door")]
    assert [(n["job"], n["before"]) for n in places] == [("A1-in", "1"), ("L1", "4")]
    assert places[1]["text"] == f"Live load: L1 to Door {places[1]['after']} (was Door 4)"
    assert not any(revised["lateness"].values())
    assert not revised["violations"]


def test_a_plan_with_booked_doors_can_be_revised_with_chosen_ones(run_json, jobs):
    later = "A2,1,A-2,10:30,11:30,Drop,,,"
    run_json("solve", jobs(FIRST, later), *YARD, "--spotters", 2, "--out", "plan.csv")
    update = jobs(FIRST.replace("10:00", "12:00"), later, name="new.csv")
    words = "replan", "plan.csv", *YARD, "--jobs", update, "--now", "09:00", "--choose-doors"
    assert doors_of(run_json(*words)) == {"A1": "1", "A2": "2"}


@pytest.mark.parametrize(("doors", "short"), [(("1",), "doors"), (("1", "2", "3"), "spotters")])
def test_fleet_says_what_the_day_is_short_of(run, run_json, jobs, write, doors, short):
    day = jobs(*(f"A{n},,A-{n},08:00,09:00,Drop,,," for n in (1, 2, 3)))
    words = "fleet", day, *YARD, "--choose-doors", "--doors", write("doors.csv", "door", *doors)
    assert f"With 1 spotter, the day is short of {short}." in run(*words, "--up-to", 1).stdout
    found = run_json(*words, "--spotters", write("crew.csv", "name", "Ann"))
    assert (found["roster"]["short_of"], found["doors_wanted"]) == (short, 3)


def test_a_plan_with_chosen_doors_is_simulated_at_them(run_json, jobs):
    run_json("solve", jobs(FIRST, SECOND), *CHOOSE, "--out", "plan.json")
    calm = "--late-arrival", 0, 0, "--slow-handling", 0, 0, "--runs", 2
    plans = run_json("simulate", "plan.json", *YARD, "--spotters", 2, *calm)["plans"]
    assert [plan["awl"] for plan in plans] == [0, 0]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("A2,5,A-2,09:00,11:00,Drop,,,", "row 3, column 'Door': '5' is not a door of doors.csv"),
        ("A2,,A-2,09:00,11:00,Drop,1;9,,", "row 3, column 'Allowed Doors': '1;9' names '9', which"),
        (
            "A2,,A-2,09:00,11:00,Drop,,hazmat,",
            "row 3, column 'Door Needs': 'hazmat' is offered by no",
        ),
        (
            "A2,,A-2,09:00,11:00,Drop,1;2,reefer,",
            "row 3, column 'Door Needs': 'reefer' is offered by none",
        ),
        ("L1,9,,09:00,11:00,Live,,,", "row 3, column 'Door': '9' is not a door"),
    ],
)
def test_a_fault_in_the_jobs_is_named_with_its_row(run, jobs, row, words):
    assert words in run("solve", jobs(FIRST, row), *WITH_TABLE, status=2).stderr


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (("door", "1", "77"), "doors.csv, row 3, column 'door': '77' is not in yard.toml"),
        (("door,closed", "1,lunch"), "row 2, column 'closed': 'lunch' is not a list of periods"),
        (("door,closed from", "1,12:00"), "row 2, column 'closed from': '12:00' is only one end"),
        (("door,status", "1,wobbly"), "row 2, column 'status': 'wobbly' does not say"),
        (("door,status", "1,out of service"), "doors.csv: has no door that is in service"),
        (("door",), "lists no door"),
    ],
)
def test_a_fault_in_the_doors_table_is_named(run, jobs, write, rows, words):
    write("doors.csv", *rows)
    assert words in run("solve", jobs(FIRST), *WITH_TABLE, status=2).stderr


@pytest.mark.parametrize(
    ("rows", "docks"),
    [
        (("door,closed", "1,07:00-08:30"), 8.5),
        (("door,closed", "1,9-11 AM; 12:00 to 12:30"), 12.5),
        (("door,closed", "1,22:00-08:30"), 8.5),
        (("door,closed", "1,09:00-09:30", "1,11:00-13:00"), 13),
        (("Dock,Closed From,Closed To", "1,09:59,10:15"), 10.25),
        (("door,opens,closes", "1,09:00,17:00"), 9),
        (("door,hours", "1,06:00-09:00; 14:00-24:00"), 14),
        (("door,open", "1,05:00-09:00"), 29),
    ],
)
def test_closed_hours_are_read_as_people_write_them(run_json, jobs, write, rows, docks):
    write("doors.csv", *rows)
    plan = run_json("solve", jobs(FIRST), *WITH_TABLE, "--move-time", "3min")
    assert plan["starts"]["A1-in"] + 180 == docks * HOUR


def test_daily_hours_hold_on_each_date_and_a_dated_period_once(write):
    rows = [f"A{d},1,A-1,2026-03-{d} 08:00,2026-03-{d} 09:00" for d in (10, 11, 12)]
    doors = [{"door": "1", "closed": "07:00-08:30; 2026-03-11 08:00 to 2026-03-11 12:00"}]
    options = yp.ReadOptions(choose_doors=True, doors=doors)
    day = yp.read_day(write("jobs.csv", "id,door,slot,start,end", *rows), 0, options=options)
    assert (yp.solve(day.problem, 1, "least-late").lateness[::2] / HOUR).tolist() == [0.5, 4, 0.5]


def test_what_counts_only_with_the_flag_is_never_passed_over_in_silence(run, jobs, write):
    words = "solve", jobs(FIRST.replace(",,,", ",2,,")), *YARD, "--spotters", 1
    notes = run(*words, "--doors", "doors.csv").stderr
    assert "'Allowed Doors' counts only with --choose-doors" in notes
    assert notes.splitlines()[-1].startswith("WARNING")
    assert "--doors counts only" in notes
    assert "--objective least-late" in run(*words, "--choose-doors", status=2).stderr
    moves = write("moves.csv", "id,start,end,from,to", "a,08:00,08:05,A-1,1")
    error = run("solve", moves, *CHOOSE, status=2).stderr
    assert "--choose-doors is for appointments" in error


def test_no_output_replaces_the_doors_table(run, jobs, write):
    day, site = jobs(FIRST), write("site.toml", "choose_doors = true", 'doors = "doors.csv"')
    for words in (WITH_TABLE, (*YARD, "--spotters", 1, *LATE, "--config", site)):
        assert "is an input too" in run("solve", day, *words, "--out", "doors.csv", status=2).stderr
