"""What `yardplan replan` aims for if it is not told: to change only what needs to change."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeAlias

from yardplan.analysis import LEAST_LATE
from yardplan.cli.console import note
from yardplan.files import LoadedDay
from yardplan.model import (
    InfeasibleError,
    Plan,
    Problem,
    StoppedError,
    has_planned_starts,
    obstacle_text,
)
from yardplan.solving import Replan
from yardplan.solving.replanning.carried_plan import may_be_late

Revise: TypeAlias = Callable[..., Replan]  # `replan`, with all but the objective filled in

FIXED_TIMES = "balanced"
_OBSTACLES_OF_TIME = ("reach", "earliest", "wait", "break")
_SECONDS_FOR_A_GLANCE = 5


def needs_least_late(plan: Plan, problem: Problem, has_real_times: bool, now: float) -> bool:
    """Whether jobs have left their own times already, or a new one is overdue."""
    known = set(plan.problem.ids)
    jobs = zip(problem.ids, problem.start.tolist(), strict=True)
    is_overdue = any(start < now and name not in known for name, start in jobs)
    return has_real_times or is_overdue or may_be_late(plan) or has_planned_starts(plan)


def on_time_if_possible(
    revise: Revise, loaded: LoadedDay, change_cost: float | None, leave_out: bool
) -> Replan:
    """Keeps every job's time, unless some job cannot be on time whoever does it.

    Too few spotters remain an error, since the planner then has a choice to make.
    """
    try:
        return revise(objective=FIXED_TIMES, leave_out=False)
    except InfeasibleError as error:
        if found := [o for o in error.obstacles if o.rule in _OBSTACLES_OF_TIME]:
            reason = obstacle_text(found[0], loaded.problem, loaded.clock.format)
            note(f"Jobs may now start late, as {reason}.")
            return revise(objective=LEAST_LATE, change_cost=change_cost)
        if not leave_out:
            raise
    return revise(objective=FIXED_TIMES)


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
