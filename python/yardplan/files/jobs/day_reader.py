"""The one reader behind `read_problem` and every command."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from yardplan.files.cells import Grid, clean_all, keyword
from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source, open_source
from yardplan.files.jobs.appointment_rows import read_appointments
from yardplan.files.jobs.job_places import JobPlaces, join
from yardplan.files.jobs.loaded_day import LoadedDay
from yardplan.files.jobs.moves import Moves, checked_moves, read_moves
from yardplan.files.jobs.priorities import cancelled_rows
from yardplan.files.options import ReadOptions
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.headers import match_columns, shown_headers, stated_columns
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table, find_table, header_row, read_grid
from yardplan.files.times.time_columns import Timeline
from yardplan.files.travel.drives import Drives
from yardplan.files.travel.travel_forms import read_travel
from yardplan.files.vocabulary import APPOINTMENTS, MOVES, OWN_HEADERS, PLAN_MARK
from yardplan.model import MAX_JOBS, InputError, Problem
from yardplan.terminal import Day, pair_moves

# --column serves every file, but what it says of these meanings can only be about the jobs.
_OF_JOBS_ONLY = (
    "start",
    "end",
    "duration",
    "weight",
    "rank",
    "priority",
    "status",
    "cancelled",
    "slot",
)


def read_problem(
    jobs: Source,
    travel: Source = None,
    *,
    options: ReadOptions | None = None,
    on_note: Callable[[str], object] | None = None,
) -> Problem:
    """Read jobs and their travel, from files as people save them or from data frames.

    Args:
        jobs: Moves or dock appointments: a path to a CSV, TSV, xlsx or JSON file ("-" is standard
            input, and "book.xlsx#Moves" a sheet), an open file, a pandas or Polars frame, a list
            of records or a dictionary of columns.
        travel: A list or a matrix of drives, or coordinates, in any of those forms; a Yard or
            its TOML file; or one drive for all, as seconds or as text like "2min".
        options: Settles what the files leave open.
        on_note: Is called with a sentence for each thing that was assumed or skipped.

    Returns:
        The jobs in the order of their rows. Clock times and dates become seconds after midnight
        on the first day; numbers keep their zero.

    Raises:
        InputError: Lists every fault, with its file, row, column and value.

    >>> read_problem({"id": ["a"], "start": ["08:00"], "end": ["08:05"]}, travel="90s").start
    array([28800.])
    """
    return load_day(jobs, travel, options, on_note).problem


def read_day(
    jobs: Source,
    travel: Source = None,
    *,
    options: ReadOptions | None = None,
    on_note: Callable[[str], object] | None = None,
) -> Day:
    """Read a day as the commands do: its jobs, its trucks, its pins and the user's own rows.

    Args:
        jobs: Moves or dock appointments, in any form that `read_problem` takes.
        travel: The empty drives, likewise.
        options: Settles what the files leave open.
        on_note: Is called with a sentence for each thing that was assumed or skipped.

    Returns:
        A Day. Its `problem` and `pinned` are for `solve`. The Day itself is for `simulate`, and
        for the functions that read and write the other files of that day.

    Raises:
        InputError: Lists every fault, with its file, row, column and value.

    >>> read_day({"id": ["a"], "start": ["08:00"], "end": ["08:05"]}, travel="90s").problem
    Problem(1 jobs)
    """
    return load_day(jobs, travel, options, on_note)


def load_day(
    jobs: Source,
    travel: Source,
    options: ReadOptions | None = None,
    on_note: Callable[[str], object] | None = None,
) -> LoadedDay:
    """`read_day`, for callers that need the rows behind the Day."""
    if not isinstance(options, ReadOptions | None):
        raise InputError(f"options must be a ReadOptions, not a {type(options).__name__}")
    reading = Reading(options or ReadOptions(), on_note)
    table = drives = None
    with reading.gathering():
        table = _jobs_table(jobs, reading)
    with reading.gathering():
        drives = read_travel(travel, reading)
    return _load(table, drives, None, reading)


def load_update(jobs: Source, earlier: LoadedDay) -> LoadedDay:
    """Read the jobs of the same day again, with the same travel and on the same clock."""
    if isinstance(earlier.travel, Drives) and earlier.travel.by_position:
        raise InputError(f"{earlier.travel.name}: to serve updated jobs, a matrix needs their ids")
    table = _jobs_table(jobs, earlier.reading)
    if "slot" not in table:
        table.require("id")  # numbering by row would match jobs wrongly once one is added
    return _load(table, earlier.travel, earlier.timeline, earlier.reading)


def _jobs_table(source: Source, reading: Reading) -> Table:
    grid = read_grid(open_source(source, "jobs", reading), "jobs", [MOVES, APPOINTMENTS], reading)
    vocabulary = APPOINTMENTS if _holds_appointments(grid, reading) else MOVES
    table = find_table(grid, vocabulary, reading)
    for meaning, header in reading.options.columns.items():
        if meaning in _OF_JOBS_ONLY and header and not stated_columns(table.headers, header):
            raise InputError(
                f"{table.name}: --column {meaning}= names {header!r}, "
                f"which is not among {shown_headers(table.headers)}"
            )
    if vocabulary is APPOINTMENTS:
        table.require("slot")
    elif "end" not in table:
        table.require("start")
    check_limit(table.name, len(table) * (2 if "slot" in table else 1), MAX_JOBS, "jobs")
    return table


def _holds_appointments(grid: Grid, reading: Reading) -> bool:
    """A door and a slot say where a trailer goes, unless "from" and "to" say it."""
    if not grid.rows:
        return False
    headers = clean_all(grid.rows[header_row(grid, APPOINTMENTS, reading)])
    if {"from", "to"} <= match_columns(headers, MOVES, reading.options.columns).keys():
        return False
    found = match_columns(headers, APPOINTMENTS, reading.options.columns)
    has_window = any(keyword(header).startswith(("appointment", "appt")) for header in headers)
    return "door" in found and ("slot" in found or has_window)


def _load(
    table: Table | None, travel: Drives | float | None, like: Timeline | None, reading: Reading
) -> LoadedDay:
    loaded = None
    with reading.gathering():
        if table is not None:
            loaded = _read_jobs(table, travel, like)
    reading.raise_faults()
    assert loaded is not None
    return loaded


def _read_jobs(table: Table, travel: Drives | float | None, like: Timeline | None) -> LoadedDay:
    are_appointments = "slot" in table
    if (unused := table.unused_headers()) and PLAN_MARK not in unused:
        table.note(f"columns that are not used: {shown_headers(unused)}. See --column.")
    if "id" not in table and not are_appointments:
        table = _numbered(table)
    skipped = cancelled_rows(table)
    ids = table.texts("id") if skipped and "id" in table else []
    cancelled = frozenset(ids[row] for row in skipped if ids)
    table = table.without(skipped, "cancelled row")
    read = read_appointments if are_appointments else read_moves
    moves = checked_moves(read(table, travel, like))
    places, seconds = _job_places(moves, travel)
    table.reading.raise_faults()
    assert travel is not None
    problem = _problem(moves, places, seconds)
    yard = travel.yard if isinstance(travel, Drives) else None
    day = _with_trucks(Day(problem, yard=yard), moves)
    return LoadedDay(
        problem,
        yard=yard,
        trucks=day.trucks,
        table=moves.table,
        timeline=moves.timeline,
        travel=travel,
        places=places,
        cancelled=cancelled,
    )


def _numbered(table: Table) -> Table:
    table.note("no column holds job ids, so the jobs are numbered from 1. See --column id=HEADER.")
    matches = {meaning: [c + 1 for c in columns] for meaning, columns in table.matches.items()}
    return replace(
        table,
        headers=[OWN_HEADERS["id"], *table.headers],
        rows=[[str(number), *row] for number, row in enumerate(table.rows, 1)],
        matches=matches | {"id": [0]},
    )


def _job_places(
    moves: Moves, travel: Drives | float | None
) -> tuple[JobPlaces | None, Floats | float]:
    if not isinstance(travel, Drives):
        return None, travel or 0.0
    places, seconds = join(moves.table, moves.ids, travel, moves.timeline.clock)
    places.check_pairs(moves.table, places.destination, moves.end, moves.start, jobs=True)
    return places, seconds


def _problem(moves: Moves, places: JobPlaces | None, seconds: Floats | float) -> Problem:
    located = places if places and places.by_location else None
    return Problem(
        moves.start,
        moves.end,
        seconds,
        weight=moves.weight,
        origin=located.origin if located else None,
        destination=located.destination if located else None,
        ids=moves.ids,
        horizon_start=moves.timeline.horizon,
        locations=located.names if located else None,
    )


def _with_trucks(day: Day, moves: Moves) -> Day:
    """Trucks only shape simulated delays, so moves that do not pair up are no fault."""
    table, problem = moves.table, day.problem
    if "trailer" not in table or "door" not in table:
        return day
    arrival = moves.timeline.times.get("arrival")
    try:
        trucks = pair_moves(
            problem,
            table.texts("trailer"),
            table.texts("door"),
            None if arrival is None else np.minimum(arrival, problem.end),
        )
        return replace(day, trucks=trucks)
    except InputError as error:
        table.note(f"a simulation delays each job on its own, as {error.faults[0]}.")
        return day
