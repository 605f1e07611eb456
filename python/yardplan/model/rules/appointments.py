"""Stays of trailers at doors: as callers give them, and as the core takes them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model.arguments import Integers
from yardplan.model.frozen import read_only
from yardplan.model.limits import MAX_SECONDS
from yardplan.model.rules.doors import DoorChoice

ABSENT = -1  # in place of a move, a door, or an `early` that is not given
UNSET = -10_000 * int(MAX_SECONDS)  # in place of a planned time or of `ready`; the core's -kNever
MOVE_IN, MOVE_OUT, DOOR, STAY, GAP, BEGIN, INFERRED = range(7)  # the columns of `Bookings.rows`
# More columns, where doors are chosen. DOOR is then the planned door, or else the booked one. WISH
# and NUMBER refer to the lists of `DoorChoice`.
BOOKED, WISH, PLANNED, READY, EARLY, DOCKED, NUMBER = range(7, 14)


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
        allowed_doors: The names of the doors that it may use; any by default. If an appointment
            has these or `door_needs`, or the problem has `doors`, least-late chooses each door and
            the order there. `door` is then the booked door, which it costs to leave, or is empty
            for none. The attributes below count only in such a problem.
        door_needs: What its door must offer.
        ready: Its move in starts no sooner than this, and a live load docks no sooner.
        early: It docks at most this long before its time; inf for no limit. By default this is 0,
            unless its move in has an `earliest` before its start. A move in is due at the door as
            it ends, so its start changes with its door, and these two say what holds at any.
        docked: Whether a live load is at its door already, and so keeps it.
        planned: The (door, time) at which a plan docks it. `Plan.problem` has these.
        name: What `Plan.live_loads` calls it.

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
    allowed_doors: Sequence[str] = ()
    door_needs: Sequence[str] = ()
    ready: float | None = None
    early: float | None = None
    docked: bool = False
    planned: tuple[str, float] | None = None
    name: str = ""


class Bookings(NamedTuple):
    """A problem's appointments, with every default worked out.

    Attributes:
        rows: One for each, in milliseconds and in the order in which they take their doors.
        doors: The name of each door that the rows number.
        given: The appointments as the caller gave them, while that still describes the rows.
        choice: The doors among which least-late chooses, or None if it does not.
    """

    rows: Integers
    doors: tuple[str, ...] = ()
    given: tuple[Appointment, ...] | None = None
    choice: DoorChoice | None = None

    @property
    def pairs(self) -> Integers:
        """The move in and the move out of each appointment that has both."""
        moves = self.rows[:, :DOOR]
        return moves.compress((moves != ABSENT).all(axis=1), axis=0)

    @property
    def appointments(self) -> tuple[Appointment, ...]:
        if self.given is not None:
            return self.given
        return tuple(map(self._appointment, self.rows.tolist()))

    def _appointment(self, row: list[int]) -> Appointment:
        door = "" if row[DOOR] == ABSENT else self.doors[row[DOOR]]
        visit = Appointment(
            None if row[MOVE_IN] == ABSENT else row[MOVE_IN],
            None if row[MOVE_OUT] == ABSENT else row[MOVE_OUT],
            row[STAY] / 1000,
            door,
            begin=row[BEGIN] / 1000,
            gap=row[GAP] / 1000,
            inferred=bool(row[INFERRED]),
        )
        if self.choice is None:
            return visit
        wish, early = self.choice.wishes[row[WISH]], row[EARLY]
        return replace(
            visit,
            door="" if row[BOOKED] == ABSENT else self.doors[row[BOOKED]],
            allowed_doors=wish.allowed,
            door_needs=wish.needs,
            ready=None if row[READY] == UNSET else row[READY] / 1000,
            early=None if early == ABSENT else math.inf if early == -UNSET else early / 1000,
            docked=bool(row[DOCKED]),
            planned=None if row[PLANNED] == UNSET else (door, row[PLANNED] / 1000),
            name="" if row[NUMBER] == ABSENT else self.choice.names[row[NUMBER]],
        )

    def add_to(self, day: _core.DayBuilder) -> None:
        """Hands the appointments, and any doors to choose from, to the core."""
        if len(self.rows):
            day.set_appointments(np.ascontiguousarray(self.rows[:, :BOOKED]))
        if (choice := self.choice) is None:
            return
        choices = np.ascontiguousarray(self.rows[:, BOOKED:NUMBER])
        day.set_doors(choice.places, choice.closed, choices, [wish.doors for wish in choice.wishes])
        if choice.loaded is not None:
            day.set_loaded_drives(choice.loaded.drives, choice.loaded.longest)

    def with_rows(self, rows: Integers) -> Bookings:
        return self._replace(rows=read_only(np.ascontiguousarray(rows)), given=None)

    def at_no_door(self) -> Bookings:
        """The same stays, of which none waits for another."""
        rows = self.rows.copy()
        rows[:, DOOR] = ABSENT
        return self.with_rows(rows)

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


def has_docked(rows: Integers) -> Any:
    """Which of these rows, of a problem whose doors are chosen, are at their doors already."""
    return (rows[:, MOVE_IN] == ABSENT) & ((rows[:, MOVE_OUT] != ABSENT) | (rows[:, DOCKED] != 0))
