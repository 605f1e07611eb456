"""General-purpose exact solvers, each given the fastest formulation that we found for it.

A peer is a function from a workload to a function without arguments, which returns the optimum.
The first builds the peer's input and the second solves, so that either or both can be timed.
"""

from functools import partial

from peers import assignment, max_flow, min_cost_flow
from peers.time_space import lines_by_place, one_line

# For any day. They are the fastest where there are about as many places as jobs, as in a yard.
YARD_PEERS = {
    "max-sum": {
        "LEMON": partial(min_cost_flow.lemon, min_cost_flow.transport),
        "OR-Tools": partial(min_cost_flow.ortools, min_cost_flow.transport),
        "POT": min_cost_flow.pot,
        "SciPy": assignment.scipy,
        "lap": assignment.lapjv,
        "lapx": assignment.lapjvr,
    },
    "max-min": {
        "OR-Tools": partial(max_flow.max_min, max_flow.ortools, one_line),
        "OR-Tools-all-links": max_flow.max_min_on_all_links,
        "SciPy": partial(max_flow.max_min, max_flow.scipy, one_line),
    },
    "min-fleet": {
        "OR-Tools": partial(max_flow.min_fleet, max_flow.ortools, one_line),
        "SciPy": partial(max_flow.min_fleet, max_flow.scipy, one_line),
    },
}

# For days with few places. Those for max-sum need equal weights too.
TIMETABLE_PEERS = {
    "max-sum": {
        "LEMON": partial(min_cost_flow.lemon, min_cost_flow.time_space),
        "OR-Tools": partial(min_cost_flow.ortools, min_cost_flow.time_space),
    },
    "max-min": {"OR-Tools": partial(max_flow.max_min, max_flow.ortools, lines_by_place)},
    "min-fleet": {"OR-Tools": partial(max_flow.min_fleet, max_flow.ortools, lines_by_place)},
}
