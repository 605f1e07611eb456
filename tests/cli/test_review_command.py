"""`yardplan review`."""

from pathlib import Path

import pytest

import yardplan as yp

READING = ("--travel", "1min", "--move-time", "4min")


@pytest.fixture
def export(write):
    return write(
        "export.csv",
        "Id,Door,Slot,Start,End,Carrier,Gate In,Actual Start,Actual End",
        "A,1,S1,08:00,09:00,Acme,08:26,08:40,09:47",
        "B,1,S2,09:10,10:00,Bolt,08:50,09:50,",
        "C,2,S3,09:00,10:00,Bolt,08:40,09:03,",
    )


def test_the_text_has_the_share_the_causes_and_the_groups(run, export):
    lines = [
        " ".join(line.split())
        for line in run("review", export, *READING, "--by", "carrier").stdout.splitlines()
    ]
    assert lines[0] == "On time 25% 1 of 4 moves within 5 min"
    assert "Waiting for a door 37 min 28%: taken, or out of service" in lines
    assert "Acme 2 0% 44 min 47 min 1 h 27 min 1 h - 27 min" in lines
    assert "Door 2 1 100% 3 min 3 min 3 min - - 3 min" in lines
    assert "By driver" not in lines


def test_the_command_gives_what_python_gives(run_json, export):
    flags = ("--tolerance", "40min", "--by", "Carrier", "--by", "Slot", "--report", "page.html")
    found = run_json("review", export, *READING, *flags)
    day = yp.read_day(export, "1min", options=yp.ReadOptions(move_time="4min"))
    result = yp.review(day, tolerance=2400, by=["Carrier", "Slot"])
    assert found == result.to_dict()
    assert found["overall"]["share"] == 0.75
    assert Path("page.html").read_text(encoding="utf-8") == result.to_html()


def test_a_log_takes_the_place_of_the_real_times(run_json, export, write):
    log = write("log.jsonl", '{"kind": "done", "at": "08:01", "job": "A-in", "spotter": "Ana"}')
    found = run_json("review", export, *READING, "--events", log)
    assert [(one["name"], one["late"]) for one in found["by_driver"]] == [("Ana", 60)]
    assert found["to_do"] == 5


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--by", "Haulier"), "--by: there is no column 'Haulier' among 'Id', 'Door'"),
        (("--events", "log.jsonl"), "log.jsonl, line 2: the 'done' event for job 'Z': there is no"),
        (("--events", "none.jsonl"), "none.jsonl: cannot be read"),
        (("--column", "actual_start=", "--column", "actual_end="), "happened with --events"),
    ],
)
def test_bad_input_leaves_the_old_page(run, export, write, flags, message):
    write("log.jsonl", "", '{"kind": "done", "at": 0, "job": "Z"}')
    page = write("page.html", "old")
    assert message in run("review", export, *READING, *flags, "--report", page, status=2).stderr
    assert Path(page).read_text() == "old\n"


def test_a_status_flag_names_a_state_of_several_words(run_json, write):
    jobs = write("jobs.csv", "Id,Door,Slot,Start,End,Status", "A,1,S1,08:00,09:00,Steht")
    for state in ("at door", "At-Door", "ready_to_pull"):
        found = run_json("review", jobs, *READING, "--status", f"Steht={state}")
        assert (found["untimed"], found["to_do"]) == (1, 1)
