"""Proves a plan optimal from its certificate, in plain NumPy and without the core.

It trusts nothing but the problem: it rebuilds the plan's links from its routes, and looks at every
possible link in turn, which takes O(n^2) time and O(n) memory.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from yardplan.model import FIRST, Floats, InputError, Integers, Plan, ProofError, shown
from yardplan.solving.certificate import TOLERANCE, Certificate, OldLinks, Prices, Shortage
from yardplan.solving.costs import Cost, LinkCostFunction, Penalty, WeightLeftOut
from yardplan.solving.links import NO_LINKS, LinkRules
from yardplan.solving.objectives import objective_for


def verify(
    plan: Plan,
    *,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
) -> None:
    """Proves that a plan from `solve` is valid and optimal, independently of the solver.

    A plan does not keep the `delays` or the `link_cost` that it was solved for; pass them again.

    Raises:
        ProofError: The plan is invalid, or it is not shown to be optimal.
    """
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {shown(plan)}")
    proof = plan._certificate
    if not isinstance(proof, Certificate):
        raise ProofError("the plan has no certificate: only a finished solve gives one")
    rules = replace(proof.rules, problem=plan.problem)
    objective = objective_for(plan.objective, rules, None, delays, link_cost)
    cost = objective.cost if proof.scale is None else Penalty(rules, proof.scale)

    graph = _Graph(rules)
    sources = _sources_of(plan, rules)
    buffers = _check_links(graph, sources)
    _check_figures(plan, sources, buffers)
    if objective.raises_floor:
        _require(rules.floor <= plan.buffer_min, "the plan does not reach its floor")
        _check_shortage(graph, proof.shortage, plan.buffer_min)
    if cost is not None:
        _check_prices(graph, sources, cost, proof.prices, proof.old_links)
    if len(rules.left_out):
        free_choice = replace(rules, floor=proof.given_floor, left_out=NO_LINKS[:, 0])
        whole = _Graph(free_choice, may_leave_out=True)
        _check_prices(whole, sources, WeightLeftOut(plan.problem), proof.leave_out_prices, None)


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ProofError(fault)


class _Graph:
    """The choices that the rules leave: the jobs whose source is open, and the sources open."""

    def __init__(self, rules: LinkRules, may_leave_out: bool = False) -> None:
        problem, fleet = rules.problem, rules.fleet
        self.rules, self._may_leave_out = rules, may_leave_out
        self.settled = {after: before for before, after in rules.forced.tolist()}
        self.settled.update((job, job) for job in rules.left_out.tolist())
        self.jobs = [job for job in range(len(problem)) if job not in self.settled]
        self.starts = min(fleet.size, len(self.jobs)) if fleet.named is None else 0

        # Spotters come before all jobs, and jobs in the order of start, end and id.
        order = np.lexsort((problem._id_rank, problem.end, problem.start))
        order = np.concatenate((len(problem) + np.arange(len(fleet.places)), order))
        self._turn = np.argsort(order)
        self._all_ready = np.concatenate((problem._end_ms, fleet.available_ms))
        self._all_places = np.concatenate((problem._travel.destination, fleet.places))
        self.sources = order[~np.isin(order, list(self.settled.values()))]
        self._earlier = np.searchsorted(self._turn[self.sources], self._turn)
        self._ready, self._places = self._all_ready[self.sources], self._all_places[self.sources]
        self._forbidden = defaultdict(list)
        for before, after in rules.forbidden.tolist():
            self._forbidden[after].append(before)
        self._has_successor = set(self.settled.values())

    def links_into(self, job: int) -> tuple[Integers, Floats]:
        """The sources of the job's admissible links, and the buffers that they leave."""
        count = self._earlier[job]
        sources = self.sources[:count]
        buffers, allowed = self._buffers(job, self._ready[:count], self._places[:count])
        if job in self._forbidden:
            allowed &= ~np.isin(sources, self._forbidden[job])
        return sources[allowed], buffers[allowed]

    def choices_of(self, job: int) -> tuple[Integers, Floats]:
        """Its links, and being first or left out where that is open to it."""
        others = [FIRST] * (self.starts > 0)
        others += [job] * (self._may_leave_out and job not in self._has_successor)
        sources, buffers = self.links_into(job)
        first_buffers = [self.first_buffer(job)] * len(others)
        return np.append(sources, np.array(others, np.int64)), np.append(buffers, first_buffers)

    def buffer(self, source: int, job: int) -> float | None:
        """The buffer of one link, or None if the rules do not admit it."""
        buffers, allowed = self._buffers(job, self._all_ready[[source]], self._all_places[[source]])
        runs_forward = self._turn[source] < self._turn[job]
        is_open = allowed[0] and runs_forward and source not in self._forbidden.get(job, ())
        return float(buffers[0]) if is_open else None

    def first_buffer(self, job: int) -> float:
        problem = self.rules.problem
        return float(problem._start_ms[job] - problem._horizon_ms) / 1000

    def _buffers(self, job: int, ready: Integers, places: Integers) -> tuple[Floats, np.ndarray]:
        problem = self.rules.problem
        drives = problem._travel.drives[problem._travel.origin[job]][places]
        buffers = (problem._start_ms[job] - ready - drives) / 1000
        return buffers, (drives >= 0) & (buffers / problem.weight[job] >= self.rules.floor)


def _sources_of(plan: Plan, rules: LinkRules) -> Integers:
    jobs, fleet = len(plan.problem), rules.fleet
    _require(len(plan.routes) == fleet.size, "there is not one route for each spotter")
    routes = plan.routes if fleet.named is not None else plan.routes[:jobs]
    done = [job for route in routes for job in route]
    _require(sorted([*done, *plan.left_out]) == list(range(jobs)), "a job is missing or repeated")
    sources = np.arange(jobs)
    for number, route in enumerate(routes):
        if route:
            sources[list(route)] = (FIRST if fleet.named is None else jobs + number, *route[:-1])
    return sources


def _check_links(graph: _Graph, sources: Integers) -> Floats:
    """Returns each job's buffer."""
    _require(np.count_nonzero(sources == FIRST) == graph.starts, "a spotter is idle")
    buffers = np.full(len(sources), np.nan)
    for job, source in enumerate(sources.tolist()):
        is_as_settled = graph.settled[job] == source if job in graph.settled else source != job
        _require(is_as_settled, f"job {job} lacks its forced link, or is wrongly left out")
        if source != job:
            buffer = graph.first_buffer(job) if source == FIRST else graph.buffer(source, job)
            _require(buffer is not None, f"the link into job {job} is not allowed")
            buffers[job] = buffer
    return buffers


def _check_figures(plan: Plan, sources: Integers, buffers: Floats) -> None:
    weight, is_done = plan.problem.weight, ~np.isnan(buffers)
    least = (buffers / weight)[is_done & (sources != FIRST)].min(initial=math.inf)
    total = math.fsum((buffers * weight)[is_done])
    _require(np.array_equal(plan.buffers, buffers, equal_nan=True), "the buffers are misstated")
    _require(plan.buffer_min == least, "F_min is misstated")
    _require(math.isclose(plan.buffer_sum, total, rel_tol=1e-12), "F_sum is misstated")


def _check_shortage(graph: _Graph, shortage: Shortage | None, reached: float) -> None:
    """With better links alone, some jobs would outnumber all that can come before them."""
    problem = graph.rules.problem
    forced = (
        (graph.buffer(i, j) or 0.0) / problem.weight[j] for i, j in graph.rules.forced.tolist()
    )
    if reached == min(forced, default=math.inf):
        return
    if shortage is None:
        raise ProofError("nothing shows that F_min cannot be higher")
    jobs = set(shortage.jobs.tolist()).intersection(graph.jobs)
    is_covered = np.zeros(len(problem) + len(graph.rules.fleet.places), bool)
    is_covered[shortage.sources] = True
    _require(len(jobs) > is_covered.sum() + graph.starts, "the vertex cover is too large")
    for job in jobs:
        sources, buffers = graph.links_into(job)
        better = sources[buffers / problem.weight[job] > reached]
        _require(is_covered[better].all(), f"the vertex cover misses a link into job {job}")


def _check_prices(
    graph: _Graph, own: Integers, cost: Cost, prices: Prices | None, old: OldLinks | None
) -> None:
    """Any other plan costs at least this one's cost less the regrets, whatever the prices are."""
    if prices is None:
        raise ProofError("nothing shows that the cost cannot be lower")
    price, cap = prices
    _require(np.isfinite(price[graph.sources]).all(), "a price is not finite")
    paid, regrets, least = [], [], 0.0
    for job in graph.jobs:
        sources, buffers = graph.choices_of(job)
        jobs = np.full(len(sources), job)
        costs = cost.of(sources, jobs, buffers)
        if old is not None and old.sources[job] != FIRST:
            costs[sources == old.sources[job]] -= cost.worth(old.stability, jobs[:1])
        least = min(least, costs.min())
        (own_cost,) = costs[sources == own[job]]
        paid.append(own_cost)
        # Differences of near prices are exact, so a large common part of them blurs nothing.
        gaps = (own_cost - np.clip(costs, -cap, cap)) + (price[own[job]] - price[sources])
        regrets.append(gaps.max())

    is_used = np.isin(graph.sources, own)
    by_price = np.sort(price[graph.sources])
    unused = np.sort(price[graph.sources[~is_used]])
    regret = math.fsum(regrets) + math.fsum(unused - by_price[: len(unused)])

    size = abs(math.fsum(paid)) - (0 if cost.is_gain else least * len(own))
    _require(size < cap, "the cap on costs is too low to be harmless")
    if size == 0 and paid:
        # Nothing costs less than nothing, and no gain is below a millisecond of the least weight.
        proven = not cost.is_gain or regret < min(cap, graph.rules.problem.weight.min())
    else:
        proven = regret <= TOLERANCE * size
    _require(proven, f"the prices leave room for a plan that is better by {regret:g}")
