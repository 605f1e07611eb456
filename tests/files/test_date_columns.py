"""Dates that stand apart from their times: in a column, or once for each day."""

import datetime as dt
from itertools import permutations

import pytest
from samples import load, read, refusal, stream, timed, workbook

from yardplan.files import load_update

MONDAY, TUESDAY = "2026-03-16", "2026-03-17"


def hours(jobs, **options):
    problem = read(jobs, **options)
    return [(a / 3600, b / 3600) for a, b in zip(problem.start, problem.end, strict=True)]


@pytest.mark.parametrize(
    "header",
    [
        "X Start Date,X Start Time,X End Date,X End Time",
        "Date In,Time In,Date Out,Time Out",
        "dock_dt,dock_tm,undock_dt,undock_tm",
        "Arrive Day,Arrive,Leave Day,Leave",
    ],
)
def test_a_time_takes_the_date_column_of_its_name(header):
    _, start, _, end = header.split(",")
    jobs = timed(("2026-01-01", MONDAY, "08:00", TUESDAY, "09:00"), header=f"Date,{header}")
    loaded = load(jobs, columns={"start": start, "end": end})
    assert (loaded.problem.end[0], loaded.clock.format(0)) == (33 * 3600, f"{MONDAY} 00:00")


def test_a_named_date_column_outranks_that_of_the_same_name():
    header = "Planned Start Date,Planned Start Time,end,Shifted"
    jobs = timed((MONDAY, "08:00", "09:00", TUESDAY), header=header)
    assert load(jobs, columns={"date": "Shifted"}).clock.format(0) == f"{TUESDAY} 00:00"


REQUESTS = [("22:00", "22:10", "22:20"), ("23:40", "23:55", "00:05"), ("23:55", "00:10", "00:20")]


@pytest.mark.parametrize("rows", list(permutations(REQUESTS)))
def test_a_move_after_midnight_is_on_the_day_after_its_request(rows):
    paired = timed(*((MONDAY, *row) for row in rows), header="Request Date,Request Time,start,end")
    joined = timed(*((f"{MONDAY} {asked}", *row) for asked, *row in rows), header="date,start,end")
    for problem in (read(paired, columns={"date": "Request Date"}), read(joined)):
        assert sorted(problem.end / 60) == [1340, 1445, 1460]


@pytest.mark.parametrize("rows", list(permutations(REQUESTS)))
@pytest.mark.parametrize("second", ["Time Requested", "Remark"])
def test_a_date_that_may_be_that_of_the_request_is_noted_in_any_order(rows, second):
    notes = []
    read(timed(*((MONDAY, *row) for row in rows), header=f"Date,{second},start,end"), notes=notes)
    (note,) = [note for note in notes if "day of the request" in note]
    assert f"row {rows.index(REQUESTS[-1]) + 2}." in note


def test_requests_that_agree_with_the_date_get_no_note():
    rows, notes = [(MONDAY, "00:01", "00:10", "00:20"), (MONDAY, *REQUESTS[0])], []
    read(timed(*rows, header="Date,Time Requested,start,end"), notes=notes)
    assert not any("day of the request" in note for note in notes)


def test_minutes_that_begin_again_each_day():
    rows = (MONDAY, 600, MONDAY, 660), (MONDAY, 1380, TUESDAY, 30), (TUESDAY, 600, TUESDAY, 660)
    jobs, expected = (
        timed(*rows, header="date,start,end_date,end"),
        [(10, 11), (23, 24.5), (34, 35)],
    )
    assert hours(jobs, time_unit="minutes") == expected
    assert hours(timed(*rows, header="date,start (min),end_date,end (min)")) == expected
    assert "give --time-unit if they count from each day's midnight" in refusal(jobs)
    update = stream(timed(rows[2], header="date,start,end_date,end"), "new")
    assert load_update(update, load(jobs, time_unit="minutes")).problem.start[0] == 34 * 3600


def test_minutes_that_count_on_past_midnight_do_not_take_their_date_too():
    jobs = timed((MONDAY, 1380, 1400), (TUESDAY, 1500, 1530), header="date,start,end")
    assert "holds several days" in refusal(jobs, time_unit="minutes")
    assert hours(jobs, time_unit="minutes", columns={"date": ""})[1] == (25, 25.5)


@pytest.mark.parametrize("form", [str, lambda value: value])
def test_an_end_date_without_a_time_is_no_end(form):
    days = [form(dt.date(2026, 3, day)) for day in (16, 17)]
    rows = [[day, day, form(dt.time(23))] for day in days]
    jobs = workbook(Moves=[["Start Date", "End Date", "Pickup Time"], *rows])
    assert hours(jobs, move_time="2h") == [(23, 25), (47, 49)]
    assert "--move-time" in refusal(jobs)


def test_an_end_date_at_midnight_is_an_end_beside_other_moments():
    jobs = timed((f"{MONDAY} 23:00", f"{TUESDAY} 00:00"), header="Start Date,End Date")
    assert hours(jobs) == [(23, 24)]


@pytest.mark.parametrize(
    "lines",
    [
        f"id,start,end|{MONDAY}|a,8:00,9:00|b,9:00,10:00|{TUESDAY},,|c,8:00,9:00",
        "Day: 16.3.26|id,start,end|a,8:00,9:00|b,9:00,10:00|Day:,17.3.26|id,start,end|c,8:00,9:00",
        "start,end|,Monday 16 March 2026|8:00,9:00|9:00,10:00|,Tuesday 17 March 2026|8:00,9:00",
        f"date,start,end|{MONDAY},8:00,9:00|,9:00,10:00|{TUESDAY},8:00,9:00",
        f"date,start,end|{MONDAY}|,8:00,9:00|,9:00,10:00|{TUESDAY}|,8:00,9:00",
    ],
)
def test_a_date_given_once_for_each_day(lines):
    assert hours(lines.replace("|", "\n")) == [(8, 9), (9, 10), (32, 33)]


def test_a_job_at_midnight_is_no_heading():
    jobs = f"start,remark\n{MONDAY} 23:00,\n{TUESDAY} 00:00,\n{TUESDAY} 01:00,"
    assert hours(jobs, move_time="1h") == [(23, 24), (24, 25), (25, 26)]


def test_a_day_keeps_its_date_when_its_first_row_is_cancelled():
    jobs = (
        f"date,start,end,status\n{MONDAY},8:00,9:00,\n{TUESDAY},8:00,9:00,cancelled\n,9:00,10:00,"
    )
    assert hours(jobs) == [(8, 9), (33, 34)]


def test_a_date_that_is_missing_is_not_made_up():
    rows = [(date, "08:00", "09:00") for date in (MONDAY, MONDAY, "", TUESDAY)]
    assert "row 4, column 'date': the cell is empty" in refusal(
        timed(*rows, header="date,start,end")
    )
    assert "row 2, column 'date'" in refusal(f"id,start,end\na,8:00,9:00\n{TUESDAY}\nb,8:00,9:00")


def test_the_rows_that_are_left_out_still_settle_the_order_of_day_and_month():
    rows = [
        (date, "08:00", "09:00", site) for date, site in (("12/03/2026", "N"), ("13/03/2026", "S"))
    ]
    loaded = load(timed(*rows, header="date,start,end,site"), where={"site": "N"})
    assert loaded.clock.local(0).date() == dt.date(2026, 3, 12)
