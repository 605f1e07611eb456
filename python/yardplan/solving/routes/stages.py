"""The steps of a solve under rules of whole routes: rule out, relax, search, and then claim."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import astuple, replace

import numpy as np

from yardplan import _core
from yardplan.model import (
    MAX_SECONDS,
    MAX_TABULATED_JOBS,
    NEVER,
    Floats,
    InfeasibleError,
    Integers,
    Obstacle,
    Plan,
    Routes,
    RuledDay,
    StoppedError,
    Work,
    in_millis,
    retimed,
)
from yardplan.model.faults import Message, option
from yardplan.solving.certificate import Relaxed, RouteCertificate
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal, objective_for
from yardplan.solving.routes import obstacles
from yardplan.solving.routes.claims import (
    does_as_much,
    jobs_done,
    soonest_starts,
    with_limit,
    with_quick_claims,
)
from yardplan.solving.routes.relaxation import Limit, Relaxation
from yardplan.solving.routes.search import Effort, OldPlan, Search
from yardplan.solving.watch import Watch


class RoutePlanner(ABC):
    """What the solves with fixed and with free times share."""

    def __init__(
        self,
        rules: LinkRules,
        goal: Goal,
        watch: Watch,
        leave_out: bool,
        effort: Effort,
        old: OldPlan | None,
    ) -> None:
        self._rules, self._goal, self._watch = rules, goal, watch
        self._leave_out, self._old = leave_out, old
        self._exact_work: list[Work] = []
        self._set_aside = self._rule_out()
        self._jobs = np.delete(np.arange(len(rules.problem)), self._set_aside)
        self._search = Search(rules, goal, self._set_aside, leave_out, effort, old)

    def solve(self) -> Plan:
        try:
            plan = self._solve()
        except StoppedError as stop:
            best = self._search.best
            stop.plan = None if best is None else self._with_quick_claims(best)
            raise
        self._watch.finish()
        return plan

    @abstractmethod
    def _solve(self) -> Plan: ...

    @abstractmethod
    def _obstacles(self) -> tuple[list[Obstacle], Integers | None]:
        """The jobs that no plan can do, and when each job is ready, unless it keeps its time."""

    def _rule_out(self) -> Integers:
        """Returns the jobs that must be left out, and raises if any of them may not be."""
        rules = self._rules
        impossible, ready = self._obstacles()
        set_aside = obstacles.with_partners(rules, impossible)
        fatal = obstacles.torn_forced_links(rules)
        if not self._leave_out:
            fatal += impossible or obstacles.clashing_pins(rules, ready)
        elif np.isin(set_aside, rules.forced).any():
            fatal += impossible
        if fatal:
            raise obstacles.blocked(rules, fatal)
        return set_aside

    def _solve_exactly(self, relaxation: Relaxation, share: float) -> Plan:
        try:
            plan = relaxation.solve(self._watch.part(share))
        except StoppedError as stop:
            if stop.plan is not None and self._search.best is None:
                self._search.judge(self._search.routes_from(relaxation.routes_of(stop.plan)))
            raise
        self._exact_work.append(plan.work)
        return plan

    def _searched(self, start: Routes, highest_floor: float = math.inf) -> Plan:
        """Searches from the old plan if there is one, and otherwise or after a failure, afresh."""
        search, old, plan = self._search, self._old, None
        if old is not None:
            watch = self._watch.part(0.8)
            plan = search.run(watch, old.routes, old.break_starts_ms, highest_floor, old.focus)
        if plan is None:
            plan = search.run(self._watch.part(0.95), start, (), highest_floor)
        if plan is None and (plan := search.best) is None:
            raise search.not_found()
        return plan

    def _with_quick_claims(self, plan: Plan) -> Plan:
        return with_quick_claims(plan, self._rules, self._goal, self._work(), len(self._jobs))

    def _work(self) -> Work:
        counts = [astuple(work) for work in (*self._exact_work, Work(moves=self._search.moves))]
        return Work(*map(sum, zip(*counts, strict=True)))


class FixedTimePlanner(RoutePlanner):
    """For the objectives under which every job keeps its time."""

    def _obstacles(self) -> tuple[list[Obstacle], None]:
        return obstacles.held_back_jobs(self._rules) + obstacles.unstaffed_jobs(self._rules), None

    def _solve(self) -> Plan:
        first = Relaxation(self._rules, self._goal, self._jobs, self._leave_out)
        relaxed = self._solve_exactly(first, 0.1)
        start = self._search.routes_from(first.routes_of(relaxed))
        minds_changes = self._old is not None and (self._old.change_cost or self._old.stability)
        if (plan := self._search.judge(start)) is not None and not minds_changes:
            plan = self._bounded(plan, first, relaxed)
            if plan.optimal:
                return plan
        highest = first.limit(relaxed).figure if self._goal.raises_floor else None
        plan = self._searched(start, math.inf if highest is None else highest)
        return self._bounded(plan, first, relaxed)

    def _bounded(self, plan: Plan, first: Relaxation, relaxed: Plan) -> Plan:
        """Adds the plan's bound and its claim of optimality.

        The first relaxation bounds the weight that is left out. The figure is bounded by a
        relaxation of just the jobs that the plan does.
        """
        done, most = jobs_done(plan), first.jobs_done(relaxed)
        choice = Relaxed(relaxed, first.jobs, first.may_leave_out)
        limit, bounding = Limit(None), None
        if np.array_equal(done, most):
            limit, bounding = first.limit(relaxed), choice
        elif self._goal.objective.figure is not None:
            second = Relaxation(self._rules, self._goal, done, False)
            with suppress(InfeasibleError):  # the exact engines order jobs of no length one way
                bounding = Relaxed(self._solve_exactly(second, 0.5), done, False)
                limit = second.limit(bounding.plan)
        has_delays = self._goal.delays is not None
        proof = RouteCertificate(self._rules, self._goal.scale, has_delays, choice, bounding)
        return with_limit(plan, self._goal, self._work(), limit, proof, does_as_much(plan, most))


class LeastLatePlanner(RoutePlanner):
    """For least-late, under which jobs may start early or late."""

    def _obstacles(self) -> tuple[list[Obstacle], Integers]:
        rules = self._rules
        # Where jobs may be left out, the core goes by earliest times and waits alone.
        day = RuledDay(rules.problem, rules.fleet, routes=1, may_leave_out=True)
        ready = _core.soonest_starts(day.native)
        has_rules = rules.fleet.shifts is not None or in_millis(rules.problem).needs is not None
        return obstacles.unstaffed_jobs(rules, ready) if has_rules else [], ready

    def _solve(self) -> Plan:
        self._watch(0.0)
        if not self._leave_out:
            self._check_hours()
        start = () if self._old is not None else self._exact_start(None)
        if (proven := self._if_optimal(start)) is not None:
            return proven
        delays = self._goal.delays
        size = len(self._rules.problem) + len(self._rules.fleet.places)
        if start and delays is not None and size <= MAX_TABULATED_JOBS:
            # Even if these routes are optimal, the search runs: it widens their buffers.
            start = self._exact_start(delays)
            proven = self._if_optimal(start)
        plan = self._with_quick_claims(self._searched(start))
        return plan if plan.optimal or proven is None else proven

    def _if_optimal(self, routes: Routes) -> Plan | None:
        if not routes or (plan := self._search.judge(routes)) is None:
            return None
        plan = self._with_quick_claims(plan)
        return plan if plan.optimal else None

    def _check_hours(self) -> None:
        """Raises if the jobs alone, without any drive, take longer than all the shifts."""
        jobs, fleet = in_millis(self._rules.problem), self._rules.fleet
        if fleet.size == 0 and len(jobs.start):
            raise InfeasibleError("there are jobs, and no spotters", 1)
        if fleet.shifts is None or NEVER in fleet.shifts.until:
            return
        work = sum((jobs.end - jobs.start).tolist())
        hours = sum((fleet.shifts.until - fleet.available_ms).tolist())
        hours -= sum(fleet.shifts.breaks[:, 3].tolist())
        if work > max(hours, 0):
            raise InfeasibleError(
                Message(
                    f"the jobs take {work / 3_600_000:.4g} hours, and the shifts "
                    f"have {hours / 3_600_000:.4g} without their breaks",
                    remedy=f"try more spotters, longer shifts or {option('leave_out', True)}",
                )
            )

    def _exact_start(self, delays: Floats | None) -> Routes:
        """The exact engines' routes with every job as punctual as it can be, if there are any.

        They are those of expected-delay if there are delays, and otherwise those of balanced.
        """
        rules = self._rules
        jobs = in_millis(rules.problem)
        start = jobs.start.copy()
        start[self._jobs] = np.maximum(start[self._jobs], soonest_starts(rules.part(self._jobs)))
        end = start + jobs.end - jobs.start
        before, after = rules.forced[rules.forced[:, 0] < len(start)].T
        if end.max(initial=0) > 1000 * MAX_SECONDS or (start[before] >= start[after]).any():
            return ()
        punctual = replace(rules, problem=retimed(rules.problem, start=start, end=end))
        name = "balanced" if delays is None else "expected-delay"
        goal = objective_for(name, punctual, delays=delays)
        relaxation = Relaxation(punctual, goal, self._jobs, False)
        try:
            plan = self._solve_exactly(relaxation, 0.1)
        except InfeasibleError:
            return ()
        return self._search.routes_from(relaxation.routes_of(plan))
