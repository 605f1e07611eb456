"""A plan of a day that is under way, in which the begun jobs are facts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from yardplan.model.arguments import Integers, millis
from yardplan.model.evaluation import evaluate
from yardplan.model.fleet import fleet_for
from yardplan.model.plan import Plan, made_for, progress_of, with_made_for, with_progress
from yardplan.model.problem import Problem, in_millis
from yardplan.model.progress import Progress
from yardplan.model.rules.spotter import Spotter

_Breaks = Sequence[tuple[float, float]]

_ROUNDING = 0.001


def plan_under_way(
    problem: Problem,
    routes: Sequence[Sequence[int]],
    progress: Progress,
    *,
    starts: ArrayLike | None = None,
    breaks: Sequence[_Breaks | None] | None = None,
    names: Sequence[str] | None = None,
    left_out: Iterable[int] = (),
    pinned: Mapping[int, str] | None = None,
) -> Plan:
    """Like `evaluate`, for the spotters of `progress.roster`, or else for those called `names`.

    The roster holds from `progress.now` on. The plan's spotters are stretched to cover the work
    before that, so that a tractor that is back at 13:00 has still done its job at 08:00.
    """
    spotters = None
    if progress.roster is not None:
        own = np.asarray(problem.start if starts is None else starts, np.float64)
        times, begun = millis(np.where(np.isnan(own), problem.start, own)), set(progress.begun)
        past = [[job for job in route if job in begun] for route in routes]
        spotters = [
            _stretched(spotter, _last_end(problem, route, times), taken or (), progress.now)
            for spotter, route, taken in zip(
                in_time_for(progress.roster, problem, past, times),
                past,
                breaks or [None] * len(routes),
                strict=True,
            )
        ]
    plan = evaluate(
        problem,
        routes,
        spotters=spotters,
        names=names if spotters is None else None,
        left_out=left_out,
        starts=starts,
        breaks=breaks,
        pinned=pinned,
    )
    return with_progress(plan, progress)


def on_problem(plan: Plan, problem: Problem, ready: Mapping[int, float] | None = None) -> Plan:
    """A revised plan's routes and times, for the same jobs when they are due at other times.

    `ready` takes the place of that in its `Progress`.
    """
    progress = progress_of(plan)
    assert progress is not None
    same = plan_under_way(
        problem,
        plan.routes,
        progress if ready is None else replace(progress, ready=tuple(ready.items())),
        starts=plan.starts,
        breaks=plan.breaks,
        names=plan.names,
        left_out=plan.left_out,
        pinned=plan.pinned,
    )
    return with_made_for(same, made_for(plan))


def in_time_for(
    roster: Sequence[Spotter], problem: Problem, routes: Sequence[Sequence[int]], starts: Integers
) -> list[Spotter]:
    """The spotters, less any starting state from which a route's first job is out of reach."""
    fleet, travel = fleet_for(problem, roster), in_millis(problem).travel
    spotters = list(roster)
    for number, route in enumerate(routes):
        if route:
            drive = travel.drives[travel.origin[route[0]], fleet.places[number]]
            if drive < 0 or fleet.available_ms[number] + drive > starts[route[0]]:
                spotters[number] = replace(roster[number], available=None, location=None)
    return spotters


def _last_end(problem: Problem, jobs: list[int], starts: Integers) -> float:
    table = in_millis(problem)
    ends = starts[jobs] + (table.end[jobs] - table.start[jobs])
    return int(ends.max()) / 1000 if jobs else -math.inf


def _stretched(spotter: Spotter, last_end: float, breaks: _Breaks, now: float) -> Spotter:
    """The spotter, with room for the overtime that it has worked and for its overdue breaks."""
    windows, free = list(spotter.breaks), max(now, last_end)
    for number, (start, _) in sorted(enumerate(breaks), key=lambda entry: entry[1]):
        pause = windows[number]
        if start <= free + _ROUNDING:
            windows[number] = replace(pause, latest=max(pause.latest, start))
            last_end = max(last_end, start + pause.duration)
            free = max(free, last_end)
    until = None if spotter.until is None else max(spotter.until, last_end)
    return replace(spotter, until=until, breaks=windows)
