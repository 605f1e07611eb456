"""Stays of trailers at doors: as callers give them, and as the core takes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers, is_whole, job_label, listed, moment, shown
from yardplan.model.errors import InputError
from yardplan.model.frozen import read_only
from yardplan.model.limits import MAX_SECONDS

ABSENT = -1  # in place of a move or a door
MOVE_IN, MOVE_OUT, DOOR, STAY, GAP, BEGIN, INFERRED = range(7)  # the columns of `Bookings.rows`


@dataclass(frozen=True)
class Appointment:
    """One stay of a trailer at a door. Times are seconds.

    The trailer docks as its move in ends, and pulls away as its move out starts. A door holds one
    trailer at a time, in the order of `begin`. No spotter docks a trailer and only then pulls the
    one that was there. The two moves are left out both or neither.

    Attributes:
        move_in: The position or the id of the job that brings the trailer. None if the trailer is
            at its door already.
        move_out: Likewise of the job that takes it away. None if its own driver does, after its
            stay. A live load has neither move, and needs `begin` and `stay`.
        stay: The least time from docking to pulling away. By default, the time between the moves.
        door: The door's name. By default it is the location at which the move in ends, or the move
            out begins. If that is unknown, or the name is empty, the trailer shares no door.
        begin: When it is booked to dock; by default, as its move in ends.
        gap: The least time from the last trailer's pulling away to this one's docking. A negative
            gap lets the two overlap by that much.
        inferred: Whether it was only inferred from a list of moves. It is then as in the paper's
            model: a simulation passes no delay through it, and one spotter may dock this trailer
            at the moment at which it pulls the last.

    Examples:
        >>> import yardplan as yp
        >>> visits = [Appointment(0, 1, door="D1"), Appointment(2, 3, door="D1")]
        >>> problem = yp.Problem([0, 600, 540, 900], [60, 660, 600, 960], 0, appointments=visits)
        >>> yp.solve(problem, 1, "least-late").routes
        ((0, 1, 2, 3),)
    """

    move_in: int | str | None
    move_out: int | str | None
    stay: float | None = None
    door: str | None = None
    _: KW_ONLY
    begin: float | None = None
    gap: float = 0
    inferred: bool = False


class Bookings(NamedTuple):
    """A problem's appointments, with every default worked out.

    Attributes:
        rows: One for each, in milliseconds and in the order in which they take their doors.
        doors: The name of each door that the rows number.
        given: The appointments as the caller gave them, while that still describes the rows.
    """

    rows: Integers
    doors: tuple[str, ...] = ()
    given: tuple[Appointment, ...] | None = None

    @property
    def pairs(self) -> Integers:
        """The move in and the move out of each appointment that has both."""
        moves = self.rows[:, :DOOR]
        return moves.compress((moves != ABSENT).all(axis=1), axis=0)

    @property
    def appointments(self) -> tuple[Appointment, ...]:
        if self.given is not None:
            return self.given
        return tuple(
            Appointment(
                None if move_in == ABSENT else move_in,
                None if move_out == ABSENT else move_out,
                stay / 1000,
                "" if door == ABSENT else self.doors[door],
                begin=begin / 1000,
                gap=gap / 1000,
                inferred=bool(inferred),
            )
            for move_in, move_out, door, stay, gap, begin, inferred in self.rows.tolist()
        )

    def with_rows(self, rows: Integers) -> Bookings:
        return Bookings(read_only(np.ascontiguousarray(rows)), self.doors)

    def within(self, position: Integers) -> Bookings:
        """The bookings of some jobs, given each job's new position or ABSENT.

        A trailer whose move in is not among those jobs is at its door already.
        """
        if not len(self.rows):
            return self
        rows = self.rows.copy()
        rows[:, :DOOR] = np.append(position, ABSENT)[rows[:, :DOOR]]
        is_kept = (rows[:, :DOOR] != ABSENT).any(axis=1) | is_live(self.rows)
        return self.with_rows(rows[is_kept])

    def without(self, jobs: Sequence[int]) -> Bookings:
        """The bookings that have none of these jobs."""
        if not len(jobs):
            return self
        return self.with_rows(self.rows[~np.isin(self.rows[:, :DOOR], jobs).any(axis=1)])


NO_BOOKINGS = Bookings(read_only(np.empty((0, 7), np.int64)), (), ())


def is_live(rows: Integers) -> Any:
    """Which of these rows of bookings are live loads."""
    return (rows[:, :DOOR] == ABSENT).all(axis=1)


class BookedJobs(NamedTuple):
    """What appointments may refer to. Times are milliseconds; the places are names, if known."""

    start: list[int]
    end: list[int]
    id_rank: list[int]
    ids: tuple[str, ...] | None
    origin: Sequence[str]
    destination: Sequence[str]


def checked_appointments(appointments: Any, jobs: BookedJobs) -> Bookings:
    given = tuple(listed("appointments", appointments))
    if not given:
        return NO_BOOKINGS
    check = _Checker(jobs)
    rows, faults = [], []
    for number, appointment in enumerate(given):
        try:
            rows.append(check.row(appointment, number))
        except InputError as error:
            faults.append(f"appointments, row {number}{check.label(appointment)}: {error}")
    if faults:
        raise InputError(*faults)
    seconds = np.array(rows, np.float64)
    table = seconds.astype(np.int64)
    for column in (STAY, GAP, BEGIN):
        table[:, column] = _core.ceil_millis(seconds[:, column].copy())
    rank = np.array([*jobs.id_rank, -1])[table[:, MOVE_IN]]
    order = np.lexsort((rank, table[:, STAY], table[:, BEGIN]))
    return Bookings(read_only(table[order]), tuple(check.doors), given)


class _Checker:
    def __init__(self, jobs: BookedJobs) -> None:
        self._jobs = jobs
        self._positions = {name: job for job, name in enumerate(jobs.ids or ())}
        self._used_in: dict[int, int] = {}
        self.doors: dict[str, int] = {}

    def label(self, appointment: Any) -> str:
        if not isinstance(appointment, Appointment):
            return ""
        return f" ({shown(appointment.move_in)}, {shown(appointment.move_out)})"

    def row(self, visit: Any, number: int) -> tuple[float, ...]:
        """The columns of `Bookings.rows`, with the times in seconds."""
        if not isinstance(visit, Appointment):
            raise InputError(f"{shown(visit)} is not an Appointment")
        move_in = self._job("move_in", visit.move_in, number)
        move_out = self._job("move_out", visit.move_out, number)
        return (
            move_in,
            move_out,
            self._door(visit, move_in, move_out),
            self._stay(visit, move_in, move_out),
            moment("its gap", visit.gap),
            self._begin(visit, move_in, move_out),
            bool(visit.inferred),
        )

    def _job(self, name: str, value: Any, number: int) -> int:
        if value is None:
            return ABSENT
        count = len(self._jobs.start)
        job: Any = self._positions.get(value) if isinstance(value, str) else value
        if not (is_whole(job) and 0 <= job < count):
            raise InputError(
                f"its {name}, {shown(value)}, is not the position or the id of one of {count} jobs"
            )
        if job in self._used_in:
            label, other = job_label(self._jobs.ids, job), self._used_in[job]
            where = "is both of its moves" if other == number else f"is a move of row {other} too"
            raise InputError(f"{label} {where}, and cannot be used twice")
        self._used_in[job] = number
        return int(job)

    def _door(self, visit: Appointment, move_in: int, move_out: int) -> int:
        name, jobs = visit.door, self._jobs
        if name is None and move_in == move_out:
            raise InputError("a live load needs its door")
        if name is None and jobs.origin:
            name = jobs.origin[move_out] if move_in == ABSENT else jobs.destination[move_in]
        if name is None or name == "":
            return ABSENT
        if not (isinstance(name, str) or is_whole(name)):
            raise InputError(f"its door must be a name, not {shown(name)}")
        return self.doors.setdefault(str(name), len(self.doors))

    def _stay(self, visit: Appointment, move_in: int, move_out: int) -> float:
        if visit.stay is not None:
            if (stay := moment("its stay", visit.stay)) < 0:
                raise InputError(f"its stay, {shown(visit.stay)}, is negative")
            return stay
        if move_out == ABSENT:
            raise InputError("it has no move out, and so needs its stay")
        if move_in == ABSENT:
            return 0.0
        if (stay := (self._jobs.start[move_out] - self._jobs.end[move_in]) / 1000) < 0:
            raise InputError(
                f"its stay is negative: its move out starts {-stay:.15g} s before its move in ends"
            )
        return min(stay, MAX_SECONDS)

    def _begin(self, visit: Appointment, move_in: int, move_out: int) -> float:
        if visit.begin is not None:
            return moment("its begin", visit.begin)
        if move_in != ABSENT:
            return self._jobs.end[move_in] / 1000
        if move_out == ABSENT:
            raise InputError("a live load needs its begin")
        return -MAX_SECONDS
