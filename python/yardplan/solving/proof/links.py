"""Proves a plan of the exact engines optimal from its certificate, in plain NumPy.

It trusts nothing but the problem: it rebuilds the plan's links from its routes, and looks at every
possible link in turn, which takes O(n^2) time and O(n) memory.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from yardplan.model import FIRST, Floats, Integers, ProofError
from yardplan.solving.certificate import Certificate, CostRange, OldLinks, Prices, Shortage
from yardplan.solving.costs import Cost, WeightLeftOut
from yardplan.solving.links import NO_JOBS
from yardplan.solving.objectives import Goal
from yardplan.solving.proof.choices import Choices
from yardplan.solving.proof.validity import require


def check_optimum(sources: Integers, goal: Goal, proof: Certificate) -> Floats:
    """Raises ProofError unless these links are admissible, and no others are better.

    Returns:
        Each job's buffer.
    """
    rules, cost = proof.rules, goal.cost
    choices = Choices(rules, proof.old_links, proof.given_floor)
    buffers = _check_links(choices, sources)
    if goal.raises_floor:
        _check_shortage(Choices(rules), proof.shortage)
    if cost is not None:
        _check_prices(choices, sources, cost, proof.prices, proof.old_links)
    if len(rules.left_out):
        free_choice = replace(rules, floor=proof.given_floor, left_out=NO_JOBS)
        whole = Choices(free_choice, may_leave_out=True)
        _check_prices(whole, sources, WeightLeftOut(rules.problem), proof.leave_out_prices, None)
    return buffers


def _check_links(choices: Choices, sources: Integers) -> Floats:
    """Returns each job's buffer."""
    used = sources[sources != FIRST]
    require(len(np.unique(used)) == len(used), "a job or a spotter is followed twice")
    require(np.count_nonzero(sources == FIRST) == choices.starts, "a spotter is idle")
    buffers = np.full(len(sources), np.nan)
    for job, source in enumerate(sources.tolist()):
        is_as_settled = choices.settled[job] == source if job in choices.settled else source != job
        require(is_as_settled, f"job {job} lacks its forced link, or is wrongly left out")
        if source != job:
            buffer = choices.first_buffer(job) if source == FIRST else choices.buffer(source, job)
            require(buffer is not None, f"the link into job {job} is not allowed")
            buffers[job] = buffer
    return buffers


def _check_shortage(choices: Choices, shortage: Shortage | None) -> None:
    """With links above the floor alone, some jobs would outnumber all that can come before them."""
    problem, reached = choices.rules.problem, choices.rules.floor
    forced = (
        (choices.buffer(i, j) or 0.0) / problem.weight[j] for i, j in choices.rules.forced.tolist()
    )
    if reached == min(forced, default=math.inf):
        return
    if shortage is None:
        raise ProofError("nothing shows that F_min cannot be higher")
    jobs = set(shortage.jobs.tolist()).intersection(choices.jobs)
    is_covered = np.zeros(len(problem) + len(choices.rules.fleet.places), bool)
    is_covered[shortage.sources] = True
    require(len(jobs) > is_covered.sum() + choices.starts, "the vertex cover is too large")
    for job in jobs:
        sources, buffers = choices.links_into(job)
        better = sources[buffers / problem.weight[job] > reached]
        require(is_covered[better].all(), f"the vertex cover misses a link into job {job}")


def _check_prices(
    choices: Choices, own: Integers, cost: Cost, prices: Prices | None, old: OldLinks | None
) -> None:
    """Any other plan costs at least this one's cost less the regrets, whatever the prices are."""
    if prices is None:
        raise ProofError("nothing shows that the cost cannot be lower")
    price, cap = prices
    require(np.isfinite(price[choices.sources]).all(), "a price is not finite")
    paid, regrets, extremes = [], [], CostRange()
    for job in choices.jobs:
        sources, buffers = choices.all_of(job)
        jobs = np.full(len(sources), job)
        costs = cost.of(sources, jobs, buffers)
        if old is not None and old.sources[job] != FIRST:
            costs[sources == old.sources[job]] -= cost.worth(old.stability, jobs[:1])
        extremes.include(costs)
        (own_cost,) = costs[sources == own[job]]
        paid.append(own_cost)
        # Differences of near prices are exact, so a large common part of them blurs nothing.
        gaps = (own_cost - np.clip(costs, -cap, cap)) + (price[own[job]] - price[sources])
        regrets.append(gaps.max())

    is_used = np.isin(choices.sources, own)
    by_price = np.sort(price[choices.sources])
    unused = np.sort(price[choices.sources[~is_used]])
    regret = math.fsum(regrets) + math.fsum(unused - by_price[: len(unused)])

    size = extremes.size_of(math.fsum(paid), len(own))
    # Clamping from above only lowers the bound; from below, it must be out of any plan's reach.
    is_harmless = extremes.least >= -cap or size + abs(regret) < cap
    require(is_harmless, "the cap on costs is too low to be harmless")
    proven = extremes.is_proven(size, regret)
    require(proven, f"the prices leave room for a plan that is better by {regret:g}")
