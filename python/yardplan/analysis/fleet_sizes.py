"""One day with fleets of different sizes, above the minimum and below it."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from yardplan.analysis.comparison import OnProgress, share_of
from yardplan.model import InfeasibleError, Plan, Problem
from yardplan.solving import solve

_MOST_SIZES = 15
_FEWEST_SIZES = 3
# The jobs to search, summed over all fleet sizes. A large day thus gets fewer sizes.
_JOBS_TO_SEARCH = 8000


def smallest_useful_fleet(problem: Problem) -> int:
    """The fewest spotters whose hours cover the work. With fewer, the backlog only grows."""
    if not len(problem):
        return 1
    span = problem.end.max() - problem.start.min()
    return max(1, math.ceil((problem.end - problem.start).sum() / span)) if span else 1


def spread_out(sizes: Sequence[int], jobs: int) -> list[int]:
    """As many of the rising `sizes` as can be searched quickly.

    They lie closest at the small end, where one more spotter matters most.
    """
    count = min(_MOST_SIZES, max(_FEWEST_SIZES, _JOBS_TO_SEARCH // max(1, jobs)))
    if len(sizes) <= count:
        return list(sizes)
    wanted = np.geomspace(sizes[0], sizes[-1], count)
    nearest = np.abs(np.subtract.outer(wanted, sizes)).argmin(axis=1)
    # Make the sizes distinct: where two round to the same one, the second takes the next.
    places = np.maximum.accumulate(nearest - np.arange(count)) + np.arange(count)
    return [sizes[place] for place in places if place < len(sizes)]


def fleet_plans(
    problem: Problem,
    sizes: Sequence[int],
    objective: str,
    progress: OnProgress = None,
    **settings: Any,
) -> list[Plan]:
    """The best plan for each number of spotters that has one."""
    plans = []
    for step, size in enumerate(sizes):
        try:
            share = share_of(progress, step, len(sizes))
            plans.append(solve(problem, size, objective, progress=share, **settings))
        except InfeasibleError:
            continue  # missing routes can leave a small fleet without a plan, however late
    return plans
