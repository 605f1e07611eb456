"""Reading a workbook of 40,000 rows and 17 columns. The target is 4 s."""

import datetime as dt

import numpy as np
import openpyxl
import pytest

from yardplan import read_problem

ROWS = 40_000
MIDNIGHT = dt.datetime(2025, 3, 14)
HEADERS = [
    *("id", "start", "end", "from", "to", "weight", "Unit", "Carrier", "Site", "Requested by"),
    *("Created", "Seal", "Load", "Pallets", "Gross", "Temperature", "Remark"),
]
START = 15 * np.arange(ROWS)


def move(job, rng):
    start = MIDNIGHT + dt.timedelta(seconds=int(START[job]))
    door, slot, carrier, pallets, gross = rng.integers(1, [400, 5000, 40, 34, 24_000]).tolist()
    return [
        *(f"M{job:06}", start, start + dt.timedelta(seconds=245), f"D{door}", f"P{slot}", 1.5),
        *(f"TR{slot:05}", f"Carrier {carrier}", "North", f"clerk{carrier % 7}"),
        *(start - dt.timedelta(seconds=gross), 7_000_000 + job, f"L{job // 2}", pallets),
        *(gross + 0.5, carrier - 20, "Check the seal"),
    ]


@pytest.fixture(scope="module")
def export(tmp_path_factory):
    book, rng = openpyxl.Workbook(write_only=True), np.random.default_rng(0)
    sheet = book.create_sheet("Moves")
    sheet.append(HEADERS)
    for job in range(ROWS):
        sheet.append(move(job, rng))
    path = tmp_path_factory.mktemp("workbook") / "moves.xlsx"
    book.save(path)
    return path


@pytest.mark.benchmark(group="workbook")
def test_read_problem(benchmark, export):
    problem = benchmark.pedantic(read_problem, (export, 60), rounds=3)
    assert np.array_equal([problem.start, problem.end], [START, START + 245])


@pytest.mark.benchmark(group="workbook")
def test_openpyxl_values_alone(benchmark, export):
    def count_rows():
        with export.open("rb") as file:
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            return sum(1 for _ in book.active.values)

    assert benchmark.pedantic(count_rows, rounds=1) == ROWS + 1
