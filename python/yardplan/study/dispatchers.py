"""The two ways of running a live day that the study compares."""

from __future__ import annotations

from yardplan.live.replan import replan
from yardplan.model import Plan, in_millis
from yardplan.study.greedy import Dispatch, dispatch_greedily
from yardplan.study.live_day import Briefing


def greedy(briefing: Briefing) -> Dispatch:
    """The dispatcher's rule, for every job that a spotter might set off for in this step.

    A trailer may set off for a door before the move that clears it starts. The rule hands out that
    move first, so it looks far enough ahead to reach it.
    """
    table = in_millis(briefing.problem)
    before, _, lag = table.all_waits().T
    head_start = (table.start[before] - table.end[before] - lag).max(initial=0)
    until = briefing.until + (table.travel.longest + head_start) / 1000
    return dispatch_greedily(briefing.problem, briefing.spotters, briefing.begun, until)


class Replanner:
    """Calls `replan` for least-late at each step, with the jobs that have begun."""

    def __init__(self, plan: Plan, change_cost: float | None) -> None:
        self._plan, self._change_cost = plan, change_cost
        self.changes = 0

    def __call__(self, briefing: Briefing) -> Dispatch:
        ids, spotters = briefing.problem.ids, briefing.spotters
        result = replan(
            self._plan,
            briefing.now,
            briefing.problem,
            objective="least-late",
            begun={ids[job]: spotters[number].name for job, number in briefing.begun.items()},
            change_cost=self._change_cost,
        )
        self._plan = result.plan
        self.changes += len(result.changes)
        return Dispatch([list(route) for route in result.plan.routes], result.plan.starts)
