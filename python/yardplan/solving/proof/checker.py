"""Checks a plan and its claims, trusting nothing but the problem and using none of the engines."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

from numpy.typing import ArrayLike

from yardplan.model import InputError, Plan, ProofError, certificate_of, progress_of, shown
from yardplan.solving.certificate import TOLERANCE, Certificate, RouteCertificate
from yardplan.solving.costs import LinkCostFunction, Penalty
from yardplan.solving.objectives import Goal, objective_for
from yardplan.solving.proof.bounds import check_claims
from yardplan.solving.proof.links import check_optimum
from yardplan.solving.proof.validity import Inspection, check_sums, checked_sources, require


def verify(
    plan: Plan,
    *,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
) -> Literal["optimal", "valid"]:
    """Proves what a plan from `solve` claims, independently of the solver.

    It checks the times, waits, doors, shifts, breaks, skills and pins, the stated figures and the
    bound. A plan that claims to be optimal must prove that too.

    Args:
        plan: The plan.
        delays: Those that it was solved for, since a plan does not keep them. A plan of least-late
            that claims no optimality can do without, but then its bound goes unchecked.
        link_cost: Likewise.

    Returns:
        "optimal", or "valid" for a searched plan that keeps every rule and claims no more.

    Raises:
        ProofError: The plan breaks a rule, or claims what it cannot prove. Also for a valid plan
            without a certificate: one from `evaluate`, or from a stopped solve with fixed times.
        InputError: `delays` or `link_cost` is missing, or does not apply.

    Examples:
        >>> from yardplan import Problem, solve
        >>> verify(solve(Problem([0, 100], [60, 160], travel=30), spotters=1))
        'optimal'
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {shown(plan)}")
    proof = certificate_of(plan)
    if isinstance(proof, Certificate):
        _check_exact_plan(plan, proof, delays, link_cost)
        return "optimal"
    if isinstance(proof, RouteCertificate):
        _check_searched_plan(plan, proof, delays, link_cost)
        return "optimal" if plan.optimal else "valid"

    Inspection(plan).check(None, fixed_times=plan.objective is not None)
    progress = progress_of(plan)
    if progress is not None and progress.may_be_late and not plan.optimal:
        return "valid"
    raise ProofError("the plan is valid, but has no certificate: only a finished solve gives one")


def _check_exact_plan(plan: Plan, proof: Certificate, delays: object, link_cost: object) -> None:
    rules = replace(proof.rules, problem=plan.problem)
    goal = objective_for(plan.objective, rules, None, delays, link_cost)
    if proof.scale is not None:
        goal = goal._replace(cost=Penalty(rules, proof.scale))
    sources = checked_sources(plan, rules.fleet.size)
    check_sums(plan, sources, check_optimum(sources, goal, replace(proof, rules=rules)))
    _check_no_link_costs_inf(plan, goal)
    Inspection(plan).check(None, fixed_times=True)
    if plan.bound is not None:
        figure = goal.figure_of(plan)
        is_true = figure is not None and math.isclose(plan.bound, figure, rel_tol=TOLERANCE)
        require(is_true, "the bound is misstated")


def _check_searched_plan(
    plan: Plan, proof: RouteCertificate, delays: object, link_cost: object
) -> None:
    rules = replace(proof.rules, problem=plan.problem)
    goal = objective_for(plan.objective, rules, proof.scale, delays, link_cost)
    inspection = Inspection(plan)
    inspection.check(rules, goal.objective.fixed_times)
    _check_no_link_costs_inf(plan, goal)
    if proof.has_delays == (delays is not None):
        check_claims(plan, inspection, goal, proof)
    elif not proof.has_delays:
        raise InputError("the plan was solved without delays, so they do not apply")
    elif plan.optimal:
        raise InputError("the plan was solved for delays; pass them again")


def _check_no_link_costs_inf(plan: Plan, goal: Goal) -> None:
    require(not goal.own_cost or goal.own_cost.total(plan) < math.inf, "a link costs inf")
