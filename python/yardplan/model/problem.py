"""A day's jobs and the drives between them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yardplan import _core
from yardplan.model.arguments import (
    Floats,
    Integers,
    as_floats,
    listed,
    moment,
    numeric_array,
    shown,
)
from yardplan.model.errors import InputError
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.job_checks import job_faults
from yardplan.model.limits import MAX_DRIVE_SECONDS, MAX_JOBS
from yardplan.model.travel import Travel, overlong_drive_faults


class Problem(Frozen):
    """Jobs with fixed times, in any order. All times are seconds.

    Times are kept to the millisecond. Finer starts are rounded down, and finer ends and drives
    up, so that no plan relies on time that it does not have. The arrays are copied.

    Args:
        start: When each job starts.
        end: When each job ends.
        travel: The empty drive between two jobs: one number, a job-by-job matrix, or a
            location-by-location matrix with `origin` and `destination`. Rows are where a drive
            begins, and inf means no route.
        weight: Each job's importance; 1 by default.
        origin: The location at which each job begins, as an index into `travel`.
        destination: The location at which each job ends.
        ids: A distinct name for each job; its position by default.
        horizon_start: The time from which a spotter's first buffer counts.
        locations: A distinct name for each location.

    Raises:
        InputError: Lists every fault, with its row, column and value.

    >>> Problem([0, 100], [60, 160], travel=30)
    Problem(2 jobs)
    """

    start: Floats
    end: Floats
    weight: Floats
    horizon_start: float
    locations: tuple[str, ...] | None

    _start_ms: Integers
    _end_ms: Integers
    _horizon_ms: int
    _travel: Travel
    _given_ids: tuple[str, ...] | None
    _id_rank: Integers  # each job's place in the order of ids, which settles ties in time

    def __init__(
        self,
        start: ArrayLike,
        end: ArrayLike,
        travel: ArrayLike,
        *,
        weight: ArrayLike | None = None,
        origin: ArrayLike | None = None,
        destination: ArrayLike | None = None,
        ids: Iterable[object] | None = None,
        horizon_start: float = 0,
        locations: Iterable[object] | None = None,
    ) -> None:
        starts = _column("start", start)
        jobs = len(starts)
        ends = _column("end", end, jobs)
        weights = np.ones(jobs) if weight is None else _column("weight", weight, jobs).copy()
        names = None if ids is None else _names("ids", ids, jobs)
        horizon = moment("horizon_start", horizon_start)

        faults = [
            f"row {fault.position}, column {fault.column}: {shown(fault.value)} {fault.reason}"
            for fault in sorted(job_faults(starts, ends, weights, names, horizon))
        ]
        try:
            table = Travel(travel, origin, destination, jobs)
        except InputError as error:
            raise InputError(*faults, *error.faults) from None
        if table.longest < 0 and jobs and not faults:
            span = starts.max() - ends.min()
            faults = overlong_drive_faults(travel, span) if span > MAX_DRIVE_SECONDS else []
        if faults:
            raise InputError(*faults)

        start_ms, end_ms = _core.floor_millis(starts), _core.ceil_millis(ends)
        horizon_ms = int(_core.floor_millis(np.array([horizon]))[0])
        vars(self).update(
            start=read_only(start_ms / 1000),
            end=read_only(end_ms / 1000),
            weight=read_only(weights),
            horizon_start=horizon_ms / 1000,
            locations=None if locations is None else _location_names(locations, table),
            _start_ms=read_only(start_ms),
            _end_ms=read_only(end_ms),
            _horizon_ms=horizon_ms,
            _travel=table,
            _given_ids=names,
            _id_rank=read_only(np.arange(jobs) if names is None else _ranks(names)),
        )

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """Each job's name, as text."""
        return self._given_ids or tuple(map(str, range(len(self))))

    @property
    def origin(self) -> Integers | None:
        """The location at which each job begins, or None without a table of locations."""
        return self._travel.origin if self._travel.form == "locations" else None

    @property
    def destination(self) -> Integers | None:
        """The location at which each job ends, or None without a table of locations."""
        return self._travel.destination if self._travel.form == "locations" else None

    @cached_property
    def travel(self) -> float | Floats:
        """The empty drives, in the form in which they were given."""
        if self._travel.form == "constant":
            return float(self._travel.seconds(0, 0))
        places = np.arange(len(self._travel.drives))
        return read_only(self._travel.seconds(places[:, None], places))

    def drive(self, before: ArrayLike, after: ArrayLike) -> Floats:
        """The empty drive from job `before` to job `after`. The positions broadcast."""
        travel = self._travel
        sources, targets = np.asarray(before, np.int64), np.asarray(after, np.int64)
        return travel.seconds(travel.destination[sources], travel.origin[targets])

    def _subset(self, jobs: Integers) -> Problem:
        """Some of the jobs, with their ids, over the same table of drives."""
        ids = self.ids
        part = object.__new__(Problem)
        for name in ("start", "end", "weight", "_start_ms", "_end_ms", "_id_rank"):
            vars(part)[name] = read_only(getattr(self, name)[jobs])
        vars(part).update(
            horizon_start=self.horizon_start,
            locations=self.locations,
            _horizon_ms=self._horizon_ms,
            _travel=self._travel.subset(jobs),
            _given_ids=tuple(ids[job] for job in jobs.tolist()),
        )
        return part

    def __len__(self) -> int:
        return len(self.start)

    def __repr__(self) -> str:
        return f"Problem({len(self)} jobs)"


def checked_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {shown(problem)}")
    return problem


def _column(name: str, values: Any, jobs: int | None = None) -> Floats:
    array = numeric_array(name, values)
    if array.ndim != 1 or jobs not in (None, len(array)):
        wanted = "one dimension" if jobs is None else f"the shape ({jobs},), like start"
        raise InputError(f"{name} must have {wanted}, not the shape {array.shape}")
    if len(array) > MAX_JOBS:
        raise InputError(f"{name} has {len(array):,} jobs, above the limit of {MAX_JOBS:,}")
    return as_floats(array)


def _names(name: str, values: Any, count: int) -> tuple[str, ...]:
    names = tuple(map(str, listed(name, values)))
    if len(names) != count:
        raise InputError(f"{name} must have {count} entries, not {len(names)}")
    return names


def _ranks(names: tuple[str, ...]) -> Integers:
    return np.argsort(sorted(range(len(names)), key=names.__getitem__))


def _location_names(values: Any, travel: Travel) -> tuple[str, ...]:
    if travel.form != "locations":
        raise InputError("locations names a table's rows, so it needs origin and destination too")
    names = _names("locations", values, len(travel.drives))
    rows: dict[str, int] = {}
    faults = [
        f"locations, row {row}: {shown(name)} is the name of an earlier location too"
        for row, name in enumerate(names)
        if rows.setdefault(name, row) != row
    ]
    if faults:
        raise InputError(*faults)
    return names
