"""Random days, by the recipe of Section 4.1 of the paper."""

from __future__ import annotations

import heapq

import numpy as np
from numpy.typing import NDArray

from yardplan.model import MAX_JOBS, real_number, whole_number
from yardplan.terminal.appointments import day_from_appointments
from yardplan.terminal.array_checks import Faults
from yardplan.terminal.day import Day
from yardplan.terminal.yard import Yard

_MEAN_HANDLING = 1800.0
_HANDLING_DEVIATION = 360.0  # The paper's "variance of 6 min".
_FIRST_ARRIVAL = 1800.0
_LONGEST_INTERARRIVAL = 86_400.0


def generate(
    doors: int,
    lines: int,
    seed: int = 0,
    mean_interarrival: float | None = None,
    *,
    trucks: int | None = None,
    **dimensions: float,
) -> Day:
    """Draw a day of trucks, dock them first come, first served, and derive their jobs.

    Args:
        doors: The number of dock doors.
        lines: The number of parking lines, each with one slot for each door.
        seed: The same seed gives the same day, under one version of NumPy.
        mean_interarrival: Mean seconds between trucks. The default is the ``1800 / doors`` of
            the paper's text; its Table 3 fits 77.
        trucks: One for each slot by default. More make a longer day, on which the slots are
            handed out again in the same order, without a check that they are vacant.
        **dimensions: Any other field of `Yard`.

    Returns:
        The day, with two jobs for each truck.

    Examples:
        >>> len(generate(doors=20, lines=2).problem)
        80
    """
    with Faults() as faults:
        with faults.collect():
            yard = Yard(doors, lines, **dimensions)
        with faults.collect():
            random = np.random.default_rng(whole_number("seed", seed))
        with faults.collect():
            if mean_interarrival is not None:
                mean_interarrival = real_number(
                    "mean_interarrival", mean_interarrival, least=0, most=_LONGEST_INTERARRIVAL
                )
        with faults.collect():
            if trucks is not None and whole_number("trucks", trucks, least=1) > MAX_JOBS // 2:
                faults.add(f"trucks is {trucks:,}; the limit is {MAX_JOBS // 2:,}")
    slots = yard.doors * yard.lines
    count = slots if trucks is None else int(trucks)
    if mean_interarrival is None:
        mean_interarrival = _MEAN_HANDLING / yard.doors

    arrival = _arrivals(random, yard, count, mean_interarrival)
    handling = np.maximum(np.rint(random.normal(_MEAN_HANDLING, _HANDLING_DEVIATION, count)), 1)
    slot = yard.doors + np.resize(random.permutation(slots), count)
    importance = random.uniform(1, 5, (count, 1))
    weight = np.round(importance * random.uniform(0.5, 2, (count, 2)), 3)

    door, begin = first_come_first_served(arrival, handling, yard.doors)
    trailer = [f"T{number}" for number in range(1, count + 1)]
    return day_from_appointments(
        trailer, door, slot, begin, begin + handling, yard, arrival=arrival, weight=weight
    )


def first_come_first_served(
    arrival: NDArray[np.float64], handling: NDArray[np.float64], doors: int
) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """Give each truck, in order of arrival, the door that is free first; return door and begin."""
    door = np.empty(len(arrival), dtype=np.intp)
    begin = np.empty(len(arrival))
    free = [(-np.inf, number) for number in range(doors)]
    for truck in np.argsort(arrival, kind="stable").tolist():
        free_from, number = free[0]
        door[truck], begin[truck] = number, max(free_from, arrival[truck])
        heapq.heapreplace(free, (float(begin[truck] + handling[truck]), number))
    return door, begin


def _arrivals(
    random: np.random.Generator, yard: Yard, count: int, mean_gap: float
) -> NDArray[np.float64]:
    # The first truck comes no sooner than the longest move takes. In a yard far larger than the
    # paper's, its move would otherwise start before 0.
    slots = yard.doors + np.arange(yard.doors * yard.lines)
    longest_move = yard.move_seconds(slots, [[0], [yard.doors - 1]]).max()
    gaps = np.concatenate([[0.0], random.exponential(mean_gap, count - 1)])
    arrival: NDArray[np.float64] = max(_FIRST_ARRIVAL, longest_move) + np.rint(gaps.cumsum())
    return arrival
