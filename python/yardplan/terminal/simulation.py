"""What delays do to a fixed plan: the lateness of each job, and the paper's three measures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan.model import InputError, Plan, checked_delays, replayer
from yardplan.terminal.day import Day, day_at_doors
from yardplan.terminal.delays import WORST_CASE, DelaySampler, Disturbance, blocks_of_runs
from yardplan.terminal.statistics import RunningMean

_RUNS_IN_A_BATCH = 128
_MOST_BLOCKS_IN_A_BATCH = 32


@dataclass(frozen=True)
class Simulation:
    """The lateness of a plan in minutes, as means over ``runs`` scenarios.

    Each ``_margin`` is half the width of that mean's 95% confidence interval, or None after a
    single run. ``trl`` and ``drl`` are None for a day without trucks.

    Attributes:
        awl: Average weighted lateness: weight times lateness, per job.
        trl: Truck-related lateness: that of the moves away from a door, per truck.
        drl: Dock-related lateness: that of the moves to a door, per door in use.
    """

    runs: int
    awl: float
    awl_margin: float | None
    trl: float | None
    trl_margin: float | None
    drl: float | None
    drl_margin: float | None


def replay(plan: Plan, delays: ArrayLike) -> NDArray[np.float64]:
    """Return the seconds by which each job is later than its delayed time, as (runs, jobs).

    A delay moves a job's start and its earliest time alike. Every spotter works through its route
    in order, with its breaks in their places, and starts a job once the job is ready and the
    spotter has reached it. A late spotter delays the door in turn only through waits that were
    given, or that appointments imply. A job that the plan leaves out gets NaN.

    Args:
        plan: The plan to follow.
        delays: Each job's own delay in seconds, one row for each scenario.

    Raises:
        InputError: The delays are malformed, or the plan has a link without a route.
    """
    return _checked_replayer(plan)(checked_delays(delays, len(plan.problem)))


def simulate(
    day: Day,
    plan: Plan,
    delays: ArrayLike | None = None,
    *,
    runs: int = 1000,
    seed: int = 0,
    late_arrival: Disturbance | None = WORST_CASE,
    slow_handling: Disturbance | None = WORST_CASE,
) -> Simulation:
    """Replay a plan under delays, and measure its lateness.

    Without ``delays``, the scenarios are those of ``day.sample_delays`` for the other arguments.
    They are then drawn a block at a time, so memory does not grow with ``runs``. Jobs that the
    plan leaves out are not counted.

    Args:
        day: The plan's jobs, with their trucks if these are known.
        plan: The plan to follow.
        delays: Each job's own delay in seconds, one row for each scenario.
        runs: How many scenarios to sample.
        seed: As in `Day.sample_delays`.
        late_arrival: Likewise.
        slow_handling: Likewise.

    Returns:
        AWL, TRL and DRL in minutes, with their margins.
    """
    lateness_under = _checked_replayer(plan)
    day = _as_planned(day, plan)
    blocks: Iterable[NDArray[np.float64]]
    if delays is None:
        sampler = DelaySampler(day.problem, day.trucks or (), late_arrival, slow_handling)
        blocks = sampler.stream(runs, seed)
    else:
        seconds = checked_delays(delays, len(day.problem))
        blocks = (seconds[rows] for rows in blocks_of_runs(*seconds.shape))

    measures = Measures(day, left_out=plan.left_out)
    for batch in _batches(blocks):
        lateness = lateness_under(np.concatenate(batch) if len(batch) > 1 else batch[0])
        lateness[:, list(plan.left_out)] = 0
        for block in np.split(lateness, np.cumsum([len(rows) for rows in batch[:-1]], dtype=int)):
            measures.add(block)
    return measures.result()


class Measures:
    """Turns the lateness of jobs into AWL, TRL and DRL, averaged over scenarios as they come."""

    def __init__(self, day: Day, left_out: Iterable[int] = ()) -> None:
        done = np.ones(len(day.problem))
        done[list(left_out)] = 0
        shares = [done * day.problem.weight / max(1, done.sum())]
        if day.trucks:
            outbound, inbound = np.zeros((2, len(done)))
            outbound[[truck.outbound for truck in day.trucks]] = 1
            inbound[[truck.inbound for truck in day.trucks]] = 1
            doors = len({truck.door for truck in day.trucks})
            shares += [outbound / max(1, (outbound * done).sum()), inbound / doors]
        self._shares = np.array(shares) / 60
        self._means = RunningMean(len(shares))

    def add(self, lateness: NDArray[np.float64]) -> None:
        """Take in seconds of lateness, as (runs, jobs)."""
        # Unlike a matrix product, einsum starts no threads, so every machine adds in one order.
        self._means.add(np.einsum("rj,mj->rm", lateness, self._shares))

    def result(self) -> Simulation:
        runs, (awl, *by_trucks) = self._means.count, self._means.estimates()
        if not by_trucks:
            return Simulation(runs, *awl, None, None, None, None)
        trl, drl = by_trucks
        return Simulation(runs, *awl, *trl, *drl)


def _checked_replayer(plan: Plan) -> Callable[[NDArray[np.float64]], NDArray[np.float64]]:
    """A function from scenarios of delay to the lateness of the plan's jobs."""
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    if unreachable := np.flatnonzero(np.isposinf(plan.drives)).tolist():
        ids = plan.problem.ids
        raise InputError(*(f"plan has no route to job {ids[job]!r}" for job in unreachable))
    return replayer(plan)


def _batches(blocks: Iterable[NDArray[np.float64]]) -> Iterator[list[NDArray[np.float64]]]:
    """Gathers the small blocks of a large day, as each call of the core times the plan afresh."""
    batch, runs = [], 0
    for block in blocks:
        batch.append(block)
        runs += len(block)
        if runs >= _RUNS_IN_A_BATCH or len(batch) == _MOST_BLOCKS_IN_A_BATCH:
            yield batch
            batch, runs = [], 0
    if batch:
        yield batch


def _as_planned(day: Day, plan: Plan) -> Day:
    """The day at the plan's doors, once it is seen to have the plan's jobs."""
    if not isinstance(day, Day):
        raise InputError(f"day must be a Day, not {type(day).__name__}; try Day(problem)")
    day = day_at_doors(day, plan) if day.problem.ids == plan.problem.ids else day
    ours, theirs = day.problem, plan.problem
    if not (np.array_equal(ours.start, theirs.start) and np.array_equal(ours.end, theirs.end)):
        raise InputError("plan was made for other jobs than those of day")
    return day
