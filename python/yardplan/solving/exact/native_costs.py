"""Each link cost as the assignment engine takes it."""

from __future__ import annotations

import math
from functools import singledispatch

import numpy as np

from yardplan import _core
from yardplan.model import Floats, Integers, vector_width
from yardplan.solving.costs import (
    BufferGain,
    Cost,
    ExpectedDelay,
    Penalty,
    WeightLeftOut,
)
from yardplan.solving.watch import Watch


@singledispatch
def native_cost(cost: Cost, network: _core.Network, watch: Watch) -> _core.LinkCost:
    """Unless the core has a twin of the cost, it is worked out here for every link."""
    return tabulated(cost, network, watch)[0]


def tabulated(cost: Cost, network: _core.Network, watch: Watch) -> tuple[_core.LinkCost, Integers]:
    """A table of the cost, and the links that cost inf. Those have 0 in the table."""
    forbidden = [np.empty((0, 2), np.int64)]

    def finite_costs(job: int, sources: Integers, buffers: Floats) -> Floats:
        watch(0.0)
        jobs = np.full(len(sources), job)
        costs = cost.of(sources, jobs, buffers)
        if cost.may_forbid and (barred := costs == math.inf).any():
            forbidden.append(np.column_stack((sources[barred], jobs[barred])))
            costs[barred] = 0
        return costs

    return _core.tabulated_cost(network, finite_costs), np.concatenate(forbidden)


@native_cost.register
def _(cost: BufferGain, network: _core.Network, watch: Watch) -> _core.LinkCost:
    return _core.LinkCost(_core.CostKind.buffer_gain)


@native_cost.register
def _(cost: Penalty, network: _core.Network, watch: Watch) -> _core.LinkCost:
    return _core.LinkCost(_core.CostKind.penalty, cost.scale * 1000)


@native_cost.register
def _(cost: ExpectedDelay, network: _core.Network, watch: Watch) -> _core.LinkCost:
    return _core.expected_delay_cost(network, cost.delays, vector_width(), watch)


@native_cost.register
def _(cost: WeightLeftOut, network: _core.Network, watch: Watch) -> _core.LinkCost:
    return _core.LinkCost(_core.CostKind.zero)
