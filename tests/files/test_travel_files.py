"""Every form of travel."""

import csv
import math

import numpy as np
import pytest
from samples import EXPECTED, JOBS, TRAVEL, load, read, refusal, summary, timed

from yardplan.files import day_files, read_problem
from yardplan.terminal import Yard, generate

MATRIX = "seconds,D1,D2,P2\nP1,60,90,30\nD2,15,-,75\n"
CLOCK_JOBS = "id,start,end,from,to\na,08:00,08:05,A,B\nb,09:00,09:05,C,A\n"
PAPER_JOBS = "id,start,end\n1,3,5\n2,6,8\n3,9,15\n"
YARD_JOBS = "id,start,end,from,to\na,08:00,08:05,{},{}\nb,09:00,09:05,{},D1\n"


@pytest.mark.parametrize(
    ("travel", "options"),
    [
        (MATRIX, {}),
        ("".join("," + line for line in MATRIX.splitlines(True)), {}),
        ("D1,P2,D2,P1,seconds\n60,30,90,0,P1\n15,75,0,9,D2", {}),
        (MATRIX.replace("P2", "P2,Remarks").replace("75", "75,checked"), {}),
        ("Drives in the yard\n\n" + MATRIX.replace(",", ";"), {}),
        (MATRIX.replace("seconds", "from \\ to"), {}),
        (",D1,D2,P2\nP1,1,1.5,0.5\nD2,0.25,,1.25", {"travel_unit": "minutes"}),
        ("min,D1,D2,P2\nP1,1,1.5,0.5\nD2,0.25,,1.25", {}),
        ("Origin,Destination,Travel Time (min)\np1,p2,0.5\nP1,D2,1.5\nD1,D2,9", {}),
        ("from,to,time\nP1,P2,0:00:30\nP1,D2,1 min 30 s\nD1,D1,0", {}),
        ("from,to,distance_m\nP1,P2,150\nP1,D2,450\nD1,D2,5", {"speed": "18 km/h"}),
        ("from,to,seconds\nP2,P1,30\nD2,P1,1\nP1,D2,90\nD1,D2,9", {"both_ways": True}),
        ("place,x,y\nP1,0,0\nP2,100,50\nD1,7,7\nD2,-50,400", {"speed": "5m/s"}),
    ],
)
def test_forms_of_travel(travel, options):
    assert summary(read(JOBS, travel, **options)) == EXPECTED


@pytest.mark.parametrize("travel", [90, 90.0, np.int64(90), "90", "90s", "1.5 min", "0:01:30"])
def test_one_drive_for_all(travel):
    assert read_problem({"id": [1], "start": [0], "end": [5]}, travel).travel == 90


def test_latitude_and_longitude():
    travel = "name,lat,lon\nA,0,0\nB,60,10\nC,60,10.02"
    # At 60 degrees north, a degree of longitude is half of the equator's 111.2 km.
    assert read(CLOCK_JOBS, travel, speed="1 m/s").drive(0, 1) == 1112


@pytest.mark.parametrize(
    ("travel", "flag"),
    [
        (None, "--travel"),
        ("from,to,time\nB,C,2\nA,A,0", "--travel-unit"),
        (",A,C\nB,1,2", "--travel-unit"),
        ("from,to,time\nB,C,1:30\nA,A,0", "--travel-unit"),
        ("from,to,distance\nB,C,200\nA,A,0", "--travel-unit"),
        ("from,to,metres\nB,C,200\nA,A,0", "--speed"),
        ("place,x,y\nA,0,0\nB,1,1\nC,2,2", "--speed"),
    ],
)
def test_what_travel_leaves_open_asks_for_its_flag(travel, flag):
    assert flag in refusal(CLOCK_JOBS, travel)


def test_only_a_missing_pair_that_a_link_could_need_is_a_fault():
    travel = TRAVEL.replace("P1,D2,90", "D2,P1,90")
    message = refusal(JOBS, travel)
    assert message.startswith("travel.csv: the drive from 'P1' to 'D2' is missing")
    assert "--both-ways" in message
    assert "\n" not in message
    assert read(JOBS, travel, missing_no_route=True).drive(0, 2) == math.inf
    assert summary(read(JOBS, TRAVEL.replace("D2,P2,75\n", ""))) == EXPECTED


@pytest.mark.parametrize("word", ["inf", "Infinity", "no route"])
def test_no_route(word):
    assert read(JOBS, TRAVEL.replace("90", word)).drive(0, 2) == math.inf


@pytest.mark.parametrize(
    ("travel", "message"),
    [
        (TRAVEL + "p1,P2,31", "row 7, column 'seconds': '31' differs from row 2"),
        (TRAVEL.replace("90", "nan"), "row 3, column 'seconds': 'nan'"),
        (MATRIX + "P1,1,2,3", "'P1' heads an earlier row too"),
        (MATRIX.replace("P2", "D1"), "'D1' heads two columns"),
        (MATRIX.replace("75", "x"), "row 3, column 'P2': 'x'"),
        ("place,x,y\nP1,0,0\nP1,1,1", "row 3, column 'place': 'P1' has other coordinates"),
        ("place,lat,lon\nP1,91,0", "row 2, column 'lat': '91'"),
        ("from,to\nP1,P2", "no column for 'travel'"),
    ],
)
def test_bad_travel(travel, message):
    assert message in refusal(JOBS, travel, speed="5 m/s")


def test_a_faulty_drive_is_not_reported_as_missing_too():
    assert "missing" not in refusal(JOBS, TRAVEL.replace("90", "soon"))


def test_places_of_a_matrix_may_be_called_like_coordinates():
    jobs = "id,start,end,from,to\na,0,5,X,Y\nb,50,55,X,Y"
    assert read(jobs, "place,X,Y\nX,0,3\nY,4,0").drive(0, 1) == 4


@pytest.mark.parametrize(
    "travel",
    [
        "seconds,3,2,1\n3,0,7,3\n1,inf,1,0\n2,4,0,1",
        "0,1,inf\n1,0,4\n3,7,0",
        "from,to,seconds\n1,2,1\n1,3,inf\n2,3,4\n2,1,1\n3,1,3\n3,2,7",
        np.array([[0, 1, np.inf], [1, 0, 4], [3, 7, 0]]),
    ],
    ids=["labelled", "bare", "list", "array"],
)
def test_a_matrix_of_jobs(travel):
    problem = read(PAPER_JOBS, travel)
    assert problem.origin is None
    assert problem.travel.tolist() == [[0, 1, math.inf], [1, 0, 4], [3, 7, 0]]


def test_a_matrix_of_jobs_must_fit_them():
    assert "a row for each of the 3 jobs" in refusal(PAPER_JOBS, "0,1\n1,0")
    assert "row 4: the job '3'" in refusal(PAPER_JOBS, ",1,2\n1,0,1\n2,1,0")
    assert "no column for 'from'" in refusal(PAPER_JOBS, TRAVEL)


def test_a_bare_matrix_is_not_taken_for_jobs_that_have_places():
    assert "first row and column" in refusal(JOBS, "0,1,2\n1,0,4\n3,7,0")


def test_places_that_no_job_uses_are_kept_for_spotters():
    assert "Gate" in read(JOBS, TRAVEL + "Gate,D1,5").locations


def test_a_long_list_of_unused_places_builds_no_large_table():
    travel = TRAVEL + "".join(f"X{n},Y{n},1\n" for n in range(15_000))
    problem = read(JOBS, travel)
    assert (summary(problem), len(problem.locations)) == (EXPECTED, 4)


@pytest.mark.parametrize(
    ("names", "places"),
    [
        ("", ("D2", "P2-3", "P1-1")),
        ("", ("Door 02", "p2 03", "P1-01")),
        ('line_names = ["A", "B"]', ("2", "B3", "a-01")),
    ],
)
def test_a_yard_file(names, places):
    loaded = load(YARD_JOBS.format(*places), f"doors = 3\nlines = 2\nempty_speed = 2\n{names}")
    yard = Yard(3, 2, empty_speed=2)
    assert loaded.day.yard == yard == load(YARD_JOBS.format("D1", "D2", "D3"), yard).day.yard
    assert loaded.problem.origin.tolist() == [1, 3]
    assert loaded.problem.drive(0, 1) == yard.travel()[8, 3]


def test_a_yard_file_tells_how_long_moves_take():
    jobs = timed(("08:00", "P1-1", "D101"), header="due,from,to")
    problem = read(jobs, "doors = 3\nlines = 2\nfirst_door = 101")
    assert problem.end[0] - problem.start[0] == Yard(3, 2).move_seconds(3, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("doors = 3", "the key 'lines' is missing"),
        ("doors = 3\nlines = 2\nspeed = 4", "the key 'speed' is not one of"),
        ("doors = 0\nlines = 2", "travel.csv: doors"),
        ("doors = 3\nlines = ", "not valid TOML"),
        ("doors = 3\nlines = 2\nline_names = ['A', 'a']", "line_names must differ"),
        ("doors = 1\nlines = 1", "row 2, column 'from': 'D2' is not in travel.csv"),
    ],
)
def test_bad_yard_files(text, message):
    assert message in refusal(YARD_JOBS.format("D2", "P1-1", "P1-1"), text)


@pytest.mark.parametrize("travel", ["travel.csv", "yard.toml"])
@pytest.mark.parametrize("doors", [4, 170], ids=["list", "matrix"])
def test_a_generated_day_reads_back(doors, travel):
    day = generate(doors, 2, seed=3, trucks=8)
    files = day_files(day)
    loaded = load(files["jobs.csv"], files[travel])
    for name in ("start", "end", "weight", "origin", "destination", "travel", "ids"):
        assert np.array_equal(getattr(loaded.problem, name), getattr(day.problem, name))
    assert loaded.day.trucks == day.trucks


@pytest.mark.parametrize("name", ["emery-go-round", "lieshout-1000", "capmetro-austin"])
def test_reference_instances_read_as_they_are(shared_data, name):
    jobs, travel = (shared_data / name / file for file in ("jobs.csv", "travel.csv"))
    notes = []
    problem = read_problem(jobs, travel, on_note=notes.append)
    rows = list(csv.DictReader(jobs.read_text().splitlines()))
    seconds = {(a, b): float(s) for a, b, s in csv.reader(travel.read_text().splitlines()[1:])}
    assert len(notes) == 1
    assert problem.start.tolist() == [float(row["start"]) for row in rows]
    drives = [seconds[row["to"], rows[-1]["from"]] for row in rows]
    assert problem.drive(np.arange(len(rows)), len(rows) - 1).tolist() == drives
