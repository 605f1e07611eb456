"""Chooses the engines for a request. Without rules of whole routes, the exact ones suffice."""

from __future__ import annotations

import math
from dataclasses import replace

from yardplan.model import InfeasibleError, InputError, Plan, StoppedError, in_millis
from yardplan.model.plan import with_best_floor
from yardplan.solving.exact.stages import Planner
from yardplan.solving.failures import blocked, check_forced_links_reach_floor, obstacles_to
from yardplan.solving.objectives import objective_for
from yardplan.solving.request import Request
from yardplan.solving.search import searched_plan


def best_plan(request: Request) -> Plan:
    """The plan that `solve` returns, or with an old plan the one that `replan` does.

    Raises:
        InfeasibleError: There is no plan, or none was found.
        StoppedError: The watch ended the solve.
    """
    check_forced_links_reach_floor(request.rules)
    return searched_plan(request) if request.needs_search() else Planner(request).solve()


def plan_over_best_floor(request: Request) -> Plan:
    """Finds the highest floor, and then the best plan over it. Failing that, the max-min plan."""
    rules, watch = request.rules, request.watch
    widest = best_plan(
        replace(request, goal=objective_for("max-min", rules), watch=watch.part(0.5))
    )
    if math.isfinite(widest.buffer_min):
        rules = replace(rules, floor=widest.buffer_min)
    try:
        plan = best_plan(replace(request, rules=rules, watch=watch.part(1.0)))
    except StoppedError as stop:
        stop.plan = with_best_floor(stop.plan or widest, widest)
        raise
    except InfeasibleError:  # a search may fail to reach the same floor twice
        plan = widest
    watch.finish()
    return with_best_floor(plan, widest)


def check_links_suffice(request: Request, function: str) -> None:
    """For what only the exact engines can answer: no rule of whole routes may go unheeded."""
    rules = request.rules
    check_forced_links_reach_floor(rules)
    if rules.fleet.shifts or in_millis(rules.problem).needs:
        raise InputError(
            f"{function} is exact, and so cannot take ends of shifts, breaks or jobs that need "
            "skills; leave them out, or use solve"
        )
    if request.needs_search() and (found := obstacles_to(request)):
        raise blocked(rules.problem, found)
