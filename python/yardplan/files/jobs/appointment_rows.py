"""A table of dock appointments, from which both moves of each trailer are derived."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from yardplan.files.jobs.job_places import places_kept
from yardplan.files.jobs.moves import Moves, read_durations, read_importance, stated_move_time
from yardplan.files.jobs.windows import split_windows
from yardplan.files.size_limits import check_limit
from yardplan.files.tables.numbers import Floats
from yardplan.files.tables.table import Table
from yardplan.files.times.clock import Clock
from yardplan.files.times.time_columns import Timeline, read_timeline
from yardplan.files.travel.drives import Drives, Places, number_places
from yardplan.files.units import DAY
from yardplan.files.vocabulary import OWN_HEADERS
from yardplan.model import MAX_LOCATIONS, Problem
from yardplan.terminal import Yard, day_from_appointments

_DERIVED = ("id", "start", "end", "from", "to")


def read_appointments(table: Table, travel: Drives | float | None, like: Timeline | None) -> Moves:
    """Give two rows for each appointment, with the move's own columns before the user's."""
    table = split_windows(table)
    label = "id" if "id" in table else "trailer"
    table.require(label, "door", "slot", "start", *([] if "duration" in table else ["end"]))
    meanings = [meaning for meaning in ("start", "end", "arrival") if meaning in table]
    timeline = read_timeline(table, meanings, like)
    begin = timeline.times["start"]
    end = timeline.times["end"] if "end" in table else begin + read_durations(table, timeline)
    if "end" in table:
        reason = (
            "is before the appointment begins; for the next day, give dates or a time like 31:00"
        )
        table.reject(np.flatnonzero(end < begin).tolist(), "end", reason)
    weight_meaning, weight = read_importance(table)
    labels = table.names(label)
    site = _site(table, travel, timeline.clock, timed=stated_move_time(table) is not None)
    problem = _derive(table, labels, begin, end, site)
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


class _Site(NamedTuple):
    """Each appointment's door and slot among `names`, and what tells how long its moves last."""

    names: Sequence[str]
    door: Places
    slot: Places
    travel: Yard | Floats | float


def _site(table: Table, travel: Drives | float | None, clock: Clock, timed: bool) -> _Site:
    """With `timed`, the user has stated how long a move lasts, and no drive is needed."""
    if not isinstance(travel, Drives):
        names, (door, slot) = number_places(table.names("door"), table.names("slot"))
        return _Site(names, door, slot, travel or 0.0)
    door, slot = travel.locate(table, "door"), travel.locate(table, "slot")
    table.reading.raise_faults()
    if timed:
        return _Site(travel.places, door, slot, 0.0)
    if travel.yard is not None:
        return _Site(travel.places, door, slot, travel.yard)
    kept = places_kept(travel, door, slot)
    check_limit(travel.name, len(kept), MAX_LOCATIONS, "places in use")
    door, slot = np.searchsorted(kept, door), np.searchsorted(kept, slot)
    drives = travel.between(kept, clock)
    drives[np.isnan(drives)] = np.inf
    closed = np.maximum(drives[slot, door], drives[door, slot]) >= DAY
    reason = f"has no drive to and from its door in {travel.name}; see --both-ways and --move-time"
    table.reject(np.flatnonzero(closed).tolist(), "slot", reason)
    return _Site([travel.places[place] for place in kept], door, slot, drives)


def _derive(table: Table, labels: list[str], begin: Floats, end: Floats, site: _Site) -> Problem:
    table.reading.raise_faults()
    table.note("each row is an appointment, and gives a move to its door and one back to its slot.")
    seconds = stated_move_time(table)
    if seconds is None and not isinstance(site.travel, Yard):
        table.note(
            f"a move lasts {Yard.coupling + Yard.uncoupling:g} s to couple and uncouple, plus "
            f"{Yard.empty_speed:g}/{Yard.loaded_speed:g} of the empty drive. "
            "To change that, give --move-time or a yard file."
        )
    names, door, slot, travel = site
    return day_from_appointments(
        labels, door, slot, begin, end, travel, locations=names, move_seconds=seconds
    ).problem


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
