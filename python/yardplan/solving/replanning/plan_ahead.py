"""Plans the jobs ahead: keeps the old plan where nothing is new, and else starts from it."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from yardplan.model import FIRST, InfeasibleError, Integers, Plan, in_millis, real_number
from yardplan.solving.failures import blocked, obstacles_to
from yardplan.solving.objectives import Goal
from yardplan.solving.planning import best_plan
from yardplan.solving.replanning.plan_review import PlanReview
from yardplan.solving.request import OldPlan, Request
from yardplan.solving.search import assessed

_USUAL_CHANGE_COST = 120.0  # seconds of lateness, for a job of the mean weight
_NARROW_FOCUS = 20  # jobs; up to this many get the full effort
_LEAST_SHARE = 0.2


class ChangeCosts(NamedTuple):
    """The arguments of `replan` of these names. No `change_cost` asks for the objective's usual."""

    change_cost: float | None
    stability: float


def plan_ahead(request: Request, review: PlanReview, costs: ChangeCosts, overtime: bool) -> Plan:
    """The plan of the jobs ahead, for the spotters as they stand."""
    goal, effort, focus = request.goal, request.effort, []
    keeps_times = request.rules.keeps_times
    if _trusts_old_plan(goal, review, costs):
        jobs = review.troubled_jobs(request.leave_out) + _jobs_that_break_links(request, review)
        is_late = bool(np.any(review.unchanged.lateness > 0))
        times = review.openings() if is_late else np.empty(0, np.int64)
        if is_late and costs.change_cost == 0:
            times = np.append(times, review.now)
        times = np.append(times, review.troubled_live_loads())
        if not jobs and not len(times) and (kept := assessed(request, review.unchanged)):
            request.watch(0.0)
            request.watch.finish()
            return kept
        if not keeps_times:
            focus = review.focus(jobs, times).tolist()
            effort = effort._replace(amount=effort.amount * _share_of_effort(len(focus)))
    old = OldPlan(
        routes=review.routes if keeps_times else review.undisturbed_routes(),
        break_starts_ms=[[round(1000 * start) for start, _ in own] for own in review.breaks],
        route_of_job=review.old_routes().tolist(),
        change_cost=_change_cost(goal, review, costs),
        sources=_sources(review.routes, len(request.rules.problem)),
        stability=costs.stability,
        focus=focus,
        overtime=overtime,
    )
    request = replace(request, effort=effort, old=old)
    try:
        return best_plan(request)
    except InfeasibleError as error:
        # The exact engines blame too few spotters even for a job that none could reach.
        if error.obstacles or request.needs_search() or not (found := obstacles_to(request)):
            raise
        clearer = blocked(request.rules.problem, found)
        clearer.spotters_needed = error.spotters_needed
        raise clearer from None


def _trusts_old_plan(goal: Goal, review: PlanReview, costs: ChangeCosts) -> bool:
    """Whether only a change of the day is a reason to change the plan.

    A caller that names a finite cost wants it weighed against what a change gains. That needs a
    search of the whole day ahead, unless the old plan has been through one for least-late.
    """
    if goal.objective.fixed_times:
        return costs.change_cost == math.inf and goal.name != "least-cost"
    return costs.change_cost in (None, math.inf) or review.was_least_late


def _share_of_effort(focus: int) -> float:
    """Most jobs of a wide focus are already well placed, so each of them gets less work."""
    return max(_LEAST_SHARE, math.sqrt(_NARROW_FOCUS / max(focus, _NARROW_FOCUS)))


def _change_cost(goal: Goal, review: PlanReview, costs: ChangeCosts) -> float:
    usual = 0.0 if goal.objective.fixed_times else _USUAL_CHANGE_COST
    return finite_change_cost(costs.change_cost, usual, review.mean_weight)


def checked_change_cost(cost: Any) -> float | None:
    if cost is None or (isinstance(cost, float) and cost == math.inf):
        return cost
    return real_number("change_cost", cost, least=0, most=1e12)


def finite_change_cost(cost: float | None, usual: float, mean_weight: float) -> float:
    """A checked cost as the search takes it. None is `usual` for a job of the mean weight."""
    if cost is None:
        return usual * mean_weight
    return prohibitive_change_cost(mean_weight) if cost == math.inf else cost


def prohibitive_change_cost(mean_weight: float) -> float:
    """In place of inf. No gain from one change comes near it."""
    return min(1e7 * max(mean_weight, 1), 1e12)


def _jobs_that_break_links(request: Request, review: PlanReview) -> list[int]:
    """The jobs at which the old plan goes against what this call asks for."""
    rules, plan, jobs = request.rules, review.unchanged, []
    if len(rules.forced) or len(rules.forbidden):
        sources = _sources(review.routes, len(rules.problem))
        jobs += [after for before, after in rules.forced.tolist() if sources[after] != before]
        jobs += [after for before, after in rules.forbidden.tolist() if sources[after] == before]
    if rules.keeps_times:
        is_moved = np.abs(plan.starts - plan.problem.start) > 0
        is_tight = plan.buffers / in_millis(plan.problem).weight < rules.floor
        jobs += np.flatnonzero(is_moved | is_tight).tolist()
    return jobs


def _sources(routes: list[list[int]], jobs: int) -> Integers:
    """What comes before each job in the routes of named spotters; FIRST for a job in none."""
    sources = [FIRST] * jobs
    for number, route in enumerate(routes):
        for before, job in pairwise((jobs + number, *route)):
            sources[job] = before
    return np.array(sources, np.int64)
