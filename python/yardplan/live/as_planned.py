"""What has begun where nothing was reported: the drivers are taken to have kept to the plan."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from yardplan.model import (
    Break,
    Integers,
    Plan,
    Problem,
    Spotter,
    evaluate,
    in_millis,
    progress_of,
    without_time_rules,
)
from yardplan.model.arguments import millis
from yardplan.model.under_way import in_time_for
from yardplan.solving.replanning.carried_plan import NONE, CarriedPlan
from yardplan.solving.replanning.crew import Crew, CrewChange, revised
from yardplan.solving.replanning.situation import Past, Situation, held_to, ready_times


def as_planned(
    old: CarriedPlan, before: Crew, change: CrewChange, now: float, is_at_own_times: bool
) -> tuple[Crew, Past]:
    """The crew from now on, and what it has begun if it has kept to the old plan."""
    if is_at_own_times:
        crew = revised(before, change, old, now)
        return crew, past_at_fixed_times(old, before, crew, now)
    course = Course(old, before, now)
    crew = revised(course.crew, change, old, now)
    return crew, course.past(crew)


def past_at_fixed_times(old: CarriedPlan, before: Crew, crew: Crew, now: float) -> Past:
    """A job has begun if it starts before `now`, or if its spotter has had to set off for it.

    A spotter that is behind passes its lateness on, so the starts may be after the jobs' own.
    """
    day, table, now_ms = old.day, in_millis(old.day), round(now * 1000)
    own_starts = table.start.tolist()
    routes = [sorted(route, key=own_starts.__getitem__) for route in old.routes]
    # A plan of interchangeable spotters has no places, so a new roster is the best guide to them.
    roster = before.spotters if before.has_roster else crew.spotters[: len(routes)]
    spotters = list(map(_without_rules, roster))
    if progress_of(old.plan) or not before.has_roster:
        spotters = in_time_for(spotters, day, routes, table.start)
    timed = evaluate(
        without_time_rules(day),
        routes,
        spotters=spotters,
        left_out=np.flatnonzero(old.route_of == NONE).tolist(),
    )
    starts, sets_off = _starts_and_departures(timed)
    has_set_off = (starts == table.start) & (sets_off < now_ms) & _is_in_service(old, crew)
    begun = _prefixes(routes, (table.start < now_ms) | has_set_off, crew)
    return Past(begun, starts, _missed(old, begun, now_ms))


class Course:
    """How the day has gone, if the spotters have kept to the old plan as the new times allow.

    Attributes:
        crew: The old plan's spotters, with the times at which they then take their breaks.
    """

    def __init__(self, old: CarriedPlan, before: Crew, now: float) -> None:
        self._old, self._now = old, round(now * 1000)
        since = Situation(old.day, before, *_remembered_past(old, before, now), pins={})
        followed = _follow(old, since, self._now)
        self._routes = since.joined(followed.routes)
        self._starts, sets_off = since.past.starts.copy(), since.past.starts.copy()
        self._starts[since.jobs], sets_off[since.jobs] = _starts_and_departures(followed)
        self._has_set_off = since.is_begun | (sets_off < self._now)
        break_starts = since.break_starts(followed.breaks)
        self.crew = replace(before, break_starts=tuple(map(tuple, break_starts)))

    def past(self, crew: Crew) -> Past:
        """A job has begun if it has started, or if a spotter in service has set off for it."""
        old, in_service = self._old, _is_in_service(self._old, crew)
        has_begun = (self._starts < self._now) | (self._has_set_off & in_service)
        begun = _prefixes(self._routes, has_begun, crew)
        _add_awaited_jobs(old.day, begun, self._routes, in_service)
        return Past(begun, self._starts, _missed(old, begun, self._now))


def _remembered_past(old: CarriedPlan, before: Crew, now: float) -> tuple[Past, float]:
    """What had begun when the old plan was revised, and that time. It is never timed again."""
    table, progress = in_millis(old.day), progress_of(old.plan)
    starts = np.where(old.is_rescheduled, table.start, old.starts)
    if progress is None or progress.now > now:
        given = [entry.available for entry in before.spotters if entry.available is not None]
        return Past([[] for _ in old.routes], starts), min([old.day.horizon_start, *given])
    is_begun = np.zeros(len(old.day), bool)
    is_begun[old.carried(progress.begun)] = True
    is_begun &= ~old.is_rescheduled | (table.start < round(now * 1000))
    flags = is_begun.tolist()
    begun = [[job for job in route if flags[job]] for route in old.routes]
    return Past(begun, starts), progress.now


def _follow(old: CarriedPlan, since: Situation, now: int) -> Plan:
    """Times the old routes. No job starts before its planned time, unless it was moved to the past.

    A spotter passes over a job that has been put off until after `now`, and starts a break at its
    planned time, or as soon after as the job in hand is done.
    """
    table, jobs = in_millis(since.problem), since.jobs
    planned = np.where(
        old.is_rescheduled[jobs] & (table.start < now), table.start, old.starts[jobs]
    )
    problem = held_to(since.problem, planned)
    ready = ready_times(problem)
    is_passed_over = ((ready > planned) & (ready >= now)).tolist()
    routes = [
        [job for job in route if not is_passed_over[job]]
        for route in since.routes_ahead(old.routes)
    ]
    lacking = since.lacking(routes)
    spotters = list(map(_without_rules, since.spotters))
    timed = evaluate(problem, routes, spotters=spotters, left_out=lacking)
    if not any(breaks := since.breaks_ahead()):
        return timed
    for number, route in enumerate(routes):
        starts = timed.starts[route]
        ends = starts + (problem.end - problem.start)[route]
        pauses = []
        for start, end in breaks[number]:
            once_free = float(ends.max(initial=start, where=starts < start))
            pauses.append(Break(once_free, once_free, end - start))
        spotters[number] = replace(spotters[number], breaks=pauses)
    return evaluate(problem, routes, spotters=spotters, left_out=lacking)


def _add_awaited_jobs(
    day: Problem, begun: list[list[int]], routes: list[list[int]], in_service: NDArray[np.bool_]
) -> None:
    """Extends `begun` to the jobs that begun ones wait for, which a negative lag lets start later.

    A trailer that is on its way to a door relies on the one there to leave as planned.
    """
    before, after, _ = in_millis(day).all_waits().T
    while len(before):
        is_begun, is_awaited = np.zeros((2, len(day)), bool)
        is_begun[[job for route in begun for job in route]] = True
        is_awaited[before[is_begun[after]]] = True
        is_awaited &= in_service & ~is_begun
        longer = {
            number: route[: found[-1] + 1]
            for number, route in enumerate(routes)
            if len(found := np.flatnonzero(is_awaited[route]))
        }
        if not longer:
            return
        for number, route in longer.items():
            begun[number] = route


def _without_rules(spotter: Spotter) -> Spotter:
    """Only its starting state, since the end of a shift does not undo the work that was done."""
    if spotter.until is None and not spotter.breaks:
        return spotter
    return replace(spotter, until=None, breaks=())


def _starts_and_departures(plan: Plan) -> tuple[Integers, Integers]:
    """When each job starts, and when its spotter must set off. A job left out keeps its start."""
    starts = millis(np.where(np.isnan(plan.starts), plan.problem.start, plan.starts))
    return starts, starts - millis(np.where(np.isfinite(plan.drives), plan.drives, 0))


def _is_in_service(old: CarriedPlan, crew: Crew) -> NDArray[np.bool_]:
    """Whether each job's old spotter is. The last entry of the list serves for NONE."""
    in_service = [name not in crew.out_of_service for name in crew.names]
    return np.array([*in_service, False]).take(old.route_of)


def _prefixes(routes: list[list[int]], has_begun: NDArray[np.bool_], crew: Crew) -> list[list[int]]:
    """Each route up to its last job that has begun, and an empty one for each new spotter."""
    flags, begun = has_begun.tolist(), [list(route) for route in routes]
    for route in begun:
        while route and not flags[route[-1]]:
            route.pop()
    return begun + [[] for _ in crew.spotters[len(routes) :]]


def _missed(old: CarriedPlan, begun: list[list[int]], now: int) -> list[int]:
    """The jobs that were left out and whose time has passed, and those that go with them."""
    table = in_millis(old.day)
    missed = {job for job in old.left_out if table.start[job] < now}
    if missed:
        pairs = table.bookings.pairs
        partners = pairs[np.isin(pairs, list(missed)).any(axis=1)]
        missed |= set(partners.ravel().tolist()).difference(*begun)
    return sorted(missed)
