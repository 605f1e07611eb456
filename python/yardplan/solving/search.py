"""Hands a request to the core's solve, which rules out, relaxes, searches and bounds."""

from __future__ import annotations

from typing import Any

from yardplan import _core
from yardplan.model import (
    Plan,
    RuledDay,
    StoppedError,
    Timing,
    Work,
    chooses_doors,
    plan_of_routes,
    solved,
    timing_of,
    vector_width,
)
from yardplan.model.door_plans import at_doors
from yardplan.solving.certificate import RelaxedOptimum, RouteCertificate
from yardplan.solving.failures import infeasible
from yardplan.solving.request import Request


def searched_plan(request: Request) -> Plan:
    """The best plan that the core finds, with what it can prove of it.

    Raises:
        InfeasibleError: There is no plan, or none was found.
        StoppedError: The watch ended the solve.
    """
    watch, in_hand = request.watch, list[dict[str, Any]]()
    watch.begin_stage(1.0)
    try:
        found = _solver(request).solve(watch, in_hand.append)
    except _core.NoPlan as failure:
        raise infeasible(request, failure.args[0]) from None
    except StoppedError as stop:
        stop.plan = _plan(request, in_hand[0]) if in_hand else None
        raise
    watch.finish()
    return _plan(request, found)


def assessed(request: Request, plan: Plan) -> Plan | None:
    """The plan as it is, with what can be said of it without a solve; None if it breaks a rule."""
    timing = timing_of(plan)
    found = _solver(request).assess(plan.routes, timing.starts, timing.breaks)
    return None if found is None else _plan(request, found)


def _solver(request: Request) -> _core.Solver:
    goal, old = request.goal, request.old
    solver = _core.Solver(
        request.day.native,
        request.core_objective,
        request.rules.floor,
        goal.scale or 0.0,
        goal.delays,
        *request.effort,
        vector_width(),
    )
    if cost := goal.own_cost:
        solver.set_own_cost(cost.of_links_into, cost.reads_buffer)
    solver.set_door_change_cost(goal.door_change_cost)
    if old is not None:
        solver.set_revision(**old._asdict() | {"sources": old.sources.tolist()})
    return solver


def _plan(request: Request, found: dict[str, Any]) -> Plan:
    goal, day = request.goal, request.day
    if chooses_doors(day.problem):
        placed = at_doors(day.problem, *found["dockings"].T)
        day = RuledDay(placed, day.fleet, wanted=day.numbers)
    has_planned_starts = not request.rules.keeps_times
    routes = found["routes"] + [[]] * (len(day.numbers) - len(found["routes"]))
    timing = Timing(*found["timing"])
    if found["has_overtime"]:  # timed again, so that it lists the shifts that it breaks
        timing = day.schedule(routes, timing.starts, timing.breaks)
    plan = plan_of_routes(day, routes, timing, has_planned_starts)
    choice, bounding = (RelaxedOptimum.of(found[name]) for name in ("choice", "bounding"))
    proof = RouteCertificate(
        request.rules, goal.scale, goal.delays is not None, choice, bounding, goal.door_change_cost
    )
    value = goal.figure_of(plan)
    bound = None
    if value is not None and (bounding or has_planned_starts):
        # The core sums in another order, so a bound that is reached takes this value's last digits.
        bound = value if found["bound"] == found["value"] else found["bound"]
    return solved(
        plan,
        goal.name,
        Work(*found["work"]),
        value=value,
        bound=bound,
        optimal=found["optimal"],
        certificate=proof if choice or has_planned_starts else None,
    )
