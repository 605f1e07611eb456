"""A generated day, as files that read back as the same day."""

from collections.abc import Sequence

from yardplan.files.output.table_writer import table_file
from yardplan.files.travel.yard_file import yard_text
from yardplan.model import InputError
from yardplan.terminal import Day

# Travel is written as a list up to the first size, as a matrix up to the second, and beyond that as
# the yard file alone.
_PLACES_IN_A_LIST = 500
_PLACES_IN_A_MATRIX = 3_000


def day_files(day: Day) -> dict[str, bytes]:
    """By name: jobs.csv, yard.toml and, unless the yard is very large, travel.csv."""
    if day.yard is None:
        raise InputError("only a day in a yard can be written as files")
    places = day.yard.location_names
    files = {"jobs.csv": _jobs_file(day, places)}
    if len(places) <= _PLACES_IN_A_MATRIX:
        files["travel.csv"] = _travel_file(places, day.yard.travel().astype(int).tolist())
    return files | {"yard.toml": yard_text(day.yard).encode()}


def _jobs_file(day: Day, places: Sequence[str]) -> bytes:
    problem = day.problem
    assert problem.origin is not None
    assert problem.destination is not None
    truck_of = {job: truck for truck in day.trucks or () for job in (truck.inbound, truck.outbound)}
    rows = (
        [
            name,
            problem.start[job],
            problem.end[job],
            problem.weight[job],
            places[problem.origin[job]],
            places[problem.destination[job]],
            *(truck_of[job][:3] if job in truck_of else [None] * 3),
        ]
        for job, name in enumerate(problem.ids)
    )
    headers = ["id", "start", "end", "weight", "from", "to", "trailer", "door", "arrival"]
    return table_file(headers, rows, "jobs.csv")


def _travel_file(places: Sequence[str], seconds: list[list[int]]) -> bytes:
    rows = list(zip(places, seconds, strict=True))
    if len(places) > _PLACES_IN_A_LIST:
        return table_file(["seconds", *places], ([a, *row] for a, row in rows), "travel.csv")
    pairs = ((a, b, drive) for a, row in rows for b, drive in zip(places, row, strict=True))
    return table_file(["from", "to", "seconds"], pairs, "travel.csv")
