"""Headers, ids, priorities, statuses, and the list of faults."""

import pickle

import pytest
from samples import EXPECTED, JOBS, TRAVEL, load, read, refusal, summary

from yardplan import min_fleet, solve
from yardplan.files import ReadOptions, load_update
from yardplan.model import InputError

BODY = JOBS.split("\n", 1)[1]


def with_column(header, *values):
    rows = (f"j{n},{n * 3000},{n * 3000 + 60},{value}" for n, value in enumerate(values))
    return "\n".join([f"id,start,end,{header}", *rows])


@pytest.mark.parametrize(
    "header",
    [
        "move_id,started_at,completed_at,weight,from_location,to_location",
        "Move ID,startTime,endTime,Weight,FromLoc,ToLoc",
        "move_number,Start (s),due_by,WEIGHT,Move Origin,Move Destination",
        "WarehouseTask,start_seconds,end_seconds,weight,sourceLocationId,destinationLocationId",
        "trip_id,Departure Time,Arrival Time,weight,from,to",
        "Move #,sTaRt,eNd,weight,from,to",
    ],
)
def test_usual_headers(header):
    assert summary(read(f"{header}\n{BODY}", TRAVEL)) == EXPECTED


def test_other_headers_are_mapped():
    jobs = f"Nr,Beginn,Ende,Gewicht,Von,Nach\n{BODY}"
    assert "no column for 'start' among 'Nr', 'Beginn'" in refusal(jobs)
    headers = ["nr", "Beginn", "Ende", "Gewicht", "Von", "Nach"]
    columns = dict(zip(["id", "start", "end", "weight", "from", "to"], headers, strict=True))
    assert summary(read(jobs, TRAVEL, columns=columns)) == EXPECTED


def test_a_mapped_header_that_is_absent_is_a_fault():
    assert "--column names 'Prio' for 'weight'" in refusal(columns={"weight": "Prio"})


def test_two_columns_for_one_meaning_are_ambiguous():
    jobs = "id,planned_start,scheduled_start,end\na,0,5,10"
    assert "'planned_start', 'scheduled_start' could each be 'start'" in refusal(jobs)
    assert read(jobs, columns={"start": "scheduled_start"}).start[0] == 5


def test_columns_that_are_not_used_are_noted():
    notes = []
    read(with_column("Gewicht", 2, 3), notes=notes)
    assert "not used: 'Gewicht'" in notes[0]


def test_a_row_of_data_is_not_taken_for_an_unknown_header():
    assert "among 'Ab', 'Bis'" in refusal("Ab,Bis,Ort,Stand\n8:00,8:05,Dock,cancelled")


def test_a_trailer_is_no_id():
    loaded = load("trailer,start,end\nT1,0,5\nT1,10,15")
    assert (loaded.problem.ids, loaded.trailers) == (("1", "2"), ("T1", "T1"))


def test_updated_jobs_need_ids():
    with pytest.raises(InputError, match="no column for 'id'"):
        load_update({"start": [0], "end": [5]}, load())


def test_priorities_as_words():
    jobs = with_column("Priority", "low", "Normal", " HIGH", "urgent.", "hot", "")
    assert read(jobs).weight.tolist() == [1, 2, 3, 4, 5, 2]
    assert "row 3, column 'Priority': 'soon'" in refusal(with_column("Priority", "low", "soon"))


def test_a_numeric_priority_may_be_a_rank():
    jobs = with_column("Priority", 1, 2, 4)
    assert "--column rank=Priority" in refusal(jobs)
    assert read(jobs, columns={"rank": "Priority"}).weight.tolist() == [1, 0.5, 0.25]
    assert read(jobs, columns={"weight": "Priority"}).weight.tolist() == [1, 2, 4]
    assert read(jobs, columns={"priority": ""}).weight.tolist() == [1, 1, 1]


@pytest.mark.parametrize("header", ["Weight (kg)", "weight_lbs"])
def test_a_mass_is_no_weight(header):
    notes = []
    assert read(with_column(header, 18000, 900), notes=notes).weight.tolist() == [1, 1]
    assert "is a mass" in notes[0]


def test_a_weight_that_may_be_a_mass_is_never_silent():
    notes = []
    read(with_column("weight", 18000, 900), notes=notes)
    assert "--column weight=" in notes[0]
    assert "--column weight=" in refusal(with_column("weight", "18000 kg"))
    assert "--column weight=" in refusal(with_column("weight,priority", "18000,high"))


def test_cancelled_rows_are_skipped_before_they_are_checked():
    notes = []
    jobs = with_column("Status", "open", "Cancelled", "No-Show", "done", "VOID") + "\nx,,,canceled"
    assert read(jobs, notes=notes).ids == ("j0", "j3")
    assert "skipped 4 cancelled rows: rows 3, 4, 6, 7" in notes[-1]
    assert read(with_column("cancelled", "no", "Yes", "")).ids == ("j0", "j2")


def test_all_faults_are_listed_with_file_row_column_and_value():
    jobs = """Yard 4
id,start,end,weight,from,to
a,0,10,0,D1,P1
b,NaN,30,1,P2,D2
a,50,40,1,Gate,P1

,-5,70,x,D1,P1
"""
    with pytest.raises(InputError) as caught:
        read(jobs, TRAVEL.replace("90", "-90").replace("15", "soon"))
    assert sorted(fault.split(" is ")[0].split(" must")[0] for fault in caught.value.faults) == [
        "jobs.csv, row 3, column 'weight': '0'",
        "jobs.csv, row 4, column 'start': 'NaN'",
        "jobs.csv, row 5, column 'end': '40'",
        "jobs.csv, row 5, column 'from': 'Gate'",
        "jobs.csv, row 5, column 'id': 'a'",
        "jobs.csv, row 7, column 'id': the cell",
        "jobs.csv, row 7, column 'start': '-5' has the job start before the horizon does, at 0; "
        "see horizon_start",
        "jobs.csv, row 7, column 'weight': 'x'",
        "travel.csv, row 3, column 'seconds': '-90'",
        "travel.csv, row 5, column 'seconds': 'soon'",
    ]


@pytest.mark.parametrize(
    "option",
    [{"date_order": "dym"}, {"encoding": "zip"}, {"columns": {"strat": "A"}}, {"columns": ["a"]}],
)
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        ReadOptions(**option)


def test_priorities_written_p1_are_ranks_on_request():
    jobs = with_column("Priority", "P1", "p2", "P4")
    assert "rank=Priority" in refusal(jobs)
    assert read(jobs, columns={"rank": "Priority"}).weight.tolist() == [1, 0.5, 0.25]


def test_one_heavy_trailer_raises_the_question_of_mass():
    notes = []
    read(with_column("Weight", "12000", "350", "1"), notes=notes)
    assert any("If it is a mass" in note for note in notes)


def test_an_empty_weight_is_one():
    notes = []
    assert read(with_column("weight", 3, "", 2), notes=notes).weight.tolist() == [3, 1, 2]
    assert "empty in row 3, where the weight is taken as 1" in notes[0]
    assert read(with_column("rank", 1, "", 4)).weight.tolist() == [1, 0.25, 0.25]


def test_cells_decide_between_two_likely_headers():
    trips = ["8:00,North,South", "8:40,South,East", "8:40,South,East"]
    rows = (f"3/16/2026 {trip[:4]},3/16/2026 9:{trip[2:]}" for trip in trips)
    notes = []
    loaded = load("\n".join(["START_DATE*,END_DATE*,START*,STOP*", *rows]), 300, notes)
    assert loaded.problem.start.tolist() == [28800, 31200, 31200]
    assert loaded.place_names(1) == ("South", "East")
    assert any("rows 3 and 4 are the same" in note for note in notes)


def test_a_start_that_holds_no_times_is_a_fault_where_no_other_column_does():
    assert "column 'start': 'North'" in refusal("id,start,duration\na,North,5min")


TRIPS = """id,departure_time,from,to
T1,06:00,A,B
T2,06:30,B,A
T3,06:40,A,B
T4,07:30,A,B
T5,08:05,B,A
"""


def test_a_job_lasts_as_long_as_its_drive_on_request():
    travel = "from,to,minutes\nA,B,20\nB,A,20"
    assert "--move-time travel" in refusal(TRIPS, travel)
    problem = read(TRIPS, travel, move_time="travel")
    assert (min_fleet(problem), solve(problem, 2).buffer_min) == (2, 600)
    assert "row 3, column 'to'" in refusal(TRIPS, travel[:-7], move_time="travel")


@pytest.mark.parametrize("prefix", ["", "travel."])
def test_naming_a_travel_column_leaves_the_jobs_alone(prefix):
    named = {"from": "start", "to": "end", "travel": "longest"}
    columns = {prefix + meaning: header for meaning, header in named.items()}
    travel = TRAVEL.replace("from,to,seconds", "start,end,longest")
    assert summary(read(JOBS, travel, columns=columns, travel_unit="seconds")) == EXPECTED


def test_a_time_takes_the_date_column_of_the_same_name():
    jobs = "id,X Start Date,X Start Time,X End Date,X End Time\na,2026-03-02,08:00,2026-03-03,09:00"
    problem = read(jobs, columns={"start": "X Start Time", "end": "X End Time"})
    assert problem.end[0] - problem.start[0] == 25 * 3600


def test_headers_of_terminals_logs():
    jobs = "bus,From Position,To Position,Time Completed,Elapsed Time (Minutes)\n7,A,B,08:10,4"
    loaded = load(jobs)
    assert (loaded.problem.start[0], loaded.place_names(0)) == (8 * 3600 + 360, ("A", "B"))


def test_one_kind_of_fault_cannot_hide_another():
    rows = [f"j{n},8:7{n},09:00,1" for n in range(200)]
    lines = refusal("\n".join(["id,start,end,weight", *rows, "z,08:00,09:00,-1"])).splitlines()
    assert len(lines) == 7
    assert "195 more like these, 200 in all" in lines[5]
    assert "column 'weight': '-1'" in lines[6]


def test_a_python_caller_is_told_of_an_argument():
    with pytest.raises(InputError, match=r"columns=\{'start': 'HEADER'\}") as caught:
        read("Ab,Bis\n8:00,8:05")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.faults) == (str(caught.value), caught.value.faults)
    assert "--" not in str(copy)
