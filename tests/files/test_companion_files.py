"""Assignments, spotters, delays and links."""

import json

import pytest
from samples import JOBS, TRAVEL, load, stream, timed

from yardplan.files import load_day, read_delays, read_links, read_plan, read_spotters
from yardplan.model import InputError, Spotter, busy_routes


@pytest.fixture
def loaded():
    return load(JOBS, TRAVEL + "Gate,D1,5\nGate,P2,6\nGate,D2,7\n")


def companion(reader, text, loaded, *more):
    return reader(stream(text, "extra.csv"), loaded, *more)


@pytest.mark.parametrize(
    "text",
    [
        "id,vehicle\n009,T7\n008,T12\n007,t7.",
        "Jockey;Move ID\nT7;007\nT12;008\nT7;009",
        json.dumps({"routes": [["007", "009"], ["008"]], "spotters": ["T7", "T12"]}),
    ],
)
def test_an_assignment_keeps_its_names_and_runs_in_order_of_time(loaded, text):
    plan = companion(read_plan, text, loaded)
    assert busy_routes(plan) == [("T7", (0, 2)), ("T12", (1,))]
    assert plan.buffer_min == 30600 - 29100 - 90


def test_the_jobs_own_spotter_column():
    loaded = load("id,start,end,Tractor\na,0,5,1\nb,10,15,\nc,20,25,1")
    plan = read_plan(None, loaded)
    assert loaded.has_assignment
    assert (busy_routes(plan), plan.left_out, plan.impossible) == ([("1", (0, 2))], (1,), (2,))
    with pytest.raises(InputError, match="give the plan in a file"):
        read_plan(None, load())


def test_an_assignment_for_given_spotters(loaded):
    spotters = (Spotter("idle"), Spotter("S1", available=28000))
    plan = companion(read_plan, "id,spotter\n007,s1\n008,S1\n009,S1", loaded, spotters)
    assert (plan.routes, plan.buffers[0]) == (((), (0, 1, 2)), 800)
    with pytest.raises(InputError, match="row 2, column 'spotter': 'S9' is not among"):
        companion(read_plan, "id,spotter\n007,S9\n008,S1\n009,S1", loaded, spotters)


def test_a_bad_assignment_names_each_job(loaded):
    with pytest.raises(InputError) as caught:
        companion(read_plan, "id,spotter\n007,A\n7,A\n007,B\n008,B", loaded)
    unknown, twice, absent = caught.value.faults
    assert "row 3, column 'id': '7' is not a job of jobs.csv" in unknown
    assert "row 4, column 'id': '007' is in row 2 too" in twice
    assert "lacks 1 job of jobs.csv: '009'" in absent


def test_a_cancelled_job_drops_out_of_an_assignment():
    loaded = load("id,start,end,status\na,0,5,\nb,100,105,cancelled")
    assert companion(read_plan, "id,spotter\na,1\nb,1", loaded).routes == ((0,),)


@pytest.mark.parametrize(("name", "flagged"), [("emery-go-round", 0), ("capmetro-austin", 19)])
def test_operators_plans(shared_data, name, flagged):
    loaded = load_day(shared_data / name / "jobs.csv", shared_data / name / "travel.csv")
    assert len(read_plan(shared_data / name / "blocks.csv", loaded).impossible) == flagged


def test_spotters(loaded):
    text = "Name,Available From,Location\n01,07:30,gate\n02,3600,\n03,,P1"
    assert companion(read_spotters, text, loaded) == (
        Spotter("01", 27000, "Gate"),
        Spotter("02", 3600, None),
        Spotter("03", None, "P1"),
    )
    assert companion(read_spotters, "spotter\nS1", loaded) == (Spotter("S1"),)


def test_spotters_times_are_on_the_clock_of_the_jobs():
    night = load(timed(("22:00", "22:10"), ("03:00", "03:10")))
    spotters = companion(read_spotters, "spotter,available\nA,21:00\nB,01:00", night)
    assert [spotter.available / 3600 for spotter in spotters] == [21, 25]
    dated = load(timed(("2025-03-14 06:00", "2025-03-14 23:00")))
    spotters = companion(read_spotters, "spotter,available\nA,00:00\nB,14:00", dated)
    assert [spotter.available / 3600 for spotter in spotters] == [0, 14]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("spotter,location\nS1,Moon", "row 2, column 'location': 'Moon'"),
        ("spotter,location\nS1,P2", "the drive from 'P2' to 'D1' is missing"),
        ("spotter,available\nS1,soon", "row 2, column 'available': 'soon'"),
        ("spotter\nS1\ns1", "row 3, column 'spotter': 's1' is in row 2 too"),
        ("colour\nred", "no column for 'spotter'"),
    ],
)
def test_bad_spotters(loaded, text, message):
    with pytest.raises(InputError, match=message):
        companion(read_spotters, text, loaded)


def test_columns_of_spotters_that_cannot_be_used_are_noted():
    notes = []
    companion(read_spotters, "spotter,Beginn,shift_end\nS1,5,9", load(notes=notes))
    assert "'Beginn' is not used" in notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "scenario,id,seconds\nMon,007,60\nMon,009,-5\nTue,008,30",
        "Date,Move ID,Delay (min)\n2025-03-10,007,1\n2025-03-11,008,0.5",
        "id,Mon,Tue\n008,0,30\n007,60,",
        "id,Mon,Tue,Remarks\n008,n/a,30,rain\n007,60,NaN,",
        "day,008,007,009\nMon,0,1 min,0\nTue,30,0,0",
    ],
)
def test_forms_of_delays(loaded, text):
    assert companion(read_delays, text, loaded).tolist() == [[60, 0, 0], [0, 30, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("run,id,seconds\n1,010,5", "'010' is not a job"),
        ("run,id,seconds\n1,007,5\n1,007,6", "row 3, column 'id': '007' has its delay in row 2"),
        ("run,id,seconds\n1,007,late", "row 2, column 'seconds': 'late'"),
        ("007,010\n1,2", "the header '010'"),
        ("id,Mon,Tue", "no scenario"),
        ("id,Mon,Tue\n007,5,#N/A", "row 2, column 'Tue': '#N/A'"),
        ("run,id,seconds", "no scenario"),
    ],
)
def test_bad_delays(loaded, text, message):
    with pytest.raises(InputError, match=message):
        companion(read_delays, text, loaded)


def test_delays_beside_clock_times_need_a_unit():
    with pytest.raises(InputError, match="give duration_unit"):
        companion(read_delays, "day,id,delay\n1,j0,5", load(timed(("08:00", "08:05"))))


def test_links(loaded):
    assert companion(read_links, "before,after\n007,009\n008,009", loaded) == [(0, 2), (1, 2)]
    with pytest.raises(InputError, match="row 2, column 'after': '9' is not a job"):
        companion(read_links, "before,after\n007,9", loaded)


@pytest.mark.parametrize(
    ("reader", "text", "note"),
    [
        (read_links, "before,after,kind\n007,009,force", "'kind' is not used."),
        (read_links, "before,after", "it lists no link."),
        (read_delays, "run,id,seconds,chance\n1,007,5,0.1", "'chance' is not used."),
        (read_delays, "id,Mon,No\n007,5,900", "each of the columns 'Mon', 'No' is a scenario."),
    ],
)
def test_what_may_be_misread_in_delays_and_links_is_noted(reader, text, note):
    notes = []
    companion(reader, text, load(notes=notes))
    assert f"extra.csv: {note}" in notes


def test_a_spotter_that_is_free_only_after_an_evening_shift():
    notes = []
    evening = load(timed(("16:00", "16:10"), ("23:20", "23:30")), notes=notes)
    spotters = companion(read_spotters, "spotter,available\nA,15:00\nB,00:30\nC,", evening)
    assert [spotter.available for spotter in spotters] == [15 * 3600, 24.5 * 3600, None]
    assert notes == ["extra.csv: the time in row 3 is read as after the last job."]
