"""Chooses the engines for a solve. Without rules of whole routes, the exact ones suffice."""

from __future__ import annotations

from yardplan.model import Plan, StoppedError, Work, in_millis
from yardplan.solving.costs import Penalty
from yardplan.solving.exact.stages import Planner
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal
from yardplan.solving.routes.claims import with_quick_claims
from yardplan.solving.routes.obstacles import held_back_jobs
from yardplan.solving.routes.search import DEFAULT_EFFORT, Effort, OldPlan
from yardplan.solving.routes.stages import FixedTimePlanner, LeastLatePlanner
from yardplan.solving.watch import Watch


def best_plan(
    rules: LinkRules,
    goal: Goal,
    watch: Watch,
    *,
    leave_out: bool = False,
    effort: Effort = DEFAULT_EFFORT,
    old: OldPlan | None = None,
) -> Plan:
    """The plan that `solve` returns, or with an old plan the one that `replan` does.

    Raises:
        InfeasibleError: There is no plan, or none was found.
        StoppedError: The watch ended the solve.
    """
    if not goal.objective.fixed_times:
        return LeastLatePlanner(rules, goal, watch, leave_out, effort, old).solve()
    if not (rules.restricts_spotters or held_back_jobs(rules) or (old and old.change_cost)):
        plan = _exact_plan(rules, goal, watch, leave_out, old)
        if plan is not None:
            return plan
    return FixedTimePlanner(rules, goal, watch, leave_out, effort, old).solve()


def as_solved(plan: Plan, rules: LinkRules, goal: Goal) -> Plan:
    """A valid plan that is kept as it is, with what can be said of it without a solve."""
    return with_quick_claims(plan, rules, goal, Work(), len(plan.problem))


def _exact_plan(
    rules: LinkRules, goal: Goal, watch: Watch, leave_out: bool, old: OldPlan | None
) -> Plan | None:
    """The exact engines' plan, unless it leaves out one job of a pair."""
    links = None if old is None else old.links
    if links is not None and goal.cost is None:
        goal = goal._replace(cost=Penalty(rules, None))  # for old links to be worth something
    if not (leave_out and len(in_millis(rules.problem).together)):
        return Planner(rules, goal, watch, leave_out, links).solve()
    try:
        plan = Planner(rules, goal, watch.part(0.2), leave_out, links).solve()
    except StoppedError as stop:
        stop.plan = None if stop.plan is None or stop.plan.violations else stop.plan
        raise
    if plan.violations:
        return None
    watch.finish()
    return plan
