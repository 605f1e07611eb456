"""Runs the assignment engine for the plan of least cost, and the prices that prove it."""

from __future__ import annotations

import math

import numpy as np

from yardplan import _core
from yardplan.model import FIRST, Integers, vector_width
from yardplan.solving.certificate import OldLinks, Prices
from yardplan.solving.costs import Cost
from yardplan.solving.links import LinkRules, link_buffers
from yardplan.solving.watch import Watch


class Assigner:
    """The plans of least cost over a rising floor, each starting from the last one's state."""

    def __init__(self, network: _core.Network, cost: _core.LinkCost, watch: Watch) -> None:
        self._engine, self._watch = _core.Assignment(network, cost, vector_width()), watch

    def fails_fast(self) -> bool:
        """Whether `solve` soon raises ValueError if there is no plan, and so needs no probe."""
        return self._engine.fails_fast()

    def solve(self, floor: float) -> tuple[Integers, Prices]:
        self._engine.solve(floor, self._watch)
        return self._engine.sources(), Prices(*self._engine.prices())

    def work(self) -> tuple[int, int, int]:
        return self._engine.work()


def with_old_links(
    native: _core.LinkCost, cost: Cost, rules: LinkRules, old: OldLinks, floor: float
) -> _core.LinkCost:
    """Offers each old link at a lower cost, if with its bonus it reaches the raised floor."""
    jobs = np.flatnonzero(old.sources != FIRST)
    buffers = link_buffers(rules.problem, rules.fleet, old.sources[jobs], jobs)
    weights = rules.problem.weight[jobs]
    is_open = (buffers / weights >= rules.floor) & ((buffers + old.stability) / weights >= floor)
    jobs, buffers = jobs[is_open], buffers[is_open]
    offered = cost.of(old.sources[jobs], jobs, buffers) - cost.worth(old.stability, jobs)
    jobs, offered = jobs[offered < math.inf], offered[offered < math.inf]

    sources, costs = np.full(len(old.sources), FIRST), np.zeros(len(old.sources))
    sources[jobs], costs[jobs] = old.sources[jobs], offered
    return native.with_offers(sources, costs)
