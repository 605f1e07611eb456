"""Habits of real exports. Each file is read rightly, or refused with a remedy that works."""

import pytest
from samples import load, read, refusal, timed

from yardplan.files import plan_file
from yardplan.model import evaluate

YARD = 'doors = 9\nlines = 1\nline_names = ["A"]'
TRIPS = "id,start,end,from,to\na,08:00,08:05,A,B\nb,09:00,09:05,C,A\nc,10:00,10:05,B,C"
SAP = "id,Start Date,Start Time,End Date,End Time\n"
SAP += "a,20260314,{0}80000,20260314,{0}80500\nb,20260314,{0}91500,20260314,{0}92000"
TWO_JOBS = [("08:00:00", "08:05:00"), ("09:15:00", "09:20:00")]
TWO_DAYS = "{},id,start,end\n2026-03-14,a,08:00,08:05\n2026-03-15,b,08:00,08:05"


def spans(jobs, travel=60, notes=None, **options):
    """Each job's start and end, in minutes."""
    problem = read(jobs, travel, notes, **options)
    return [(start / 60, end / 60) for start, end in zip(problem.start, problem.end, strict=True)]


def plan_of(jobs, **options):
    day = load(jobs, **options)
    return plan_file(evaluate(day.problem, [[0, 1]]), day, "plan.csv")


def drives(travel, notes=None, **options):
    """From B to C, and from A to B."""
    return read(TRIPS, travel, notes, **options).drive([0, 1], [1, 2]).tolist()


@pytest.mark.parametrize(
    ("jobs", "options"),
    [
        (timed(("0800", "0805"), ("0915", "0920")), {}),
        (SAP.format("0"), {}),
        (SAP.format(""), {"time_unit": "clock"}),
        (timed(("20260314080000", "20260314080500"), ("20260314091500", "20260314092000")), {}),
        (timed(("202603140800", "202603140805"), ("202603140915", "202603140920")), {}),
        (
            timed(("2603140800", "2603140805"), ("2603140915", "2603140920")),
            {"time_format": "%y%m%d%H%M"},
        ),
        ("id,start,end\n--,-----,---\na,08:00,08:05\nb,09:15,09:20\n\n(2 rows affected)", {}),
        (" id | start | end\n----+-------+----\n a | 08:00 | 08:05\n b | 09:15 | 09:20", {}),
        ("|id|start|end|\n|---|---|---|\n|a|08:00|08:05|\n|b|09:15|09:20|", {}),
        ("Move,Actual,,Planned,\n,Start,End,Start,End\na,8:10,8:20,8:00,8:05\nb,,,9:15,9:20", {}),
        (
            "Move,Start,,End,\n,Date,Time,Date,Time\n"
            "a,2026-03-14,8:00,2026-03-14,8:05\nb,2026-03-14,9:15,2026-03-14,9:20",
            {},
        ),
        (
            "id,Start,End,Start,End\na,7:00,7:05,8:00,8:05\nb,7:10,7:15,9:15,9:20",
            {"columns": {"start": "Start#2", "end": "End#2"}},
        ),
        ("id,Time Started,Time Completed,Elapsed (min)\na,8:00,8:05,12\nb,9:15,9:20,30", {}),
        ("id,start,end,is_deleted\na,8:00,8:05,false\nx,8:00,8:05,true\nb,9:15,9:20,", {}),
        ("id,start,end,cancelled_at\na,8:00,8:05,NULL\nx,8:00,8:05,7:00\nb,9:15,9:20,", {}),
        ('id,start,end\n="01",="08:00",="08:05"\n="02",="09:15",="09:20"', {}),
        (timed(*[(f"1899-12-30 {a}", f"1899-12-30 {b}") for a, b in TWO_JOBS]), {}),
        (timed(*[[f"2026-03-14T{t}+01:00[Europe/Rome]" for t in job] for job in TWO_JOBS]), {}),
        (timed(*[[f"Sat Mar 14 2026 {t} GMT+0100 (CET)" for t in job] for job in TWO_JOBS]), {}),
        ("id,start,end,Actual End\na,8:00,8:05,8:06\nb,9:15,9:20,NULL", {}),
        (
            timed(
                ("2026-03-14 13:00", "2026-03-14 13:05"),
                ("2026-03-14 14:15", "2026-03-14 14:20"),
                header="Start (UTC),end_utc",
            ),
            {"timezone": "America/Chicago"},
        ),
    ],
)
def test_a_file_and_its_plan_give_the_same_two_jobs(jobs, options):
    assert spans(jobs, **options) == [(480, 485), (555, 560)]
    assert spans(plan_of(jobs, **options), **options) == [(480, 485), (555, 560)]


@pytest.mark.parametrize(
    ("jobs", "remedy"),
    [
        (SAP.format(""), "--time-unit clock"),
        ("id,date,start,end\na,2026-03-14,800,805", "--time-unit clock"),
        (timed((800, 815), (930, 945)), "--time-unit clock"),
        (timed(("2603140800", "2603140805")), '--time-format "%y%m%d%H%M"'),
        (TWO_DAYS.format("Shift Date"), '--column "date=Shift Date"'),
        (TWO_DAYS.format("Datum"), "--column date=Datum"),
        ("id,Load Date,start,end\na,3/14/26,8:00,8:05\nb,3/15/26,8:00,8:05", "date=Load Date"),
        ("Day,id,start,end\nMon,a,8:00,8:05\nTue,b,8:00,8:05", "--where Day=Mon"),
        (timed(("2026-03-14 8:00", "2026-03-14 13:05"), header="start_local,end_utc"), "timezone"),
        ("Day,id,start,end\n1,a,8:00,8:05\n2,b,8:00,8:05", "--where Day=1"),
        ("id,date,start,duration\na,2026-03-14,08:00-08:30,5min", "--rows appointments"),
        ("id,start,end\na,8:00,8:05\n\nid,end,start\nb,9:05,9:00", "row 4: a second header"),
        ("Trailer,Door,Start\nT1,1,8:00", "--stay 90min"),
        ("id,Arrival,Departure\na,8:00,9:00", "--column start=Arrival and --column end=Departure"),
        ("id,Start,End,Start\na,7:00,9:00,8:00", '--column "start=Start#1"'),
    ],
)
def test_what_would_be_misread_is_refused_with_its_remedy(jobs, remedy):
    assert remedy in refusal(jobs)


def test_a_column_of_several_days_is_used_ignored_or_noted():
    jobs, notes = TWO_DAYS.format("Datum"), []
    assert spans(jobs, columns={"date": "Datum"}) == [(480, 485), (1920, 1925)]
    assert spans(jobs, columns={"date": ""}) == [(480, 485)] * 2
    assert spans(jobs, where={"Datum": "2026-03-15"}) == [(480, 485)]
    assert spans(TWO_DAYS.format("Order Date"), notes=notes) == [(480, 485)] * 2
    assert "would all fall on one day" in notes[-1]


@pytest.mark.parametrize(
    ("jobs", "options", "remedy"),
    [
        (timed((855, 905), (1055, 1105)), {"time_unit": "clock"}, "--time-unit"),
        (TWO_DAYS.format("Datum"), {"columns": {"date": "Datum"}}, "--column date="),
    ],
)
def test_a_plan_is_not_read_otherwise_than_it_was_written(jobs, options, remedy):
    assert remedy in refusal(plan_of(jobs, **options))


@pytest.mark.parametrize(
    "never",
    ["0000-00-00 00:00:00", "1970-01-01T00:00:00Z", "1/1/1900 12:00:00 AM", "9999-12-31 23:59:59"],
)
def test_a_databases_never_is_no_time(never):
    jobs = timed(("2026-03-14 08:00", "2026-03-14 08:05"), (never, never))
    assert "--skip-untimed" in refusal(jobs)
    assert spans(jobs, skip_untimed=True) == [(480, 485)]
    day = load(f"id,start,end,actual_end\na,2026-03-14 08:00,2026-03-14 08:05,{never}")
    assert day.actuals is None or not day.actuals.done.any()


def test_times_of_day_that_are_stored_on_the_first_day_of_1970_include_midnight():
    assert spans(timed(("1970-01-01 00:00", "1970-01-01 00:05"))) == [(0, 5)]


@pytest.mark.parametrize("zero", ["1970-01-01", "1899-12-30"])
def test_a_time_stored_on_a_first_date_takes_the_date_beside_it(zero):
    rows = (f"{day},2026-03-{day},{zero} 00:{day},{zero} 00:30" for day in (14, 15))
    assert spans("\n".join(["id,date,start,end", *rows])) == [(14, 30), (1455, 1470)]


def test_a_schedule_without_rows_is_a_day_without_jobs():
    assert spans("Appt #,Door,Start,End", YARD) == []
    assert spans("Appt #,Door,Start,End", "from,to,seconds\nA,B,5") == []


def test_each_status_is_shown_as_it_was_understood():
    notes = []
    read("id,start,end,status\na,8:00,8:05,Departed\nb,9:00,9:05,Booked", notes=notes)
    assert "'booked' (still to do); 'departed' (done)" in notes[0]


def test_a_move_that_lasts_hours_among_short_ones_is_noted():
    notes = []
    read(timed(("8:00 AM", "8:05 PM"), ("9:00", "9:05"), ("10:00", "10:05")), notes=notes)
    assert "lasts 4 h or more in row 2" in notes[-1]


@pytest.mark.parametrize("header", ["Actual Start", "Completed", "Earliest", "Release", "PIN"])
@pytest.mark.parametrize("cells", [("yes", "no"), ("2026-03-01",) * 2, ("2026-03-01 7:00",) * 2])
def test_a_column_whose_cells_do_not_fit_its_header_changes_no_time(header, cells):
    jobs = "id,start,end,{}\na,08:00,08:05,{}\nb,09:15,09:20,{}".format(header, *cells)
    day = load(jobs)
    assert day.problem.earliest.tolist() == day.problem.start.tolist() == [28800, 33300]
    assert day.actuals is None


def test_a_release_after_the_stay_holds_no_trailer_back():
    jobs = "trailer,door,slot,start,end,Release Time\nT1,1,A-1,08:00,09:00,08:55"
    assert read(jobs).earliest[0] < 28800
    assert read(jobs, columns={"earliest": "Release Time"}).earliest[0] == 32100


@pytest.mark.parametrize(
    "jobs",
    [
        "Trailer,Door,Time Slot\nT1,1,08:00-09:30",
        "Trailer,Door,Time In,Time Out\nT1,1,08:00,09:30",
        "Trailer,Door,Start,End\nT1,Bay 1,08:00,09:30",
        "Trailer,Door,Start,End\n,1,08:00,09:30",
        "Trailer,Driver,Door,Start,End\nT1,Bob,1,08:00,09:30",
        "Appt #,Origin,Destination,Door,Start,End\n1,Dallas,Tulsa,1,08:00,09:30",
        "PO,Trailer,Door,Start,End\nP1,T1,1,08:00,09:30\nP2,T1,1,08:00,09:30",
        "Trailer,Door,Start,End,Live/Drop\nT1,1,08:00,09:30,D\nT2,2,08:00,09:00,L",
        "Trailer,Door,Start,End,Type\nT1,1,8:00,9:30,Live animals\nT2,2,8:00,9:00,Inbound - Live",
    ],
)
def test_schedules_of_docks_that_hold_one_stay(jobs):
    assert spans(jobs, YARD, move_time="5min") == [(475, 480), (570, 575)]


def test_a_trailer_may_stay_the_night_but_not_by_a_slip_of_the_twelve_hour_clock():
    jobs = "trailer,door,slot,start,end\nT1,1,A-1,{},{}"
    assert spans(jobs.format("18:00", "06:00"), move_time=0) == [(1080, 1080), (1800, 1800)]
    assert "before the appointment begins" in refusal(jobs.format("11:00", "1:00"))


def test_a_slot_that_is_only_numbered_is_not_taken_for_a_door():
    jobs = "trailer,door,slot,start,end\nT1,1,3,08:00,09:00"
    assert "'3' is a door in travel.csv" in refusal(jobs, YARD)
    assert load(jobs, YARD, columns={"slot": ""}).place_names(0)[0].startswith("A-")


def test_a_door_that_is_not_yet_known_can_be_left_out():
    jobs = "trailer,door,slot,start,end\nT1,TBD,A-1,08:00,09:00\nT2,2,A-2,08:00,09:00"
    assert "--where-not door=TBD" in refusal(jobs, YARD)
    assert read(jobs, YARD, where_not={"door": "TBD"}).ids == ("T2-in", "T2-out")


@pytest.mark.parametrize(
    ("travel", "options"),
    [
        ("To \\ From (s),A,B,C\nA,0,7,8\nB,20,0,9\nC,30,40,0", {}),
        ("s,A,B,C\nA,x,20,N/A\nB,7,x,40\nC,8,9,X", {}),
        ("s,A,B,C\nA,0,0,0\nB,20,0,0\nC,30,40,0", {"both_ways": True}),
    ],
)
def test_charts_of_drives(travel, options):
    assert drives(travel, **options) == [40, 20]


def test_degrees_are_not_taken_for_metres():
    places = "name,x,y\nA,10,50\nB,10,50.001\nC,10,50.003"
    assert "--column travel.longitude=x" in refusal(TRIPS, places, speed="1m/s")
    columns = {"travel.longitude": "x", "travel.latitude": "y"}
    assert drives(places, speed="1m/s", columns=columns) == [223, 112]


@pytest.mark.parametrize(
    ("travel", "options", "said"),
    [
        ("s,A,B,C\nA,0,0,0\nB,20,0,0\nC,30,40,0", {}, "give --both-ways"),
        ("To/From (s),A,B,C\nA,0,7,8\nB,20,0,9\nC,30,40,0", {}, "rows are read as where drives"),
        ("from,to,seconds\nB,C,1\nA,B,1", {"travel_unit": "minutes"}, "overrules the unit"),
        ("name,lat,lon\nA,50,10\nB,0,0\nC,50,10.1", {"speed": "5m/s"}, "row 3 lies at 0, 0"),
    ],
)
def test_doubtful_drives_are_noted(travel, options, said):
    notes = []
    drives(travel, notes, **options)
    assert said in " ".join(notes)
