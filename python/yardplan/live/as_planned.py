"""What has begun where nothing was reported: the drivers have kept to the plan since the last news.

`_Course` works that out. Its callers differ in the facts that they know, and in how far they trust
it. Times are milliseconds, unless they are floats.
"""

from __future__ import annotations

from collections.abc import Mapping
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
from yardplan.solving.replanning.carried_plan import UNTOLD, CarriedPlan
from yardplan.solving.replanning.crew import Crew, CrewChange, revised
from yardplan.solving.replanning.situation import Past, Situation, held_to, past_of, ready_times


def as_planned(
    old: CarriedPlan,
    before: Crew,
    change: CrewChange,
    now: float,
    is_at_own_times: bool,
    *,
    keeps_times: bool = False,
) -> tuple[Crew, Past]:
    """The crew from now on, and what it has begun if it has kept to the old plan.

    Args:
        old: The plan that the drivers are following.
        before: Its crew.
        change: Who comes and goes now.
        now: The time, in seconds.
        is_at_own_times: Whether the old plan and the new both start each job at its own time.
        keeps_times: Whether the new plan does. A job that was left out is then missed once its
            time has passed. Otherwise it can still be done late.
    """
    own, now_ms = in_millis(old.day).start, round(now * 1000)
    crew = revised(before, change, old, now)
    if is_at_own_times:
        course = _course_at_own_times(old, before, crew, now_ms)
        # A job whose time has passed cannot be planned again. One that its spotter would reach
        # late can still go to another.
        has_started, has_set_off = own < now_ms, course.has_set_off & (course.starts == own)
    else:
        course = _course_since_revision(old, before, crew, now)
        crew = revised(replace(before, break_starts=course.break_starts), change, old, now)
        has_started, has_set_off = course.starts < now_ms, course.has_set_off
    in_service = _is_in_service(old, crew)
    begun = _prefixes(course.routes, has_started | (has_set_off & in_service), crew)
    _add_awaited_jobs(course.day, begun, course.routes, in_service)
    missed = _missed(old, begun, now_ms) if is_at_own_times or keeps_times else []
    return crew, Past(begun, course.starts, missed)


def jobs_under_way(
    old: CarriedPlan,
    crew: Crew,
    real: Problem,
    begun: Mapping[int, str],
    shown_by: Integers,
    now: float,
) -> dict[int, str]:
    """The spotter of each job that is under way just as planned, though no report shows it yet.

    No export says that a driver has set off for a job, and some say nothing until a move is over.
    Planning such a job again would turn its driver round.

    Args:
        old: The plan that the drivers are following.
        crew: Who works from now on.
        real: The jobs of `old.day`, with the real times of those that have begun.
        begun: The spotter of each job that is reported to have begun.
        shown_by: When a report would first show each job, if it went as planned.
        now: The time, in seconds.
    """
    now_ms = round(now * 1000)
    is_overdue = shown_by < now_ms
    planned = np.where(is_overdue, np.maximum(old.starts, now_ms), old.starts)
    known = Situation(real, _ever_ready(crew), past_of(real, crew, begun), _dawn(real, crew), {})
    course = _Course(old, known, old.routes, planned, now_ms)
    is_under_way = course.has_set_off & (course.starts == old.starts) & _is_in_service(old, crew)
    is_under_way &= ~(known.is_begun | is_overdue | old.is_edited)
    names = crew.names
    return {job: names[old.route_of[job]] for job in np.flatnonzero(is_under_way).tolist()}


class _Course:
    """How the day has gone since what is `known`, if the spotters have kept to the old plan.

    Each follows its route, and starts no job before its `planned` time. It passes over a job that
    has been put off until after `now`, and stays where it is until the time at which it was told to
    leave. It starts a break at its planned time, or as soon after as the job in hand is done.

    Attributes:
        day: The jobs.
        routes: The routes of the whole day, less the jobs that were passed over.
        starts: When each job starts.
        has_set_off: Whether its spotter has left for each job before `now`.
        break_starts: When each spotter takes its breaks, in seconds.
    """

    def __init__(
        self,
        old: CarriedPlan,
        known: Situation,
        routes: list[list[int]],
        planned: Integers,
        now: int,
    ) -> None:
        self.day, jobs = known.day, known.jobs
        problem = held_to(known.problem, planned[jobs])
        ready = ready_times(problem)
        is_passed_over = ((ready > planned[jobs]) & (ready >= now)).tolist()
        ahead = [
            [job for job in route if not is_passed_over[job]]
            for route in known.routes_ahead(routes)
        ]
        self.routes = known.joined(ahead)

        followed = _timed(known, problem, ahead)
        starts, drives = _starts_and_drives(followed)
        soonest = _told_to_leave(old, known, self.routes, now)[jobs] + drives
        if np.any(soonest > starts):
            problem = held_to(known.problem, np.maximum(planned[jobs], soonest))
            followed = _timed(known, problem, ahead)
            starts, drives = _starts_and_drives(followed)

        self.starts, self.has_set_off = known.past.starts.copy(), known.is_begun.copy()
        self.starts[jobs], self.has_set_off[jobs] = starts, starts - drives < now
        self.has_set_off[jobs[list(followed.left_out)]] = False
        self.break_starts = tuple(map(tuple, known.break_starts(followed.breaks)))


def _course_at_own_times(old: CarriedPlan, before: Crew, crew: Crew, now: int) -> _Course:
    """Such a plan records no starts, so it is followed from the beginning, in order of time."""
    day, own = without_time_rules(old.day), in_millis(old.day).start
    start_of = own.tolist().__getitem__
    routes = [sorted(route, key=start_of) for route in old.routes]
    drivers = _ever_ready(_placed(before, crew, day, routes, own))
    if progress_of(old.plan):  # Its roster is from the revision on, and so may begin too late.
        drivers = replace(drivers, spotters=tuple(in_time_for(drivers.spotters, day, routes, own)))
    known = Situation(day, drivers, Past([[] for _ in routes], own), _dawn(day, drivers), {})
    return _Course(old, known, routes, own, now)


def _course_since_revision(old: CarriedPlan, before: Crew, crew: Crew, now: float) -> _Course:
    """What had begun when the old plan was revised is known, and is never timed again."""
    own, progress, now_ms = in_millis(old.day).start, progress_of(old.plan), round(now * 1000)
    is_put_off = old.is_rescheduled & (own >= now_ms)
    planned = np.where(old.is_rescheduled & ~is_put_off, own, old.starts)
    drivers = _placed(before, crew, old.day, old.routes, planned)
    is_known, since = np.zeros(len(old.day), bool), _dawn(old.day, drivers)
    if progress is not None and progress.now <= now:
        is_known[old.carried(progress.begun)], since = True, progress.now
    flags = (is_known & ~is_put_off).tolist()
    past = Past([[job for job in route if flags[job]] for route in old.routes], planned)
    return _Course(old, Situation(old.day, drivers, past, since, {}), old.routes, planned, now_ms)


def _placed(
    before: Crew, crew: Crew, day: Problem, routes: list[list[int]], starts: Integers
) -> Crew:
    """The old plan's crew. Without a roster it has no places, so a new roster is the best guide."""
    if before.has_roster:
        return before
    guide = [Spotter(s.name, s.available, s.location) for s in crew.spotters[: len(routes)]]
    return replace(before, spotters=tuple(in_time_for(guide, day, routes, starts)))


def _timed(known: Situation, problem: Problem, routes: list[list[int]]) -> Plan:
    """The routes ahead, with each break at its planned time or after the job in hand."""
    lacking = known.lacking(routes)
    spotters = list(map(_without_rules, known.spotters))
    timed = evaluate(problem, routes, spotters=spotters, left_out=lacking)
    if not any(breaks := known.breaks_ahead()):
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


def _told_to_leave(
    old: CarriedPlan, known: Situation, routes: list[list[int]], now: int
) -> Integers:
    """The soonest that each job's spotter can have set off for it, by what it had been told."""
    told = old.departures(routes)
    # A job that was moved to the past has begun at that time, whatever the plan said.
    told[old.is_rescheduled & (in_millis(old.day).start < now)] = UNTOLD
    for spotter, done, route in zip(known.crew.spotters, known.past.routes, routes, strict=True):
        # The plan's drive is from the last job, and not from where the roster brings one back.
        back = spotter.available
        if done and back is not None and 1000 * back >= known.ends[done[-1]]:
            told[route[len(done) : len(done) + 1]] = UNTOLD
    return told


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


def _dawn(day: Problem, crew: Crew) -> float:
    """A time before which nobody has done anything, in seconds."""
    given = [spotter.available for spotter in crew.spotters if spotter.available is not None]
    return min([day.horizon_start, *given])


def _ever_ready(crew: Crew) -> Crew:
    """The crew with nothing to stop it. Work that is on time has gone round the breaks already."""
    spotters = tuple(map(_without_rules, crew.spotters))
    return Crew(spotters, crew.has_roster, frozenset(), ((),) * len(spotters))


def _without_rules(spotter: Spotter) -> Spotter:
    """Only its starting state, since the end of a shift does not undo the work that was done."""
    if spotter.until is None and not spotter.breaks:
        return spotter
    return replace(spotter, until=None, breaks=())


def _starts_and_drives(plan: Plan) -> tuple[Integers, Integers]:
    """When each job starts, and the drive to it. A job left out keeps its start."""
    starts = millis(np.where(np.isnan(plan.starts), plan.problem.start, plan.starts))
    return starts, millis(np.where(np.isfinite(plan.drives), plan.drives, 0))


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
