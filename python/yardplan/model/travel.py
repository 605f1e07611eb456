"""The three forms of travel, all held as one table of drives between places."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from yardplan import _core
from yardplan.model.arguments import Floats, Integers, as_floats, job_suffix, numeric_array, shown
from yardplan.model.errors import InputError
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.limits import MAX_DRIVE_SECONDS, MAX_LOCATIONS
from yardplan.model.vector_width import vector_width

ANYWHERE = -1  # the place of a spotter that needs no drive to its first job
_FAULTS_LISTED = 1000


class Travel(Frozen):
    """Empty drives, and the place in their table at which each job begins and ends."""

    form: Literal["constant", "jobs", "locations"]
    origin: Integers
    destination: Integers
    # Milliseconds by [to, from], negative without a route. The last column is ANYWHERE.
    drives: NDArray[np.int32]
    longest: int  # the greatest entry, or negative if some pair has no route

    def __init__(
        self, travel: Any, origin: Any, destination: Any, jobs: int, ids: Sequence[str] | None
    ) -> None:
        """`travel` may be another Travel, whose table of drives is then shared."""
        shared = travel if isinstance(travel, Travel) else None
        table = numeric_array("travel", travel) if shared is None else shared._shape_as_given()
        if origin is None and destination is None:
            form = "jobs" if table.ndim else "constant"
        elif origin is None or destination is None:
            raise InputError("origin and destination must be given together")
        else:
            form = "locations" if table.ndim else "constant"
        _check_shape(table, jobs if form == "jobs" else None)

        faults: list[str] = []
        if form == "locations":
            origin = _places("origin", origin, jobs, len(table), ids, faults)
            destination = _places("destination", destination, jobs, len(table), ids, faults)
        else:
            places = np.arange(jobs) if form == "jobs" else np.zeros(jobs, np.int64)
            origin = destination = read_only(places)

        if shared is None:
            seconds = as_floats(table if table.ndim else table.reshape(1, 1))
            drives, longest, valid = _core.drive_table(seconds, vector_width())
            if not valid:
                faults += _drive_faults(seconds, ~(seconds >= 0), "must be 0 or more, or inf")
            vars(self).update(drives=read_only(drives), longest=longest)
        else:
            vars(self).update(drives=shared.drives, longest=shared.longest)
        if faults:
            raise InputError(*faults)
        vars(self).update(form=form, origin=origin, destination=destination)

    def _shape_as_given(self) -> NDArray[Any]:
        return self.drives[0, 0, ...] if self.form == "constant" else self.drives[:, :-1]

    def subset(self, jobs: Integers) -> Travel:
        return self.between(self.origin[jobs], self.destination[jobs])

    def between(self, origin: Integers, destination: Integers) -> Travel:
        """The same drives, for jobs at these places."""
        other = object.__new__(Travel)
        vars(other).update(
            vars(self),
            form="constant" if self.form == "constant" else "locations",
            origin=read_only(origin),
            destination=read_only(destination),
        )
        return other

    def with_jobs_next_door(self, count: int) -> Travel:
        """A copy with more jobs, at a new place that takes no time to reach or to leave."""
        places = len(self.drives)
        drives = np.zeros((places + 1, places + 2), np.int32)
        drives[:places, :places] = self.drives[:, :places]
        wider = object.__new__(Travel)
        vars(wider).update(
            vars(self),
            form="locations",
            origin=read_only(np.append(self.origin, np.full(count, places))),
            destination=read_only(np.append(self.destination, np.full(count, places))),
            drives=read_only(drives),
        )
        return wider

    def matrix(self) -> Floats:
        places = np.arange(len(self.drives))
        return read_only(self.seconds(places[:, None], places))

    def seconds(self, source: Any, target: Any) -> Floats:
        """The drives between places, which broadcast. inf means no route."""
        drives = self.drives[target, source]
        return np.where(drives < 0, np.inf, drives / 1000) if self.longest < 0 else drives / 1000


def overlong_drive_faults(travel: Any, span: float) -> list[str]:
    """Drives too long to hold count as no route, which is wrong only if the jobs leave time."""
    seconds = np.atleast_2d(as_floats(numeric_array("travel", travel)))
    reason = f"is above the limit of {MAX_DRIVE_SECONDS:,} seconds; use inf for no route"
    return _drive_faults(seconds, (seconds > MAX_DRIVE_SECONDS) & (seconds <= span), reason)


def _check_shape(table: NDArray[Any], jobs: int | None) -> None:
    if table.ndim == 0:
        return
    if table.ndim != 2 or table.shape[0] != table.shape[1]:
        raise InputError(f"travel must be one number or a square matrix, not shape {table.shape}")
    if jobs is not None and len(table) != jobs:
        raise InputError(
            f"travel has the shape {table.shape}, but there are {jobs} jobs; "
            "for a table of locations, give origin and destination"
        )
    if len(table) > MAX_LOCATIONS:
        raise InputError(f"travel has {len(table):,} rows, above the limit of {MAX_LOCATIONS:,}")


def _places(
    name: str, values: Any, jobs: int, locations: int, ids: Sequence[str] | None, faults: list[str]
) -> Integers:
    array = numeric_array(name, values, ids)
    if array.shape != (jobs,):
        raise InputError(f"{name} must have the shape ({jobs},), not {array.shape}")
    if array.dtype.kind == "f":
        is_index = (array == np.floor(array)) & (np.abs(array) <= MAX_LOCATIONS)
        places = np.where(is_index, array, -1).astype(np.int64)
    else:
        places = array.astype(np.int64)
    unknown = places.view(np.uint64) >= locations  # a negative one is huge when read as unsigned
    if not np.count_nonzero(unknown):
        return read_only(places)
    faults += [
        f"row {row}, column {name}: {shown(array[row])} is not one of travel's {locations} places"
        + job_suffix(ids, row)
        for row in np.flatnonzero(unknown).tolist()
    ]
    return np.zeros(jobs, np.int64)


def _drive_faults(seconds: Floats, broken: NDArray[np.bool_], reason: str) -> list[str]:
    cells = np.flatnonzero(broken)
    rows, columns = np.divmod(cells[:_FAULTS_LISTED], len(seconds))
    faults = [
        f"travel, row {row}, column {column}: {shown(seconds[row, column])} {reason}"
        for row, column in zip(rows, columns, strict=True)
    ]
    if len(cells) > _FAULTS_LISTED:
        faults.append(f"travel has {len(cells) - _FAULTS_LISTED:,} more faults of this kind")
    return faults
