"""Live loads. They need no spotter, and yet each holds its door for its stay."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from yardplan.files.findings import Reading
from yardplan.files.jobs.actuals import Actuals
from yardplan.files.jobs.appointment_rows import needed_stay_times, read_stays
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.row_choice import one_row_each, timed_rows
from yardplan.files.jobs.statuses import states_of
from yardplan.files.tables.table import Table
from yardplan.files.tables.windows import split_windows
from yardplan.files.times.time_columns import Timeline
from yardplan.files.units import DAY, LONGEST_TIME
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import InputError

_HEADER = OWN_HEADERS["live_loads"]
_ENTRY = re.compile(r"(.+) from (.+?) to (.+)", re.DOTALL)
_AT_DOOR = ("begun", "at door")
_MOST_READ_SINGLY = 2000


class LiveLoad(NamedTuple):
    """One live load at its door, in seconds, with the number of the row that gives it."""

    door: str
    begin: float
    end: float
    row: int
    is_at_door: bool = False


def read_live_loads(rows: Table, like: Timeline) -> list[LiveLoad]:
    """The loads of these rows that have not left. One without readable times is warned of."""
    if "door" not in rows:
        return []
    states, doors = states_of(rows), rows.texts("door")
    idle = [row for row in range(len(rows)) if states[row] == "done" or not doors[row]]
    quiet = Reading(replace(rows.reading.options, skip_untimed=True))
    table = one_row_each(replace(rows.dropping(idle), reading=quiet))
    loads = _loads_in(table, like)
    if loads is None:
        singles = zip(table.rows[:_MOST_READ_SINGLY], table.numbers, strict=False)
        each = (_loads_in(replace(table, rows=[r], numbers=[n]), like) for r, n in singles)
        loads = [load for found in each for load in found or ()]
    known = {load.row for load in loads}
    if unread := [row for row, number in enumerate(table.numbers) if number not in known]:
        rows.warn(
            f"the live load in {table.row_list(unread)} has no start and end that can be read, so "
            "its door is not kept free for it."
        )
    return loads


def _loads_in(table: Table, like: Timeline) -> list[LiveLoad] | None:
    """None if a time cannot be read. Real times take the place of booked ones."""
    table = replace(table, reading=Reading(table.reading.options))
    try:
        table = split_windows(timed_rows(table, needed_stay_times(table)))
        timeline, begin, end = read_stays(table, like)
        table.reading.raise_faults()
    except InputError:
        return None
    unknown = np.full(len(table), np.nan)
    docked, left = (timeline.times.get(name, unknown) for name in ("actual_start", "actual_end"))
    end = np.where(np.isnan(left), np.where(np.isnan(docked), end, docked + end - begin), left)
    has_docked = ~np.isnan(docked) | np.array([s in _AT_DOOR for s in states_of(table)], bool)
    begin = np.fmin(np.fmin(begin, docked), end)
    columns = begin.tolist(), end.tolist(), table.numbers, (has_docked & np.isnan(left)).tolist()
    return list(map(LiveLoad, table.texts("door"), *columns))


def ahead_of_waiting_trailers(
    loads: Sequence[LiveLoad], moves: Moves, actuals: Actuals | None, key: Callable[[str], str]
) -> list[LiveLoad]:
    """A load that is at its door comes before every trailer that has not yet set off for it."""
    if actuals is None or not any(load.is_at_door for load in loads):
        return list(loads)
    doors, first = moves.table.texts("door"), dict[str, float]()
    for job in moves.pairs[~actuals.begun[moves.pairs[:, 0]], 0].tolist():
        door = key(doors[job])
        first[door] = min(first.get(door, np.inf), moves.end.item(job) - 1)
    return [
        load._replace(begin=min(load.begin, first.get(key(load.door), np.inf)))
        if load.is_at_door
        else load
        for load in loads
    ]


def with_live_column(moves: Moves, loads: Sequence[LiveLoad], key: Callable[[str], str]) -> Table:
    """Write each load into the row of the next move to its door, so that a plan remembers it."""
    table, time = moves.table, moves.timeline.clock.format
    if not loads:
        return table
    doors, moves_in = table.texts("door"), defaultdict[str, list[int]](list)
    for job in sorted(moves.pairs[:, 0].tolist(), key=moves.end.item):
        moves_in[key(doors[job])].append(job)
    entries: list[list[str]] = [[] for _ in table.rows]
    for door, begin, end, _, _ in loads:
        jobs = moves_in[key(door)]
        if (turn := bisect_left(jobs, begin, key=moves.end.item)) < len(jobs):
            entries[jobs[turn]].append(
                f"{door.replace(';', ',')} from {time(begin)} to {time(end)}"
            )
    if not any(entries):
        return table
    return table.with_column("live_loads", _HEADER, list(map("; ".join, entries)))


def remembered_live_loads(moves: Moves) -> list[LiveLoad]:
    """Read what `with_live_column` wrote into a plan."""
    table, clock, loads = moves.table, moves.timeline.clock, []
    if "live_loads" not in table:
        return []
    column = table.position("live_loads")
    for row, text in enumerate(table.column_texts(column)):
        for entry in filter(None, map(str.strip, text.split(";"))):
            try:
                if (found := _ENTRY.fullmatch(entry)) is None:
                    raise ValueError
                begin = clock.read_after(found[2], moves.end.item(row) - DAY + 1)
                end = clock.read_after(found[3], begin)
                if not -LONGEST_TIME < begin <= end < LONGEST_TIME:
                    raise ValueError
                loads.append(LiveLoad(found[1], begin, end, table.numbers[row]))
            except ValueError:
                remedy = "write each like 'D1 from 10:15 to 11:15', with times like the jobs'"
                table.reject_cell(row, column, "is not a list of live loads", remedy=remedy)
    return loads
