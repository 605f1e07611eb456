"""Dock appointments become two moves each."""

import csv

import pytest
from samples import load, read, refusal

from yardplan import solve
from yardplan.files import plan_file
from yardplan.terminal import Yard

APPOINTMENTS = """Trailer Number,Dock Door,Parking Slot,Appointment Begin,Appointment End,Priority
0042,1,P1-2,08:00,08:30,high
0043,2,P2-1,08:15,09:00,low
"""
YARD = "doors = 2\nlines = 2"


def test_moves_end_and_start_with_the_window():
    loaded = load(APPOINTMENTS, YARD)
    problem, move = loaded.problem, Yard(2, 2).move_seconds(3, 0)
    assert problem.ids == ("0042-in", "0042-out", "0043-in", "0043-out")
    assert problem.start[:2].tolist() == [28800 - move, 30600]
    assert problem.end[:2].tolist() == [28800, 30600 + move]
    assert problem.weight.tolist() == [3, 3, 1, 1]
    assert (problem.origin.tolist(), problem.destination.tolist()) == ([3, 0, 4, 1], [0, 3, 1, 4])
    assert [(truck.trailer, truck.inbound) for truck in loaded.day.trucks] == [
        ("0042", 0),
        ("0043", 2),
    ]
    assert loaded.place_names(1) == ("1", "P1-2")


@pytest.mark.parametrize(
    ("travel", "options", "seconds"),
    [
        (60, {"move_time": "4min"}, 240),
        (60, {}, 50 + 100),
        (YARD, {"move_time": 240}, 240),
        ("seconds,1,2\nP1-2,30,30\nP2-1,30,30", {"both_ways": True, "missing_no_route": True}, 100),
    ],
)
def test_how_long_a_move_lasts(travel, options, seconds):
    problem = read(APPOINTMENTS, travel, **options)
    assert (problem.end - problem.start).tolist() == [seconds] * 4


def test_a_window_as_a_start_and_a_duration():
    problem = read("trailer,door,slot,start,dwell_minutes\nT,1,P1-1,08:00,45", YARD)
    assert problem.start[1] - problem.end[0] == 45 * 60


def test_a_second_visit_and_appointment_ids_give_distinct_ids():
    twice = APPOINTMENTS.replace("0043", "0042")
    assert read(twice, YARD).ids[2] == "0042-in-2"
    numbered = "Appointment ID,trailer,door,slot,start,end\nA7,T,1,P1-1,08:00,09:00"
    assert read(numbered, YARD).ids == ("A7-in", "A7-out")


def test_arrivals_reach_the_trucks():
    jobs = "trailer,door,slot,start,end,ETA\nT,1,P1-1,08:00,09:00,07:30\nU,2,P1-2,08:00,09:00,"
    assert [truck.arrival for truck in load(jobs, YARD).day.trucks] == [27000, 28800]


def test_a_door_booked_twice_is_noted():
    notes = []
    read(APPOINTMENTS.replace("0043,2", "0043,1"), YARD, notes)
    assert "earlier appointment in row 3" in notes[-1]


def test_faults_name_the_appointments_own_row_and_column():
    message = refusal(APPOINTMENTS.replace("08:30", "07:30").replace("P2-1", "P9-1"), YARD)
    assert "row 2, column 'Appointment End': '07:30' is before" in message
    assert "row 3, column 'Parking Slot': 'P9-1' is not in travel.csv" in message
    early = refusal(APPOINTMENTS, YARD, horizon_start="08:00")
    assert "row 2, column 'move_start'" in early


def test_appointments_without_slots_are_not_taken_for_moves():
    jobs = "trailer,door,Appointment Begin,Appointment End\nT,1,08:00,09:00"
    assert read(jobs).ids == ("T-in", "T-out")


def test_a_log_whose_moves_do_not_pair_up_still_reads():
    assert load("id,start,end,from,to,trailer,door\na,0,5,P1,D1,T,D1").day.trucks is None


@pytest.mark.parametrize(
    "window",
    [
        "08:00-13:00",
        "8:00 AM \u2013 1:00 PM",
        "8am to 1pm",
        "0800-1300",
        "2025-03-14 08:00 - 13:00",
    ],
)
def test_a_window_in_one_cell(window):
    problem = read(f"Trailer,Door,Slot,Time Window\nT,1,P1-1,{window}", YARD)
    assert (problem.end[0], problem.start[1]) == (8 * 3600, 13 * 3600)


def test_unclear_windows_are_refused():
    message = refusal("Trailer,Door,Slot,Window\nT,1,P1-1,1:00-2:00 PM\nU,2,P1-2,09:00", YARD)
    assert message.count("is not a window") == 1
    assert "no column for 'end'" in refusal(
        "Trailer,Door,Slot,Start\nT,1,P1-1,2025-03-14T03:00-05:00", YARD
    )


def test_a_date_and_a_time_column():
    problem = read("Appt #,Door,Slot,Date,Time,Duration\n7,1,P1-1,2025-03-14,08:00,1h", YARD)
    assert (problem.ids[1], problem.start[1]) == ("7-out", 9 * 3600)


NO_SLOTS = "Trailer,Door,Appointment Start,Appointment End\nT,1,08:00,09:00"


def test_a_typical_slot_is_assumed_in_a_yard():
    notes = []
    problem = read(NO_SLOTS, "doors = 5\nlines = 3", notes)
    lengths = Yard(5, 3).move_seconds(range(5, 20), 0)
    assert problem.end[0] - problem.start[0] == sorted(lengths)[7]
    assert any("a typical one" in note for note in notes)


def test_a_typical_slot_is_assumed_in_a_table_of_drives():
    travel = "from,to,seconds\n1,A,10\n1,B,20\n1,C,90"
    loaded = load(NO_SLOTS, travel, both_ways=True, missing_no_route=True, move_time="travel")
    assert loaded.place_names(0) == ("B", "1")
    assert (loaded.problem.end - loaded.problem.start).tolist() == [20, 20]


def test_one_stay_serves_the_rows_that_give_none():
    single = "Trailer,Door,Appt Time\nT,1,08:00"
    assert "--stay" in refusal(single)
    assert read(single, stay="45min").start[1] == 8 * 3600 + 2700
    problem = read(NO_SLOTS + "\nU,2,08:00,", stay="45min")
    assert problem.start[1::2].tolist() == [9 * 3600, 8 * 3600 + 2700]


def plan_rows(jobs, travel, **options):
    loaded = load(jobs, travel, **options)
    text = plan_file(solve(loaded.problem, 2), loaded, "plan.csv").decode()
    return {row["move_id"]: row for row in csv.DictReader(text.splitlines())}


def summary(problem):
    """What a plan depends on, whatever the order of the rows."""
    ids = problem.ids
    columns = (problem.start, problem.end, problem.earliest, problem.origin, problem.destination)
    waits = {(ids[before], ids[after], lag) for before, after, lag in problem.waits_for}
    return dict(zip(ids, zip(*columns, strict=True), strict=True)), waits


@pytest.mark.parametrize(
    "jobs",
    [
        APPOINTMENTS,
        NO_SLOTS,
        "Trailer,Door,Slot,Window\nT,1,P1-1,23:00-00:30\nU,1,P1-2,00:30-02:00",
        "Appt #,Door,Slot,Date,Time,Duration\n7,1,P1-1,2025-03-14,08:00,25h",
    ],
)
def test_a_plan_reads_back_as_its_appointments(jobs):
    notes = []
    again = read(list(plan_rows(jobs, YARD, early="10min").values()), YARD, notes)
    assert summary(again) == summary(read(jobs, YARD, early="10min"))
    assert not any("your own columns" in note for note in notes)


@pytest.mark.parametrize("moves", [["0042-in"], ["0042-out"], ["0042-in", "0042-out"]])
@pytest.mark.parametrize(
    ("header", "old", "new"),
    [
        ("Appointment Begin", "08:00", "07:10"),
        ("Appointment End", "08:30", "14:00"),
        ("Parking Slot", "P1-2", "P2-2"),
        ("Dock Door", "1", "2"),
    ],
)
def test_an_edit_of_the_users_own_column_is_followed(moves, header, old, new):
    rows, notes = plan_rows(APPOINTMENTS, YARD), []
    for move in moves:
        rows[move][header] = new
    expected = summary(read(APPOINTMENTS.replace(f",{old},", f",{new},", 1), YARD))
    loaded = load(list(rows.values()), YARD, notes)
    assert summary(loaded.problem) == expected
    assert any(f"follow your own columns '{header}'" in note for note in notes)
    assert summary(read(plan_file(solve(loaded.problem, 3), loaded, "plan.csv"), YARD)) == expected
    assert summary(read(list(rows.values()), YARD, rows="moves")) == summary(
        read(APPOINTMENTS, YARD)
    )


def test_a_mistyped_edit_is_a_fault():
    rows = plan_rows(APPOINTMENTS, YARD)
    rows["0042-in"]["Appointment Begin"] = "8:7x"
    assert "column 'Appointment Begin': '8:7x'" in refusal(list(rows.values()), YARD)


def test_a_cancelled_move_in_cancels_its_move_out():
    rows = plan_rows(APPOINTMENTS, YARD)
    edited = [row | {"status": "cancelled" * (move == "0042-in")} for move, row in rows.items()]
    assert sorted(read(edited, YARD).ids) == ["0043-in", "0043-out"]
