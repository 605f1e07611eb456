"""Earliest starts, due times, waits, needs, pins and progress, as a jobs file gives them."""

import pickle

import numpy as np
import pytest
from samples import load, read, refusal, stream

import yardplan as yp
from yardplan.files import load_update

HOUR = 3600
BOOKED = """Trailer,Door,Slot,Start,End
T,1,P1-1,08:00,09:00
U,D1,P1-2,09:00,10:30
V,2,P2-1,08:00,09:00
"""
YARD = "doors = 2\nlines = 2"


def with_column(header, *cells):
    rows = (
        f"{name},0{n + 7}:00,0{n + 7}:05,{cell}"
        for n, (name, cell) in enumerate(zip("abc", cells, strict=True))
    )
    return "\n".join([f"id,start,end,{header}", *rows])


def broken_waits(problem, starts):
    ends = starts + problem.end - problem.start
    return [(i, j) for i, j, lag in problem.waits_for if starts[j] < ends[i] + lag - 1e-6]


def test_a_cell_overrules_the_early_start_of_all():
    jobs = with_column("Not Before", "06:30", "", "09:10")
    assert (read(jobs).earliest / 60).tolist() == [390, 480, 550]
    assert (read(jobs, early="15min").earliest / 60).tolist() == [390, 465, 550]


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("earliest,due,duration", "08:00,09:00,5min", {}),
        ("start,due_by,duration", "08:00,09:00,5min", {"columns": {"due": "due_by"}}),
        ("ready_time,deadline", "08:00,09:00", {"move_time": 300}),
        ("earliest_start,latest_start,duration", "08:00,08:55,5min", {}),
        ("start,end,due", "08:00,08:05,09:00", {"columns": {"due": "due"}}),
    ],
)
def test_a_job_is_late_once_it_would_end_after_its_due_time(header, cells, options):
    problem = read(f"id,{header}\na,{cells}", **options)
    assert (problem.earliest[0], problem.start[0], problem.end[0]) == (
        8 * HOUR,
        9 * HOUR - 300,
        9 * HOUR,
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("due_by", ("12:00",) * 3),
        ("After", ("lunch", "", "")),
        ("Release", ("yes", "no", "no")),
        ("Release", ("1", "2", "3")),
        ("PIN", ("4711", "0815", "")),
        ("Zone", ("North", "South", "North")),
        ("Completed", ("yes", "no", "")),
        ("Stop", ("1", "2", "3")),
        ("Type", ("Live", "Drop", "Live")),
        ("Time Completed", ("07:30", "08:40", "09:50")),
    ],
)
def test_a_column_with_another_use_changes_no_job(header, cells):
    day = load(with_column(header, *cells))
    problem = day.problem
    assert problem.start.tolist() == problem.earliest.tolist() == [7 * HOUR, 8 * HOUR, 9 * HOUR]
    assert (problem.end - problem.start).tolist() == [300] * 3
    assert (problem.waits_for, any(problem.needs), day.pinned) == ((), False, {})


@pytest.mark.parametrize(
    ("cell", "waits"),
    [
        ("a", [(0, 2, 0)]),
        ('"a, b"', [(0, 2, 0), (1, 2, 0)]),
        ("a b", [(0, 2, 0), (1, 2, 0)]),
        ("a + 10 min; b - 30s", [(0, 2, 600), (1, 2, -30)]),
        ("-", []),
    ],
)
def test_a_job_waits_for_those_that_its_cell_names(cell, waits):
    assert list(read(with_column("Waits For", "", "", cell)).waits_for) == waits


@pytest.mark.parametrize(
    ("header", "cells", "minutes"),
    [
        ("start,due_by,duration", "08:00,09:00,5min", 60),
        ("start,latest_end,duration", "08:00,09:00,5min", 5),
        ("start,Stop,duration", "08:00,09:00,5min", 5),
        ("start,Stop", "08:00,09:00", 60),
        ("start,end,release,ready_time", "08:00,08:05,07:00,07:30", 5),
    ],
)
def test_a_further_time_leaves_the_usual_ones_alone(header, cells, minutes):
    problem = read(f"id,{header}\na,{cells}")
    assert (problem.earliest[0], problem.start[0], problem.end[0]) == (
        8 * HOUR,
        8 * HOUR,
        8 * HOUR + 60 * minutes,
    )


def test_a_lag_in_a_column_of_its_own():
    problem = read(with_column("Predecessor,Lag (min)", ",", "a,-2", "b,"))
    assert problem.waits_for == ((0, 1, -120), (1, 2, 0))


def test_faulty_waits_name_their_row_and_their_jobs():
    assert "row 3, column 'waits_for': 'z' is not a job" in refusal(
        with_column("waits_for", "", "z", "")
    )
    assert "'a', 'c', 'b'" in refusal(with_column("waits_for", "c", "a", "b"))
    assert "circle" in refusal(with_column("waits_for", "a", "", ""))


def test_nothing_waits_for_a_cancelled_job():
    assert read(with_column("after,status", ",cancelled", "a,", "b,")).waits_for == ((0, 1, 0),)


def test_appointments_keep_their_stay_and_their_turn_at_the_door():
    problem = read(BOOKED, YARD, move_time=240)
    assert set(problem.waits_for) == {(0, 1, HOUR), (2, 3, 1.5 * HOUR), (4, 5, HOUR), (1, 2, -480)}


def test_an_appointment_waits_with_its_move_in_for_anothers_move_out():
    jobs = "Trailer,Door,Start,End,After\nT,1,08:00,09:00,\nU,2,10:00,11:00,T"
    assert set(read(jobs).waits_for) == {(0, 1, HOUR), (2, 3, HOUR), (1, 2, 0)}


@pytest.mark.parametrize("seed", range(10))
def test_derived_waits_hold_at_the_booked_times_however_stays_overlap(seed):
    random = np.random.default_rng(seed)
    begin = 6 * HOUR + 1800 * random.integers(12, size=12)
    jobs = {"trailer": range(12), "door": random.integers(1, 3, 12), "slot": ["P1-1"] * 12}
    problem = read(jobs | {"start": begin, "end": begin + 1800 * random.integers(4, size=12)}, YARD)
    assert len(problem.waits_for) == 12 + 12 - len(set(jobs["door"]))
    assert broken_waits(problem, problem.start) == []
    assert not yp.solve(problem, yp.min_fleet(problem)).violations


def test_a_move_out_leaves_early_only_by_as_much_as_its_trailer_came_early():
    problem = read(BOOKED, YARD, early="15min", move_time=600)
    plan = yp.solve(problem, 1, "least-late")
    assert (problem.start - problem.earliest).tolist() == [900] * 6
    assert (plan.starts < problem.start).any()
    assert (plan.starts[1::2] - plan.starts[::2] - 600 >= [HOUR, 1.5 * HOUR, HOUR]).all()


def test_no_trailer_is_brought_before_it_has_arrived():
    jobs = "trailer,door,slot,start,end,ETA\nT,1,P1-1,08:00,09:00,07:55\nU,2,P1-2,08:00,09:00,08:20"
    problem = read(jobs, early="15min")
    assert (problem.start - problem.earliest).tolist() == [300, 900, 0, 900]


def test_an_update_keeps_the_early_start_that_its_plan_records():
    earlier = load(with_column("may_start_early", "10 min", "10 min", "10 min"))
    update = load_update({"id": ["z"], "start": ["09:00"], "end": ["09:05"]}, earlier)
    assert update.problem.earliest[0] == 9 * HOUR - 600


def test_an_appointment_is_left_out_whole_or_not_at_all():
    jobs = "Trailer,Door,Slot,Start,End\nTR1,1,P1-1,09:00,10:00\nTR2,2,P1-2,09:00,11:00"
    assert sorted(yp.solve(read(jobs, YARD), 1, leave_out=True).left_out) in ([0, 1], [2, 3])


MOVES = """id,start,end,from,to,trailer,door
x,07:00,07:04,D1,P1,S,D1
in,08:00,08:04,P1,D1,T,D1
out,09:00,09:04,D1,P2,T,D1
away,09:30,09:34,P2,Gate,T,
y,10:00,10:04,P1,D1,S,D1
"""


def test_moves_wait_for_their_trailer_where_the_places_bear_that_out():
    assert set(read(MOVES).waits_for) == {(1, 2, 56 * 60), (2, 3, 0), (0, 4, 0)}
    assert read(MOVES, columns={"trailer": ""}).waits_for == ()
    assert read(MOVES, columns={"from": "", "to": ""}).waits_for == ()


def test_needs():
    needs = read(with_column("Skills", "Hazmat; reefer", "-", "hazmat")).needs
    assert needs == (("Hazmat", "reefer"), (), ("Hazmat",))
    flagged = read(with_column("Hazmat", "yes", "no", ""), columns={"needs": "Hazmat"})
    assert flagged.needs == (("Hazmat",), (), ())


def test_pins_are_offered_for_solve():
    day = load(with_column("Pinned To", "Ann", "", "Bo"))
    plan = yp.solve(day.problem, [yp.Spotter("Bo"), yp.Spotter("Ann")], pinned=day.pinned)
    assert day.pinned == {0: "Ann", 2: "Bo"}
    assert (2 in plan.routes[0], 0 in plan.routes[1]) == (True, True)
    assert load(with_column("pinned", "1", "", "1")).pinned == {0: "1", 2: "1"}
    assert load(with_column("Driver,Pinned", "Ann,x", "Bo,", "Bo,no")).pinned == {0: "Ann"}
    assert "pins a job that has no spotter" in refusal(
        with_column("Pinned", "yes", "", ""), columns={"pinned": "Pinned"}
    )


@pytest.mark.parametrize(
    "header",
    ["start,end,actual_start,actual_end", "planned_start,planned_end,started_at,completed_at"],
)
def test_real_times_stand_beside_the_booked_ones(header):
    rows = "a,23:50,23:55,23:58,00:07,\nb,23:55,23:59,00:10,,\n"
    rows += "c,00:20,00:25,,,En route\nd,00:30,00:35,,,open"
    loaded = load(f"id,{header},status\n{rows}")
    start, end, begun, done = loaded.actuals
    assert (loaded.problem.end - loaded.problem.start).tolist() == [300, 240, 300, 300]
    assert (start[:2] - loaded.problem.start[:2]).tolist() == [480, 900]
    assert end[0] - start[0] == 540
    assert (begun.tolist(), done.tolist()) == (
        [True, True, True, False],
        [True, False, False, False],
    )


def test_completed_at_with_gaps_is_no_planned_end():
    loaded = load("id,start,duration,completed_at\na,08:00,5min,08:09\nb,09:00,5min,")
    assert loaded.problem.end.tolist() == [8 * HOUR + 300, 9 * HOUR + 300]
    assert loaded.actuals.done.tolist() == [True, False]


def test_a_log_of_real_times_alone_gives_the_jobs():
    assert read("id,Actual Start,Time Completed\na,08:00,08:09").end[0] == 8 * HOUR + 540


def test_a_real_end_before_its_start_is_a_fault():
    assert "row 2, column 'real end'" in refusal(
        with_column("real start,real end", "07:10,07:05", ",", ","),
        columns={"actual_end": "real end", "actual_start": "real start"},
    )


def test_an_appointments_progress_is_that_of_its_stay():
    loaded = load(
        """Trailer,Door,Slot,Start,End,Actual Start,Actual End,Status
T,1,A,08:00,09:00,08:10,09:20,
U,2,A,08:00,09:00,,,In progress
V,3,A,08:00,09:00,,,Completed
W,4,A,08:00,09:00,,,Booked""",
        move_time=240,
    )
    start, end, begun, done = loaded.actuals
    assert (start[0], end[0], start[1]) == (8 * HOUR + 360, 8 * HOUR + 600, 9 * HOUR + 1200)
    assert begun.astype(int).tolist() == [1, 1, 1, 0, 1, 1, 0, 0]
    assert done.astype(int).tolist() == [1, 0, 1, 0, 1, 1, 0, 0]


def test_a_day_that_was_read_pickles():
    day = yp.read_day(stream(BOOKED, "jobs.csv"), stream(YARD, "yard.toml"), on_note=lambda _: None)
    copy = pickle.loads(pickle.dumps(day))
    assert isinstance(copy, yp.Day)
    assert (copy.trucks, copy.table.rows) == (day.trucks, day.table.rows)
    assert load_update(stream(BOOKED, "new.csv"), copy).problem.waits_for == day.problem.waits_for
