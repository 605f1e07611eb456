"""Checks that a plan keeps every rule and states its figures truly, in plain NumPy."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from yardplan.model import (
    ANYWHERE,
    FIRST,
    Floats,
    Integers,
    Plan,
    ProofError,
    fleet_of,
    has_planned_starts,
    in_millis,
    numbered_routes,
    progress_of,
    sources_of,
)
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import OBJECTIVES
from yardplan.solving.proof.doors import docked_before_pulling, time_rules


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ProofError(fault)


def _checked_sources(plan: Plan) -> Integers:
    """What comes before each job, once the routes are seen to hold each job once."""
    jobs, routes = len(plan.problem), numbered_routes(plan)
    require(len(plan.routes) == fleet_of(plan).size, "there is not one route for each spotter")
    done = [job for route in routes.values() for job in route]
    require(sorted([*done, *plan.left_out]) == list(range(jobs)), "a job is missing or repeated")
    return sources_of(routes, jobs, fleet_of(plan))


def _check_sums(plan: Plan, sources: Integers, buffers: Floats) -> None:
    """The plan's buffers, F_min and F_sum must be those of these buffers."""
    weight, is_done = plan.problem.weight, ~np.isnan(buffers)
    least = (buffers / weight)[is_done & (sources != FIRST)].min(initial=math.inf)
    terms = (buffers * weight)[is_done]
    require(np.array_equal(plan.buffers, buffers, equal_nan=True), "the buffers are misstated")
    require(plan.buffer_min == least, "F_min is misstated")
    error = 1e-12 * float(np.abs(terms).sum())
    is_close = math.isclose(plan.buffer_sum, math.fsum(terms), rel_tol=0, abs_tol=error)
    require(is_close, "F_sum is misstated")


class Inspection:
    """A plan at its stated starts and breaks. Jobs that have begun are facts, and pass every rule.

    Attributes:
        sources: What comes before each job.
        spotter: The position of each job's spotter, or -1.
        drives: The empty drive before each job, in milliseconds.
        free: When the breaks before each job are over, at their earliest; for a replay.
        resting: How long those breaks last.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan, self._fleet = plan, fleet_of(plan)
        self._keeps_times = plan.objective is not None and OBJECTIVES[plan.objective].fixed_times
        jobs = self._jobs = in_millis(plan.problem)
        self.sources = _checked_sources(plan)
        self._routes = {n: np.array(route) for n, route in numbered_routes(plan).items()}
        self.spotter, self._turn = np.full((2, len(self.sources)), -1)
        for number, route in self._routes.items():
            self.spotter[route], self._turn[route] = number, np.arange(len(route))
        self._is_done = self.spotter >= 0
        self._is_judged = self._is_done.copy()
        if (progress := progress_of(plan)) is not None:
            self._is_judged[list(progress.begun)] = False

        is_timed = np.isfinite(plan.starts)
        require(np.array_equal(is_timed, self._is_done), "the starts are misstated")
        self._start = np.where(is_timed, _millis(np.where(is_timed, plan.starts, 0)), jobs.start)
        self._end = self._start + jobs.end - jobs.start
        places = np.concatenate((jobs.travel.destination, self._fleet.places, [ANYWHERE]))
        self.drives = jobs.travel.drives[jobs.travel.origin, places[self.sources]].astype(np.int64)
        ready = np.concatenate((self._end, self._fleet.available_ms, [jobs.horizon]))
        self._slack = self._start - ready[self.sources] - self.drives
        self.resting = np.zeros(len(self.sources), np.int64)
        self.free = np.where(self._is_done, ready[self.sources], -np.inf)
        self.free[(self.sources >= 0) & (self.sources < len(self.sources))] = -np.inf

    def check(self, rules: LinkRules | None = None) -> None:
        """Raises ProofError for the first rule that is broken, or figure that is misstated."""
        if self._keeps_times:
            self._check_own_times()
        self._check_times()
        self._check_shifts()
        self._check_spotters()
        self._check_figures()
        if rules is not None:
            self._check_links(rules)

    def _forbid(self, is_broken: NDArray[np.bool_], fault: str) -> None:
        if (jobs := np.flatnonzero(is_broken & self._is_judged)).size:
            raise ProofError(f"job {self._plan.problem.ids[jobs[0]]!r} {fault}")

    def _marked(self, jobs: Integers) -> NDArray[np.bool_]:
        return np.isin(np.arange(len(self.sources)), jobs)

    def _check_own_times(self) -> None:
        jobs = self._jobs
        self._forbid(self._start != jobs.start, "does not keep its time")
        turn = np.argsort(np.lexsort((jobs.id_rank, jobs.end, jobs.start)))
        linked = np.flatnonzero((self.sources >= 0) & (self.sources < len(turn)))
        is_backward = turn[self.sources[linked]] > turn[linked]
        self._forbid(self._marked(linked[is_backward]), "follows a job that comes after it")

    def _check_times(self) -> None:
        self._forbid(self.drives < 0, "has no route that leads to it")
        self._forbid(self._slack < 0, "starts before its spotter can be there")
        pairs = self._jobs.bookings.pairs
        halves = pairs[self._is_done[pairs].sum(axis=1) == 1]
        self._forbid(self._marked(halves), "is done, but the other move of its trailer is left out")
        # A trailer that is left out holds no door.
        jobs = self._jobs._replace(bookings=self._jobs.bookings.without(self._plan.left_out))
        waits, earliest = time_rules(jobs)
        self._forbid(self._start < jobs.earliest, "starts before its earliest time")
        self._forbid(self._start < earliest, "docks before a live load has left")
        before, after, lag = waits.T
        is_hasty = self._is_done[before] & (self._start[after] < self._end[before] + lag)
        self._forbid(self._marked(after[is_hasty]), "starts before its wait is over")
        hasty = np.array(docked_before_pulling(jobs, self.spotter, self._turn), np.int64)
        self._forbid(self._marked(hasty), "docks before its spotter has cleared the door")

    def _check_shifts(self) -> None:
        shifts, stated = self._fleet.shifts, self._plan.breaks
        if shifts is None:
            return
        self._forbid(self._end > shifts.until[self.spotter], "ends after its spotter's shift")
        require(len(stated) == self._fleet.size, "there is not one list of breaks for each spotter")
        for number, pairs in enumerate(stated):
            self._check_breaks(number, shifts.breaks[shifts.breaks[:, 0] == number, 1:], pairs)

    def _check_breaks(self, number: int, due: Integers, pairs: object) -> None:
        who = f"spotter {self._fleet.name_of(number)!r}"
        begin, end = _millis(np.array(pairs, np.float64).reshape(-1, 2)).T
        earliest, latest, duration = due.T
        require(len(begin) == len(due), f"{who} does not take each of its breaks")
        require((end - begin == duration).all(), f"a break of {who} has the wrong length")
        require(((earliest <= begin) & (begin <= latest)).all(), f"a break of {who} is ill-timed")
        order = np.lexsort((end, begin))
        require((end[order[:-1]] <= begin[order[1:]]).all(), f"the breaks of {who} overlap")

        route = self._routes.get(number, np.empty(0, np.int64))
        turns = np.searchsorted(np.maximum.accumulate(self._end[route]), begin, side="right")
        for pause in order[turns[order] < len(route)].tolist():
            job = route[turns[pause]]
            if end[pause] + self.drives[job] > self._start[job]:
                self._forbid(self._marked(job), f"leaves {who} no room for a break")
            self.resting[job] += duration[pause]
            self.free[job] = max(self.free[job], earliest[pause]) + duration[pause]

    def _check_spotters(self) -> None:
        named = self._fleet.named
        for job, needs in enumerate(self._jobs.needs or ()):
            if needs and not set(needs) <= set(named[self.spotter[job]].skills if named else ()):
                self._forbid(self._marked(np.array(job)), "needs a skill that its spotter lacks")
        jobs, numbers = np.array(self._fleet.pins, np.int64).reshape(-1, 2).T
        strayed = jobs[self.spotter[jobs] != numbers]
        self._forbid(self._marked(strayed), "is pinned to another spotter")

    def _check_figures(self) -> None:
        plan, is_done = self._plan, self._is_done
        late = np.where(is_done, np.maximum(self._start - self._jobs.start, 0) / 1000, np.nan)
        require(np.array_equal(plan.lateness, late, equal_nan=True), "the lateness is misstated")
        drives = np.where(is_done, np.where(self.drives < 0, np.inf, self.drives / 1000), np.nan)
        require(np.array_equal(plan.drives, drives, equal_nan=True), "the drives are misstated")
        require(not plan.violations, "the violations are misstated")
        if self._keeps_times or has_planned_starts(plan):
            buffers = np.where(is_done, (self._slack - self.resting) / 1000, np.nan)
            facts = is_done & ~self._is_judged
            _check_sums(plan, self.sources, np.where(facts, plan.buffers, buffers))

    def _check_links(self, rules: LinkRules) -> None:
        before, after = rules.forbidden.T
        self._forbid(self._marked(after[self.sources[after] == before]), "has a forbidden link")
        before, after = rules.forced.T
        require((self.sources[after] == before).all(), "a forced link is missing")
        require(self._plan.buffer_min >= rules.floor, "a link does not reach the floor")


def _millis(seconds: Floats) -> Integers:
    return np.rint(seconds * 1000).astype(np.int64)
