"""Whether a late day is short of doors or of spotters."""

from typing import Any, Literal

import numpy as np

from yardplan.analysis.comparison import OnProgress
from yardplan.model import Plan, Problem, stays_of, without_needs
from yardplan.model.stays import door_costs
from yardplan.solving import solve
from yardplan.solving.objectives import LEAST_LATE, weighted_lateness

_SPOTTERS_FOR_A_DOOR = 3  # one to pull, one to dock, and one on its way


def with_spotters_to_spare(problem: Problem, progress: OnProgress = None, **search: Any) -> Plan:
    """The plan in which only the doors hold trailers up. Any may be changed at no cost."""
    spotters = min(len(problem), _SPOTTERS_FOR_A_DOOR * len(problem.doors or ()))
    search["door_change_cost"] = 0
    return solve(without_needs(problem), spotters, LEAST_LATE, progress=progress, **search)


def short_of(plan: Plan, ample: Plan) -> Literal["doors", "spotters"] | None:
    """What most of the plan's lateness is down to, given the plan with spotters to spare.

    Jobs that were left out count against the spotters. None if nothing is late.
    """
    own, of_doors = _lateness(plan), _lateness(ample) - (ample.bound or 0)
    own -= min(own, ample.bound or 0)  # that much is late whatever the doors and the spotters
    if plan.left_out:
        return "spotters"
    return None if own <= 0 else "doors" if 2 * of_doors >= own else "spotters"


def doors_wanted(plan: Plan) -> int:
    """The most trailers that would stand at doors at once, if each docked when it is due."""
    problem, spans = plan.problem, []
    for stay in stays_of(plan):
        leaves = stay.due + stay.leaves - stay.docks
        spans.append((stay.due, leaves if stay.move_out is None else problem.start[stay.move_out]))
    begins, ends = np.sort(np.reshape(spans, (-1, 2)), axis=0).T
    at_once = np.arange(1, len(begins) + 1) - np.searchsorted(ends, begins, side="right")
    return int(at_once.max(initial=0))


def _lateness(plan: Plan) -> float:
    waiting = door_costs(plan.problem, stays_of(plan), door_change_cost=0)
    return weighted_lateness(plan.problem, plan.lateness) + waiting
