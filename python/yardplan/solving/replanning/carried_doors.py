"""Chosen doors through a revision: from the old plan to the updated day, and to the work ahead.

Times are milliseconds.
"""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from yardplan import _core
from yardplan.model import (
    InputError,
    Integers,
    JobTable,
    Plan,
    Problem,
    Stay,
    chooses_doors,
    in_millis,
)
from yardplan.model.door_plans import at_doors, docking_times, live_rows, turns_by_time
from yardplan.model.rules.appointments import (
    ABSENT,
    BEGIN,
    BOOKED,
    DOCKED,
    DOOR,
    GAP,
    MOVE_IN,
    MOVE_OUT,
    NUMBER,
    PLANNED,
    READY,
    STAY,
    UNSET,
    Bookings,
    has_docked,
    is_live,
)
from yardplan.model.rules.waits import circle_among
from yardplan.solving.replanning.changes import stays_by_name


def at_old_doors(plan: Plan, day: Problem, begun: Collection[object] = ()) -> Problem:
    """The updated day, with each trailer where the old plan has it, unless it was booked anew.

    The jobs whose ids are in `begun` keep their times, since those are real.
    """
    if not chooses_doors(day):
        if chooses_doors(plan.problem):
            raise InputError("the plan has chosen its doors, so the updated jobs need doors too")
        return day
    table = in_millis(day)
    rows, names = table.bookings.rows, (*table.bookings.doors, "")
    numbers = {name: door for door, name in enumerate(table.bookings.doors)}
    due = docking_times(day, np.full(len(rows), UNSET))
    doors, times = rows[:, [DOOR, PLANNED]].T.copy()
    leaves = due + rows[:, STAY]
    for row, stay in _old_stays(plan, day).items():
        is_planned = times[row] != UNSET
        if not is_planned and (
            stay.booked_door != names[rows[row, BOOKED]] or stay.door not in numbers
        ):
            continue
        doors[row] = doors[row] if is_planned else numbers[stay.door]
        # Unless it is put off, it keeps its turn, and so holds up none that has begun meanwhile.
        is_put_off = due[row] > round(1000 * max(stay.docks, stay.due)) or stay.docks == -np.inf
        times[row] = due[row] if is_put_off else round(1000 * stay.docks)
        leaves[row] = leaves[row] if is_put_off else round(1000 * stay.leaves)
    ids = set(map(str, begun))
    facts = [job for job, name in enumerate(day.ids) if name in ids]
    has_begun = np.isin(rows[:, MOVE_IN], facts)
    times[has_begun] = due[has_begun]
    placed = at_doors(day, doors, times, turns_by_time(day, times, leaves), facts)
    return without_circles(placed, facts)


def _old_stays(plan: Plan, day: Problem) -> dict[int, Stay]:
    """The old plan's stay for each row of the day's bookings that it has."""
    moves = in_millis(day).bookings.rows[:, :DOOR].tolist()
    row_of: dict[object, int] = dict(live_rows(day).items())
    row_of |= {day.ids[job]: row for row, pair in enumerate(moves) for job in pair if job != ABSENT}
    return {row_of[key]: stay for key, stay in stays_by_name(plan).items() if key in row_of}


def without_circles(day: Problem, facts: list[int]) -> Problem:
    """A new wait may go against the old order at a door. Its trailers then need doors anew."""
    table = in_millis(day)
    stated = np.concatenate((table.stated_waits, table.inferred_waits))[:, :2]
    if not len(stated) or not circle_among(table.all_waits()[:, :2], len(day)):
        return day
    rows = table.bookings.rows
    is_free = np.isin(rows[:, :DOOR], stated).any(axis=1) & ~np.isin(
        rows[:, MOVE_IN], [ABSENT, *facts]
    )
    return at_doors(day, np.where(is_free, ABSENT, rows[:, DOOR]), rows[:, PLANNED], keeping=facts)


def bookings_ahead(
    table: JobTable, is_begun: NDArray[np.bool_], starts: Integers, now: int
) -> Bookings:
    """The day's bookings as they now stand, for the jobs ahead to take their part of.

    A live load has docked once its time has passed and its door was free. A trailer whose pull has
    begun holds its door until then, as a live load without a name would.
    """
    rows = table.bookings.rows.copy()
    begun, move_in, move_out = np.append(is_begun, False), rows[:, MOVE_IN], rows[:, MOVE_OUT]
    is_there = ~np.isin(np.arange(len(starts)), rows[(move_in != ABSENT) & ~begun[move_in], :DOOR])
    starts = np.where(is_begun, starts, np.maximum(table.start, now))
    docks = _core.dockings_at(table.native(), starts, is_there.tolist())[:, 1]

    is_leaving = np.where(move_out == ABSENT, begun[move_in], begun[move_out])
    leaves = np.where(move_out == ABSENT, docks + rows[:, STAY], np.append(starts, 0)[move_out])
    is_standing = (
        is_live(rows) & (rows[:, DOOR] != ABSENT) & ((rows[:, DOCKED] != 0) | (docks < now))
    )
    rows[is_standing, DOCKED], rows[is_standing, PLANNED] = 1, docks[is_standing]
    is_to_come = is_live(rows) & ~is_standing
    rows[is_to_come, READY] = np.maximum(rows[is_to_come, READY], now)
    is_over = (is_leaving | is_standing) & (leaves + rows[:, GAP].max(initial=0) <= now)
    for column, value in {
        MOVE_IN: ABSENT,
        MOVE_OUT: ABSENT,
        NUMBER: ABSENT,
        STAY: 0,
        GAP: 0,
        DOCKED: 1,
    }.items():
        rows[is_leaving, column] = value
    rows[is_leaving, BOOKED] = rows[is_leaving, DOOR]
    rows[is_leaving, BEGIN] = rows[is_leaving, PLANNED] = leaves[is_leaving]
    is_first = has_docked(rows) | begun[rows[:, MOVE_IN]]
    order = np.argsort(~is_first, kind="stable")
    return table.bookings.with_rows(rows[order[~is_over[order]]])


def no_sooner_than(bookings: Bookings, jobs: Integers, times: Integers) -> Bookings:
    """The bookings, with any move in among these jobs held until its time at whichever door."""
    rows = bookings.rows.copy()
    ready = np.full(max(jobs.max(initial=0), rows[:, MOVE_IN].max(initial=0)) + 2, UNSET)
    np.maximum.at(ready, jobs, times)
    rows[:, READY] = np.maximum(rows[:, READY], ready[rows[:, MOVE_IN]])
    return bookings.with_rows(rows)


def with_doors_ahead(day: Problem, ahead: Problem, facts: list[int]) -> Problem:
    """The whole day, with the doors that a plan of the work ahead has chosen."""
    if not chooses_doors(day):
        return day
    rows, new = in_millis(day).bookings.rows, in_millis(ahead).bookings.rows
    new = new[(new[:, NUMBER] != ABSENT) & (is_live(new) | ~has_docked(new))]
    row_of = np.zeros(rows[:, NUMBER].max(initial=0) + 1, np.int64)
    row_of[rows[:, NUMBER]] = np.arange(len(rows))
    doors, times = rows[:, [DOOR, PLANNED]].T.copy()
    doors[row_of[new[:, NUMBER]]], times[row_of[new[:, NUMBER]]] = new[:, DOOR], new[:, PLANNED]
    return at_doors(day, doors, times, keeping=facts)
