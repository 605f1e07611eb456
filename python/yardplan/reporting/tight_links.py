"""The links of a plan that deserve a look."""

import numpy as np

from yardplan.model import Integers, Plan
from yardplan.reporting.lateness import begun_jobs, late_jobs


def linked_jobs(plan: Plan) -> Integers:
    """The jobs whose buffer counts in F_min: all but the first of an unnamed spotter."""
    counts = plan.predecessors >= 0 if plan.spotters is None else ~np.isnan(plan.buffers)
    return np.flatnonzero(counts)


def tightest_jobs(plan: Plan, count: int) -> list[int]:
    """The jobs ahead whose links are possible and have the least weighted buffer, least first."""
    jobs = linked_jobs(plan)
    jobs = np.setdiff1d(jobs[plan.buffers[jobs] >= 0], np.array(begun_jobs(plan), dtype=np.int64))
    order = np.lexsort((plan.starts[jobs], plan.buffers[jobs] / plan.problem.weight[jobs]))
    tightest: list[int] = jobs[order[:count]].tolist()
    return tightest


def highlighted_jobs(plan: Plan) -> list[int]:
    """The tightest links that a chart marks: ten, or fewer if that would mark most of the chart.

    A plan with late jobs has none, as each of those has no buffer, and matters more.
    """
    if late_jobs(plan):
        return []
    return tightest_jobs(plan, min(10, max(1, len(linked_jobs(plan)) // 4)))
