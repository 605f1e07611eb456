"""Frames with an index or narrow floats, and the dictionaries and JSON that frames give."""

import datetime as dt

import pytest
from samples import EXPECTED, JOBS, TRAVEL, read, refusal, stream, summary

from yardplan import read_problem

pandas, polars = pytest.importorskip("pandas"), pytest.importorskip("polars")

FRAME = pandas.read_csv(stream(JOBS, "jobs"), dtype={"id": str})
MATRIX = pandas.DataFrame(
    {"D1": [60, 15], "D2": [90, 0], "P2": [30, 75], "P1": [0, 90]}, index=["P1", "D2"]
)


@pytest.mark.parametrize("levels", [["id"], ["id", "weight"], ["from", "to", "start"]])
@pytest.mark.parametrize("form", [lambda frame: frame, dict, lambda frame: frame.to_dict("tight")])
def test_every_level_of_an_index_is_a_column(levels, form):
    assert summary(read(form(FRAME.set_index(levels)), TRAVEL)) == EXPECTED


def test_travel_indexed_by_its_pairs_or_pivoted():
    pairs = pandas.read_csv(stream(TRAVEL, "travel")).set_index(["from", "to"])
    assert summary(read(FRAME, pairs)) == EXPECTED
    assert summary(read(FRAME, pairs.unstack())) == EXPECTED


def test_headers_in_two_levels():
    headers = [("id", ""), ("Start", "Date"), ("Start", "Time"), ("End", "Time")]
    row = ["a", "2026-03-16", "08:00", "08:05"]
    frame = pandas.DataFrame([row], columns=pandas.MultiIndex.from_tuples(headers))
    assert read(frame).end[0] == 29100


@pytest.mark.parametrize("form", [lambda frame: frame, lambda frame: frame.to_dict()])
def test_a_narrow_float_is_the_number_that_it_shows(form):
    frame = polars.DataFrame({"id": ["a"], "start": [0.1], "end": [0.7], "x": [None]})
    problem = read(form(frame.cast(dict.fromkeys(["start", "end", "x"], polars.Float32))))
    assert (problem.start[0], problem.end[0]) == (0.1, 0.7)


@pytest.mark.parametrize("orient", ["dict", "list", "series", "split", "records", "index"])
def test_the_dictionaries_of_pandas(orient):
    assert summary(read(FRAME.to_dict(orient), TRAVEL)) == EXPECTED


@pytest.mark.parametrize("orient", ["columns", "split", "records", "index", "table"])
def test_the_json_of_pandas_as_a_file_or_as_text(orient):
    text = FRAME.to_json(orient=orient)
    assert (
        summary(read(text, TRAVEL))
        == summary(read_problem(text, MATRIX.rename_axis("s")))
        == EXPECTED
    )


def test_the_dictionaries_and_json_of_polars():
    frame = polars.DataFrame(FRAME.to_dict("list"))
    for form in (frame.to_dict(), frame.to_dicts(), frame.write_json(), frame.write_ndjson()):
        assert summary(read(form, TRAVEL)) == EXPECTED


@pytest.mark.parametrize("orient", ["dict", "index"])
def test_keys_that_are_no_positions_are_ids(orient):
    frame = FRAME.assign(id=["a", "b", "c"]).set_index("id")
    assert read(frame.to_dict(orient)).ids == ("a", "b", "c")


def test_dates_that_pandas_writes_as_milliseconds():
    days = [int(dt.datetime(2026, 3, day, tzinfo=dt.UTC).timestamp()) * 1000 for day in (16, 17)]
    columns = {"date": days, "start": ["08:00"] * 2, "end": ["09:00"] * 2}
    assert (read(pandas.DataFrame(columns).to_json()).start / 3600).tolist() == [8, 32]


def test_a_nested_matrix_is_read_only_where_its_direction_does_not_matter():
    assert "may be where drives begin or where they end" in refusal(JOBS, MATRIX.to_dict())
    assert summary(read(JOBS, MATRIX.to_dict("split"))) == EXPECTED
    jobs = "start,end,from,to\n0,1,A,A\n9,10,B,B"
    assert read(jobs, {"A": {"A": 0, "B": 5}, "B": {"A": 5, "B": 0}}).drive(0, 1) == 5


def test_series_that_are_not_aligned_are_refused():
    assert "differ in their index" in refusal({"start": FRAME["start"], "end": FRAME["end"][::-1]})
