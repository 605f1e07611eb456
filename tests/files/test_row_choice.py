"""Which rows are planned, and whether they are moves or appointments."""

import datetime as dt

import pytest
from samples import load, read, refusal, stream, workbook

import yardplan as yp

LOG = """id,Site,Type,start,end
a,North,Spot,2026-03-02 08:00,2026-03-02 08:05
b,south,Spot,2026-03-02 09:00,2026-03-02 09:05
c,NORTH ,Gate,2026-03-02 23:58,2026-03-03 00:03
d,East,,2026-03-03 08:00,2026-03-03 08:05
"""
STAYS = """41,TR1,1,08:00,09:30
42,TR2,2,08:20,10:00
43,TR3,3,08:40,10:30
44,TR4,4,09:00,11:00
45,TR5,1,10:15,11:45
"""
UNTIMED = """id,status,start,end
M1,Done,08:00,08:10
M2,Done,08:05,08:20
M3,Nobody free,08:12,NA
M4,Done,08:30,08:40
M5,Gate only,,08:45
M6,Done,09:00,09:10
"""


def outcome(problem):
    """The jobs, the least fleet, and the least buffer with that fleet."""
    fleet = yp.min_fleet(problem)
    return len(problem), fleet, yp.solve(problem, fleet).buffer_min


@pytest.mark.parametrize(
    ("options", "ids", "count"),
    [
        ({"where": {"Site": "north"}}, "ac", "2 rows"),
        ({"where": {"site": ["South", "East"]}}, "bd", "2 rows"),
        ({"where": {"Site": "North", "Type": "Spot"}}, "a", "1 row "),
        ({"where": {"Type": ""}}, "d", "3 rows"),
        ({"where_not": {"Type": ["Gate", ""]}}, "ab", "2 rows"),
        ({"where_not": {"Type": "Idle"}}, "abcd", "0 rows"),
        ({"day": "2026-03-02"}, "abc", "1 row "),
        ({"day": dt.date(2026, 3, 3)}, "d", "3 rows"),
    ],
)
def test_rows_are_chosen_and_the_others_counted(options, ids, count):
    notes = []
    loaded = load(LOG, notes=notes, **options)
    assert "".join(loaded.problem.ids) == ids
    assert loaded.cancelled == set("abcd") - set(ids)
    assert any(f"left out {count}" in note for note in notes)


@pytest.mark.parametrize(
    ("jobs", "options", "words"),
    [
        (LOG, {"where": {"Yard": "North"}}, "--where names the column 'Yard'"),
        (LOG, {"where_not": {"Yard": "North"}}, "--where-not names the column 'Yard'"),
        (LOG, {"where": {"Site": "West"}}, "it holds 'North', 'south', 'NORTH', 'East'"),
        (LOG, {"day": "2026-03-04"}, "the rows are on 2026-03-02, 2026-03-03"),
        (UNTIMED, {"day": "2026-03-04"}, "the times have none"),
        (LOG, {"stay": "1h", "rows": "moves"}, "--stay is for appointments"),
        (LOG, {"statuses": {"X": "cancelled"}}, "--status needs a column"),
        (LOG, {"priorities": {"AOG": 9}}, "--priority needs a column"),
        (LOG, {"columns": {"slot": "Site"}}, "which only appointments have"),
        (LOG, {"columns": {"jobs.id": "Number"}}, "names 'Number'"),
        (LOG, {"move_time": "travel"}, "--move-time is not used"),
    ],
)
def test_an_option_that_cannot_be_obeyed_is_refused(jobs, options, words):
    assert words in refusal(jobs, **options)


def test_rows_that_are_left_out_are_not_checked():
    assert len(read(LOG + "a,West,Spot,soon,later", where_not={"Site": "West"})) == 4


def test_a_workbooks_date_and_number_are_chosen_as_they_show():
    rows = [[f"j{n}", dt.datetime(2026, 3, 2 + n), 7 + n, "08:00", "08:05"] for n in range(2)]
    book = workbook(Moves=[["id", "Date", "Dock", "start", "end"], *rows])
    assert read(book, where={"Date": "2026-03-03", "Dock": 8}).ids == ("j1",)


def test_a_day_is_chosen_among_dates_that_head_their_rows():
    jobs = "id,start,end\n2026-03-02,,\na,08:00,08:05\n2026-03-03,,\nb,08:00,08:05\nc,09:00,09:05"
    assert read(jobs).start.tolist() == [28800, 86400 + 28800, 86400 + 32400]
    assert read(jobs, day="2026-03-03").ids == ("b", "c")


def test_rows_without_times_are_skipped_on_request():
    message, notes = refusal(UNTIMED), []
    assert "row 4, column 'end': 'NA'" in message
    assert "--skip-untimed" in message
    assert outcome(read(UNTIMED, 120, notes, skip_untimed=True)) == (4, 2, 1080)
    assert any("skipped 2 rows without a time: rows 4, 6" in note for note in notes)


def test_a_mistyped_time_is_not_skipped():
    assert "'08:6O'" in refusal(UNTIMED.replace("08:20", "08:6O"), skip_untimed=True)


@pytest.mark.parametrize(
    "header",
    [
        "Appt #,Trailer,Bay,Appointment Start,Appointment End",
        "Appt #,Trailer,Door,Appointment Start,Appointment End",
        "Appt #,Trailer,Ramp,Appointment Start,Appointment End",
        "No,Trailer,Dock,Start,End",
    ],
)
def test_long_stays_at_doors_are_appointments(header):
    jobs = f"{header}\n{STAYS}"
    assert outcome(read(jobs, 120, move_time="5min")) == (10, 1, 180)
    assert outcome(read(jobs, 120, rows="moves"))[:2] == (5, 4)


@pytest.mark.parametrize(
    "jobs",
    [
        "id,trailer,door,start,end\na,T,1,08:00,08:04",
        "Move ID,trailer,door,start,end\na,T,1,08:00,09:04",
        "id,door,start,end\na,1,0,7200",
        "id,from,to,Appointment Begin,Appointment End\na,A,B,08:00,09:04",
    ],
)
def test_moves_that_name_a_door_stay_moves(jobs):
    assert read(jobs).ids == ("a",)


@pytest.mark.parametrize(
    ("jobs", "other"), [(LOG, "appointments"), (f"No,Trailer,Dock,Start,End\n{STAYS}", "moves")]
)
def test_the_kind_of_row_is_always_said_with_the_way_to_the_other(jobs, other):
    notes = []
    yp.read_day(stream(jobs, "jobs.csv"), 60, on_note=notes.append)
    assert any(f"rows='{other}'" in note for note in notes)
    assert not any("--" in note for note in notes)


def test_any_rows_are_appointments_on_request():
    problem = read("id,start,end\na,08:00,08:10", rows="appointments", move_time=60)
    assert problem.start.tolist() == [28740, 29400]


@pytest.mark.parametrize(
    ("header", "live", "dropped"),
    [("Load Type", "Live Unload", "Drop"), ("Type", "LIVE", "Inbound"), ("Live Load", "Y", "N")],
)
def test_live_loads_need_no_spotter(header, live, dropped):
    jobs = f"Trailer,Door,Start,End,{header}\nT,1,08:00,09:00,{live}\nU,1,09:00,10:00,{dropped}"
    notes = []
    assert read(jobs, notes=notes).ids == ("U-in", "U-out")
    assert any("skipped 1 live load" in note for note in notes)
    assert len(read(jobs, columns={"live": ""})) == 4
    early = read(jobs, early="15min")
    assert early.earliest.tolist() == early.start.tolist()


def test_a_sites_own_words():
    jobs = "id,start,end,prio,state\na,0,5,AOG,ok\nb,9,15,1,X\nc,20,25,high,Erledigt\nd,30,35,1,"
    assert "--priority AOG=3" in refusal(jobs)
    words = {"statuses": {"x": "cancelled", "erledigt": "done"}, "priorities": {"aog": 9, "1": 4}}
    loaded = load(jobs, **words)
    assert (loaded.problem.ids, loaded.problem.weight.tolist()) == (("a", "c", "d"), [9, 3, 4])
    assert loaded.actuals.done.tolist() == [False, True, False]


REPORT = """Pushback list
Days: 1, 2, 3, 4, 5, 6, 7, 8, 9 and 10

Date,Flight,Planned off-block
2026-03-02,11,06:00
2026-03-02,12,06:05
2026-03-02,13,07:40
2026-03-02,14,11:55
2026-03-02,15,17:10
"""


@pytest.mark.parametrize(
    "footer",
    [
        "\n SOURCE: Apron office",
        "Note: times are local, and may change, at short notice",
        "\nAll rights reserved\nCopyright 2026 Apron office",
        "Times are subject to change,,",
    ],
)
def test_a_reports_title_and_footer_are_no_jobs(footer):
    assert "among 'Date', 'Flight', 'Planned off-block'" in refusal(REPORT + footer)
    options = {"move_time": "10min", "columns": {"start": "Planned off-block"}}
    assert outcome(read(REPORT + footer, 120, **options)) == (5, 2, 5280)


@pytest.mark.parametrize("last", ["M 9,,", "\nM 9,8:7x,09:00", "Note: b,08:10,"])
def test_a_faulty_last_job_is_no_footer(last):
    assert "row " in refusal(f"id,start,end\na,08:00,08:05\n{last}")
