"""Finds the jobs of the next hours without going through the others. Times are milliseconds."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from yardplan.live.expectations import due, soonest_start
from yardplan.live.forecast import PATIENCE, Forecast
from yardplan.model import NEVER
from yardplan.model.rules.appointments import ABSENT

_LOOK_AHEAD = 2_700_000

_ENTRY = np.dtype(
    [
        ("wanted", np.int64),  # from when a job that is still to do may be worth planning
        ("weight", np.float64),
        ("is_awaited", np.bool_),
        ("is_at_door", np.bool_),  # it is a move out, and its trailer is there or on its way
        ("holds_door", np.int64),  # until when this job's trailer may keep others from its door
        ("load_comes", np.int64),  # of a live load
    ]
)


class Window(NamedTuple):
    """The jobs to plan, the visits that bear on them, and how far ahead they reach."""

    jobs: list[int]
    visits: set[int]
    horizon: int


class Agenda:
    """An index of the ledger's jobs by time."""

    def __init__(self, forecast: Forecast) -> None:
        self._ledger, self._forecast = forecast.ledger, forecast
        self._columns = {name: np.empty(0, _ENTRY[name]) for name in _ENTRY.names or ()}
        self._gap = max((visit.gap for visit in self._ledger.day.visits), default=0)

    def update(self, changed: Iterable[int]) -> None:
        jobs = len(self._ledger.records)
        if len(self._columns["wanted"]) < jobs:
            self._columns = {name: np.resize(old, jobs) for name, old in self._columns.items()}
        for job in changed:
            for column, value in zip(self._columns.values(), self._entry(job), strict=True):
                column[job] = value

    def window(self, now: int, fewest: int, most: int, live_loads: Collection[int]) -> Window:
        """The most pressing jobs: those within the look-ahead, but from `fewest` to `most` of them.

        A trailer that is due to leave its door always counts, as others may need that door. So do
        the visits of these live loads, which have been planned for.
        """
        columns, day = self._columns, self._ledger.day
        wanted = columns["wanted"]
        horizon = now + _LOOK_AHEAD
        jobs = np.flatnonzero(wanted <= horizon)
        if len(jobs) < fewest and (later := wanted[wanted < NEVER]).size:
            turn = min(fewest, len(later)) - 1
            horizon = max(horizon, int(np.partition(later, turn)[turn]))
            jobs = np.flatnonzero(wanted <= horizon)
        if len(jobs) > most:
            is_overdue = columns["is_awaited"][jobs] & (wanted[jobs] < now)
            soonest = np.where(is_overdue, now + PATIENCE, np.maximum(wanted[jobs], now))
            order = jobs[np.lexsort((wanted[jobs], -columns["weight"][jobs], soonest))]
            jobs = np.union1d(order[:most], jobs[columns["is_at_door"][jobs]])
        chosen = self._with_predecessors(jobs.tolist())
        holding = (columns["holds_door"] > now - self._gap) & (columns["load_comes"] <= horizon)
        visits = {day.jobs[job].visit for job in (*chosen, *np.flatnonzero(holding).tolist())}
        return Window(chosen, visits.union(live_loads) - {ABSENT}, horizon)

    def _with_predecessors(self, jobs: list[int]) -> list[int]:
        day, records, found = self._ledger.day, self._ledger.records, set(jobs)
        while jobs:
            before = day.predecessors(jobs.pop())
            more = {other for other in before if other not in found and records[other].is_to_do}
            found |= more
            jobs += more
        return sorted(found)

    def _entry(self, job: int) -> tuple[int, float, bool, bool, int, int]:
        ledger = self._ledger
        own, record, visit = ledger.day.jobs[job], ledger.records[job], ledger.day.visit_of(job)
        wanted, is_at_door, holds_door, load_comes = NEVER, False, -NEVER, -NEVER
        if record.is_to_do:
            wanted = soonest_start(ledger, job)
            if record.can_start is None:  # leave to start early does not make it pressing
                wanted = max(wanted, due(ledger, job) - _LOOK_AHEAD)
        if visit and own.is_live_load:
            if record.is_to_do:
                load_comes, holds_door = wanted, max(wanted, visit.planned) + visit.stay
            elif record.is_begun:
                holds_door = NEVER if record.end is None else record.end
            wanted = NEVER
        elif visit and visit.move_out == job and not record.has_left_door:
            is_to_come = visit.move_in != ABSENT and not ledger.records[visit.move_in].is_begun
            is_at_door = record.is_to_do and not is_to_come
            if record.is_begun or is_at_door:
                holds_door = NEVER if is_at_door else ledger.times(job)[1]
            elif record.is_to_do:
                docks = soonest_start(ledger, visit.move_in) + ledger.records[visit.move_in].length
                wanted = max(wanted, docks + visit.stay)
        elif visit and visit.move_out == ABSENT and record.is_begun:
            holds_door = ledger.times(job)[1] + visit.stay
        return (
            wanted,
            own.weight,
            self._forecast.is_awaited(job),
            is_at_door,
            holds_door,
            load_comes,
        )
