"""How well a roster fits a day: hour by hour, and with a driver more or fewer on each shift."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from yardplan.analysis.comparison import OnProgress, share_of
from yardplan.model import Floats, Plan, Problem, Spotter
from yardplan.model.rules.off_duty import OffDuty
from yardplan.solving import solve
from yardplan.solving.objectives import LEAST_LATE

HOUR = 3600

Period = tuple[float, float]


class Hour(NamedTuple):
    """The jobs that are due in one hour of the clock, and the drivers that there are for them.

    Attributes:
        start: When the hour begins.
        drivers: The fewest on shift when one of these jobs is due.
        at_once: The most jobs that would be under way at such a time, if none were late.
        jobs: How many jobs are due.
        late_jobs: How many of them start late.
        left_out: How many of them nobody can do.
        seconds_late: Their lateness, summed.
        worst_seconds_late: The greatest.
    """

    start: float
    drivers: int
    at_once: int
    jobs: int
    late_jobs: int
    left_out: int
    seconds_late: float
    worst_seconds_late: float

    @property
    def is_short(self) -> bool:
        return bool(self.late_jobs or self.left_out)


class Shift(NamedTuple):
    """Drivers with the same hours, and the day's plan with one more and one fewer of them.

    `one_fewer` is None if jobs are pinned to each of them.
    """

    hours: tuple[Period, ...]
    drivers: tuple[Spotter, ...]
    one_more: Plan
    one_fewer: Plan | None


def staffing(
    problem: Problem, roster: Sequence[Spotter], progress: OnProgress = None, **settings: Any
) -> tuple[Plan, list[Shift]]:
    """The least-late plan of the roster, and what a change to each shift would do.

    Jobs that nobody can do are left out, so that every roster has a plan to compare.
    """
    groups: defaultdict[tuple[Period, ...], list[Spotter]] = defaultdict(list)
    for driver in roster:
        groups[shifts_of(driver, problem)].append(driver)
    steps = count()

    def plan_for(drivers: Sequence[Spotter]) -> Plan:
        share = share_of(progress, next(steps), 1 + 2 * len(groups))
        return solve(problem, drivers, LEAST_LATE, leave_out=True, progress=share, **settings)

    plan, shifts = plan_for(roster), []
    for hours, drivers in sorted(groups.items()):
        more = plan_for([*roster, _one_more(drivers, roster)])
        spared = _most_easily_spared(drivers, settings.get("pinned") or {})
        fewer = plan_for([driver for driver in roster if driver is not spared]) if spared else None
        shifts.append(Shift(hours, tuple(drivers), more, fewer))
    return plan, shifts


def hours_of(plan: Plan) -> list[Hour]:
    """Each hour in which jobs are due, for a plan of named spotters."""
    problem, roster = plan.problem, plan.spotters or ()
    shifts = [shift for driver in roster for shift in shifts_of(driver, problem)]
    begins, ends = np.reshape(shifts, (-1, 2)).T
    drivers = _under_way(begins, ends, problem.start)
    at_once = _under_way(problem.start, problem.end, problem.start)
    hour_of_job, late = problem.start // HOUR, np.nan_to_num(plan.lateness)

    def hour(number: float) -> Hour:
        due = hour_of_job == number
        return Hour(
            start=number * HOUR,
            drivers=int(drivers[due].min()),
            at_once=int(at_once[due].max()),
            jobs=int(due.sum()),
            late_jobs=int((late[due] > 0).sum()),
            left_out=int(np.isnan(plan.lateness[due]).sum()),
            seconds_late=round(float(late[due].sum()), 3),
            worst_seconds_late=float(late[due].max()),
        )

    return list(map(hour, np.unique(hour_of_job).tolist()))


def shifts_of(driver: Spotter, problem: Problem) -> tuple[Period, ...]:
    """When a driver is at work. The last shift ends at inf for one who never goes home."""
    off = sorted(
        (pause.earliest, pause.earliest + pause.duration)
        for pause in driver.breaks
        if isinstance(pause, OffDuty)
    )
    begins = problem.horizon_start if driver.available is None else driver.available
    edges = [begins, *chain(*off), math.inf if driver.until is None else driver.until]
    return tuple(zip(edges[::2], edges[1::2], strict=True))


def _under_way(starts: Floats, ends: Floats, times: Floats) -> Floats:
    """How many of the periods hold each of the times."""
    begun, over = (np.searchsorted(np.sort(edge), times, side="right") for edge in (starts, ends))
    return (begun - over).astype(float)


def _one_more(drivers: Sequence[Spotter], roster: Sequence[Spotter]) -> Spotter:
    """A double of the most skilled driver of a shift."""
    taken = {driver.name for driver in roster}
    name = next(name for number in count(1) if (name := f"extra {number}") not in taken)
    return replace(max(drivers, key=lambda driver: len(driver.skills)), name=name)


def _most_easily_spared(drivers: Sequence[Spotter], pinned: Mapping[int, str]) -> Spotter | None:
    """The least skilled driver without pinned jobs."""
    free = [driver for driver in reversed(drivers) if driver.name not in pinned.values()]
    return min(free, key=lambda driver: len(driver.skills), default=None)
