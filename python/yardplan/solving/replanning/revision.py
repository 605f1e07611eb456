"""A new plan for the rest of a day that has begun."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from yardplan.model import (
    InfeasibleError,
    InputError,
    Integers,
    Plan,
    Problem,
    StoppedError,
    busy_routes,
    checked_delays,
    checked_problem,
    moment,
    real_number,
    shown,
)
from yardplan.solving.certificate import OldLinks
from yardplan.solving.costs import LinkCostFunction, Penalty, cost_function
from yardplan.solving.exact.stages import Planner
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import objective_for
from yardplan.solving.replanning.situation import Situation
from yardplan.solving.watch import Flag, Watch


@dataclass(frozen=True)
class Change:
    """A job whose spotter is not what it was. `before` and `after` are spotters' names."""

    job: str
    kind: Literal["new", "cancelled", "moved", "left-out"]
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Replan:
    """The result of `replan`.

    Attributes:
        plan: The whole day on the updated jobs, what is done included. The next `replan` takes it.
        ahead: The optimal plan of the jobs that have not begun, from the spotters' states now.
        changes: The jobs that are new, cancelled, left out or with another spotter.
    """

    plan: Plan
    ahead: Plan
    changes: tuple[Change, ...]


def replan(
    plan: Plan,
    now: float,
    problem: Problem | None = None,
    *,
    out_of_service: Iterable[str] = (),
    objective: str = "balanced",
    stability: float = 0.0,
    floor: float | None = None,
    scale: float | None = None,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
    leave_out: bool = False,
    time_limit: float | None = None,
    cancel: Flag | None = None,
    progress: Callable[[float], object] | None = None,
) -> Replan:
    """Plans the rest of the day afresh.

    A job keeps its spotter if it starts before `now`, or if its spotter has had to set off for it.

    Args:
        plan: The plan so far.
        now: The time, in seconds.
        problem: The updated jobs, matched to the plan's by id. A job that is missing is cancelled,
            so keep those that are done. By default, the jobs are unchanged.
        out_of_service: Names of spotters that finish the job in hand and take no other. Unnamed
            spotters are "1", "2" and so on, in the order of `plan.routes`.
        objective: As in `solve`, like the arguments after `stability`. Job positions, here and in
            an `InfeasibleError`, are those of `problem`.
        stability: What keeping a link of the old plan is worth, in seconds of buffer; in seconds
            of expected lateness for expected-delay; in units of `link_cost` for least-cost. Under
            max-min and balanced, an old link may fall short of the best F_min by that much buffer.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {shown(plan)}")
    watch = Watch(time_limit, cancel, progress)
    day = plan.problem if problem is None else checked_problem(problem)
    situation = Situation(plan, day, moment("now", now), out_of_service)
    stability = real_number("stability", stability, least=0, most=1e12)
    ahead = situation.jobs_ahead

    whole = link_rules(day, 0, floor, forbidden, forced)
    rules = link_rules(
        day._subset(ahead),
        situation.spotters,
        floor,
        situation.links_ahead(whole.forbidden),
        situation.links_ahead(whole.forced),
    )
    rules = situation.with_links_from_spotters(rules, whole)
    shifts = None if delays is None else checked_delays(delays, len(day))[:, ahead]
    goal = objective_for(objective, rules, scale, shifts, _cost_ahead(link_cost, ahead, len(day)))
    if stability and goal.cost is None:
        goal = goal._replace(cost=Penalty(rules, None))
    old_links = OldLinks(situation.old_sources(), stability) if stability else None
    try:
        rest = Planner(rules, goal, watch, bool(leave_out), old_links).solve()
    except InfeasibleError as error:
        error.jobs = tuple(ahead[list(error.jobs)].tolist())
        raise
    except StoppedError as stop:
        stop.plan = None if stop.plan is None else situation.whole_day(stop.plan)
        raise
    updated = situation.whole_day(rest)
    return Replan(updated, rest, _changes(plan, updated))


def _cost_ahead(link_cost: Any, ahead: Integers, jobs: int) -> LinkCostFunction | None:
    if link_cost is None:
        return None
    function = cost_function(link_cost, jobs)
    return lambda before, after, buffers: function(ahead[before], ahead[after], buffers)


def _spotter_by_job(plan: Plan) -> dict[str, str | None]:
    ids = plan.problem.ids
    spotters: dict[str, str | None] = dict.fromkeys(ids)
    for name, route in busy_routes(plan):
        spotters.update((ids[job], name) for job in route)
    return spotters


def _changes(old: Plan, new: Plan) -> tuple[Change, ...]:
    before, after = _spotter_by_job(old), _spotter_by_job(new)
    changes = [
        Change(job, "cancelled", spotter, None)
        for job, spotter in before.items()
        if job not in after
    ]
    for job, spotter in after.items():
        if job not in before or before[job] != spotter:
            kind: Any = "left-out" if spotter is None else "moved" if job in before else "new"
            changes.append(Change(job, kind, before.get(job), spotter))
    return tuple(changes)
