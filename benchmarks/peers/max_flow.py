"""The minimum fleet and max-min by maximum flow. Each link of a plan saves one spotter."""

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow

from peers.time_space import Arcs

ROUNDING = 1e-9  # far below the gap between two values of buffer / weight


def ortools(tails, heads, capacities, source, sink):
    flow = SimpleMaxFlow()
    flow.add_arcs_with_capacity(tails, heads, capacities)
    assert flow.solve(source, sink) == flow.OPTIMAL
    return flow.optimal_flow()


def scipy(tails, heads, capacities, source, sink):
    # Its maximum_bipartite_matching takes exponential time on some of these graphs.
    nodes = max(source, sink) + 1
    graph = csr_matrix((capacities.astype(np.int32), (tails, heads)), (nodes, nodes))
    return maximum_flow(graph, source, sink).flow_value


def min_fleet(solver, network, day):
    problem = _backward_flow(day.jobs, network(day, day.start))
    return lambda: day.jobs - solver(*problem)


def max_min(solver, network, day):
    """Bisection on the floor. At any weights, a floor only makes each job leave sooner."""
    links = day.jobs - day.spotters
    idle_time = day.spotters * (day.end.max() - day.start.min()) - (day.end - day.start).sum()
    bound = np.ceil(idle_time / np.sort(day.weight)[:links].sum())

    def solve():
        low, high = 0, bound
        while high - low > ROUNDING:
            # Buffers are whole seconds, so each bound moves on to a value that a link could have.
            buffers = np.ceil((low + high) / 2 * day.weight - ROUNDING)
            if solver(*_backward_flow(day.jobs, network(day, day.start - buffers))) >= links:
                low = (buffers / day.weight).min()
            else:
                high = ((buffers - 1) / day.weight).max()
        return low

    return solve


def max_min_on_all_links(day):
    """Bisection with OR-Tools on a list of links that shrinks as the floor rises.

    It needs fewer probes than `max_min`, which makes it the faster on the smallest days.
    """
    jobs, buffers = day.jobs, day.buffers()
    befores, afters = (ends.astype(np.int32) for ends in np.nonzero(buffers >= 0))
    all_ratings = buffers[befores, afters] / day.weight[afters]

    def solve():
        # OR-Tools is faster on these with the earliest job first.
        tails, heads = jobs - 1 - befores[::-1], 2 * jobs - 1 - afters[::-1]
        ratings = all_ratings[::-1]
        candidates = np.unique(ratings)
        low, high = 0, len(candidates) - 1
        while low < high:
            middle = (low + high + 1) // 2
            kept = ratings >= candidates[middle]
            arcs = Arcs(tails[kept], heads[kept])
            if ortools(*_forward_flow(jobs, arcs, capacity=1)) >= jobs - day.spotters:
                low, (tails, heads), ratings = middle, arcs, ratings[kept]
            else:
                high = middle - 1
        return candidates[low]

    return solve


def _forward_flow(jobs, arcs, capacity):
    """A solver's arguments. A source feeds each arrival, and each departure feeds a sink."""
    source, sink, each = 3 * jobs, 3 * jobs + 1, np.arange(jobs)
    tails = np.concatenate((arcs.tails, each + jobs, np.full(jobs, source)), dtype=np.int32)
    heads = np.concatenate((arcs.heads, np.full(jobs, sink), each), dtype=np.int32)
    return tails, heads, np.repeat([capacity, 1], [len(arcs.tails), 2 * jobs]), source, sink


def _backward_flow(jobs, arcs):
    """Both solvers are faster on a time-space network with its arcs turned round."""
    tails, heads, capacities, source, sink = _forward_flow(jobs, arcs, capacity=jobs)
    return heads, tails, capacities, sink, source
