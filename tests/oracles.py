"""Random days, and answers for them that owe nothing to yardplan's solver or checker."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow

import yardplan as yp

WEIGHTS = {
    "equal": lambda rng, n: np.ones(n),
    "whole": lambda rng, n: rng.integers(1, 4, n).astype(float),
    "thirds": lambda rng, n: rng.integers(1, 7, n) / 3,
    "real": lambda rng, n: rng.uniform(0.5, 10, n),
    "wide": lambda rng, n: 10 ** rng.uniform(-6, 6, n),
    "extremes": lambda rng, n: rng.choice([1e-6, 1.5e-6, 1e6], n, p=[0.45, 0.45, 0.1]),
}


@dataclass
class Case:
    """Rows of `buffers` are sources: jobs, then spotters."""

    problem: yp.Problem
    buffers: np.ndarray  # seconds; -inf where there is no link
    spotters: list = field(default_factory=list)
    forbidden: list = field(default_factory=list)
    forced: list = field(default_factory=list)

    @property
    def jobs(self):
        return len(self.problem)

    @property
    def rules(self):
        return {"forbidden": self.forbidden, "forced": self.forced}

    @property
    def ratings(self):
        return self.buffers / self.problem.weight

    def allowed(self, floor=0.0):
        allowed = self.ratings >= floor
        for before, after in self.forbidden:
            allowed[before, after] = False
        for before, after in self.forced:
            kept = allowed[before, after]
            allowed[before, :] = allowed[:, after] = False
            allowed[before, after] = kept
        return allowed


def random_case(rng, jobs, named=0, rules=False):
    """A shuffled day with ties, jobs of no length, missing routes and any form of travel."""
    span = int(rng.choice([2, 6, 40, 400])) * max(jobs, 2) // 2
    tick_ms = int(rng.choice([1, 100, 1000, 60_000]))
    origin_ms = int(rng.choice([0, 0, 1_700_000_000_000]))
    start = rng.integers(0, span, jobs)
    end = start + rng.integers(0, rng.choice([1, 4, span // 6 + 2]), jobs)
    form = rng.choice(["constant", "jobs", "locations"])
    places = {"constant": 1, "jobs": jobs, "locations": int(rng.integers(1, 40))}[form]
    table = rng.integers(0, rng.choice([1, 3, span // 4 + 2]), (places, places)).astype(float)
    if form != "constant":
        table[rng.random(table.shape) < rng.choice([0, 0, 0.1, 0.6])] = np.inf
    origin, destination = rng.integers(0, max(places, 1), (2, jobs))
    if form == "jobs":
        origin = destination = np.arange(jobs)

    def seconds(ticks):
        return (origin_ms + ticks * tick_ms) / 1000

    travel = table * tick_ms / 1000
    problem = yp.Problem(
        seconds(start),
        seconds(end),
        travel[0, 0] if form == "constant" else travel,
        weight=WEIGHTS[rng.choice(list(WEIGHTS))](rng, jobs),
        horizon_start=seconds(0),
        **({"origin": origin, "destination": destination} if form == "locations" else {}),
    )
    ticks = start - end[:, None] - table[np.ix_(destination, origin)]
    turn = np.argsort(np.lexsort((end, start)))
    ticks[turn[:, None] >= turn] = -np.inf

    spotters = []
    for number in range(named):
        available = int(rng.integers(0, span // 3 + 1) * rng.integers(0, 2))
        place = int(rng.integers(places)) if places and rng.random() < 0.5 else None
        spotters.append(yp.Spotter(f"S{number}", seconds(available), place))
        ticks = np.vstack(
            (ticks, start - available - (0 if place is None else table[place, origin]))
        )
    case = Case(problem, np.where(ticks >= 0, ticks * tick_ms / 1000, -np.inf), spotters)
    if rules:
        _add_rules(rng, case)
    return case


def _add_rules(rng, case):
    links = rng.permutation(np.argwhere(case.buffers[: case.jobs] >= 0)).tolist()
    for before, after in links[: rng.integers(0, case.jobs // 4 + 2)]:
        if all(before != i and after != j for i, j in case.forced):
            case.forced.append((before, after))
    share = rng.choice([0.02, 0.3])
    case.forbidden = [
        (i, j) for i, j in links if (i, j) not in case.forced and rng.random() < share
    ]


def every_plan(case, count=None, floor=0.0, leave_out=False):
    """Brute force. Yields each job's source: -1 if first, and itself if left out."""
    allowed = case.allowed(floor)
    must_follow = {after for _, after in case.forced}
    in_forced = {job for link in case.forced for job in link}
    firsts = 0 if count is None else min(count, case.jobs - len(case.forced))

    def extend(chosen):
        job = len(chosen)
        if job == case.jobs:
            if chosen.count(-1) == firsts or (leave_out and chosen.count(-1) < firsts):
                yield chosen
            return
        options = [source for source in np.flatnonzero(allowed[:, job]) if source not in chosen]
        if job not in must_follow and chosen.count(-1) < firsts:
            options.append(-1)
        if leave_out and job not in in_forced and job not in chosen:
            options.append(job)
        for source in options:
            yield from extend([*chosen, int(source)])

    return extend([])


def sources_of(plan):
    jobs = len(plan.problem)
    sources = list(range(jobs))
    for number, route in enumerate(plan.routes):
        first = -1 if plan.spotters is None else jobs + number
        for before, after in zip((first, *route), route, strict=False):
            sources[after] = before
    return sources


def total(costs, sources, first_costs=None):
    first_costs = np.zeros(len(sources)) if first_costs is None else first_costs
    return math.fsum(first_costs[j] if i < 0 else costs[i, j] for j, i in enumerate(sources))


def first_gains(case):
    problem = case.problem
    return problem.weight * np.round(problem.start - problem.horizon_start, 3)


def buffer_sum(case, sources):
    return total(case.buffers * case.problem.weight, sources, first_gains(case))


def buffer_min(case, sources):
    ratings = case.ratings
    return min((ratings[i, j] for j, i in enumerate(sources) if i >= 0), default=math.inf)


def most_links(allowed):
    """The size of a maximum matching, by maximum flow."""
    sources, jobs = allowed.shape
    graph = np.zeros((sources + jobs + 2,) * 2, np.int32)
    graph[:sources, sources:-2] = allowed
    graph[-2, :sources] = graph[sources:-2, -1] = 1
    return maximum_flow(csr_matrix(graph), len(graph) - 2, len(graph) - 1).flow_value


def scipy_max_min(case, count=None):
    links = case.jobs - (0 if count is None else min(count, case.jobs - len(case.forced)))
    if links == 0:
        return math.inf
    forced = min((case.ratings[link] for link in case.forced), default=math.inf)
    candidates = np.unique(case.ratings[case.allowed() & (case.ratings <= forced)])
    low, high = 0, len(candidates) - 1
    while low < high:
        middle = (low + high + 1) // 2
        if most_links(case.allowed(candidates[middle])) >= links:
            low = middle
        else:
            high = middle - 1
    return candidates[low]


def scipy_least_cost(case, costs, count=None, floor=0.0, first_costs=None):
    """The sources of a plan of least cost, from the paper's square matrix."""
    jobs, firsts = case.jobs, 0 if count is None else min(count, case.jobs - len(case.forced))
    starts = np.tile(np.zeros(jobs) if first_costs is None else first_costs, (firsts, 1))
    starts[:, [after for _, after in case.forced]] = np.inf
    matrix = np.vstack((np.where(case.allowed(floor), costs, np.inf), starts))
    ends = np.zeros((len(matrix), len(matrix) - jobs))
    ends[len(costs) :] = np.inf
    _, chosen = linear_sum_assignment(np.hstack((matrix, ends)).T)
    return [source if source < len(costs) else -1 for source in chosen[:jobs]]


def penalties(case, scale):
    return case.problem.weight * np.exp(-np.clip(case.buffers / scale, 0, 500))


def expected_lateness(case, delays):
    lateness = np.zeros(case.buffers.shape)
    gaps = delays[:, :, None] - delays[:, None, :] - np.maximum(case.buffers[: case.jobs], 0)
    lateness[: case.jobs] = np.maximum(gaps, 0).mean(axis=0)
    return lateness * case.problem.weight
