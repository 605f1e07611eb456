"""Runs the core's route search, and judges the routes that come of it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from yardplan import _core
from yardplan.model import (
    BreakStarts,
    InfeasibleError,
    InputError,
    Integers,
    Plan,
    Route,
    Routes,
    RuledDay,
    StoppedError,
    in_millis,
    plan_of_routes,
    real_number,
    shown,
    vector_width,
    violation_text,
    whole_number,
)
from yardplan.model.faults import Message, option
from yardplan.solving.certificate import OldLinks
from yardplan.solving.costs import OwnCost
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal
from yardplan.solving.watch import Watch

_MOST_EFFORT = 1e6


class Effort(NamedTuple):
    """How much work a search does, and the seed of its random choices."""

    amount: float = 1.0
    seed: int = 0


DEFAULT_EFFORT = Effort()


def checked_effort(effort: Any, seed: Any) -> Effort:
    if type(effort) is type(seed) is int and (effort, seed) == DEFAULT_EFFORT:
        return DEFAULT_EFFORT
    if whole_number("seed", seed) >= 2**64:
        raise InputError(f"{option('seed')} must be below 2**64, not {shown(seed)}")
    return Effort(real_number("effort", effort, least=0, most=_MOST_EFFORT), int(seed))


@dataclass(frozen=True, eq=False)
class OldPlan:
    """The plan that a solve revises. Arrays are by job.

    Attributes:
        routes: Where the search starts, by spotter. They may lack jobs, or break rules.
        break_starts_ms: Likewise for each named spotter's breaks, or empty.
        route_of_job: Each job's old spotter, or -1 for a new job.
        change_cost: The seconds that it costs to give a job to another spotter.
        sources: What came before each job, or FIRST where that is gone.
        stability: The seconds that keeping such a link is worth.
        focus: The jobs near which the search spends its work. None or empty for all.
    """

    routes: Routes
    break_starts_ms: BreakStarts
    route_of_job: Integers
    change_cost: float
    sources: Integers
    stability: float
    focus: Integers | None = None

    @property
    def links(self) -> OldLinks | None:
        return OldLinks(self.sources, self.stability) if self.stability else None


class Search:
    """One day under all its rules.

    Attributes:
        best: The last plan that was seen to keep every rule. The search never returns a worse one
            than it starts from.
        moves: How many moves all runs have tried.
    """

    def __init__(
        self,
        rules: LinkRules,
        goal: Goal,
        set_aside: Integers,
        may_leave_out: bool,
        effort: Effort,
        old: OldPlan | None,
    ) -> None:
        self._rules, self._goal, self._effort, self._old = rules, goal, effort, old
        self._set_aside, self._may_leave_out = set_aside, may_leave_out
        routes = max(len(rules.problem), len(old.routes) if old else 0)
        self._day = RuledDay(rules.problem, rules.fleet, routes=routes, may_leave_out=may_leave_out)
        own_links = np.column_stack((set_aside, set_aside))
        self._day.native.set_links(rules.forbidden, np.concatenate((rules.forced, own_links)))
        self._attempt: Plan | None = None
        self.best: Plan | None = None
        self.moves = 0

    def routes_from(self, numbered: Mapping[int, Route]) -> Routes:
        """Routes in the core's order. Those of a count go to the spotters that their pins name."""
        numbers = self._day.numbers
        if self._rules.fleet.named is not None:
            return [numbered.get(number, ()) for number in numbers]
        pinned, given, others = dict(self._rules.fleet.pins), dict[int, Route](), []
        for route in filter(None, numbered.values()):
            wanted = next((pinned[job] for job in route if job in pinned), None)
            if wanted is None or given.setdefault(wanted, route) is not route:
                others.append(route)
        unpinned = iter(others)
        return [given.get(number) or next(unpinned, ()) for number in numbers]

    def judge(self, routes: Routes, breaks: BreakStarts = ()) -> Plan | None:
        """The plan of these routes, if it keeps every rule."""
        rules, is_fixed = self._rules, self._goal.objective.fixed_times
        starts = in_millis(rules.problem).start if is_fixed else None
        timing = self._day.schedule(routes, starts, breaks)
        plan = self._attempt = plan_of_routes(self._day, routes, timing, not is_fixed)
        is_whole = self._may_leave_out or len(plan.left_out) == len(self._set_aside)
        if timing.violations or plan.buffer_min < rules.floor or not is_whole:
            return None
        if isinstance(cost := self._goal.cost, OwnCost) and cost.total(plan) == math.inf:
            return None
        self.best = plan
        return plan

    def run(
        self,
        watch: Watch,
        routes: Routes = (),
        breaks: BreakStarts = (),
        highest_floor: float = math.inf,
        focus: Integers | None = None,
    ) -> Plan | None:
        """Searches from these routes. If it is stopped, `best` takes what it had found."""
        goal = self._goal
        watch.begin_stage(1.0)
        costs = goal.cost.matrix(watch) if isinstance(goal.cost, OwnCost) else None
        options = self._options(highest_floor, focus)
        search = _core.RouteSearch(self._day.native, options, goal.delays, costs, routes, breaks)
        try:
            search.run(watch)
        except StoppedError:
            self._take_best(search)
            raise
        return self._take_best(search)

    def not_found(self) -> InfeasibleError:
        """The error for a search that ended with rules broken, which proves nothing."""
        problem, attempt = self._rules.problem, self._attempt
        broken = attempt.violations if attempt is not None else ()
        text = "no plan was found that keeps every rule, though one may exist"
        if broken:
            text += f". In the nearest, {violation_text(broken[0], problem)}"
            text += f", and {len(broken) - 1:,} more are broken" if len(broken) > 1 else ""
        ideas = [f"a higher {option('effort')}", f"another {option('seed')}"]
        ideas += ["more spotters", "looser rules"]
        ideas += [f"a lower {option('floor')}"] * (self._rules.floor > 0)
        ideas += [option("objective", "least-late")] * self._goal.objective.fixed_times
        ideas += [option("leave_out", True)] * (not self._may_leave_out)
        jobs = sorted({found.job for found in broken}, key=lambda job: (problem.start[job], job))
        return InfeasibleError(
            Message(text, remedy=f"try {', '.join(ideas[:-1])} or {ideas[-1]}"),
            jobs=tuple(jobs),
            window=(problem.start.item(jobs[0]), float(problem.end[jobs].max())) if jobs else None,
            proven=False,
        )

    def _take_best(self, search: _core.RouteSearch) -> Plan | None:
        routes, breaks, moves = search.best()
        self.moves += moves
        return self.judge(routes + [[]] * (len(self._day.numbers) - len(routes)), breaks)

    def _options(self, highest_floor: float, focus: Integers | None) -> _core.SearchOptions:
        goal, old = self._goal, self._old
        name = "least-cost" if isinstance(goal.cost, OwnCost) else goal.name
        options = _core.SearchOptions(
            _core.Objective[name.replace("-", "_")],
            *self._effort,
            vector_width(),
            self._rules.floor,
            highest_floor,
            goal.scale or 0.0,
        )
        if old is not None:
            options.set_old_plan(
                old.route_of_job.tolist(),
                old.change_cost,
                old.sources.tolist(),
                old.stability,
                [] if focus is None else focus.tolist(),
            )
        return options
