"""What can be said of a valid plan: its figure, its bound, and whether it is optimal."""

from __future__ import annotations

import math

import numpy as np

from yardplan import _core
from yardplan.model import Integers, Plan, RuledDay, Work, in_millis, solved
from yardplan.solving.certificate import TOLERANCE, RouteCertificate
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal, weighted_lateness
from yardplan.solving.routes.relaxation import Limit
from yardplan.solving.routes.soonest import least_lateness


def jobs_done(plan: Plan) -> Integers:
    return np.delete(np.arange(len(plan.problem)), list(plan.left_out))


def does_as_much(plan: Plan, most: Integers) -> bool:
    """Whether the plan leaves out no more weight than one that does these jobs."""
    weight = plan.problem.weight
    least = math.fsum(np.delete(weight, most).tolist())
    return math.fsum(weight[list(plan.left_out)].tolist()) <= least * (1 + TOLERANCE)


def soonest_starts(rules: LinkRules) -> Integers:
    """The core's limit on when each job can start, if all are done."""
    return _core.soonest_starts(RuledDay(rules.problem, rules.fleet, routes=1).native)


def with_limit(
    plan: Plan, goal: Goal, work: Work, limit: Limit, proof: RouteCertificate, does_most: bool
) -> Plan:
    """The plan is optimal if it reaches the limit, and no plan leaves out less weight."""
    value, bound = goal.figure_of(plan), limit.figure
    is_reached = limit.is_reached(goal, plan, value)
    if value is not None and bound is not None:
        if is_reached:
            bound = value
        elif value > bound if goal.objective.maximises else value < bound:
            bound = None  # the exact engines link jobs of no length in one order only
    optimal = is_reached and does_most
    return solved(
        plan, goal.name, work, value=value, bound=bound, optimal=optimal, certificate=proof
    )


def with_quick_claims(plan: Plan, rules: LinkRules, goal: Goal, work: Work, most: int) -> Plan:
    """What needs no exact engine, given the most jobs that a plan can do.

    That is all there is to say for least-late, and no more than the figure for the others.
    """
    if goal.objective.fixed_times:
        return solved(plan, goal.name, work, value=goal.figure_of(plan))
    done = jobs_done(plan)
    part = rules.part(done)
    if goal.delays is None:
        lateness = np.maximum(soonest_starts(part) - in_millis(part.problem).start, 0) / 1000
    else:
        lateness = least_lateness(part, goal.delays[:, done])
    limit = Limit(weighted_lateness(part.problem, lateness))
    proof = RouteCertificate(rules, None, goal.delays is not None, None, None)
    return with_limit(plan, goal, work, limit, proof, len(done) == most)
