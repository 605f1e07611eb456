"""A day without its rules of whole routes, which the exact engines can solve.

Every valid plan is a plan of the relaxed day too, and no better there, so the relaxed optimum is a
bound. One rule is kept in part: each end of a shift becomes a weightless job that nothing can
follow. That may pair one spotter's start with another's end, so it gives a start and not a plan.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from yardplan.model import (
    ANYWHERE,
    MAX_SECONDS,
    Fleet,
    Floats,
    InfeasibleError,
    Integers,
    JobTable,
    Plan,
    Route,
    Spotter,
    in_millis,
    numbered_routes,
)
from yardplan.model.job_table import NO_PAIRS, NO_WAITS
from yardplan.model.problem import problem_of
from yardplan.solving.certificate import TOLERANCE
from yardplan.solving.costs import LinkCostFunction, OwnCost, Penalty
from yardplan.solving.exact.bottleneck import shortage_among
from yardplan.solving.exact.stages import Planner
from yardplan.solving.links import NO_JOBS, LinkRules
from yardplan.solving.objectives import Goal, objective_for
from yardplan.solving.watch import Watch

# An end of shift comes a millisecond late and has this weight. Its link then reaches any floor that
# a real link can, and its cost is far below the tolerance of any real one but a penalty.
_WEIGHTLESS = 1e-40
_HIGHEST_REAL_FLOOR = 1e30
_LAST_MILLIS = 1000 * int(MAX_SECONDS)


class Limit(NamedTuple):
    """What no plan can beat: the first figure, and for balanced the penalty at that figure."""

    figure: float | None
    penalty: float | None = None

    def is_reached(self, goal: Goal, plan: Plan, figure: float | None) -> bool:
        if self.figure is None or figure is None:
            return goal.objective.figure is None
        if not math.isclose(figure, self.figure, rel_tol=0 if goal.raises_floor else TOLERANCE):
            return False
        if self.penalty is None or goal.cost is None:
            return True
        return goal.cost.total(plan) <= self.penalty * (1 + TOLERANCE)


class Relaxation:
    """Some of the jobs, followed by the ends of shifts.

    Attributes:
        jobs: The positions of those jobs in the whole day.
        rules: The links of the relaxed day.
        goal: The objective, over the relaxed day.
        may_leave_out: Whether its plan chooses jobs to leave out.
    """

    def __init__(self, whole: LinkRules, goal: Goal, jobs: Integers, may_leave_out: bool) -> None:
        self.jobs, self.may_leave_out, self._whole = jobs, may_leave_out, whole
        part = whole.part(jobs)
        table = in_millis(part.problem)
        ends = _ends_of_shifts(part)
        # Ends of shifts must not be left out. Jobs of forced links never are, so each end is forced
        # to be followed by a twin.
        twins = np.arange(len(ends) if may_leave_out else 0) + len(jobs)
        relaxed = problem_of(_with_ends(table, ends, len(twins)))
        self._added = len(relaxed) - len(jobs)

        def renumbered(links: Integers) -> Integers:
            return np.where(links >= len(jobs), links + self._added, links)

        fleet = replace(part.fleet, shifts=None, pins=())
        self.rules = LinkRules(
            relaxed,
            _free_to_idle(fleet, table, part.floor) if isinstance(goal.cost, OwnCost) else fleet,
            part.floor,
            renumbered(part.forbidden),
            np.concatenate((renumbered(part.forced), np.column_stack((twins, twins + len(ends))))),
        )
        delays = None if goal.delays is None else self._delays(goal.delays)
        if isinstance(goal.cost, OwnCost):
            cost = OwnCost(self.rules, self._link_cost(goal.cost.function))
            self.goal = Goal(goal.objective, cost, delays)
        else:
            self.goal = objective_for(goal.name, self.rules, goal.scale, delays)

    def solve(self, watch: Watch) -> Plan:
        """Its optimal plan. An InfeasibleError proves that the whole day has none either."""
        try:
            return Planner(self.rules, self.goal, watch, self.may_leave_out).solve()
        except InfeasibleError as error:
            if error.spotters_needed is None:
                raise
            jobs = [self.jobs.item(job) for job in error.jobs if job < len(self.jobs)]
            missing = error.spotters_needed - self.rules.fleet.size
            raise shortage_among(self._whole, jobs, missing, is_exact=False) from None

    def routes_of(self, plan: Plan) -> dict[int, Route]:
        """The routes of one of its plans, in the positions of the whole day."""
        jobs = self.jobs.tolist()
        return {
            number: tuple(jobs[job] for job in route if job < len(jobs))
            for number, route in numbered_routes(plan).items()
        }

    def jobs_done(self, plan: Plan) -> Integers:
        """The jobs that one of its plans does not leave out, likewise."""
        return np.delete(self.jobs, list(plan.left_out))

    def limit(self, optimal: Plan) -> Limit:
        """What its optimal plan shows of all plans that do the same jobs."""
        goal, jobs = self.goal, len(self.jobs)
        total = None if goal.cost is None else goal.cost.total(optimal, jobs)
        if not goal.raises_floor:
            return Limit(None if goal.cost is None or total is None else total * goal.cost.unit)
        least = optimal.buffer_min
        if self._added:
            ratings = (optimal.buffers / optimal.problem.weight)[:jobs]
            least = float(ratings.min(initial=math.inf, where=~np.isnan(ratings)))
        if total is None or not isinstance(goal.cost, Penalty):
            return Limit(least)
        return Limit(least, total - self._added * _WEIGHTLESS)

    def _delays(self, delays: Floats) -> Floats:
        """An end of shift is delayed beyond any job, so none passes lateness on to it."""
        padding = ((0, 0), (0, self._added))
        return np.pad(delays[:, self.jobs], padding, constant_values=MAX_SECONDS)

    def _link_cost(self, function: LinkCostFunction) -> LinkCostFunction:
        jobs = self.jobs

        def cost(before: Integers, after: Integers, buffers: Floats) -> Floats:
            costs, real = np.zeros(len(after)), after < len(jobs)
            if real.any():
                given = function(jobs[before[real]], jobs[after[real]], buffers[real])
                costs[real] = OwnCost.one_for_each_link(given, int(real.sum()))
            return costs

        return cost


def _ends_of_shifts(rules: LinkRules) -> Integers:
    """The times of the jobs that stand for ends of shifts, where some job ends later."""
    jobs, shifts = in_millis(rules.problem), rules.fleet.shifts
    if shifts is None or rules.floor > _HIGHEST_REAL_FLOOR:
        return NO_JOBS
    last_end = jobs.end.max(initial=-_LAST_MILLIS)
    if last_end + 3 > _LAST_MILLIS:
        return NO_JOBS
    ends: Integers = np.maximum(shifts.until[shifts.until < last_end] + 1, jobs.horizon)
    return ends


def _with_ends(jobs: JobTable, ends: Integers, twins: int) -> JobTable:
    """The jobs without their rules, then the ends of shifts, and then twins to follow those."""
    plain = jobs._replace(
        earliest=jobs.start, waits=NO_WAITS, inferred=NO_PAIRS, needs=None, together=NO_PAIRS
    )
    if not len(ends):
        return plain
    added, over = len(ends) + twins, jobs.end.max() + 1
    start = np.concatenate((jobs.start, ends, np.full(twins, over + 1)))
    return plain._replace(
        start=start,
        earliest=start,
        end=np.concatenate((jobs.end, np.full(len(ends), over), np.full(twins, over + 2))),
        weight=np.concatenate((jobs.weight, np.full(added, _WEIGHTLESS))),
        travel=jobs.travel.with_jobs_next_door(added),
        locations=None,
        ids=None if jobs.ids is None else jobs.ids + ("end of shift",) * added,
        id_rank=np.concatenate((jobs.id_rank, np.full(added, jobs.id_rank.max() + 1))),
    )


def _free_to_idle(fleet: Fleet, jobs: JobTable, floor: float) -> Fleet:
    """A count as named spotters, which may stay idle as they may in the search.

    That can pay where costs are negative. They are free from so long ago that first links reach
    the floor.
    """
    if (
        fleet.named is not None
        or floor * jobs.weight.max(initial=1) > MAX_SECONDS + jobs.horizon / 1000
    ):
        return fleet
    size = min(fleet.size, len(jobs.start))
    named = tuple(Spotter(str(number + 1)) for number in range(size))
    return Fleet(size, named, np.full(size, -_LAST_MILLIS), np.full(size, ANYWHERE))
