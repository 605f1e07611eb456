"""What has changed since the old plan, and so where a search for a better one should look."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from yardplan.model import Integers, Plan, Spotter, chooses_doors, evaluate, in_millis
from yardplan.solving.replanning.carried_plan import NONE, CarriedPlan, may_be_late
from yardplan.solving.replanning.crew import Crew
from yardplan.solving.replanning.situation import Situation, held_to, ready_times

# The focus takes this many jobs before and after each change, in order of time, for each
# spotter on duty. Delay travels forwards, so most of them come after it.
_JOBS_BEFORE = 1
_JOBS_AFTER = 4
_FEWEST_AFTER = 16


class PlanReview:
    """The old plan's jobs ahead, held against the day as it now stands.

    Attributes:
        routes: The old routes of the working spotters, in positions among the jobs ahead.
        breaks: When those spotters expect to take the breaks that they have left.
        now: The time, in milliseconds like all others here.
        mean_weight: Of the whole day's jobs.
        was_least_late: Whether the old plan was made for least-late.
    """

    def __init__(self, old: CarriedPlan, before: Crew, situation: Situation) -> None:
        self._old, self._before, self._situation = old, before, situation
        self._planned = old.starts[situation.jobs]
        self.routes = situation.routes_ahead(old.routes)
        self.breaks = situation.breaks_ahead()
        self.now = round(situation.now * 1000)
        self.mean_weight = float(old.day.weight.mean()) if len(old.day) else 1.0
        self.was_least_late = may_be_late(old.plan)

    @cached_property
    def unchanged(self) -> Plan:
        """The old routes at their old times, with the rules that they now break."""
        situation = self._situation
        return evaluate(
            situation.problem,
            self.routes,
            spotters=situation.spotters,
            left_out=situation.lacking(self.routes),
            starts=self._planned / 1000,
            breaks=self.breaks,
            pinned=situation.pins,
        )

    def troubled_jobs(self, leave_out: bool) -> list[int]:
        """The jobs that were edited, have no spotter, or break a rule at their old times.

        A job that was left out, and may stay so, counts only once the crew has more to offer.
        """
        old, situation = self._old, self._situation
        lacking = set(self.unchanged.left_out)
        if leave_out and not self._fresh_spotters:
            lacking.difference_update(situation.ahead_of(old.left_out))
        edited = np.flatnonzero(old.is_edited[situation.jobs]).tolist()
        return sorted(lacking.union(edited, (found.job for found in self.unchanged.violations)))

    def openings(self) -> Integers:
        """The times from which the spotters have more room than the old plan counted on."""
        old, situation, now = self._old, self._situation, self.now
        times = [old.cancelled_starts[old.cancelled_starts >= now]]
        if np.any(situation.is_begun & (old.ends > np.maximum(situation.ends, now))):
            times.append(np.array([now]))
        for state in self._fresh_spotters:
            until = np.inf if state.until is None else state.until * 1000
            on_duty = (self._times >= (state.available or 0) * 1000) & (self._times <= until)
            times.append(self._times[on_duty])
        return np.concatenate(times)

    def troubled_live_loads(self) -> Integers:
        """When the live loads are due that lack a door, or wait longer than they were to."""
        if not chooses_doors(self._old.day):
            return np.empty(0, np.int64)
        waited = {load.name: load.docks - load.due for load in self._old.plan.live_loads}
        due = [
            max(round(1000 * load.due), self.now)
            for load in self.unchanged.live_loads
            if not load.had_docked
            if not load.door or load.docks - load.due > waited.get(load.name, 0)
        ]
        return np.array(due, np.int64)

    def undisturbed_routes(self) -> list[list[int]]:
        """The old routes without the jobs that have a new time, which the search inserts again.

        In its old place such a job would hold up its route, or close a circle of waits.
        """
        stays = (self._times == self._planned).tolist()
        return [[job for job in route if stays[job]] for route in self.routes]

    def old_routes(self) -> Integers:
        """Each job's old spotter among those that work; NONE if it has none any more."""
        turns = np.full(len(self._situation.crew.spotters) + 1, NONE)
        turns[self._situation.working] = np.arange(len(self._situation.working))
        return turns.take(self._old.route_of[self._situation.jobs])

    def focus(self, jobs: list[int], times: Integers) -> Integers:
        """The jobs that lie near these jobs, at their old times or their new, or these times."""
        order = np.argsort(self._times, kind="stable")
        put_off = self._times[self._times > self._planned]
        times = np.unique(np.concatenate((times, self._times[jobs], self._planned[jobs], put_off)))
        on_duty = self._spotters_on_duty(times)
        in_order = self._times[order]
        first = np.searchsorted(in_order, times) - _JOBS_BEFORE * on_duty
        last = np.searchsorted(in_order, times, "right")
        last += np.maximum(_JOBS_AFTER * on_duty, _FEWEST_AFTER)
        opened = np.bincount(first.clip(0, len(order)), minlength=len(order) + 1)
        closed = np.bincount(last.clip(0, len(order)), minlength=len(order) + 1)
        return np.sort(order[np.cumsum(opened - closed)[:-1] > 0])

    @cached_property
    def _fresh_spotters(self) -> list[Spotter]:
        """The working spotters that are new or back, or whose roster now lets them do more."""
        before, situation = self._before, self._situation
        entries = dict(zip(before.names, before.spotters, strict=True))
        back = before.out_of_service | situation.crew.recalled
        return [
            state
            for number, state in zip(situation.working, situation.spotters, strict=True)
            if state.name in back
            or _offers_more(situation.crew.spotters[number], entries.get(state.name))
        ]

    @cached_property
    def _times(self) -> Integers:
        """When each job could start, if none started before its planned time."""
        return ready_times(held_to(self._situation.problem, self._wanted()))

    def _wanted(self) -> Integers:
        is_rescheduled = self._old.is_rescheduled[self._situation.jobs]
        return np.where(is_rescheduled, in_millis(self._situation.problem).start, self._planned)

    def _spotters_on_duty(self, times: Integers) -> Integers:
        situation = self._situation
        roster = [situation.crew.spotters[number] for number in situation.working]
        begins = np.sort([-np.inf if s.available is None else s.available for s in roster])
        ends = np.sort([np.inf if s.until is None else s.until for s in roster])
        seconds = times / 1000
        return np.searchsorted(begins, seconds, "right") - np.searchsorted(ends, seconds)


def _offers_more(new: Spotter, old: Spotter | None) -> bool:
    """Whether an entry of the roster lets its spotter do anything that the old one did not."""
    if old is None:
        return True
    starts_sooner = old.available is not None and (
        new.available is None or new.available < old.available
    )
    ends_later = old.until is not None and (new.until is None or new.until > old.until)
    has_fewer_limits = set(old.breaks) - set(new.breaks) or set(new.skills) - set(old.skills)
    return starts_sooner or ends_later or bool(has_fewer_limits)
