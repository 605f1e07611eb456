"""Files past a limit are refused before they are taken in."""

import io
import zipfile

import pytest
from samples import refusal, workbook

from yardplan.files import read_problem, size_limits
from yardplan.model import MAX_JOBS, InputError


def test_a_large_file_is_refused_by_its_size(tmp_path):
    path = tmp_path / "jobs.csv"
    with path.open("wb") as file:
        file.truncate(size_limits.MAX_BYTES + 1)
    with pytest.raises(InputError, match="more than 200,000,000 bytes"):
        read_problem(path, 60)


def test_a_stream_without_end_meets_the_limit():
    piece = b"a" * (1 << 20)

    class Endless:
        def read(self, size):
            return piece

    assert "more than 200,000,000 bytes" in refusal(Endless())


def test_a_workbook_is_refused_by_its_unpacked_size():
    file = io.BytesIO(workbook(Moves=[["id"]]))
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("xl/padding.xml", "")
        archive.getinfo("xl/padding.xml").file_size = size_limits.MAX_BYTES
    assert "bytes when unpacked" in refusal(file.getvalue())


@pytest.mark.parametrize(
    ("head", "row", "count", "message"),
    [
        ("id,start,end\n", "\n", size_limits.MAX_ROWS, "5,000,000 rows"),
        ("id,start,end\n", ",", size_limits.MAX_CELLS, "25,000,000 cells"),
        ("id,start,end" + ",x" * 5000 + "\n", "a\n", 6000, "25,000,000 cells"),
        ("id,start,end\n", "a,0,1\n", MAX_JOBS + 1, "200,000 jobs"),
        ("id,start,end", ",x", size_limits.MAX_COLUMNS, "25,000 columns"),
    ],
    ids=["rows", "cells", "padded cells", "jobs", "columns"],
)
def test_too_many_rows_cells_or_jobs(head, row, count, message):
    assert message in refusal(head + row * count)


def test_too_many_jobs_are_refused_before_the_rest_is_read():
    assert "200,000 jobs" in refusal("id,start,end\n" + "a,0,1\n" * (MAX_JOBS + 5000) + '"broken')
