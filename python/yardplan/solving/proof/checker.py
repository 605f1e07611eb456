"""Checks a plan and its claims, trusting nothing but the problem and using none of the engines."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Literal

from numpy.typing import ArrayLike

from yardplan.model import (
    InputError,
    Plan,
    ProofError,
    certificate_of,
    chooses_doors,
    progress_of,
    shown,
)
from yardplan.solving.certificate import TOLERANCE, Certificate, RouteCertificate
from yardplan.solving.costs import LinkCostFunction, Penalty
from yardplan.solving.objectives import Goal, objective_for, objective_named
from yardplan.solving.proof.bounds import check_claims
from yardplan.solving.proof.door_choice import check_doors
from yardplan.solving.proof.links import check_optimum
from yardplan.solving.proof.validity import Inspection, require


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
    proof, inspection = certificate_of(plan), Inspection(plan)
    if chooses_doors(plan.problem):
        check_doors(
            plan, proof.rules.problem if isinstance(proof, RouteCertificate) else plan.problem
        )
    if not isinstance(proof, Certificate | RouteCertificate):
        inspection.check()
        progress = progress_of(plan)
        if progress is not None and progress.may_be_late and not plan.optimal:
            return "valid"
        raise ProofError(
            "the plan is valid, but has no certificate: only a finished solve gives one"
        )

    keeps_times = objective_named(plan.objective).fixed_times
    problem = proof.rules.problem if chooses_doors(plan.problem) else plan.problem
    rules = replace(proof.rules, problem=problem, keeps_times=keeps_times)
    goal = objective_for(plan.objective, rules, None, delays, link_cost)
    if proof.scale is not None:
        goal = goal._replace(cost=Penalty(rules, proof.scale))
    if isinstance(proof, Certificate):
        _check_exact_plan(plan, inspection, goal, replace(proof, rules=rules))
    else:
        _check_searched_plan(plan, inspection, goal, replace(proof, rules=rules))
    require(not goal.own_cost or goal.own_cost.total(plan) < math.inf, "a link costs inf")
    return "optimal" if plan.optimal or isinstance(proof, Certificate) else "valid"


def _check_exact_plan(plan: Plan, inspection: Inspection, goal: Goal, proof: Certificate) -> None:
    check_optimum(inspection.sources, goal, proof)
    inspection.check()
    if plan.bound is not None:
        figure = goal.figure_of(plan)
        is_true = figure is not None and math.isclose(plan.bound, figure, rel_tol=TOLERANCE)
        require(is_true, "the bound is misstated")


def _check_searched_plan(
    plan: Plan, inspection: Inspection, goal: Goal, proof: RouteCertificate
) -> None:
    inspection.check(proof.rules)
    if proof.has_delays == (goal.delays is not None):
        check_claims(plan, inspection, goal, proof)
    elif not proof.has_delays:
        raise InputError("the plan was solved without delays, so they do not apply")
    elif plan.optimal:
        raise InputError("the plan was solved for delays; pass them again")
