"""The checker's own view of what appointments ask, from a walk along each door.

Times are milliseconds.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from yardplan.model import Integers, JobTable
from yardplan.model.rules.appointments import ABSENT


class _Visit(NamedTuple):
    move_in: int
    move_out: int
    door: int
    stay: int
    gap: int
    begin: int
    inferred: int

    @property
    def holds_door(self) -> bool:
        """One that is booked wholly within the stay of the trailer before it holds up no other."""
        return self.door != ABSENT and self.gap + self.stay >= 0


def _visits(jobs: JobTable) -> Iterator[_Visit]:
    return map(_Visit._make, jobs.bookings.rows[:, : len(_Visit._fields)].tolist())


def time_rules(jobs: JobTable, *, in_replay: bool = False) -> tuple[Integers, Integers]:
    """Every wait, and each job's earliest start. A replay passes over what was only inferred."""
    length, earliest = (jobs.end - jobs.start).tolist(), jobs.earliest.copy()
    waits = []
    # By door: the jobs whose starts decide when it is free, each with the time from then until it
    # is; and when it is free at the soonest, if it has had a live load.
    ahead: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    free: dict[int, int] = {}
    for visit in _visits(jobs):
        move_in, move_out, door, stay, gap, begin, inferred = visit
        if inferred and in_replay:
            continue
        if move_in != ABSENT:
            lead = gap - length[move_in]
            waits += [(move_in, move_out, stay)] * (move_out != ABSENT)
            waits += [(job, move_in, after - length[job] + lead) for job, after in ahead[door]]
            if door in free:
                earliest[move_in] = max(earliest[move_in], free[door] + lead)
        if not visit.holds_door:
            continue
        if move_in == move_out:
            ahead[door] = [(job, after + gap + stay) for job, after in ahead[door]]
            free[door] = max(begin, free[door] + gap if door in free else begin) + stay
        elif move_in == ABSENT:
            ahead[door].append((move_out, 0))
        else:
            ahead[door] = [
                (move_in, length[move_in] + stay) if move_out == ABSENT else (move_out, 0)
            ]
    own = [jobs.stated_waits] if in_replay else [jobs.stated_waits, jobs.inferred_waits]
    return np.concatenate((*own, np.array(waits, np.int64).reshape(-1, 3))), earliest


def barred_links(jobs: JobTable) -> list[tuple[int, int]]:
    """The links, at the jobs' own times, from docking a trailer to pulling the one before it."""
    links = []
    pulls: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for visit in _visits(jobs):
        if _needs_a_clear_door(visit):
            links += [(visit.move_in, out) for out in pulls[visit.door, jobs.end[visit.move_in]]]
        if visit.move_out != ABSENT and visit.holds_door:
            pulls[visit.door, jobs.start[visit.move_out]].append(visit.move_out)
    return links


def docked_before_pulling(jobs: JobTable, spotter: Integers, turn: Integers) -> list[int]:
    """The moves in whose spotter clears their door only later. `turn` counts along each route."""
    found = []
    last_pull: dict[tuple[int, int], int] = {}
    for visit in _visits(jobs):
        move_in, move_out, door = visit[:3]
        if (
            _needs_a_clear_door(visit)
            and last_pull.get((door, spotter[move_in]), -1) > turn[move_in]
        ):
            found.append(move_in)
        if move_out != ABSENT and visit.holds_door:
            key = door, spotter[move_out]
            last_pull[key] = max(last_pull.get(key, -1), turn[move_out])
    return found


def _needs_a_clear_door(visit: _Visit) -> bool:
    return visit.move_in != ABSENT and visit.gap >= 0 and not visit.inferred
