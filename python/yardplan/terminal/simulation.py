"""What delays do to a fixed plan: the lateness of each job, and the paper's three measures."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from yardplan import _replay
from yardplan.model import InputError, Plan, busy_routes, checked_delays
from yardplan.terminal.day import Day
from yardplan.terminal.delays import WORST_CASE, DelaySampler, Disturbance, blocks_of_runs
from yardplan.terminal.statistics import RunningMean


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
    """Return the seconds by which each job ends after its shifted end, as (runs, jobs).

    ``delays`` holds each job's own shift, in the same shape. Every spotter works through its
    route in order, and starts a job once the job is ready and the spotter has reached it. A late
    spotter does not delay the door in turn. A job that the plan leaves out gets NaN.
    """
    links = _links(plan)
    shifts = checked_delays(delays, len(plan.problem))
    lateness = np.full(shifts.shape, np.nan)
    for rows in blocks_of_runs(*shifts.shape):
        _replay.replay_routes(*links, shifts[rows], lateness[rows])
    return lateness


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
    """
    links = _links(plan)
    _check_same_jobs(day, plan)
    blocks: Iterable[NDArray[np.float64]]
    if delays is None:
        sampler = DelaySampler(day.problem, day.trucks or (), late_arrival, slow_handling)
        blocks = sampler.stream(runs, seed)
    else:
        shifts = checked_delays(delays, len(day.problem))
        blocks = (shifts[rows] for rows in blocks_of_runs(*shifts.shape))

    measures = Measures(day, left_out=plan.left_out)
    for block in blocks:
        lateness = np.zeros(block.shape)
        _replay.replay_routes(*links, block, lateness)
        measures.add(lateness)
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


class _Links(NamedTuple):
    """A plan's jobs in the order of their routes, each with its link in."""

    job: NDArray[np.intp]
    predecessor: NDArray[np.intp]
    buffer: NDArray[np.float64]


def _links(plan: Plan) -> _Links:
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {type(plan).__name__}")
    jobs = np.array([job for _, route in busy_routes(plan) for job in route], dtype=np.intp)
    buffers = plan.buffers[jobs]
    if unreachable := jobs[np.isneginf(buffers)].tolist():
        ids = plan.problem.ids
        raise InputError(*(f"plan has no route to job {ids[job]!r}" for job in unreachable))
    return _Links(jobs, plan.predecessors[jobs].astype(np.intp), buffers)


def _check_same_jobs(day: Day, plan: Plan) -> None:
    if not isinstance(day, Day):
        raise InputError(f"day must be a Day, not {type(day).__name__}; try Day(problem)")
    ours, theirs = day.problem, plan.problem
    if not (np.array_equal(ours.start, theirs.start) and np.array_equal(ours.end, theirs.end)):
        raise InputError("plan was made for other jobs than those of day")
