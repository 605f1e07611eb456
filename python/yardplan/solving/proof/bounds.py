"""Proves the bound of a plan under rules of whole routes, and whether the plan reaches it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from yardplan.model import Floats, Plan, certificate_of, in_millis
from yardplan.solving.certificate import TOLERANCE, Certificate, Relaxed, RouteCertificate
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal, weighted_lateness
from yardplan.solving.proof.links import check_certificate
from yardplan.solving.proof.validity import Inspection, require
from yardplan.solving.routes import obstacles
from yardplan.solving.routes.claims import does_as_much, jobs_done
from yardplan.solving.routes.relaxation import Limit, Relaxation
from yardplan.solving.routes.soonest import after_waits, least_lateness


def check_claims(plan: Plan, inspection: Inspection, goal: Goal, proof: RouteCertificate) -> None:
    """The bound that a valid plan states must hold, and if it claims so it must be optimal."""
    rules = replace(proof.rules, problem=plan.problem)
    if goal.objective.fixed_times:
        limit = _relaxed_limit(plan, rules, goal, proof.bounding)
    else:
        done = jobs_done(plan)
        part = rules.part(done)
        lateness = least_lateness(part, None if goal.delays is None else goal.delays[:, done])
        limit = Limit(weighted_lateness(part.problem, lateness))
    if plan.bound is not None:
        require(_follows(plan.bound, limit.figure, goal), "nothing shows that the bound holds")
    if not plan.optimal:
        return
    if goal.objective.fixed_times or goal.delays is None:
        figure = goal.figure_of(plan)
    else:
        figure = weighted_lateness(plan.problem, _mean_lateness(plan, inspection, goal.delays))
    require(limit.is_reached(goal, plan, figure), "the plan does not reach its bound")
    if plan.left_out:
        _check_choice(plan, rules, goal, proof.choice)


def _follows(stated: float, proven: float | None, goal: Goal) -> bool:
    if proven is None:
        return False
    is_weaker = stated >= proven if goal.objective.maximises else stated <= proven
    return is_weaker or math.isclose(stated, proven, rel_tol=2 * TOLERANCE)


def _proven(rules: LinkRules, goal: Goal, relaxed: Relaxed) -> Relaxation:
    """Builds the relaxation anew, and proves the given plan optimal for it."""
    relaxation = Relaxation(rules, goal, relaxed.jobs, relaxed.may_leave_out)
    proof, own = certificate_of(relaxed.plan), relaxation.rules
    require(isinstance(proof, Certificate), "the relaxed plan has no certificate")
    assert isinstance(proof, Certificate)
    is_same = len(relaxed.plan.problem) == len(own.problem) and proof.given_floor == own.floor
    require(is_same, "the relaxed plan is of another day")
    anew = replace(proof.rules, problem=own.problem, fleet=own.fleet, forced=own.forced)
    check_certificate(relaxed.plan, anew, relaxation.goal, proof)
    return relaxation


def _relaxed_limit(plan: Plan, rules: LinkRules, goal: Goal, relaxed: Relaxed | None) -> Limit:
    if relaxed is None:
        return Limit(None)
    relaxation = _proven(rules, goal, relaxed)
    is_same = np.array_equal(relaxation.jobs_done(relaxed.plan), jobs_done(plan))
    require(is_same, "the bound is for other jobs")
    return relaxation.limit(relaxed.plan)


def _check_choice(plan: Plan, rules: LinkRules, goal: Goal, choice: Relaxed | None) -> None:
    """No plan may leave out less weight."""
    if goal.objective.fixed_times:
        impossible = obstacles.held_back_jobs(rules) + obstacles.unstaffed_jobs(rules)
    else:
        jobs = in_millis(rules.problem)
        ready = after_waits(rules, jobs.waits, jobs.earliest[:, None].astype(np.float64))
        impossible = obstacles.unstaffed_jobs(rules, ready[:, 0].astype(np.int64))
    most = np.delete(np.arange(len(plan.problem)), obstacles.with_partners(rules, impossible))
    if choice is not None:
        require(np.array_equal(choice.jobs, most), "a job was set aside without reason")
        most = _proven(rules, goal, choice).jobs_done(choice.plan)
    require(does_as_much(plan, most), "nothing shows that less weight cannot be left out")


def _mean_lateness(plan: Plan, inspection: Inspection, delays: Floats) -> Floats:
    """Replays the plan: each start is raised until it fits all that comes before it."""
    jobs = in_millis(plan.problem)
    count, length = len(jobs.start), jobs.end - jobs.start
    linked = np.flatnonzero((inspection.spotter >= 0) & (plan.predecessors >= 0))
    between = (inspection.resting + inspection.drives)[linked]
    arcs = np.concatenate(
        (np.column_stack((inspection.sources[linked], linked, between)), jobs.stated_waits)
    )
    arcs = arcs[
        np.argsort(np.where(np.isnan(plan.starts), plan.problem.start, plan.starts)[arcs[:, 1]])
    ]
    delayed = delays.T * 1000
    arrival = inspection.free + inspection.drives
    starts = np.maximum(jobs.earliest[:, None] + delayed, arrival[:, None])
    for _ in range(count + 1):
        earlier = starts.copy()
        for before, after, lag in arcs.tolist():
            np.maximum(starts[after], starts[before] + (length[before] + lag), out=starts[after])
        if np.allclose(starts, earlier, rtol=0, atol=1e-6):
            break
    late = np.maximum(starts - (jobs.start[:, None] + delayed), 0).mean(axis=1) / 1000
    return np.where(inspection.spotter >= 0, late, np.nan)
