"""An export's real times and statuses are read as events."""

import io

import pytest

import yardplan as yp
from yardplan.files.jobs.actual_events import events_so_far
from yardplan.live.booked import BookedDay
from yardplan.live.events import BY_STATUS
from yardplan.live.expectations import soonest_start
from yardplan.live.ledger import Ledger

NOW = 9 * 3600 + 600
HEAD = "Trailer,Door,Slot,Start,End,Status,Actual Start,Actual End\n"


def read(text, **options):
    options = yp.ReadOptions(**({"move_time": "4min"} if "Slot" in text else {}), **options)
    return yp.read_day(io.StringIO(text), 60, options=options)


def told(day, *arguments, **keywords):
    """Each event in a few words. One whose time is only assumed has a question mark."""
    return [
        f"{event.fields['job']} {event.kind} {day.clock.short(event.fields.get('when', event.at))}"
        + "?" * (event.assumed == BY_STATUS)
        + f" {event.fields.get('spotter', '')}".rstrip()
        for event in events_so_far(day, NOW, *arguments, **keywords)
    ]


def test_moves_give_their_real_times_and_spotters():
    day = read(
        """id,start,end,driver,actual start,actual end,status
a,08:00,08:05,Ana,08:02,08:09,
b,08:10,08:15,,,08:20,
c,08:20,08:25,Bob,08:30,,Done
d,08:30,08:35,Ana,08:40,,
e,08:50,08:55,Ana,,,"""
    )
    assert told(day) == [
        "a started 08:02 Ana",
        "a done 08:09 Ana",
        "b done 08:20",
        "c started 08:30 Bob",
        "c done 08:35? Bob",
        "d started 08:40 Ana",
    ]


def test_a_status_takes_the_callers_start_but_never_ends_after_now():
    day = read("id,start,end,status\na,08:00,08:05,Done\nb,10:00,10:05,Done\nc,11:00,11:05,Active")
    later = ["b started 09:05?", "b done 09:10?", "c started 09:10?"]
    assert told(day) == ["a started 08:00?", "a done 08:05?", *later]
    assert told(day, lambda job: day.problem.start[job] + 120)[0] == "a started 08:02?"


def test_an_appointments_real_times_are_those_of_docking_and_leaving():
    assert told(read(HEAD + "T,1,A,08:00,09:00,,08:10,08:50")) == [
        "T-in started 08:06",
        "T-in done 08:10",
        "T-out started 08:50",
        "T-out done 08:54?",
    ]


def test_a_trailer_was_brought_before_it_left():
    assert told(read(HEAD + "T,1,A,08:00,09:00,,,07:30"))[:3] == [
        "T-in started 07:26?",
        "T-in done 07:30?",
        "T-out started 07:30",
    ]


@pytest.mark.parametrize("word", ["Unloaded", "Loaded at door", "Ready to pull", "Leer"])
def test_a_trailer_that_is_ready_to_pull_may_leave_now(word):
    day = read(f"{HEAD}T,1,A,08:00,10:00,{word},,", statuses={"leer": "ready to pull"})
    assert told(day) == ["T-in started 07:56?", "T-in done 08:00?", "T-out ready 09:10?"]
    ledger = Ledger(BookedDay(day.problem, day.export().words), None, {})
    for event in events_so_far(day, NOW):
        ledger.add(event)
    assert soonest_start(ledger, 1) == 1000 * NOW


@pytest.mark.parametrize("word", ["Not arrived", "Expected", "Awaiting", "No check-in"])
def test_a_trailer_that_has_not_arrived_is_not_ready_now(word):
    day = read(f"{HEAD}T,1,A,08:00,09:00,{word},,\nU,2,B,11:00,12:00,{word},,")
    assert told(day) == ["T-in expected 09:10?", "U-in expected 10:56?"]
    assert told(day, expected_at=NOW + 600) == ["T-in expected 09:20?", "U-in expected 10:56?"]


def test_a_row_of_one_move_is_itself_ready():
    assert told(read("id,start,end,status\na,10:00,10:05,Unloaded")) == ["a ready 09:10?"]


def test_a_word_of_the_sites_own_may_mean_at_the_door():
    day = read(HEAD + "T,1,A,08:00,10:00,Unloaded,,", statuses={"Unloaded": "at door"})
    assert told(day) == ["T-in started 07:56?", "T-in done 08:00?"]
