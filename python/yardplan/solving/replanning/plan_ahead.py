"""Plans the jobs ahead: keeps the old plan where nothing is new, and else starts from it."""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from yardplan.model import FIRST, InfeasibleError, Integers, Plan, evaluate, in_millis
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal
from yardplan.solving.planning import as_solved, best_plan
from yardplan.solving.replanning.news import News
from yardplan.solving.routes.obstacles import blocked, unstaffed_jobs
from yardplan.solving.routes.search import Effort, OldPlan
from yardplan.solving.watch import Watch

_USUAL_CHANGE_COST = 120.0  # seconds of lateness, for a job of the mean weight
_PROHIBITIVE_CHANGE_COST = 1e7  # in place of inf; no gain from one change comes near it
_NARROW_FOCUS = 20  # jobs; up to this many get the full effort
_LEAST_SHARE = 0.2


class Reluctance(NamedTuple):
    """How much a re-plan minds changes. No `change_cost` asks for the objective's usual one."""

    change_cost: float | None
    stability: float


def plan_ahead(
    rules: LinkRules,
    goal: Goal,
    news: News,
    reluctance: Reluctance,
    watch: Watch,
    leave_out: bool,
    effort: Effort,
) -> Plan:
    """The plan of the jobs ahead, for the spotters as they stand."""
    focus = None
    if _trusts_old_plan(goal, news, reluctance):
        jobs = news.troubled_jobs(leave_out) + _jobs_that_break_links(rules, goal, news)
        is_late = bool(np.any(news.unchanged.lateness > 0))
        times = news.openings() if is_late else np.empty(0, np.int64)
        if is_late and reluctance.change_cost == 0:
            times = np.append(times, news.now)
        if not jobs and not len(times):
            watch(0.0)
            watch.finish()
            return as_solved(_as_it_was(news.unchanged, goal), rules, goal)
        if not goal.objective.fixed_times:
            focus = news.focus(jobs, times)
            effort = effort._replace(amount=effort.amount * _share_of_effort(len(focus)))
    old = OldPlan(
        routes=news.routes if goal.objective.fixed_times else news.undisturbed_routes(),
        break_starts_ms=[[round(1000 * start) for start, _ in own] for own in news.breaks],
        route_of_job=news.old_routes(),
        change_cost=_change_cost(goal, news, reluctance),
        sources=_sources(news.routes, len(rules.problem)),
        stability=reluctance.stability,
        focus=focus,
    )
    try:
        return best_plan(rules, goal, watch, leave_out=leave_out, effort=effort, old=old)
    except InfeasibleError as error:
        # The exact engines blame too few spotters even for a job that none could reach.
        is_vague = goal.objective.fixed_times and not error.obstacles
        if not (is_vague and (found := unstaffed_jobs(rules))):
            raise
        clearer = blocked(rules, found)
        clearer.spotters_needed = error.spotters_needed
        raise clearer from None


def _trusts_old_plan(goal: Goal, news: News, reluctance: Reluctance) -> bool:
    """Whether only news can be a reason for change.

    A caller that names a finite cost wants it weighed against what a change gains. That needs a
    search of the whole day ahead, unless the old plan has been through one for least-late.
    """
    if goal.objective.fixed_times:
        return reluctance.change_cost == math.inf and goal.name != "least-cost"
    return reluctance.change_cost in (None, math.inf) or news.was_least_late


def _share_of_effort(focus: int) -> float:
    """Most jobs of a wide focus are already well placed, so each of them gets less work."""
    return max(_LEAST_SHARE, math.sqrt(_NARROW_FOCUS / max(focus, _NARROW_FOCUS)))


def _change_cost(goal: Goal, news: News, reluctance: Reluctance) -> float:
    if reluctance.change_cost is None:
        return 0.0 if goal.objective.fixed_times else _USUAL_CHANGE_COST * news.mean_weight
    if reluctance.change_cost == math.inf:
        return min(_PROHIBITIVE_CHANGE_COST * max(news.mean_weight, 1), 1e12)
    return reluctance.change_cost


def _jobs_that_break_links(rules: LinkRules, goal: Goal, news: News) -> list[int]:
    """The jobs at which the old plan goes against what this call asks for."""
    plan, jobs = news.unchanged, []
    if len(rules.forced) or len(rules.forbidden):
        sources = _sources(news.routes, len(rules.problem))
        jobs += [after for before, after in rules.forced.tolist() if sources[after] != before]
        jobs += [after for before, after in rules.forbidden.tolist() if sources[after] == before]
    if goal.objective.fixed_times:
        is_moved = np.abs(plan.starts - plan.problem.start) > 0
        is_tight = plan.buffers / in_millis(plan.problem).weight < rules.floor
        jobs += np.flatnonzero(is_moved | is_tight).tolist()
    return jobs


def _as_it_was(plan: Plan, goal: Goal) -> Plan:
    """The plan, without planned starts of its own if the objective has none."""
    if not goal.objective.fixed_times:
        return plan
    return evaluate(
        plan.problem,
        plan.routes,
        spotters=plan.spotters,
        left_out=plan.left_out,
        breaks=plan.breaks,
        pinned=plan.pinned,
    )


def _sources(routes: list[list[int]], jobs: int) -> Integers:
    """What comes before each job in the routes of named spotters; FIRST for a job in none."""
    sources = [FIRST] * jobs
    for number, route in enumerate(routes):
        for before, job in pairwise((jobs + number, *route)):
            sources[job] = before
    return np.array(sources, np.int64)
