"""A problem with its trailers at the doors of a plan. Times are milliseconds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, job_label, shown
from yardplan.model.errors import InputError
from yardplan.model.faults import option
from yardplan.model.problem import Problem, in_millis, problem_of
from yardplan.model.rules.appointments import (
    ABSENT,
    BEGIN,
    DOOR,
    EARLY,
    MOVE_IN,
    MOVE_OUT,
    NUMBER,
    PLANNED,
    READY,
    STAY,
    UNSET,
    is_live,
)
from yardplan.model.rules.waits import refuse_circle


def chooses_doors(problem: Problem) -> bool:
    """Whether least-late is to choose its doors."""
    return in_millis(problem).bookings.choice is not None


def refuse_choice_of_doors(problem: Problem) -> None:
    """For all that keeps the jobs at their own times."""
    if chooses_doors(problem):
        raise InputError(
            f"with {option('choose_doors', True)}, or doors to choose from, jobs must be free to "
            f"move in time, which takes {option('objective', 'least-late')}"
        )


def at_doors(
    problem: Problem,
    doors: Integers,
    times: Integers,
    turns: Integers | None = None,
    keeping: Sequence[int] = (),
) -> Problem:
    """The same problem, with each appointment planned at this door and this time, or UNSET.

    Its moves have the places and the lengths for that door, but the jobs in `keeping` keep their
    times. The appointments take their doors in these turns; by default, in the order of time.
    """
    table = in_millis(problem)
    day = table.native()
    day.set_job_rules(table.earliest, table.stated_waits, table.inferred_waits)
    jobs, limits = _core.at_doors(day, np.ascontiguousarray(doors, np.int64))
    kept = list(keeping)
    jobs[kept, :3] = np.column_stack((table.start, table.end, table.earliest))[kept]
    start, end, earliest, origin, destination = jobs.T.copy()
    rows = table.bookings.rows.copy()
    rows[:, DOOR], rows[:, PLANNED], rows[:, [READY, EARLY]] = doors, times, limits
    turns = turns_by_time(problem, times, rows[:, STAY]) if turns is None else turns
    bookings = table.bookings.with_rows(rows[np.argsort(turns, kind="stable")])
    travel = table.travel.between(origin, destination)
    return problem_of(
        table._replace(start=start, end=end, earliest=earliest, travel=travel, bookings=bookings)
    )


def turns_by_time(problem: Problem, planned: Integers, leaves: Integers) -> Integers:
    """Each appointment's turn. Of two that dock at one time, the first to leave comes first."""
    return np.argsort(np.lexsort((leaves, docking_times(problem, planned))))


def docking_times(problem: Problem, planned: Integers) -> Integers:
    """When each appointment is to dock: as planned, or else when it is due."""
    table = in_millis(problem)
    move_in, begin = table.bookings.rows[:, [MOVE_IN, BEGIN]].T
    due = np.where(move_in == ABSENT, begin, np.append(table.end, 0)[move_in])
    return np.where(planned == UNSET, due, planned)


def as_driven(problem: Problem, doors: Any, starts: Integers | None) -> Problem:
    """The problem with a caller's doors, which trailers take in the order of these starts."""
    rows = in_millis(problem).bookings.rows
    problem = at_doors(
        problem, _checked_doors(problem, doors), rows[:, PLANNED], np.arange(len(rows))
    )
    table = in_millis(problem)
    rows = table.bookings.rows
    planned, leaves = rows[:, PLANNED], rows[:, STAY]
    if starts is not None:
        move_in, move_out = rows[:, MOVE_IN], rows[:, MOVE_OUT]
        planned = np.where(
            move_in == ABSENT, planned, np.append(starts + table.end - table.start, 0)[move_in]
        )
        leaves = np.where(move_out == ABSENT, planned + leaves, np.append(starts, 0)[move_out])
    if starts is not None or doors is not None:
        turns = turns_by_time(problem, planned, leaves)
        problem = at_doors(problem, rows[:, DOOR], planned, turns)
    if len(table.stated_waits) or len(table.inferred_waits):
        waits, label = in_millis(problem).all_waits(), partial(job_label, table.ids)
        refuse_circle(waits, len(problem), label, "the order at the doors and waits_for form")
    return problem


def _checked_doors(problem: Problem, doors: Any) -> Integers:
    """Each appointment's door: as the mapping from job ids gives it, or else as it is."""
    bookings = in_millis(problem).bookings
    chosen = bookings.rows[:, DOOR].copy()
    if doors is None:
        return chosen
    if not isinstance(doors, Mapping):
        raise InputError(f"doors must map job ids to doors' names, not {shown(doors)}")
    numbers = {name: number for number, name in enumerate(bookings.doors)}
    moves = bookings.rows[:, :DOOR].tolist()
    row_of = {problem.ids[j]: row for row, pair in enumerate(moves) for j in pair if j != ABSENT}
    named, faults = dict[int, str](), []
    for job, door in ((str(job), str(door)) for job, door in doors.items()):
        if job not in row_of:
            faults.append(f"doors: {job!r} is not the id of a move of an appointment")
        elif door not in numbers:
            faults.append(f"doors: job {job!r} has the unknown door {door!r}")
        elif named.setdefault(row_of[job], door) != door:
            faults.append(
                f"doors: job {job!r} has {door!r}, but its other move {named[row_of[job]]!r}"
            )
        else:
            chosen[row_of[job]] = numbers[door]
    if faults:
        raise InputError(*faults)
    return chosen


def live_rows(problem: Problem) -> dict[tuple[str, int], int]:
    """The row of each live load among the bookings, by `live_keys`."""
    bookings = in_millis(problem).bookings
    names = (*bookings.choice.names, "") if bookings.choice else ()
    rows = np.flatnonzero(is_live(bookings.rows)).tolist() if names else []
    keys = live_keys(
        [(names[bookings.rows[row, NUMBER]], bookings.rows[row, BEGIN]) for row in rows]
    )
    return dict(zip(keys, rows, strict=True))


def live_keys(loads: Sequence[tuple[str, float]]) -> list[tuple[str, int]]:
    """For loads of (name, due time): each name, with how many of that name are due sooner."""
    keys, uses = [("", 0)] * len(loads), Counter[str]()
    for load in sorted(range(len(loads)), key=loads.__getitem__):
        name = loads[load][0]
        keys[load] = name, uses[name]
        uses[name] += 1
    return keys


def with_live_loads_at(problem: Problem, loads: Sequence[tuple[str, float, str, float]]) -> Problem:
    """Plans live loads as (name, due, door, docks) says, in seconds. Others stay as they are."""
    bookings, row_of = in_millis(problem).bookings, live_rows(problem)
    doors, times = bookings.rows[:, [DOOR, PLANNED]].T.copy()
    for key, (_, _, door, docks) in zip(
        live_keys([load[:2] for load in loads]), loads, strict=True
    ):
        if key in row_of and door in bookings.doors:
            doors[row_of[key]], times[row_of[key]] = bookings.doors.index(door), round(1000 * docks)
    return at_doors(problem, doors, times)
