"""Live loads. They need no spotter, and yet each holds its door for its stay."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from yardplan.files.findings import Reading
from yardplan.files.jobs.actuals import Actuals
from yardplan.files.jobs.appointment_rows import appointment_names, needed_stay_times, read_stays
from yardplan.files.jobs.doors.site import DoorSite, Wish
from yardplan.files.jobs.live_records import LiveLoad, live_entry
from yardplan.files.jobs.moves import Moves
from yardplan.files.jobs.row_choice import one_row_each, timed_rows
from yardplan.files.jobs.statuses import AT_DOOR, states_of
from yardplan.files.tables.table import Table
from yardplan.files.tables.windows import split_windows
from yardplan.files.times.time_columns import Timeline
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import InputError

_HEADER = OWN_HEADERS["live_loads"]
_AT_DOOR = ("begun", *AT_DOOR)
_MOST_READ_SINGLY = 2000


def read_live_loads(rows: Table, like: Timeline, site: DoorSite | None) -> list[LiveLoad]:
    """The loads of these rows that have not left. One without readable times is warned of."""
    if "door" not in rows and site is None:
        return []
    states, has_door = states_of(rows), [True] * len(rows) if site else rows.texts("door")
    idle = [row for row in range(len(rows)) if states[row] == "done" or not has_door[row]]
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
    if site is None:
        return loads
    table = replace(table, reading=rows.reading)
    asked = dict(
        zip(
            table.numbers,
            zip(appointment_names(table), site.wishes(table), strict=True),
            strict=True,
        )
    )
    return [_asking(load, *asked[load.row]) for load in loads]


def _asking(load: LiveLoad, name: str, wish: Wish) -> LiveLoad:
    return load._replace(door=wish.booked, name=name, allowed=wish.allowed, needs=wish.needs)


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
    return list(map(LiveLoad, table.texts_or_blanks("door"), *columns))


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
    for load in loads:
        jobs = moves_in[key(load.door)]
        if (turn := bisect_left(jobs, load.begin, key=moves.end.item)) < len(jobs):
            entries[jobs[turn]].append(live_entry(load, time))
    if not any(entries):
        return table
    return table.with_column("live_loads", _HEADER, list(map("; ".join, entries)))
