"""The link costs, defined in plain NumPy. Some have a fast twin in the core."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike

from yardplan.model import (
    ANYWHERE,
    FIRST,
    MAX_SECONDS,
    MAX_TABULATED_JOBS,
    Floats,
    InputError,
    Integers,
    Plan,
    Problem,
    as_floats,
    fleet_of,
    in_millis,
    numbered_routes,
    numeric_array,
    real_number,
    shown,
    sources_of,
)
from yardplan.solving.links import LinkRules, link_buffers

LinkCostFunction: TypeAlias = Callable[[Integers, Integers, Floats], ArrayLike]

_PENALTY_RANGE = 500  # buffers beyond this many scales cost no less, so that nothing underflows
_MAX_COST = 1e200


class Cost(ABC):
    """What a plan pays for each link. A source is coded as in `Plan`, and buffers are seconds."""

    unit = 1.0  # a cost of 1, in the objective's figure
    may_forbid = False  # some links may cost inf
    share_of_work = 0.0  # that tabulating it takes, for reports of progress
    may_skip_probe = False  # its engine may find out quickly by itself that there is no plan
    scale: float | None = None  # in seconds, where it has one

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    @abstractmethod
    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        """The costs of links, from arrays of one length."""

    def worth(self, seconds: float, jobs: Integers) -> Floats:
        """What it is worth to give these jobs more buffer, where they have none."""
        return self.problem.weight[jobs] * seconds

    def total(self, plan: Plan) -> float:
        """What a plan pays for all its links."""
        sources = sources_of(numbered_routes(plan), len(plan.problem), fleet_of(plan))
        jobs = np.flatnonzero(~np.isnan(plan.buffers))
        return math.fsum(self.of(sources[jobs], jobs, plan.buffers[jobs]).tolist())

    def figure_of(self, plan: Plan) -> float:
        """The total, in the sign and unit in which callers know it."""
        return self.total(plan) * self.unit

    def _between_jobs(self, sources: Integers) -> Any:
        return (sources != FIRST) & (sources < len(self.problem))


class BufferGain(Cost):
    """max-sum: the weighted buffer, in milliseconds so that whole weights give whole costs."""

    unit = -0.001
    may_skip_probe = True

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        return -self.problem.weight[jobs] * np.rint(buffers * 1000)

    def worth(self, seconds: float, jobs: Integers) -> Floats:
        return super().worth(seconds * 1000, jobs)

    def figure_of(self, plan: Plan) -> float:
        return plan.buffer_sum


class Penalty(Cost):
    """balanced: weight * exp(-buffer / scale), on every buffer that counts in F_min."""

    scale: float

    def __init__(self, rules: LinkRules, scale: Any) -> None:
        super().__init__(rules.problem)
        given = _natural_scale(rules) if scale is None else scale
        self.scale = real_number("scale", given, least=0.001, most=2 * MAX_SECONDS)

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        penalties = np.exp(-np.minimum(buffers / self.scale, _PENALTY_RANGE))
        return np.where(sources == FIRST, 0.0, self.problem.weight[jobs] * penalties)

    def worth(self, seconds: float, jobs: Integers) -> Floats:
        return super().worth(seconds / self.scale, jobs)


class ExpectedDelay(Cost):
    """expected-delay: the weighted lateness that a link passes on, averaged over scenarios."""

    share_of_work = 0.5

    def __init__(self, problem: Problem, delays: Floats) -> None:
        super().__init__(_small_enough(problem, "expected-delay"))
        self.delays = delays

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        links = self._between_jobs(sources)
        gaps = self.delays[:, sources[links]] - self.delays[:, jobs[links]]
        lateness = np.zeros(len(sources))
        lateness[links] = np.maximum(gaps - buffers[links], 0).mean(axis=0)
        return self.problem.weight[jobs] * lateness


class OwnCost(Cost):
    """least-cost: the caller's own, for links between jobs. First jobs cost nothing."""

    may_forbid = True
    share_of_work = 0.5

    def __init__(self, rules: LinkRules, link_cost: Any) -> None:
        super().__init__(_small_enough(rules.problem, "least-cost"))
        self.function = cost_function(link_cost, len(rules.problem))
        self.reads_buffer = not isinstance(self.function, CostMatrix)
        self._fleet = rules.fleet

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        links = self._between_jobs(sources)
        costs = np.zeros(len(sources))
        if links.any():
            given = self.function(sources[links], jobs[links], buffers[links])
            costs[links] = _one_for_each_link(given, int(links.sum()))
        broken = ~((np.abs(costs) <= _MAX_COST) | (costs == math.inf))
        if broken.any():
            raise InputError(
                *(
                    f"link_cost, row {before}, column {after}: {shown(cost)} must be inf, "
                    f"or within {_MAX_COST:g} of zero"
                    for before, after, cost in zip(
                        sources[broken], jobs[broken], costs[broken], strict=True
                    )
                )
            )
        return costs

    def worth(self, seconds: float, jobs: Integers) -> Floats:
        return np.full(len(jobs), seconds)

    def of_links_into(self, job: int, rest_ms: int) -> Floats:
        """The job's cost after each other, with breaks of this length; 0 where time is short."""
        table = in_millis(self.problem)
        sources = np.flatnonzero(table.end <= table.start[job])
        buffers = link_buffers(self.problem, self._fleet, sources, np.array([job]))
        buffers = (np.rint(buffers * 1000) - rest_ms) / 1000
        is_link = (buffers >= 0) & (sources != job)
        sources, costs = sources[is_link], np.zeros(len(table.start))
        costs[sources] = self.of(sources, np.full(len(sources), job), buffers[is_link])
        return costs


class EmptyDriving(Cost):
    """least-driving: the empty drive, in milliseconds, a named spotter's first one included."""

    unit = 0.001
    share_of_work = 0.5

    def __init__(self, rules: LinkRules) -> None:
        super().__init__(_small_enough(rules.problem, "least-driving"))
        self._travel = in_millis(rules.problem).travel
        self._places = np.concatenate((self._travel.destination, rules.fleet.places, [ANYWHERE]))

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        drives = self._travel.drives[self._travel.origin[jobs], self._places[sources]]
        return drives.astype(np.float64)

    def worth(self, seconds: float, jobs: Integers) -> Floats:
        return np.full(len(jobs), seconds * 1000)


class WeightLeftOut(Cost):
    """Links are free, and a job that is its own source costs its weight."""

    def of(self, sources: Integers, jobs: Integers, buffers: Floats) -> Floats:
        return np.where(sources == jobs, self.problem.weight[jobs], 0.0)


def _natural_scale(rules: LinkRules) -> float:
    """The time that the fleet has for each job, which is about a typical buffer."""
    problem = rules.problem
    if not len(problem):
        return 1.0
    span = float(problem.end.max() - problem.start.min())
    return max(1.0, span * min(rules.fleet.size / len(problem), 1))


def _small_enough(problem: Problem, objective: str) -> Problem:
    if len(problem) > MAX_TABULATED_JOBS:
        raise InputError(
            f"{objective} stores a cost for each link, and takes at most "
            f"{MAX_TABULATED_JOBS:,} jobs, not {len(problem):,}"
        )
    return problem


def _one_for_each_link(given: Any, links: int) -> Floats:
    """Checks what the caller's function returned."""
    costs = as_floats(numeric_array("what link_cost returns", given))
    if costs.shape not in ((), (links,)):
        raise InputError(f"link_cost must return the shape ({links},), not {costs.shape}")
    return costs


@dataclass(frozen=True, eq=False)
class CostMatrix:
    """A caller's costs by [before, after], as a function. `jobs` are the rows that are in use."""

    matrix: Any
    jobs: Integers

    def __call__(self, before: Integers, after: Integers, buffers: Floats) -> Any:
        return self.matrix[self.jobs[before], self.jobs[after]]


def cost_function(link_cost: Any, count: int, jobs: Integers | None = None) -> LinkCostFunction:
    """A caller's function or matrix for `count` jobs, as a function over all or some of them."""
    if not callable(link_cost):
        matrix = numeric_array("link_cost", link_cost)
        if matrix.shape != (count, count):
            raise InputError(
                f"link_cost must have the shape ({count}, {count}), not {matrix.shape}"
            )
        return CostMatrix(matrix, np.arange(count) if jobs is None else jobs)
    if jobs is None:
        return cast(LinkCostFunction, link_cost)
    return lambda before, after, buffers: link_cost(jobs[before], jobs[after], buffers)
