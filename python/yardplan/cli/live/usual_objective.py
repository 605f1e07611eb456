"""What `yardplan replan` aims for if it is not told: to change only what needs to change."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from yardplan.analysis import LEAST_LATE
from yardplan.cli.console import note
from yardplan.files import LoadedDay
from yardplan.files.companions.plan_reader import PlanFile
from yardplan.model import (
    InfeasibleError,
    Plan,
    StoppedError,
    has_planned_starts,
    obstacle_text,
)
from yardplan.solving import OBJECTIVES, Replan
from yardplan.solving.replanning.carried_plan import may_be_late
from yardplan.terminal.day import SoFar

Revise: TypeAlias = Callable[..., Replan]  # `replan`, with its arguments filled in

_USUAL = "balanced"
_OBSTACLES_OF_TIME = ("reach", "earliest", "wait", "break")
_SECONDS_FOR_A_GLANCE = 5


class Told(NamedTuple):
    """The flags of these names; None for one that was not given."""

    objective: str | None
    change_cost: float | None
    stability: float | None
    floor: float | None


class Aim(NamedTuple):
    """Two arguments of `replan`, and whether least-late takes over if a job cannot be on time."""

    objective: str
    change_cost: float | None
    may_give_up_times: bool = False


def aim_for(told: Told, old: PlanFile, is_running_late: bool) -> Aim:
    """Without an objective or a stability, a plan at fixed times gets the fewest changes."""
    if told.objective is not None:
        return Aim(told.objective, told.change_cost)
    if is_running_late and told.floor is None:
        return Aim(LEAST_LATE, told.change_cost)
    if told.stability is not None:
        return Aim(_USUAL, told.change_cost)
    own = OBJECTIVES.get(old.objective or _USUAL)
    objective = own.name if own and own.fixed_times and not own.needs else _USUAL
    change_cost = math.inf if told.change_cost is None else told.change_cost
    return Aim(objective, change_cost, may_give_up_times=told.floor is None)


def needs_least_late(plan: Plan, so_far: SoFar, now: float) -> bool:
    """Whether jobs have left their own times already, or a new one is overdue."""
    known = set(plan.problem.ids)
    jobs = zip(so_far.problem.ids, so_far.problem.start.tolist(), strict=True)
    is_overdue = any(start < now and name not in known for name, start in jobs)
    return so_far.begun is not None or is_overdue or may_be_late(plan) or has_planned_starts(plan)


def on_time_if_possible(
    revise: Revise, loaded: LoadedDay, change_cost: float | None, leave_out: bool
) -> Replan:
    """Keeps every job's time, unless some job cannot be on time whoever does it.

    Too few spotters remain an error, since the planner then has a choice to make.
    """
    try:
        return revise(leave_out=False)
    except InfeasibleError as error:
        if found := [o for o in error.obstacles if o.rule in _OBSTACLES_OF_TIME]:
            reason = obstacle_text(found[0], loaded.problem, loaded.clock.format)
            note(f"Jobs may now start late, as {reason}.")
            return revise(objective=LEAST_LATE, change_cost=change_cost)
        if not leave_out:
            raise
    return revise()


def glance_at_least_late(revise: Revise) -> Plan | None:
    """The plan of the jobs ahead that least-late finds in a few seconds, if it finds one."""
    with suppress(InfeasibleError, StoppedError):
        return revise(
            objective=LEAST_LATE,
            change_cost=None,
            floor=None,
            delays=None,
            time_limit=_SECONDS_FOR_A_GLANCE,
        ).ahead
    return None
