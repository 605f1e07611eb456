"""The day as it is booked, with the jobs that were added since. Times are milliseconds."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from yardplan.live.words import Place, Words
from yardplan.model import InputError, Problem, in_millis
from yardplan.model.door_plans import at_doors
from yardplan.model.rules.appointments import ABSENT, BOOKED, DOOR, NUMBER, PLANNED, UNSET, WISH
from yardplan.model.rules.doors import DoorWish
from yardplan.model.rules.spotter import loose_name

ANY_DOOR = DoorWish((), (), ())


class Job(NamedTuple):
    """A move, or a live load, whose start and end are then those of its stay.

    Attributes:
        visit: Its position among the visits, or ABSENT.
        columns: For a job that was added, the user's own columns by their headers.
    """

    id: str
    start: int
    end: int
    earliest: int
    weight: float
    origin: Place
    destination: Place
    needs: tuple[str, ...] = ()
    trailer: str = ""
    visit: int = ABSENT
    is_live_load: bool = False
    columns: Mapping[str, Any] | None = None


class Visit(NamedTuple):
    """A trailer's stay at a door. The fields are the columns of `Bookings.rows`, with two changes.

    `wish` is the wish itself, and in place of a number there is `load`: the job that stands for a
    live load, or ABSENT.
    """

    move_in: int
    move_out: int
    door: int
    stay: int
    gap: int
    begin: int
    inferred: int = 0
    booked: int = ABSENT
    wish: DoorWish = ANY_DOOR
    planned: int = UNSET
    ready: int = UNSET
    early: int = 0
    docked: int = 0
    load: int = ABSENT

    @property
    def first(self) -> int:
        return max(self.move_out, self.load) if self.move_in == ABSENT else self.move_in

    @property
    def last(self) -> int:
        return self.first if self.move_out == ABSENT else self.move_out

    @property
    def jobs(self) -> list[int]:
        return [job for job in (self.move_in, self.move_out, self.load) if job != ABSENT]


class BookedDay:
    """The jobs, visits and doors of a day, as lists that only grow.

    Attributes:
        table: The problem that it began with.
        jobs: That problem's jobs at their positions, then its live loads, then added jobs.
        visit_names: What each visit is called.
        doors: Where the day chooses doors, those are all. Otherwise any place may become one.
        waits: For each job that has any, the (job, lag, is inferred) that it waits for.
        next_move: The job that next moves the same trailer from where a job leaves it.
    """

    def __init__(self, problem: Problem, words: Words) -> None:
        rows = in_millis(problem).bookings.rows
        if in_millis(problem).bookings.choice:  # which works out `ready` and `early`
            problem = at_doors(problem, rows[:, DOOR], rows[:, PLANNED], np.arange(len(rows)))
        self.table = table = in_millis(problem)
        self.words, self.choice = words, table.bookings.choice
        self.mean_weight = float(table.weight.mean()) if len(problem) else 1.0
        columns = (table.start, table.end, table.earliest, table.weight)
        self.jobs = [
            Job(name, start, end, earliest, weight, *words.ends_of(job), needs, trailer)
            for job, (name, needs, trailer, start, end, earliest, weight) in enumerate(
                zip(
                    problem.ids,
                    problem.needs,
                    words.trailers(),
                    *(column.tolist() for column in columns),
                    strict=True,
                )
            )
        ]
        self._positions = {name: job for job, name in enumerate(problem.ids)}
        self.doors = self._doors()
        self._door_numbers = {loose_name(door.name): n for n, door in enumerate(self.doors)}
        self.visits: list[Visit] = []
        self.visit_names: list[str] = []
        for row in table.bookings.rows.tolist():
            self._take_booking(row)

        self.waits: dict[int, list[tuple[int, int, bool]]] = {}
        for waits, is_inferred in ((table.stated_waits, False), (table.inferred_waits, True)):
            for before, after, lag in waits.tolist():
                self.waits.setdefault(after, []).append((before, lag, is_inferred))
        self.next_move = self._next_moves()
        self.last_move = {after: before for before, after in self.next_move.items()}

    def job_named(self, name: str) -> int:
        if name not in self._positions:
            raise InputError(f"there is no job {name!r}")
        return self._positions[name]

    def has_job(self, name: str) -> bool:
        return name in self._positions

    def door_named(self, name: str) -> int:
        if (door := self.door_at(name)) == ABSENT:
            raise InputError(f"there is no door {name!r}")
        return door

    def door_at(self, name: str, *, is_sure: bool = True) -> int:
        """The door of this name, or ABSENT. `is_sure` says that the name is a door's."""
        if (key := loose_name(name)) in self._door_numbers:
            return self._door_numbers[key]
        if self.table.travel.form != "locations":
            return ABSENT
        try:
            place = self.words.place("door", name)
        except InputError:
            return ABSENT
        door = next((n for n, door in enumerate(self.doors) if door.row == place.row), ABSENT)
        if door == ABSENT and is_sure and self.choice is None:
            door = self._door_numbers[key] = len(self.doors)
            self.doors.append(place)
        return door

    def length_between(self, job: int, origin: Place, destination: Place) -> int:
        """How long the job takes between other places than its own."""
        own = self.jobs[job]
        places = own.origin.row, own.destination.row
        if places != (origin.row, destination.row) and not own.is_live_load:
            usual = self.words.move_seconds(*places)
            other = self.words.move_seconds(origin.row, destination.row)
            if usual is not None and other is not None:
                return max(own.end - own.start + round(1000 * (other - usual)), 0)
        return own.end - own.start

    def visit_of(self, job: int) -> Visit | None:
        number = self.jobs[job].visit
        return None if number == ABSENT else self.visits[number]

    def predecessors(self, job: int) -> list[int]:
        """The jobs that it waits for and, for a move out, its move in."""
        before = [other for other, _, _ in self.waits.get(job, ())]
        if (visit := self.visit_of(job)) and visit.move_in not in (job, ABSENT):
            before.append(visit.move_in)
        return before

    def is_move_in(self, job: int) -> bool:
        number = self.jobs[job].visit
        return number != ABSENT and self.visits[number].move_in == job

    def is_move_out(self, job: int) -> bool:
        number = self.jobs[job].visit
        return number != ABSENT and self.visits[number].move_out == job

    def add(self, jobs: list[Job], visit: Visit | None, name: str) -> list[int]:
        """Books new jobs, which the visit knows by the positions that they now get."""
        positions = list(range(len(self.jobs), len(self.jobs) + len(jobs)))
        self.jobs += jobs
        self.set_known(positions, True)
        if visit is not None:
            self._add_visit(visit, name)
        return positions

    def set_known(self, jobs: list[int], is_known: bool) -> None:
        """Lets events name these jobs, or no longer."""
        for job in jobs:
            if is_known:
                self._positions[self.jobs[job].id] = job
            else:
                del self._positions[self.jobs[job].id]

    def _doors(self) -> list[Place]:
        bookings = self.table.bookings
        rows = dict(enumerate(self.choice.places.tolist() if self.choice else ()))
        for move_in, move_out, door in bookings.rows[:, : DOOR + 1].tolist():
            if move_in != ABSENT:
                rows.setdefault(door, self.jobs[move_in].destination.row)
            elif move_out != ABSENT:
                rows.setdefault(door, self.jobs[move_out].origin.row)
        return [
            Place(name, max(rows[door], 0) if door in rows else self._row_of_unvisited(name))
            for door, name in enumerate(bookings.doors)
        ]

    def _row_of_unvisited(self, door: str) -> int:
        try:
            return self.words.place("door", door).row
        except InputError:
            return 0

    def _take_booking(self, row: list[Any]) -> None:
        visit, name = Visit(*row[:BOOKED])._replace(booked=row[DOOR]), ""
        if self.choice:
            visit = Visit(*row[:NUMBER])._replace(wish=self.choice.wishes[row[WISH]])
            name = "" if row[NUMBER] == ABSENT else self.choice.names[row[NUMBER]]
        elif visit.move_in != ABSENT:
            own = self.jobs[visit.move_in]
            is_held = own.earliest > own.start
            visit = visit._replace(
                ready=own.earliest if is_held else UNSET, early=max(own.start - own.earliest, 0)
            )
        if not visit.jobs:
            visit = visit._replace(load=len(self.jobs))
            if not name and visit.door != ABSENT:
                name = self._names_as_given.get((self.doors[visit.door].name, visit.begin), "")
            nowhere, end = Place("", 0), visit.begin + visit.stay
            load = Job(name, visit.begin, end, visit.begin, self.mean_weight, nowhere, nowhere)
            self.jobs.append(load._replace(trailer=name, is_live_load=True))
            if name:
                self._positions.setdefault(name, visit.load)
        self._add_visit(visit, name)

    @cached_property
    def _names_as_given(self) -> dict[tuple[str | None, int], str]:
        """Of live loads, by door and time. With fixed doors, the rows have no names."""
        given = self.table.bookings.given or ()
        return {(one.door, round(1000 * (one.begin or 0))): one.name for one in given if one.name}

    def _add_visit(self, visit: Visit, name: str) -> None:
        for job in visit.jobs:
            self.jobs[job] = self.jobs[job]._replace(visit=len(self.visits))
        self.visits.append(visit)
        self.visit_names.append(name)

    def _next_moves(self) -> dict[int, int]:
        found, last = {}, dict[str, int]()
        for job in np.argsort(self.table.start, kind="stable").tolist():
            own = self.jobs[job]
            before = last.get(own.trailer)
            if before is not None and self.jobs[before].destination == own.origin:
                found[before] = job
            if own.trailer:
                last[own.trailer] = job
        return {before: job for before, job in found.items() if not self.is_move_in(before)}
