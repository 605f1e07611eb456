"""Workbooks, JSON and data frames."""

import datetime as dt
import io
import json
import zipfile

import numpy as np
import pytest
from openpyxl import load_workbook
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from samples import EXPECTED, TRAVEL, read, refusal, saved, summary, workbook

from yardplan.files import read_problem
from yardplan.model import InputError

HEADERS = ["id", "start", "end", "weight", "from", "to"]
ROWS = [
    ["007", 28800, 29100, 1.5, "D1", "P1"],
    ["008", 29400, 29700, 2, "P2", "D2"],
    ["009", 30600, 30900, 1, "D2", "P1"],
]
RECORDS = [dict(zip(HEADERS, row, strict=True)) for row in ROWS]
MIDNIGHT = dt.datetime(2025, 3, 14)
TIME_TYPES = {
    "number": lambda seconds: seconds,
    "datetime": lambda seconds: MIDNIGHT + dt.timedelta(seconds=seconds),
    "time": lambda seconds: (MIDNIGHT + dt.timedelta(seconds=seconds)).time(),
    "timedelta": lambda seconds: dt.timedelta(seconds=seconds),
    "serial": lambda seconds: 45730 + seconds / 86400,
}


def rows_with(convert):
    return [[row[0], convert(row[1]), convert(row[2]), *row[3:]] for row in ROWS]


def edited(data, member, change):
    """A workbook with one of its parts rewritten."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return result.getvalue()


@pytest.mark.parametrize("convert", TIME_TYPES.values(), ids=TIME_TYPES)
def test_workbook_times(convert):
    data = workbook(Moves=[["Yard 4"], [], HEADERS, *rows_with(convert)])
    assert summary(read(data, TRAVEL)) == EXPECTED


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_workbook_formats_carry_leading_zeros_and_hours_past_24(epoch):
    book = load_workbook(io.BytesIO(workbook(Moves=[HEADERS[:3], [7, 25 / 24, 25.5 / 24]])))
    book.epoch = epoch
    for cell, shown in zip(book.active[2], ["000", "h:mm", "h:mm"], strict=True):
        cell.number_format = shown
    problem = read(saved(book))
    assert (problem.ids[0], problem.start[0], problem.end[0]) == ("007", 90000, 91800)


def test_stored_numbers_ignore_the_decimal_mark_of_text():
    data = workbook(Moves=[HEADERS[:4], ["a", 0, 1, 1.234], ["b", 2, 3, "2,5"]])
    assert read(data, decimal=",").weight.tolist() == read(data).weight.tolist() == [1.234, 2.5]


def test_a_wrongly_stated_sheet_size_loses_no_row():
    data = workbook(Moves=[HEADERS, *ROWS])
    wrong = edited(data, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"A1:F4", b"A1:F2"))
    assert wrong != data
    assert summary(read(wrong, TRAVEL)) == EXPECTED


def test_a_formula_that_was_never_calculated_is_a_fault():
    data = workbook(Moves=[HEADERS[:3], ["a", 0, 5], ["b", 10, "=B3+5"]])
    assert "row 3, column 'end': '=B3+5'" in refusal(data)


def test_xml_entities_are_not_expanded():
    entity = b'<!DOCTYPE worksheet [<!ENTITY big "x">]><worksheet'
    data = workbook(Moves=[HEADERS, *ROWS])
    data = edited(data, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"<worksheet", entity))
    assert "not a readable xlsx" in refusal(data)


def test_sheets_are_chosen_by_their_headers_or_by_name(tmp_path):
    travel = [line.split(",") for line in TRAVEL.splitlines()]
    path = tmp_path / "day #2.xlsx"
    path.write_bytes(workbook(Cover=[["Yard 4"]], Moves=[HEADERS, *ROWS], Travel=travel))
    assert summary(read_problem(path, f"{path}#travel")) == EXPECTED
    assert summary(read_problem(path, path)) == EXPECTED
    with pytest.raises(InputError, match="no sheet is called 'Drives'"):
        read_problem(path, f"{path}#Drives")


def test_sheets_that_fit_equally_are_ambiguous():
    data = workbook(Monday=[HEADERS, *ROWS], Tuesday=[HEADERS, *ROWS])
    assert "jobs.csv#Monday" in refusal(data)


DOCUMENTS = {
    "records": RECORDS,
    "wrapped": {"site": "north", "moves": RECORDS},
    "columns": {key: [record[key] for record in RECORDS] for key in HEADERS},
    "rows": [HEADERS, *ROWS],
}


@pytest.mark.parametrize("document", DOCUMENTS.values(), ids=DOCUMENTS)
def test_json_and_the_same_objects_in_memory(document):
    assert summary(read(json.dumps(document), TRAVEL)) == EXPECTED
    assert summary(read(document, TRAVEL)) == EXPECTED


def test_json_lines():
    assert summary(read("\n".join(map(json.dumps, RECORDS)), TRAVEL)) == EXPECTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"id": 1,', "not valid JSON"),
        ("[" * 100_000, "not valid JSON"),
        ('[{"id": 1, "start": 0, "start": 5}]', "'start' twice"),
        ('{"format_version": 4, "jobs": []}', "format_version is '4'"),
        ('[{"id": 1, "start": 0, "end": true}]', "row 1, column 'end': 'True'"),
        ('{"id": [1, 2], "start": [0]}', "differ in length"),
    ],
    ids=range(6),
)
def test_bad_json(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("library", ["pandas", "polars"])
@pytest.mark.parametrize("convert", TIME_TYPES.values(), ids=TIME_TYPES)
def test_frames(library, convert):
    frames = pytest.importorskip(library)
    columns = dict(zip(HEADERS, map(list, zip(*rows_with(convert), strict=True)), strict=True))
    columns["weight"] = np.array(columns["weight"], dtype=np.float32)
    travel = frames.read_csv(io.StringIO(TRAVEL))
    assert summary(read_problem(frames.DataFrame(columns), travel)) == EXPECTED


def test_a_pandas_index_gives_ids_and_the_rows_of_a_matrix():
    pandas = pytest.importorskip("pandas")
    jobs = pandas.DataFrame(RECORDS).set_index("id")
    drives = {"D1": [60, 15], "D2": [90, 0], "P2": [30, 75]}
    travel = pandas.DataFrame(drives | {"P1": [0, 90]}, index=["P1", "D2"])
    assert summary(read_problem(jobs, travel)) == EXPECTED


def test_missing_values_of_a_frame_are_empty_cells():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"id": [1, 2], "start": [0, 9], "end": pandas.array([5, None])})
    assert "row 2, column 'end': the cell is empty" in refusal(frame)


@pytest.mark.parametrize("jobs", [None, 5, object(), [1, 2]])
def test_other_objects_are_refused(jobs):
    assert "expected a file, a data frame" in refusal(jobs)
