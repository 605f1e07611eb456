"""JSON from a web service, whose table lies deep and whose records hold objects."""

import pytest

import yardplan as yp

MOVES = [
    {"id": "a", "times": {"from": "08:00", "to": "08:05"}},
    {"id": "b", "times": {"from": "09:00", "to": "09:10"}},
]
OPTIONS = yp.ReadOptions(columns={"start": "times.from", "end": "times.to"})


@pytest.mark.parametrize(
    "document",
    [
        MOVES,
        {"yard": {"moves": MOVES}},
        {"status": "ok", "yard": {"today": {"moves": MOVES}}},
        {"meta": {"page": 1}, "data": {"drivers": [{"name": "Ann"}], "jobs": MOVES}},
    ],
)
def test_the_table_is_found_and_its_objects_become_columns(document):
    problem = yp.read_problem(document, 60, options=OPTIONS)
    assert (problem.ids, problem.end.tolist()) == (("a", "b"), [29_100, 33_000])


def test_one_of_several_deep_tables_is_named_by_its_keys(tmp_path):
    path = tmp_path / "day.json"
    path.write_text('{"data": {"old": [{"start": 0, "end": 1}], "new": [{"start": 2, "end": 3}]}}')
    with pytest.raises(yp.InputError, match=r"day\.json#data\.old"):
        yp.read_problem(path, 60)
    assert yp.read_problem(f"{path}#data.new", 60).start.tolist() == [2]
