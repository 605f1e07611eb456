"""Runs the assignment engine until its prices are precise enough to prove the optimum."""

from __future__ import annotations

import math

import numpy as np

from yardplan import _core
from yardplan.model import FIRST, Integers, vector_width
from yardplan.solving.certificate import TOLERANCE, OldLinks, Prices
from yardplan.solving.costs import Cost
from yardplan.solving.links import LinkRules, link_buffers
from yardplan.solving.watch import Watch

# The engine's cautious estimate of its rounding, for prices of 16 times the optimum. No cap makes
# them much smaller than that, and their true rounding is far within the tolerance.
_ROUNDING_PER_JOB = 2.0**-41


class Assigner:
    """The plans of least cost over a rising floor, each starting from the last one's state."""

    def __init__(
        self, network: _core.Network, cost: Cost, native: _core.LinkCost, watch: Watch
    ) -> None:
        self._network, self._cost, self._native, self._watch = network, cost, native, watch
        self._earlier_work: list[tuple[int, int, int]] = []
        self._start_engine(math.inf)

    def solve(self, floor: float) -> tuple[Integers, Prices]:
        self._engine.solve(floor, self._watch)
        while (cap := self._needed_cap()) < self._cap / 2:
            self._earlier_work.append(self._engine.work())
            self._start_engine(cap)
            self._engine.solve(floor, self._watch)
        return self._engine.sources(), Prices(self._engine.prices(), self._cap)

    def work(self) -> list[tuple[int, int, int]]:
        return [*self._earlier_work, self._engine.work()]

    def _start_engine(self, cap: float) -> None:
        self._cap = cap
        self._engine = _core.Assignment(self._network, self._native, cap, vector_width())

    def _needed_cap(self) -> float:
        """Prices grow with the largest costs, and their rounding can swamp a far smaller optimum.

        No link that large is in an optimal plan, so it can be clamped and the solve repeated.
        """
        costs, jobs, rounding = self._cost.range, len(self._cost.problem), self._engine.rounding()
        size = costs.size_of(self._engine.cost(), jobs)
        if costs.is_proven(size, 2 * rounding, max(TOLERANCE, _ROUNDING_PER_JOB * jobs)):
            return math.inf
        return 2 * (size + rounding)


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
    cost.range.include(offered)
    return native.with_offers(sources, costs)
