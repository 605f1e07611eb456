"""Some of a day's jobs as they stand at one moment, as a problem. Times are milliseconds."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from yardplan.live.door_turns import Docking, DoorTurns, Timed
from yardplan.live.expectations import Outlook, due, soonest_start
from yardplan.model import Integers, Plan, Problem, in_millis, retimed, timing_of
from yardplan.model.door_plans import at_doors
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import ABSENT, DOOR, PLANNED
from yardplan.model.rules.waits import circle_among
from yardplan.model.under_way import on_problem
from yardplan.solving.replanning.carried_doors import without_circles


class Snapshot:
    """Begun jobs are at their real times, and the others are held until they can start.

    Args:
        outlook: The ledger, and what to expect where it is silent.
        now: The time.
        jobs: By the ledger's positions. A move out needs its move in, unless that has begun.
        visits: Those of the jobs to do, and any others that are to hold their doors.
        dockings: Where the last plan had trailers dock, by visit.
        margin: The time that is kept free at a door after each pull that has not begun.
        brought_forward: Jobs that are to start before they are due, with their times.

    Attributes:
        position: The position in the problem of each of the ledger's jobs that it has.
        begun: The positions of the begun jobs.
        pins: The spotters to whom jobs ahead are pinned.
        doors: The trailers at the doors, with a turn for each row of the problem's bookings.
    """

    def __init__(
        self,
        outlook: Outlook,
        now: int,
        jobs: Sequence[int],
        visits: Collection[int],
        dockings: Mapping[int, Docking] = {},
        margin: int = 0,
        brought_forward: Mapping[int, int] = {},
    ) -> None:
        self._outlook, self._ledger, self._now = outlook, outlook.ledger, now
        self.jobs = list(jobs)
        self.position = {job: position for position, job in enumerate(jobs)}
        records = [self._ledger.records[job] for job in jobs]
        self.begun = [position for position, record in enumerate(records) if record.is_begun]
        self.pins = {
            position: record.pinned_spotter
            for position, record in enumerate(records)
            if record.pinned_spotter and not record.is_begun
        }
        self._timed = {job: self._timed_job(job, brought_forward.get(job)) for job in jobs}
        self.doors = DoorTurns(outlook, now, self._timed, visits, dockings, margin)
        self.problem = self._problem(self._waits())

    def on_record(self, plan: Plan) -> Plan:
        """A plan of these jobs, with each due as booked, and with the word that it rests on."""
        starts = timing_of(plan).starts
        ready = {
            position: min(soonest_start(self._ledger, job), starts.item(position)) / 1000
            for position, job in enumerate(self.jobs)
            if self._has_word(job)
        }
        return on_problem(plan, self.as_booked(plan.problem, starts), ready)

    def as_booked(self, problem: Problem, starts: Integers) -> Problem:
        """A plan's problem of these jobs, with each due at its booked time again."""
        day, table = self._ledger.day, in_millis(problem)
        length, columns = table.end - table.start, []
        for job, earliest in zip(self.jobs, table.earliest.tolist(), strict=True):
            own, visit = day.jobs[job], day.visit_of(job)
            is_due_at_door = visit is not None and visit.move_in == job and not visit.inferred
            has_word = self._ledger.records[job].can_start is not None
            columns.append(
                (own.start, own.end, is_due_at_door, earliest if has_word else own.earliest)
            )
        start, end, are_due_at_door, earliest = np.array(columns, np.int64).reshape(-1, 4).T
        start = np.where(are_due_at_door, end - length, start)
        earliest = np.minimum(earliest, starts)
        booked_table = in_millis(
            retimed(problem, start=start, end=start + length, earliest=earliest)
        )
        return problem_of(booked_table._replace(horizon=int(start.min(initial=table.horizon))))

    def _has_word(self, job: int) -> bool:
        """Word of a move out says nothing of its stay until its trailer is brought."""
        records, visit = self._ledger.records, self._ledger.day.visit_of(job)
        if not records[job].is_to_do or records[job].can_start is None:
            return False
        return visit is None or visit.move_in in (job, ABSENT) or records[visit.move_in].is_begun

    def _timed_job(self, job: int, sooner: int | None) -> Timed:
        ledger, outlook, now = self._ledger, self._outlook, self._now
        position, weight = self.position[job], ledger.day.jobs[job].weight
        if ledger.records[job].is_begun:
            start, end = outlook.times(job, now)
            return Timed(position, start, end, start, weight)
        start, earliest = due(ledger, job) if sooner is None else sooner, outlook.start(job, now)
        for before, lag, _ in ledger.day.waits.get(job, ()):
            if before not in self.position and ledger.records[before].is_begun:
                earliest = max(earliest, outlook.times(before, now)[1] + lag)
        return Timed(position, start, start + ledger.records[job].length, earliest, weight)

    def _waits(self) -> Integers:
        """Rows of (before, after, lag, is inferred). A job that has begun waits no more."""
        ledger = self._ledger
        rows = [
            (self.position[before], after, lag, is_inferred)
            for after, job in enumerate(self.jobs if ledger.day.waits else ())
            for before, lag, is_inferred in ledger.day.waits.get(job, ())
            if before in self.position
            if ledger.records[before].is_begun or not ledger.records[job].is_begun
        ]
        return np.array(rows, np.int64).reshape(-1, 4)

    def _problem(self, waits: Integers) -> Problem:
        """A wait may go against the order at a door, which then gives way if it still can."""
        problem = self._problem_with(waits)
        if not len(waits) or not _circle_in(problem):
            return problem
        if self._ledger.day.choice is None:
            self.doors.sort_as_booked()
        while True:
            problem = self._problem_with(waits)
            problem = without_circles(problem, self.begun) if self._ledger.day.choice else problem
            if not (circle := _circle_in(problem)):
                return problem
            waits = waits[~np.isin(waits[:, :2], circle).all(axis=1)]

    def _problem_with(self, waits: Integers) -> Problem:
        ledger, whole = self._ledger, self._ledger.day.table
        booked = [ledger.day.jobs[job] for job in self.jobs]
        columns = [
            (timed.start, timed.end, timed.earliest, record.origin.row, record.destination.row)
            for timed, record in ((self._timed[job], ledger.records[job]) for job in self.jobs)
        ]
        start, end, earliest, *places = np.array(columns, np.int64).reshape(-1, 5).T.copy()
        needs = tuple(job.needs for job in booked)
        problem = problem_of(
            whole._replace(
                start=start,
                end=end,
                earliest=earliest,
                weight=np.array([timed.weight for timed in self._timed.values()], np.float64),
                horizon=int(start.min(initial=whole.horizon)),
                travel=whole.travel.between(*places),
                ids=tuple(job.id for job in booked),
                id_rank=np.arange(len(booked)),
                stated_waits=waits[waits[:, 3] == 0, :3].copy(),
                inferred_waits=waits[waits[:, 3] != 0, :3].copy(),
                needs=needs if any(needs) else None,
                bookings=self.doors.bookings(),
            )
        )
        if ledger.day.choice is None:
            return problem
        rows = in_millis(problem).bookings.rows
        return at_doors(problem, rows[:, DOOR], rows[:, PLANNED], np.arange(len(rows)), self.begun)


def _circle_in(problem: Problem) -> list[int]:
    return circle_among(in_millis(problem).all_waits()[:, :2], len(problem))
