"""Dock appointments become two moves each."""

import pytest
from samples import load, read, refusal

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
