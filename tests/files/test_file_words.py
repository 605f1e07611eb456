"""Events of a day from a file are read in that file's words."""

import datetime as dt
import io
from zoneinfo import ZoneInfo

import pytest

import yardplan as yp
from yardplan.live.booked import BookedDay
from yardplan.live.ledger import Ledger

HOUR = 3600
YARD = yp.Yard(doors=4, lines=1)
BOOK = """Appt #,Trailer #,Door,Yard Slot,Appt Start,Appt End,Carrier
A1,T1,1,p1-1,2026-03-10 08:00,2026-03-10 10:00,Acme
A2,T2,Door 01,,2026-03-10 10:30,2026-03-10 12:00,Bolt"""
MOVES = "id,start,end,from,to\na,22:00,22:05,S1,D1\nb,01:00,01:07,D1,S2"
DRIVES = "from,to,seconds\nS1,D1,60\nS2,D1,120\nS1,S2,30"


def read(jobs, travel=YARD, **options):
    if travel is DRIVES:
        travel, options = io.StringIO(travel), options | {"both_ways": True}
    return yp.read_day(io.StringIO(jobs), travel, options=yp.ReadOptions(**options))


def words(*arguments, **options):
    return read(*arguments, **options).export().words


def test_names_are_the_users_and_an_assumed_slot_is_the_yard():
    own = words(BOOK)
    assert list(own.trailers()) == ["T1", "T1", "T2", "T2"]
    assert own.ends_of(0) == (("p1-1", 4), ("1", 0))
    assert [place.name for place in own.ends_of(3)] == ["1", "yard"]


@pytest.mark.parametrize(
    ("name", "place"), [("D1", ("1", 0)), ("3", ("D3", 2)), ("p1 02", ("P1-2", 5))]
)
def test_places_are_found_as_the_travel_file_finds_them(name, place):
    assert words(BOOK.replace(",,", ",P1-4,")).place("slot", name) == place


def test_a_place_in_a_zone_keeps_its_own_name():
    own = words(MOVES, DRIVES, by_zone=True)
    assert own.place("slot", "S2-07") == ("S2-07", own.ends_of(1)[1].row)
    with pytest.raises(yp.InputError, match="slot 'X9' is not in travel"):
        own.place("slot", "X9")


@pytest.mark.parametrize(
    "time",
    [
        9 * HOUR,
        "09:00",
        "2026-03-10 09:00",
        "2026-03-10T14:00:00Z",
        dt.datetime(2026, 3, 10, 9),
        dt.datetime(2026, 3, 10, 15, tzinfo=ZoneInfo("Europe/Berlin")),
    ],
)
def test_times_go_on_the_days_clock(time):
    own = words(BOOK, timezone="America/Chicago")
    assert own.seconds("at", time) == 9 * HOUR
    assert own.when(9 * HOUR) == "2026-03-10 09:00"


@pytest.mark.parametrize("time", ["00:30", "2031-01-05T00:30:00", dt.datetime(2031, 1, 5, 0, 30)])
def test_a_day_of_clock_times_takes_the_time_of_day(time):
    assert words(MOVES, DRIVES).seconds("at", time) == 24.5 * HOUR


@pytest.mark.parametrize(
    ("time", "message"),
    [
        ("soon", "at 'soon' is not a time"),
        ("2026-03-10", "has no time of day"),
        (dt.datetime(2026, 3, 10, 9, tzinfo=dt.UTC), "has a time zone, but the jobs have none"),
    ],
)
def test_an_unclear_time_is_refused(time, message):
    with pytest.raises(yp.InputError, match=message):
        words(BOOK).seconds("at", time)


def test_a_time_beyond_the_calendar_is_refused():
    with pytest.raises(yp.InputError, match="is out of range"):
        words(MOVES, DRIVES, timezone="Asia/Tokyo").seconds("at", "9999-12-31T23:59:59Z")


def test_durations_need_a_unit_or_a_column_that_has_one():
    own = words(BOOK)
    assert [own.duration("stay", value) for value in ("5min", "1h30m", 90)] == [300, 5400, 90]
    with pytest.raises(yp.InputError, match="stay '90' has no unit"):
        own.duration("stay", "90")
    assert words("id,start,Duration (min)\na,08:00,5", 60).duration("duration", "7") == 420


@pytest.mark.parametrize("choose_doors", [False, True])
@pytest.mark.parametrize(("move_time", "seconds"), [(None, 250), ("travel", 120), ("4min", 240)])
def test_a_new_move_lasts_by_the_rule_of_the_others(move_time, seconds, choose_doors):
    jobs = "Trailer,Door,Slot,Start,End\nT,D1,S1,08:00,09:00"
    own = words(jobs, DRIVES, move_time=move_time, choose_doors=choose_doors)
    assert own.move_seconds(own.place("", "S2").row, own.place("", "D1").row) == seconds


def test_moves_with_their_own_lengths_follow_no_rule():
    assert words(MOVES, DRIVES).move_seconds(0, 1) is None


def test_an_added_appointment_may_use_the_files_headers():
    day = read(BOOK)
    ledger = Ledger(BookedDay(day.problem, day.export().words), None, {})
    row = ["A9", "T9", "2", "P1-3", "2026-03-10 13:00", "14:00", "Acme"]
    columns = dict(zip(BOOK.partition("\n")[0].split(","), row, strict=True))
    ledger.add(yp.Event("added", "12:00", **columns))
    move_in, move_out = ledger.day.jobs[-2:]
    assert (move_in.id, move_in.trailer, move_in.columns) == ("A9-in", "T9", {"Carrier": "Acme"})
    assert (move_in.end, move_out.start) == (13_000 * HOUR, 14_000 * HOUR)
    assert move_in.end - move_in.start == 1000 * YARD.move_seconds(6, 1)
    assert day.export().words.meaning("Haulier") is None
