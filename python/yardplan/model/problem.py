"""A day's jobs and the drives between them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from yardplan import _core
from yardplan.model.arguments import (
    Floats,
    Integers,
    as_floats,
    job_label,
    job_suffix,
    listed,
    moment,
    numeric_array,
    shown,
)
from yardplan.model.errors import InputError
from yardplan.model.frozen import Frozen, read_only
from yardplan.model.job_checks import JobFault, job_faults
from yardplan.model.job_table import NO_WAITS, JobTable, Skills
from yardplan.model.limits import MAX_DRIVE_SECONDS, MAX_JOBS, MAX_SECONDS
from yardplan.model.released_states import table_of_state
from yardplan.model.rules.appointments import NO_BOOKINGS, Appointment
from yardplan.model.rules.booking_checks import checked_bookings, leave_doors_open
from yardplan.model.rules.doors import Door
from yardplan.model.rules.skills import checked_needs
from yardplan.model.rules.waits import (
    ImpliedWait,
    InferredWait,
    checked_waits,
    in_seconds,
    refuse_circle,
)
from yardplan.model.travel import Travel, overlong_drive_faults

GUESSES = ("needs", "earliest", "waits_for", "live_loads")
_COLUMNS = {"start", "end", "weight", "ids", "needs"}  # each is an argument and a table's field


class Problem(Frozen):
    """A day's jobs, in any order. All times are seconds.

    Times are kept to the millisecond. Finer starts are rounded down, and finer ends and drives
    up, so that no plan relies on time that it does not have. The arrays are copied.

    Args:
        start: When each job should start. Only the objective least-late moves a job from it.
        end: When each job then ends. A job that is moved keeps its length.
        travel: The empty drive between two jobs: one number, a job-by-job matrix, or a
            location-by-location matrix with `origin` and `destination`. Rows are where a drive
            begins, and inf means no route.
        weight: Each job's importance; 1 by default.
        origin: The location at which each job begins, as an index into `travel`.
        destination: The location at which each job ends.
        ids: A distinct name for each job; its position by default.
        horizon_start: The time from which a spotter's first buffer counts.
        locations: A distinct name for each location.
        earliest: When each job may start; `start` by default. It may lie after `start`, for a job
            that is late already.
        waits_for: Rows of (before, after, lag): the job at position `after` starts no sooner than
            `lag` seconds after the one at `before` ends. A lag may be negative.
        needs: For each job, the names that its spotter must have among its skills. A lone string
            is one name.
        appointments: The stays of trailers at doors. They bind the jobs that they name.
        guessed: The rules that may not be meant, as where a reader went by a column's header.
            "needs" then bind only spotters whose skills are known. Where every job keeps its
            time, "earliest", "waits_for" and "live_loads" bind only if those times keep them.
        doors: The doors, or just their names, among which least-late chooses for each appointment.
            By default trailers keep their doors, unless an appointment says which ones would do.
            The doors are then those that the appointments name.
        loaded_travel: The seconds of a move with a trailer, as a location-by-location matrix. A
            move to or from another door takes as much longer as this says. By default a move keeps
            its length.

    Raises:
        InputError: Lists every fault, with its row, column and value, and with the job's id where
            ids were given. Waits that form a circle are a fault.

    Examples:
        >>> Problem([0, 100], [60, 160], travel=30)
        Problem(2 jobs)
    """

    _table: JobTable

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
        earliest: ArrayLike | None = None,
        waits_for: Iterable[Sequence[float]] | ArrayLike = (),
        needs: Iterable[Iterable[str] | None] | None = None,
        appointments: Iterable[Appointment] = (),
        guessed: Iterable[str] = (),
        doors: Iterable[Door | str] | None = None,
        loaded_travel: ArrayLike | None = None,
    ) -> None:
        starts = job_column("start", start)
        jobs = len(starts)
        names = None if ids is None else _names("ids", ids, jobs)
        ends = job_column("end", end, jobs, names)
        weights = np.ones(jobs) if weight is None else job_column("weight", weight, jobs, names)
        soonest = None if earliest is None else job_column("earliest", earliest, jobs, names)
        horizon = moment("horizon_start", horizon_start)
        visits = () if _is_nothing(appointments) else listed("appointments", appointments)
        # A move to a far door may be due before the horizon, and is then late.
        opens = -MAX_SECONDS if visits and leave_doors_open(visits, doors) else horizon

        found = sorted(job_faults(starts, ends, weights, names, opens, soonest))
        faults = [_fault_text(fault, names) for fault in found]
        stated, inferred, skills = NO_WAITS, NO_WAITS, None
        try:
            drives = Travel(travel, origin, destination, jobs, names)
            if not _is_nothing(waits_for):
                label = partial(job_label, names)
                stated, inferred = checked_waits(waits_for, jobs, label, bool(visits))
            if needs is not None:
                skills = checked_needs(needs, jobs, partial(job_label, names))
        except InputError as error:
            raise InputError(*faults, *error.faults) from None
        if drives.longest < 0 and jobs and not faults and not isinstance(travel, Travel):
            span = starts.max() - ends.min()
            faults = overlong_drive_faults(travel, span) if span > MAX_DRIVE_SECONDS else []
        if faults:
            raise InputError(*faults)

        start_ms = earliest_ms = read_only(_core.floor_millis(starts))
        if soonest is not None and not np.array_equal(soonest, starts):
            earliest_ms = read_only(_core.floor_millis(soonest))
        table = JobTable(
            start=start_ms,
            end=read_only(_core.ceil_millis(ends)),
            earliest=earliest_ms,
            weight=read_only(weights.copy()),
            horizon=_core.floor_millis(np.array([horizon])).item() if horizon else 0,
            travel=drives,
            locations=None if locations is None else _location_names(locations, drives),
            ids=names,
            id_rank=read_only(np.arange(jobs) if names is None else _ranks(names)),
            stated_waits=stated,
            inferred_waits=inferred,
            needs=skills,
            bookings=NO_BOOKINGS,
            guessed=frozenset() if _is_nothing(guessed) else _checked_guesses(guessed),
        )
        if visits or doors is not None or loaded_travel is not None:
            table = table._replace(bookings=checked_bookings(table, visits, doors, loaded_travel))
        if visits or len(stated) or len(inferred):
            source = "the appointments and waits_for form" if visits else "waits_for forms"
            refuse_circle(_certain_waits(table), jobs, partial(job_label, names), source)
        vars(self)["_table"] = table

    def replace(self, **changes: Any) -> Problem:
        """A copy with other values for any of the constructor's arguments.

        It is checked like a new problem, and shares the arrays that have not changed. What was left
        to a default, like `earliest` or an appointment's stay, follows the new values.

        Raises:
            InputError: As for a new problem, or an argument is unknown.

        Examples:
            >>> Problem([0, 100], [60, 160], 30).replace(start=[0, 130], end=[60, 190]).earliest
            array([  0., 130.])
        """
        old, choice = self._table, self._table.bookings.choice
        lists_doors = choice and (choice.are_stated or old.bookings.given is None)
        arguments: dict[str, Any] = {
            "start": self.start,
            "end": self.end,
            "travel": old.travel,
            "weight": None if np.all(old.weight == 1) else old.weight,
            "origin": self.origin,
            "destination": self.destination,
            "ids": old.ids,
            "horizon_start": self.horizon_start,
            "locations": None if np.isscalar(changes.get("travel")) else old.locations,
            "earliest": None if old.earliest is old.start else self.earliest,
            "waits_for": [wait for wait in self.waits_for if not isinstance(wait, ImpliedWait)],
            "needs": old.needs,
            "appointments": self.appointments,
            "guessed": old.guessed,
            "doors": self.doors if lists_doors else None,
            "loaded_travel": choice and choice.loaded,
        }
        if unknown := sorted(changes.keys() - arguments):
            raise InputError(f"a Problem has no argument {shown(unknown[0])}")
        new = Problem(**arguments | changes)._table
        kept = _COLUMNS - changes.keys() if len(new.start) == len(old.start) else set()
        copy = problem_of(new._replace(**{name: getattr(old, name) for name in kept}))
        shared = (kept | ({"travel"} - changes.keys())) & vars(self).keys()
        vars(copy).update({name: vars(self)[name] for name in shared})
        return copy

    @cached_property
    def start(self) -> Floats:
        """When each job should start."""
        return read_only(self._table.start / 1000)

    @cached_property
    def end(self) -> Floats:
        """When each job ends, if it starts on time."""
        return read_only(self._table.end / 1000)

    @cached_property
    def earliest(self) -> Floats:
        """When each job may start."""
        return read_only(self._table.earliest / 1000)

    @property
    def weight(self) -> Floats:
        """Each job's importance."""
        return self._table.weight

    @property
    def horizon_start(self) -> float:
        """The time from which a spotter's first buffer counts."""
        return self._table.horizon / 1000

    @property
    def locations(self) -> tuple[str, ...] | None:
        """The name of each location, where they have names."""
        return self._table.locations

    @cached_property
    def ids(self) -> tuple[str, ...]:
        """Each job's name, as text."""
        return self._table.ids or tuple(map(str, range(len(self))))

    @cached_property
    def waits_for(self) -> tuple[tuple[int, int, float], ...]:
        """The waits, as rows of (before, after, lag), with those that the appointments imply."""
        table = self._table
        return (
            in_seconds(table.stated_waits)
            + in_seconds(table.door_rules()[0], ImpliedWait)
            + in_seconds(table.inferred_waits, InferredWait)
        )

    @cached_property
    def appointments(self) -> tuple[Appointment, ...]:
        """The stays of trailers at doors."""
        return self._table.bookings.appointments

    @property
    def doors(self) -> tuple[Door, ...] | None:
        """The doors among which least-late chooses, or None if trailers keep theirs."""
        choice = self._table.bookings.choice
        return None if choice is None else choice.doors

    @cached_property
    def loaded_travel(self) -> Floats | None:
        """The seconds of a move with a trailer between any two locations, if they were given."""
        choice = self._table.bookings.choice
        return None if choice is None or choice.loaded is None else choice.loaded.matrix()

    @property
    def guessed(self) -> frozenset[str]:
        """The rules that bind only where they can apply."""
        return self._table.guessed

    @cached_property
    def needs(self) -> tuple[Skills, ...]:
        """For each job, the skills that its spotter must have."""
        return self._table.needs or ((),) * len(self)

    @property
    def origin(self) -> Integers | None:
        """The location at which each job begins, or None without a table of locations."""
        travel = self._table.travel
        return travel.origin if travel.form == "locations" else None

    @property
    def destination(self) -> Integers | None:
        """The location at which each job ends, or None without a table of locations."""
        travel = self._table.travel
        return travel.destination if travel.form == "locations" else None

    @cached_property
    def travel(self) -> float | Floats:
        """The empty drives, in the form in which they were given."""
        travel = self._table.travel
        return float(travel.seconds(0, 0)) if travel.form == "constant" else travel.matrix()

    def drive(self, before: ArrayLike, after: ArrayLike) -> Floats:
        """The empty drive from job `before` to job `after`. The positions broadcast."""
        travel = self._table.travel
        sources, targets = np.asarray(before, np.int64), np.asarray(after, np.int64)
        return travel.seconds(travel.destination[sources], travel.origin[targets])

    def __len__(self) -> int:
        return len(self._table.start)

    def __repr__(self) -> str:
        return f"Problem({len(self)} jobs)"

    def __getstate__(self) -> dict[str, Any]:
        return self._table._asdict()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self)["_table"] = table_of_state(state).locked()


def in_millis(problem: Problem) -> JobTable:
    """The internal view of a problem, in which times are exact."""
    return problem._table


def problem_of(table: JobTable) -> Problem:
    """The problem with this table, which is taken as valid and is not copied."""
    problem = object.__new__(Problem)
    vars(problem)["_table"] = table.locked()
    return problem


def subset(problem: Problem, jobs: Integers) -> Problem:
    """Some of the jobs, under their ids. Waits that reach outside are dropped."""
    return problem_of(problem._table.subset(jobs))


def retimed(
    problem: Problem,
    *,
    start: Integers | None = None,
    end: Integers | None = None,
    earliest: Integers | None = None,
) -> Problem:
    """A copy with other times, in milliseconds, which are taken as valid.

    Where the problem has no earliest times of its own, they move with `start`. Appointments
    keep their stays, and their order at each door.
    """
    table = problem._table
    if earliest is None and table.earliest is table.start:
        earliest = start
    given = {"start": start, "end": end, "earliest": earliest}
    changes: dict[str, Any] = {
        name: np.array(times, np.int64, order="C")
        for name, times in given.items()
        if times is not None
    }
    if len(table.bookings.rows):
        changes["bookings"] = table.bookings._replace(given=None)
    return problem_of(table._replace(**changes))


def without_needs(problem: Problem) -> Problem:
    """A copy in which any spotter may do any job."""
    return problem_of(problem._table._replace(needs=None))


def without_time_rules(problem: Problem) -> Problem:
    """A copy without earliest times, waits and appointments."""
    table = problem._table
    return problem_of(
        table._replace(
            earliest=table.start,
            stated_waits=NO_WAITS,
            inferred_waits=NO_WAITS,
            bookings=NO_BOOKINGS,
        )
    )


def checked_problem(problem: object) -> Problem:
    if not isinstance(problem, Problem):
        raise InputError(f"problem must be a Problem, not {shown(problem)}")
    return problem


def job_column(
    name: str, values: Any, jobs: int | None = None, ids: Sequence[str] | None = None
) -> Floats:
    """A number for each job."""
    array = numeric_array(name, values, ids)
    if array.ndim != 1 or jobs not in (None, len(array)):
        wanted = "one dimension" if jobs is None else f"the shape ({jobs},), like start"
        raise InputError(f"{name} must have {wanted}, not the shape {array.shape}")
    if len(array) > MAX_JOBS:
        raise InputError(f"{name} has {len(array):,} jobs, above the limit of {MAX_JOBS:,}")
    return as_floats(array)


def _fault_text(fault: JobFault, ids: Sequence[str] | None) -> str:
    text = f"row {fault.position}, column {fault.column}: {shown(fault.value)} {fault.reason}"
    return text if fault.column == "id" else text + job_suffix(ids, fault.position)


def _is_nothing(value: object) -> bool:
    return value is None or (isinstance(value, tuple) and not value)


def _checked_guesses(guessed: Any) -> frozenset[str]:
    names = listed("guessed", guessed)
    if unknown := [name for name in names if not isinstance(name, str) or name not in GUESSES]:
        raise InputError(f"guessed: {shown(unknown[0])} is not one of {', '.join(GUESSES)}")
    return frozenset(names)


def _certain_waits(table: JobTable) -> Integers:
    """The waits that bind every plan. Where doors are chosen, the order at a door does not."""
    if table.bookings.choice is None:
        return table.all_waits()
    return table._replace(bookings=table.bookings.at_no_door()).all_waits()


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
