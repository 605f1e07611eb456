"""The disturbances of Section 4.3, and the delay that they give each job."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yardplan import _replay
from yardplan.model import InputError, Problem, chooses_doors, real_number, whole_number
from yardplan.terminal.array_checks import Faults
from yardplan.terminal.trucks import TruckSchedule

Disturbance = tuple[float, float]
"""The probability that a truck is delayed, and the longest delay in seconds."""

WORST_CASE: Disturbance = (0.2, 3600)
"""The strongest disturbance of the paper's study."""

_LONGEST_DELAY = 1e9
# Scenarios are drawn in blocks of half a megabyte, which stay in the cache.
_BLOCK_VALUES = 1 << 16


def blocks_of_runs(runs: int, jobs: int) -> Iterator[slice]:
    """Split scenarios into blocks that bound both memory and the wait for Ctrl-C."""
    size = max(1, _BLOCK_VALUES // max(1, jobs))
    return (slice(first, min(first + size, runs)) for first in range(0, runs, size))


class _Queues(NamedTuple):
    """The queues at the doors, with one entry for each truck in the order of docking."""

    inbound: NDArray[np.intp]
    outbound: NDArray[np.intp]
    ahead: NDArray[np.intp]  # The job that clears the door for this truck, or -1.
    gap: NDArray[np.float64]  # How long the door then stands empty.
    wait: NDArray[np.float64]  # How long the truck waits for the door.


class DelaySampler:
    """Draws the disturbances of one day, and re-times its trucks."""

    def __init__(
        self,
        problem: Problem,
        trucks: TruckSchedule,
        late_arrival: Disturbance | None,
        slow_handling: Disturbance | None,
    ) -> None:
        with Faults() as faults:
            self._late_arrival = _checked_disturbance("late_arrival", late_arrival, faults)
            self._slow_handling = _checked_disturbance("slow_handling", slow_handling, faults)
        self._jobs = len(problem)
        if chooses_doors(problem):  # which truck holds up which is then up to each plan
            trucks = tuple(truck._replace(door=str(truck.inbound)) for truck in trucks)
        self._queues = _queues(problem, trucks)

    def sample(self, runs: int, seed: int) -> NDArray[np.float64]:
        """Return the delays of all scenarios as one array."""
        runs = whole_number("runs", runs, least=1)
        if runs * max(1, self._jobs) > np.iinfo(np.intp).max // 8:
            raise InputError(f"runs is {runs}, more than an array can hold")
        delays = np.empty((runs, self._jobs))
        for rows, block in zip(
            blocks_of_runs(runs, self._jobs), self.stream(runs, seed), strict=True
        ):
            delays[rows] = block
        return delays

    def stream(self, runs: int, seed: int) -> Iterator[NDArray[np.float64]]:
        """Yield the rows of ``sample``, a block at a time."""
        runs = whole_number("runs", runs, least=1)
        random = np.random.default_rng(whole_number("seed", seed))
        for rows in blocks_of_runs(runs, self._jobs):
            yield self.retime(*self.draw(random, rows.stop - rows.start))

    def draw(
        self, random: np.random.Generator, runs: int
    ) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Return each truck's seconds of late arrival and of slow handling, as (runs, trucks)."""
        uniform = random.random((runs, 2, len(self._queues.inbound)))
        return (
            _seconds(uniform[:, 0], *self._late_arrival),
            _seconds(uniform[:, 1], *self._slow_handling),
        )

    def retime(self, late: NDArray[np.float64], slow: NDArray[np.float64]) -> NDArray[np.float64]:
        """Return the delay of each job that follows from the trucks' own delays."""
        delays = np.zeros((len(late), self._jobs))
        _replay.retime_trucks(*self._queues, late, slow, delays)
        return delays


def _checked_disturbance(name: str, value: Disturbance | None, faults: Faults) -> Disturbance:
    if value is None:
        return 0.0, 0.0
    try:
        probability, longest = value
    except (TypeError, ValueError):
        faults.add(f"{name} must be (probability, longest delay in seconds), not {value!r}")
        return 0.0, 0.0
    with faults.collect():
        probability = real_number(f"the probability of {name}", probability, least=0, most=1)
    with faults.collect():
        longest = real_number(f"the longest delay of {name}", longest, least=0, most=_LONGEST_DELAY)
    return probability, longest


def _seconds(
    uniform: NDArray[np.float64], probability: float, longest: float
) -> NDArray[np.float64]:
    if probability == 0:
        return np.zeros(uniform.shape)
    # One draw decides both whether a truck is delayed and by how much. A draw that is below the
    # probability is uniform below it.
    seconds: NDArray[np.float64] = np.maximum(probability - uniform, 0.0)
    seconds /= probability
    seconds *= longest
    return np.floor(seconds, out=seconds)


def _queues(problem: Problem, trucks: TruckSchedule) -> _Queues:
    """Queue the trucks; a job without one counts as a truck with a door to itself."""
    cleared_by: dict[str, int] = {}
    rows = []
    for truck in trucks:
        rows.append((truck.inbound, truck.outbound, cleared_by.get(truck.door, -1)))
        cleared_by[truck.door] = truck.outbound
    served = {job for truck in trucks for job in (truck.inbound, truck.outbound)}
    rows.extend((job, job, -1) for job in range(len(problem)) if job not in served)
    inbound, outbound, ahead = np.array(rows, dtype=np.intp).reshape(-1, 3).T.copy()

    docks = problem.end[inbound]
    wait = np.zeros(len(rows))
    wait[: len(trucks)] = docks[: len(trucks)] - [truck.arrival for truck in trucks]
    # A negative gap counts as 0. Windows that overlap at a door were booked so, and cause no delay
    # by themselves.
    gap = np.maximum(docks - problem.start[ahead], 0.0)
    return _Queues(inbound, outbound, ahead, gap, wait)
