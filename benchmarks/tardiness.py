"""The weighted-tardiness problem on one machine: its usual instances, and their proven optima.

As a script, this proves the optima again and stores them, which takes some minutes.
"""

import json
import random
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import yardplan as yp

OPTIMA = Path(__file__).with_name("tardiness_optima.json")
FACTORS = (0.2, 0.4, 0.6, 0.8, 1.0)
LONGEST = 100
PRICE_ROUNDS = 300


class Instance(NamedTuple):
    length: np.ndarray
    weight: np.ndarray
    due: np.ndarray

    def solve(self):
        """The cost of yardplan's order, for one spotter that may start any job from time 0."""
        start = self.due - self.length
        problem = yp.Problem(
            start, self.due, 0, weight=self.weight, earliest=0 * start, horizon_start=-LONGEST
        )
        (order,) = yp.solve(problem, [yp.Spotter("machine", 0)], "least-late").routes
        assert sorted(order) == list(range(len(start)))
        return int(self.cost(list(order), np.cumsum(self.length[list(order)])).sum())

    def cost(self, job, end):
        return self.weight[job] * np.maximum(end - self.due[job], 0)


def instances(seed, jobs=40):
    """125 instances by the recipe of Potts and Van Wassenhove (1985), as in the OR-Library."""
    uniform = random.Random(seed).random  # the one stream that Python promises never to change

    def drawn(least, most):
        return np.array([int(least + uniform() * (most - least + 1)) for _ in range(jobs)])

    for spread, tardiness, _ in product(FACTORS, FACTORS, range(5)):
        length, weight = drawn(1, LONGEST), drawn(1, 10)
        ends = (length.sum() * (1 - tardiness + side * spread / 2) for side in (-1, 1))
        yield Instance(length, weight, np.maximum(drawn(*ends), 0))


def _optimum(instance, reached, prices, least_until):
    """The least cost, given one that some order reaches.

    A dynamic programme over the sets of jobs that come first, from the full set down. It drops a
    set whose bound shows that it cannot beat `reached`.
    """
    length, _, due = instance
    if reached == 0:
        return 0
    bits = 1 << np.arange(len(length))
    followers = _precedes(instance) @ bits
    sets, ends, costs = np.array([bits.sum()]), np.array([length.sum()]), np.array([0])
    for _ in bits:
        holds = (sets[:, None] & bits) > 0
        may_be_last = holds & (sets[:, None] & followers == 0)
        # A job that is on time at the very end can go there (Elmaghraby, 1968).
        is_free = holds & (due >= ends[:, None])
        has_free = is_free.any(axis=1)
        may_be_last[has_free] = bits == bits[is_free[has_free].argmax(axis=1), None]
        row, job = np.nonzero(may_be_last)
        costs, ends = costs[row] + instance.cost(job, ends[row]), ends[row] - length[job]
        bounds = costs + np.maximum(least_until[ends] + (holds @ prices)[row] - prices[job], 0)
        sets = sets[row] ^ bits[job]
        kept = np.flatnonzero(bounds < reached - 0.5)
        kept = kept[np.argsort(costs[kept], kind="stable")]
        kept = kept[np.unique(sets[kept], return_index=True)[1]]
        sets, ends, costs = sets[kept], ends[kept], costs[kept]
    return int(costs.min(initial=reached))


def _precedes(instance):
    """A job that is no longer, no lighter and due no later than another can come before it."""
    keys = np.column_stack((instance.length, -instance.weight, instance.due))
    is_no_worse = (keys[:, None] <= keys).all(axis=2)
    return is_no_worse & (~is_no_worse.T | np.triu(is_no_worse, 1))


def _lagrangian_prices(batch, reached):
    """For each instance, prices of its jobs that give a high bound, by the subgradient method.

    The relaxation fills the time with any jobs, each as often as it likes, and is paid their
    prices (Abdul-Razaq and Potts, 1988). Any prices give a true bound.
    """
    length, every = batch.length, np.arange(len(reached))
    total = length.sum(axis=1)
    prices, best_prices, direction = np.zeros((3, *length.shape))
    best = np.full(len(reached), -np.inf)
    for turn in range(PRICE_ROUNDS):
        least_until, last_job = _cheapest_fillings(batch, prices)
        bound = least_until[every, total] + prices.sum(axis=1)
        best_prices[bound > best], best = prices[bound > best], np.maximum(bound, best)
        missing, time = np.ones(length.shape), total.copy()
        while len(rows := np.flatnonzero(time)):
            job = last_job[rows, time[rows]]
            missing[rows, job] -= 1
            time[rows] -= length[rows, job]
        direction = 0.7 * direction + 0.3 * missing
        step = 0.99**turn * (reached - best) / np.maximum((direction**2).sum(axis=1), 1)
        prices += 0.5 * step[:, None] * direction
    return best_prices


def _cheapest_fillings(batch, prices):
    """By instance and moment: the least cost, net of prices, of filling the time until then."""
    length, weight, due = batch
    every, moments = np.arange(len(length)), length.sum(axis=1).max() + 1
    least = np.full((len(length), LONGEST + moments), np.inf)  # with room for starts before 0
    least[:, LONGEST] = 0
    starts = every[:, None] * least.shape[1] + LONGEST - length
    last_job = np.zeros((len(length), moments), int)
    for time in range(1, moments):
        net = least.take(starts + time) + weight * np.maximum(time - due, 0) - prices
        last_job[:, time] = net.argmin(axis=1)
        least[:, LONGEST + time] = net[every, last_job[:, time]]
    return least[:, LONGEST:], last_job


def optima(seed):
    """Those of `instances(seed)`, as stored or else proven now."""
    stored = json.loads(OPTIMA.read_text()) if OPTIMA.exists() else {}
    return stored.get(str(seed)) or _proven(seed)


def _proven(seed):
    each = list(instances(seed))
    batch = Instance(*map(np.array, zip(*each, strict=True)))
    reached = np.array([instance.solve() for instance in each])
    prices = _lagrangian_prices(batch, reached)
    least_until, _ = _cheapest_fillings(batch, prices)
    return list(map(_optimum, each, reached, prices, least_until))


if __name__ == "__main__":
    from workloads import FRESH_SEED

    OPTIMA.write_text(json.dumps({FRESH_SEED: _proven(FRESH_SEED)}) + "\n")
