"""What a revision aims for where the caller leaves that open: to change only what must change."""

from __future__ import annotations

import math
from typing import NamedTuple

from yardplan.model import Plan, Problem, chooses_doors, has_planned_starts
from yardplan.model.plan import made_for
from yardplan.solving.objectives import LEAST_LATE, OBJECTIVES
from yardplan.solving.replanning.carried_plan import may_be_late

AUTO = "auto"
_USUAL = "balanced"


class ReplanFlags(NamedTuple):
    """What the caller has said; None for what it has not."""

    objective: str | None
    change_cost: float | None
    stability: float | None
    floor: float | None


class ReplanPolicy(NamedTuple):
    """Two arguments of `replan`, and whether least-late takes over if a job cannot be on time."""

    objective: str
    change_cost: float | None
    may_give_up_times: bool = False


def policy_for(
    flags: ReplanFlags, plan: Plan, day: Problem, now: float, has_real_times: bool
) -> ReplanPolicy:
    """Without an objective or a stability, a plan at fixed times gets the fewest changes."""
    if flags.objective is not None:
        return ReplanPolicy(flags.objective, flags.change_cost)
    if chooses_doors(day):
        return ReplanPolicy(LEAST_LATE, flags.change_cost)
    if flags.floor is None and (has_real_times or _is_running_late(plan, day, now)):
        return ReplanPolicy(LEAST_LATE, flags.change_cost)
    if flags.stability is not None:
        return ReplanPolicy(_USUAL, flags.change_cost)
    own = OBJECTIVES.get(made_for(plan) or _USUAL)
    objective = own.name if own and own.fixed_times and not own.needs else _USUAL
    change_cost = math.inf if flags.change_cost is None else flags.change_cost
    return ReplanPolicy(objective, change_cost, may_give_up_times=flags.floor is None)


def _is_running_late(plan: Plan, day: Problem, now: float) -> bool:
    """Whether jobs have left their own times already, or a new one is overdue."""
    known = set(plan.problem.ids)
    jobs = zip(day.ids, day.start.tolist(), strict=True)
    is_overdue = any(start < now and name not in known for name, start in jobs)
    return is_overdue or may_be_late(plan) or has_planned_starts(plan)
