"""A dispatcher's rule, the rival that least-late and re-planning are measured against.

Of the jobs that could start within two minutes of the soonest, it takes the one with the most
weight per second of work and waiting, discounted by exp(-slack / 600 s). That job goes to the
spotter that can start it first. This is the apparent tardiness cost rule of Vepsalainen and
Morton (1987). It knows earliest times and waits, but no shifts, breaks, skills or pins.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from yardplan.model import Floats, Integers, Problem, Spotter, fleet_for, in_millis

_WINDOW = 120.0
_SLACK_SCALE = 600.0


class Dispatch(NamedTuple):
    """Job positions for each spotter, and each job's start in seconds; NaN if not dispatched."""

    routes: list[list[int]]
    starts: Floats


def dispatch_greedily(
    problem: Problem,
    spotters: int | Sequence[Spotter],
    begun: Collection[int] = (),
    until: float = math.inf,
) -> Dispatch:
    """Hands out jobs one at a time, until the soonest of the rest would start after `until`.

    The jobs at the positions `begun` need no spotter, and their times in `problem` are real.
    """
    crew, backlog = _Crew(problem, spotters), _Backlog(problem, begun)
    length = problem.end - problem.start
    result = Dispatch([[] for _ in crew.free], np.full(len(problem), np.nan))
    while np.isfinite(backlog.ready).any():
        # No job that is ready later than this can start within the window.
        first = np.array([backlog.ready.argmin()])
        latest = max(backlog.ready[first[0]], crew.arrivals(first).min()) + _WINDOW
        jobs = np.flatnonzero(np.isfinite(backlog.ready) & (backlog.ready <= latest))
        arrivals = crew.arrivals(jobs)
        starts = np.maximum(backlog.ready[jobs], arrivals.min(axis=1))
        soonest = starts.min()
        if soonest > until or soonest == math.inf:
            break

        waiting = starts - soonest
        slack = np.maximum(problem.start[jobs] - starts, 0)
        urgency = problem.weight[jobs] / np.maximum(length[jobs] + waiting, 0.001)
        urgency *= np.exp(-slack / _SLACK_SCALE)
        chosen = np.where(waiting <= _WINDOW, urgency, -1).argmax()
        job, start = int(jobs[chosen]), starts[chosen]

        result.routes[crew.send(job, start, start + length[job])].append(job)
        result.starts[job] = start
        backlog.remove(job, start + length[job])
    return result


class _Crew:
    """When and where each spotter is free."""

    def __init__(self, problem: Problem, spotters: int | Sequence[Spotter]) -> None:
        fleet = fleet_for(problem, spotters)
        self._travel = in_millis(problem).travel
        self.free = np.full(fleet.size, problem.horizon_start)
        self._places = np.full(fleet.size, -1)
        if fleet.named:
            self.free, self._places = fleet.available_ms / 1000, fleet.places.copy()

    def arrivals(self, jobs: Integers) -> Floats:
        """When each spotter could be at each job, as (jobs, spotters)."""
        drives = self._travel.seconds(self._places, self._travel.origin[jobs, None])
        arrivals: Floats = self.free + drives
        return arrivals

    def send(self, job: int, start: float, end: float) -> int:
        """Gives the job to the nearest spotter of those that can be there by `start`."""
        drives = self._travel.seconds(self._places, self._travel.origin[job])
        spotter = int(np.where(self.free + drives <= start, drives, np.inf).argmin())
        self.free[spotter], self._places[spotter] = end, self._travel.destination[job]
        return spotter


class _Backlog:
    """The jobs still to hand out. `ready` is inf for the others, and for those that must wait."""

    def __init__(self, problem: Problem, begun: Collection[int]) -> None:
        self._earliest = problem.earliest.copy()
        self._earliest[list(begun)] = np.inf
        self._followers: dict[int, list[tuple[int, float]]] = {}
        self._open_waits = np.zeros(len(problem), int)
        is_begun = set(begun)
        for before, after, lag in problem.waits_for:
            if before in is_begun:
                self._earliest[after] = max(self._earliest[after], problem.end[before] + lag)
            else:
                self._followers.setdefault(before, []).append((after, lag))
                self._open_waits[after] += 1
        self.ready = np.where(self._open_waits, np.inf, self._earliest)

    def remove(self, job: int, end: float) -> None:
        self.ready[job] = np.inf
        for after, lag in self._followers.get(job, ()):
            self._earliest[after] = max(self._earliest[after], end + lag)
            self._open_waits[after] -= 1
            if not self._open_waits[after]:
                self.ready[after] = self._earliest[after]
