"""One delayed day, worked through in steps with a new plan at each.

The re-planner never sees the scenario. It learns a job's delay only when that job becomes ready,
and so gets no notice of a late truck. The yard is as in `replay`: a late spotter does not delay
the door in turn.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan.model import Plan, Problem, busy_routes
from yardplan.solving import replan
from yardplan.terminal import Day

_POSTPONEMENT = 120.0  # Seconds; enough for any empty drive in the yard of Table 4.


class RollingDay(NamedTuple):
    """Each job's lateness in seconds; the re-plans; and those that had to postpone a job."""

    lateness: NDArray[np.float64]
    steps: int
    short_steps: int


def roll_through(day: Day, plan: Plan, shifts: NDArray[np.float64], step: float) -> RollingDay:
    """Start a generated day on ``plan``, and re-plan every ``step`` seconds until all is begun."""
    ready = day.problem.start + shifts
    work = _Work(day.problem, ready)
    now, steps, short_steps = day.problem.horizon_start, 0, 0
    while True:
        work.follow(plan, now, until=now + step)
        if not np.isnan(work.began).any():
            return RollingDay(work.began - ready, steps, short_steps)
        now += step
        seen = np.where(ready <= now, ready, np.nan)
        expected = expected_starts(day, seen, now, step)
        expected[expected < now] = now + _POSTPONEMENT  # Ready, and still waiting for a spotter.
        starts = np.where(np.isnan(work.began), expected, work.began)
        plan, was_short = _cover_step(plan, day.problem, starts, now, step)
        steps += 1
        short_steps += was_short


def expected_starts(
    day: Day, seen: NDArray[np.float64], now: float, patience: float
) -> NDArray[np.float64]:
    """When each job will be ready, given the times at which some were ``seen`` to be (else NaN).

    A job that is overdue is expected in ``patience`` seconds. A delay is passed on to the later
    jobs at the same door, less the time for which that door was to stand empty.
    """
    start, end = day.problem.start.tolist(), day.problem.end.tolist()
    expected = seen.tolist()
    is_unseen = np.isnan(seen).tolist()
    cleared: dict[str, tuple[float, float]] = {}  # As planned, and the shift now expected.

    def shift_of(job: int, inherited: float) -> float:
        if is_unseen[job]:
            due = start[job] + inherited
            expected[job] = due if due > now else now + patience
        return float(expected[job] - start[job])

    for truck in day.trucks or ():
        planned, shift = cleared.get(truck.door, (-np.inf, 0.0))
        shift = shift_of(truck.inbound, max(0.0, shift - (end[truck.inbound] - planned)))
        cleared[truck.door] = start[truck.outbound], shift_of(truck.outbound, shift)
    return np.array(expected)


def _cover_step(
    plan: Plan, problem: Problem, starts: NDArray[np.float64], now: float, step: float
) -> tuple[Plan, bool]:
    """Re-plan, postponing what must be left out, until none of it is due within the step."""
    was_short = False
    while True:
        revised = replan(plan, now, _retimed(problem, starts), leave_out=True).plan
        urgent = [job for job in revised.left_out if starts[job] < now + step]
        if not urgent:
            return revised, was_short
        was_short = True
        starts = starts.copy()
        starts[urgent] += _POSTPONEMENT


def _retimed(problem: Problem, starts: NDArray[np.float64]) -> Problem:
    return Problem(
        starts,
        starts + (problem.end - problem.start),
        problem.travel,
        weight=problem.weight,
        origin=problem.origin,
        destination=problem.destination,
        ids=problem.ids,
        horizon_start=problem.horizon_start,
    )


@dataclass
class _Whereabouts:
    """Where a spotter is or is heading, and when it is free there."""

    place: int | None = None  # As in the paper, it needs no drive to its first job.
    free: float = -np.inf


class _Work:
    """What really happens.

    A spotter sets off just in time for its next job, as `replan` assumes, or as soon as that job
    is ready if this is sooner. It waits there until the job is ready or the plan changes.
    """

    def __init__(self, problem: Problem, ready: NDArray[np.float64]) -> None:
        assert problem.origin is not None
        assert problem.destination is not None
        self.began = np.full(len(problem), np.nan)
        self._origin, self._destination = problem.origin, problem.destination
        self._travel = np.asarray(problem.travel)
        self._duration = problem.end - problem.start
        self._ready = ready
        self._spotters: defaultdict[str, _Whereabouts] = defaultdict(_Whereabouts)

    def follow(self, plan: Plan, now: float, until: float) -> None:
        is_open = np.isnan(self.began).tolist()
        for name, route in busy_routes(plan):
            spotter = self._spotters[name]
            spotter.free = max(spotter.free, now)
            for job in route:
                if is_open[job] and not self._begin(spotter, job, plan.problem.start[job], until):
                    break

    def _begin(self, spotter: _Whereabouts, job: int, planned: float, until: float) -> bool:
        origin = self._origin[job]
        drive = 0.0 if spotter.place is None else self._travel[spotter.place, origin]
        sets_off = max(spotter.free, min(planned - drive, self._ready[job]))
        if sets_off >= until:
            return False
        # A drive once begun is finished, even if the next plan sends the spotter elsewhere.
        spotter.place, spotter.free = origin, sets_off + drive
        begin = max(spotter.free, self._ready[job])
        if begin >= until:
            return False
        self.began[job] = begin
        spotter.place, spotter.free = self._destination[job], begin + self._duration[job]
        return True
