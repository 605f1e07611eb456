"""max-sum as a flow of least cost: two networks, and the solvers that take them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import ot
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from pylmcf.pylmcf_cpp import lmcf
from scipy.sparse import coo_matrix

from peers.time_space import lines_by_place


class Network(NamedTuple):
    """No cost is below zero, as pylmcf and POT ask."""

    supply: np.ndarray
    tails: np.ndarray
    heads: np.ndarray
    capacities: np.ndarray
    implied: np.ndarray  # whether the supplies keep each arc within its capacity anyway
    costs: np.ndarray
    buffer_sum: Callable[[int], float]  # of a flow with this cost


def transport(day):
    """An arc for each link. All starts are one node, and so are all ends.

    Arcs run from a job to its predecessor, as LEMON is a quarter slower the other way round.
    """
    jobs = day.jobs
    buffers = np.zeros((jobs + 1, jobs + 1))
    buffers[:-1, :-1], buffers[-1, :-1], buffers[-1, -1] = day.buffers(), day.start, -1
    after, before = np.nonzero(buffers.T >= 0)
    thousandths = np.rint(np.append(day.weight, 0) * 1000)
    gains = (buffers[before, after] * thousandths[after]).astype(np.int64)
    supply, most = np.append(np.ones(jobs, np.int64), day.spotters), gains.max()
    return Network(
        np.concatenate((supply, -supply)),
        after.copy(),
        before + jobs + 1,
        np.ones_like(gains),
        np.ones(len(gains), bool),
        most - gains,
        lambda cost: (most * supply.sum() - cost) / 1000,
    )


def time_space(day):
    """For equal weights, where a plan loses its drives and gains the end times of its routes.

    Each arrival supplies a spotter and each departure takes one. A route ends by an arc from its
    last arrival to the sink. LEMON takes twice as long if each job has a node for that choice.
    """
    assert np.ptp(day.weight) == 0
    jobs, lines = day.jobs, lines_by_place(day, day.start)
    source, sink, last = 2 * jobs, 2 * jobs + 1, day.end.max()
    firsts = lines.first_departures
    tails = np.concatenate((lines.tails, np.full_like(firsts, source), np.arange(jobs)))
    heads = np.concatenate((lines.heads, firsts, np.full(jobs, sink)))
    costs = np.concatenate((lines.drives, np.zeros_like(firsts), last - lines.arrivals))
    order = np.lexsort((heads, tails))
    ends_route = heads[order] == sink
    most = day.spotters * last - (day.end - day.start).sum()
    return Network(
        np.repeat([1, -1, day.spotters, -day.spotters], [jobs, jobs, 1, 1]),
        tails[order],
        heads[order],
        np.where(ends_route, 1, day.spotters),
        ~ends_route,
        costs[order].astype(np.int64),
        lambda cost: day.weight[0] * (most - cost),
    )


def lemon(formulation, day):
    """Network simplex with block search. Its other pivot rules and methods are slower here."""
    supply, tails, heads, capacities, implied, costs, buffer_sum = formulation(day)
    capacities = np.where(implied, len(supply), capacities)  # a quarter faster than tight bounds
    return lambda: buffer_sum(lmcf(supply, tails, heads, capacities, costs) @ costs)


def ortools(formulation, day):
    supply, tails, heads, capacities, _, costs, buffer_sum = formulation(day)
    tails, heads = tails.astype(np.int32), heads.astype(np.int32)

    def solve():
        flow = SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, costs)
        flow.set_nodes_supplies(np.arange(len(supply), dtype=np.int32), supply)
        assert flow.solve() == flow.OPTIMAL
        return buffer_sum(flow.optimal_cost())

    return solve


def pot(day):
    supply, tails, heads, _, _, costs, buffer_sum = transport(day)
    nodes = len(supply) // 2
    mass = supply[:nodes].astype(float)
    matrix = coo_matrix((costs + 1.0, (tails, heads - nodes)))  # a zero would be no arc
    return lambda: buffer_sum(ot.emd2(mass, mass, matrix, numItermax=10**9) - mass.sum())
