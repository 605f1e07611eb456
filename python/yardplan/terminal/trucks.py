"""Which truck each job serves, and at which door."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from yardplan.model import InputError, Problem, listed
from yardplan.terminal.array_checks import Faults, one_each


class Truck(NamedTuple):
    """One visit of a trailer to a door.

    It stands at the door from the end of job ``inbound`` to the start of job ``outbound``, and
    could have stood there from ``arrival`` on.
    """

    trailer: str
    door: str
    arrival: float
    inbound: int
    outbound: int


TruckSchedule = tuple[Truck, ...]


def pair_moves(
    problem: Problem, trailer: Sequence[str], door: Sequence[str], arrival: ArrayLike | None = None
) -> TruckSchedule:
    """Find the trucks behind jobs that name their trailer and door.

    The arguments have one entry for each job. In order of time, a trailer's jobs at a door take
    it there and away again, in turn. A job with an empty trailer or door serves no truck.
    ``arrival`` is read at the inbound job; where it is absent or NaN, the truck is just in time.
    """
    jobs = len(problem)
    if len(trailer) != jobs or len(door) != jobs:
        raise InputError(f"trailer and door must have one entry for each of the {jobs} jobs")
    arrivals = one_each("arrival", np.nan if arrival is None else arrival, jobs)
    arrivals = np.where(np.isnan(arrivals), problem.end, arrivals)

    moves: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for job in np.lexsort((problem.end, problem.start)).tolist():
        if trailer[job] and door[job]:
            moves[trailer[job], door[job]].append(job)

    trucks = []
    with Faults() as faults:
        for (name, place), visits in moves.items():
            if len(visits) % 2:
                faults.add(
                    f"trailer {name!r} has an odd number of jobs at door {place!r}, the last being "
                    f"{problem.ids[visits[-1]]!r}: each visit needs a move in and a move out"
                )
            for inbound, outbound in zip(visits[::2], visits[1::2], strict=False):
                trucks.append(Truck(name, place, float(arrivals[inbound]), inbound, outbound))
    return tuple(trucks)


def checked_trucks(problem: Problem, trucks: Sequence[Truck]) -> TruckSchedule:
    """Return the trucks in the order in which they dock, once they are known to fit the jobs."""
    if not all(isinstance(truck, Truck) for truck in listed("trucks", trucks)):
        raise InputError("trucks must be the trucks of a Day")
    served = [job for truck in trucks for job in (truck.inbound, truck.outbound)]
    if len(set(served)) < len(served) or not all(0 <= job < len(problem) for job in served):
        raise InputError("trucks must each have two jobs of the problem to themselves")
    start, end, ids = problem.start.tolist(), problem.end.tolist(), problem.ids
    with Faults() as faults:
        for truck in trucks:
            docks = end[truck.inbound]
            if not truck.arrival <= docks:
                faults.add(
                    f"trailer {truck.trailer!r} has its arrival at {truck.arrival:.15g} s, "
                    f"after it is due at door {truck.door!r} at {docks:.15g} s"
                )
            if start[truck.outbound] < docks:
                faults.add(
                    f"trailer {truck.trailer!r} leaves door {truck.door!r} (job "
                    f"{ids[truck.outbound]!r}) before it is there (job {ids[truck.inbound]!r})"
                )
    return tuple(sorted(trucks, key=lambda truck: (end[truck.inbound], ids[truck.inbound])))
