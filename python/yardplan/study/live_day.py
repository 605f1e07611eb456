"""One delayed day, lived through in steps. At each, a dispatcher says who does what next.

The dispatcher never sees the scenario. It learns what has begun from a ledger of the yard's events,
and when a job is ready only with the notice that the yard gives. It otherwise expects what
`expected_starts` does.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from yardplan import _core
from yardplan.live.booked import BookedDay
from yardplan.live.events import Event
from yardplan.live.ledger import Ledger
from yardplan.live.words import Words
from yardplan.model import Floats, Problem, Spotter, in_millis, retimed
from yardplan.model.problem import problem_of
from yardplan.model.rules.appointments import MOVE_IN, MOVE_OUT, STAY
from yardplan.study.greedy import Dispatch
from yardplan.terminal import Day

_LEAD = 900.0  # The first step comes this long before any job could be announced.
_PATIENCE = 300.0  # An overdue job is expected at the next multiple of this many seconds.


class Briefing(NamedTuple):
    """All that a dispatcher knows at one step.

    Attributes:
        now: The time, in seconds.
        until: When the next step comes.
        problem: The jobs at their expected times, or at their real ones once they have begun.
        begun: The position of the spotter of each job that has begun, by job position.
        spotters: When and where each is next free.
    """

    now: float
    until: float
    problem: Problem
    begun: dict[int, int]
    spotters: list[Spotter]


Dispatcher: TypeAlias = Callable[[Briefing], Dispatch]


def live_through(
    day: Day, delays: Floats, spotters: int, dispatcher: Dispatcher, step: float, notice: float = 0
) -> Floats:
    """Return the seconds for which each job of a day of trucks waits after it is ready.

    If the day's jobs have waits, a late spotter delays the door, and that counts as lateness too.

    Args:
        day: The day as it was booked.
        delays: One scenario: each job's own delay, in seconds.
        spotters: How many there are.
        dispatcher: Is called at each step.
        step: The seconds between steps.
        notice: For how many seconds ahead it is known which jobs will be ready, and when.
    """
    truth = delayed(day, day.problem.start + delays)
    ledger = Ledger(BookedDay(day.problem, Words(day)), None, {})
    yard, real = _Yard(truth, spotters, ledger.add), np.full(len(truth), np.nan)
    begun: dict[int, int] = {}
    now = max(truth.horizon_start, (day.problem.start.min() - notice - _LEAD) // step * step)
    while len(begun) < len(truth):
        is_announced = (truth.start <= now + notice) | ~np.isnan(real)
        seen = np.where(is_announced, truth.start, np.nan)
        expected = delayed(day, expected_starts(day, seen, now + notice))
        problem = _starting_at(expected, np.where(np.isnan(real), expected.start, real))
        briefing = Briefing(now, now + step, problem, dict(begun), yard.states(now))
        yard.follow(dispatcher(briefing), is_announced.tolist(), now, now + step)
        for job in ledger.take_changed():
            if name := ledger.records[job].spotter:
                begun[job], real[job] = int(name) - 1, ledger.times(job)[0] / 1000
        now += step
    lateness: Floats = real - truth.start
    return lateness


def delayed(day: Day, starts: Floats) -> Problem:
    """The day's jobs at later starts. A truck's stay grows by what its move out loses."""
    table = in_millis(_starting_at(day.problem, starts))
    rows = table.bookings.rows.copy()
    rows[:, STAY] = table.start[rows[:, MOVE_OUT]] - table.end[rows[:, MOVE_IN]]
    return problem_of(table._replace(bookings=table.bookings.with_rows(rows)))


def expected_starts(day: Day, seen: Floats, known_until: float) -> Floats:
    """When each job will be ready, given the times of all that are by `known_until` (else NaN).

    A job that is overdue is expected within five minutes of that time. A delay is passed on to the
    later jobs at the same door, less the time for which that door was to stand empty.
    """
    start, end = day.problem.start.tolist(), day.problem.end.tolist()
    expected = seen.tolist()
    soon = (known_until // _PATIENCE + 1) * _PATIENCE
    cleared: dict[str, tuple[float, float]] = {}  # As booked, and the delay now expected.

    def delay_of(job: int, inherited: float) -> float:
        if math.isnan(expected[job]):
            due = start[job] + inherited
            expected[job] = due if due > known_until else soon
        return float(expected[job] - start[job])

    for truck in day.trucks or ():
        booked, delay = cleared.get(truck.door, (-math.inf, 0.0))
        delay = delay_of(truck.inbound, max(0.0, delay - (end[truck.inbound] - booked)))
        cleared[truck.door] = start[truck.outbound], delay_of(truck.outbound, delay)
    return np.array(expected)


def _starting_at(problem: Problem, starts: Floats) -> Problem:
    table, start = in_millis(problem), _core.floor_millis(starts)
    return retimed(problem, start=start, end=start + (table.end - table.start), earliest=start)


class _Yard:
    """What really happens, and is reported.

    A spotter sets off just in time for its next job, and is then bound to it. If that job has not
    been announced, it sets off no later than the job is ready, and may still be sent elsewhere.
    """

    def __init__(self, truth: Problem, spotters: int, report: Callable[[Event], object]) -> None:
        self._starts: dict[int, float] = {}
        self._report = report
        self._truth, self._travel = truth, in_millis(truth).travel
        self._length = truth.end - truth.start
        self._free = [truth.horizon_start] * spotters
        self._places = [-1] * spotters  # As in the paper, none needs a drive to its first job.
        self._awaited: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
        for before, after, lag in truth.waits_for:
            self._awaited[after].append((before, lag))

    def states(self, now: float) -> list[Spotter]:
        return [
            Spotter(str(number + 1), max(free, now), None if place < 0 else place)
            for number, (free, place) in enumerate(zip(self._free, self._places, strict=True))
        ]

    def follow(self, orders: Dispatch, is_announced: list[bool], now: float, until: float) -> None:
        self._free = [max(free, now) for free in self._free]
        for spotter, route in enumerate(orders.routes):
            for job in route:
                if job in self._starts:
                    continue
                drive, ready = self._drive(spotter, job), self._truth.start[job]
                in_time = orders.starts[job] - drive
                sets_off = max(
                    self._free[spotter], in_time if is_announced[job] else min(in_time, ready)
                )
                if sets_off >= until:
                    break
                # A drive once begun is finished, even if the spotter is then sent elsewhere.
                self._free[spotter] = sets_off + drive
                self._places[spotter] = self._travel.origin.item(job)
                if not is_announced[job] and ready >= until:
                    break
                self._begin(spotter, job, orders)

    def _begin(self, spotter: int, job: int, orders: Dispatch) -> None:
        start = max(self._free[spotter] + self._drive(spotter, job), self._truth.start[job])
        for before, lag in self._awaited[job]:
            began = self._starts.get(before, orders.starts[before])
            start = max(start, began + self._length[before] + lag)
        self._starts[job] = start
        self._report(
            Event("started", start, job=self._truth.ids[job], spotter=spotter + 1, when=start)
        )
        self._free[spotter] = start + self._length[job]
        self._places[spotter] = self._travel.destination.item(job)
        # A trailer may set off for a door that is still taken. The order to clear it then binds.
        for before, _ in self._awaited[job]:
            if before not in self._starts:
                self._work_through(before, orders)

    def _work_through(self, last: int, orders: Dispatch) -> None:
        for spotter, route in enumerate(orders.routes):
            for job in route[: route.index(last) + 1] if last in route else ():
                if job not in self._starts:
                    self._begin(spotter, job, orders)

    def _drive(self, spotter: int, job: int) -> float:
        return float(self._travel.drives[self._travel.origin[job], self._places[spotter]] / 1000)
