"""`yardplan inspect`, a site's settings, and the flags that choose rows."""

import json
from pathlib import Path

import pytest

import yardplan as yp

EXPORT = """Ref,Site,Beginn,Ende,Prio,Status,Remark
a,North,08:00,08:05,AOG,ok,fragile
b,South,08:10,08:15,low,ok,
c,North,08:20,08:25,low,"X ""old"" row",
d,North,08:30,08:35,low,ok,
"""
FLAGS = (
    *("--column", "id=Ref", "--column", "start=Beginn", "--column", "jobs.end=Ende"),
    *("--where", "Site!=South", "--priority", "AOG=9", "--status", 'X "old" row=cancelled'),
)


@pytest.fixture
def export(run):
    Path("export.csv").write_text(EXPORT)
    return "export.csv"


def planned(run, *arguments):
    result = run("solve", *arguments, "--travel", 60, "--spotters", 1, "--json")
    return json.loads(result.stdout)["routes"][0]


def test_inspect_shows_columns_jobs_span_and_what_was_skipped(run, export):
    lines = [" ".join(line.split()) for line in run("inspect", export, *FLAGS).stdout.splitlines()]
    assert {"Beginn start 08:00", "Remark (not used) fragile", "2 a 08:00 08:05 9"} <= set(lines)
    assert "2 jobs from 08:00 to 08:35 (35 min), with 10 min of work." in lines
    assert "export.csv: left out 1 row whose 'Site' is 'South', and kept 3." in lines
    assert "export.csv: skipped 1 cancelled row: row 4." in lines


def test_inspect_shows_the_columns_of_a_file_that_it_must_refuse(run, export):
    result = run("inspect", export, "--write-config", "site.toml", status=2)
    assert "Beginn" in result.stdout
    assert "--column start=HEADER" in result.stderr
    assert not Path("site.toml").exists()


def test_inspect_needs_no_travel_even_for_lengths(run):
    Path("trips.csv").write_text("id,start,from,to\na,08:00,A,B\n")
    assert "without a length" in run("inspect", "trips.csv", "--write-config", "site.toml").stdout
    assert yp.ReadOptions.from_toml("site.toml").move_time is None


def test_written_settings_read_the_file_as_the_flags_did(run, export):
    run("inspect", export, *FLAGS, "--write-config", "site.toml")
    assert (
        planned(run, export, "--config", "site.toml") == planned(run, export, *FLAGS) == ["a", "d"]
    )
    day = yp.read_day(export, 60, options=yp.ReadOptions.from_toml("site.toml"))
    assert day.problem.weight.tolist() == [9, 1]
    assert planned(run, export, "--config", "site.toml", "--where-not", "Site=North") == ["b"]
    run("solve", export, *FLAGS, "--travel", 60, "--spotters", 1, "--out", "plan.csv")
    run("check", "plan.csv", "--travel", 60, "--config", "site.toml")


def test_settings_never_replace_an_input(run, export, examples):
    Path("yard.toml").write_bytes(before := (examples / "yard.toml").read_bytes())
    for flag in ("--travel", "--config"):
        result = run(
            "inspect", export, flag, "yard.toml", "--write-config", "./yard.toml", status=2
        )
        assert "is an input" in result.stderr
    assert Path("yard.toml").read_bytes() == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_as_a_person_writes_them(tmp_path, encoding):
    text = 'date-order = "dmy"\r\nday = 2026-03-02\r\nhorizon_start = 05:30:00\r\n'
    text += '[columns]\r\ntravel.from = "Von"'
    (tmp_path / "site.toml").write_bytes(text.encode(encoding))
    options = yp.ReadOptions.from_toml(tmp_path / "site.toml")
    assert (options.date_order, str(options.day), options.horizon_start) == (
        "dmy",
        "2026-03-02",
        "05:30:00",
    )
    assert options.columns == {"travel.from": "Von"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("erly = 5", "the key 'erly'"),
        ('both_ways = "no"', "neither true nor false"),
        ("early = [5]", "neither text nor a number"),
        ("rows = 'trucks'", "rows: 'trucks' is not one of"),
        ("[priorities]\nhot = -1", "not a positive weight"),
        ("[statuses]\nx = 'gone'", "not one of planned"),
        ("where = 'North'", "not a mapping"),
        ("early =", "not valid TOML"),
    ],
)
def test_faulty_settings_name_their_file_and_key(run, export, text, words):
    Path("site.toml").write_text(text)
    message = run("inspect", export, "--config", "site.toml", status=2).stderr
    assert "site.toml: " in message
    assert words in message


@pytest.mark.parametrize("named", ["id=Number", "spotters.available=From", "distance=km"])
def test_a_column_that_no_file_has_is_refused(run, morning, named):
    result = run("solve", *morning, "--spotters", 2, "--column", named, status=2)
    assert repr(named.partition("=")[2]) in result.stderr
