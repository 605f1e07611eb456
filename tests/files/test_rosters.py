"""The spotters file: shifts, the days on which they fall, breaks and skills."""

import datetime as dt
import random

import pytest
from samples import load, stream, timed

import yardplan as yp
from yardplan.files.companions.companion_table import read_table
from yardplan.files.companions.roster import pins_for, roster_table, spotters_of
from yardplan.files.vocabulary import SPOTTERS
from yardplan.model.rules.off_duty import OffDuty

HOUR = 3600


def jobs_at(*times, **options):
    """A day with a job of no length at each of these times."""
    return load(timed(*((time, time) for time in times)), **options)


def march(*times, **options):
    return jobs_at(*(f"2026-03-{time}" for time in times), **options)


def roster(text, day=None, notes=None):
    day = day or march("10 07:00", "10 20:00")
    return yp.read_spotters(
        stream(text, "crew.csv"), day, on_note=None if notes is None else notes.append
    )


def shifts(spotter):
    """Each shift's start and end, in hours."""
    gaps = [b for b in spotter.breaks if isinstance(b, OffDuty)]
    times = [t for gap in gaps for t in (gap.earliest, gap.earliest + gap.duration)]
    hours = [None if t is None else t / HOUR for t in (spotter.available, *times, spotter.until)]
    return list(zip(hours[::2], hours[1::2], strict=True))


def breaks(spotter):
    """Each break's earliest and latest start in hours, and its minutes."""
    pauses = (b for b in spotter.breaks if not isinstance(b, OffDuty))
    return [(b.earliest / HOUR, b.latest / HOUR, b.duration / 60) for b in pauses]


@pytest.mark.parametrize(
    "text",
    [
        "Driver,Shift Start,Shift End\nAnn,06:00,14:00",
        "spotter,available,until\nAnn,2026-03-10 06:00,2026-03-10 14:00",
        "Name,Start,Finish\nAnn,2026-03-10 06:00,14:00",
        "Employee,Clock In,Clock Out\nAnn,6:00 AM,2:00 PM",
        "Driver,Available\nAnn,06:00-14:00",
        "Driver,Start,End\nAnn,0600,1400",
        "Driver,Shift\nAnn,0600-1400",
        "Driver,Date,Start,End\nAnn,10/03/2026,06:00,14:00",
        "Driver,Start,End\nAnn,3/10/2026 06:00,3/10/2026 14:00",
        "Driver,From,To\nAnn,06:00,14:00",
        "Driver,Shift\nAnn,06:00-14:00",
        "Driver,Shift,Hours\nAnn,Early,06:00-14:00",
        "Driver,Hours\nAnn,6am to 2pm",
        "Driver,Shift\nAnn,6 \u2013 2 PM",
        "Driver,Shift,Start,End\nAnn,Early,06:00,14:00",
        "Driver,Start,Shift Length\nAnn,06:00,8 h",
        "Driver,Start,Shift Hours\nAnn,06:00,8",
        "Driver,Date,Start,End\nAnn,2026-03-10,06:00,14:00",
    ],
)
def test_the_usual_ways_to_give_a_shift(text):
    assert roster(text) == (yp.Spotter("Ann", 6 * HOUR, until=14 * HOUR),)


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Break Start,Break End", "10:00,10:30", [(10, 10, 30)]),
        ("Lunch,Lunch Length", "10:00,0:30", [(10, 10, 30)]),
        ("Break At,Break (min)", "10:00,30", [(10, 10, 30)]),
        ("Break From,Break To,Break Length", "09:00,11:00,30 min", [(9, 10.5, 30)]),
        ("Break Earliest,Break Latest,Break Duration", "09:00,11:00,30 min", [(9, 11, 30)]),
        ("Earliest Break Start,Latest Break End,Break Mins", "09:00,11:00,30", [(9, 10.5, 30)]),
        ("Break Window,Break Minutes", "09:00-11:00,30", [(9, 10.5, 30)]),
        ("Break From,Break To,Break", "09:00,11:00,30", [(9, 10.5, 30)]),
        ("Break", "30 min between 09:00 and 11:00", [(9, 10.5, 30)]),
        ("Break", "09:00-11:00 (30 min)", [(9, 10.5, 30)]),
        ("Break", "30 min at 10:00", [(10, 10, 30)]),
        ("Break", "0:30", [(6, 13.5, 30)]),
        ("Meal By,Meal Length", "11:00,1 h", [(6, 10, 60)]),
        ("Break From,Break To,Break Length", "05:00,15:00,30 min", [(6, 13.5, 30)]),
        ("Breaks", '"08:00-08:15, 11:00-11:30"', [(8, 8, 15), (11, 11, 30)]),
        ("Break,Lunch", "08:00-08:15,11:00-11:30", [(8, 8, 15), (11, 11, 30)]),
        (
            "Break Start,Break End,Break 2 From,Break 2 To,Break Length 2",
            "08:00,08:15,11:00,13:00,1h",
            [(8, 8, 15), (11, 12, 60)],
        ),
        ("Break Start,Break End,Lunch", ",,none", []),
        ("Break Start,Break End", "00:00,00:00", []),
    ],
)
def test_the_usual_ways_to_give_breaks(headers, cells, expected):
    notes = []
    (ann,) = roster(f"Driver,Start,End,{headers}\nAnn,06:00,14:00,{cells}", notes=notes)
    assert breaks(ann) == expected
    assert not any("not used" in note for note in notes)


def test_a_window_that_has_lost_its_length_is_noted():
    notes = []
    (ann,) = roster("Driver,Break From,Break To,Break Length\nAnn,09:00,11:00,", notes=notes)
    assert breaks(ann) == [(9, 9, 120)]
    assert "lasts all of 2 h" in notes[0]


def test_a_date_without_hours_is_that_whole_day():
    (ann,) = roster("Driver,Date\nAnn,2026-03-10\nBob,2026-03-12")
    assert shifts(ann) == [(0, 24)]


def test_a_row_for_each_break():
    (ann,) = roster("Driver,Shift,Break\nAnn,6am-2pm,8:00-8:15\nAnn,6am-2pm,11:00-11:30")
    assert (shifts(ann), breaks(ann)) == ([(6, 14)], [(8, 8, 15), (11, 11, 30)])


NIGHT = "Driver,Start,End,Break From,Break To,Break Length\nNed,22:00,06:00,01:00,03:00,30 min"


@pytest.mark.parametrize(
    ("day", "start", "named"),
    [
        (march("10 23:00", "11 05:00"), 22, "2026-03-10 22:00 to 2026-03-11 06:00"),
        (march("10 00:30", "10 05:00"), -2, "2026-03-09 22:00 to 2026-03-10 06:00"),
        (jobs_at("23:00", "05:00"), 22, "day 1 22:00 to day 2 06:00"),
        (jobs_at("00:30", "05:00"), -2, "day 0 22:00 to day 1 06:00"),
    ],
)
def test_a_night_shift_and_its_break_fall_where_the_jobs_are(day, start, named):
    notes = []
    (ned,) = roster(NIGHT, day, notes)
    assert (shifts(ned), breaks(ned)) == ([(start, start + 8)], [(start + 3, start + 4.5, 30)])
    assert notes == [f"crew.csv: the shift in row 2 is read as {named}."]


def test_a_day_from_midnight_to_midnight_gets_both_its_nights():
    ned, dan = roster(NIGHT + "\nDan,06:00,22:00", march("10 01:00", "10 12:00", "10 23:00"))
    assert (shifts(ned), shifts(dan)) == ([(-2, 6), (22, 30)], [(6, 22)])


def test_a_shift_is_not_worked_twice_for_jobs_that_others_cover():
    day = march("10 05:55", "10 12:00", "10 23:00", "11 02:00", "11 05:50")
    ned, dan = roster(NIGHT + "\nDan,05:30,14:00", day)
    assert (shifts(ned), shifts(dan)) == ([(22, 30)], [(5.5, 14)])


def test_shifts_and_breaks_repeat_under_one_name():
    notes = []
    (ned,) = roster(NIGHT, march("10 08:00", "11 03:00", "12 23:00"), notes)
    assert (ned.name, shifts(ned)) == ("Ned", [(22, 30), (46, 54), (70, 78)])
    assert breaks(ned) == [(25, 26.5, 30), (49, 50.5, 30), (73, 74.5, 30)]
    assert "is worked on 3 days, first from 2026-03-10 22:00" in notes[0]


def test_a_pin_holds_on_every_day_and_nobody_works_off_duty():
    rows = [f"2026-03-{day} {hour}:00" for day in (10, 11, 12) for hour in ("07", "15")]
    pins = ["Bob", "", "", "", "Ann", ""]
    day = yp.read_day({"start": rows, "end": rows, "pinned": pins}, 60)
    crew = roster("Driver,Shift\nAnn,06:00-14:00\nBob,06:00-14:00\nCy,14:00-22:00", day)
    ann, bob, cy = yp.solve(day.problem, crew, pinned=day.pinned).routes
    assert (4 in ann, 0 in bob, cy) == (True, True, (1, 3, 5))


def test_a_break_without_an_end_of_shift_comes_daily():
    (ann,) = roster("Driver,Break\nAnn,12:00-12:30", march("10 08:00", "12 09:00"))
    assert breaks(ann) == [(12, 12, 30), (36, 36, 30)]


def test_a_split_shift():
    (ann,) = roster("Driver,Shift\nAnn,16:00-21:00\nann,06:00-10:00")
    assert shifts(ann) == [(6, 10), (16, 21)]


def test_a_week_of_dated_shifts_serves_one_day():
    notes = []
    text = "Date,Driver,Start,End\n" + "\n".join(
        ["2026-03-09,Ann,06:00,14:00", "2026-03-10,Ann,07:00,15:00", "2026-03-10,Bob,OFF,"]
    )
    assert roster(text + "\n2026-03-12,Cy,06:00,14:00", notes=notes) == (
        yp.Spotter("Ann", 7 * HOUR, until=15 * HOUR),
    )
    assert notes == [
        "crew.csv: skipped 1 absent driver: row 4.",
        "crew.csv: skipped 2 shifts of other days: rows 2, 5.",
    ]


def test_a_start_just_before_the_first_job_is_on_the_first_day():
    notes, day = [], march("10 06:00", "10 12:00", "10 20:00", "11 05:40")
    crew = roster("spotter,available\nT1,05:30\nT2,11:00", day, notes)
    assert [spotter.available / HOUR for spotter in crew] == [5.5, 11]
    assert notes == [
        "crew.csv: the time in row 2 is read as 2026-03-10 05:30. For another day, add its date."
    ]
    assert yp.solve(day.problem, crew).left_out == ()


def test_a_day_is_named_by_number_where_the_jobs_have_no_dates():
    (ann,) = roster("Driver,Start,End\nAnn,day 2 05:30,09:00", jobs_at("06:00", "29:40"))
    assert shifts(ann) == [(29.5, 33)]


def test_a_time_with_a_date_needs_no_note():
    notes = []
    roster("spotter,available\nA,2026-03-10 23:00\nB,2026-03-09 01:00", notes=notes)
    assert notes == []


@pytest.mark.parametrize(
    ("jobs", "hours", "window"),
    [
        (("2026-03-28 23:00", "2026-03-29 05:00"), (22, 29), (25, 25.5, 30)),
        (("2026-10-24 23:00", "2026-10-25 05:00"), (22, 31), (25, 27.5, 30)),
    ],
)
def test_a_night_shift_keeps_its_hours_when_clocks_change(jobs, hours, window):
    (ned,) = roster(NIGHT, jobs_at(*jobs, timezone="Europe/Berlin"))
    assert (shifts(ned), breaks(ned)) == ([hours], [window])


def test_a_break_in_the_hour_that_comes_twice_is_the_first_and_is_noted():
    notes, day = [], jobs_at("2026-10-24 23:00", "2026-10-25 05:00", timezone="Europe/Berlin")
    text = "Driver,Shift,Break\nNed,22:00-06:00,02:45-03:15"
    assert breaks(roster(text, day, notes)[0]) == [(26.75, 26.75, 30)]
    assert "clocks change on 2026-10-25" in notes[-1]


def test_times_in_another_zone():
    day = march("10 07:00", "10 12:00", timezone="America/Chicago")
    assert shifts(roster("Driver,Start,End\nAnn,11:00Z,2:00 PM CDT", day)[0]) == [(6, 14)]
    with pytest.raises(yp.InputError, match=r"row 2, column 'Start'.*has a time zone"):
        roster("Driver,Start\nAnn,11:00Z")


def test_times_that_are_plain_numbers():
    text = "spotter,available (min),until,break_start,break_length\nA,1,9000,4000,600"
    expected = yp.Spotter("A", 60, None, 9000, [yp.Break(4000, 4000, 600)])
    assert roster(text, load(timed((100, 200)))) == (expected,)


def test_skills_take_the_spelling_of_the_needs():
    notes = []
    day = load('id,start,end,needs\na,0,5,Reefer\nb,9,10,"Hazmat, North"\nc,20,25,Tank')
    text = 'Driver,Skills,Zone,HAZMAT\nA,"reefer; first aid",north,yes\nB,-,,no'
    assert [set(spotter.skills) for spotter in roster(text, day, notes)] == [
        {"Reefer", "first aid", "North", "Hazmat"},
        set(),
    ]
    assert notes == ["crew.csv: nobody has the skill 'Tank', which some jobs need."]
    assert len(roster("Driver,Skills\nA,all", day)[0].skills) == 4


def test_every_column_that_is_not_used_is_noted():
    notes = []
    roster("Driver,Start,End,Location,Max Hours,Break Paid,Days\nA,6am,2pm,x,8,y,5", notes=notes)
    assert "'Max Hours', 'Break Paid', 'Days' are not used" in notes[0]


def test_columns_are_named_for_each_file_alone():
    names = {"spotter": "Wer", "available": "start", "until": "Ende", "break": "Essen"}
    columns = {f"spotters.{meaning}": header for meaning, header in names.items()}
    day = jobs_at("08:00", columns=columns | {"delays.id": "Nr", "delays.delay": "Zeit (min)"})
    (ann,) = roster("Wer,start,Ende,Essen\nAnn,06:00,14:00,10:00-10:30", day)
    assert (shifts(ann), breaks(ann)) == ([(6, 14)], [(10, 10, 30)])
    assert yp.read_delays({"Nr": ["j0"], "Zeit (min)": [2]}, day).tolist() == [[120]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Driver,Start,End", "crew.csv: lists no spotter"),
        ("Driver,Start,End\nA,14:00,06:00", "row 2, column 'End': '06:00' is before the start"),
        ("Driver,Start,End\nA,06:00,06:00", "column 'End': '06:00' ends the shift as it starts"),
        ("Driver,Start,End\nA,2026-03-10 22:00,2026-03-10 06:00", "'End'.* is before the start"),
        ("Driver,Start,End\nA,06:00,late", "row 2, column 'End': 'late' is not a time"),
        ("Driver,Start,End\nA,06:00,?", r"row 2, column 'End': '\?' is not a time"),
        ("Driver,Shift\nA,06:00-14:00\nB,06:00", "row 3, column 'Shift': '06:00' is not a shift"),
        ("Driver,Shift\nA,06:00-14:00\nA,13:00-20:00", "row 3, column 'Driver': 'A' is in row 2"),
        ("Driver,Shift,Break\nA,6am-2pm,15:00-15:30", "'Break': '15:00-15:30' .* outside its"),
        ("Driver,Shift,Break\nA,6am-2pm,13:45-14:15", "'Break': '13:45-14:15' .* outside its"),
        ("Driver,Shift,Break\nA,6am-2pm,05:00-05:30", "'Break': '05:00-05:30' .* outside its"),
        ("Driver,Break Start\nA,10:00-10:30", "'10:00-10:30' is two times, where one belongs"),
        ("Driver,Break\nA,10:00-10:30\nA,10:15-11:00", "row 3, column 'Driver'.* overlaps"),
        ("Driver,Break\nA,sometime", "row 2, column 'Break': 'sometime' is not a break"),
        ("Driver,Break Start\nA,10:00", "'Break Start': '10:00' gives a break without a length"),
        ("Driver,Break,Break Length\nA,10:00-10:20,30 min", "less time than the break lasts"),
        ("Driver,Break Start,Break Length\nA,10:00,-5 min", "'-5 min' is negative"),
        ("Driver,Break,Lunch\nA,10:00-10:30,10:15-11:00", "'Lunch': '10:15-11:00' .* overlaps"),
        ("Driver,Break Start,Break From\nA,10:00,11:00", "could each be 'break_start'"),
        ("Driver,Shift,Skills\nA,6am-8am,x1\nA,9am-11am,x2", "'A' has other skills in row 2"),
        ("Driver,Date,Shift\nA,2026-04-10,6am-2pm", "nobody in it works when the jobs run"),
    ],
)
def test_bad_rosters(text, message):
    with pytest.raises(yp.InputError, match=message):
        roster(text)


def test_every_faulty_cell_is_listed_and_none_outlives_its_file():
    day = march("10 07:00")
    with pytest.raises(yp.InputError) as caught:
        roster("Driver,Start,End,Break\nA,x,,z\nB,06:00,05:00,", day)
    assert len(caught.value.faults) == 3
    with pytest.raises(yp.InputError, match="could each be"):
        roster("Driver,Break Start,Break From\n,10:00,11:00", day)
    assert roster("Driver\nA", day) == (yp.Spotter("A"),)


def test_pins_are_spelt_as_in_the_roster():
    day = load("id,start,end,pinned\na,0,5,ANN\nb,10,15,\nc,20,25,Bob")
    assert pins_for(day, [yp.Spotter("Ann"), yp.Spotter("Bob")]) == {0: "Ann", 2: "Bob"}
    with pytest.raises(yp.InputError, match="row 4, column 'pinned': 'Bob' is not among"):
        pins_for(day, [yp.Spotter("Ann")])


def test_daily_shifts_match_the_calendar():
    """Against `zoneinfo`, over days that may hold a change of the clocks."""
    from zoneinfo import ZoneInfo

    rng, zone = random.Random(12), ZoneInfo("America/New_York")
    for _ in range(40):
        first = dt.datetime(2026, *rng.choice([(3, 6), (10, 30)]), rng.randrange(24))
        last = first.replace(hour=rng.randrange(8, 24)) + dt.timedelta(rng.randrange(2, 5))
        hour = rng.choice([3, 6, 14, 20, 22, 23])
        day = jobs_at(first.isoformat(), last.isoformat(), timezone=zone.key)
        (driver,) = roster(f"Driver,Start,End\nA,{hour}:00,{(hour + 8) % 24}:00", day)
        midnight = first.replace(hour=0, tzinfo=zone)
        starts = (midnight + dt.timedelta(days, hours=hour) for days in range(-1, 7))
        assert shifts(driver) == [
            tuple((time.timestamp() - midnight.timestamp()) / HOUR for time in (start, end))
            for start in starts
            if (end := start + dt.timedelta(hours=8)).replace(tzinfo=None) > first
            if start.replace(tzinfo=None) < last
        ]


@pytest.mark.parametrize(
    "day",
    [
        march("10 07:00", "12 20:00"),
        jobs_at("2026-10-24 23:00", "2026-10-25 05:00", timezone="Europe/Berlin"),
        jobs_at("22:00", "03:00"),
        jobs_at("0830", time_unit="clock"),
        jobs_at(5, 90, time_unit="hours", decimal=","),
    ],
)
def test_a_written_roster_reads_back(day):
    pauses = [
        yp.Break(0, 600.5, 90.25),
        OffDuty(7200, 7200, 80_000),
        yp.Break(95_400, 99_000, 1800),
    ]
    crew = (
        yp.Spotter("Ann", -7200, "Gate", 110_000, pauses, ["cold", "zone 2"]),
        yp.Spotter("007"),
        yp.Spotter("Cy", 3600, until=3600),
        yp.Spotter("Di", until=900_000, breaks=[yp.Break(9000, 9000, 60)]),
    )
    headers, rows = roster_table(crew, day)
    records = [dict(zip(headers, row, strict=True)) for row in rows]
    assert spotters_of(read_table(records, "spotters", SPOTTERS, day), day) == crew


def test_light_days_are_not_left_to_drivers_who_are_at_home():
    """Two trucks an hour, each for half an hour, and always two drivers on duty."""
    first = dt.datetime(2026, 3, 10, 6, 15)
    starts = [first + dt.timedelta(hours=number // 2) for number in range(3 * 48)]
    appointments = {
        "trailer": [f"T{number}" for number in range(len(starts))],
        "door": [f"D{number % 2}" for number in range(len(starts))],
        "start": starts,
        "end": [start + dt.timedelta(minutes=30) for start in starts],
    }
    day = yp.read_day(appointments, 60, options=yp.ReadOptions(rows="appointments", move_time=240))
    hours = ["06:00-14:00", "14:00-22:00", "22:00-06:00"] * 2
    crew = yp.read_spotters({"Driver": list("ABCDEF"), "Shift": hours}, day)
    assert yp.solve(day.problem, crew, "least-late", effort=0.3).lateness.max() == 0
