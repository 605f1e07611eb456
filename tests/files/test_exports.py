"""Small files in the shapes of real exports, planned by the command without being edited."""

import csv
import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from yardplan.cli import main

EXPORTS = Path(__file__).parent / "exports"
TRAVEL_COLUMNS = "--column travel.from=start --column travel.to=end --column travel=max_travel_time"


def run(folder, line, monkeypatch):
    monkeypatch.chdir(EXPORTS / folder)
    result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


@pytest.mark.parametrize(
    ("folder", "arguments", "fleet", "least"),
    [
        ("appointments-read-as-moves", "jobs.csv --travel 2min --move-time 5min", 1, 180),
        ("appointments-read-as-moves", "door.csv --travel 2min --move-time 5min", 1, 180),
        ("no-slot-column", "jobs.csv --travel 2min --move-time 5min", 1, 180),
        ("rows-without-times", "jobs.csv --travel 2min --skip-untimed", 2, 1080),
        (
            "report-footer",
            "jobs.csv --travel 2min --move-time 10min --column 'start=Planned off-block'",
            2,
            5280,
        ),
        ("start-is-a-place", "jobs.csv --travel 5min", 2, 900),
        ("duration-from-travel", "jobs.csv --travel travel.csv --move-time travel", 2, 600),
        ("../workbooks", "google.xlsx --travel 60s", 1, 240),
        ("date-order-ignored", "jobs.csv --travel 2min --date-order ymd", 3, 600),
        ("date-then-hhmm", "jobs.csv --travel 2min --date-order ymd", 3, 600),
        ("date-then-hhmm", "jobs.csv --travel 2min --time-format '%y-%b-%d %H%M'", 3, 600),
        ("date-plus-minutes", "jobs.csv --travel 5min --time-unit minutes", 2, 36_900),
        ("compact-times", "transit.csv --travel 1min --time-unit clock", 1, 1140),
        ("compact-times", "length.csv --travel 1min", 1, 420),
        ("end-date-without-time", "jobs.xlsx --travel 30min --move-time 2h", 2, 13_500),
        ("router-matrix-json", "jobs.csv --travel osrm.json", 2, 900),
        ("router-matrix-json", "jobs.csv --travel valhalla.json", 2, 900),
        (
            "travel-list-repeated-pairs",
            "jobs.csv --travel travel.csv --travel-unit minutes --repeated-pairs shortest "
            + TRAVEL_COLUMNS,
            2,
            300,
        ),
        (
            "triangle-with-two-label-columns",
            "jobs.csv --travel travel.csv --travel-unit miles --speed 18mph --both-ways",
            1,
            400,
        ),
    ],
)
def test_the_smallest_fleet_and_its_least_buffer(folder, arguments, fleet, least, monkeypatch):
    line = f"solve {arguments} --objective max-min --json --spotters"
    plan = json.loads(run(folder, f"{line} {fleet}", monkeypatch).stdout)
    assert plan["buffer_min"] == least
    if fleet > 1:
        fewer = CliRunner().invoke(main, shlex.split(f"{line} {fleet - 1}"))
        assert f"at least {fleet}" in fewer.stderr
        assert fewer.exit_code != 0


def test_a_plan_for_shanghai_is_on_its_clock(monkeypatch, tmp_path):
    out = tmp_path / "plan.csv"
    flags = f"--travel 60s --timezone Asia/Shanghai --spotters 1 --out '{out}'"
    run("clock-changes", f"solve shanghai.csv {flags}", monkeypatch)
    assert (
        list(csv.DictReader(out.read_text().splitlines()))[1]["leave_by"]
        == "2025-03-14 08:59+08:00"
    )


def test_now_may_be_an_hour_that_is_skipped_two_days_later(monkeypatch):
    flags = "--travel 60s --timezone Europe/Berlin --now 02:30 --json"
    result = run("clock-changes", f"replan two-days-before.csv {flags}", monkeypatch)
    assert json.loads(result.stdout)["routes"] == [["a", "b"]]


def test_a_plan_in_the_repeated_hour_reads_back(monkeypatch, tmp_path):
    out, flags = tmp_path / "plan.csv", "--travel 60s --timezone Europe/Berlin --json"
    solved = run(
        "clock-changes", f"solve repeated-hour.csv {flags} --spotters 1 --out '{out}'", monkeypatch
    )
    checked = run("clock-changes", f"check '{out}' {flags}", monkeypatch)
    assert json.loads(checked.stdout)["buffer_sum"] == json.loads(solved.stdout)["buffer_sum"]


@pytest.mark.parametrize(
    "line", ["check edited.csv", "replan plan.csv --now 8:00 --jobs edited.csv"]
)
def test_an_edited_window_is_followed(line, monkeypatch):
    result = run("edited-plan-ignored", f"{line} --travel yard.toml", monkeypatch)
    assert "follow your own columns 'Start', 'End'" in result.stderr
    assert "11:56:58" in result.stdout


def test_no_trailer_is_pulled_that_never_reached_its_door(monkeypatch):
    line = "solve appts.csv --travel yard.toml --spotters 1 --leave-out --json"
    routes = json.loads(run("leave-out-half-a-trailer", line, monkeypatch).stdout)["routes"]
    assert routes in ([["TR1-in", "TR1-out"]], [["TR2-in", "TR2-out"]])


def test_a_second_day_is_refused_and_does_not_replace_the_first():
    jobs = str(EXPORTS / "date-plus-minutes/jobs.csv")
    result = CliRunner().invoke(main, ["inspect", jobs, "--day", "2026-03-16", "--day=2026-03-17"])
    assert result.exit_code == 2
    assert "it takes one date" in result.stderr
