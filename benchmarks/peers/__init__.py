"""General-purpose exact solvers, each given the fastest formulation that we found for it.

A peer is a function from a workload to a function without arguments, which returns the optimum.
The first builds the peer's input and the second solves, so that either or both can be timed.
"""

import lap
import numpy as np
import ot
from ortools.graph.python import max_flow, min_cost_flow
from pylmcf.pylmcf_cpp import lmcf
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_matrix, csr_matrix
from scipy.sparse.csgraph import maximum_flow

from peers.time_space import lines_by_place


def buffers_of(day):
    """By [before, after]; negative where there is no link."""
    return day.start - day.end[:, None] - day.drives()


def _losses(day, forbidden):
    """Minus the weighted buffers: one row for a start, then one for each job as a predecessor."""
    buffers = buffers_of(day)
    links = np.where(buffers >= 0, -day.weight * buffers, forbidden)
    return np.vstack((-day.weight * day.start, links))


def _with_all_starts(day, losses):
    return np.vstack((np.broadcast_to(losses[0], (day.spotters - 1, losses.shape[1])), losses))


def scipy_assignment(day):
    # Rectangular: a start never costs more than a link, so no rows are needed for the ends.
    matrix = np.ascontiguousarray(_with_all_starts(day, _losses(day, np.inf)).T)
    return lambda: -matrix[linear_sum_assignment(matrix)].sum()


def lap_jv(day):
    losses = _with_all_starts(day, _losses(day, 1e12))
    matrix = np.hstack((losses, np.zeros((len(losses), day.spotters))))
    return lambda: -lap.lapjv(matrix)[0]


def pot_emd(day):
    supply, tails, heads, costs = _transport(day)
    nodes = len(supply) // 2
    mass = supply[:nodes].astype(float)
    shift = 1 - costs.min()  # POT wants no cost below zero
    matrix = coo_matrix(((costs + shift).astype(float), (tails, heads - nodes)))
    return lambda: (shift * mass.sum() - ot.emd2(mass, mass, matrix, numItermax=10**9)) / 1000


def _transport(day):
    """Supplies and arcs. All starts are one node, and so are all ends.

    Arcs run from a job to its predecessor, as LEMON is a quarter slower the other way round.
    """
    jobs = len(day.start)
    gains = np.zeros((jobs + 1, jobs + 1))
    gains[:-1, :-1], gains[-1, :-1], gains[-1, -1] = buffers_of(day), day.start, -1
    after, before = np.nonzero(gains.T >= 0)
    thousandths = np.rint(np.append(day.weight, 0) * 1000)
    costs = -(gains[before, after] * thousandths[after]).astype(np.int64)
    supply = np.append(np.ones(jobs, np.int64), day.spotters)
    return np.concatenate((supply, -supply)), after.copy(), before + jobs + 1, costs


def lemon(day):
    supply, tails, heads, costs = _transport(day)
    costs_shifted = costs - costs.min()  # pylmcf wants no cost below zero
    capacities = np.full(len(costs), len(supply))  # a quarter faster than capacities of one
    return lambda: -(lmcf(supply, tails, heads, capacities, costs_shifted) @ costs) / 1000


def lemon_time_space(day):
    """For equal weights."""
    jobs, network = len(day.start), lines_by_place(day, day.start)
    source, sink, last = 2 * jobs, 2 * jobs + 1, network.arrivals.max()
    firsts = network.first_departures
    tails = np.concatenate((network.tails, np.full_like(firsts, source), np.arange(jobs)))
    heads = np.concatenate((network.heads, firsts, np.full(jobs, sink)))
    costs = np.concatenate((network.drives, np.zeros_like(firsts), last - network.arrivals))
    capacities = np.where(heads == sink, 1, jobs + day.spotters)
    order = np.lexsort((heads, tails))
    arcs = [column[order].astype(np.int64) for column in (tails, heads, capacities, costs)]
    supply = np.repeat([1, -1, day.spotters, -day.spotters], [jobs, jobs, 1, 1])
    most = (day.start - day.end).sum() + day.spotters * last
    return lambda: day.weight[0] * (most - lmcf(supply, *arcs) @ arcs[-1])


def ortools_min_cost_flow(day):
    supply, tails, heads, costs = _transport(day)
    tails, heads = tails.astype(np.int32), heads.astype(np.int32)

    def solve():
        flow = min_cost_flow.SimpleMinCostFlow()
        flow.add_arcs_with_capacity_and_unit_cost(tails, heads, np.ones_like(costs), costs)
        flow.set_nodes_supplies(np.arange(len(supply), dtype=np.int32), supply)
        assert flow.solve() == flow.OPTIMAL
        return -flow.optimal_cost() / 1000

    return solve


def _matching_arcs(jobs, before, after):
    """A flow network from node 2 * jobs to the node after it."""
    each = np.arange(jobs, dtype=np.int32)
    tails = np.concatenate((before, each + jobs, np.full(jobs, 2 * jobs, np.int32)))
    heads = np.concatenate((after + jobs, np.full(jobs, 2 * jobs + 1, np.int32), each))
    return tails, heads


def ortools_most_links(jobs, before, after):
    # Unlike the others, it is faster with the earliest job first.
    tails, heads = _matching_arcs(jobs, jobs - 1 - before[::-1], jobs - 1 - after[::-1])
    flow = max_flow.SimpleMaxFlow()
    flow.add_arcs_with_capacity(tails, heads, np.ones(len(tails), np.int64))
    assert flow.solve(2 * jobs, 2 * jobs + 1) == flow.OPTIMAL
    return flow.optimal_flow()


def scipy_most_links(jobs, before, after):
    # Its maximum_bipartite_matching takes exponential time on some of these graphs.
    tails, heads = _matching_arcs(jobs, before, after)
    graph = csr_matrix((np.ones(len(tails), np.int32), (tails, heads)), (2 * jobs + 2,) * 2)
    return maximum_flow(graph, 2 * jobs, 2 * jobs + 1).flow_value


def _links(day):
    buffers = buffers_of(day)
    before, after = np.nonzero(buffers >= 0)
    return (
        before.astype(np.int32),
        after.astype(np.int32),
        buffers[before, after] / day.weight[after],
    )


def _bisection(most_links):
    def prepare(day):
        jobs = len(day.start)
        links = _links(day)

        def solve():
            before, after, ratings = links
            candidates = np.unique(ratings)
            low, high = 0, len(candidates) - 1
            while low < high:
                middle = (low + high + 1) // 2
                kept = ratings >= candidates[middle]
                if most_links(jobs, before[kept], after[kept]) >= jobs - day.spotters:
                    low = middle
                    before, after, ratings = before[kept], after[kept], ratings[kept]
                else:
                    high = middle - 1
            return candidates[low]

        return solve

    return prepare


def _fleet(most_links):
    def prepare(day):
        jobs = len(day.start)
        before, after = (ends.astype(np.int32) for ends in np.nonzero(buffers_of(day) >= 0))
        return lambda: jobs - most_links(jobs, before, after)

    return prepare


PEERS = {
    "max-sum": {
        "LEMON": lemon,
        "LEMON-time-space": lemon_time_space,
        "OR-Tools": ortools_min_cost_flow,
        "POT": pot_emd,
        "SciPy": scipy_assignment,
        "lap": lap_jv,
    },
    "max-min": {"OR-Tools": _bisection(ortools_most_links), "SciPy": _bisection(scipy_most_links)},
    "min-fleet": {"OR-Tools": _fleet(ortools_most_links), "SciPy": _fleet(scipy_most_links)},
}
