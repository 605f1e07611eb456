"""The best plan for a fleet, and the smallest fleet with a plan."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from numpy.typing import ArrayLike

from yardplan.model import Plan, Problem, Spotter
from yardplan.solving.costs import LinkCostFunction
from yardplan.solving.exact.bottleneck import check_forced_links_reach_floor
from yardplan.solving.exact.stages import Planner
from yardplan.solving.exact.thresholds import FloorSearch
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import objective_for
from yardplan.solving.watch import Flag, Watch


def solve(
    problem: Problem,
    spotters: int | Sequence[Spotter],
    objective: str = "max-min",
    *,
    floor: float | None = None,
    scale: float | None = None,
    delays: ArrayLike | None = None,
    link_cost: ArrayLike | LinkCostFunction | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
    leave_out: bool = False,
    time_limit: float | None = None,
    cancel: Flag | None = None,
    progress: Callable[[float], object] | None = None,
) -> Plan:
    """Assigns every job to a spotter, optimally. The same input always gives the same plan.

    Args:
        problem: The jobs.
        spotters: A count of spotters that are free from the horizon's start, each of which gets
            a job if there are enough; or `Spotter` objects, which may stay idle.
        objective: What to optimise, with b a job's buffer and w its weight.
            "max-min": the least b / w over all links.
            "max-sum": the sum of w * b, first jobs included.
            "balanced": max-min, and then the least sum of w * exp(-b / scale).
            "expected-delay": the least weighted lateness that single links pass on in `delays`.
            "least-cost": the least sum of `link_cost`.
            "feasible": nothing.
        floor: Use only links whose b / w is at least this.
        scale: For balanced, in seconds. By default, the length of the day times spotters per job.
        delays: For expected-delay: each job's own shift in seconds, one row for each scenario.
        link_cost: For least-cost: a job-by-job matrix, or a function of three arrays (before,
            after, buffer) that returns the links' costs. inf forbids a link; first jobs are free.
        forbidden: Links (before, after), as job positions, that the plan must not use.
        forced: Links that the plan must use.
        leave_out: With too few spotters, leave out jobs of the least total weight, and optimise
            the objective over the others. No job of a forced link is left out.
        time_limit: Stop after this many seconds.
        cancel: Stop once this flag, such as a `threading.Event`, is set.
        progress: Called about 20 times a second with the estimated share that is done.

    Raises:
        InputError: An argument is malformed, or forced links clash.
        InfeasibleError: The spotters are too few. It says how many are needed, and why.
        StoppedError: The time limit or the cancel flag ended the solve.

    >>> solve(Problem([0, 50, 100, 150], [60, 110, 160, 210], travel=30), spotters=2).routes
    ((0, 2), (1, 3))
    """
    watch = Watch(time_limit, cancel, progress)
    rules = link_rules(problem, spotters, floor, forbidden, forced)
    goal = objective_for(objective, rules, scale, delays, link_cost)
    return Planner(rules, goal, watch, bool(leave_out)).solve()


def min_fleet(
    problem: Problem,
    *,
    floor: float | None = None,
    forbidden: Iterable[tuple[int, int]] = (),
    forced: Iterable[tuple[int, int]] = (),
) -> int:
    """The fewest spotters that can do every job. The options are those of `solve`.

    >>> min_fleet(Problem([0, 50, 100, 150], [60, 110, 160, 210], travel=30))
    2
    """
    rules = link_rules(problem, 0, floor, forbidden, forced)
    check_forced_links_reach_floor(rules)
    watch = Watch()
    return FloorSearch(rules.network(watch), rules.worst_forced_link(), watch).probe(rules.floor)
