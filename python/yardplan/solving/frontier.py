"""The trade between the sum of buffers and the least buffer (the paper's Section 4.4)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from yardplan.model import Plan, Problem, Spotter, real_number
from yardplan.solving.costs import BufferGain
from yardplan.solving.exact.stages import Planner
from yardplan.solving.links import link_rules
from yardplan.solving.objectives import objective_for
from yardplan.solving.planning import check_links_suffice
from yardplan.solving.request import Request
from yardplan.solving.watch import Flag, Watch

_SUMMING_ERROR = 1e-13  # equal sums differ by less than this share, whatever their order


def pareto(
    problem: Problem,
    spotters: int | Sequence[Spotter],
    step: float | None = None,
    *,
    time_limit: float | None = None,
    cancel: Flag | None = None,
    progress: Callable[[float], object] | None = None,
) -> list[Plan]:
    """The max-sum plans over a rising floor: F_min rises along the list, and F_sum falls.

    Each plan is efficient: none is better in one figure and as good in the other. Without a step,
    every efficient point is listed. With one, the floors are its multiples, as far as a plan
    reaches them, and a plan that is best for several is listed once.
    The other arguments and the errors are those of `solve`. Ends of shifts, breaks and jobs that
    need skills are refused, as no frontier could be proven under them.

    Examples:
        >>> problem = Problem([3, 6, 9, 11], [5, 8, 15, 14], travel=1, weight=[1, 2, 1, 3])
        >>> [(plan.buffer_sum, round(plan.buffer_min, 2)) for plan in pareto(problem, 2)]
        [(36.0, 0.0), (24.0, 0.67)]
    """
    watch = Watch(time_limit, cancel, progress)
    stride = None if step is None else real_number("step", step, least=1e-30)
    rules = link_rules(problem, spotters)
    request = Request(rules, objective_for("max-sum", rules), watch)
    check_links_suffice(request, "pareto")
    planner = Planner(request)
    highest = planner.highest_floor(planner.feasible(), 0.02)
    assigner = planner.assigner(BufferGain(problem), 0.0)

    def best_over(floor: float) -> Plan:
        watch(floor / highest if floor else 0.0)
        return planner.proven_plan(*assigner.solve(floor), floor)

    plans = list(_efficient_plans(best_over, highest, stride))
    watch.finish()
    return plans


def _efficient_plans(
    best_over: Callable[[float], Plan], highest: float, step: float | None
) -> Iterator[Plan]:
    plan = best_over(0.0)
    while plan.buffer_min < highest:
        safer = best_over(math.nextafter(plan.buffer_min, math.inf))
        if safer.buffer_sum < plan.buffer_sum * (1 - _SUMMING_ERROR):
            yield plan
            floor = _floor_above(plan.buffer_min, step)
            if floor > highest:
                return
            if floor > safer.buffer_min:
                safer = best_over(floor)
        plan = safer
    yield plan


def _floor_above(reached: float, step: float | None) -> float:
    just_above = math.nextafter(reached, math.inf)
    if step is None:
        return just_above
    steps = math.floor(reached / step)
    floors = (count * step for count in range(steps, steps + 3))  # the quotient may be one off
    return next((floor for floor in floors if floor > reached), just_above)
