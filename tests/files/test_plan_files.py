"""Plans are written in the user's terms, safely, and read back."""

import csv
import datetime as dt
import io
import json
import os

import pytest
from openpyxl import load_workbook
from samples import JOBS, TRAVEL, load, saved, stream, timed, workbook

from yardplan.files import (
    TABLE_SUFFIXES,
    check_writable,
    plan_file,
    plan_object,
    read_plan,
    replace_files,
    table_file,
)
from yardplan.model import InputError, busy_routes, evaluate

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\uff1d1+1"]
DAYS = {
    "plain": (JOBS, TRAVEL, {}),
    "semicolons": (JOBS.replace(",", ";").replace(".", ","), TRAVEL, {}),
    "night": (timed(("22:00", "22:10"), ("01:00", "01:10"), ("23:55", "00:05")), 60, {}),
    "dates": (
        timed(*[(f"03/04/25 {h}:00 PM", f"03/04/25 {h}:10 PM") for h in (1, 2, 3)]),
        60,
        {"date_order": "mdy"},
    ),
    "no ids": ("due,minutes,order,jockey\n8:00,5,A1,x\n9:00,5,A2,y\n10:00,5,A3,z", 60, {}),
    "mapped": (
        "Nr,Ab,Bis,Wer\na,0,5,x\nb,100,105,y\nc,200,205,z",
        60,
        {"columns": {"id": "Nr", "start": "Ab", "end": "Bis", "spotter": "Wer"}},
    ),
    "bare matrix": (timed((0, 1), (10, 11), (20, 21)), "0,1,2\n3,0,4\n5,6,0", {}),
    "appointments": (
        "trailer,door,slot,start,end\nT,1,P1-1,08:00,09:00\nU,2,P1-2,10:00,11:00",
        "doors = 2\nlines = 1",
        {"columns": {"start": "start"}},
    ),
    "formulas": (
        {"id": [*FORMULAS, "a\rb\x01_x0041_"], "start": range(0, 600, 100), "duration": [5] * 6},
        60,
        {},
    ),
}


def alternating(loaded, **more):
    jobs = sorted(range(len(loaded.problem)), key=loaded.problem.start.__getitem__)
    return evaluate(loaded.problem, [jobs[::2], jobs[1::2]], **more)


def by_id(plan):
    return [(name, [plan.problem.ids[job] for job in route]) for name, route in busy_routes(plan)]


def csv_rows(data, **dialect):
    return list(csv.reader(io.StringIO(data.decode(), newline=""), **dialect))


def test_the_columns_of_a_plan():
    loaded = load(JOBS, TRAVEL)
    assert plan_file(alternating(loaded), loaded, "plan.csv").decode().splitlines() == [
        "spotter,order,id,start,end,weight,from,to,"
        "leave_by,empty_drive_seconds,buffer_seconds,buffer,buffer_per_weight",
        "1,1,007,28800,29100,1.5,D1,P1,28800,0,28800,8 h,19200",
        "1,2,009,30600,30900,1,D2,P1,30510,90,1410,23 min 30 s,1410",
        "2,1,008,29400,29700,2,P2,D2,29400,0,29400,8 h 10 min,14700",
    ]


def test_a_plan_keeps_the_users_separator_decimal_mark_and_time_format():
    loaded = load("id;start;end\na;14.03.2025 8:00;8:05\nb;14.03.2025 9:00;9:05", 90.5)
    rows = csv_rows(plan_file(evaluate(loaded.problem, [[0, 1]]), loaded, "p.csv"), delimiter=";")
    assert rows[2][3:8] == ["14.03.2025 9:00", "9:05", "14.03.2025 8:58:29", "90,5", "3209,5"]


def test_a_workbook_plan_keeps_dates_as_dates_and_ids_as_text():
    start = dt.datetime(2025, 3, 14, 8)
    book = load_workbook(io.BytesIO(workbook(Moves=[["id", "start", "mins"], ["007", start, 5]])))
    book.active["B2"].number_format = "dd/mm/yy hh:mm"
    loaded = load(saved(book))
    data = plan_file(evaluate(loaded.problem, [[0]]), loaded, "plan.xlsx")
    sheet = load_workbook(io.BytesIO(data)).active
    assert list(sheet.values)[1][2:5] == ("007", start, 5)
    assert sheet["D2"].number_format == "dd/mm/yy hh:mm"


@pytest.mark.parametrize("suffix", TABLE_SUFFIXES)
@pytest.mark.parametrize("day", DAYS)
def test_a_plan_reads_back_beside_its_jobs_and_on_its_own(day, suffix):
    jobs, travel, options = DAYS[day]
    loaded = load(jobs, travel, **options)
    plan = alternating(loaded, names=["=A", "S2"])
    data = plan_file(plan, loaded, "plan" + suffix)
    alone = load(data, travel, **options)
    for again in (read_plan(stream(data, "plan"), loaded), read_plan(None, alone)):
        assert by_id(again) == by_id(plan)
        assert (again.buffer_sum, again.buffer_min) == (plan.buffer_sum, plan.buffer_min)
    assert alone.trailers is None or len(alone.day.trucks) == len(loaded.day.trucks)
    if suffix == ".csv":
        rewritten = plan_file(read_plan(None, alone), alone, "plan.csv")
        assert rewritten.splitlines()[0] == data.splitlines()[0]


@pytest.mark.parametrize("suffix", TABLE_SUFFIXES)
def test_jobs_left_out_and_links_without_a_route_read_back(suffix):
    loaded = load(JOBS, TRAVEL.replace("90", "inf"))
    data = plan_file(evaluate(loaded.problem, [[0, 2]], left_out=[1]), loaded, "plan" + suffix)
    again = read_plan(stream(data, "plan"), loaded)
    assert (again.left_out, again.impossible) == ((1,), (2,))


def test_the_json_object():
    problem = load(JOBS, TRAVEL).problem
    document = json.loads(json.dumps(plan_object(evaluate(problem, [[0], [1], [2]]))))
    assert document["format_version"] == 1
    assert document["routes"] == [["007"], ["008"], ["009"]]
    assert (document["buffer_sum"], document["buffer_min"]) == (132600, None)


def test_no_text_runs_as_a_formula():
    texts = [*FORMULAS, "\t=1+1", " =1+1"]
    header, row = csv_rows(table_file(texts, [[*texts[1:], "-5.5"]], "table.csv"))
    assert [cell[0] for cell in header + row[:-1]] == ["'"] * 13
    assert row[-1] == "-5.5"
    sheet = load_workbook(io.BytesIO(table_file(texts, [texts], "table.xlsx"))).active
    assert {cell.data_type for cells in sheet for cell in cells} == {"s"}


def test_files_are_replaced_together_or_not_at_all(tmp_path, monkeypatch):
    first, second = tmp_path / "plan.csv", tmp_path / "plan.html"
    first.write_text("old")
    synced = []

    def fill_the_disk(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fill_the_disk)
        with pytest.raises(OSError, match=r"plan\.html"):
            replace_files({first: "new", second: "new"})
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.csv", "old")]
    replace_files({first: "new", second: b"page"})
    assert sorted(path.read_text() for path in tmp_path.iterdir()) == ["new", "page"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_a_replaced_file_keeps_its_link_and_permissions(tmp_path):
    target, link = tmp_path / "target.csv", tmp_path / "link.csv"
    target.touch(mode=0o600)
    link.symlink_to(target)
    replace_files({link: "new"})
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize(
    ("name", "message"),
    [("absent/plan.csv", "no folder"), ("folder.csv", "a folder"), ("plan.pdf", "must end in")],
)
def test_paths_that_cannot_be_written_are_refused_early(tmp_path, name, message):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InputError, match=message):
        check_writable(tmp_path / name, TABLE_SUFFIXES)
