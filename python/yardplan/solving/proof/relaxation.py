"""The checker's own relaxed day, on which it proves the optimum that a solve handed it.

Every valid plan is a plan of the relaxed day too, and no better there, so the relaxed optimum is a
bound. Of the rules of whole routes, one is kept in part: each end of a shift becomes a weightless
job that nothing can follow.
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
    Integers,
    JobTable,
    Spotter,
    in_millis,
    without_time_rules,
)
from yardplan.model.problem import problem_of
from yardplan.solving.certificate import Certificate, RelaxedOptimum
from yardplan.solving.costs import LinkCostFunction, OwnCost
from yardplan.solving.links import NO_JOBS, LinkRules
from yardplan.solving.objectives import Goal, objective_for
from yardplan.solving.proof.choices import Choices
from yardplan.solving.proof.doors import barred_links
from yardplan.solving.proof.links import check_optimum
from yardplan.solving.proof.validity import require

# An end of shift comes a millisecond late and has this weight. Its link then reaches any floor that
# a real link can, and its cost is far below the tolerance of any real one.
_WEIGHTLESS = 1e-40
_HIGHEST_REAL_FLOOR = 1e30
_LAST_MILLIS = 1000 * int(MAX_SECONDS)
_MOST_RESTS = 64


class Limit(NamedTuple):
    """What no plan of the jobs `done` can beat: the figure, and then balanced's penalty."""

    done: Integers
    figure: float | None
    penalty: float | None = None


def proven_limit(whole: LinkRules, goal: Goal, optimum: RelaxedOptimum) -> Limit:
    """Raises ProofError unless the optimum is that of the relaxed day of its jobs."""
    jobs, sources = optimum.jobs, optimum.sources
    rules = _relaxed_rules(whole.part(jobs), optimum.may_leave_out, bool(goal.own_cost))
    require(len(sources) == len(rules.problem), "the relaxed plan is of another day")
    require(optimum.floor >= whole.floor, "the relaxed plan falls short of the floor")
    if own := goal.own_cost:
        goal = goal._replace(cost=OwnCost(rules, _least_cost(own, jobs, _rests(whole, own))))
        rules = _without_infinite_costs(rules, goal)
    else:
        delays = None if goal.delays is None else _padded(goal.delays[:, jobs], len(sources))
        goal = objective_for(goal.name, rules, goal.scale, delays)
    is_left_out = sources == np.arange(len(sources))
    require(optimum.may_leave_out or not is_left_out.any(), "the relaxed plan leaves out a job")
    floor = optimum.floor if goal.raises_floor else whole.floor
    rules = replace(rules, floor=floor, left_out=np.flatnonzero(is_left_out))
    proof = Certificate(rules, whole.floor, optimum.shortage, optimum.prices, optimum.choice_prices)
    buffers = check_optimum(sources, goal, proof)

    done, total = np.flatnonzero(~is_left_out[: len(jobs)]), None
    if goal.cost is not None:
        total = (
            math.fsum(goal.cost.of(sources[done], done, buffers[done]).tolist()) * goal.cost.unit
        )
    if goal.raises_floor:
        return Limit(jobs[done], floor if floor <= _HIGHEST_REAL_FLOOR else math.inf, total)
    return Limit(jobs[done], total)


def _relaxed_rules(part: LinkRules, may_leave_out: bool, may_idle: bool) -> LinkRules:
    """The jobs, the ends of shifts, and a twin to follow each end, so that none is left out."""
    table, count, ends = in_millis(part.problem), len(part.problem), _ends_of_shifts(part)
    twins = np.arange(len(ends) if may_leave_out else 0) + count

    def renumbered(links: Integers) -> Integers:
        return np.where(links >= count, links + len(ends) + len(twins), links)

    fleet = replace(part.fleet, shifts=None, pins=())
    barred = np.array(barred_links(table), np.int64).reshape(-1, 2)
    return LinkRules(
        problem_of(_with_ends(in_millis(without_time_rules(part.problem)), ends, len(twins))),
        _free_to_idle(fleet, table, part.floor) if may_idle else fleet,
        part.floor,
        np.concatenate((renumbered(part.forbidden), barred)),
        np.concatenate((renumbered(part.forced), np.column_stack((twins, twins + len(ends))))),
    )


def _ends_of_shifts(rules: LinkRules) -> Integers:
    """The times of the jobs that stand for ends of shifts, where some job ends later."""
    jobs, shifts = in_millis(rules.problem), rules.fleet.shifts
    last_end = jobs.end.max(initial=-_LAST_MILLIS)
    if shifts is None or rules.floor > _HIGHEST_REAL_FLOOR or last_end + 3 > _LAST_MILLIS:
        return NO_JOBS
    ends: Integers = np.maximum(shifts.until[shifts.until < last_end] + 1, jobs.horizon)
    return ends


def _with_ends(jobs: JobTable, ends: Integers, twins: int) -> JobTable:
    if not len(ends):
        return jobs
    added, over = len(ends) + twins, jobs.end.max() + 2
    start = np.concatenate((jobs.start, ends, np.full(twins, over + 1)))
    return jobs._replace(
        start=start,
        earliest=start,
        end=np.concatenate((jobs.end, np.full(len(ends), over), np.full(twins, over + 1))),
        weight=np.concatenate((jobs.weight, np.full(added, _WEIGHTLESS))),
        travel=jobs.travel.with_jobs_next_door(added),
        locations=None,
        ids=None,
        id_rank=np.concatenate((jobs.id_rank, np.zeros(added, np.int64))),
        needs=None,
    )


def _free_to_idle(fleet: Fleet, jobs: JobTable, floor: float) -> Fleet:
    """A count as named spotters, which may stay idle, as can pay where costs are negative.

    They are free from so long ago that their first links reach the floor.
    """
    if fleet.named is not None:
        return fleet
    is_in_range = floor * jobs.weight.max(initial=1) <= MAX_SECONDS + jobs.horizon / 1000
    require(is_in_range, "the floor is too high for a relaxed plan to show anything")
    size = min(fleet.size, len(jobs.start))
    named = tuple(Spotter(str(number + 1)) for number in range(size))
    return Fleet(size, named, np.full(size, -_LAST_MILLIS), np.full(size, ANYWHERE))


def _padded(delays: Floats, jobs: int) -> Floats:
    """An end of shift is delayed beyond any job, so none passes lateness on to it."""
    return np.pad(delays, ((0, 0), (0, jobs - delays.shape[1])), constant_values=MAX_SECONDS)


def _rests(rules: LinkRules, cost: OwnCost) -> set[int]:
    """Each time that one spotter's breaks can take out of a link, if that can change its cost."""
    shifts, rests = rules.fleet.shifts, {0}
    if shifts is None or not cost.reads_buffer:
        return rests
    own: dict[int, set[int]] = {}
    for spotter, _, _, duration in shifts.breaks.tolist():
        sums = own.setdefault(spotter, {0})
        sums |= {rest + duration for rest in sums}
        rests |= sums
        require(len(rests) <= _MOST_RESTS, "the breaks are too many for a bound on own costs")
    return rests


def _least_cost(cost: OwnCost, jobs: Integers, rests: set[int]) -> LinkCostFunction:
    """A link costs the least that it can with any breaks in it, and nothing if it ends a shift."""

    def least(before: Integers, after: Integers, buffers: Floats) -> Floats:
        is_real = after < len(jobs)
        costs = np.where(is_real, math.inf, 0.0)
        for rest in rests:
            left = (np.rint(buffers * 1000) - rest) / 1000
            fits = is_real & (left >= 0)
            found = cost.of(jobs[before[fits]], jobs[after[fits]], left[fits])
            costs[fits] = np.minimum(costs[fits], found)
        return costs

    return least


def _without_infinite_costs(rules: LinkRules, goal: Goal) -> LinkRules:
    assert goal.cost is not None
    choices, forbidden = Choices(rules), [rules.forbidden]
    for job in choices.jobs:
        sources, buffers = choices.links_into(job)
        links = np.column_stack((sources, np.full(len(sources), job)))
        forbidden.append(links[goal.cost.of(sources, links[:, 1], buffers) == math.inf])
    return replace(rules, forbidden=np.concatenate(forbidden))
