"""Times in a stated format, compact times, dates without a year, and changes of the clocks."""

import datetime as dt
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import load, read, refusal, stream, timed, workbook

from yardplan import ReadOptions, evaluate, read_problem
from yardplan.files import load_update, plan_file
from yardplan.model import InputError

HOUR = 3600
BERLIN = "Europe/Berlin"
FORMATS = [
    "%d.%m.%Y %H%M",
    "%Y%m%d%H%M%S",
    "%y%m%d-%H.%M",
    "%m/%d/%y %I.%M %p",
    "%Y-%d-%m %H:%M",
    "%H%M/%d%b%y",
    "%A %B %d %Y, %Hh %Mm %Ss",
    "%a %b %d %H:%M:%S %Y",
    "%Y%j %H:%M:%S.%f",
    "%Y\u5e74%m\u6708%d\u65e5 %H\u6642%M\u5206",
]
MOMENTS = st.datetimes(dt.datetime(2001, 1, 1), dt.datetime(2060, 1, 1)).map(
    lambda moment: moment.replace(microsecond=moment.microsecond // 1000 * 1000)
)


def starts(*times, **options):
    """When jobs with these times start, in ISO 8601."""
    loaded = load(timed(*((time, time) for time in times)), **options)
    return [f"{loaded.clock.local(start):%Y-%m-%d %H:%M}" for start in loaded.problem.start]


def read_back(loaded, **options):
    plan = evaluate(loaded.problem, [[job] for job in range(len(loaded.problem.start))])
    return read(plan_file(plan, loaded, "plan.csv"), **options)


@pytest.mark.parametrize("time_format", FORMATS)
@settings(derandomize=True, database=None, deadline=None, max_examples=15)
@given(moment=MOMENTS)
def test_a_format_reads_as_strptime_does(time_format, moment):
    text = moment.strftime(time_format)
    loaded = load(timed((text, text)), time_format=time_format)
    start = loaded.problem.start[0]
    assert loaded.clock.local(start).replace(tzinfo=None) == dt.datetime.strptime(text, time_format)
    assert loaded.clock.parse(text, "now") == loaded.clock.read(loaded.clock.format(start)) == start


def test_numbers_that_lost_their_leading_zeros():
    jobs = timed((5, 45), (130, 830), (1130, 2510))
    problem = read(jobs, time_format="%H%M")
    assert (problem.start / 60).tolist() == [5, 90, 690]
    assert (problem.end / 60).tolist() == [45, 510, 1510]


def test_a_part_of_the_format_serves_a_column_of_times_or_of_dates():
    jobs = timed(("04|03|26", "23.30", "00.15"), header="date,start,end")
    loaded = load(jobs, time_format="%d|%m|%y %H.%M")
    assert loaded.clock.format(loaded.problem.end[0]) == "2026-03-05 00:15"
    assert starts("04|03|26 08:00", time_format="%m|%d|%y") == ["2026-04-03 08:00"]


def test_stored_times_and_other_columns_need_not_fit_the_format():
    rows = [["start", "end"], ["16.3.26 0800", "08:30"], [dt.datetime(2026, 3, 16, 9), "09:30"]]
    notes = []
    problem = read(workbook(Moves=rows), notes=notes, time_format="%d.%m.%y %H%M")
    assert (problem.start.tolist(), problem.end[1]) == ([8 * HOUR, 9 * HOUR], 9.5 * HOUR)
    assert any("'end' is not in the format" in note for note in notes)


@pytest.mark.parametrize(
    ("time", "options", "message"),
    [
        ("2026-03-16 08:00", {"time_format": "%d/%m/%Y %H:%M"}, "does not fit the format"),
        ("03/16/2026 08:00", {"time_format": "%d/%m/%Y %H:%M"}, "has no valid date"),
        ("0861", {"time_format": "%H%M"}, "'0861' is not a time"),
        ("08:00", {"time_format": "%d/%m/%Y"}, "describes a date, but the times have none"),
        ("08:00", {"time_format": "HH:mm"}, "is not a format in strptime's notation"),
        ("08:00", {"time_format": "%H:%Q"}, "has %Q"),
        ("08:00", {"time_format": "%H:%m"}, "%M is the minute"),
        ("08:00", {"time_format": "%Y-%M-%d %H:%M"}, "gives one part twice"),
        ("08:00", {"time_format": "%I:%M"}, "needs %I with %p"),
        ("0800", {"time_format": "%H%M", "time_unit": "minutes"}, "is at odds"),
        ("1/2/26 8", {"time_format": "%d/%m/%y %H", "date_order": "mdy"}, "is at odds"),
        ("08:00", {"timezone": "Mars"}, "'Mars' is not known"),
        ("16 Mar 08:00", {}, "without a year; give it, like --year 2025"),
        ("29 Feb 08:00", {"year": 2026}, "has no valid date"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(time, options, message):
    assert message in refusal(timed((time, time)), **options)


def test_a_python_caller_is_told_of_an_argument():
    with pytest.raises(InputError, match="give it, like year=2025") as caught:
        read_problem({"start": ["16 Mar 08:00"], "end": ["soon"]}, 60, options=ReadOptions())
    assert "time_format" in str(caught.value)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    ("times", "options"),
    [
        (("31 Dec 23:00", "1 Jan 01:00"), {}),
        (("Thu Dec 31 11:00 PM", "Fri Jan 1 1:00 AM"), {}),
        (("12/31 23:00", "01/01 01:00"), {}),
        (("31.12. 23:00", "1.1. 01:00"), {}),
        (("12-31 23:00", "01-01 01:00"), {"date_order": "ymd"}),
        (("3112/2300", "0101/0100"), {"time_format": "%d%m/%H%M"}),
    ],
)
def test_the_stated_year_is_that_of_the_earliest_date(times, options):
    expected = ["2026-12-31 23:00", "2027-01-01 01:00"]
    assert starts(*times, year=2026, **options) == expected
    assert starts(*times[::-1], year=2026, **options) == expected[::-1]


def test_dates_without_a_year_over_many_months_and_in_updates():
    times = ("2 Jan 08:00", "29 Feb 08:00", "1 Jul 08:00", "30 Dec 08:00")
    assert {start[:4] for start in starts(*times, year=2028)} == {"2028"}
    eve = load(timed(("31 Dec 23:00", "31 Dec 23:30")), year=2026)
    update = load_update(stream(timed(("1 Jan 00:30", "1 Jan 01:00")), "new"), eve)
    assert update.problem.start[0] == eve.clock.parse("1 Jan 00:30", "now") == 24.5 * HOUR


@pytest.mark.parametrize(
    ("text", "order", "expected"),
    [
        ("26-Oct-30 23:40", "ymd", "2026-10-30 23:40"),
        ("26-Oct-30 23:40", "dmy", "2030-10-26 23:40"),
        ("26-Oct-30 2340", "ymd", "2026-10-30 23:40"),
        ("26/10/30 0000", "ymd", "2026-10-30 00:00"),
        ("261030 23:40", "ymd", "2026-10-30 23:40"),
        ("03042026 08:00", "mdy", "2026-03-04 08:00"),
        ("2026-10-30 830", None, "2026-10-30 08:30"),
        ("20261030 234015", None, "2026-10-30 23:40"),
        ("30OCT26 2340", None, "2026-10-30 23:40"),
        ("Oct 30, 2026 0830 PM", None, "2026-10-30 20:30"),
    ],
)
def test_the_stated_order_and_a_time_without_its_colon(text, order, expected):
    assert starts(text, date_order=order) == [expected]
    clock = load(timed((text, text)), date_order=order).clock
    assert clock.read(clock.format(30 * HOUR)) == 30 * HOUR


def test_a_year_that_could_be_first_is_noted():
    notes = []
    starts("26-Oct-30 23:40", notes=notes)
    assert "--date-order ymd" in notes[0]


@pytest.mark.parametrize("options", [{}, {"time_unit": "clock"}])
def test_the_letters_of_timetables(options):
    jobs = timed(("1205a", "500a"), ("9a", "12:30p"), ("1130pm", "1210x"), ("1230x", "104X"))
    problem = read(jobs, **options)
    assert (problem.start / 60).tolist() == [5, 540, 1410, 1470]
    assert (problem.end / 60).tolist() == [300, 750, 1450, 1504]


@pytest.mark.parametrize(("cell", "seconds"), [("18:25 min", 1105), ("1:30h", 5400)])
def test_a_unit_after_a_length_with_a_colon(cell, seconds):
    assert read(timed(("00:00", cell), header="start,duration")).end[0] == seconds


@pytest.mark.parametrize(
    ("window", "hours"),
    [
        ("1:00-2:00 PM", (13, 14)),
        ("11-1 PM", (11, 13)),
        ("11:30 - 12:30pm", (11.5, 12.5)),
        ("12-1pm", (12, 13)),
        ("9am-1", (9, 13)),
        ("9 a.m. to 10:30", (9, 10.5)),
        ("11-1 AM", (23, 25)),
        ("11 AM-14:00", (11, 14)),
        ("2026-03-16 3-4 PM", (15, 16)),
    ],
)
def test_a_window_with_one_am_or_pm_is_the_shorter_one(window, hours):
    problem = read(f"Trailer,Door,Slot,Window\nT,1,P1,{window}", move_time=60)
    assert (problem.end[0] / HOUR, problem.start[1] / HOUR) == hours


@pytest.mark.parametrize(
    ("name", "zone", "expected"),
    [
        ("CST", "Asia/Shanghai", "08:00"),
        ("IST", "Asia/Kolkata", "08:00"),
        ("MSK", "Europe/Moscow", "08:00"),
        ("PST", "Asia/Manila", "08:00"),
        ("EST", "America/Chicago", "08:00"),
        ("UTC", "Asia/Shanghai", "16:00"),
    ],
)
def test_the_stated_zone_says_what_its_own_abbreviation_means(name, zone, expected):
    assert starts(f"2025-03-14 08:00 {name}", timezone=zone) == [f"2025-03-14 {expected}"]


@pytest.mark.parametrize("date", ["2025-03-28", "2025-03-29", "2025-03-31", "2025-10-24"])
def test_a_change_of_the_clocks_on_another_day_does_not_matter(date):
    clock = load(timed((f"{date} 02:10", f"{date} 04:05")), timezone=BERLIN).clock
    assert clock.parse("02:30", "now") == 2.5 * HOUR


def test_an_hour_that_comes_twice_on_the_day_itself():
    clock = load(timed(("2025-10-26 01:00", "2025-10-26 04:00")), timezone=BERLIN).clock
    with pytest.raises(InputError, match="comes twice"):
        clock.parse("02:30", "now")
    for seconds in range(0, 6 * HOUR, 900):
        assert clock.read(clock.format(seconds)) == seconds
    assert clock.read_after("02:10", 2.75 * HOUR) == 3 * HOUR + 600


@pytest.mark.parametrize(
    ("windows", "options"),
    [
        (["2025-10-26 03:00,2025-10-26 04:00"], {"timezone": BERLIN}),
        (["00:00,01:00", "06:00,12:00", "12:00,18:00", "18:00,23:59"], {"horizon_start": "-01:00"}),
        (["00:00,01:00", "05:00,12:00", "10:00,18:00"], {}),
        (["16.3.26 0000,16.3.26 0100"], {"time_format": "%d.%m.%y %H%M"}),
    ],
)
def test_the_moves_of_appointments_read_back(windows, options):
    rows = [f"T{n},D{n},P{n},{window}" for n, window in enumerate(windows)]
    loaded = load("\n".join(["trailer,door,slot,start,end", *rows]), move_time=150, **options)
    again = read_back(loaded, **options)
    assert (again.end - again.start).tolist() == [150] * len(again.start)
    assert (again.start - again.start[0]).tolist() == (
        loaded.problem.start - loaded.problem.start[0]
    ).tolist()


@pytest.mark.parametrize("dates", [("", ""), ("2026-03-10 ", "2026-03-11 ")])
def test_the_start_of_a_shift_is_on_the_first_day_and_its_end_follows_it(dates):
    times = [f"{dates[hour >= 24]}{hour % 24}:00" for hour in range(6, 30)] + [f"{dates[1]}5:40"]
    clock = load(timed(*zip(times, times, strict=True))).clock
    assert [clock.read_first(time) / HOUR for time in ("05:30", "11:00", "22:00")] == [5.5, 11, 22]
    assert clock.read_after("06:45", 22 * HOUR) == 30.75 * HOUR
    assert clock.read_after("22:00", 22 * HOUR) == 22 * HOUR
    assert pickle.loads(pickle.dumps(clock)) == clock


def test_a_time_with_its_date_gets_no_remark_about_its_day():
    clock = load(timed(("2026-03-10 06:00", "2026-03-10 07:00"))).clock
    assert clock.remark(9 * HOUR, "09:00") == "after the last job"
    assert clock.remark(9 * HOUR, "2026-03-10 09:00") is None
