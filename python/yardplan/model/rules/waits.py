"""Checks what jobs wait for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, listed, moment, shown
from yardplan.model.errors import InputError
from yardplan.model.frozen import read_only
from yardplan.model.job_table import NO_WAITS

_JOBS_NAMED = 20


class ImpliedWait(tuple[int, int, float]):
    """A row of `Problem.waits_for` that follows from the problem's appointments.

    A problem that is given appointments works such waits out anew, and passes these rows over.
    """


class InferredWait(tuple[int, int, float]):
    """A row of `Problem.waits_for` that nobody stated. A replay passes no delay along it."""


class CircleError(InputError):
    """Jobs of which each waits for the next, and the last for the first."""

    jobs: tuple[int, ...] = ()


def refuse_circle(waits: Integers, jobs: int, label: Callable[[int], str], source: str) -> None:
    """`source` begins the sentence, like "waits_for forms"."""
    if circle := circle_among(waits, jobs):
        error = CircleError(f"{source} a circle: {_circle_text(circle, label)}")
        error.jobs = tuple(circle)
        raise error


def checked_waits(
    waits_for: Any, jobs: int, label: Callable[[int], str], has_appointments: bool
) -> tuple[Integers, Integers]:
    """The stated and the inferred waits, as rows of (before, after, lag in milliseconds)."""
    is_table = hasattr(waits_for, "__array__")  # iterating over a data frame gives its headers
    rows = listed("waits_for", np.asarray(waits_for).tolist() if is_table else waits_for)
    checked, are_inferred, faults = [], [], []
    for number, row in enumerate(rows):
        if has_appointments and isinstance(row, ImpliedWait):
            continue
        try:
            checked.append(_checked_wait(row, jobs, label))
            are_inferred.append(isinstance(row, InferredWait))
        except InputError as error:
            faults.append(f"waits_for, row {number}: {error}")
    if faults:
        raise InputError(*faults)
    if not checked:
        return NO_WAITS, NO_WAITS
    table, is_inferred = np.array(checked, np.float64), np.array(are_inferred)
    waits = table.astype(np.int64)
    waits[:, 2] = _core.ceil_millis(table[:, 2].copy())
    return read_only(waits[~is_inferred]), read_only(waits[is_inferred])


def in_seconds(waits: Integers, kind: type[Any] = tuple) -> tuple[tuple[int, int, float], ...]:
    """Rows as `Problem.waits_for` gives them."""
    return tuple(kind((before, after, lag / 1000)) for before, after, lag in waits.tolist())


def waiting_order(pairs: Integers, jobs: int) -> list[int]:
    """The jobs, each after all that it waits for. Those in or behind a circle are missing."""
    followers: list[list[int]] = [[] for _ in range(jobs)]
    for before, after in pairs[:, :2].tolist():
        followers[before].append(after)
    pending = np.bincount(pairs[:, 1], minlength=jobs).tolist()
    order = [job for job in range(jobs) if not pending[job]]
    for job in order:  # it grows as jobs become free
        for after in followers[job]:
            pending[after] -= 1
            if not pending[after]:
                order.append(after)
    return order


def circle_among(pairs: Integers, jobs: int) -> list[int]:
    """Jobs of which each waits for the next, and the last for the first, if there are any."""
    free = waiting_order(pairs, jobs)
    if len(free) == jobs:
        return []
    stuck = pairs[~np.isin(pairs[:, 0], free)]
    awaited = dict(stuck[:, [1, 0]].tolist())
    job, turn = min(awaited), dict[int, int]()
    while job not in turn:
        turn[job] = len(turn)
        job = awaited[job]
    return list(turn)[turn[job] :]


def path_among(pairs: Integers, first: int, last: int) -> list[int]:
    """The fewest jobs that lead from the first to the last along these pairs; empty if none do."""
    followers: dict[int, list[int]] = {}
    for before, after in pairs[:, :2].tolist():
        followers.setdefault(before, []).append(after)
    came_from, reached = {first: first}, [first]
    for job in reached:  # it grows as jobs are reached
        for after in followers.get(job, ()):
            if after not in came_from:
                came_from[after] = job
                reached.append(after)
    path = [last] if last in came_from else []
    while path and path[-1] != first:
        path.append(came_from[path[-1]])
    return path[::-1]


def _checked_wait(row: Any, jobs: int, label: Callable[[int], str]) -> tuple[int, int, float]:
    if isinstance(row, np.ndarray):
        row = row.tolist()
    if not isinstance(row, tuple | list) or len(row) != 3:
        raise InputError(f"{shown(row)} is not (before, after, lag)")
    # An array that holds lags makes floats of the positions too.
    ends = [int(v) if isinstance(v, float | np.floating) and v.is_integer() else v for v in row[:2]]
    known = [is_whole(job) and 0 <= job < jobs for job in ends]
    if not all(known):
        partner = f"; the other is {label(ends[known.index(True)])}" if any(known) else ""
        unknown = shown(ends[known.index(False)])
        raise InputError(f"{unknown} is not the position of one of {jobs} jobs{partner}")
    before, after = ends
    return before, after, moment(f"the lag from {label(before)} to {label(after)}", row[2])


def _circle_text(circle: list[int], label: Callable[[int], str]) -> str:
    if len(circle) == 1:
        return f"{label(circle[0])} waits for itself"
    first, *others = map(label, circle[:_JOBS_NAMED])
    if len(circle) > _JOBS_NAMED:
        others.append(f"a chain of {len(circle) - _JOBS_NAMED:,} more")
    return f"{first} waits for " + ", which waits for ".join([*others, first])
