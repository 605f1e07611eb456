"""The waits that trucks imply: each keeps its stay, and a door holds one trailer at a time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from yardplan.model import Integers, Problem, in_millis, retimed, with_together
from yardplan.terminal.trucks import Truck


class TruckWaits(NamedTuple):
    """Waits that all hold at the booked times.

    Attributes:
        waits: Rows of (before, after, lag in milliseconds).
        overlapping: The move in of each truck that is booked at a door that is still taken.
    """

    waits: Integers
    overlapping: list[int]


def truck_waits(problem: Problem, trucks: Sequence[Truck]) -> TruckWaits:
    """Derive the waits of these trucks.

    A move out follows its move in by the booked stay. The next trailer reaches the door no sooner
    than this one pulls away. Where their bookings overlap, they may overlap by that much, and by
    no more.
    """
    table = in_millis(problem)
    start, end, rank = table.start.tolist(), table.end.tolist(), table.id_rank.tolist()
    rows, overlapping = [], []
    last_to_leave: dict[str, int] = {}
    for truck in sorted(trucks, key=lambda t: (end[t.inbound], start[t.outbound], rank[t.inbound])):
        inbound, outbound = truck.inbound, truck.outbound
        rows.append((inbound, outbound, start[outbound] - end[inbound]))
        ahead = last_to_leave.get(truck.door)
        if ahead is not None:
            overlap = max(start[ahead] - end[inbound], 0)
            both_moves = end[ahead] - start[ahead] + end[inbound] - start[inbound]
            rows.append((ahead, inbound, -both_moves - overlap))
            if overlap:
                overlapping.append(inbound)
        if ahead is None or start[outbound] >= start[ahead]:
            last_to_leave[truck.door] = outbound
    return TruckWaits(np.array(rows, np.int64).reshape(-1, 3), sorted(overlapping))


def with_truck_waits(problem: Problem, trucks: Sequence[Truck]) -> Problem:
    """Give a problem without waits those of its trucks. No truck is then left out by half."""
    problem = retimed(problem, waits=truck_waits(problem, trucks).waits)
    return with_together(problem, [(truck.inbound, truck.outbound) for truck in trucks])
