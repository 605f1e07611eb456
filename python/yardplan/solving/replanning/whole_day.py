"""The plan of a whole day that is under way, in which the begun jobs are facts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from yardplan.model import (
    Integers,
    Plan,
    Problem,
    Progress,
    Spotter,
    evaluate,
    fleet_for,
    has_planned_starts,
    in_millis,
    plan_of_routes,
    timing_of,
    with_progress,
)
from yardplan.model.plan import ruled_routes
from yardplan.solving.replanning.carried_doors import with_doors_ahead
from yardplan.solving.replanning.carried_plan import millis
from yardplan.solving.replanning.situation import Situation

_Breaks = Sequence[tuple[float, float]]

_ROUNDING = 0.001


def with_its_past(
    situation: Situation, rest: Plan, pins: dict[int, str], at_own_times: bool
) -> Plan:
    """The jobs that have begun, followed by a plan of those ahead."""
    crew, past, ahead = situation.crew, situation.past, situation.jobs
    starts = past.starts / 1000
    starts[ahead] = rest.starts
    progress = Progress(
        situation.now,
        tuple(np.flatnonzero(situation.is_begun).tolist()),
        tuple(name for name in crew.names if name in crew.out_of_service),
        crew.spotters if crew.has_roster else None,
        may_be_late=has_planned_starts(rest),
    )
    breaks = [
        [(start, start + pause.duration) for start, pause in zip(own, spotter.breaks, strict=True)]
        for spotter, own in zip(crew.spotters, situation.break_starts(rest.breaks), strict=True)
    ]
    # Without its starts, a plan is timed anew, and these rules could then move work that is done.
    may_drift = any(breaks) or in_millis(situation.day).has_time_rules
    plan = plan_under_way(
        with_doors_ahead(situation.day, rest.problem, list(progress.begun)),
        situation.joined(rest.routes),
        progress,
        starts=None if at_own_times and not may_drift else starts,
        breaks=breaks if any(breaks) else None,
        names=crew.names,
        left_out=[*past.missed, *ahead[list(rest.left_out)].tolist()],
        pinned=pins,
    )
    if at_own_times and may_drift:
        at_own = plan_of_routes(*ruled_routes(plan), timing_of(plan), planned_starts=False)
        return with_progress(at_own, progress)
    return plan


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
