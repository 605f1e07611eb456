"""Proves the bound of a plan under rules of whole routes, and whether the plan reaches it."""

from __future__ import annotations

import math

import numpy as np

from yardplan.model import Floats, Integers, Plan, chooses_doors, in_millis
from yardplan.solving.certificate import TOLERANCE, RelaxedOptimum, RouteCertificate
from yardplan.solving.links import LinkRules
from yardplan.solving.objectives import Goal, weighted_lateness
from yardplan.solving.proof.door_choice import added_costs, with_doors_to_spare
from yardplan.solving.proof.doors import time_rules
from yardplan.solving.proof.obstacles import impossible_jobs, weight_lost_to_waits
from yardplan.solving.proof.relaxation import Limit, proven_limit
from yardplan.solving.proof.soonest import least_lateness
from yardplan.solving.proof.validity import Inspection, require


def check_claims(plan: Plan, inspection: Inspection, goal: Goal, proof: RouteCertificate) -> None:
    """The bound that a valid plan states must hold, and if it claims so it must be optimal."""
    given = proof.rules.problem
    rules = with_doors_to_spare(proof.rules) if chooses_doors(given) else proof.rules
    done = np.flatnonzero(inspection.spotter >= 0)
    limit = _limit(rules, goal, done, proof.bounding)
    require(np.array_equal(limit.done, done), "the bound is for other jobs")
    if plan.bound is not None:
        require(_follows(plan.bound, limit.figure, goal), "nothing shows that the bound holds")
    if not plan.optimal:
        return
    if rules.keeps_times:
        figure = goal.figure_of(plan)
    else:
        late = (
            plan.lateness if goal.delays is None else _mean_lateness(plan, inspection, goal.delays)
        )
        figure = weighted_lateness(plan.problem, late)
        figure += added_costs(plan, given, proof.door_change_cost) if chooses_doors(given) else 0
    require(_reaches(plan, figure, limit, goal), "the plan does not reach its bound")
    if plan.left_out:
        _check_choice(plan, rules, goal, proof.choice)


def _limit(rules: LinkRules, goal: Goal, done: Integers, relaxed: RelaxedOptimum | None) -> Limit:
    if rules.keeps_times:
        return Limit(done, None) if relaxed is None else proven_limit(rules, goal, relaxed)
    part = rules.part(done)
    lateness = least_lateness(part, None if goal.delays is None else goal.delays[:, done])
    return Limit(done, weighted_lateness(part.problem, lateness))


def _reaches(plan: Plan, figure: float | None, limit: Limit, goal: Goal) -> bool:
    if limit.figure is None or figure is None:
        return goal.objective.figure is None
    if not math.isclose(figure, limit.figure, rel_tol=0 if goal.raises_floor else 2 * TOLERANCE):
        return False
    if limit.penalty is None or goal.cost is None:
        return True
    return goal.cost.total(plan) <= limit.penalty * (1 + 2 * TOLERANCE)


def _follows(stated: float, proven: float | None, goal: Goal) -> bool:
    if proven is None:
        return False
    is_weaker = stated >= proven if goal.objective.maximises else stated <= proven
    return is_weaker or math.isclose(stated, proven, rel_tol=2 * TOLERANCE)


def _check_choice(plan: Plan, rules: LinkRules, goal: Goal, choice: RelaxedOptimum | None) -> None:
    """No plan may leave out less weight."""
    most = np.flatnonzero(~impossible_jobs(rules))
    weight, least = plan.problem.weight, 0.0
    if choice is not None:
        require(np.isin(most, choice.jobs).all(), "a job was set aside without reason")
        set_aside = math.fsum(np.delete(weight, choice.jobs).tolist())
        least = set_aside + weight_lost_to_waits(rules, choice.jobs)
        most = proven_limit(rules, goal, choice).done
    least = max(least, math.fsum(np.delete(weight, most).tolist()))
    is_least = math.fsum(weight[list(plan.left_out)].tolist()) <= least * (1 + 2 * TOLERANCE)
    require(is_least, "nothing shows that less weight cannot be left out")


def _mean_lateness(plan: Plan, inspection: Inspection, delays: Floats) -> Floats:
    """Replays the plan: each start is raised until it fits all that comes before it."""
    jobs = in_millis(plan.problem)
    count, length = len(jobs.start), jobs.end - jobs.start
    linked = np.flatnonzero((inspection.spotter >= 0) & (plan.predecessors >= 0))
    between = (inspection.resting + inspection.drives)[linked]
    present = jobs._replace(bookings=jobs.bookings.without(plan.left_out))
    waits, earliest = time_rules(present, in_replay=True)
    waits = waits[inspection.spotter[waits[:, 0]] >= 0]
    arcs = np.concatenate((np.column_stack((inspection.sources[linked], linked, between)), waits))
    arcs = arcs[
        np.argsort(np.where(np.isnan(plan.starts), plan.problem.start, plan.starts)[arcs[:, 1]])
    ]
    delayed = delays.T * 1000
    arrival = inspection.free + inspection.drives
    starts = np.maximum(earliest[:, None] + delayed, arrival[:, None])
    for _ in range(count + 1):
        earlier = starts.copy()
        for before, after, lag in arcs.tolist():
            np.maximum(starts[after], starts[before] + (length[before] + lag), out=starts[after])
        if np.allclose(starts, earlier, rtol=0, atol=1e-6):
            break
    late = np.maximum(starts - (jobs.start[:, None] + delayed), 0).mean(axis=1) / 1000
    return np.where(inspection.spotter >= 0, late, np.nan)
