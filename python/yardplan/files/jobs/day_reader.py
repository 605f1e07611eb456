"""The one reader behind `read_day`, `read_problem` and every command."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from yardplan.files.cells import folded
from yardplan.files.findings import Reading
from yardplan.files.formats.sources import Source
from yardplan.files.idle_options import report_idle_options
from yardplan.files.jobs.actuals import Actuals, read_actuals
from yardplan.files.jobs.appointment_plans import appointment_pairs, following_bookings
from yardplan.files.jobs.appointment_rows import read_appointments
from yardplan.files.jobs.doors.open_visits import with_open_doors
from yardplan.files.jobs.doors.site import DoorSite, door_site, doors_named, note_unused_doors
from yardplan.files.jobs.guessed_columns import read_without_faulty_guesses, with_guesses_marked
from yardplan.files.jobs.job_places import JobPlaces, join
from yardplan.files.jobs.job_rows import (
    JobRows,
    find_jobs,
    open_jobs,
    refuse_unmet_options,
    rows_to_plan,
)
from yardplan.files.jobs.live_loads import (
    ahead_of_waiting_trailers,
    read_live_loads,
    with_live_column,
)
from yardplan.files.jobs.live_records import LiveLoad, doors_of_live_loads, remembered_live_loads
from yardplan.files.jobs.loaded_day import LoadedDay, checked_loaded
from yardplan.files.jobs.moves import Moves, checked_moves, read_moves, with_horizon
from yardplan.files.jobs.revised_times import read_revised_times
from yardplan.files.jobs.rules import (
    read_earliest,
    read_early,
    read_needs,
    read_pins,
    with_early_column,
)
from yardplan.files.jobs.visits import (
    PlaceKey,
    find_visits,
    read_door_gaps,
    with_appointments,
    with_gap_column,
    with_stays_over,
)
from yardplan.files.jobs.waits import stated_waits
from yardplan.files.options import ReadOptions
from yardplan.files.tables.durations import parse_duration
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.travel.drives import Drives
from yardplan.files.travel.travel_forms import read_travel
from yardplan.files.units import LONGEST_TIME
from yardplan.model import InputError, Problem
from yardplan.model.faults import option
from yardplan.terminal import Day, Truck, TruckSchedule, pair_moves
from yardplan.terminal.trucks import checked_trucks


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

    Examples:
        >>> read_problem({"start": ["08:00"], "end": ["08:05"]}, travel="90s").start
        array([28800.])
    """
    return load_day(jobs, travel, options, on_note).problem


def read_day(
    jobs: Source,
    travel: Source = None,
    *,
    options: ReadOptions | None = None,
    on_note: Callable[[str], object] | None = None,
    earlier: Day | None = None,
) -> Day:
    """Read a day as the commands do: its jobs, its trucks, its pins and the user's own rows.

    Args:
        jobs: Moves or dock appointments, in any form that `read_problem` takes.
        travel: The empty drives, likewise.
        options: Settles what the files leave open.
        on_note: Is called with a sentence for each thing that was assumed or skipped.
        earlier: A Day from this function, of which `jobs` is a later export. They are read with
            its travel and its options, and on its clock. See `Day.so_far`.

    Returns:
        A Day. Its `problem` and `pinned` are for `solve`. The Day itself is for `simulate`, and
        for the functions that read and write the other files of that day.

    Raises:
        InputError: Lists every fault, with its file, row, column and value.

    Examples:
        >>> read_day({"start": ["08:00"], "end": ["08:05"]}, travel="90s").problem
        Problem(1 jobs)
    """
    if earlier is None:
        return load_day(jobs, travel, options, on_note)
    if travel is not None or options is not None:
        raise InputError("travel and options are those of the earlier day; leave them out")
    loaded = checked_loaded(earlier)
    table = replace(loaded.table, reading=loaded.reading.for_another_file(on_note))
    return load_update(jobs, replace(loaded, table=table))


def load_day(
    jobs: Source,
    travel: Source,
    options: ReadOptions | None = None,
    on_note: Callable[[str], object] | None = None,
    *,
    update_follows: bool = False,
    more_follows: bool = False,
) -> LoadedDay:
    """`read_day`, for callers that need the rows behind the Day.

    With `update_follows`, an option may name a column that only the updated jobs have. With
    `more_follows`, the caller reports the idle options, once it has read its other files.
    """
    if not isinstance(options, ReadOptions | None):
        raise InputError(f"options must be a ReadOptions, not a {type(options).__name__}")
    reading = Reading(options or ReadOptions(), on_note)
    grid = drives = None
    with reading.gathering():
        grid = open_jobs(jobs, reading)
    with reading.gathering():
        drives = read_travel(reading.options.travel if travel is None else travel, reading)
    with reading.gathering():
        if grid is not None:
            rows = find_jobs(grid, drives, reading)
            if not update_follows:
                refuse_unmet_options(rows.table)
            day = day_of(rows, drives)
            if not more_follows:
                report_idle_options(reading, is_plan=day.table.is_plan)
            return day
    reading.raise_faults()
    raise AssertionError("a reading ends with a day or with faults")


def load_update(jobs: Source, earlier: LoadedDay) -> LoadedDay:
    """Read the jobs of the same day again, with the same travel and on the same clock."""
    if isinstance(earlier.travel, Drives) and earlier.travel.by_position:
        raise InputError(f"{earlier.travel.name}: to serve updated jobs, a matrix needs their ids")
    reading = earlier.reading
    with reading.gathering():
        rows = find_jobs(open_jobs(jobs, reading), earlier.travel, reading)
        refuse_unmet_options(rows.table)
        if not (rows.are_appointments and "trailer" in rows.table):
            # Updated jobs need ids. Row numbers would match the wrong jobs once a row is added.
            rows.table.require("id")
        return day_of(rows, earlier.travel, earlier)
    reading.raise_faults()
    raise AssertionError("a reading ends with a day or with faults")


def day_of(
    rows: JobRows, travel: Drives | float | None, earlier: LoadedDay | None = None
) -> LoadedDay:
    """Read the values of these rows. `travel` is None if it was unreadable."""
    return read_without_faulty_guesses(
        rows.table, lambda table: _day_of(replace(rows, table=table), travel, earlier)
    )


def _day_of(rows: JobRows, travel: Drives | float | None, earlier: LoadedDay | None) -> LoadedDay:
    rows = rows_to_plan(rows)
    site = _site(rows, travel, earlier)
    moves = _moves(rows, travel, earlier, site)
    table, reading = moves.table, moves.table.reading
    places, seconds = _job_places(moves, travel, site)
    waits = stated_waits(moves, rows.gone.union(earlier.problem.ids if earlier else ()))
    needs, pins, actuals = read_needs(table), read_pins(table), read_actuals(moves)
    key = cache(places.drives.key if places else folded)
    visits, gaps = find_visits(moves, key), read_door_gaps(moves)
    revised = read_revised_times(table, moves.start, moves.timeline.clock)
    moves_in = [stay.move_in for stay in visits.stays]
    earliest, has_own_earliest = read_earliest(moves, moves_in, revised.ready)
    loads, table = _live_loads(rows, moves, actuals, key, site)
    if any(stay.door for stay in visits.stays):
        reading.obeyed.add("door_gap")
    reading.raise_faults()
    assert travel is not None
    located = places if places and places.by_location else None
    problem = Problem(
        moves.start,
        moves.end,
        seconds,
        weight=moves.weight,
        origin=located.origin if located else None,
        destination=located.destination if located else None,
        ids=moves.ids,
        horizon_start=_opening(moves, site),
        locations=located.names if located else None,
        earliest=earliest,
        waits_for=waits,
        needs=needs,
    )
    problem = with_guesses_marked(problem, table)
    if site is None:
        problem = with_appointments(problem, moves, visits, loads, key, revised)
    else:
        problem = with_open_doors(problem, moves, visits, loads, site, located, has_own_earliest)
    return LoadedDay(
        with_stays_over(problem, set(np.flatnonzero(~np.isnan(revised.ready)).tolist())),
        yard=travel.yard if isinstance(travel, Drives) else None,
        trucks=_trucks(problem, moves),
        pinned=pins,
        table=table,
        timeline=moves.timeline,
        travel=travel,
        places=places,
        cancelled=rows.gone,
        actuals=actuals,
        early=float(read_early(moves).max(initial=0)),
        is_update=earlier is not None,
        door_gap=float(gaps.max(initial=0)),
        site=site,
    )


def _site(
    rows: JobRows, travel: Drives | float | None, earlier: LoadedDay | None
) -> DoorSite | None:
    """The doors, if they are to be chosen: as the options ask, or as an earlier plan did."""
    table, known = rows.table, earlier.site if earlier else None
    if not (table.reading.options.choose_doors or known or "chosen_door" in table):
        note_unused_doors(table)
        return None
    if not rows.are_appointments and len(table) and not len(appointment_pairs(table)):
        raise InputError(
            f"{table.name}: {option('choose_doors', True)} is for appointments, but each row is "
            f"read as one move; leave it out, or give {option('rows', 'appointments')}"
        )
    if rows.live and not len(table):
        table.warn("no trailer needs a spotter, so nothing is planned, and no door is chosen.")
    live = doors_named(rows.live) if rows.live else doors_of_live_loads(table)
    return door_site(table, live, travel, known)


def _opening(moves: Moves, site: DoorSite | None) -> float:
    """When the first job may be due. A move to a far door may be due before the horizon."""
    return moves.timeline.horizon if site is None else -LONGEST_TIME


def _moves(
    rows: JobRows, travel: Drives | float | None, earlier: LoadedDay | None, site: DoorSite | None
) -> Moves:
    like = earlier.timeline if earlier else None
    if rows.are_appointments:
        moves = read_appointments(rows.table, travel, like, site)
    else:
        table = following_bookings(rows.table, travel)
        moves = replace(read_moves(table, travel, like), pairs=appointment_pairs(table))
    table, early = moves.table, moves.table.reading.options.early
    if early is None and earlier and earlier.early and "early" not in table:
        early = earlier.early
    if early is not None:
        table = with_early_column(
            table, parse_duration(early, option("early")), () if site else rows.live_doors
        )
    gap = table.reading.options.door_gap
    if gap is None and earlier and earlier.door_gap and "door_gap" not in table:
        gap = earlier.door_gap
    if gap is not None:
        table = with_gap_column(table, parse_duration(gap, option("door_gap")))
    moves = with_horizon(replace(moves, table=table), is_update=earlier is not None)
    return checked_moves(moves, _opening(moves, site))


def _live_loads(
    rows: JobRows, moves: Moves, actuals: Actuals | None, key: PlaceKey, site: DoorSite | None
) -> tuple[list[LiveLoad], Table]:
    """The live loads that hold doors, and the jobs' table with a record of them."""
    if not (rows.live and rows.are_appointments and len(moves.pairs)):
        return remembered_live_loads(
            moves.table, moves.end, moves.timeline.clock, site
        ), moves.table
    loads = read_live_loads(rows.live, moves.timeline, site)
    if site is not None:  # each plan has its own doors for them, and writes its own record
        return loads, moves.table
    loads = ahead_of_waiting_trailers(loads, moves, actuals, key)
    return loads, with_live_column(moves, loads, key)


def _job_places(
    moves: Moves, travel: Drives | float | None, site: DoorSite | None
) -> tuple[JobPlaces | None, Floats | float]:
    if not isinstance(travel, Drives):
        return None, travel or 0.0
    doors = [door.name for door in site.doors] if site else []
    places, seconds = join(moves.table, moves.ids, travel, moves.timeline.clock, doors)
    places.check_pairs(moves.table, places.destination, moves.end, moves.start, jobs=True)
    return places, seconds


def _trucks(problem: Problem, moves: Moves) -> TruckSchedule | None:
    """The trucks behind the moves. They only shape simulated delays, so a failure is a note."""
    table = moves.table
    arrival = np.fmin(moves.timeline.times.get("arrival", problem.end), problem.end)
    trailers = table.texts("trailer") if "trailer" in table else moves.ids
    doors = table.texts_or_blanks("door")
    try:
        if len(moves.pairs):
            trucks = tuple(
                Truck(
                    trailers[job], doors[job] or moves.ids[job], float(arrival[job]), job, outbound
                )
                for job, outbound in moves.pairs.tolist()
            )
        elif "trailer" in table and "door" in table:
            trucks = pair_moves(problem, trailers, doors, arrival)
        else:
            return None
        return checked_trucks(problem, trucks)
    except InputError as error:
        table.note(f"a simulation delays each job on its own, as {error.faults[0]}.")
        return None
