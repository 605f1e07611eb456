"""A table of dock appointments, from which both moves of each trailer are derived."""

from dataclasses import replace

import numpy as np

from yardplan.files.drives import Drives, Places, number_places
from yardplan.files.limits import check_limit
from yardplan.files.moves import Moves, read_durations, read_importance, stated_move_time
from yardplan.files.network import places_kept
from yardplan.files.numbers import Floats
from yardplan.files.tables import Table
from yardplan.files.timeline import Timeline, read_timeline
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import MAX_LOCATIONS, Problem
from yardplan.terminal import Yard, day_from_appointments

_DERIVED = ("id", "start", "end", "from", "to")
_LATEST = 1e10


def read_appointments(table: Table, travel: Drives | float | None, like: Timeline | None) -> Moves:
    """Give two rows for each appointment, with the move's own columns before the user's."""
    label = "id" if "id" in table else "trailer"
    table.require(label, "door", "slot", "start", "duration" if "duration" in table else "end")
    meanings = [meaning for meaning in ("start", "end", "arrival") if meaning in table]
    timeline = read_timeline(table, meanings, like)
    begin = timeline.times["start"]
    end = timeline.times["end"] if "end" in table else begin + read_durations(table, timeline)
    last = "end" if "end" in table else "duration"
    table.reject(np.flatnonzero(end < begin).tolist(), last, "is before the appointment begins")
    for meaning, seconds in (("start", begin), (last, end)):
        table.reject(np.flatnonzero(np.abs(seconds) > _LATEST).tolist(), meaning, "is out of range")
    weight_meaning, weight = read_importance(table)
    problem = _derive(table, table.names(label), begin, end, travel, timeline)
    table.note("each row is an appointment, and gives a move to its door and one back to its slot.")
    _note_clashes(table, begin, end)
    times = {meaning: column.repeat(2) for meaning, column in timeline.times.items()}
    return Moves(
        _two_rows_each(table, problem, timeline),
        list(problem.ids),
        problem.start,
        problem.end,
        weight.repeat(2),
        replace(timeline, times=times),
        weight_meaning,
    )


def _derive(
    table: Table,
    labels: list[str],
    begin: Floats,
    end: Floats,
    travel: Drives | float | None,
    timeline: Timeline,
) -> Problem:
    if isinstance(travel, Drives):
        door, slot = travel.locate(table, "door"), travel.locate(table, "slot")
    else:
        names, (door, slot) = number_places(table.names("door"), table.names("slot"))
    table.reading.raise_faults()
    move_seconds = stated_move_time(table)
    drives: Yard | Floats | float = travel if isinstance(travel, float) else 0.0
    if isinstance(travel, Drives):
        names = list(travel.places)
        if move_seconds is None and travel.yard is not None:
            drives = travel.yard
        elif move_seconds is None:
            kept = places_kept(travel, door, slot)
            check_limit(travel.name, len(kept), MAX_LOCATIONS, "places in use")
            door, slot = np.searchsorted(kept, door), np.searchsorted(kept, slot)
            names, drives = [names[place] for place in kept], travel.between(kept, timeline.clock)
            _check_routes(table, drives, door, slot, travel.name)
    if move_seconds is None and not isinstance(drives, Yard):
        table.note(
            "a move lasts 50 s for coupling and uncoupling, plus 5/3 of the empty drive. "
            "To change that, give --move-time or a yard file."
        )
    if isinstance(drives, np.ndarray):
        drives = np.where(np.isnan(drives), np.inf, drives)
    return day_from_appointments(
        labels, door, slot, begin, end, drives, locations=names, move_seconds=move_seconds
    ).problem


def _check_routes(table: Table, drives: Floats, door: Places, slot: Places, name: str) -> None:
    closed = ~(drives[slot, door] + drives[door, slot] < _LATEST)
    reason = (
        f"has no drive to and from its door in {name}; add both, or give --both-ways or --move-time"
    )
    table.reject(np.flatnonzero(closed).tolist(), "slot", reason)
    table.reading.raise_faults()


def _two_rows_each(table: Table, problem: Problem, timeline: Timeline) -> Table:
    clock = timeline.clock
    doors, slots = table.texts("door"), table.texts("slot")
    starts, ends = problem.start.tolist(), problem.end.tolist()
    rows = []
    for job, name in enumerate(problem.ids):
        row, outbound = divmod(job, 2)
        places = [doors[row], slots[row]] if outbound else [slots[row], doors[row]]
        rows.append(
            [name, clock.format(starts[job]), clock.format(ends[job]), *places, *table.rows[row]]
        )
    matches = {m: [c + len(_DERIVED) for c in columns] for m, columns in table.matches.items()}
    return replace(
        table,
        headers=[OWN_HEADERS[meaning] for meaning in _DERIVED] + table.headers,
        rows=rows,
        numbers=[number for number in table.numbers for _ in range(2)],
        matches=matches | {meaning: [column] for column, meaning in enumerate(_DERIVED)},
    )


def _note_clashes(table: Table, begin: Floats, end: Floats) -> None:
    _, (doors,) = number_places(table.texts("door"))
    order = np.lexsort((begin, doors))
    earlier, later = order[:-1], order[1:]
    clashing = later[(doors[earlier] == doors[later]) & (begin[later] < end[earlier])]
    if len(clashing):
        rows = table.row_list(sorted(clashing.tolist()))
        table.note(f"the door is still taken by an earlier appointment in {rows}.")
