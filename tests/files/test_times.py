"""Clock times, dates, time zones, serials and durations."""

import datetime as dt

import pytest
from samples import load, read, refusal, stream, timed

from yardplan.files import format_duration, load_update, parse_duration
from yardplan.model import InputError

HOUR = 3600
SPELLINGS = [
    "%H:%M",
    "%H:%M:%S",
    "%I:%M %p",
    "%I:%M:%S%p",
    "%Y-%m-%d %H:%M",
    "%Y-%m-%dT%H:%M:%S",
    "%Y-%m-%dT%H:%M:%SZ",
    "%Y-%m-%d %H:%M:%S+05:30",
    "%Y/%m/%d %H:%M",
    "%d/%m/%Y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%m/%d/%y %H:%M",
    "%d.%m.%Y %H:%M",
    "%d-%b-%Y %H:%M",
    "%d-%b-%y %H:%M",
    "%d %B %Y %H:%M",
    "%a, %d %b %Y %H:%M:%S",
    "%b %d, %Y %I:%M %p",
]
READ_ONLY = ["%H%M", "%Hh%M", "%H:%M Uhr", "%Y%m%dT%H%M%S", "%Y-%m-%d %H:%M EST", "%H:%M %d/%m/%Y"]


def spelled(spelling, *hours):
    return [(dt.datetime(2025, 3, 14) + dt.timedelta(hours=h)).strftime(spelling) for h in hours]


def hours(jobs, **options):
    problem = read(jobs, **options)
    return [(a / HOUR, b / HOUR) for a, b in zip(problem.start, problem.end, strict=True)]


@pytest.mark.parametrize("spelling", SPELLINGS + READ_ONLY)
def test_usual_spellings(spelling):
    expected = [(6, 6.25), (12, 12.5), (17.5, 18)]
    assert hours(timed(*(spelled(spelling, *pair) for pair in expected))) == expected


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_clock_writes_and_reads_as_the_user_does(spelling):
    clock = load(timed(spelled(spelling, 8, 9))).clock
    (text,) = spelled(spelling, 13.5)
    assert clock.format(13.5 * HOUR) == text
    assert clock.parse(text, "--now") == clock.parse("13:30", "--now") == 13.5 * HOUR
    assert clock.short(13.5 * HOUR) == "13:30"


def test_day_and_month_that_could_be_swapped_ask_for_the_flag():
    jobs = timed(("03/04/2025 08:00", "03/04/2025 08:05"), ("04/04/2025 08:00", "04/04/2025 09:00"))
    assert "'03/04/2025' may have the day or the month first" in refusal(jobs)
    assert "--date-order" in refusal(timed(("03/04 08:00", "03/04 08:05")))
    assert hours(jobs, date_order="dmy")[1] == (32, 33)
    assert hours(jobs, date_order="mdy")[1] == (31 * 24 + 8, 31 * 24 + 9)


def test_one_date_settles_the_order_of_the_others():
    jobs = timed(("12/04/2025 23:00", "13/04/2025 01:00"))
    assert hours(jobs) == [(23, 25)]
    assert "write all dates alike" in refusal(timed(("04/13/2025 8:00", "13/04/2025 9:00")))


def test_dates_in_a_column_of_their_own():
    rows = ("2025-03-14", "23:30", "00:30"), ("2025-03-15 00:00:00", "01:00", "02:00")
    assert hours(timed(*rows, header="Start Date,Start Time,End Time")) == [(23.5, 24.5), (25, 26)]
    bad = timed(rows[0], ("2025-02-30", "1:00", "2:00"), header="date,start,end")
    assert "row 3, column 'date': '2025-02-30'" in refusal(bad)
    plain = timed(("2025-03-14", 0, 5), ("2025-03-15", 0, 5), header="date,start,end")
    assert "holds several days" in refusal(plain)


def test_the_horizon_starts_at_midnight_unless_stated():
    jobs, notes = timed(("2025-03-14 08:00", "2025-03-16 09:00")), []
    assert read(jobs, notes=notes).horizon_start == 0
    assert "midnight on 2025-03-14" in notes[-1]
    assert read(jobs, horizon_start="06:00").horizon_start == 6 * HOUR
    assert read(jobs, horizon_start="22:00").horizon_start == -2 * HOUR
    assert read(jobs, horizon_start="2025-03-14 07:00").horizon_start == 7 * HOUR
    assert "before the horizon does, at 2025-03-14 08:30" in refusal(jobs, horizon_start="08:30")


def test_offsets_count_when_clocks_change():
    jobs = timed(("2025-10-26T02:30+02:00", "2025-10-26T02:30+01:00"))
    assert hours(jobs) == [(2.5, 3.5)]


def test_local_times_follow_the_stated_zone():
    jobs, notes = timed(("2025-03-30 01:30", "2025-03-30 03:30")), []
    assert hours(jobs, timezone="Europe/Berlin") == [(1.5, 2.5)]
    assert hours(jobs, notes=notes) == [(1.5, 3.5)]
    assert "--timezone" in notes[0]
    assert load(jobs, timezone="Europe/Berlin").clock.format(2 * HOUR) == "2025-03-30 03:00"


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        (("2025-03-30 02:30", "2025-03-30 04:00"), {"timezone": "Europe/Berlin"}, "does not exist"),
        (("2025-10-26 02:30", "2025-10-26 04:00"), {"timezone": "Europe/Berlin"}, "comes twice"),
        (("2025-03-14 08:00Z", "2025-03-14 09:00"), {}, "--timezone"),
        (("2025-03-14 08:00", "2025-03-14 09:00"), {"timezone": "Mars"}, "'Mars' is not known"),
        (("2025-03-14 08:00 IST", "2025-03-14 09:00 IST"), {}, "unknown time zone"),
        (("2025-03-14", "2025-03-14"), {}, "has no time of day"),
        (("14 March 08:00", "14 March 09:00"), {}, "without a year"),
        (("08:61", "09:00"), {}, "'08:61' is not a time"),
        (("-08:00", "09:00"), {}, "'-08:00' is not a time"),
        (("08:00-08:30", "09:00"), {}, "time zone"),
        (("13:00 PM", "14:00"), {}, "AM or PM"),
        (("09:00", "08:00"), {}, "'08:00' is before the job's start"),
        (("12:55", "01:05"), {}, "'01:05' is before the job's start"),
        (("08:00", "30000"), {}, "'30000'"),
        (("-1e308", "5"), {}, "'-1e308' is out of range"),
        (("8am +01:30", "9am +01:30"), {}, "is not a time"),
        (("8.30", "8.45"), {}, "--time-unit clock"),
        (("45730.25", "45730.5"), {}, "--time-unit days"),
    ],
)
def test_times_that_are_wrong_or_ambiguous(times, options, message):
    assert message in refusal(timed(times), **options)


@pytest.mark.parametrize(
    ("times", "options"),
    [
        (("45730.354166667", "45730.375"), {}),
        (("0.354166667", "0.375"), {}),
        (("8.30", "9.00"), {"time_unit": "clock"}),
        (("830", "900"), {"time_unit": "clock"}),
        (("510", "540"), {"time_unit": "minutes"}),
        (("8.5", "9"), {"time_unit": "hours"}),
    ],
)
def test_times_as_numbers(times, options):
    assert hours(timed(times), **options) == [(8.5, 9)]


def test_tenths_stay_seconds_and_units_convert_exactly():
    assert read(timed((0, 0.1), (0.3, 0.4))).start.tolist() == [0, 0.3]
    assert read(timed((0.1, 0.7), header="start_min,end_min")).end[0] == 42


@pytest.mark.parametrize("scale", [1, 1000])
def test_unix_times_keep_their_zero_and_get_a_horizon(scale):
    loaded = load(timed((1741939200 * scale, 1741939500 * scale)))
    assert (loaded.problem.start[0], loaded.problem.horizon_start) == (1741939200, 1741910400)
    assert loaded.clock.short(1741939200) == "08:00"
    assert loaded.clock.format(1741939200) == str(1741939200 * scale)


def starts(*times, **options):
    return [start for start, _ in hours(timed(*((time, time) for time in times)), **options)]


def test_a_night_shift_in_any_order_of_rows():
    assert starts("22:00", "23:30", "01:00", "05:00") == [22, 23.5, 25, 29]
    assert starts("01:00", "05:00", "22:00", "23:30") == [25, 29, 22, 23.5]
    assert starts("22:00", "25:30") == [22, 25.5]
    assert hours(timed(("23:30", "00:30"))) == [(23.5, 24.5)]


def test_a_day_with_a_long_pause_is_one_day():
    assert starts("06:00", "08:00", "21:00", "23:00") == [6, 8, 21, 23]
    assert starts("23:00", "21:00", "08:00", "06:00") == [23, 21, 8, 6]


def test_work_around_the_clock_begins_where_its_rows_or_the_user_say():
    times = [f"{hour % 24}:00" for hour in range(6, 30)]
    assert starts(*times) == list(range(6, 30))
    assert sorted(starts(*sorted(times))) == list(range(24))
    assert sorted(starts(*sorted(times), horizon_start="06:00")) == list(range(6, 30))


def test_an_unclear_beginning_asks_for_the_flag():
    times = [f"{hour}:00" for hour in range(24) if not 3 < hour < 9]
    assert "--horizon-start 06:00" in refusal(timed(*((time, time) for time in times)))


def test_a_job_just_before_the_stated_horizon_is_not_tomorrows():
    jobs = timed(("05:30", "05:40"), ("14:00", "14:10"))
    assert "before the horizon" in refusal(jobs, horizon_start="06:00")


def test_a_stated_horizon_does_not_move_earlier_spotters_to_tomorrow():
    for times, horizon in ((["08:00", "14:00"], "06:00"), (["23:00", "03:00"], "22:00")):
        loaded = load(timed(*((time, time) for time in times)), horizon_start=horizon)
        assert loaded.clock.parse(f"{int(horizon[:2]) - 1}:00", "--now") < loaded.problem.start[0]


def test_a_delay_carries_an_evening_job_past_midnight():
    evening = load(timed(("14:00", "14:10"), ("23:45", "23:55")))
    update = stream(timed(("13:30", "13:40"), ("00:30", "00:40")), "new")
    assert (load_update(update, evening).problem.start / HOUR).tolist() == [13.5, 24.5]


def test_now_and_updates_stay_on_the_clock_of_the_plan():
    night = load(timed(("22:00", "22:10"), ("03:00", "03:10")))
    assert night.clock.parse("01:00", "--now") == 25 * HOUR
    assert load_update(stream(timed(("03:30", "03:40")), "new"), night).problem.start == 27.5 * HOUR
    dated = load(timed(("2025-03-14 22:00", "2025-03-15 03:00")))
    for now in ("01:00", "15.03.2025 01:00", "45731.0416667"):
        assert dated.clock.parse(now, "--now") == 25 * HOUR
    update = stream(timed(("2025-03-15 04:00", "2025-03-15 05:00")), "new")
    assert load_update(update, dated).problem.start == 28 * HOUR
    with pytest.raises(InputError, match="dates here and in the plan"):
        load_update(stream(timed(("04:00", "05:00")), "new"), dated)


@pytest.mark.parametrize(
    ("header", "cell", "options"),
    [
        ("duration_seconds", "900", {}),
        ("Duration (min)", "15", {}),
        ("minutes", "15", {}),
        ("duration", "15", {"duration_unit": "minutes"}),
        ("duration", "15 min", {}),
        ("duration", "0:15:00", {}),
        ("duration", "00:15", {}),
        ("Duration (mm:ss)", "15:00", {}),
        ("duration", "PT15M", {}),
        ("remark", "", {"move_time": "15min"}),
    ],
)
def test_a_start_or_a_due_time_with_a_duration(header, cell, options):
    assert hours(timed(("08:00", cell), header=f"start,{header}"), **options) == [(8, 8.25)]
    assert hours(timed(("08:00", cell), header=f"due_by,{header}"), **options) == [(7.75, 8)]


@pytest.mark.parametrize("cell", ["15", "4:30"])
def test_a_duration_without_a_unit_asks_for_the_flag(cell):
    assert "--duration-unit" in refusal(timed(("08:00", cell), header="start,duration"))


def test_a_job_due_just_after_midnight_starts_the_day_before():
    problem = read(timed(("00:02", "5min"), header="due,duration"))
    assert problem.start[0] == problem.horizon_start == -180


@pytest.mark.parametrize(
    ("seconds", "text"),
    [(0, "0 s"), (0.5, "0.5 s"), (250, "4 min 10 s"), (3900, "1 h 05 min"), (-90, "-1 min 30 s")],
)
def test_readable_durations(seconds, text):
    assert format_duration(seconds) == text
    assert parse_duration(text.lstrip("-"), "--floor") == abs(seconds)


@pytest.mark.parametrize("text", ["", "soon", "-5", "1:30", "5 parsecs", "nan", "1e999"])
def test_bad_durations_name_their_flag(text):
    with pytest.raises(InputError, match="--floor"):
        parse_duration(text, "--floor")


@pytest.mark.parametrize(
    ("starts", "now", "hours", "remark"),
    [
        (("16:00", "23:30"), "00:15", 24.25, "after the last job"),
        (("16:00", "23:30"), "00:00", 0, "before the first job"),
        (("16:00", "23:30"), "06:00", 6, "before the first job"),
        (("16:00", "23:30"), "14:00", 14, None),
        (("05:00", "25:10"), "00:30", 24.5, None),
        (("08:00", "12:00"), "06:00", 6, None),
    ],
)
def test_the_day_of_a_time_given_later(starts, now, hours, remark):
    jobs = timed(*zip(starts, starts, strict=True))
    clock = load(jobs).clock
    assert clock.parse(now, "--now") == hours * HOUR
    assert clock.remark(hours * HOUR) == remark
    assert read(jobs, horizon_start="00:15").horizon_start == HOUR / 4


@pytest.mark.parametrize(
    ("date", "starts", "advice"),
    [
        ("", ("11:00", "12:30", "1:15", "2:00"), "add PM"),
        ("", ("11:00 AM", "12:30 PM", "1:15 AM"), None),
        ("", ("06:00", "12:30", "06:10", "12:00"), None),
        ("2025-03-14 ", ("11:00", "12:30", "1:15"), "add PM"),
        ("2025-03-14 ", ("22:00", "23:50", "00:30"), "change its date"),
        ("2025-03-14 ", ("06:00", "23:00", "06:10", "22:00"), None),
    ],
)
def test_rows_that_step_back_in_time_are_noted(date, starts, advice):
    notes = []
    read(timed(*((date + start,) * 2 for start in starts)), notes=notes)
    found = [note for note in notes if "step back" in note]
    assert [advice in note and "row 4" in note for note in found] == ([True] if advice else [])
